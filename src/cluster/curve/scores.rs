//! The scores of a dendrogram's cuts at every k.

use std::ops::RangeInclusive;

use rayon::prelude::*;

use super::envelope::{NEAR, envelope};
use crate::cluster::components::large_components;
use crate::cluster::cut_index::CutIndex;
use crate::cluster::dendrogram::Split;
use crate::cluster::refine::{Criterion, Task};
use crate::cluster::{Cancelled, Control, CutOptions, Objective};

/// Entry k − 1 of each list belongs to the cut into k clusters.
pub(in crate::cluster) struct Scores {
    pub(super) nassoc: Vec<f64>,
    /// For refined lowest cuts: the [`envelope`] of `nassoc`, on which their peaks are found.
    pub(super) envelope: Option<Vec<f64>>,
    /// For communities only.
    pub(super) modularity: Option<Vec<f64>>,
    /// Whether peaks are those of the contrast, as for the lowest cut of a graph of nearest neighbours.
    pub(super) by_contrast: bool,
    pub(super) components: usize,
    /// For the lowest cut, the k that parts a few large components from each other and from the rest.
    pub(super) components_k: Option<usize>,
    /// The least k at which no community still has the small components attached.
    pub(super) unmixed_k: usize,
}

impl Scores {
    /// Those of the first `nodes` positions of `index`, in O(n).
    pub(in crate::cluster) fn unrefined(index: &CutIndex, nodes: usize) -> Self {
        let ends = &index.layout.component_ends;
        let components = ends.partition_point(|&end| end as usize <= nodes);
        let splits = index.dendrogram.splits(nodes);
        if index.objective == Objective::Ncut {
            let nassoc = undo(1.0, splits.map(|split| split.gain));
            let large = large_components(&ends[..components]);
            let by_contrast = index.gaps.is_some();
            let components_k = (large > 1 && !by_contrast).then(|| components.min(large + 1));
            return Self {
                nassoc,
                envelope: None,
                modularity: None,
                by_contrast,
                components,
                components_k,
                unmixed_k: 1,
            };
        }
        let gains = community_gains(index, nodes);
        let is_between = |position: u32| position == 0 || ends.binary_search(&position).is_ok();
        let unmixes = |split: Split| is_between(split.middle) && !is_between(split.start);
        Self {
            nassoc: undo(1.0, gains.iter().rev().map(|gains| gains.nassoc)),
            envelope: None,
            modularity: Some(undo(0.0, gains.iter().rev().map(|gains| gains.modularity))),
            by_contrast: false,
            components,
            components_k: None,
            unmixed_k: splits
                .take(super::MOST_COMMUNITIES)
                .position(unmixes)
                .map_or(1, |at| at + 2),
        }
    }

    /// Puts in the scores after `refine=nodes`, over `range` and the k beside it that its curvature
    /// and its envelope need.
    pub(in crate::cluster) fn refine(
        &mut self,
        index: &CutIndex,
        range: &RangeInclusive<usize>,
        control: &Control,
    ) -> Result<(), Cancelled> {
        let nodes = self.nassoc.len();
        let options = CutOptions { objective: Some(index.objective), ..CutOptions::default() };
        let score = |k: usize| {
            let refined = Task::new(index, nodes, k, options, control).run()?;
            let modularity = Criterion::modularity(refined.volume(), 1.0);
            let modularity =
                if refined.volume() > 0.0 { 1.0 - refined.cost_by(modularity) } else { 0.0 };
            Ok((k, k as f64 - refined.cost_by(Criterion::NCUT), modularity))
        };
        let beyond = if index.objective == Objective::Ncut { NEAR } else { 1 };
        let ks = (range.start() - 1).max(1)..=(range.end() + beyond).min(nodes);
        for (k, nassoc, modularity) in
            ks.clone().into_par_iter().map(score).collect::<Result<Vec<_>, _>>()?
        {
            self.nassoc[k - 1] = nassoc;
            self.modularity.iter_mut().for_each(|all| all[k - 1] = modularity);
        }
        if index.objective == Objective::Ncut {
            self.envelope = Some(envelope(index, &self.nassoc, ks, *range.end(), control)?);
        }
        Ok(())
    }
}

/// A score at k = 1, 2, ..., from the gains of the merges that those cuts undo.
fn undo(at_first: f64, gains: impl Iterator<Item = f64>) -> Vec<f64> {
    let rest = gains.scan(at_first, |score, gain| {
        *score -= gain;
        Some(*score)
    });
    std::iter::once(at_first).chain(rest).collect()
}

/// What a merge adds to each score.
struct Gains {
    nassoc: f64,
    modularity: f64,
}

#[derive(Clone, Copy)]
struct Subtree {
    /// Its share of the whole graph's volume, which stored gains refer to.
    share: f64,
    /// These two count only the nodes in scope.
    volume: f64,
    inner: f64,
}

/// The gains of the merges among the first `nodes` positions, from the first merge to the last.
fn community_gains(index: &CutIndex, nodes: usize) -> Vec<Gains> {
    let (graph, n) = (&index.layout.graph, index.dendrogram.leaf_count());
    let [total, in_scope] = [n, nodes].map(|end| index.volume_before[end].max(f64::MIN_POSITIVE));
    let leaf = |(at, &volume): (u32, &f64)| Subtree {
        share: volume / total,
        volume,
        inner: graph.edges.self_loop(at),
    };
    // Each subtree is kept at its first position.
    let mut subtrees: Vec<Subtree> = (0..).zip(&graph.volume).map(leaf).collect();
    let association =
        |of: Subtree| if of.volume > 0.0 { (of.inner / of.volume).min(1.0) } else { 1.0 };
    let mut gains = Vec::with_capacity(nodes - 1);
    for Split { start, middle, gain, .. } in index.dendrogram.splits(n).rev() {
        let (left, right) = (subtrees[start as usize], subtrees[middle as usize]);
        let union = &mut subtrees[start as usize];
        union.share += right.share;
        if (middle as usize) < nodes {
            let weight = (gain / 2.0 + left.share * right.share).max(0.0) * total;
            union.volume += right.volume;
            union.inner += right.inner + 2.0 * weight;
            let expected = (left.volume / in_scope) * (right.volume / in_scope);
            gains.push(Gains {
                nassoc: association(*union) - association(left) - association(right),
                modularity: 2.0 * (weight / in_scope - expected),
            });
        }
    }
    gains
}
