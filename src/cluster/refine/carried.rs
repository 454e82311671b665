//! The steps of refinement for clusters that are carried forward, in which a change has a cost of its own.

use super::connect::Guard;
use super::{Assignment, Task, moves, reduce};
use crate::cluster::Cancelled;

impl Task<'_> {
    /// Makes only the moves that gain as much as if this `share` of a node's volume were no longer cut. None
    /// disconnects a cluster that must be connected.
    pub(crate) fn move_clear_cases(
        &self,
        assignment: &mut Assignment<'_>,
        share: f64,
    ) -> Result<(), Cancelled> {
        let price = self.criterion.price_of_cut(assignment.volume() / assignment.k() as f64);
        assignment.move_penalty = 2.0 * share * price;
        assignment.guard =
            self.options.keeps_connected().then(|| Guard::new(assignment.labels().len()));
        moves::descend(assignment, self.passes(), self.control)
    }

    /// Meets the least size, by merging each cluster that is too small, and else by rebalancing. None may be
    /// above the most size.
    pub(crate) fn fill_small_clusters(
        &self,
        assignment: &mut Assignment<'_>,
    ) -> Result<(), Cancelled> {
        let limits = assignment.criterion().sizes;
        let ks = limits.ks(self.nodes);
        let small = |assignment: &Assignment<'_>| {
            let sizes = assignment.totals().iter().map(|totals| totals.size as usize);
            sizes.filter(|&size| size < limits.least as usize).collect::<Vec<_>>()
        };
        if small(assignment).is_empty() {
            return Ok(());
        }
        reduce::merge_what_fits(assignment, false, self.control)?;
        // What is still too small has no neighbour that can take it, and is pooled.
        let small = small(assignment);
        if small.is_empty() {
            return Ok(());
        }
        let k = assignment.k() - small.len() + limits.ks(small.into_iter().sum()).end();
        reduce::merge_down(assignment, k.clamp(*ks.start(), *ks.end()), self.control)?;
        self.conform(assignment)
    }
}
