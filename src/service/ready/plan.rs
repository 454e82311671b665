//! The steps of a [`Plan`], each cached and scheduled by itself: the choice of k, and then the cuts.

use std::collections::{BTreeMap, BTreeSet};

use futures_util::{StreamExt, TryFutureExt, TryStreamExt, stream};

use super::{ReadyGraph, Task};
use crate::service::admission::{DOWNLOAD_BYTES, NEGLIGIBLE_BYTES, Work};
use crate::service::budget::OBJECT_BYTES;
use crate::service::{Held, Permit, Result};
use crate::{CurveOptions, CutOptions, Partition, Plan};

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
        let within_limits = |ready: Self| {
            let plan = plan.clone();
            async move {
                let hierarchy = ready.hierarchy_for(best_k, plan.options()).await?;
                let need = ready.need_of_cut(&hierarchy, best_k, plan.options());
                Ok(Task::new(need, move |permit, control| {
                    Ok(permit.hold(plan.auto_k(&hierarchy, best_k, control)?))
                }))
            }
        };
        Ok(*self.result(self.cuts.auto_k(plan), within_limits).await?)
    }

    async fn best_k(&self, options: &CurveOptions) -> Result<usize> {
        // The job has stored that of the default curve, so the hierarchy need not be loaded.
        let default = CurveOptions { objective: options.objective, ..CurveOptions::default() };
        let job = self.record.job(options.tree()).filter(|_| self.part.is_none());
        match job.and_then(|job| job.suggested_k).filter(|_| *options == default) {
            Some(k) => Ok(k),
            None => Ok(self.curve(options).await?.best_k()),
        }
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
    ) -> Result<(Vec<Held<Partition>>, Permit)> {
        let size = |k: usize| Partition::heap_size_at(self.facts().node_count, k) + OBJECT_BYTES;
        let mut uncut: BTreeSet<usize> = ks.iter().copied().collect();
        let results: usize = uncut.iter().map(|&k| size(k)).sum();
        if results + own < NEGLIGIBLE_BYTES {
            let permit = self.admit_answer(0, 0).await?;
            return Ok((self.cut_each(ks, options, self.threads(), |_| ()).await?, permit));
        }
        let largest = uncut.last().copied().unwrap_or(1);
        let hierarchy = self.hierarchy_for(largest, options).await?;
        // A cut's memory includes its result.
        let cut = hierarchy.cut_memory(largest, options).saturating_sub(size(largest));
        let held = hierarchy.bytes() + results;
        let at_once = self.shared().config.memory.saturating_sub(held) / cut.max(1);

        let answer = Work::Answer { share: results + own };
        let mut permit =
            self.admit(answer.taking(0).beside(held + cut.max(own + DOWNLOAD_BYTES))).await?;
        uncut.retain(|&k| self.shared().cache.get(self.cuts.partition(k, options)).is_none());
        permit.reserve(uncut.iter().map(|&k| size(k)).sum()).await?;
        let hand_over = |k| permit.release(if uncut.remove(&k) { size(k) } else { 0 });
        let partitions =
            self.cut_each(ks, options, at_once.clamp(1, self.threads()), hand_over).await?;
        permit.reserve(own).await?;
        Ok((partitions, permit))
    }

    /// Only so many are asked for `at_once`, which lets a client's other requests in between. `begin` is told
    /// of each as its turn comes.
    async fn cut_each(
        &self,
        ks: &[usize],
        options: &CutOptions,
        at_once: usize,
        mut begin: impl FnMut(usize),
    ) -> Result<Vec<Held<Partition>>> {
        let cuts = stream::iter(ks.iter().copied().enumerate()).map(|(at, k)| {
            begin(k);
            self.partition(k, options).map_ok(move |partition| (at, partition))
        });
        let cuts: BTreeMap<_, _> = cuts.buffer_unordered(at_once).try_collect().await?;
        Ok(cuts.into_values().collect())
    }
}
