//! The graph that is left when every node has absorbed its *pendants*, the neighbours with no other edge.
//!
//! A pendant is always best off in its neighbour's community, so no search need see it. In a two-mode graph
//! that may spare nearly all nodes.

use rayon::prelude::*;

use super::subgraph::{LENGTH_CLASSES, length_class};
use super::{Join, Subgraph};
use crate::cluster::level::{Grouping, Level};
use crate::graph::{id_order, inverse};
use crate::{Graph, parallel};

/// Stands for the length of a pendant's row.
const PENDANT: u32 = u32::MAX;

/// The *core* of all other nodes, by the length of their rows and then by id, and the joins of the pendants.
pub(super) fn absorb(graph: &Graph) -> (Subgraph, Vec<Join>) {
    let (edges, n) = (graph.adjacency(), graph.node_count());
    let (by_id, lengths) = parallel::join(n, || id_order(graph.ids()), || core_lengths(graph));
    let class = |&length: &u32| {
        if length == PENDANT { LENGTH_CLASSES as u32 } else { length_class(length) }
    };
    let classes = parallel::items(&lengths).map(class).collect();
    let order =
        Grouping { group: classes, count: LENGTH_CLASSES + 1 }.members(by_id.iter().copied());
    let (core, pendants) = order.nodes().split_at(order.span(LENGTH_CLASSES).start);
    let number = inverse(order.nodes());
    let mut level = Level::new(edges.restricted(core, &number, |node| lengths[node as usize]));

    // Until it is its turn, a join has the number of the anchor on its left.
    let hanging = |&node: &u32| {
        let (anchor, weight) = edges.neighbours(node).next().expect("it has an edge");
        Join { left: number[anchor as usize], right: node, weight, volumes: [0.0, weight] }
    };
    let mut joins = Vec::with_capacity(n);
    joins.par_extend(parallel::items(pendants).map(hanging));
    if edges.weights().is_some() {
        // The heaviest is the first to come off again.
        joins.par_sort_by_key(|join| join.weight.to_bits());
    }
    joins.iter().for_each(|join| level.volume[join.left as usize] += join.weight);
    let mut subtrees = core.to_vec();
    for (join, union) in joins.iter_mut().zip(n as u32..) {
        let anchor = join.left as usize;
        (join.left, join.volumes[0]) = (subtrees[anchor], level.volume[anchor]);
        (subtrees[anchor], level.volume[anchor]) = (union, join.volumes[0] + join.weight);
    }
    (Subgraph { level, subtrees }, joins)
}

/// The length of each node's row in the core, or [`PENDANT`].
fn core_lengths(graph: &Graph) -> Vec<u32> {
    let (edges, n) = (graph.adjacency(), graph.node_count());
    // Of two that have only each other, the later id is absorbed.
    let id = |node| (graph.ids().get(node).len(), graph.ids().get(node));
    let length = |node| match *edges.row(node) {
        [anchor]
            if edges.is_pendant(node) && (!edges.is_pendant(anchor) || id(anchor) < id(node)) =>
        {
            PENDANT
        }
        ref row => row.len() as u32,
    };
    let mut lengths: Vec<u32> = parallel::nodes(n).map(length).collect();
    let pendants = parallel::nodes(n).filter(|&node| lengths[node as usize] == PENDANT);
    let anchors: Vec<u32> = pendants.map(|node| edges.row(node)[0]).collect();
    anchors.into_iter().for_each(|anchor| lengths[anchor as usize] -= 1);
    lengths
}
