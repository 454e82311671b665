//! Multilevel refinement. A *V-cycle* coarsens the graph within the clusters, and then searches
//! locally on each level from coarse to fine, so that large groups of nodes move first.
//!
//! Each level has a fixed share fewer nodes than the last, so the recursion stays shallow.

use fastrand::Rng;

use super::tuning::{GROUPS_TO_ASSEMBLE, GROUPS_TO_MOVE, STALLED};
use super::{Assignment, Criterion, coarsen, fm, moves, rebalance, reduce};
use crate::cluster::level::{Grouping, Level};
use crate::cluster::{Cancelled, Control};

/// The random numbers and the limits that the steps of one search share.
pub(super) struct Search<'a> {
    pub(super) rng: Rng,
    pub(super) passes: u32,
    /// The work after which FM stops on a level.
    pub(super) fm_budget: usize,
    pub(super) control: &'a Control,
}

impl<'a> Search<'a> {
    pub(super) fn new(seed: u64, control: &'a Control) -> Self {
        Self { rng: Rng::with_seed(seed), passes: u32::MAX, fm_budget: usize::MAX, control }
    }

    /// Runs one V-cycle, on the band graph if there is one. The cost never rises.
    pub(super) fn v_cycle(&mut self, assignment: &mut Assignment<'_>) -> Result<(), Cancelled> {
        let max_volume = assignment.volume() / assignment.k() as f64 / GROUPS_TO_MOVE;
        match coarsen::band_graph(assignment) {
            Some(band) => {
                self.on_level(assignment, band, |search, band| search.all_levels(band, max_volume))
            }
            None => self.all_levels(assignment, max_volume),
        }
    }

    fn all_levels(
        &mut self,
        assignment: &mut Assignment<'_>,
        max_volume: f64,
    ) -> Result<(), Cancelled> {
        if let Some(coarser) = self.coarsen(assignment, max_volume, 0)? {
            self.on_level(assignment, coarser, |search, coarse| {
                search.all_levels(coarse, max_volume)
            })?;
        }
        self.refine_level(assignment)
    }

    /// Turns one cluster into `k`, by coarsening it and merging the groups that are left.
    pub(super) fn partition_afresh(
        &mut self,
        assignment: &mut Assignment<'_>,
        criterion: Criterion,
        k: usize,
    ) -> Result<(), Cancelled> {
        let max_volume = assignment.volume() / k as f64 / GROUPS_TO_ASSEMBLE;
        if let Some(coarser) = self.coarsen(assignment, max_volume, 2 * k)? {
            self.on_level(assignment, coarser, |search, coarse| {
                search.partition_afresh(coarse, criterion, k)
            })?;
            return self.refine_level(assignment);
        }
        let n = assignment.labels().len();
        assignment.reassign(criterion.without_minimum(), n, (0..n as u32).map(|node| (node, node)));
        self.reduce(assignment, criterion, k)?;
        self.v_cycle(assignment)
    }

    /// Merges clusters down to `k`, half of the surplus at a time, with moves between.
    pub(super) fn reduce(
        &mut self,
        assignment: &mut Assignment<'_>,
        criterion: Criterion,
        k: usize,
    ) -> Result<(), Cancelled> {
        while assignment.k() > k {
            reduce::merge_down(assignment, k + (assignment.k() - k) / 2, self.control)?;
            if assignment.k() > k {
                moves::descend(assignment, self.passes.min(1), self.control)?;
            }
        }
        assignment.reassign(criterion, k, []);
        Ok(())
    }

    /// Refines one level: it rebalances, makes one pass of greedy moves, and then runs FM.
    pub(super) fn refine_level(
        &mut self,
        assignment: &mut Assignment<'_>,
    ) -> Result<(), Cancelled> {
        rebalance::diffuse(assignment, self.control)?;
        let before = assignment.work.effort();
        moves::descend(assignment, self.passes.min(1), self.control)?;
        fm::improve(assignment, self, assignment.work.effort() - before)
    }

    /// The next level, if it is much smaller and has at least `least_nodes`.
    fn coarsen(
        &mut self,
        assignment: &mut Assignment<'_>,
        max_volume: f64,
        least_nodes: usize,
    ) -> Result<Option<(Level, Grouping)>, Cancelled> {
        self.control.check()?;
        let (level, n) = (assignment.level(), assignment.labels().len());
        let grouping = coarsen::group(assignment, max_volume, &mut self.rng);
        assignment.work.add(2 * assignment.arc_count() + 12 * n);
        let is_useful = (least_nodes..(STALLED * n as f64) as usize).contains(&grouping.count);
        Ok(is_useful.then(|| (level.contract(&grouping, 0..n as u32), grouping)))
    }

    /// Does `work` on a coarser level, whose groups each lie within a cluster, and adopts the result.
    fn on_level(
        &mut self,
        assignment: &mut Assignment<'_>,
        (level, grouping): (Level, Grouping),
        work: impl FnOnce(&mut Self, &mut Assignment<'_>) -> Result<(), Cancelled>,
    ) -> Result<(), Cancelled> {
        let (group, count) = (&grouping.group, grouping.count);
        let (labels, mut is_on_boundary) = (grouping.lift(assignment.labels()), vec![false; count]);
        for &node in assignment.boundary() {
            is_on_boundary[group[node as usize] as usize] = true;
        }
        let boundary =
            level.edges.nodes().filter(|&group| is_on_boundary[group as usize]).collect();
        let sizes = grouping.sums(|node| assignment.size(node));
        let mut coarse =
            Assignment::new(&level, assignment.criterion(), labels, assignment.k(), boundary)
                .with_sizes(&sizes);
        work(self, &mut coarse)?;
        assignment.work.include(coarse.work);
        assignment.work.add(group.len() + level.edges.targets().len());
        let labels = group.iter().zip(0..).map(|(&group, node)| (node, coarse.label(group)));
        assignment.reassign(coarse.criterion(), coarse.k(), labels);
        Ok(())
    }
}
