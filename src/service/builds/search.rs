//! The search for neighbours, with which the first build of a graph of points begins.

use std::time::Instant;

use super::Slot;
use super::build::{Build, Stop};
use crate::service::lanes::apart;
use crate::service::{Job, elapsed_ms};
use crate::store::{BlobKind, Searched};
use crate::{Control, Graph, Neighborhood, Points, PointsError};

impl Build {
    /// The stored points, if this job is to make a graph of them. That is due when no graph is stored yet,
    /// and when the one that is has been damaged.
    pub(super) async fn load_points(&self) -> Result<Option<(Points, Neighborhood)>, Stop> {
        if self.lease.job.objective != Job::FIRST {
            return Ok(None);
        }
        let blob =
            self.persist(|| self.shared.store.read(&self.lease.graph_id, BlobKind::Points)).await?;
        if blob.is_missing() {
            return Ok(None);
        }
        let points = tokio::task::spawn_blocking(|| blob.into_points()).await;
        points.map_err(Stop::unexpected)?.map(Some).map_err(Stop::unreadable)
    }

    /// Finds the graph and stores it, so that a later attempt need not search again.
    pub(super) async fn search(
        &self,
        (points, neighborhood): (Points, Neighborhood),
        slot: Slot,
        control: Control,
    ) -> Result<(Graph, Slot), Stop> {
        let record = self.persist(|| self.shared.store.get(&self.lease.graph_id)).await?;
        let (facts, threads) = (record.ok_or(Stop::Lost)?.facts, self.shared.config.threads);
        let searching = tokio::task::spawn_blocking(move || {
            let began = Instant::now();
            let joined = apart("search", threads, || points.join(&neighborhood, &control));
            let joined = joined.map_err(Stop::unexpected)?.map_err(|error| match error {
                PointsError::Cancelled(_) => Stop::Lost,
                unsound => Stop::Failed(unsound.to_string()),
            })?;
            Ok((Searched::of(&joined, facts, elapsed_ms(began)), joined.graph, slot))
        });
        let (searched, graph, slot) = searching.await.map_err(Stop::unexpected)??;
        let progress = self.activity.control.progress();
        if !self.persist(|| self.shared.store.keep_graph(&self.lease, &searched, progress)).await? {
            return Err(Stop::Lost);
        }
        tracing::info!(edges = graph.edge_count(), "neighbours found");
        Ok((graph, slot))
    }
}
