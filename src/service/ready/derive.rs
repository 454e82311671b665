//! What comes from a ready graph and is not cached: partitions from labels, and stored graphs from parts.

use std::io;

use futures_util::Stream;

use super::{ReadyGraph, Task};
use crate::cluster::TreeKind;
use crate::input::{self, ReadOptions};
use crate::service::admission::{Need, Passes, Work};
use crate::service::body::PIECES_BYTES;
use crate::service::budget::Weighed;
use crate::service::upload::{Upload, Uploaded};
use crate::service::{Held, Keeping, Parent, Permit, Result};
use crate::{Control, CutError, CutOptions, Hierarchy, Labels, Partition};

/// Labels that have been read, and what it takes to go on from them.
pub(super) struct Given {
    pub(super) levels: Vec<Labels>,
    /// The number of clusters on the last level.
    pub(super) k: usize,
    pub(super) hierarchy: Held<Hierarchy>,
    /// It covers the labels.
    pub(super) permit: Permit,
}

impl ReadyGraph {
    /// Reads the labels in `body`, and refines or updates them. `own` tells the bytes that the answer takes at a k.
    pub(crate) async fn partition_from<B: AsRef<[u8]> + Send + 'static>(
        &self,
        reading: ReadOptions,
        body: impl Stream<Item = io::Result<B>> + Send,
        &options: &CutOptions,
        own: impl FnOnce(usize) -> usize,
    ) -> Result<(Held<Partition>, Permit)> {
        let given = self.read_given(reading, body, false, &options).await?;
        let (k, hierarchy) = (given.k, &given.hierarchy);
        let need = match options.update {
            true => self.need(Passes::Some, hierarchy.levels_memory(1, k, &options), hierarchy),
            false => self.need_of_cut(hierarchy, k, &options),
        };
        let refine = move |hierarchy: &Hierarchy, levels: &[Labels], control: &Control| {
            hierarchy.partition_from(&levels[0], &options, control)
        };
        let partition = self.run_from(given, need, refine).await?;
        // It is counted twice, so that it is in its client's share.
        let own = own(partition.k()) + partition.heap_size();
        let permit = self.admit_answer(own, partition.bytes()).await?;
        Ok((partition, permit))
    }

    /// Reads the labels in `body`, and gets the hierarchy in which `options` would cut as many clusters.
    pub(super) async fn read_given<B: AsRef<[u8]> + Send + 'static>(
        &self,
        reading: ReadOptions,
        body: impl Stream<Item = io::Result<B>> + Send,
        wants_levels: bool,
        options: &CutOptions,
    ) -> Result<Given> {
        let graph = self.graph().await?;
        // With enough from the start, a client's posts take turns and none fails half way.
        let usual = input::labels_memory(&graph) + PIECES_BYTES.min(32 * graph.node_count());
        let most = (4 * usual).max(self.shared().config.memory / 4);
        let work = Work::Labels { graph: self.subject, most };
        let permit = self.admit(work.taking(usual).beside(graph.bytes())).await?;
        let read = move |source: &mut dyn io::Read, reading: &_| {
            input::read_given(source, &graph, reading, wants_levels)
        };
        let (levels, mut permit) = self.service.read_body(permit, body, reading, read).await?;
        permit.resize(levels.iter().map(Labels::heap_size).sum())?;
        let holding = self.holding(permit.bytes());
        // Labels that no node in the scope has make no cluster, and k has a say in which tree is cut.
        let (last, scope) = (levels.len() - 1, options.scope);
        let any = holding.hierarchy_for(levels[last].texts().len(), options).await?;
        let (k, levels) = self.compute(move || (any.k_of(&levels[last], scope), levels)).await?;
        Ok(Given { levels, k, hierarchy: holding.hierarchy_for(k, options).await?, permit })
    }

    /// Does some `work` on given labels, which are dropped as soon as it ends.
    pub(super) async fn run_from<T: Weighed>(
        &self,
        Given { levels, hierarchy, permit, .. }: Given,
        need: Need,
        work: impl FnOnce(&Hierarchy, &[Labels], &Control) -> Result<T, CutError> + Send + 'static,
    ) -> Result<Held<T>> {
        let holding = self.holding(permit.bytes());
        // The labels are numbered anew, and their texts copied.
        let need = Need { bytes: need.bytes + 2 * permit.bytes(), ..need };
        let task = Task::new(need, move |cutting, control| {
            let result = work(&hierarchy, &levels, control);
            drop((levels, permit));
            Ok(cutting.hold_on(&hierarchy, result?))
        });
        holding.run(task).await
    }

    /// Stores this part as a graph of its own with the same default objective and its pinned attributes, and sees
    /// to its build.
    pub(crate) async fn store(
        &self,
        name: Option<String>,
        keeping: Keeping,
        upfront: TreeKind,
        parent: Parent,
    ) -> Result<Uploaded> {
        let name = name.or_else(|| Some(self.title()));
        let default_objective = self.record.default_objective;
        let upload = Upload { name, default_objective, upfront, keeping, parent: Some(parent) };
        let part = (self.graph().await?, self.attributes().await?);
        self.service.store_part(part, &self.facts().input, upload).await
    }
}
