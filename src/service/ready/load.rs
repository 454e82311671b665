//! From the stored blobs back to a graph and its hierarchies.

use std::sync::Arc;

use tokio::task::spawn_blocking;

use super::require_ready;
use crate::service::cache::Key;
use crate::service::lanes::apart;
use crate::service::memory::{Reservation, Room, load_peak};
use crate::service::{Error, GraphRecord, Result, Service, Shared, Status};
use crate::store::{BlobError, BlobKind, Job};
use crate::{Graph, Hierarchy};

/// The graph that came with `room`, or else the stored one, and what is left of the room.
pub(super) async fn graph(
    service: &Service,
    record: &GraphRecord,
    Room { graph, reservation }: Room,
) -> Result<(Arc<Graph>, Reservation)> {
    if let Some(graph) = graph {
        return Ok((graph, reservation));
    }
    let shared = &service.shared;
    let blob = shared.store.read(&record.id, BlobKind::Graph).await?;
    let (graph, mut reservation) = spawn_blocking(|| (blob.into_graph(), reservation)).await?;
    let Some(graph) = unless_damaged(graph)? else {
        // That build reads the graph again. If it meets the same damage, it fails and says so.
        return Err(rebuild_first(service, record).await);
    };
    let key = Key::of_graph(&record.id);
    let graph = shared.memory.cache.insert_graph(key, Arc::new(graph), &mut reservation);
    Ok((graph, reservation))
}

/// The hierarchy that `job` has stored, or `None` if it is damaged.
pub(super) async fn hierarchy(
    service: &Service,
    record: &GraphRecord,
    job: &Job,
) -> Result<Option<Arc<Hierarchy>>> {
    let (shared, objective) = (&service.shared, job.id.objective);
    let room = shared.memory.room("loading this graph", record, load_peak(&record.facts)).await?;
    let merges = async { Ok(shared.store.read(&record.id, BlobKind::Merges(objective)).await?) };
    let ((graph, reservation), merges) = tokio::try_join!(graph(service, record, room), merges)?;
    let restore = move || {
        Hierarchy::restore(graph, objective, merges.into_merges()?).map_err(|_| BlobError::Damaged)
    };
    let threads = shared.config.threads;
    let (restored, mut reservation) =
        spawn_blocking(move || (apart("load", threads, restore), reservation)).await?;
    let Some(hierarchy) = unless_damaged(restored?)?.map(Arc::new) else { return Ok(None) };
    let key = Key::of_hierarchy(&record.id, objective);
    Ok(Some(shared.memory.cache.insert_hierarchy(key, hierarchy, &mut reservation)))
}

fn unless_damaged<T>(decoded: Result<T, BlobError>) -> Result<Option<T>> {
    match decoded {
        Ok(value) => Ok(Some(value)),
        Err(BlobError::Damaged) => Ok(None),
        Err(newer) => Err(Error::internal(newer)),
    }
}

/// Queues a job again whose blobs are damaged. False if its graph was deleted while they were being
/// read, or another replica noticed first.
pub(super) async fn rebuild(shared: &Shared, record: &GraphRecord, job: &Job) -> Result<bool> {
    let queued = shared.store.rebuild(job).await?;
    if queued {
        let objective = job.id.objective.as_str();
        tracing::error!(graph = record.id, objective, "stored data is damaged and will be rebuilt");
        metrics::counter!("ganc_damaged_blobs_total").increment(1);
        shared.announce(&record.id);
    }
    Ok(queued)
}

/// Queues the first job again, which makes the graph unready, and says so.
pub(super) async fn rebuild_first(service: &Service, record: &GraphRecord) -> Error {
    let shared = &service.shared;
    let rebuilding = async {
        let queued = rebuild(shared, record, record.first_job()).await?;
        shared.memory.cache.forget(&record.id);
        if queued { Ok(()) } else { require_ready(&*service.current(&record.id).await?) }
    };
    rebuilding.await.err().unwrap_or(Error::NotReady { status: Status::Queued, progress: 0.0 })
}
