//! One dendrogram, with all that makes its cuts cheap.

use super::dendrogram::{Dendrogram, Split};
use super::layout::Layout;
use super::subtrees::Subtrees;
use super::{Merge, Objective, Scope};
use crate::Graph;

/// Beyond this, costs could overflow. It takes weights a hundred decades apart.
const MAX_RESOLUTION: f64 = 1e100;

#[derive(Debug)]
pub(super) struct CutIndex {
    pub(super) objective: Objective,
    /// Only a graph of nearest neighbours has this: the number of its [gaps](Graph::gaps).
    pub(super) gaps: Option<usize>,
    pub(super) dendrogram: Dendrogram,
    pub(super) layout: Layout,
    /// For communities only: the volume before each position and then the total,
    pub(super) volume_before: Vec<f64>,
    /// and the graph between the top subtrees.
    pub(super) subtrees: Option<Subtrees>,
}

impl CutIndex {
    pub(super) fn new(graph: &Graph, objective: Objective, merges: Vec<Merge>) -> Self {
        let (dendrogram, position) = Dendrogram::new(merges);
        let layout = Layout::new(graph.adjacency(), position);
        let (mut volume_before, mut subtrees) = (Vec::new(), None);
        if objective == Objective::Modularity {
            volume_before.reserve_exact(graph.node_count() + 1);
            volume_before.push(0.0);
            volume_before.extend(layout.graph.volume.iter().scan(0.0, |sum, own| {
                *sum += own;
                Some(*sum)
            }));
            subtrees = Some(Subtrees::new(&dendrogram, &layout));
        }
        let gaps = graph.gaps().map(<[_]>::len);
        Self { objective, gaps, dendrogram, layout, volume_before, subtrees }
    }

    /// Either scope is a prefix of the leaf order.
    pub(super) fn nodes_in(&self, scope: Scope) -> usize {
        match scope {
            Scope::All => self.dendrogram.leaf_count(),
            Scope::Largest => self.layout.component_ends[0] as usize,
        }
    }

    /// The resolution at which `k` communities among the first `nodes` positions are refined: the
    /// least at which all their splits pay, or 1. Below it, a fine cut would melt into a coarse one.
    pub(super) fn resolution(&self, nodes: usize, k: usize) -> f64 {
        let before = |position: u32| self.volume_before[position as usize];
        let total = self.volume_before[self.dendrogram.leaf_count()];
        let pays_from = |Split { start, middle, end, gain }| {
            let [left, right] = [(start, middle), (middle, end)]
                .map(|(from, to)| (before(to) - before(from)) / total);
            (1.0 + gain / (2.0 * left * right)) * (before(nodes as u32) / total)
        };
        let resolutions = self.dendrogram.splits(nodes).take(k - 1).map(pays_from);
        resolutions.filter(|&resolution| resolution < MAX_RESOLUTION).fold(1.0, f64::max)
    }

    pub(super) fn heap_size(&self) -> usize {
        self.dendrogram.heap_size()
            + self.layout.heap_size()
            + size_of_val(&*self.volume_before)
            + self.subtrees.as_ref().map_or(0, Subtrees::heap_size)
    }
}
