//! The worker pool, caches and admission: everything between a request and the store.

mod builds;
mod cache;
mod catalogue;
mod error;
mod flights;
mod host;
mod lanes;
mod memory;
mod ready;
mod telemetry;
#[cfg(test)]
mod tests;
mod upkeep;
mod upload;

use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio::sync::{Semaphore, broadcast};
use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

pub(crate) use self::error::Error;
pub(crate) use self::host::default_memory_budget;
pub(crate) use self::memory::Reservation;
pub(crate) use self::ready::ReadyGraph;
pub(crate) use self::upload::{Upload, Uploaded};
pub(crate) use crate::store::{Cursor, GraphRecord, Job, Page, Parent, Status};

use self::builds::{Algorithm, Builds};
use self::cache::Key;
use self::flights::Flights;
use self::lanes::Lanes;
use self::memory::Memory;
use crate::Hierarchy;
use crate::input::Limits;
use crate::store::Store;

type Result<T, E = Error> = std::result::Result<T, E>;

/// How much the service may take on.
#[derive(Debug, Clone)]
pub(crate) struct Config {
    /// Hierarchies built at once. With none, other processes must do the building.
    pub(crate) workers: u32,
    /// Whether this process is asked for results. If not, it does not cache what it builds.
    pub(crate) serves_results: bool,
    /// Threads for each computation.
    pub(crate) threads: usize,
    /// The memory budget in bytes.
    pub(crate) memory: usize,
    /// Graphs that may wait for a worker.
    pub(crate) max_queue: u32,
    /// How long a request waits for a hierarchy while no worker is at work.
    pub(crate) worker_timeout: Duration,
    /// Uploads read at once.
    pub(crate) max_uploads: u32,
    pub(crate) limits: Limits,
}

/// A cheap handle to the running service.
#[derive(Clone)]
pub(crate) struct Service(Arc<Shared>);

struct Shared {
    config: Config,
    store: Store,
    memory: Memory,
    builds: Builds,
    lanes: Lanes,
    flights: Flights<Key, cache::Value>,
    uploads: Arc<Semaphore>,
    /// The ids of graphs whose jobs have just moved on.
    changes: broadcast::Sender<Arc<str>>,
    stopping: CancellationToken,
    /// What [`Service::close`] waits for.
    tasks: TaskTracker,
}

impl Service {
    /// Starts the background work, which runs until `stopping` fires.
    pub(crate) fn start(store: Store, config: Config, stopping: CancellationToken) -> Result<Self> {
        Self::start_with(store, config, stopping, Arc::new(Hierarchy::build_for))
    }

    fn start_with(
        store: Store,
        config: Config,
        stopping: CancellationToken,
        algorithm: Algorithm,
    ) -> Result<Self> {
        telemetry::install();
        let shared = Arc::new(Shared {
            store,
            memory: Memory::new(config.memory),
            builds: Builds::new(config.workers, algorithm),
            lanes: Lanes::new(config.threads)?,
            flights: Flights::default(),
            uploads: Arc::new(Semaphore::new(config.max_uploads as usize)),
            changes: broadcast::Sender::new(1024),
            stopping,
            tasks: TaskTracker::new(),
            config,
        });
        upkeep::start(&shared);
        if shared.config.workers > 0 {
            shared.tasks.spawn(builds::dispatch(shared.clone()));
        }
        Ok(Self(shared))
    }

    /// Hands back running builds, lets writes end, and closes the database.
    pub(crate) async fn close(&self) {
        self.0.stopping.cancel();
        self.0.tasks.close();
        self.0.tasks.wait().await;
        self.0.store.close().await;
    }

    /// Succeeds if this process should be sent requests.
    pub(crate) async fn check_ready(&self) -> Result<()> {
        if self.0.stopping.is_cancelled() {
            return Err(Error::ShuttingDown);
        }
        // The upkeep has logged the cause once already.
        self.0.store.ping().await.map_err(|_| Error::Unavailable)
    }

    /// All metrics, in Prometheus's text format.
    pub(crate) fn metrics(&self) -> String {
        telemetry::render(&self.0)
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.0.config.limits
    }
}

impl Shared {
    /// Wakes whoever waits on a graph, and the dispatcher, since there may be work or room now.
    fn announce(&self, id: &str) {
        // It fails only if nobody is waiting.
        let _ = self.changes.send(id.into());
        self.builds.wake();
    }
}

/// In milliseconds, to the microsecond.
fn elapsed_ms(began: Instant) -> f64 {
    began.elapsed().as_micros() as f64 / 1000.0
}
