//! The service on a real database, with builds that move only when a test lets them.

mod account;
mod builds;
mod cache;
mod cuts;
mod others;
mod points;
mod uploads;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::SeqCst;
use std::time::Duration;

use futures_util::{Stream, StreamExt, stream};

use super::admission::Weight;
use super::cache::ValueKind;
use super::upload::Uploaded;
use super::*;
use crate::cluster::TreeKind;
use crate::store::testing::{Database, new_graph, on, path};
use crate::store::{JobId, JobKind, Start};
use crate::{Cancelled, Graph, Objective};

const LOWEST_CUT: TreeKind = TreeKind::LOWEST_CUT;
const COMMUNITIES: TreeKind = TreeKind::COMMUNITIES;
const PATIENCE: Duration = Duration::from_secs(60);
const NOW: Duration = Duration::ZERO;

/// A graph with this many nodes makes its build panic.
const POISONOUS: usize = 13;
/// A graph with this many nodes makes only the build of its communities panic.
const POISONOUS_LATER: usize = 17;

fn config() -> Config {
    Config {
        workers: 2,
        serves_results: true,
        threads: 2,
        memory: 1 << 30,
        max_queue: 100,
        worker_timeout: PATIENCE,
        max_uploads: 8,
        space_quota: None,
        limits: Limits::default(),
    }
}

/// Holds builds until it is opened, and counts what becomes of them.
#[derive(Default)]
struct Gate {
    open_for_lowest_cut: CancellationToken,
    open_for_others: CancellationToken,
    entered: AtomicUsize,
    cancelled: AtomicUsize,
}

impl Gate {
    fn build(
        &self,
        graph: Arc<Graph>,
        tree: TreeKind,
        control: &Control,
    ) -> Result<Hierarchy, Cancelled> {
        self.entered.fetch_add(1, SeqCst);
        assert!(graph.node_count() != POISONOUS, "an unlucky graph");
        let is_other = tree != LOWEST_CUT;
        assert!(!is_other || graph.node_count() != POISONOUS_LATER, "an unlucky objective");
        let open = if is_other { &self.open_for_others } else { &self.open_for_lowest_cut };
        let deadline = Instant::now() + PATIENCE;
        while !open.is_cancelled() && Instant::now() < deadline {
            if control.is_cancelled() {
                self.cancelled.fetch_add(1, SeqCst);
                return Err(Cancelled);
            }
            std::thread::sleep(Duration::from_millis(1));
        }
        Hierarchy::build_tree(graph, tree, control)
    }
}

struct Rig {
    service: Service,
    gate: Arc<Gate>,
}

impl Rig {
    fn run(config: Config, test: impl AsyncFnOnce(Self)) {
        on(Database::fresh(), async |database| {
            test(Self::on(Store::on(database).await, config)).await
        });
    }

    fn on(store: Store, config: Config) -> Self {
        let gate = Arc::new(Gate::default());
        let inner = gate.clone();
        let algorithm: Algorithm =
            Arc::new(move |graph, tree, control| inner.build(graph, tree, control));
        let service = Service::start_with(store, config, CancellationToken::new(), algorithm);
        Self { service, gate }
    }

    fn shared(&self) -> &Shared {
        &self.service.shared
    }

    fn open_gate(&self) {
        self.gate.open_for_lowest_cut.cancel();
    }

    fn open_other_gate(&self) {
        self.gate.open_for_others.cancel();
    }

    async fn builds_entered(&self, count: usize) {
        until(async || self.gate.entered.load(SeqCst) == count).await;
    }

    /// Uploads a path through `nodes` nodes.
    async fn try_upload(&self, nodes: usize) -> Result<Uploaded> {
        self.service.upload(unnamed(), Default::default(), stream::iter([Ok(path(nodes))])).await
    }

    async fn upload(&self, nodes: usize) -> GraphId {
        self.try_upload(nodes).await.unwrap().graph.id.clone()
    }

    async fn ready(&self, nodes: usize) -> ReadyGraph {
        self.open_gate();
        let id = self.upload(nodes).await;
        let graph = self.service.ready(id.public(), PATIENCE).await.unwrap().record().serial;
        // A build ends by caching its own copy of the record, and only that one keeps the graph known.
        let job = JobId { graph, kind: JobKind::Hierarchy(LOWEST_CUT) };
        until(async || !self.shared().builds.is_running(job)).await;
        self.service.ready(id.public(), NOW).await.unwrap()
    }

    fn reserved(&self) -> usize {
        self.service.budget().reserved()
    }

    /// Takes so many `bytes` of the budget, if that is possible right now.
    fn take(&self, bytes: usize) -> Option<Permit> {
        self.shared().admission.try_admit(Client::default(), Work::Load.taking(bytes))
    }

    fn take_all(&self) -> Permit {
        self.take(self.shared().config.memory - budget::OBJECT_BYTES).unwrap()
    }

    /// Takes both threads of a lane.
    async fn occupy(&self, weight: Weight) -> [Permit; 2] {
        let admit = async || self.service.admit(Work::Cut(weight).taking(0)).await.unwrap();
        [admit().await, admit().await]
    }

    /// Waits until nothing is reserved but a few small records.
    async fn empty_cache(&self) {
        until(async || {
            self.service.empty_cache();
            let kinds = [ValueKind::Graph, ValueKind::Hierarchy]
                .map(|kind| self.shared().cache.bytes(kind));
            kinds == [0; 2] && self.reserved() < 32 << 10
        })
        .await;
    }

    async fn record(&self, id: &GraphId, wait: Duration) -> Held<GraphRecord> {
        self.service.get(id.public(), wait).await.unwrap()
    }
}

impl Service {
    pub(crate) fn budget(&self) -> Arc<Budget> {
        self.shared.admission.budget.clone()
    }

    fn for_client(&self, identity: impl std::hash::Hash) -> Self {
        self.on_behalf_of(self.space.clone(), Client::of(&self.space, identity))
    }

    pub(crate) fn empty_cache(&self) {
        while self.shared.cache.evict() {}
    }
}

fn is_same<T>(one: &Held<T>, other: &Held<T>) -> bool {
    std::ptr::eq::<T>(&**one, &**other)
}

fn unnamed() -> Upload {
    Upload {
        name: None,
        default_objective: Objective::Ncut,
        upfront: LOWEST_CUT,
        keeping: Keeping::default(),
        parent: None,
    }
}

async fn until(mut condition: impl AsyncFnMut() -> bool) {
    let deadline = Instant::now() + PATIENCE;
    while !condition().await {
        assert!(Instant::now() < deadline, "gave up waiting");
        tokio::time::sleep(Duration::from_millis(2)).await;
    }
}

impl Service {
    /// Receives a `body` and stores it, as the route does.
    async fn upload<B: AsRef<[u8]> + Send + 'static>(
        &self,
        upload: Upload,
        options: crate::input::ReadOptions,
        body: impl futures_util::Stream<Item = std::io::Result<B>> + Send,
    ) -> Result<Uploaded> {
        let permit = self.admit_upload(None).await?;
        self.store_upload(upload, self.receive(permit, options, (body, None)).await?).await
    }
}
