//! The worker pool, caches and admission: everything between a request and the store.

mod admission;
mod aliases;
mod attributes;
mod body;
mod budget;
mod builds;
mod cache;
mod catalogue;
mod changes;
mod deletion;
mod error;
mod host;
mod ready;
mod telemetry;
#[cfg(test)]
mod tests;
mod upkeep;
mod upload;
mod watch;
mod while_held;

use std::sync::Arc;
use std::time::{Duration, Instant};

use tokio_util::sync::CancellationToken;
use tokio_util::task::TaskTracker;

pub(crate) use self::admission::{Client, Passes, Permit};
pub(crate) use self::budget::Held;
pub(crate) use self::error::Error;
pub(crate) use self::host::default_memory_budget;
pub(crate) use self::ready::{Levels, ReadyGraph};
pub(crate) use self::upload::{NodesField, Received, Upload, Uploaded};
pub(crate) use crate::store::{
    Alias, AliasName, BadName, BuildState, Cursor, GraphRecord, Job, Keeping, Page, Parent,
    Refusal, Space, Status, Usage,
};

use self::admission::{Admission, DOWNLOAD_BYTES, Need, Work};
use self::budget::Budget;
use self::builds::{Algorithm, Builds};
use self::cache::Cache;
use self::watch::Watch;
use crate::input::Limits;
use crate::store::{GraphId, Store};
use crate::{Control, Hierarchy};

type Result<T, E = Error> = std::result::Result<T, E>;

/// How much the service may take on.
#[derive(Debug, Clone)]
pub(crate) struct Config {
    /// How many jobs run at once. With none, other processes must do the building.
    pub(crate) workers: u32,
    /// Whether this process is asked for results. If not, it does not cache what it builds.
    pub(crate) serves_results: bool,
    /// How many threads each computation has.
    pub(crate) threads: usize,
    /// The memory budget in bytes.
    pub(crate) memory: usize,
    /// How many graphs may wait for a worker.
    pub(crate) max_queue: u32,
    /// How long a request waits for a hierarchy while no worker is at work.
    pub(crate) worker_timeout: Duration,
    /// How many uploads are read at once.
    pub(crate) max_uploads: u32,
    /// The most bytes that each space may store.
    pub(crate) space_quota: Option<u64>,
    pub(crate) limits: Limits,
}

/// A cheap handle to the running service, which sees one space and whose work counts against one client.
#[derive(Clone)]
pub(crate) struct Service {
    shared: Arc<Shared>,
    space: Space,
    client: Client,
}

struct Shared {
    config: Config,
    store: Store,
    admission: Arc<Admission>,
    cache: Arc<Cache>,
    builds: Builds,
    calls: ready::Calls,
    alias_queries: aliases::AliasQueries,
    watch: Watch,
    /// This fires when the process stops, or turns out to be too old for its database.
    stopping: CancellationToken,
    /// The tasks that [`Service::close`] waits for.
    tasks: TaskTracker,
}

impl Service {
    /// Starts the background work, which runs until `stopping` fires.
    pub(crate) fn start(store: Store, config: Config, stopping: CancellationToken) -> Self {
        Self::start_with(store, config, stopping, Arc::new(Hierarchy::build_tree))
    }

    fn start_with(
        store: Store,
        config: Config,
        stopping: CancellationToken,
        algorithm: Algorithm,
    ) -> Self {
        telemetry::install();
        let budget = Budget::new(config.memory);
        let cache = Arc::new(Cache::new(budget.clone()));
        let shared = Arc::new(Shared {
            store: store.with_quota(config.space_quota),
            admission: Admission::new(&config, budget, cache.clone()),
            cache,
            builds: Builds::new(algorithm),
            calls: Default::default(),
            alias_queries: Default::default(),
            watch: Watch::default(),
            stopping: stopping.child_token(),
            tasks: TaskTracker::new(),
            config,
        });
        upkeep::start(&shared);
        if shared.config.workers > 0 && shared.store.ensure_compatible().is_ok() {
            shared.tasks.spawn(builds::dispatch(shared.clone()));
        }
        Self { shared, space: Space::default(), client: Client::default() }
    }

    pub(crate) fn on_behalf_of(&self, space: Space, client: Client) -> Self {
        Self { shared: self.shared.clone(), space, client }
    }

    pub(crate) fn space(&self) -> &Space {
        &self.space
    }

    /// Hands back running builds, lets writes end, and closes the database.
    pub(crate) async fn close(&self) {
        self.shared.stopping.cancel();
        self.shared.tasks.close();
        self.shared.tasks.wait().await;
        self.shared.store.close().await;
    }

    /// Succeeds if this process should be sent requests.
    pub(crate) async fn check_ready(&self) -> Result<()> {
        let answered = self.shared.store.ping().await;
        self.shared.store.ensure_compatible()?;
        if self.shared.stopping.is_cancelled() {
            return Err(Error::ShuttingDown);
        }
        // The upkeep has logged the cause once already.
        answered.map_err(|_| Error::Unavailable)
    }

    /// All metrics, in Prometheus's text format.
    pub(crate) fn metrics(&self) -> String {
        telemetry::render(&self.shared)
    }

    pub(crate) fn limits(&self) -> &Limits {
        &self.shared.config.limits
    }

    /// Admits an answer that takes `own` bytes beside the `held` ones, until its client has read it.
    pub(crate) async fn admit_answer(&self, own: usize, held: usize) -> Result<Permit> {
        self.admit(Need::of_answer(own).beside(held)).await
    }

    /// The right to send a large answer that holds no graph.
    pub(crate) async fn download(&self) -> Result<Permit> {
        self.admit(Work::Download(None).taking(DOWNLOAD_BYTES)).await
    }

    async fn admit(&self, need: Need) -> Result<Permit> {
        self.shared.store.ensure_compatible()?;
        self.shared.admission.admit(self.client, need).await
    }

    /// The graph that a client means by an `id`. There is no other way from its text to a graph.
    fn locate(&self, id: &str) -> Result<GraphId> {
        self.space.graph(id).ok_or_else(|| Error::NotFound { id: id.chars().take(64).collect() })
    }
}

impl Shared {
    /// Wakes whoever waits on a graph, and the dispatcher, since there may be work, or a worker for it, now.
    fn announce(&self, id: &GraphId) {
        self.watch.announce(id);
        self.builds.wake();
    }
}

/// Stops a computation when nobody waits for it any more.
struct CancelOnDrop(Control);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// The time since `began` in milliseconds, to the microsecond.
fn elapsed_ms(began: Instant) -> f64 {
    began.elapsed().as_micros() as f64 / 1000.0
}
