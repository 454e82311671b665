//! The builds of this process: which run, and which may start.

mod dispatcher;
mod job;

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;
use tokio::sync::{Notify, OwnedSemaphorePermit, Semaphore};

pub(super) use self::dispatcher::dispatch;
pub(super) use self::job::start;
use super::memory::{Reservation, hierarchy_peak};
use super::{GraphRecord, Shared, Status};
use crate::store::Facts;
use crate::{Cancelled, Control, Graph, Hierarchy};

/// [`Hierarchy::build`], or in tests something that stalls or panics.
pub(super) type Algorithm =
    Arc<dyn Fn(Graph, &Control) -> Result<Hierarchy, Cancelled> + Send + Sync>;

pub(super) struct Builds {
    algorithm: Algorithm,
    workers: Arc<Semaphore>,
    /// By the graph's serial.
    running: Mutex<HashMap<i64, Activity>>,
    /// Whether a queued graph waits for room here, in which case uploads must not overtake it.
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

    pub(super) fn cancel(&self, serial: i64) {
        if let Some(activity) = self.running.lock().get(&serial) {
            activity.control.cancel();
        }
    }

    /// Brings a record up to date if its build runs here, as the database lags by a heartbeat.
    pub(super) fn refresh(&self, record: &mut GraphRecord) {
        if record.status == Status::Building
            && let Some(activity) = self.running.lock().get(&record.serial)
        {
            record.progress = activity.control.progress();
            record.error = activity.obstacle.lock().clone();
        }
    }

    pub(super) fn has_backlog(&self) -> bool {
        self.backlog.load(Relaxed)
    }

    pub(super) fn running(&self) -> usize {
        self.running.lock().len()
    }
}

/// A worker and the memory for one build.
pub(super) struct Seat {
    _workers: OwnedSemaphorePermit,
    reservation: Reservation,
}

impl Seat {
    /// A seat for a graph that is in memory, which takes over its `reservation`.
    pub(super) fn for_upload(
        shared: &Shared,
        facts: &Facts,
        reservation: &mut Reservation,
    ) -> Option<Self> {
        if shared.builds.has_backlog() || shared.stopping.is_cancelled() {
            return None;
        }
        Self::take(shared, facts, 1, reservation)
    }

    fn take(
        shared: &Shared,
        facts: &Facts,
        workers: u32,
        reservation: &mut Reservation,
    ) -> Option<Self> {
        let _workers = shared.builds.workers.clone().try_acquire_many_owned(workers).ok()?;
        shared.memory.try_resize(reservation, hierarchy_peak(facts)).then(|| Self {
            _workers,
            reservation: std::mem::replace(reservation, shared.memory.budget.nothing()),
        })
    }
}
