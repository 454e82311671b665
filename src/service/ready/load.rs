//! From the stored blobs back to a graph and its hierarchies.
//!
//! A damaged blob has its job queued again, and the caller gets [`Error::NotReady`].

use std::sync::Arc;

use tokio::task::spawn_blocking;

use crate::cluster::TreeKind;
use crate::service::cache::Key;
use crate::service::lanes::in_own_pool;
use crate::service::memory::{GraphReservation, Reservation, load_peak};
use crate::service::{Error, GraphRecord, Result, Service, Status};
use crate::store::{BlobError, BlobKind, Job};
use crate::{Graph, Hierarchy};

/// The graph that came with the reservation, or else the stored one, and what is left of the reservation.
pub(super) async fn graph(
    service: &Service,
    record: &GraphRecord,
    GraphReservation { graph, reservation }: GraphReservation,
) -> Result<(Arc<Graph>, Reservation)> {
    if let Some(graph) = graph {
        return Ok((graph, reservation));
    }
    let shared = &service.shared;
    let blob = shared.store.read(&record.id, BlobKind::Graph).await?;
    let (graph, mut reservation) = spawn_blocking(|| (blob.into_graph(), reservation)).await?;
    // A search makes the graph anew. A hierarchy reads it again, and if it is still damaged fails and says so.
    let graph = or_repair(graph, service, record, &record.jobs()[0]).await?;
    let key = Key::of_graph(&record.id);
    let graph = shared.memory.cache.insert_graph(key, Arc::new(graph), &mut reservation);
    Ok((graph, reservation))
}

/// The hierarchy that `job`, which is that of `tree`, has stored.
pub(super) async fn hierarchy(
    service: &Service,
    record: &GraphRecord,
    tree: TreeKind,
    job: &Job,
) -> Result<Arc<Hierarchy>> {
    let (shared, peak) = (&service.shared, load_peak(&record.facts));
    shared.memory.check("loading this graph", peak)?;
    let memory = shared.memory.reserve_with_graph(record, peak).await?;
    let merges = async { Ok(shared.store.read(&record.id, BlobKind::Merges(tree)).await?) };
    let ((graph, reservation), merges) = tokio::try_join!(graph(service, record, memory), merges)?;
    let (structure, threads) = (job.structure, shared.config.threads);
    let restore = move || {
        let restored = Hierarchy::restore(graph, tree, merges.into_merges()?, structure);
        restored.map(Arc::new).map_err(|_| BlobError::Damaged)
    };
    let (restored, mut reservation) =
        spawn_blocking(move || (in_own_pool("load", threads, restore), reservation)).await?;
    let hierarchy = or_repair(restored?, service, record, job).await?;
    if structure.is_none() {
        let (owner, job, structure) = (shared.clone(), job.clone(), hierarchy.structure());
        // If this fails, the next load decides again.
        shared.tasks.spawn(async move { owner.store.keep_structure(&job, structure).await });
    }
    let key = Key::of_hierarchy(&record.id, tree);
    Ok(shared.memory.cache.insert_hierarchy(key, hierarchy, &mut reservation))
}

/// What was `decoded` from a blob. If that is damaged, `job` is queued again.
async fn or_repair<T>(
    decoded: Result<T, BlobError>,
    service: &Service,
    record: &GraphRecord,
    job: &Job,
) -> Result<T> {
    match decoded {
        Ok(value) => return Ok(value),
        Err(BlobError::Damaged) => {}
        Err(newer) => return Err(Error::internal(newer)),
    }
    let shared = &service.shared;
    let is_queued = shared.store.rebuild(job).await?;
    shared.memory.cache.forget(&record.id);
    if is_queued {
        let job = job.id.kind.as_str();
        tracing::error!(graph = record.id, job, "stored data is damaged and will be rebuilt");
        metrics::counter!("ganc_damaged_blobs_total").increment(1);
        shared.announce(&record.id);
    } else {
        // Another replica noticed first, or the graph was deleted while it was being read.
        service.current(&record.id).await?;
    }
    Err(Error::NotReady { status: Status::Queued, progress: 0.0 })
}
