//! Results from a ready graph, each computed once and then cached.

mod derive;
mod load;
mod obtain;
mod once;
mod part;
mod plan;
mod points;
mod several;
mod work;

use std::sync::Arc;
use std::time::Duration;

use axum::body::Bytes;

use self::obtain::Builder;
pub(super) use self::once::Sharers;
use self::once::downcast;
use self::part::Part;
use self::work::Effort;
use super::cache::{Key, Kind};
use super::lanes::Passes;
use super::memory::Room;
use super::{Allowance, Download, Error, GraphRecord, Result, Service, Shared, Status};
use crate::store::{Facts, Job};
use crate::{Curve, CurveOptions, CutOptions, Graph, Hierarchy, Objective, Partition};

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
    match record.status() {
        Status::Ready => Ok(()),
        Status::Failed => Err(Error::build_failed(record.first_job())),
        status => Err(Error::NotReady { status, progress: record.progress() }),
    }
}

/// A graph that can be cut, or a part of one. Dropping the future of a result stops its computation,
/// unless another request waits for the same.
#[derive(Clone)]
pub(crate) struct ReadyGraph {
    service: Service,
    record: Arc<GraphRecord>,
    part: Option<Arc<Part>>,
    /// How long to wait if the first hierarchy turns out to need rebuilding.
    wait: Duration,
}

impl ReadyGraph {
    /// That of the stored graph, also for a part of it.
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
            let room = Room { graph: None, reservation: shared.memory.reserve(bytes).await? };
            Ok(load::graph(service, record, room).await?.0)
        })
        .await
    }

    /// The hierarchy of `objective`. A worker builds it if this is the first need of it.
    pub(crate) async fn hierarchy(&self, objective: Objective) -> Result<Arc<Hierarchy>> {
        self.obtain(objective, Builder::Worker).await
    }

    /// The hierarchy that [`partition`](Self::partition) cuts for these options. A cut of the first
    /// objective never depends on a worker, even if it starts from another's dendrogram.
    pub(crate) async fn hierarchy_for(&self, options: &CutOptions) -> Result<Arc<Hierarchy>> {
        let dendrogram = options.dendrogram(Job::FIRST, self.facts().node_count);
        let is_own = dendrogram == options.objective.unwrap_or(Job::FIRST);
        self.obtain(dendrogram, if is_own { Builder::Worker } else { Builder::Request }).await
    }

    /// [`Hierarchy::suggested_k`], without loading the hierarchy if the answer is stored.
    pub(crate) async fn suggested_k(&self, objective: Objective) -> Result<usize> {
        let job = self.record.job(objective).filter(|_| self.part.is_none());
        if let Some(k) = job.and_then(|job| job.suggested_k) {
            return Ok(k);
        }
        let hierarchy = self.hierarchy(objective).await?;
        self.compute(move || hierarchy.suggested_k()).await
    }

    pub(super) async fn partition(&self, k: usize, options: &CutOptions) -> Result<Arc<Partition>> {
        let key = self.partition_key(k, options);
        let options = CutOptions { objective: options.objective.or(Some(Job::FIRST)), ..*options };
        self.cached(key, |ready, key| async move {
            let hierarchy = ready.hierarchy_for(&options).await?;
            let effort = Effort::of_cut(&hierarchy, k, &options);
            ready
                .run_once(
                    key,
                    effort,
                    move |control| Ok(hierarchy.partition(k, &options, control)?),
                )
                .await
        })
        .await
    }

    pub(crate) async fn curve(&self, options: &CurveOptions) -> Result<Arc<Curve>> {
        let objective = options.objective.unwrap_or(Job::FIRST);
        let options = CurveOptions { objective: Some(objective), ..*options };
        let at_once = if options.refined { self.shared().config.threads } else { 1 };
        self.cached(self.key(Kind::Curve, format!("{options:?}")), |ready, key| async move {
            let hierarchy = ready.hierarchy(objective).await?;
            let each = hierarchy.cut_memory(options.max_k.unwrap_or(1), &CutOptions::default());
            let effort = Effort {
                held: hierarchy.heap_size(),
                bytes: at_once * each,
                passes: if options.refined { Passes::Many } else { Passes::One },
            };
            ready
                .run_once(key, effort, move |control| Ok(hierarchy.curve(&options, control)?))
                .await
        })
        .await
    }

    /// Runs short CPU work off the reactor. It must not block.
    pub(crate) async fn compute<T: Send + 'static>(
        &self,
        work: impl FnOnce() -> T + Send + 'static,
    ) -> Result<T> {
        let lane = self.shared().lanes.choose(self.facts(), Passes::One);
        lane.turn(self.service.client).await?.run(move |_| work()).await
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
        &self.service.shared
    }

    fn key(&self, kind: Kind, variant: String) -> Key {
        let part = self.part.as_ref().map(|part| part.name.clone()).unwrap_or_default();
        Key { graph: self.record.id.clone(), part, kind, variant }
    }

    fn graph_key(&self) -> Key {
        self.key(Kind::Graph, String::new())
    }

    fn partition_key(&self, k: usize, options: &CutOptions) -> Key {
        let options = CutOptions { objective: options.objective.or(Some(Job::FIRST)), ..*options };
        self.key(Kind::Partition, format!("{k} {options:?}"))
    }

    async fn obtain(&self, objective: Objective, builder: Builder) -> Result<Arc<Hierarchy>> {
        if self.part.is_some() {
            return self.build_part(objective).await;
        }
        if let Some(value) = self.look_up(&Key::of_hierarchy(&self.record.id, objective)) {
            return downcast(value);
        }
        // A request that need not wait for a worker must not join one that does.
        let flight = self.key(Kind::Hierarchy, format!("{objective} by {builder:?}"));
        self.make(Sharers::All, flight, |ready, _| async move {
            ready
                .unless_deleted(obtain::hierarchy(
                    &ready.service,
                    &ready.record.id,
                    objective,
                    builder,
                ))
                .await
        })
        .await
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
