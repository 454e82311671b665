//! The steps of a [`Plan`], each cached and scheduled by itself.

use std::sync::Arc;

use futures_util::future::try_join_all;

use super::ReadyGraph;
use crate::service::Result;
use crate::{CurveOptions, Partition, Plan};

impl ReadyGraph {
    /// The partition at each k of `plan`, computed side by side.
    pub(crate) async fn partitions(&self, plan: &Plan) -> Result<Vec<Arc<Partition>>> {
        let best_k = match plan.curve() {
            Some(options) => Some(self.best_k(options).await?),
            None => None,
        };
        try_join_all(plan.ks(best_k).into_iter().map(|k| self.partition(k, plan.options()))).await
    }

    async fn best_k(&self, options: &CurveOptions) -> Result<usize> {
        let objective = options.objective;
        if *options == (CurveOptions { objective, ..CurveOptions::default() }) {
            return self.suggested_k(objective.unwrap_or_default()).await;
        }
        Ok(self.curve(options).await?.best_k())
    }
}
