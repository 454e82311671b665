//! The steps of refinement for clusters that are carried forward, in which a change has a cost of its own.

use super::{Assignment, Task, moves, reduce};
use crate::cluster::Cancelled;

impl Task<'_> {
    /// Makes only the moves that save as much as it costs to cut this `share` of a node's volume, and this
    /// `weight` more. None disconnects a cluster that must be connected.
    pub(crate) fn move_clear_cases(
        &self,
        assignment: &mut Assignment<'_>,
        share: f64,
        weight: f64,
    ) -> Result<(), Cancelled> {
        self.demand(assignment, share, weight);
        moves::descend(assignment, self.passes(), self.control)
    }

    /// Makes one pass of the moves that save this `share`, between clusters that are `open` to them.
    pub(crate) fn move_between(&self, assignment: &mut Assignment<'_>, open: &[bool], share: f64) {
        self.demand(assignment, share, 0.0);
        for node in assignment.boundary().to_vec() {
            if open[assignment.label(node) as usize]
                && let Some(step) = assignment.best_move(node)
                && open[step.to as usize]
                && step.gain > 0.0
                && !assignment.may_disconnect(node)
            {
                assignment.apply(step);
            }
        }
    }

    fn demand(&self, assignment: &mut Assignment<'_>, share: f64, weight: f64) {
        let price = 2.0 * self.criterion.price_of_cut(assignment.volume() / assignment.k() as f64);
        (assignment.move_penalty, assignment.move_fee) = (share * price, weight * price);
        self.guard_every_move(assignment);
    }

    /// Meets the least size, by merging each cluster that is too small, and else by rebalancing. None may be
    /// above the most size.
    pub(crate) fn fill_small_clusters(
        &self,
        assignment: &mut Assignment<'_>,
    ) -> Result<(), Cancelled> {
        let limits = assignment.criterion().sizes;
        let ks = limits.ks(self.index.total_size(self.nodes));
        let small = |assignment: &Assignment<'_>| {
            let sizes = assignment.totals().iter().map(|totals| totals.size);
            sizes.filter(|&size| size < limits.least).collect::<Vec<_>>()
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
