//! The graph in the dendrogram's leaf order, where a cut touches little but its own boundary.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::level::Level;
use crate::graph::{Adjacency, inverse};
use crate::parallel;

/// The first and last position among a node and its neighbours.
#[derive(Debug, Clone, Copy, Default)]
struct Reach {
    first: u32,
    last: u32,
}

#[derive(Debug)]
pub(super) struct Layout {
    /// The position of each node. Partitions share it, to hand out their labels in node order.
    pub(super) position: Arc<[u32]>,
    /// The node at each position.
    pub(super) node: Vec<u32>,
    pub(super) graph: Level,
    /// The end of each connected component. The first is the largest.
    pub(super) component_ends: Vec<u32>,
    reach: Vec<Reach>,
}

impl Layout {
    pub(super) fn new(graph: &Adjacency, position: Vec<u32>) -> Self {
        let node = inverse(&position);
        // Its rows ascend, which keeps the order of the file out of every tie and sum.
        let graph = Level::new(graph.renumbered(&node, &position));
        let reach_of = |at: u32| match graph.edges.row(at) {
            [] => Reach { first: at, last: at },
            row => Reach { first: at.min(row[0]), last: at.max(row[row.len() - 1]) },
        };
        let reach: Vec<Reach> = parallel::nodes(node.len()).map(reach_of).collect();
        Self {
            position: position.into(),
            node,
            graph,
            component_ends: component_ends(&reach),
            reach,
        }
    }

    /// The positions that have a neighbour outside their own of the `runs`, without reading an edge.
    pub(super) fn boundary(&self, runs: impl Iterator<Item = Range<u32>>) -> Vec<u32> {
        let mut boundary = Vec::new();
        for Range { start, end } in runs {
            let members = (start..end).zip(&self.reach[start as usize..end as usize]);
            let exposed = members.filter(|(_, reach)| (reach.first < start) | (reach.last >= end));
            boundary.extend(exposed.map(|(at, _)| at));
        }
        boundary
    }

    pub(super) fn heap_size(&self) -> usize {
        2 * size_of_val(&*self.node)
            + size_of_val(&*self.reach)
            + size_of_val(&*self.component_ends)
            + self.graph.heap_size()
    }
}

/// Components are ranges of the leaf order, so each ends where no edge reaches further.
fn component_ends(reach: &[Reach]) -> Vec<u32> {
    let mut furthest = 0;
    let ends = reach.iter().zip(1..).filter(|&(reach, end)| {
        furthest = reach.last.max(furthest);
        furthest < end
    });
    ends.map(|(_, end)| end).collect()
}
