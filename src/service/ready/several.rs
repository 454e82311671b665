//! The partitions of one answer, which must all be in memory together.

use std::collections::BTreeSet;
use std::sync::Arc;

use futures_util::{StreamExt, TryStreamExt, stream};

use super::ReadyGraph;
use crate::service::answers::NEGLIGIBLE_BYTES;
use crate::service::{Allowance, Result};
use crate::{CutOptions, Partition};

impl ReadyGraph {
    /// The partition at each of `ks`, for an answer that takes `own` bytes beside them.
    ///
    /// Memory for all is set aside before the first is cut, so that no request waits for memory that it holds
    /// itself.
    pub(crate) async fn partitions(
        &self,
        ks: &[usize],
        options: &CutOptions,
        own: usize,
    ) -> Result<(Vec<Arc<Partition>>, Allowance)> {
        let (memory, threads) = (&self.shared().memory, self.shared().config.threads);
        let size = |k: usize| Partition::heap_size_at(self.facts().node_count, k);
        let distinct: BTreeSet<usize> = ks.iter().copied().collect();
        let results: usize = distinct.iter().map(|&k| size(k)).sum();
        if results + own < NEGLIGIBLE_BYTES {
            return Ok((self.cut_each(ks, options, threads, |_| ()).await?, Allowance::default()));
        }
        let hierarchy = self.hierarchy_for(options).await?;
        let largest = distinct.last().copied().unwrap_or(1);
        // A cut's memory includes its result.
        let cut = hierarchy.cut_memory(largest, options).saturating_sub(size(largest));
        memory.check("this answer", hierarchy.heap_size() + results + cut.max(own))?;
        let spare = memory.budget.limit() - hierarchy.heap_size() - results;

        let mut allowance = self.service.answer_share(results + own).await?;
        let is_uncut = |k: &usize| memory.cache.get(&self.partition_key(*k, options)).is_none();
        let mut uncut: BTreeSet<usize> = distinct.into_iter().filter(is_uncut).collect();
        let mut reserved = memory.reserve(uncut.iter().map(|&k| size(k)).sum()).await?;
        let hand_over =
            |k| reserved.settle(reserved.bytes() - if uncut.remove(&k) { size(k) } else { 0 });
        let partitions =
            self.cut_each(ks, options, (spare / cut.max(1)).clamp(1, threads), hand_over).await?;
        allowance.reservations.push(memory.reserve(own).await?);
        Ok((partitions, allowance))
    }

    /// Only so many are asked for `at_once`, which lets a client's other requests in between. `begin` is told
    /// of each as its turn comes.
    async fn cut_each(
        &self,
        ks: &[usize],
        options: &CutOptions,
        at_once: usize,
        mut begin: impl FnMut(usize),
    ) -> Result<Vec<Arc<Partition>>> {
        let cuts = stream::iter(ks.iter().copied().enumerate()).map(|(at, k)| {
            begin(k);
            async move { Ok((at, self.partition(k, options).await?)) }
        });
        let cuts: Result<Vec<_>> = cuts.buffer_unordered(at_once).try_collect().await;
        let mut cuts = cuts?;
        cuts.sort_by_key(|&(at, _)| at);
        Ok(cuts.into_iter().map(|(_, partition)| partition).collect())
    }
}
