//! Merges that need no search: a node and its *pendants*, the neighbours that have no other edge.
//!
//! A pendant of weight w gains `(2 − r)·w / (d + w)`, which is positive and rises with w, and no
//! other neighbour of that weight gains more. So a node absorbs, heaviest first, every pendant that
//! is at least as heavy as its other edges. As with [`rounds`](super::rounds), it can do so out of
//! turn.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::Join;
use super::gain::{Mass, gain};
use crate::cluster::accumulator::WeightedArc;
use crate::graph::Adjacency;
use crate::parallel;

/// For each node, whether it is such a pendant. Of two that have only each other, neither is.
pub(super) fn find_absorbed(graph: &Adjacency) -> Vec<bool> {
    let nodes = || parallel::nodes(graph.node_count());
    let is_pendant = |node| graph.is_pendant(node);
    let heaviest_other = |node| {
        let others = graph.neighbours(node).filter(|&(other, _)| !is_pendant(other));
        others.fold(0.0, |heaviest: f64, (_, weight)| heaviest.max(weight))
    };
    let heaviest: Option<Vec<f64>> = graph.weights().map(|_| nodes().map(heaviest_other).collect());
    let yields = |(anchor, weight): (u32, f64)| {
        !is_pendant(anchor) && heaviest.as_ref().is_none_or(|all| weight >= all[anchor as usize])
    };
    nodes().map(|node| is_pendant(node) && graph.neighbours(node).all(yields)).collect()
}

/// Adds `pendants` to the `mass` of the node that they hang from.
pub(super) fn absorb(
    node: u32,
    mass: &mut Mass,
    pendants: &mut [WeightedArc],
    joins: &mut Vec<Join>,
) {
    pendants.sort_unstable_by_key(|arc| (Reverse(arc.weight.to_bits()), arc.target));
    for &WeightedArc { target, weight } in &*pendants {
        let pendant = Mass::new(weight, 0.0);
        joins.push(Join { kept: node, absorbed: target, gain: gain(*mass, pendant, weight) });
        *mass = mass.with(pendant, weight);
    }
}
