//! The builds of this process: which run, and which may start.
//!
//! A *job* is the store's row for some work on a graph. A *build* is this process at work on one.

mod build;
mod compute;
mod dispatcher;

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;
use tokio::sync::{Notify, OwnedSemaphorePermit, Semaphore};

pub(super) use self::build::start;
pub(super) use self::dispatcher::dispatch;
use super::memory::{GraphReservation, Reservation, job_peak};
use super::{GraphRecord, Result, Service, Shared, Status};
use crate::cluster::TreeKind;
use crate::input::Parsed;
use crate::store::{JobId, JobKind, NewGraph, Start};
use crate::{Cancelled, Control, Graph, Hierarchy, Neighborhood, Points};

/// Builds a hierarchy. It is [`Hierarchy::build_tree`], or in tests something that stalls or panics.
pub(super) type Algorithm =
    Arc<dyn Fn(Arc<Graph>, TreeKind, &Control) -> Result<Hierarchy, Cancelled> + Send + Sync>;

pub(super) struct Builds {
    algorithm: Algorithm,
    workers: Arc<Semaphore>,
    running: Mutex<HashMap<JobId, Activity>>,
    /// Whether a queued job waits for a worker or for memory here, in which case new ones must not overtake it.
    backlog: AtomicBool,
    wake: Notify,
}

/// How a running build is doing.
#[derive(Clone, Default)]
struct Activity {
    control: Control,
    obstacle: Arc<Mutex<Option<String>>>,
}

impl Builds {
    pub(super) fn new(workers: u32, algorithm: Algorithm) -> Self {
        Self {
            algorithm,
            workers: Arc::new(Semaphore::new(workers as usize)),
            running: Mutex::default(),
            backlog: AtomicBool::new(false),
            wake: Notify::new(),
        }
    }

    /// Has the dispatcher look at the queue.
    pub(super) fn wake(&self) {
        self.wake.notify_one();
    }

    /// Stops the builds of the graph that has this serial.
    pub(super) fn cancel(&self, graph: i64) {
        for (_, activity) in self.running.lock().iter().filter(|(job, _)| job.graph == graph) {
            activity.control.cancel();
        }
    }

    /// Brings the jobs that run here up to date, as the database lags by a heartbeat.
    pub(super) fn refresh(&self, record: &mut GraphRecord) {
        for job in record.jobs_mut().iter_mut().filter(|job| job.status == Status::Building) {
            if let Some(activity) = self.running.lock().get(&job.id) {
                job.progress = activity.control.progress();
                job.error = activity.obstacle.lock().clone();
            }
        }
    }

    pub(super) fn is_running(&self, job: JobId) -> bool {
        self.running.lock().contains_key(&job)
    }

    pub(super) fn has_backlog(&self) -> bool {
        self.backlog.load(Relaxed)
    }

    pub(super) fn running(&self) -> usize {
        self.running.lock().len()
    }
}

/// The right to run one build: a worker, and the memory.
pub(super) struct WorkerPermit {
    _workers: OwnedSemaphorePermit,
    memory: GraphReservation,
    /// The points of an upload that has just been read, which spare its search their loading.
    points: Option<(Points, Neighborhood)>,
}

impl WorkerPermit {
    /// A permit for a file that has just been read, which takes over its `reservation`.
    pub(super) fn for_upload(
        shared: &Shared,
        parsed: Parsed,
        new: &NewGraph,
        reservation: &mut Reservation,
    ) -> Option<Self> {
        let peak = job_peak(&new.facts, new.first_job());
        let mut permit = Self::for_new_job(shared, || {
            let fits = shared.memory.try_resize(reservation, peak);
            fits.then(|| GraphReservation { graph: None, reservation: reservation.split(peak) })
        })?;
        match parsed {
            Parsed::Graph(loaded) => permit.memory.graph = Some(Arc::new(loaded.graph)),
            Parsed::Points(loaded) => permit.points = Some((loaded.points, loaded.neighborhood)),
        }
        Some(permit)
    }

    /// A permit that lets a job skip the queue, if none that is older waits for one.
    fn for_new_job(
        shared: &Shared,
        reserve: impl FnOnce() -> Option<GraphReservation>,
    ) -> Option<Self> {
        if shared.builds.has_backlog() || shared.stopping.is_cancelled() {
            return None;
        }
        Self::try_acquire(shared, 1, reserve)
    }

    fn try_acquire(
        shared: &Shared,
        workers: u32,
        reserve: impl FnOnce() -> Option<GraphReservation>,
    ) -> Option<Self> {
        let _workers = shared.builds.workers.clone().try_acquire_many_owned(workers).ok()?;
        Some(Self { _workers, memory: reserve()?, points: None })
    }
}

/// A new job is stored as claimed if there is a permit for it.
pub(super) fn start_for(shared: &Shared, permit: Option<&WorkerPermit>) -> Start {
    permit.map_or(Start::Queued { capacity: shared.config.max_queue }, |_| Start::Claimed)
}

/// [Enqueues](crate::store::Store::enqueue) a job, and starts on it at once if a worker is free.
pub(super) async fn order(
    service: &Service,
    record: Arc<GraphRecord>,
    tree: TreeKind,
) -> Result<()> {
    let Service { shared, client } = service.clone();
    // A task, so that a client who leaves cannot part the commit from the start of the build.
    let task = shared.tasks.clone().spawn(async move {
        let permit = WorkerPermit::for_new_job(&shared, || {
            shared
                .memory
                .try_reserve_with_graph(&record, job_peak(&record.facts, JobKind::Hierarchy(tree)))
        });
        let how = start_for(&shared, permit.as_ref());
        let enqueuing = shared.store.enqueue(&record, tree, how, client.tag());
        if let Some((lease, permit)) = enqueuing.await??.zip(permit) {
            start(&shared, lease, permit);
        }
        shared.announce(&record.id);
        Ok(())
    });
    task.await?
}
