//! The work that refinement has done, and the bound on each of its loops.
//!
//! A loop that runs until nothing changes can take quadratic time: along a path, each move makes room
//! for one more. So each run of such a loop takes a [`Budget`] of some *passes*, where a pass is the
//! work of pricing a move for every node of its level.
//!
//! # Invariants
//!
//! 1. **Repeatable.** Work is counted in arcs, by the [`Assignment`] that it is done on. Threads
//!    work on forks, so where a loop stops depends neither on them nor on the machine.
//! 2. **Complete.** A loop counts all that it repeats, so its time follows its count.
//! 3. **Harmless.** A spent budget costs quality, and never k or a size limit. Moves just stop.
//!    Merging and rebalancing go on by a rougher method, which needs no budget.
//! 4. **Separate.** No run draws on another's budget, so moves that drift cannot starve the repairs
//!    that follow them.

use super::Assignment;
use super::tuning::{LEAST_BUDGET, MOVE_PASSES, NODE_WORK, REPAIR_PASSES};
use crate::control::tally;

/// An estimate of the work so far, in arcs read.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Work {
    effort: usize,
    overhead: usize,
}

impl Work {
    /// The work of pricing moves and of making levels, which searches weigh their savings against.
    pub(super) fn effort(self) -> usize {
        self.effort
    }

    #[inline]
    pub(super) fn add(&mut self, arcs: usize) {
        self.effort += arcs;
        tally(arcs);
    }

    /// Counts what it takes to keep the constraints. That uses up budgets, but a search should not give
    /// up sooner for it.
    #[inline]
    pub(super) fn add_overhead(&mut self, arcs: usize) {
        self.overhead += arcs;
        tally(arcs);
    }

    /// Takes over the work that was done on a coarser level.
    pub(super) fn include(&mut self, other: Self) {
        self.effort += other.effort;
        self.overhead += other.overhead;
    }

    fn total(self) -> usize {
        self.effort + self.overhead
    }
}

/// The [`Work`] at which one run of a loop ends.
#[derive(Clone, Copy)]
pub(super) struct Budget(usize);

impl Budget {
    /// The budget for moves that only lower the cost.
    pub(super) fn for_moves(assignment: &Assignment<'_>) -> Self {
        Self::of(MOVE_PASSES, assignment)
    }

    /// The budget for reaching k clusters, their size limits or their connectedness.
    pub(super) fn for_repairs(assignment: &Assignment<'_>) -> Self {
        Self::of(REPAIR_PASSES, assignment)
    }

    fn of(passes: usize, assignment: &Assignment<'_>) -> Self {
        #[cfg(test)]
        if let Some(work) = FIXED.get() {
            return Self(assignment.work.total() + work);
        }
        let pass = assignment.arc_count() + NODE_WORK * assignment.labels().len();
        Self(pass.saturating_mul(passes).saturating_add(assignment.work.total() + LEAST_BUDGET))
    }

    #[inline]
    pub(super) fn is_spent(self, assignment: &Assignment<'_>) -> bool {
        assignment.work.total() >= self.0
    }
}

#[cfg(test)]
thread_local!(static FIXED: std::cell::Cell<Option<usize>> = const { std::cell::Cell::new(None) });

/// Runs `test` with every budget at this `work`, so that small graphs can spend them too.
#[cfg(test)]
pub(crate) fn with_budgets_of<T: Send>(work: usize, test: impl FnOnce() -> T + Send) -> T {
    crate::cluster::testing::with_threads(1, || {
        FIXED.set(Some(work));
        test()
    })
}
