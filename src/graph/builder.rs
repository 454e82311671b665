//! From nodes and edges in any order to a [`Graph`].

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, IntoStaticStr, VariantArray};

use super::{EdgeList, Graph, Interner, assemble, assemble::MAX_VOLUME};
use crate::advice::{UnknownValue, spelled};

/// What becomes of a pair of nodes that is listed more than once, in either direction.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "lowercase")]
#[derive(Display, EnumString, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[non_exhaustive]
pub enum Duplicates {
    /// The weights add up.
    #[default]
    Sum,
    /// The highest weight stands.
    Max,
}

spelled!(Duplicates);

impl Duplicates {
    pub(super) fn merge(self, earlier: f64, later: f64) -> f64 {
        match self {
            Self::Sum => earlier + later,
            Self::Max => earlier.max(later),
        }
    }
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
    /// There are more nodes or edges than 32-bit numbers can index.
    #[error("a graph holds fewer than 2^32 - 1 nodes and 2^31 edges")]
    TooLarge,
    /// An edge names a node beyond the last.
    #[error("there is no node {node}: the {node_count} nodes are numbered from 0")]
    NoSuchNode {
        /// The number that was given.
        node: u32,
        /// The number of nodes.
        node_count: usize,
    },
    /// The offsets of compressed sparse rows do not divide the entries into rows.
    #[error("the offsets must start at 0, never fall, and end at {entries}, the number of entries")]
    BadOffsets {
        /// The number of entries.
        entries: usize,
    },
    /// Compressed sparse rows have more or fewer weights than entries.
    #[error("there are {weights} weights for {entries} entries; give one for each, or none at all")]
    WeightCount {
        /// The number of weights.
        weights: usize,
        /// The number of entries.
        entries: usize,
    },
}

pub(super) fn check_weight(weight: f64) -> Result<(), GraphError> {
    if weight.is_finite() && weight >= 0.0 { Ok(()) } else { Err(GraphError::BadWeight(weight)) }
}

/// Collects nodes and edges. Nodes are numbered in the order in which they first appear.
#[derive(Debug, Default)]
pub struct GraphBuilder {
    nodes: Interner,
    edges: EdgeList,
}

impl GraphBuilder {
    /// An empty builder.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a node unless it exists, and returns its number.
    pub fn add_node(&mut self, id: &str) -> u32 {
        self.nodes.intern(id)
    }

    /// Adds an edge and its nodes. A weight of zero adds the nodes alone.
    pub fn add_edge(&mut self, source: &str, target: &str, weight: f64) -> Result<(), GraphError> {
        check_weight(weight)?;
        let (u, v) = (self.add_node(source), self.add_node(target));
        self.edges.push(u, v, weight);
        Ok(())
    }

    /// Merges repeated pairs and lays out the graph, in O(n + m).
    pub fn build(self, duplicates: Duplicates) -> Result<Graph, GraphError> {
        let ids = self.nodes.into_ids();
        let adjacency = assemble(ids.len(), self.edges, duplicates)?.adjacency;
        Ok(Graph::new(ids, None, adjacency))
    }
}
