//! Results from a ready graph, each computed once and then cached.

mod attributes;
mod derive;
mod hierarchy;
mod levels;
mod load;
mod once;
mod part;
mod plan;
mod points;
mod work;

use std::sync::Arc;
use std::time::Duration;

use bytes::Bytes;

pub(crate) use self::levels::Levels;
pub(super) use self::once::Calls;
use self::once::Sharers;
use self::part::Part;
pub(super) use self::work::Task;
use super::admission::{DOWNLOAD_BYTES, Need, Passes, Work};
use super::cache::Subject;
use super::{Error, GraphRecord, Held, Permit, Result, Service, Shared};
use crate::store::Facts;
use crate::{Attributes, Curve, CurveOptions, CutOptions, Graph, Loads, Partition};

impl Service {
    /// A graph that is ready, after waiting up to `wait` for that. Nothing is loaded yet.
    pub(crate) async fn ready(&self, id: &str, wait: Duration) -> Result<ReadyGraph> {
        let subject = Subject::of(&self.locate(id)?);
        let record = match self.shared.cache.record(subject) {
            Some(record) => record,
            None => Box::pin(self.get(id, wait)).await?,
        };
        self.require_ready(&record)?;
        let (service, (part, attributes, loads)) = (self.clone(), Default::default());
        Ok(ReadyGraph {
            service,
            record,
            subject,
            cuts: subject,
            part,
            attributes,
            loads,
            held: 0,
            wait,
        })
    }
}

/// A graph that can be cut, or a part of one. Dropping the future of a result stops its computation,
/// unless another request waits for the same. Options come from a plan, which has filled in their objective.
#[derive(Clone)]
pub(crate) struct ReadyGraph {
    service: Service,
    record: Held<GraphRecord>,
    subject: Subject,
    /// What its cuts are filed under: the `subject`, and any loads.
    cuts: Subject,
    part: Option<Arc<Part>>,
    /// The attributes of the stored graph, if the request uses them.
    attributes: Option<Held<Attributes>>,
    loads: Option<Held<Loads>>,
    /// The bytes that its request holds, beside what this does.
    held: usize,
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

    /// How many threads a computation has.
    pub(crate) fn threads(&self) -> usize {
        self.shared().config.threads
    }

    /// [Admits](Service::admit_answer) an answer about this graph.
    pub(crate) async fn admit_answer(&self, own: usize, held: usize) -> Result<Permit> {
        self.admit(Need::of_answer(own).beside(held)).await
    }

    /// The right to send a large answer that holds on to this graph.
    pub(crate) async fn download(&self) -> Result<Permit> {
        self.admit(Work::Download(Some(self.subject)).taking(DOWNLOAD_BYTES)).await
    }

    /// The nodes and edges, for what needs no hierarchy.
    pub(crate) async fn graph(&self) -> Result<Held<Graph>> {
        if let Some(part) = &self.part {
            return part.graph().await;
        }
        self.cached(Sharers::All, self.subject.graph(), |ready| async move {
            // The blob is smaller than the graph.
            let permit = ready.admit(Work::Load.taking(2 * ready.facts().heap_size)).await?;
            Ok(ready.load_graph(&ready.record, permit).await?.0)
        })
        .await
    }

    pub(super) async fn partition(&self, k: usize, &cut: &CutOptions) -> Result<Held<Partition>> {
        self.result(self.cuts.partition(k, &cut), |ready| async move {
            let hierarchy = ready.hierarchy_for(k, &cut).await?;
            Ok(Task::new(ready.need_of_cut(&hierarchy, k, &cut), move |permit, control| {
                Ok(permit.hold_on(&hierarchy, hierarchy.partition(k, &cut, control)?))
            }))
        })
        .await
    }

    pub(crate) async fn curve(&self, &options: &CurveOptions) -> Result<Held<Curve>> {
        self.result(self.subject.curve(&options), |ready| async move {
            let hierarchy = ready.hierarchy(options.tree()).await?;
            let passes = if options.refined { Passes::Many } else { Passes::One };
            let bytes = hierarchy.curve_memory(&options, ready.threads());
            Ok(Task::new(ready.need(passes, bytes, &hierarchy), move |permit, control| {
                Ok(permit.hold(hierarchy.curve(&options, control)?))
            }))
        })
        .await
    }

    /// What [`cache_answer`](Self::cache_answer) was given for a `tag`, if it is still kept.
    pub(crate) fn cached_answer(&self, tag: u128) -> Option<Bytes> {
        self.look_up(self.subject.answer(tag)).as_deref().cloned()
    }

    /// Keeps a small rendered answer.
    pub(crate) fn cache_answer(&self, tag: u128, body: &[u8]) {
        let cache = &self.shared().cache;
        cache.keep(self.subject.answer(tag), cache.adopt(Bytes::copy_from_slice(body)));
    }

    pub(crate) fn cached_length(&self, tag: u128) -> Option<usize> {
        self.shared().cache.get(self.subject.length(tag)).as_deref().copied()
    }

    /// Keeps the length of an answer, for those who read it in ranges.
    pub(crate) fn cache_length(&self, tag: u128, length: usize) {
        let cache = &self.shared().cache;
        cache.keep(self.subject.length(tag), cache.adopt(length));
    }

    fn shared(&self) -> &Shared {
        &self.service.shared
    }

    /// The bytes that cannot make room for its work: its record, attributes and loads, the figures of its parts,
    /// and what is `held`.
    pub(super) fn bytes(&self) -> usize {
        let stored = self.record.bytes() + self.attributes.as_ref().map_or(0, Held::bytes);
        self.held
            + self.loads.as_ref().map_or(0, Held::bytes)
            + self.part.as_ref().map_or(stored, |part| part.bytes())
    }

    async fn admit(&self, need: Need) -> Result<Permit> {
        self.service.admit(need.beside(self.bytes())).await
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
