//! Lowering the cost of a partition.
//!
//! Every mode works on an [`Assignment`] and lowers one [`Criterion`], and each builds on the last:
//!
//! - `nodes` makes single [`moves`]. In the dendrogram of communities, whole subtrees move first.
//! - `multilevel` adds a [`cycle`], which moves new groups and can [`climb`] out of a local optimum.
//! - `best` adds a [`portfolio`] of other starts, and crosses their results.
//!
//! Communities are made to [`connect`] at the end. Chance comes from fixed seeds and effort is
//! counted in arcs read, so results are repeatable.

mod assignment;
mod band;
mod climb;
mod coarsen;
mod connect;
mod criterion;
mod cycle;
mod ids;
mod moves;
mod portfolio;
mod reduce;
#[cfg(test)]
mod tests;
mod tuning;

use std::ops::Range;

pub(super) use assignment::Assignment;
pub(super) use criterion::Criterion;
use cycle::Search;
pub(super) use ids::follow_ids;
use tuning::{INERTIA, SHORT_BOUNDARY, SUBTREE_BUDGET};

use super::bisection::balanced_cut;
use super::cut_index::CutIndex;
use super::subtrees::Run;
use super::{Cancelled, Control, CutOptions, Objective, Refine};

/// The request that a refinement serves.
pub(super) struct Task<'a> {
    index: &'a CutIndex,
    /// The clusters that it starts from, by id.
    unrefined: Vec<Range<u32>>,
    nodes: usize,
    criterion: Criterion,
    options: CutOptions,
    control: &'a Control,
}

impl<'a> Task<'a> {
    /// The cut of the first `nodes` positions of `index` into `k` clusters.
    pub(super) fn new(
        index: &'a CutIndex,
        nodes: usize,
        k: usize,
        options: CutOptions,
        control: &'a Control,
    ) -> Self {
        let total = || index.volume_before[nodes];
        let criterion = match options.objective.unwrap_or_default() {
            Objective::Ncut => Criterion::NCUT,
            Objective::Modularity => Criterion::modularity(total(), index.resolution(nodes, k)),
        };
        let (unrefined, criterion) = if options.balance > 0.0 {
            let unrefined = balanced_cut(&index.dendrogram, &index.volume_before[..=nodes], k);
            (unrefined, criterion.with_balance(options.balance, total() / k as f64))
        } else {
            (index.dendrogram.cut(nodes, k), criterion)
        };
        Self { index, unrefined, nodes, criterion, options, control }
    }

    pub(super) fn unrefined(&self) -> &[Range<u32>] {
        &self.unrefined
    }

    pub(super) fn run(&self) -> Result<Assignment<'a>, Cancelled> {
        let is_only_partition = self.k() == 1 || self.k() == self.nodes;
        if is_only_partition || self.options.refine == Refine::None {
            return Ok(self.assignment(&runs_of(&self.unrefined), self.k(), self.criterion));
        }
        let mut assignment = self.move_subtrees()?;
        if assignment.cost() == 0.0 {
            return Ok(assignment);
        }
        let is_balanced = self.options.balance > 0.0;
        if is_balanced {
            self.connect(&mut assignment);
        }
        let is_too_dear = is_balanced && SHORT_BOUNDARY * assignment.boundary().len() > self.nodes;
        if self.options.refine == Refine::Nodes || is_too_dear {
            self.finish(&mut assignment)?;
        } else {
            assignment = self.multilevel(assignment)?;
        }
        if self.options.refine == Refine::Best {
            assignment = portfolio::improve(self, assignment)?;
        }
        Ok(assignment)
    }

    /// The unrefined cut, after moving the top subtrees if the tree has those and they are finer.
    fn move_subtrees(&self) -> Result<Assignment<'a>, Cancelled> {
        let mut runs = runs_of(&self.unrefined);
        if let Some(subtrees) = &self.index.subtrees
            && let Some(labels) = subtrees.labels(&runs)
        {
            let all = (0..labels.len() as u32).collect();
            let mut coarse =
                Assignment::new(&subtrees.level, self.criterion, labels, self.k(), all);
            coarse.inertia = INERTIA * coarse.plain_cost() / coarse.volume().max(f64::MIN_POSITIVE);
            if self.options.balance > 0.0 && self.options.refine != Refine::Nodes {
                Search { climb_budget: SUBTREE_BUDGET, ..self.search(0) }.polish(&mut coarse)?;
            }
            self.connect(&mut coarse);
            self.finish(&mut coarse)?;
            runs = subtrees.runs(coarse.labels());
        }
        Ok(self.assignment(&runs, self.k(), self.criterion))
    }

    fn multilevel(&self, mut assignment: Assignment<'a>) -> Result<Assignment<'a>, Cancelled> {
        let mut search = self.search(0);
        // Single moves alone are rarely better, but this mode must never lose to them.
        let mut by_nodes = assignment.fork();
        let cycle = || {
            search.cycle(&mut assignment)?;
            self.connect(&mut assignment);
            self.finish(&mut assignment)
        };
        let (cycled, moved) = rayon::join(cycle, || self.finish(&mut by_nodes));
        cycled.and(moved)?;
        Ok(if by_nodes.cost() < assignment.cost() { by_nodes } else { assignment })
    }

    /// A partition into `k` clusters that owes nothing to the dendrogram but its leaf order.
    fn afresh(&self, search: &mut Search<'_>, k: usize) -> Result<Assignment<'a>, Cancelled> {
        let whole = vec![0; self.nodes];
        let mut assignment =
            Assignment::new(&self.index.layout.graph, self.criterion, whole, 1, Vec::new());
        search.partition_afresh(&mut assignment, self.criterion_at(k), k)?;
        Ok(assignment)
    }

    /// The dendrogram's cut into `k` clusters.
    fn cut(&self, k: usize) -> Assignment<'a> {
        self.assignment(
            &runs_of(&self.index.dendrogram.cut(self.nodes, k)),
            k,
            self.criterion_at(k),
        )
    }

    fn assignment(&self, runs: &[Run], k: usize, criterion: Criterion) -> Assignment<'a> {
        let mut labels = Vec::with_capacity(self.nodes);
        runs.iter().for_each(|(run, label)| labels.resize(run.end as usize, *label));
        let layout = &self.index.layout;
        let boundary = layout.boundary(runs.iter().map(|(run, _)| run.clone()));
        Assignment::new(&layout.graph, criterion, labels, k, boundary)
    }

    /// Every mode ends with single moves, and no worse off than it was. Communities must come in
    /// connected, and go out so.
    fn finish(&self, assignment: &mut Assignment<'_>) -> Result<(), Cancelled> {
        let descend = match self.index.objective {
            Objective::Ncut => moves::descend,
            Objective::Modularity => moves::descend_briefly,
        };
        let before = self.options.keeps_connected().then(|| assignment.fork());
        descend(assignment, self.passes(), self.control)?;
        self.connect(assignment);
        if let Some(before) = before.filter(|before| before.cost() < assignment.cost()) {
            *assignment = before;
        }
        Ok(())
    }

    fn connect(&self, assignment: &mut Assignment<'_>) {
        if self.options.keeps_connected() {
            connect::connect(assignment);
        }
    }

    fn criterion_at(&self, k: usize) -> Criterion {
        if k > self.k() { self.criterion.without_minimum() } else { self.criterion }
    }

    fn search(&self, seed: u64) -> Search<'a> {
        Search { passes: self.passes(), ..Search::new(seed, self.control) }
    }

    fn passes(&self) -> u32 {
        self.options.max_iterations.unwrap_or(u32::MAX)
    }

    fn k(&self) -> usize {
        self.unrefined.len()
    }
}

/// Clusters that tile the first positions, in the order of those.
fn runs_of(clusters: &[Range<u32>]) -> Vec<Run> {
    let mut runs: Vec<Run> = clusters.iter().cloned().zip(0..).collect();
    runs.sort_unstable_by_key(|(run, _)| run.start);
    runs
}
