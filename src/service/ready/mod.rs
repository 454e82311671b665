//! Results from a ready graph, each computed once and then cached.

mod load;
mod plan;

use std::sync::Arc;
use std::time::{Duration, Instant};

use axum::body::Bytes;

use super::cache::{Key, Kind, Value};
use super::memory::Reservation;
use super::{Error, GraphRecord, Result, Service, Shared, Status};
use crate::{
    Control, Curve, CurveOptions, CutError, CutOptions, Graph, Hierarchy, Objective, Partition,
    Refine,
};

impl Service {
    /// A graph whose hierarchy is built, after waiting up to `wait` for that. Nothing is loaded yet.
    pub(crate) async fn ready(&self, id: &str, wait: Duration) -> Result<ReadyGraph> {
        let record = self.get(id, wait).await?;
        require_ready(&record)?;
        Ok(ReadyGraph { service: self.clone(), record, wait })
    }
}

fn require_ready(record: &GraphRecord) -> Result<()> {
    match record.status {
        Status::Ready => Ok(()),
        Status::Failed => {
            Err(Error::BuildFailed { reason: record.error.clone().unwrap_or_default() })
        }
        status => Err(Error::NotReady { status, progress: record.progress }),
    }
}

/// A graph that can be cut. Dropping the future of a result stops its computation, unless another
/// request waits for the same.
#[derive(Clone)]
pub(crate) struct ReadyGraph {
    service: Service,
    record: Arc<GraphRecord>,
    /// How long to wait if the hierarchy turns out to need rebuilding.
    wait: Duration,
}

impl ReadyGraph {
    pub(crate) fn record(&self) -> &GraphRecord {
        &self.record
    }

    /// The nodes and edges, for what needs no hierarchy.
    pub(crate) async fn graph(&self) -> Result<Arc<Graph>> {
        Ok(self.first_hierarchy().await?.shared_graph())
    }

    /// The hierarchy of `objective`, which is built if this is the first need of it.
    pub(crate) async fn hierarchy(&self, objective: Objective) -> Result<Arc<Hierarchy>> {
        if objective == Objective::Ncut {
            return self.first_hierarchy().await;
        }
        let key = self.key(Kind::Hierarchy, objective.to_string());
        self.cached(key, |ready| async move {
            let (Shared { memory, lanes, .. }, graph) = (ready.shared(), ready.graph().await?);
            let turn = lanes.slow.turn().await?;
            let bytes = Hierarchy::build_memory(graph.node_count(), graph.edge_count());
            let reservation = memory.reserve(bytes).await?;
            let built = turn.run(move |control| Hierarchy::build_for(graph, objective, control));
            Ok((built.await?.map_err(CutError::from)?, reservation))
        })
        .await
    }

    /// The hierarchy that [`partition`](Self::partition) cuts for these options.
    pub(crate) async fn hierarchy_for(&self, options: &CutOptions) -> Result<Arc<Hierarchy>> {
        self.hierarchy(options.dendrogram(Objective::Ncut)).await
    }

    /// [`Hierarchy::suggested_k`], without loading the hierarchy if the answer is stored.
    pub(crate) async fn suggested_k(&self, objective: Objective) -> Result<usize> {
        if let (Objective::Ncut, Some(k)) = (objective, self.record.suggested_k) {
            return Ok(k);
        }
        let hierarchy = self.hierarchy(objective).await?;
        self.compute(move || hierarchy.suggested_k()).await
    }

    async fn first_hierarchy(&self) -> Result<Arc<Hierarchy>> {
        let key = hierarchy_key(&self.record);
        self.cached(key, |graph| async move { load::load(graph.shared(), &graph.record).await })
            .await
    }

    pub(crate) async fn partition(&self, k: usize, options: &CutOptions) -> Result<Arc<Partition>> {
        let options =
            CutOptions { objective: options.objective.or(Some(Objective::Ncut)), ..*options };
        let effort = Effort {
            refine: options.refine,
            at_once: 1,
            slow: options.balance > 0.0 || !matches!(options.refine, Refine::None | Refine::Nodes),
        };
        let key = self.key(Kind::Partition, format!("{k} {options:?}"));
        self.cached(key, |graph| async move {
            let hierarchy = graph.hierarchy_for(&options).await?;
            graph
                .cut(hierarchy, effort, move |it, control| it.partition(k, &options, control))
                .await
        })
        .await
    }

    pub(crate) async fn curve(&self, options: &CurveOptions) -> Result<Arc<Curve>> {
        let objective = options.objective.unwrap_or(Objective::Ncut);
        let options = CurveOptions { objective: Some(objective), ..*options };
        let at_once = if options.refined { self.shared().config.threads } else { 1 };
        let effort = Effort { refine: Refine::Nodes, at_once, slow: options.refined };
        self.cached(self.key(Kind::Curve, format!("{options:?}")), |graph| async move {
            let hierarchy = graph.hierarchy(objective).await?;
            graph.cut(hierarchy, effort, move |it, control| it.curve(&options, control)).await
        })
        .await
    }

    /// Runs short CPU work off the reactor. It must not block.
    pub(crate) async fn compute<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        self.shared().lanes.quick.turn().await?.run(move |_| work()).await
    }

    /// Sets memory aside for preparing and sending a large answer, waiting a while if need be.
    pub(crate) async fn reserve(&self, hierarchy: &Hierarchy, bytes: usize) -> Result<Reservation> {
        let memory = &self.shared().memory;
        memory.check("this answer", hierarchy.heap_size().saturating_add(bytes))?;
        memory.reserve(bytes).await
    }

    /// What [`cache_answer`](Self::cache_answer) was given for `request`, if it is still kept.
    pub(crate) fn cached_answer(&self, request: &str) -> Option<Bytes> {
        let value = self.look_up(&self.key(Kind::Answer, request.to_owned()))?;
        value.downcast_ref().cloned()
    }

    /// Keeps a small rendered answer, if there is room.
    pub(crate) fn cache_answer(&self, request: &str, body: Bytes) {
        let (memory, key) = (&self.shared().memory, self.key(Kind::Answer, request.to_owned()));
        if let Some(reservation) = memory.try_reserve(key.cost(body.len())) {
            // A copy, as `body` may be the small end of a large buffer.
            memory.cache.insert(key, Arc::new(Bytes::copy_from_slice(&body)), reservation);
        }
    }

    fn shared(&self) -> &Shared {
        &self.service.0
    }

    fn key(&self, kind: Kind, variant: String) -> Key {
        Key { graph: self.record.id.clone(), kind, variant }
    }

    fn look_up(&self, key: &Key) -> Option<Value> {
        let value = self.shared().memory.cache.get(key);
        super::telemetry::count_lookup(key.kind, value.is_some());
        value
    }

    async fn cached<T: Weighed, F>(&self, key: Key, make: impl Fn(Self) -> F) -> Result<Arc<T>>
    where
        F: Future<Output = Result<(T, Reservation)>> + Send + 'static,
    {
        let value = match self.look_up(&key) {
            Some(value) => value,
            None => match self.make_once(key.clone(), &make).await {
                Err(Error::NotReady { .. }) if !self.wait.is_zero() => {
                    let rebuilt = self.service.ready(&self.record.id, self.wait).await?;
                    rebuilt.make_once(key, &make).await?
                }
                outcome => outcome?,
            },
        };
        value.downcast().map_err(|_| Error::internal("a cached value has the wrong type"))
    }

    async fn make_once<T: Weighed, F>(&self, key: Key, make: impl Fn(Self) -> F) -> Result<Value>
    where
        F: Future<Output = Result<(T, Reservation)>> + Send + 'static,
    {
        // The work is shared, so it must not take on one caller's patience.
        let making = make(Self { wait: Duration::ZERO, ..self.clone() });
        let shared = self.service.0.clone();
        let flight = self.shared().flights.join(key.clone(), async move {
            // An earlier flight may have landed since the caller looked.
            if let Some(value) = shared.memory.cache.get(&key) {
                return Ok(value);
            }
            let began = Instant::now();
            let (made, reservation) = making.await?;
            metrics::histogram!("ganc_result_duration_seconds", "kind" => key.kind.as_str())
                .record(began.elapsed());
            Ok(shared.keep(key, made, reservation))
        });
        flight.await
    }

    async fn cut<T: Send + 'static>(
        &self,
        hierarchy: Arc<Hierarchy>,
        effort: Effort,
        work: impl FnOnce(&Hierarchy, &Control) -> Result<T, CutError> + Send + 'static,
    ) -> Result<(T, Reservation)> {
        let (Shared { memory, lanes, .. }, facts) = (self.shared(), &self.record.facts);
        let bytes = effort.at_once
            * Hierarchy::cut_memory(facts.node_count, facts.edge_count, effort.refine);
        memory.check("this cut", hierarchy.heap_size() + bytes)?;
        let turn = if effort.slow { &lanes.slow } else { &lanes.quick }.turn().await?;
        let reservation = memory.reserve(bytes).await?;
        turn.run(move |control| Ok((work(&hierarchy, control)?, reservation))).await?
    }
}

/// What a computation takes, in memory and in time.
#[derive(Clone, Copy)]
struct Effort {
    refine: Refine,
    /// How many refinements run side by side.
    at_once: usize,
    slow: bool,
}

pub(super) fn hierarchy_key(record: &GraphRecord) -> Key {
    Key { graph: record.id.clone(), kind: Kind::Hierarchy, variant: String::new() }
}

impl Shared {
    /// Caches a value, which takes over the reservation of the work that made it.
    pub(super) fn keep(&self, key: Key, made: impl Weighed, mut reservation: Reservation) -> Value {
        reservation.settle(key.cost(made.bytes()));
        let value: Value = Arc::new(made);
        self.memory.cache.insert(key, value.clone(), reservation);
        value
    }
}

/// A value that knows what it holds on the heap.
pub(super) trait Weighed: Send + Sync + 'static {
    fn bytes(&self) -> usize;
}

impl Weighed for Hierarchy {
    fn bytes(&self) -> usize {
        self.heap_size()
    }
}

impl Weighed for Partition {
    fn bytes(&self) -> usize {
        self.heap_size()
    }
}

impl Weighed for Curve {
    fn bytes(&self) -> usize {
        size_of_val(&self.k[..]) + size_of_val(&self.nassoc[..]) + size_of_val(&self.curvature[..])
    }
}
