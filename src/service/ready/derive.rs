//! What comes from a ready graph and is not cached: partitions from labels, and stored graphs from parts.

use std::io;

use futures_util::Stream;

use super::{ReadyGraph, Task};
use crate::cluster::TreeKind;
use crate::input::{self, ReadOptions};
use crate::service::admission::{Need, Work};
use crate::service::body::PIECES_BYTES;
use crate::service::upload::{Upload, Uploaded};
use crate::service::{Held, Parent, Permit, Result};
use crate::{CutOptions, Partition};

impl ReadyGraph {
    /// Reads the labels in `body`, and refines them. `own` tells the bytes that the answer takes at a k.
    pub(crate) async fn partition_from<B: AsRef<[u8]> + Send + 'static>(
        &self,
        reading: ReadOptions,
        body: impl Stream<Item = io::Result<B>> + Send,
        &options: &CutOptions,
        own: impl FnOnce(usize) -> usize,
    ) -> Result<(Held<Partition>, Permit)> {
        let graph = self.graph().await?;
        // With enough from the start, a client's posts take turns and none fails half way.
        let usual = input::labels_memory(&graph) + PIECES_BYTES.min(32 * graph.node_count());
        let most = (4 * usual).max(self.shared().config.memory / 4);
        let work = Work::Labels { graph: self.subject, most };
        let permit = self.admit(work.taking(usual).beside(graph.bytes())).await?;
        let read = move |source: &mut dyn io::Read, reading: &_| {
            input::read_labels(source, &graph, reading)
        };
        let (labels, mut permit) = self.service.read_body(permit, body, reading, read).await?;
        permit.resize(labels.heap_size())?;
        let holding = Self { held: permit.bytes(), ..self.clone() };
        // Labels that no node in the scope has make no cluster, and k has a say in which tree is cut.
        let any = holding.hierarchy_for(labels.texts().len(), &options).await?;
        let (k, labels) = self.compute(move || (any.k_of(&labels, options.scope), labels)).await?;
        let hierarchy = holding.hierarchy_for(k, &options).await?;
        let need = self.need_of_cut(&hierarchy, k, &options);
        // The labels are numbered anew, and their texts copied.
        let need = Need { bytes: need.bytes + 2 * permit.bytes(), ..need };
        let refining = Task::new(need, move |cutting, control| {
            let partition = hierarchy.partition_from(&labels, &options, control);
            drop((labels, permit));
            Ok(cutting.hold_on(&hierarchy, partition?))
        });
        let partition = holding.run(refining).await?;
        // It is counted twice, so that it is in its client's share.
        let own = own(partition.k()) + partition.heap_size();
        let permit = self.admit_answer(own, partition.bytes()).await?;
        Ok((partition, permit))
    }

    /// Stores this part as a graph of its own with the same default objective, and sees to its build.
    pub(crate) async fn store(
        &self,
        name: Option<String>,
        upfront: TreeKind,
        parent: Parent,
    ) -> Result<Uploaded> {
        let name = name.or_else(|| Some(self.title()));
        let default_objective = self.record.default_objective;
        let upload = Upload { name, default_objective, upfront, parent: Some(parent) };
        self.service.store_part(self.graph().await?, &self.facts().input, upload).await
    }
}
