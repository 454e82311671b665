//! Lowering the cost of a partition.
//!
//! Every mode works on an [`Assignment`] and lowers one [`Criterion`], and each builds on the last:
//!
//! - `nodes` makes greedy [`moves`]. In the dendrogram of communities, whole subtrees move first.
//! - [`multilevel`] adds a V-cycle, which moves groups of nodes and leaves local optima by [`fm`].
//! - `best` adds a [`portfolio`] of other starts, and combines their results.
//!
//! The same steps [`bisect`](mod@bisect) the top of a dendrogram of points, [`group`] the clusters of a finer cut,
//! and mend clusters that are [`carried`] forward.
//!
//! Every partition that may become the result is first made to [conform](Task::conform): its
//! clusters [`connect`] if they must, and [`rebalance`] into their size limits, which for loads may take [`packing`].
//! No move breaks a limit. Chance comes from fixed seeds, and every loop has a [`budget`] of arcs to read, so results
//! are repeatable.

mod assignment;
mod bisect;
mod budget;
mod carried;
mod coarsen;
mod connect;
mod criterion;
mod fm;
mod group;
mod joint;
mod moves;
mod multilevel;
mod packing;
mod portfolio;
mod rebalance;
mod reduce;
mod start;
#[cfg(test)]
mod tests;
mod tuning;

use std::ops::Range;

pub(super) use assignment::Assignment;
pub(super) use bisect::{Bisection, bisect};
#[cfg(test)]
pub(super) use budget::with_budgets_of;
use budget::{Budget, Work};
pub(super) use connect::Fragments;
use connect::{Guard, Overflow};
pub(super) use criterion::Criterion;
pub(super) use joint::refine_jointly;
use multilevel::Search;
use start::Start;
pub(super) use start::{k_within, packed};
use tuning::SHORT_BOUNDARY;

use super::cut_index::CutIndex;
use super::dendrogram::labels_of;
use super::level::Grouping;
use super::limits::SizeLimits;
use super::{Cancelled, Control, CutOptions, Objective, Refine};

/// The request that a refinement serves.
pub(super) struct Task<'a> {
    index: &'a CutIndex,
    nodes: usize,
    k: usize,
    start: Start,
    criterion: Criterion,
    options: CutOptions,
    control: &'a Control,
}

impl<'a> Task<'a> {
    /// The cut of the first `nodes` positions of `index` into `k` clusters, which the size limits
    /// must allow.
    pub(super) fn new(
        index: &'a CutIndex,
        nodes: usize,
        k: usize,
        options: CutOptions,
        control: &'a Control,
    ) -> Self {
        let options = index.binding(&options, nodes, k);
        let start = Start::new(index, nodes, k, &options);
        let mut criterion = (options.objective().definition().criterion)(index, nodes, start.depth);
        if options.balance > 0.0 {
            criterion =
                criterion.with_balance(options.balance, index.volume_before[nodes] / k as f64);
        }
        let criterion = criterion.with_sizes(index.limits(&options, nodes));
        Self { index, nodes, k, start, criterion, options, control }
    }

    pub(super) fn criterion(&self) -> Criterion {
        self.criterion
    }

    /// The refined cut, with the ids of the dendrogram's.
    pub(super) fn cut(&self) -> Result<Assignment<'a>, Cancelled> {
        let mut assignment = self.run()?;
        if !self.reunite(&mut assignment) {
            let group = labels_of(&self.index.dendrogram.cut(self.nodes, self.k));
            assignment = Assignment::of(
                assignment.level(),
                self.criterion,
                &Grouping { group, count: self.k },
            );
        }
        self.restore_ids(&mut assignment);
        Ok(assignment)
    }

    /// Puts equal points that moves have parted into the cluster of the first, unless k or the size limits may
    /// need them apart. It fails if that would empty a cluster, as it never would in the dendrogram's own cut.
    fn reunite(&self, assignment: &mut Assignment<'_>) -> bool {
        let runs = self.index.equal_runs.iter().filter(|run| run.end as usize <= self.nodes);
        let copies: usize = runs.clone().map(|run| run.len() - 1).sum();
        if self.k > self.nodes - copies || self.has_limits() {
            return true;
        }
        let strayed = runs.flat_map(|run| run.clone().map(|at| (at, assignment.label(run.start))));
        let strayed: Vec<_> =
            strayed.filter(|&(at, label)| assignment.label(at) != label).collect();
        if !strayed.is_empty() {
            assignment.reassign(assignment.criterion(), self.k, strayed);
        }
        assignment.totals().iter().all(|totals| totals.size > 0)
    }

    /// The clusters that it starts from, by id, if they are those of the dendrogram's plain cut.
    pub(super) fn plain_start(&self) -> Option<&[Range<u32>]> {
        (!self.is_constrained()).then_some(&self.start.ranges)
    }

    /// Refines the cut. Its clusters may have swapped ids, which [`cut`](Self::cut) restores.
    pub(super) fn run(&self) -> Result<Assignment<'a>, Cancelled> {
        let mut assignment = self.start()?;
        if self.is_constrained() {
            self.conform(&mut assignment)?;
        }
        self.improve(assignment)
    }

    /// Gives each cluster the id of the one in the dendrogram that it shares most nodes with.
    fn restore_ids(&self, assignment: &mut Assignment<'_>) {
        if self.has_limits() {
            assignment.follow_ids(&labels_of(&self.index.dendrogram.cut(self.nodes, self.k)));
        } else if self.options.refine != Refine::None {
            assignment.follow_ids(&labels_of(&self.start.ranges));
        }
    }

    /// Refines the partition `start`, which has k clusters, and keeps its ids.
    pub(super) fn run_from(&self, start: &Grouping) -> Result<Assignment<'a>, Cancelled> {
        let mut assignment = Assignment::in_leaf_order(self.index, self.criterion, start);
        self.conform(&mut assignment)?;
        let mut assignment = self.improve(assignment)?;
        assignment.follow_ids(&start.group);
        Ok(assignment)
    }

    /// Merges a refined partition into more clusters down to k, and moves single nodes.
    pub(super) fn run_from_finer(
        &self,
        mut finer: Assignment<'a>,
    ) -> Result<Assignment<'a>, Cancelled> {
        reduce::merge_down(&mut finer, self.k, self.control)?;
        self.finish(&mut finer)?;
        Ok(finer)
    }

    fn improve(&self, mut assignment: Assignment<'a>) -> Result<Assignment<'a>, Cancelled> {
        // Loads that could not be fitted are refused, however low the cost is.
        if !self.makes_moves() || assignment.cost() == 0.0 || assignment.violation() > 0 {
            return Ok(assignment);
        }
        let is_too_dear =
            self.options.balance > 0.0 && SHORT_BOUNDARY * assignment.boundary().len() > self.nodes;
        if self.options.refine == Refine::Nodes || is_too_dear {
            self.move_nodes(&mut assignment)?;
        } else {
            assignment = self.multilevel(assignment)?;
        }
        if self.options.refine == Refine::Best {
            assignment = portfolio::improve(self, assignment)?;
        }
        Ok(assignment)
    }

    fn multilevel(&self, mut assignment: Assignment<'a>) -> Result<Assignment<'a>, Cancelled> {
        let mut search = self.search(0);
        // Single moves alone are rarely better, but this mode must never lose to them.
        let mut by_nodes = assignment.fork();
        let v_cycle = || {
            search.v_cycle(&mut assignment)?;
            self.conform(&mut assignment)?;
            self.finish(&mut assignment)
        };
        let (cycled, moved) = rayon::join(v_cycle, || self.move_nodes(&mut by_nodes));
        cycled.and(moved)?;
        Ok(if by_nodes.beats(&assignment, 0.0) { by_nodes } else { assignment })
    }

    /// The single moves of `refine=nodes`. Among points in many dimensions, the lowest cut gives up one cluster and
    /// fills it with the loosest members of all others. So points move only where their weight draws them.
    fn move_nodes(&self, assignment: &mut Assignment<'_>) -> Result<(), Cancelled> {
        let is_lowest_cut = self.options.objective() == Objective::Ncut && !self.is_constrained();
        assignment.follows_weight = self.index.has_places && is_lowest_cut;
        let moved = self.finish(assignment);
        assignment.follows_weight = false;
        moved
    }

    /// Meets the size limits, and leaves the clusters connected if they must be and the limits allow.
    fn conform(&self, assignment: &mut Assignment<'_>) -> Result<(), Cancelled> {
        self.connect(assignment);
        self.guard(assignment);
        if assignment.violation() > 0 {
            rebalance::enforce(assignment, self.control)?;
            if self.options.keeps_connected() {
                connect::connect(assignment, Overflow::Forbidden);
            }
        }
        Ok(())
    }

    /// Every mode ends with single moves, and no worse off than it was. The partition must conform,
    /// and still does afterwards.
    fn finish(&self, assignment: &mut Assignment<'_>) -> Result<(), Cancelled> {
        let is_brief = self.index.tree.definition().has_long_boundaries || self.has_limits();
        let descend = if is_brief { moves::descend_briefly } else { moves::descend };
        if !self.options.keeps_connected() || assignment.guard.is_some() {
            return descend(assignment, self.passes(), self.control);
        }
        let before = assignment.fork();
        descend(assignment, self.passes(), self.control)?;
        self.connect(assignment);
        if before.beats(assignment, 0.0) {
            *assignment = before;
        }
        Ok(())
    }

    fn connect(&self, assignment: &mut Assignment<'_>) {
        if self.options.keeps_connected() {
            connect::connect(assignment, Overflow::Allowed);
        }
    }

    fn guard(&self, assignment: &mut Assignment<'_>) {
        if self.options.keeps_connected() && self.has_limits() && assignment.guard.is_none() {
            assignment.guard = Some(Guard::new(assignment.labels().len()));
        }
    }

    /// The guard for moves after which nothing [connects](Self::connect) the clusters again.
    fn guard_every_move(&self, assignment: &mut Assignment<'_>) {
        assignment.guard =
            self.options.keeps_connected().then(|| Guard::new(assignment.labels().len()));
    }

    fn has_limits(&self) -> bool {
        self.criterion.sizes != SizeLimits::NONE
    }

    fn is_constrained(&self) -> bool {
        self.options.balance > 0.0 || self.has_limits()
    }

    fn makes_moves(&self) -> bool {
        self.options.refine != Refine::None && self.k > 1 && self.k < self.nodes
    }

    fn search(&self, seed: u64) -> Search<'a> {
        Search { passes: self.passes(), ..Search::new(seed, self.control) }
    }

    fn passes(&self) -> u32 {
        self.options.max_iterations.unwrap_or(u32::MAX)
    }
}
