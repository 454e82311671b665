//! One dendrogram, with all that makes its cuts cheap.

use super::curve::Scores;
use super::dendrogram::Dendrogram;
use super::layout::Layout;
use super::subtrees::Subtrees;
use super::{Merge, Scope, TreeKind};
use crate::{Graph, parallel};

#[derive(Debug)]
pub(super) struct CutIndex {
    pub(super) tree: TreeKind,
    /// The number of the graph's [gaps](Graph::gaps), if it is one of nearest neighbours.
    pub(super) gaps: Option<usize>,
    pub(super) dendrogram: Dendrogram,
    pub(super) layout: Layout,
    /// The volume before each position, and then the total.
    pub(super) volume_before: Vec<f64>,
    /// The graph between the top subtrees, if the tree's cuts have long boundaries.
    pub(super) subtrees: Option<Subtrees>,
}

impl CutIndex {
    pub(super) fn new(graph: &Graph, tree: TreeKind, merges: Vec<Merge>) -> Self {
        let (dendrogram, position) = Dendrogram::new(merges);
        let layout = Layout::new(graph.adjacency(), position);
        let sums = || {
            let mut volume_before = vec![0.0; graph.node_count() + 1];
            for (at, own) in layout.graph.volume.iter().enumerate() {
                volume_before[at + 1] = volume_before[at] + own;
            }
            volume_before
        };
        let subtrees =
            || tree.definition().has_long_boundaries.then(|| Subtrees::new(&dendrogram, &layout));
        let (subtrees, volume_before) = parallel::join(graph.node_count(), subtrees, sums);
        let gaps = graph.gaps().map(<[_]>::len);
        Self { tree, gaps, dendrogram, layout, volume_before, subtrees }
    }

    /// Either scope is a prefix of the leaf order.
    pub(super) fn nodes_in(&self, scope: Scope) -> usize {
        match scope {
            Scope::All => self.dendrogram.leaf_count(),
            Scope::Largest => self.layout.component_ends[0] as usize,
        }
    }

    /// The scores of the unrefined cuts at every k.
    pub(super) fn scores(&self, scope: Scope) -> Scores {
        (self.tree.definition().scores)(self, self.nodes_in(scope))
    }

    pub(super) fn suggested_k(&self, scope: Scope) -> usize {
        (self.tree.definition().suggested_k)(self, self.nodes_in(scope))
    }

    pub(super) fn heap_size(&self) -> usize {
        self.dendrogram.heap_size()
            + self.layout.heap_size()
            + size_of_val(&*self.volume_before)
            + self.subtrees.as_ref().map_or(0, Subtrees::heap_size)
    }
}
