//! The weights of a dendrogram's clusters, from its gains alone. No edge is read.

use crate::cluster::cut_index::CutIndex;
use crate::cluster::dendrogram::Split;

/// One cluster of a dendrogram.
#[derive(Clone, Copy)]
pub(crate) struct Subtree {
    /// Its share of the whole graph's volume, which stored gains refer to.
    pub(crate) share: f64,
    /// The volume of its nodes that are in scope.
    pub(crate) volume: f64,
    /// The inner weight of its nodes that are in scope.
    pub(crate) inner: f64,
}

impl Subtree {
    pub(crate) fn association(self) -> f64 {
        if self.volume > 0.0 { (self.inner / self.volume).min(1.0) } else { 1.0 }
    }

    pub(crate) fn cut(self) -> f64 {
        (self.volume - self.inner).max(0.0)
    }
}

/// One merge, with its clusters.
pub(crate) struct Union {
    /// The first position of `left`, that of `right`, and the end of that.
    pub(crate) bounds: [u32; 3],
    pub(crate) left: Subtree,
    pub(crate) right: Subtree,
    pub(crate) both: Subtree,
    /// The weight of the edges between the two.
    pub(crate) weight: f64,
}

/// The merges among the first `nodes` positions, from the first to the last.
pub(crate) fn unions(index: &CutIndex, nodes: usize) -> impl Iterator<Item = Union> {
    let (graph, n) = (&index.layout.graph, index.dendrogram.leaf_count());
    let total = index.volume_before[n].max(f64::MIN_POSITIVE);
    let leaf = |(at, &volume): (u32, &f64)| Subtree {
        share: volume / total,
        volume,
        inner: graph.edges.self_loop(at),
    };
    // Each subtree is kept at its first position.
    let mut subtrees: Vec<Subtree> = (0..).zip(&graph.volume).map(leaf).collect();
    let weight_between = index.tree.definition().weight_between;
    index.dendrogram.splits(n).rev().filter_map(move |Split { start, middle, end, gain }| {
        let (left, right) = (subtrees[start as usize], subtrees[middle as usize]);
        let both = &mut subtrees[start as usize];
        both.share += right.share;
        if middle as usize >= nodes {
            return None;
        }
        let weight = weight_between(left, right, gain).max(0.0) * total;
        both.volume += right.volume;
        both.inner += right.inner + 2.0 * weight;
        let bounds = [start, middle, end.min(nodes as u32)];
        Some(Union { bounds, left, right, both: *both, weight })
    })
}
