//! What comes from a ready graph and is not cached: partitions from labels, and stored graphs from parts.

use std::io;

use futures_util::Stream;

use super::{Effort, ReadyGraph};
use crate::cluster::TreeKind;
use crate::input::{self, ReadOptions};
use crate::service::upload::{Upload, Uploaded};
use crate::service::{Allowance, Parent, Result};
use crate::{CutOptions, Partition};

impl ReadyGraph {
    /// Reads the labels in `body`, and refines them. `own` tells the bytes that the answer takes at a k.
    pub(crate) async fn partition_from<B: AsRef<[u8]> + Send + 'static>(
        &self,
        reading: ReadOptions,
        body: impl Stream<Item = io::Result<B>> + Send,
        &options: &CutOptions,
        own: impl FnOnce(usize) -> usize,
    ) -> Result<(Partition, Allowance)> {
        let graph = self.graph().await?;
        let read = move |source: &mut dyn io::Read, reading: &ReadOptions| {
            input::read_labels(source, &graph, reading)
        };
        let (labels, labels_memory) = self.service.read_body(body, reading, read).await?;
        let hierarchy = self.hierarchy_for(&options).await?;
        let effort = Effort::of_cut(&hierarchy, labels.texts().len(), &options);
        let (partition, mut reservation) = self
            .run(effort, move |control| {
                let _until_the_end = labels_memory;
                Ok(hierarchy.partition_from(&labels, &options, control)?)
            })
            .await?;
        reservation.settle(partition.heap_size());
        let mut allowance = self.service.allow(own(partition.k()), partition.heap_size()).await?;
        allowance.reservations.push(reservation);
        Ok((partition, allowance))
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
