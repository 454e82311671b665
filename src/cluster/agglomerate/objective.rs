//! The normalized cut as an objective, and how its tree is read.

use crate::cluster::components::large_components;
use crate::cluster::curve::Scores;
use crate::cluster::cut_index::CutIndex;
use crate::cluster::dendrogram::Split;
use crate::cluster::objective::{Definition, TreeDefinition};
use crate::cluster::refine::Criterion;

pub(crate) const NCUT: Definition = Definition {
    criterion: |_, _, _| Criterion::NCUT,
    is_connected: false,
    tree: TreeDefinition {
        merges: super::agglomerate,
        scores,
        modularity_gains,
        has_long_boundaries: false,
    },
};

fn scores(index: &CutIndex, nodes: usize) -> Scores {
    let scores = Scores::new(index, nodes, index.dendrogram.splits(nodes).map(|split| split.gain));
    let large = large_components(&index.layout.component_ends[..scores.components]);
    let by_contrast = index.gaps.is_some();
    let components_k = (large > 1 && !by_contrast).then(|| scores.components.min(large + 1));
    Scores { by_contrast, components_k, ..scores }
}

fn modularity_gains(index: &CutIndex) -> Vec<f64> {
    let (graph, total) = (&index.layout.graph, index.layout.graph.volume.iter().sum::<f64>());
    // Each subtree's share of the volume and its association, kept at its first position.
    let leaf = |(at, &volume): (u32, &f64)| {
        (volume / total, if volume > 0.0 { graph.edges.self_loop(at) / volume } else { 1.0 })
    };
    let mut subtrees: Vec<(f64, f64)> = (0..).zip(&graph.volume).map(leaf).collect();
    let gain = |Split { start, middle, gain, .. }| {
        let ((a, r_a), (b, r_b)) = (subtrees[start as usize], subtrees[middle as usize]);
        let (share, association) = (a + b, gain + r_a + r_b);
        subtrees[start as usize] = (share, association);
        share * association - a * r_a - b * r_b - 2.0 * a * b
    };
    index.dendrogram.splits(graph.volume.len()).rev().map(gain).collect()
}
