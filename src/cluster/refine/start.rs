//! The partition that a refinement starts from, and the number of clusters that size limits suggest.

use std::ops::Range;

use super::tuning::{
    FEW_ARCS, FORCED_FACTOR, MOVE_PENALTY, SPARE_CLUSTERS, SPARSE_SUBTREES, SUBTREE_BUDGET, TIGHT,
    TIGHT_GRAIN,
};
use super::{Assignment, Criterion, Search, Task, rebalance, reduce};
use crate::cluster::balanced::balanced_cut;
use crate::cluster::cut_index::CutIndex;
use crate::cluster::frontier::Frontier;
use crate::cluster::level::Grouping;
use crate::cluster::limits::SizeLimits;
use crate::cluster::subtrees::{Run, Subtrees};
use crate::cluster::{Cancelled, Control, CutOptions, Refine};

/// Ranges of the leaf order that tile the first positions: k of them, or with size limits perhaps more.
pub(super) struct Start {
    pub(super) ranges: Vec<Range<u32>>,
    /// The k of the plain cut that is as fine, not counting splits that a limit has forced.
    pub(super) depth: usize,
    /// Smaller ranges under tight limits, in case the others cannot be merged to fit.
    finer: Option<Vec<Range<u32>>>,
}

impl Start {
    pub(super) fn new(index: &CutIndex, nodes: usize, k: usize, options: &CutOptions) -> Self {
        let (tree, limits) = (&index.dendrogram, index.limits(options, nodes));
        if limits == SizeLimits::NONE {
            let ranges = match options.balance > 0.0 {
                true => balanced_cut(tree, &index.volume_before[..=nodes], k),
                false => tree.cut(nodes, k),
            };
            return Self { ranges, depth: k, finer: None };
        }
        let (mut frontier, mean) =
            (Frontier::new(index, nodes, limits), index.total_size(nodes) as f64 / k as f64);
        let depth = frontier.reach(k);
        if (limits.most as f64 / mean).min(mean / limits.least as f64) >= TIGHT {
            return Self { ranges: frontier.subtrees(), depth, finer: None };
        }
        let grain = SizeLimits { least: 1, most: (mean / TIGHT_GRAIN).ceil() as u64 };
        let finer = Some(Frontier::new(index, nodes, grain).subtrees());
        Self { ranges: frontier.subtrees(), depth: 1, finer }
    }
}

impl<'a> Task<'a> {
    /// The k clusters of the start. If the tree has top subtrees and they are finer, those have moved.
    pub(super) fn start(&self) -> Result<Assignment<'a>, Cancelled> {
        let mut runs = self.merged(&self.start.ranges)?;
        if let Some(finer) = self.start.finer.as_ref().filter(|_| !self.fit(&runs)) {
            runs = self.merged(finer)?;
        }
        if let Some(subtrees) = self.index.subtrees.as_ref().filter(|it| self.is_worth_moving(it))
            && let Some(labels) = subtrees.labels(&runs)
        {
            let clusters = Grouping { group: labels, count: self.k };
            let sizes: Vec<u64> = subtrees.ranges().map(|it| self.index.size_of(it)).collect();
            let mut coarse =
                Assignment::of(&subtrees.level, self.criterion, &clusters).with_sizes(&sizes);
            self.move_subtrees(&mut coarse)?;
            runs = subtrees.runs(coarse.labels());
        }
        Ok(assign(self.index, &runs, self.k, self.criterion))
    }

    /// In a large, dense graph the subtrees have nearly as many arcs as the nodes, and only constraints need them.
    fn is_worth_moving(&self, subtrees: &Subtrees) -> bool {
        let [coarse, fine] =
            [&subtrees.level, &self.index.layout.graph].map(|it| it.edges.targets().len());
        self.makes_moves() && (self.is_constrained() || coarse <= FEW_ARCS.max(fine / 2))
    }

    /// Merges `ranges` down to k clusters.
    fn merged(&self, ranges: &[Range<u32>]) -> Result<Vec<Run>, Cancelled> {
        let mut runs = runs_of(ranges);
        if runs.len() > self.k {
            let mut assignment = assign(self.index, &runs, runs.len(), self.criterion);
            reduce::merge_down(&mut assignment, self.k, self.control)?;
            runs.iter_mut().for_each(|(run, label)| *label = assignment.label(run.start));
        }
        Ok(runs)
    }

    fn fit(&self, runs: &[Run]) -> bool {
        let mut sizes = vec![0; self.k];
        runs.iter()
            .for_each(|(run, label)| sizes[*label as usize] += self.index.size_of(run.clone()));
        sizes.into_iter().all(|size| self.criterion.sizes.violation(size) == 0)
    }

    fn move_subtrees(&self, coarse: &mut Assignment<'_>) -> Result<(), Cancelled> {
        let mut search = Search { fm_budget: SUBTREE_BUDGET, ..self.search(0) };
        coarse.move_penalty =
            MOVE_PENALTY * coarse.plain_cost() / coarse.volume().max(f64::MIN_POSITIVE);
        if coarse.violation() > 0 {
            // Rebalancing leaves ragged boundaries, and there is nothing yet for a guard to keep.
            rebalance::diffuse(coarse, self.control)?;
            if coarse.arc_count() <= SPARSE_SUBTREES {
                search.v_cycle(coarse)?;
            }
            self.connect(coarse);
        }
        self.guard(coarse);
        rebalance::diffuse(coarse, self.control)?;
        if self.is_constrained() && self.options.refine != Refine::Nodes {
            search.refine_level(coarse)?;
        }
        self.connect(coarse);
        self.finish(coarse)
    }
}

/// The number of clusters that the plain cut into `k` comes to within `limits`: those that are too
/// large fall apart and are packed again, and those that are too small join a neighbour. At a `resolution`
/// below 1, clusters that are closely tied are packed too.
pub(crate) fn k_within(
    index: &CutIndex,
    nodes: usize,
    k: usize,
    limits: SizeLimits,
    resolution: f64,
    control: &Control,
) -> Result<usize, Cancelled> {
    let mut frontier = Frontier::new(index, nodes, limits);
    // A cut starts from these alone, so it could not be packed into fewer clusters than they can.
    let forced = frontier.subtrees();
    let fewest =
        if forced.len() > 1 { pack(index, &forced, 1, limits, resolution, control)? } else { 1 };
    if forced.len() > FORCED_FACTOR * k {
        return Ok(fewest);
    }
    frontier.include_cut(k);
    Ok(fewest.max(pack(index, &frontier.subtrees(), k, limits, resolution, control)?))
}

/// Merges the `clusters` that fit the `limits` together, for as long as that pays at this `resolution`.
pub(crate) fn packed(
    index: &CutIndex,
    clusters: &Grouping,
    limits: SizeLimits,
    resolution: f64,
    control: &Control,
) -> Result<Grouping, Cancelled> {
    let total = index.volume_before[clusters.group.len()];
    let criterion = Criterion::modularity(total, resolution).with_sizes(limits);
    let mut assignment = Assignment::in_leaf_order(index, criterion, clusters);
    reduce::merge_what_fits(&mut assignment, true, control)?;
    Ok(assignment.into_clusters())
}

/// The number of clusters that `subtrees` merge into, of which `natural` were not forced apart.
fn pack(
    index: &CutIndex,
    subtrees: &[Range<u32>],
    natural: usize,
    limits: SizeLimits,
    resolution: f64,
    control: &Control,
) -> Result<usize, Cancelled> {
    let nodes = subtrees.iter().map(ExactSizeIterator::len).sum();
    let total = index.layout.graph.volume[..nodes].iter().sum();
    let criterion = Criterion::modularity(total, resolution).with_sizes(limits);
    let mut packed = assign(index, &runs_of(subtrees), subtrees.len(), criterion);
    reduce::merge_what_fits(&mut packed, subtrees.len() > natural || resolution < 1.0, control)?;

    // What is still too small has no neighbour that can take it, and is pooled.
    let sizes = packed.totals().iter().map(|totals| totals.size);
    let (small, large): (Vec<_>, Vec<_>) = sizes.partition(|&size| size < limits.least);
    let pools = limits.ks(small.into_iter().sum());
    let spare = SPARE_CLUSTERS * subtrees.len().saturating_sub(packed.k().max(natural)) as f64;
    Ok(large.len() + pools.start().min(pools.end()) + spare as usize)
}

/// Turns `runs` into a partition of the graph in leaf order into `k` clusters.
pub(super) fn assign<'a>(
    index: &'a CutIndex,
    runs: &[Run],
    k: usize,
    criterion: Criterion,
) -> Assignment<'a> {
    let mut labels = Vec::with_capacity(runs.last().map_or(0, |(run, _)| run.end as usize));
    runs.iter().for_each(|(run, label)| labels.resize(run.end as usize, *label));
    let boundary = index.layout.boundary(runs.iter().map(|(run, _)| run.clone()));
    Assignment::new(&index.layout.graph, criterion, labels, k, boundary).with_sizes_of(index)
}

/// Labels `clusters`, which tile the first positions, with their ids and sorts them by position.
pub(super) fn runs_of(clusters: &[Range<u32>]) -> Vec<Run> {
    let mut runs: Vec<Run> = clusters.iter().cloned().zip(0..).collect();
    runs.sort_unstable_by_key(|(run, _)| run.start);
    runs
}
