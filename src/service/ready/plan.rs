//! The steps that choose the k of a [`Plan`], each cached and scheduled by itself.

use super::{Effort, ReadyGraph};
use crate::service::{Result, cache::ValueKind};
use crate::{Control, CurveOptions, Plan};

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
}
