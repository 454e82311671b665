//! The work of each kind of job.

use std::time::Instant;

use super::Input;
use super::build::{Build, Stop};
use crate::cluster::TreeKind;
use crate::service::cache::Subject;
use crate::service::{CancelOnDrop, Held, Permit, elapsed_ms};
use crate::store::{Blob, BlobError, BlobKind, Built, JobKind};
use crate::{Graph, Hierarchy, PointsError};

pub(super) struct Finished {
    pub(super) built: Built,
    /// The graph and its hierarchy in memory, unless the job was a search.
    pub(super) hierarchy: Option<(Held<Graph>, Held<Hierarchy>)>,
    _permit: Permit,
}

impl Build {
    pub(super) async fn compute(&self, permit: Permit, input: Input) -> Result<Finished, Stop> {
        let _cancel = CancelOnDrop(self.activity.control.clone());
        match self.lease.job.kind {
            JobKind::Search => self.search(permit, input).await,
            JobKind::Hierarchy(tree) => self.hierarchy(tree, permit, input).await,
        }
    }

    async fn search(&self, permit: Permit, input: Input) -> Result<Finished, Stop> {
        let ((points, neighborhood), permit) = match input {
            Input::Points(points) => (*points, permit),
            _ => self.load(permit, BlobKind::Points, Blob::into_points).await?,
        };
        let record = self.persist(|| self.shared.store.get(&self.lease.graph_id)).await?;
        let (facts, control) = (record.ok_or(Stop::Lost)?.facts, self.activity.control.clone());
        run(permit, move |mut permit| {
            permit.use_all_threads();
            let began = Instant::now();
            let joined = points.join(&neighborhood, &control).map_err(|error| match error {
                PointsError::Cancelled(_) => Stop::Lost,
                unsound => Stop::Failed(unsound.to_string()),
            })?;
            let built = Built::graph(&joined, facts, elapsed_ms(began));
            Ok(Finished { built, hierarchy: None, _permit: permit })
        })
        .await
    }

    async fn hierarchy(
        &self,
        tree: TreeKind,
        permit: Permit,
        input: Input,
    ) -> Result<Finished, Stop> {
        let (graph, permit) = match input {
            Input::Graph(graph) => (graph, permit),
            _ => {
                let (graph, mut permit) =
                    self.load(permit, BlobKind::Graph, Blob::into_graph).await?;
                (permit.hold(graph), permit)
            }
        };
        let (shared, id) = (self.shared.clone(), self.lease.graph_id.clone());
        let (control, subject) = (self.activity.control.clone(), Subject::of(&id));
        run(permit, move |mut permit| {
            permit.use_all_threads();
            let (graph, began) = (shared.cache.keep(subject.graph(), graph), Instant::now());
            let hierarchy = (shared.builds.algorithm)(graph.value.clone(), tree, &control);
            let build_ms = elapsed_ms(began);
            let hierarchy = permit.hold_on(&graph, hierarchy.map_err(|_cancelled| Stop::Lost)?);
            // If the graph is ready, its requests need not wait for the disk. Should this process
            // die first, the job is done again with the same result.
            let hierarchy = shared.cache.keep(subject.hierarchy(tree), hierarchy);
            shared.announce(&id);
            let built = Built::hierarchy(&hierarchy, build_ms);
            Ok(Finished { built, hierarchy: Some((graph, hierarchy)), _permit: permit })
        })
        .await
    }

    async fn load<T: Send + 'static>(
        &self,
        permit: Permit,
        kind: BlobKind,
        decode: fn(Blob) -> Result<T, BlobError>,
    ) -> Result<(T, Permit), Stop> {
        let blob = self.persist(|| self.shared.store.read(&self.lease.graph_id, kind)).await?;
        let damaged =
            |error| Stop::Failed(format!("{error}; upload the graph again under the same name"));
        run(permit, move |permit| Ok((decode(blob).map_err(damaged)?, permit))).await
    }
}

async fn run<T: Send + 'static>(
    permit: Permit,
    work: impl FnOnce(Permit) -> Result<T, Stop> + Send + 'static,
) -> Result<T, Stop> {
    permit.run(|permit| Ok(work(permit))).await.map_err(Stop::unexpected)?
}
