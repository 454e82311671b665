//! From nodes and edges in any order to a [`Graph`].

use std::collections::HashMap;

use super::{Adjacency, Graph, Strings};

/// Beyond this total, sums of a few volumes could overflow.
const MAX_VOLUME: f64 = 1e300;

/// What becomes of a pair of nodes that is listed more than once, in either direction.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Duplicates {
    /// The weights add up.
    #[default]
    Sum,
    /// The highest weight stands.
    Max,
}

/// Why nodes and edges do not make a graph.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum GraphError {
    /// A weight is negative, NaN or infinite.
    #[error("the weight {0} is not a finite number of at least 0")]
    BadWeight(f64),
    /// There are no nodes.
    #[error("the graph has no nodes")]
    Empty,
    /// The weights cannot be added up.
    #[error("the weights add up to more than {MAX_VOLUME:e}; divide them all by a constant")]
    TooHeavy,
}

/// Collects nodes and edges. Nodes are numbered in the order in which they first appear.
#[derive(Debug, Default)]
pub struct GraphBuilder {
    ids: Strings,
    numbers: HashMap<String, u32>,
    edges: Vec<(u32, u32, f64)>,
}

impl GraphBuilder {
    /// An empty builder.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a node unless it exists, and returns its number.
    pub fn add_node(&mut self, id: &str) -> u32 {
        if let Some(&number) = self.numbers.get(id) {
            return number;
        }
        let number = self.ids.len() as u32;
        self.ids.push(id);
        self.numbers.insert(id.to_owned(), number);
        number
    }

    /// Adds an edge and its nodes. A weight of zero adds the nodes alone.
    pub fn add_edge(&mut self, source: &str, target: &str, weight: f64) -> Result<(), GraphError> {
        if !(weight.is_finite() && weight >= 0.0) {
            return Err(GraphError::BadWeight(weight));
        }
        let (u, v) = (self.add_node(source), self.add_node(target));
        if weight > 0.0 {
            self.edges.push((u, v, weight));
            if u != v {
                self.edges.push((v, u, weight));
            }
        }
        Ok(())
    }

    /// Merges repeated pairs and lays out the graph.
    pub fn build(mut self, duplicates: Duplicates) -> Result<Graph, GraphError> {
        let n = self.ids.len();
        if n == 0 {
            return Err(GraphError::Empty);
        }
        self.edges.sort_by_key(|&(u, v, _)| (u, v));
        let (mut offsets, mut loops) = (vec![0u32; n + 1], vec![0.0; n]);
        let (mut targets, mut weights) = (Vec::new(), Vec::new());
        for run in self.edges.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            let (u, v, _) = run[0];
            let weight = run.iter().fold(0.0, |merged: f64, &(.., weight)| match duplicates {
                Duplicates::Sum => merged + weight,
                Duplicates::Max => merged.max(weight),
            });
            if u == v {
                loops[u as usize] = weight;
            } else {
                offsets[u as usize + 1] += 1;
                targets.push(v);
                weights.push(weight);
            }
        }
        for node in 0..n {
            offsets[node + 1] += offsets[node];
        }
        if weights.iter().chain(&loops).sum::<f64>() > MAX_VOLUME {
            return Err(GraphError::TooHeavy);
        }
        let weights = weights.iter().any(|&weight| weight != 1.0).then_some(weights);
        let loops = loops.iter().any(|&weight| weight > 0.0).then_some(loops);
        Ok(Graph::new(self.ids, None, Adjacency::new(offsets, targets, weights, loops)))
    }
}
