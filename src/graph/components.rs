//! Connected components.

use super::Adjacency;
use crate::prefetch::prefetch;

/// The parents of a row's neighbours are prefetched this many rows ahead.
const ROWS_AHEAD: u32 = 4;

/// How a graph falls apart into connected components. An isolated node is one.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Components {
    pub(crate) count: usize,
    /// The number of nodes in the largest component.
    pub(crate) largest: usize,
}

impl Components {
    /// Counts components by union-find, which reads the rows in order where a search would jump about.
    pub(crate) fn of(adjacency: &Adjacency) -> Self {
        // A parent is never above its child.
        let mut parent: Vec<u32> = adjacency.nodes().collect();
        let earlier = |node| adjacency.row(node).iter().take_while(move |&&other| other < node);
        for node in adjacency.nodes() {
            let later = (node + ROWS_AHEAD).min(adjacency.nodes().end - 1);
            earlier(later).for_each(|&other| prefetch(&parent, other as usize));
            let mut own = node;
            for &earlier in earlier(node) {
                let other = root(&mut parent, earlier);
                parent[own.max(other) as usize] = own.min(other);
                own = own.min(other);
            }
        }
        let mut found = Self { count: 0, largest: 0 };
        let mut size = vec![1u32; parent.len()];
        for (node, &above) in parent.iter().enumerate().rev() {
            if above as usize == node {
                found.count += 1;
                found.largest = found.largest.max(size[node] as usize);
            } else {
                size[above as usize] += size[node];
            }
        }
        found
    }
}

/// For each of so many `nodes`, the least one that `pairs` connect it with.
pub(crate) fn component_roots(nodes: usize, pairs: impl Iterator<Item = [u32; 2]>) -> Vec<u32> {
    let mut parent: Vec<u32> = (0..nodes as u32).collect();
    for pair in pairs {
        let [u, v] = pair.map(|node| root(&mut parent, node));
        parent[u.max(v) as usize] = u.min(v);
    }
    for node in 0..nodes {
        parent[node] = parent[parent[node] as usize];
    }
    parent
}

/// The root of `node` in a union-find forest, whose path is halved on the way.
#[inline]
pub(crate) fn root(parent: &mut [u32], mut node: u32) -> u32 {
    while parent[node as usize] != node {
        let skip = parent[parent[node as usize] as usize];
        parent[node as usize] = skip;
        node = skip;
    }
    node
}
