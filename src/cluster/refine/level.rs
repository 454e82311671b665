//! A graph whose nodes may stand for whole groups of nodes.

use crate::graph::Adjacency;

/// Edges within a node show only in its volume.
#[derive(Debug)]
pub(in crate::cluster) struct Level {
    pub(in crate::cluster) edges: Adjacency,
    pub(in crate::cluster) volume: Vec<f64>,
}

impl Level {
    pub(in crate::cluster) fn heap_size(&self) -> usize {
        self.edges.heap_size() + size_of_val(&*self.volume)
    }
}
