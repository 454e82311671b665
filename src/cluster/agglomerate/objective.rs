//! The normalized cut as an objective, and how its tree is read.

use crate::cluster::components::large_components;
use crate::cluster::curve::{Scores, Separation, Subtree};
use crate::cluster::cut_index::CutIndex;
use crate::cluster::divisive;
use crate::cluster::objective::{Definition, TreeDefinition};
use crate::cluster::refine::Criterion;
use crate::{Graph, Merge};

pub(crate) const NCUT: Definition = Definition {
    criterion: |_, _, _| Criterion::NCUT,
    split_gain: |scores, k| (scores.nassoc[k] - scores.nassoc[k - 1] - 1.0).min(0.0),
    is_connected: false,
    tree: TreeDefinition {
        merges: super::agglomerate,
        merges_of_sites: divisive::merges,
        scores,
        suggested_k: |index, nodes| scores(index, nodes).suggested_k(),
        modularity_gains,
        gain: |[left, right, both], _| {
            both.association() - left.association() - right.association()
        },
        weight_between,
        has_long_boundaries: false,
    },
};

fn scores(index: &CutIndex, nodes: usize) -> Scores {
    let scores = Scores::new(index, nodes, index.dendrogram.splits(nodes).map(|split| split.gain));
    let large = large_components(&index.layout.component_ends[..scores.components]);
    let by_contrast = index.gaps.is_some();
    let components_k = (large > 1 && !by_contrast).then(|| scores.components.min(large + 1));
    let separation = index.has_places.then(|| Separation::of(index, nodes));
    Scores { by_contrast, separation, components_k, ..scores }
}

fn weight_between(left: Subtree, right: Subtree, gain: f64) -> f64 {
    let (r_a, r_b) = (left.association(), right.association());
    (left.share * (gain + r_b) + right.share * (gain + r_a)) / 2.0
}

fn modularity_gains(graph: &Graph, total: f64, merges: &[Merge]) -> Vec<f64> {
    let leaf = |node| {
        let volume = graph.degree(node);
        (volume / total, if volume > 0.0 { graph.self_loop(node) / volume } else { 1.0 })
    };
    // Each subtree's share of the volume, and its association.
    let mut subtrees: Vec<(f64, f64)> = graph.adjacency().nodes().map(leaf).collect();
    let gain = |merge: &Merge| {
        let ((a, r_a), (b, r_b)) = (subtrees[merge.left as usize], subtrees[merge.right as usize]);
        let (share, association) = (a + b, merge.gain + r_a + r_b);
        subtrees.push((share, association));
        share * association - a * r_a - b * r_b - 2.0 * a * b
    };
    merges.iter().map(gain).collect()
}
