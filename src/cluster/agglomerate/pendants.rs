//! Merges that need no search: a node and its *pendants*, the neighbours that have no other edge.
//!
//! A pendant of weight w gains `(2 − r)·w / (d + w)`, which is positive and rises with w, and no
//! other neighbour of that weight gains more. So a node absorbs, heaviest first, every pendant that
//! is at least as heavy as its other edges. As with [`rounds`](super::rounds), it can do so out of
//! turn.

use rayon::prelude::*;

use super::Join;
use super::node_lists::NodeLists;

pub(super) fn absorb_pendants(lists: &mut NodeLists<'_>, joins: &mut Vec<Join>) {
    let graph = lists.graph();
    let is_pendant = |node| graph.span(node).len() == 1 && graph.self_loop(node) == 0.0;
    let mut pendants: Vec<Pendant> = (graph.nodes().filter(|&node| is_pendant(node)))
        .flat_map(|node| {
            graph.neighbours(node).map(move |(anchor, weight)| Pendant { anchor, node, weight })
        })
        .filter(|pendant| !is_pendant(pendant.anchor) || pendant.anchor < pendant.node)
        .collect();
    pendants.par_sort_unstable_by_key(|pendant| {
        (pendant.anchor, !pendant.weight.to_bits(), pendant.node)
    });
    for siblings in pendants.chunk_by(|a, b| a.anchor == b.anchor) {
        let anchor = siblings[0].anchor;
        let heaviest_other = graph.weights().map_or(1.0, |_| {
            let others = graph.neighbours(anchor).filter(|&(other, _)| !is_pendant(other));
            others.fold(0.0, |heaviest: f64, (_, weight)| heaviest.max(weight))
        });
        for pendant in siblings.iter().take_while(|pendant| pendant.weight >= heaviest_other) {
            joins.push(lists.absorb_pendant(anchor, pendant.node, pendant.weight));
        }
    }
}

struct Pendant {
    /// Its one neighbour.
    anchor: u32,
    node: u32,
    weight: f64,
}
