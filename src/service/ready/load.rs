//! From the stored blobs back to a hierarchy.

use super::require_ready;
use crate::service::memory::{Reservation, hierarchy_peak};
use crate::service::{Error, GraphRecord, Result, Shared, Status};
use crate::store::{BlobError, Kind};
use crate::{Hierarchy, Objective};

pub(super) async fn load(
    shared: &Shared,
    record: &GraphRecord,
) -> Result<(Hierarchy, Reservation)> {
    let bytes = hierarchy_peak(&record.facts);
    shared.memory.check("loading this graph", bytes)?;
    let reservation = shared.memory.reserve(bytes).await?;
    let (graph, merges) = tokio::try_join!(
        shared.store.read(&record.id, Kind::Graph),
        shared.store.read(&record.id, Kind::Merges)
    )?;
    let restoring = tokio::task::spawn_blocking(move || {
        let (graph, merges) = rayon::join(|| graph.into_graph(), || merges.into_merges());
        let hierarchy =
            Hierarchy::restore(graph?, Objective::Ncut, merges?).map_err(|_| BlobError::Damaged)?;
        Ok((hierarchy, reservation))
    });
    match restoring.await? {
        Ok(loaded) => Ok(loaded),
        Err(BlobError::Damaged) => Err(rebuild(shared, record).await.unwrap_or_else(|error| error)),
        Err(newer) => Err(Error::internal(newer)),
    }
}

/// Queues the graph again, and says why there is no hierarchy for now. If the graph's own blob is
/// the damaged one, that build fails and says so.
async fn rebuild(shared: &Shared, record: &GraphRecord) -> Result<Error> {
    let queued = shared.store.rebuild(record).await?;
    shared.memory.cache.forget(&record.id);
    if queued {
        tracing::error!(graph = record.id, "the stored hierarchy is damaged and will be rebuilt");
        metrics::counter!("ganc_damaged_blobs_total").increment(1);
        shared.announce(&record.id);
    } else {
        // It was deleted while it was being read, or another replica noticed first.
        require_ready(&*shared.current(&record.id).await?)?;
    }
    Ok(Error::NotReady { status: Status::Queued, progress: 0.0 })
}
