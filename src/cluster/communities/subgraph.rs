//! Subgraphs, numbered from 0 so that work on one stays in the cache.

use crate::cluster::level::Level;

/// Some nodes and the edges among them. Their volumes count the edges that leave too.
pub(super) struct Subgraph {
    pub(super) level: Level,
    /// The graph's own number of each node.
    pub(super) nodes: Vec<u32>,
}

impl Subgraph {
    /// The subgraph of the `members` of one `group`. `local` numbers the nodes within each group.
    pub(super) fn extract(&self, members: &[u32], group: &[u32], local: &[u32]) -> Self {
        let volume = members.iter().map(|&node| self.level.volume[node as usize]).collect();
        Self {
            level: Level { edges: self.level.edges.induced(members, group, local), volume },
            nodes: members.iter().map(|&node| self.nodes[node as usize]).collect(),
        }
    }

    /// The weight of its arcs.
    pub(super) fn inner_weight(&self) -> f64 {
        let edges = &self.level.edges;
        edges.weights().map_or(edges.targets().len() as f64, |all| all.iter().sum())
    }
}
