//! Subgraphs, numbered from 0 so that work on one stays in the cache.

use crate::cluster::level::Level;
use crate::graph::Adjacency;

/// Some nodes and the edges among them. Their volumes count the edges that leave too.
pub(super) struct Subgraph {
    pub(super) level: Level,
    /// The graph's own number of each node.
    pub(super) nodes: Vec<u32>,
}

impl Subgraph {
    /// The subgraph of the `members` of one `group`. `local` numbers the nodes within each group.
    pub(super) fn extract(&self, members: &[u32], group: &[u32], local: &[u32]) -> Self {
        let (graph, own) = (&self.level.edges, group[members[0] as usize]);
        let most = members.iter().map(|&node| graph.span(node).len()).sum();
        let (mut targets, mut weights) = (vec![0; most], graph.weights().map(|_| vec![0.0; most]));
        let (mut offsets, mut len) = (Vec::with_capacity(members.len() + 1), 0);
        offsets.push(0);
        for &node in members {
            for (other, weight) in graph.neighbours(node) {
                // An arc that leaves is written too, and then written over. That saves a branch.
                targets[len] = local[other as usize];
                if let Some(weights) = &mut weights {
                    weights[len] = weight;
                }
                len += usize::from(group[other as usize] == own);
            }
            offsets.push(len as u32);
        }
        targets.truncate(len);
        weights.iter_mut().for_each(|all| all.truncate(len));
        let volume = members.iter().map(|&node| self.level.volume[node as usize]).collect();
        Self {
            level: Level { edges: Adjacency::new(offsets, targets, weights, None), volume },
            nodes: members.iter().map(|&node| self.nodes[node as usize]).collect(),
        }
    }

    /// The weight of its arcs.
    pub(super) fn inner_weight(&self) -> f64 {
        let edges = &self.level.edges;
        edges.weights().map_or(edges.targets().len() as f64, |all| all.iter().sum())
    }
}
