//! The work of each kind of job.
//!
//! The permit goes along to the blocking thread, so that it stays taken until cancelled work has really ended.

use std::sync::Arc;
use std::time::Instant;

use tokio::task::spawn_blocking;

use super::WorkerPermit;
use super::build::{Build, Stop};
use crate::cluster::TreeKind;
use crate::service::cache::Key;
use crate::service::elapsed_ms;
use crate::service::lanes::{CancelOnDrop, in_own_pool};
use crate::store::{Blob, BlobError, BlobKind, Built, JobKind};
use crate::{Hierarchy, PointsError};

pub(super) struct Finished {
    pub(super) built: Built,
    /// The hierarchy in memory, unless the job was a search.
    pub(super) hierarchy: Option<Arc<Hierarchy>>,
    pub(super) permit: WorkerPermit,
}

impl Build {
    pub(super) async fn compute(&self, permit: WorkerPermit) -> Result<Finished, Stop> {
        let _cancel = CancelOnDrop(self.activity.control.clone());
        match self.lease.job.kind {
            JobKind::Search => self.search(permit).await,
            JobKind::Hierarchy(tree) => self.hierarchy(tree, permit).await,
        }
    }

    async fn search(&self, mut permit: WorkerPermit) -> Result<Finished, Stop> {
        let (points, neighborhood) = match permit.points.take() {
            Some(points) => points,
            None => self.load(BlobKind::Points, Blob::into_points).await?,
        };
        let record = self.persist(|| self.shared.store.get(&self.lease.graph_id)).await?;
        let facts = record.ok_or(Stop::Lost)?.facts;
        let (threads, control) = (self.shared.config.threads, self.activity.control.clone());
        let searching = spawn_blocking(move || {
            let began = Instant::now();
            let joined = in_own_pool("search", threads, || points.join(&neighborhood, &control));
            let joined = joined.map_err(Stop::unexpected)?.map_err(|error| match error {
                PointsError::Cancelled(_) => Stop::Lost,
                unsound => Stop::Failed(unsound.to_string()),
            })?;
            let built = Built::graph(&joined, facts, elapsed_ms(began));
            Ok(Finished { built, hierarchy: None, permit })
        });
        searching.await.map_err(Stop::unexpected)?
    }

    async fn hierarchy(&self, tree: TreeKind, mut permit: WorkerPermit) -> Result<Finished, Stop> {
        let graph = match permit.memory.graph.take() {
            Some(graph) => graph,
            None => Arc::new(self.load(BlobKind::Graph, Blob::into_graph).await?),
        };
        let (shared, id) = (self.shared.clone(), self.lease.graph_id.clone());
        let control = self.activity.control.clone();
        let building = spawn_blocking(move || {
            let (cache, reservation) = (&shared.memory.cache, &mut permit.memory.reservation);
            let graph = cache.insert_graph(Key::of_graph(&id), graph, reservation);
            let began = Instant::now();
            let build = || (shared.builds.algorithm)(graph, tree, &control);
            let hierarchy = in_own_pool("build", shared.config.threads, build);
            let build_ms = elapsed_ms(began);
            let hierarchy =
                hierarchy.map_err(Stop::unexpected)?.map_err(|_cancelled| Stop::Lost)?;
            // If the graph is ready, its requests need not wait for the disk. Should this process
            // die first, the job is done again with the same result.
            let key = Key::of_hierarchy(&id, tree);
            let hierarchy = cache.insert_hierarchy(key, Arc::new(hierarchy), reservation);
            shared.announce(&id);
            let built = Built::hierarchy(&hierarchy, build_ms);
            Ok(Finished { built, hierarchy: Some(hierarchy), permit })
        });
        building.await.map_err(Stop::unexpected)?
    }

    async fn load<T: Send + 'static>(
        &self,
        kind: BlobKind,
        decode: fn(Blob) -> Result<T, BlobError>,
    ) -> Result<T, Stop> {
        let blob = self.persist(|| self.shared.store.read(&self.lease.graph_id, kind)).await?;
        let decoded = spawn_blocking(move || decode(blob)).await.map_err(Stop::unexpected)?;
        decoded.map_err(|error| {
            Stop::Failed(format!("{error}; upload the graph again under the same name"))
        })
    }
}
