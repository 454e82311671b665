//! Results from a ready graph, each computed once and then cached.

mod derive;
mod hierarchy;
mod load;
mod once;
mod part;
mod plan;
mod points;
mod work;

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;

pub(super) use self::once::Sharers;
use self::once::downcast;
use self::part::Part;
use self::work::Effort;
use super::cache::{Key, ValueKind};
use super::lanes::Passes;
use super::memory::GraphReservation;
use super::{Allowance, Download, Error, GraphRecord, Result, Service, Shared, Status};
use crate::store::{BuildState, Facts};
use crate::{Control, Curve, CurveOptions, CutOptions, Graph, Partition};

impl Service {
    /// A graph that is ready, after waiting up to `wait` for that. Nothing is loaded yet.
    pub(crate) async fn ready(&self, id: &str, wait: Duration) -> Result<ReadyGraph> {
        let record = match self.shared.memory.cache.record(id) {
            Some(record) => record,
            None => self.get(id, wait).await?,
        };
        require_ready(&record)?;
        Ok(ReadyGraph { service: self.clone(), record, part: None, wait })
    }
}

fn require_ready(record: &GraphRecord) -> Result<()> {
    let state @ BuildState { status, progress, .. } = record.state();
    match status {
        Status::Ready => Ok(()),
        Status::Failed => Err(Error::build_failed(record.default_objective, state)),
        Status::Queued | Status::Building => Err(Error::NotReady { status, progress }),
    }
}

/// A graph that can be cut, or a part of one. Dropping the future of a result stops its computation,
/// unless another request waits for the same. Options come from a plan, which has filled in their objective.
#[derive(Clone)]
pub(crate) struct ReadyGraph {
    service: Service,
    record: Arc<GraphRecord>,
    part: Option<Arc<Part>>,
    /// How long to wait if the graph turns out to need a repair.
    wait: Duration,
}

impl ReadyGraph {
    /// The record of the stored graph, also for a part of it.
    pub(crate) fn record(&self) -> &GraphRecord {
        &self.record
    }

    pub(crate) fn facts(&self) -> &Facts {
        self.part.as_ref().map_or(&self.record.facts, |part| &part.facts)
    }

    /// Admits an answer that takes `own` bytes.
    pub(crate) async fn allow(&self, own: usize) -> Result<Allowance> {
        self.service.allow(own, 0).await
    }

    /// The right to send a large answer that holds on to this graph.
    pub(crate) async fn download(&self) -> Result<Download> {
        self.service.download_from(self.graph_key()).await
    }

    /// The nodes and edges, for what needs no hierarchy.
    pub(crate) async fn graph(&self) -> Result<Arc<Graph>> {
        if let Some(part) = &self.part {
            return part.graph().await;
        }
        let key = Key::of_graph(&self.record.id);
        if let Some(value) = self.look_up(&key) {
            return downcast(value);
        }
        self.make(Sharers::All, key, |ready, _| async move {
            let (service, shared, record) = (&ready.service, ready.shared(), &ready.record);
            // The blob is smaller than the graph.
            let bytes = 2 * record.facts.heap_size;
            shared.memory.check("loading this graph", bytes)?;
            let reservation = shared.memory.reserve(bytes).await?;
            Ok(load::graph(service, record, GraphReservation { graph: None, reservation }).await?.0)
        })
        .await
    }

    pub(super) async fn partition(
        &self,
        k: usize,
        &options: &CutOptions,
    ) -> Result<Arc<Partition>> {
        self.cached(self.partition_key(k, &options), |ready, key| async move {
            let hierarchy = ready.hierarchy_for(&options).await?;
            let effort = Effort::of_cut(&hierarchy, k, &options);
            let cut = move |control: &Control| Ok(hierarchy.partition(k, &options, control)?);
            ready.run_once(key, effort, cut).await
        })
        .await
    }

    pub(crate) async fn curve(&self, &options: &CurveOptions) -> Result<Arc<Curve>> {
        let at_once = if options.refined { self.shared().config.threads } else { 1 };
        self.cached(self.key(ValueKind::Curve, format!("{options:?}")), |ready, key| async move {
            let hierarchy = ready.hierarchy(options.tree()).await?;
            let each = hierarchy.cut_memory(options.max_k.unwrap_or(1), &CutOptions::default());
            let effort = Effort {
                held: hierarchy.heap_size(),
                bytes: at_once * each,
                passes: if options.refined { Passes::Many } else { Passes::One },
            };
            let score = move |control: &Control| Ok(hierarchy.curve(&options, control)?);
            ready.run_once(key, effort, score).await
        })
        .await
    }

    /// Runs short CPU work off the reactor. It must not block.
    pub(crate) async fn compute<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        let lane = self.shared().lanes.choose(self.facts(), Passes::One);
        lane.acquire(self.service.client).await?.run(move |_| work()).await
    }

    /// What [`cache_answer`](Self::cache_answer) was given for `request`, if it is still kept.
    pub(crate) fn cached_answer(&self, request: &str) -> Option<Bytes> {
        let value = self.look_up(&self.key(ValueKind::Answer, request.to_owned()))?;
        value.downcast_ref().cloned()
    }

    /// Keeps a small rendered answer, if there is memory for it.
    pub(crate) fn cache_answer(&self, request: &str, body: Bytes) {
        let (memory, key) =
            (&self.shared().memory, self.key(ValueKind::Answer, request.to_owned()));
        if let Some(reservation) = memory.try_reserve(key.cost(body.len())) {
            // A copy, as `body` may be the small end of a large buffer.
            memory.cache.insert(key, Arc::new(Bytes::copy_from_slice(&body)), reservation);
        }
    }

    fn shared(&self) -> &Shared {
        &self.service.shared
    }

    fn key(&self, kind: ValueKind, variant: String) -> Key {
        let part = self.part.as_ref().map(|part| part.name.clone()).unwrap_or_default();
        Key { graph: self.record.id.clone(), part, kind, variant }
    }

    fn graph_key(&self) -> Key {
        self.key(ValueKind::Graph, String::new())
    }

    fn partition_key(&self, k: usize, options: &CutOptions) -> Key {
        self.key(ValueKind::Partition, format!("{k} {options:?}"))
    }

    /// Gives up on `work` once the graph is gone, on whichever replica it was deleted.
    async fn unless_deleted<T>(&self, work: impl Future<Output = Result<T>>) -> Result<T> {
        let mut follower = self.shared().watch.follow(&self.record.id);
        tokio::select! {
            outcome = work => outcome,
            () = async { while follower.next().await.is_some() {} } => Err(Error::not_found(&self.record.id)),
        }
    }
}
