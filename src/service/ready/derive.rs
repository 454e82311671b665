//! What comes from a ready graph and is not cached: partitions from labels, and graphs from clusters.

use std::io;
use std::sync::Arc;

use futures_util::Stream;

use super::{Effort, ReadyGraph};
use crate::input::{self, ReadOptions};
use crate::service::upload::{Origin, Uploaded};
use crate::service::{Allowance, Parent, Result};
use crate::{CutOptions, Partition};

/// A default name keeps this many characters of the parent's, so that it stays within the limit.
const PARENT_NAME_CHARS: usize = 200;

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
                hierarchy.partition_from(&labels, &options, control)
            })
            .await?;
        reservation.settle(partition.heap_size());
        let mut allowance = self.service.allow(own(partition.k()), partition.heap_size()).await?;
        allowance.reservations.push(reservation);
        Ok((partition, allowance))
    }

    /// Stores one cluster of `partition` as a graph, and sees to its build.
    pub(crate) async fn store_cluster(
        &self,
        partition: Arc<Partition>,
        parent: Parent,
        name: Option<String>,
    ) -> Result<Uploaded> {
        let Parent { k, cluster, .. } = parent;
        let name = name.unwrap_or_else(|| {
            let whole: String = self.title().chars().take(PARENT_NAME_CHARS).collect();
            format!("{whole}, cluster {cluster} of {k}")
        });
        let origin =
            Origin { name: Some(name), objective: partition.objective(), parent: Some(parent) };
        let nodes = move || partition.members(cluster).collect();
        self.service.store_part(self.graph().await?, self.facts(), nodes, origin).await
    }
}
