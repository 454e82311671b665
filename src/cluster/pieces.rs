//! The connected pieces of clusters.

use super::level::Grouping;
use crate::graph::{Adjacency, root};

/// Splits each of the `k` clusters into its connected pieces, which are numbered by their first
/// nodes. `labels` may cover only the first nodes of `graph`, if no edge leaves those.
///
/// This is union-find with the shortcut of Afforest (Sutton, Ben-Nun and Barak). A node that has
/// reached its cluster's main piece reads no further: its other edges lead there too, or are read
/// from their other end. Most nodes get there by their first edge.
pub(super) fn pieces(graph: &Adjacency, labels: &[u32], k: usize) -> Grouping {
    // A parent is never above its child.
    let mut parent: Vec<u32> = (0..labels.len() as u32).collect();
    let mut main = main_nodes(labels, k);
    // Onward from its main node, a cluster mostly grows in one piece. What lies before comes last.
    let first = main.clone();
    let is_onward = |&node: &u32| node >= first[labels[node as usize] as usize];
    let nodes = 0..labels.len() as u32;
    for node in nodes.clone().filter(is_onward).chain(nodes.rev().filter(|node| !is_onward(node))) {
        let label = labels[node as usize];
        let (mut own, main) = (root(&mut parent, node), &mut main[label as usize]);
        for &other in graph.row(node).iter().filter(|&&other| labels[other as usize] == label) {
            let other = root(&mut parent, other);
            let reaches_main = own == *main || other == *main;
            parent[own.max(other) as usize] = own.min(other);
            own = own.min(other);
            if reaches_main {
                *main = own;
                break;
            }
        }
    }
    for node in 0..parent.len() {
        parent[node] = parent[parent[node] as usize];
    }
    Grouping::from_leaders(parent)
}

/// A node that is likely to lie in each cluster's main piece: the first of its longest run.
fn main_nodes(labels: &[u32], k: usize) -> Vec<u32> {
    let (mut main, mut longest, mut start) = (vec![0; k], vec![0; k], 0);
    for run in labels.chunk_by(|a, b| a == b) {
        let label = run[0] as usize;
        if run.len() > longest[label] {
            (main[label], longest[label]) = (start, run.len());
        }
        start += run.len() as u32;
    }
    main
}
