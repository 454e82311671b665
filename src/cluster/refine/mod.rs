//! Lowering the cut of a partition.
//!
//! Every mode works on an [`Assignment`] and lowers one [`Cost`], and each builds on the last:
//!
//! - `nodes` makes single [`moves`].
//! - `multilevel` adds a [`cycle`], which moves whole groups and can [`climb`] out of a local optimum.
//! - `best` adds a [`portfolio`] of other starts, and crosses their results.
//!
//! Chance comes from fixed seeds and effort is counted in arcs read, so results are repeatable.

mod assignment;
mod band;
mod climb;
mod coarsen;
mod cost;
mod cycle;
mod ids;
mod level;
mod moves;
mod portfolio;
mod reduce;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub(super) use assignment::Assignment;
pub(super) use cost::Cost;
use cycle::Search;
pub(super) use level::Level;

use super::dendrogram::{Dendrogram, labels_of};
use super::layout::Layout;
use super::{Cancelled, Control, CutOptions, Refine};

/// The request that a refinement serves.
pub(super) struct Task<'a> {
    dendrogram: &'a Dendrogram,
    layout: &'a Layout,
    /// The dendrogram's own clusters.
    unrefined: &'a [Range<u32>],
    nodes: usize,
    objective: Cost,
    options: CutOptions,
    control: &'a Control,
}

impl<'a> Task<'a> {
    pub(super) fn new(
        dendrogram: &'a Dendrogram,
        layout: &'a Layout,
        unrefined: &'a [Range<u32>],
        options: CutOptions,
        control: &'a Control,
    ) -> Self {
        let nodes = unrefined.iter().map(ExactSizeIterator::len).sum();
        let objective = Cost::new(options.balance, &layout.graph.volume[..nodes], unrefined.len());
        Self { dendrogram, layout, unrefined, nodes, objective, options, control }
    }

    pub(super) fn run(&self) -> Result<Assignment<'a>, Cancelled> {
        let mut assignment = self.assignment(self.unrefined, self.objective);
        // Then there is one partition, or none with a lower cost.
        let is_settled = self.k() == 1 || self.k() == self.nodes || assignment.cost() == 0.0;
        if is_settled || self.options.refine == Refine::None {
            return Ok(assignment);
        }
        if self.options.refine == Refine::Nodes {
            self.finish(&mut assignment)?;
        } else {
            assignment = self.multilevel(assignment)?;
        }
        if self.options.refine == Refine::Best {
            assignment = portfolio::improve(self, assignment)?;
        }
        ids::follow(&mut assignment, self.unrefined);
        Ok(assignment)
    }

    fn multilevel(&self, mut assignment: Assignment<'a>) -> Result<Assignment<'a>, Cancelled> {
        let mut search = self.search(0);
        // The dendrogram's cut is usually one giant and crumbs, which moves cannot balance.
        if self.objective.is_balanced() {
            let mut new = self.afresh(&mut search, self.k())?;
            self.finish(&mut new)?;
            return Ok(new);
        }
        // Single moves alone are rarely better, but this mode must never lose to them.
        let mut by_nodes = assignment.clone();
        let cycle = || search.cycle(&mut assignment).and_then(|()| self.finish(&mut assignment));
        let (cycled, moved) = rayon::join(cycle, || self.finish(&mut by_nodes));
        cycled.and(moved)?;
        Ok(if by_nodes.cost() < assignment.cost() { by_nodes } else { assignment })
    }

    /// A partition into `k` clusters that owes nothing to the dendrogram but its leaf order.
    fn afresh(&self, search: &mut Search<'_>, k: usize) -> Result<Assignment<'a>, Cancelled> {
        let whole = vec![0; self.nodes];
        let mut assignment =
            Assignment::new(&self.layout.graph, self.objective, whole, 1, Vec::new());
        search.partition_afresh(&mut assignment, self.objective_at(k), k)?;
        Ok(assignment)
    }

    /// The dendrogram's cut into `k` clusters.
    fn cut(&self, k: usize) -> Assignment<'a> {
        self.assignment(&self.dendrogram.cut(self.nodes, k), self.objective_at(k))
    }

    fn assignment(&self, clusters: &[Range<u32>], objective: Cost) -> Assignment<'a> {
        let (labels, boundary) = (labels_of(clusters), self.layout.boundary(clusters));
        Assignment::new(&self.layout.graph, objective, labels, clusters.len(), boundary)
    }

    /// Every mode ends where no single move helps.
    fn finish(&self, assignment: &mut Assignment<'_>) -> Result<(), Cancelled> {
        moves::descend(assignment, self.passes(), self.control)
    }

    fn objective_at(&self, k: usize) -> Cost {
        if k > self.k() { self.objective.without_minimum() } else { self.objective }
    }

    fn search(&self, seed: u64) -> Search<'a> {
        Search { rng: fastrand::Rng::with_seed(seed), passes: self.passes(), control: self.control }
    }

    fn passes(&self) -> u32 {
        self.options.max_iterations.unwrap_or(u32::MAX)
    }

    fn k(&self) -> usize {
        self.unrefined.len()
    }
}
