//! Induced subgraphs.

use super::{Duplicates, EdgeList, Graph, GraphError, Strings, assemble};

impl Graph {
    /// The graph of some `nodes` and the edges among them, with their ids, names, weights and
    /// self-loops. The nodes keep their order, and one that is given twice counts once.
    ///
    /// ```
    /// use ganc::{Duplicates, Graph};
    ///
    /// let path = Graph::from_edges(4, [(0, 1, 1.0), (1, 2, 2.5), (2, 3, 1.0)], Duplicates::Sum)?;
    /// let middle = path.subgraph([1, 2])?;
    /// assert!(middle.ids().iter().eq(["1", "2"]) && middle.edges().eq([(0, 1, 2.5)]));
    /// # Ok::<(), ganc::GraphError>(())
    /// ```
    pub fn subgraph(&self, nodes: impl IntoIterator<Item = u32>) -> Result<Self, GraphError> {
        let mut nodes: Vec<u32> = nodes.into_iter().collect();
        nodes.sort_unstable();
        nodes.dedup();
        let node_count = self.node_count();
        if let Some(&node) = nodes.last().filter(|&&last| last as usize >= node_count) {
            return Err(GraphError::NoSuchNode { node, node_count });
        }
        let mut number = vec![None; node_count];
        let mut edges = EdgeList::default();
        for (&node, own) in nodes.iter().zip(0..) {
            // Each edge is added at its later end, when the earlier one has its number.
            number[node as usize] = Some(own);
            let own_loop = Some((node, self.self_loop(node))).filter(|&(_, weight)| weight > 0.0);
            for (other, weight) in self.neighbors(node).chain(own_loop) {
                if let Some(other) = number[other as usize] {
                    edges.push(own, other, weight);
                }
            }
        }
        let adjacency = assemble(nodes.len(), edges, Duplicates::Max)?.adjacency;
        let pick = |all: &Strings| nodes.iter().map(|&node| all.get(node)).collect();
        let proximity = self.proximity().map(|whole| whole.of_part(&nodes, &number));
        Ok(Self {
            ids: pick(&self.ids),
            names: self.names.as_ref().map(pick),
            adjacency,
            proximity,
        })
    }

    /// About the most memory that it takes to make the [`subgraph`](Self::subgraph) of `nodes`.
    pub(crate) fn subgraph_memory(&self, nodes: impl Iterator<Item = u32>) -> usize {
        let text =
            |node| self.ids.get(node).len() + self.names().map_or(0, |it| it.get(node).len());
        // An arc is in the list of edges and in a row, and each list grows by doubling.
        let own = nodes.map(|node| 80 + 2 * text(node) + 36 * self.neighbors(node).len());
        own.sum::<usize>() + self.node_count() * size_of::<Option<u32>>()
    }
}
