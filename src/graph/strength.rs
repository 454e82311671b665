//! How much of a node's weight lies in its own cluster.

use std::sync::{Mutex, PoisonError};

use foldhash::HashMap;

use super::Graph;

/// The strength of a node with more neighbours is kept, as each of its many copies will ask for it.
const LONG_ROW: usize = 256;

/// The strengths of a graph's nodes in one partition.
pub(crate) struct Strengths<'g, L> {
    graph: &'g Graph,
    label: L,
    known: Mutex<HashMap<u32, f64>>,
}

impl<'g, L: Fn(u32) -> Option<u32>> Strengths<'g, L> {
    /// `label` gives the cluster of each node.
    pub(crate) fn new(graph: &'g Graph, label: L) -> Self {
        Self { graph, label, known: Mutex::default() }
    }

    /// The strength of a `node` that has a cluster. It is 1 without edges, and a copy of a point has that of
    /// the point.
    pub(crate) fn of(&self, node: u32) -> Option<f64> {
        let (Self { graph, label, .. }, own) = (self, (self.label)(node)?);
        let site = |node: u32| graph.places().map(|all| all[node as usize].site);
        let node = match *graph.adjacency.row(node) {
            [first]
                if site(node).is_some()
                    && site(node) == site(first)
                    && label(first) == Some(own) =>
            {
                first
            }
            _ => node,
        };
        let sum = || {
            let outward = graph.neighbors(node).filter(|&(other, _)| label(other) != Some(own));
            let (cut, volume) =
                (outward.map(|(_, weight)| weight).sum::<f64>(), graph.degree(node));
            if volume > 0.0 { (1.0 - cut / volume).max(0.0) } else { 1.0 }
        };
        if graph.adjacency.row(node).len() <= LONG_ROW {
            return Some(sum());
        }
        Some(
            *self
                .known
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
                .entry(node)
                .or_insert_with(sum),
        )
    }
}
