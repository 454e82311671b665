//! Modularity as an objective, and how its tree is read.

use crate::cluster::curve::{MOST_COMMUNITIES, Scores, Union, suggested_communities, undo, unions};
use crate::cluster::cut_index::CutIndex;
use crate::cluster::dendrogram::Split;
use crate::cluster::objective::{Definition, TreeDefinition};
use crate::cluster::refine::Criterion;

/// Beyond this resolution, costs could overflow. It takes weights a hundred decades apart.
const MAX_RESOLUTION: f64 = 1e100;

pub(crate) const MODULARITY: Definition = Definition {
    criterion: |index, nodes, k| {
        Criterion::modularity(index.volume_before[nodes], resolution(index, nodes, k))
    },
    split_gain: |scores, k| {
        scores.modularity.as_ref().map_or(0.0, |all| (all[k] - all[k - 1]).max(0.0))
    },
    is_connected: true,
    tree: TreeDefinition {
        merges: super::dendrogram,
        merges_of_sites: |graph, control| super::dendrogram(&graph, control),
        scores,
        suggested_k,
        modularity_gains: |_, _, merges| merges.iter().map(|merge| merge.gain).collect(),
        gain: |[left, right, _], weight| 2.0 * (weight - left.share * right.share),
        weight_between: |left, right, gain| gain / 2.0 + left.share * right.share,
        has_long_boundaries: true,
    },
};

/// The resolution at which `k` communities among the first `nodes` positions are refined: the
/// least at which all their splits pay, or 1. Below it, a fine cut would melt into a coarse one.
fn resolution(index: &CutIndex, nodes: usize, k: usize) -> f64 {
    let before = |position: u32| index.volume_before[position as usize];
    let total = index.volume_before[index.dendrogram.leaf_count()];
    let pays_from = |Split { start, middle, end, gain }| {
        let [left, right] =
            [(start, middle), (middle, end)].map(|(from, to)| (before(to) - before(from)) / total);
        (1.0 + gain / (2.0 * left * right)) * (before(nodes as u32) / total)
    };
    let resolutions = index.dendrogram.splits(nodes).take(k - 1).map(pays_from);
    resolutions.filter(|&resolution| resolution < MAX_RESOLUTION).fold(1.0, f64::max)
}

fn scores(index: &CutIndex, nodes: usize) -> Scores {
    let gains = gains(index, nodes);
    Scores {
        modularity: Some(undo(0.0, gains.iter().rev().map(|gains| gains.modularity))),
        unmixed_k: unmixed_k(index, nodes),
        ..Scores::new(index, nodes, gains.iter().rev().map(|gains| gains.nassoc))
    }
}

/// For the whole graph, the gains of the merges are those of modularity already.
fn suggested_k(index: &CutIndex, nodes: usize) -> usize {
    if nodes < index.dendrogram.leaf_count() {
        return scores(index, nodes).suggested_k();
    }
    let gains = index.dendrogram.merges().iter().rev().map(|merge| merge.gain);
    suggested_communities(&undo(0.0, gains), unmixed_k(index, nodes))
}

fn unmixed_k(index: &CutIndex, nodes: usize) -> usize {
    let ends = &index.layout.component_ends;
    let is_between = |position: u32| position == 0 || ends.binary_search(&position).is_ok();
    let unmixes = |split: Split| is_between(split.middle) && !is_between(split.start);
    index.dendrogram.splits(nodes).take(MOST_COMMUNITIES).position(unmixes).map_or(1, |at| at + 2)
}

/// What a merge adds to each score.
struct Gains {
    nassoc: f64,
    modularity: f64,
}

/// The gains of the merges among the first `nodes` positions, from the first merge to the last.
fn gains(index: &CutIndex, nodes: usize) -> Vec<Gains> {
    let in_scope = index.volume_before[nodes].max(f64::MIN_POSITIVE);
    let mut gains = Vec::with_capacity(nodes - 1);
    gains.extend(unions(index, nodes).map(|Union { left, right, both, weight, .. }| {
        let expected = (left.volume / in_scope) * (right.volume / in_scope);
        Gains {
            nassoc: both.association() - left.association() - right.association(),
            modularity: 2.0 * (weight / in_scope - expected),
        }
    }));
    gains
}
