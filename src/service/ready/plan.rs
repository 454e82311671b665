//! The steps of a [`Plan`], each cached and scheduled by itself: the choice of k, and then the cuts.

use std::collections::BTreeSet;
use std::sync::Arc;

use futures_util::{StreamExt, TryStreamExt, stream};

use super::{Effort, ReadyGraph};
use crate::service::answers::NEGLIGIBLE_BYTES;
use crate::service::{Allowance, Result, cache::ValueKind};
use crate::{Control, CurveOptions, CutOptions, Partition, Plan};

impl ReadyGraph {
    /// Each k of `plan`, with `auto` worked out.
    pub(crate) async fn ks(&self, plan: &Plan) -> Result<Vec<usize>> {
        let auto_k = match plan.curve() {
            Some(options) => Some(self.auto_k(plan, self.best_k(options).await?).await?),
            None => None,
        };
        Ok(plan.ks(auto_k))
    }

    async fn auto_k(&self, plan: &Plan, best_k: usize) -> Result<usize> {
        if !plan.options().has_size_limits() {
            return Ok(best_k);
        }
        let key =
            self.key(ValueKind::Curve, format!("{best_k} {:?} {:?}", plan.curve(), plan.options()));
        let within_limits = |ready: Self, key| {
            let plan = plan.clone();
            async move {
                let hierarchy = ready.hierarchy_for(plan.options()).await?;
                let effort = Effort::of_cut(&hierarchy, best_k, plan.options());
                let work = move |control: &Control| Ok(plan.auto_k(&hierarchy, best_k, control)?);
                ready.run_once(key, effort, work).await
            }
        };
        Ok(*self.cached(key, within_limits).await?)
    }

    async fn best_k(&self, options: &CurveOptions) -> Result<usize> {
        if *options != (CurveOptions { objective: options.objective, ..CurveOptions::default() }) {
            return Ok(self.curve(options).await?.best_k());
        }
        // The job has stored it, so the hierarchy need not be loaded.
        let job = self.record.job(options.tree()).filter(|_| self.part.is_none());
        if let Some(k) = job.and_then(|job| job.suggested_k) {
            return Ok(k);
        }
        let hierarchy = self.hierarchy(options.tree()).await?;
        self.compute(move || hierarchy.suggested_k()).await
    }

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
