//! Getting a hierarchy into memory: from the cache, the store, a worker or a build of one's own.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tracing::Instrument;

use super::{load, require_ready};
use crate::service::cache::Key;
use crate::service::lanes::Passes;
use crate::service::memory::build_peak;
use crate::service::{Error, GraphRecord, Result, Service, Shared, Status, builds, elapsed_ms};
use crate::store::{Built, Job};
use crate::{CutError, Hierarchy, Objective};

/// The longest pause between two looks, after which a database that is away fails the request.
const PAUSE: Duration = Duration::from_secs(1);

/// Who builds a hierarchy that is not stored.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Builder {
    /// The worker pool, while the request waits.
    Worker,
    /// The request itself, among the slow cuts. It needs neither a worker nor room on the disk.
    Request,
}

pub(super) async fn hierarchy(
    service: &Service,
    id: &str,
    objective: Objective,
    builder: Builder,
) -> Result<Arc<Hierarchy>> {
    let shared = &service.shared;
    let mut follower = shared.watch.follow(id);
    let mut worker_seen = Instant::now();
    let (mut retried, mut repaired) = (false, false);
    loop {
        let record = service.current(id).await;
        // A build in this process leaves it here before it is stored, perhaps during that query.
        if let Some(hierarchy) = shared.memory.cache.hierarchy(id, objective) {
            return Ok(hierarchy);
        }
        let record = record?;
        require_ready(&record)?;
        let job = record.job(objective);
        let runs_here = job
            .is_some_and(|job| job.status == Status::Building && shared.builds.is_running(job.id));
        match job {
            Some(job) if job.status == Status::Ready => {
                if let Some(hierarchy) = load::hierarchy(service, &record, job).await? {
                    return Ok(hierarchy);
                } else if objective == Job::FIRST {
                    return Err(load::rebuild_first(service, &record).await);
                }
                let queued = load::rebuild(shared, &record, job).await;
                if builder == Builder::Request {
                    return build(service, record, objective).await;
                } else if queued? && std::mem::replace(&mut repaired, true) {
                    return Err(Error::internal("a hierarchy is damaged right after its repair"));
                }
            }
            _ if builder == Builder::Request && !runs_here => {
                return build(service, record, objective).await;
            }
            None => builds::order(service, record, objective).await?,
            Some(job) if job.status == Status::Failed => {
                // The store knows whether the failure is old enough for another try.
                if std::mem::replace(&mut retried, true) {
                    return Err(Error::build_failed(job));
                }
                builds::order(service, record, objective).await?;
            }
            Some(job) => {
                if runs_here || shared.store.is_queue_served().await? {
                    worker_seen = Instant::now();
                } else if worker_seen.elapsed() >= shared.config.worker_timeout {
                    return Err(Error::NoWorker { objective, obstacle: job.error.clone() });
                }
                let pause = tokio::time::timeout(PAUSE, follower.next());
                shared.stopping.run_until_cancelled(pause).await.ok_or(Error::ShuttingDown)?.ok();
            }
        }
    }
}

/// Builds a hierarchy without a worker. It is the one that a worker would build, so it is stored
/// too, if that can be done.
async fn build(
    service: &Service,
    record: Arc<GraphRecord>,
    objective: Objective,
) -> Result<Arc<Hierarchy>> {
    let shared = &service.shared;
    let turn = shared.lanes.choose(&record.facts, Passes::Some).turn(service.client).await?;
    let room = shared.memory.room("this cut", &record, build_peak(&record.facts)).await?;
    let (graph, reservation) = load::graph(service, &record, room).await?;
    let began = Instant::now();
    let building =
        turn.run(move |control| (Hierarchy::build_for(graph, objective, control), reservation));
    let (hierarchy, mut reservation) = building.await?;
    let (hierarchy, build_ms) = (Arc::new(hierarchy.map_err(CutError::from)?), elapsed_ms(began));
    let key = Key::of_hierarchy(&record.id, objective);
    let hierarchy = shared.memory.cache.insert_hierarchy(key, hierarchy, &mut reservation);

    let storing = deposit(shared.clone(), record, hierarchy.clone(), build_ms);
    shared.tasks.spawn(async move { (storing.await, reservation).0 }.in_current_span());
    Ok(hierarchy)
}

async fn deposit(
    shared: Arc<Shared>,
    record: Arc<GraphRecord>,
    hierarchy: Arc<Hierarchy>,
    build_ms: f64,
) {
    let objective = hierarchy.objective();
    let encoding = tokio::task::spawn_blocking(move || Built::of(&hierarchy, build_ms));
    let Ok(built) = encoding.await else { return };
    match shared.store.deposit(&record, objective, &built).await {
        Ok(()) => shared.announce(&record.id),
        Err(error) => tracing::warn!(%error, graph = record.id, "a hierarchy stays unstored"),
    }
}
