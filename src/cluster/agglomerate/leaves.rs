//! Merges that need no search: a node and its pendant leaves.
//!
//! A leaf of weight w gains `(2 − r)·w / (d + w)`, which is positive and rises with w, and no other
//! neighbour of that weight gains more. So a node absorbs, heaviest first, every leaf that is at
//! least as heavy as its other edges. As with [`rounds`](super::rounds), it can do so out of turn.

use rayon::prelude::*;

use super::Join;
use super::groups::Groups;
use crate::graph::Adjacency;

pub(super) fn absorb_leaves(graph: &Adjacency, groups: &mut Groups<'_>, joins: &mut Vec<Join>) {
    let is_leaf = |node| graph.span(node).len() == 1 && graph.self_loop(node) == 0.0;
    let mut leaves: Vec<Leaf> = (graph.nodes().filter(|&node| is_leaf(node)))
        .flat_map(|node| {
            graph.neighbours(node).map(move |(stem, weight)| Leaf { stem, node, weight })
        })
        .filter(|leaf| !is_leaf(leaf.stem) || leaf.stem < leaf.node)
        .collect();
    leaves.par_sort_unstable_by_key(|leaf| (leaf.stem, !leaf.weight.to_bits(), leaf.node));
    for siblings in leaves.chunk_by(|a, b| a.stem == b.stem) {
        let stem = siblings[0].stem;
        let heaviest_other = graph.weights().map_or(1.0, |_| {
            let others = graph.neighbours(stem).filter(|&(other, _)| !is_leaf(other));
            others.fold(0.0, |heaviest: f64, (_, weight)| heaviest.max(weight))
        });
        for leaf in siblings.iter().take_while(|leaf| leaf.weight >= heaviest_other) {
            joins.push(groups.absorb_leaf(stem, leaf.node, leaf.weight));
        }
    }
}

struct Leaf {
    stem: u32,
    node: u32,
    weight: f64,
}
