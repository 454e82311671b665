//! Graphs from numbers alone.

use super::builder::check_weight;
use super::{Adjacency, Duplicates, EdgeList, Graph, GraphError, Strings, assemble};

impl Graph {
    /// The graph of the nodes `0..node_count` and the edges `(u, v, weight)`, in O(n + m). Each
    /// node's id is its number. A weight of zero is no edge.
    ///
    /// ```
    /// use ganc::{Duplicates, Graph};
    ///
    /// let graph = Graph::from_edges(4, [(0, 1, 2.0), (2, 1, 0.5)], Duplicates::Sum)?;
    /// assert_eq!(graph.degree(1), 2.5);
    /// assert!(graph.neighbors(1).eq([(0, 2.0), (2, 0.5)]));
    /// assert_eq!(graph.neighbors(3).len(), 0);
    /// # Ok::<(), ganc::GraphError>(())
    /// ```
    pub fn from_edges(
        node_count: usize,
        edges: impl IntoIterator<Item = (u32, u32, f64)>,
        duplicates: Duplicates,
    ) -> Result<Self, GraphError> {
        let mut list = EdgeList::default();
        for (u, v, weight) in edges {
            check_weight(weight)?;
            if u.max(v) as usize >= node_count {
                return Err(GraphError::NoSuchNode { node: u.max(v), node_count });
            }
            list.push(u, v, weight);
        }
        Ok(Self::numbered(assemble(node_count, list, duplicates)?.adjacency))
    }

    /// The graph in which each node's id is its number.
    pub(crate) fn numbered(adjacency: Adjacency) -> Self {
        let (mut ids, mut numeral) = (Strings::default(), itoa::Buffer::new());
        adjacency.nodes().for_each(|node| ids.push(numeral.format(node)));
        Self::new(ids, None, adjacency)
    }

    /// The graph of a square matrix in compressed sparse rows, in O(n + m). Row `u` has the entries
    /// `offsets[u]..offsets[u + 1]` of `columns` and `weights`, in any order. Without weights they
    /// are all 1.
    ///
    /// Like every matrix it is read as (A + Aᵀ) / 2, so a symmetric one is unchanged.
    ///
    /// ```
    /// let path = ganc::Graph::from_csr(&[0, 1, 3, 4], &[1, 0, 2, 1], None)?;
    /// assert!(path.edges().eq([(0, 1, 1.0), (1, 2, 1.0)]));
    /// # Ok::<(), ganc::GraphError>(())
    /// ```
    pub fn from_csr(
        offsets: &[usize],
        columns: &[u32],
        weights: Option<&[f64]>,
    ) -> Result<Self, GraphError> {
        let entries = columns.len();
        if let Some(weights) = weights.filter(|weights| weights.len() != entries) {
            return Err(GraphError::WeightCount { weights: weights.len(), entries });
        }
        if offsets.first() != Some(&0) || offsets.last() != Some(&entries) || !offsets.is_sorted() {
            return Err(GraphError::BadOffsets { entries });
        }
        // Before they are halved, so that an error names the weight that was given.
        weights.into_iter().flatten().try_for_each(|&weight| check_weight(weight))?;
        let rows = offsets.windows(2).zip(0..=u32::MAX);
        let cells = rows.flat_map(|(ends, u)| (ends[0]..ends[1]).map(move |at| (u, at)));
        let edges = cells.map(|(u, at)| {
            let (v, weight) = (columns[at], weights.map_or(1.0, |all| all[at]));
            (u, v, if u == v { weight } else { weight / 2.0 })
        });
        Self::from_edges(offsets.len() - 1, edges, Duplicates::Sum)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::GraphBuilder;

    #[test]
    fn numbers_and_rows_give_the_graph_that_strings_give() {
        for seed in 0..100 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let n = rng.u32(1..15);
            let edge = |_| (rng.u32(..n), rng.u32(..n), f64::from(rng.u8(..4)) / 3.0);
            let edges: Vec<_> = (0..seed).map(edge).collect();
            let mut builder = GraphBuilder::new();
            for node in 0..n {
                builder.add_node(&node.to_string());
            }
            for &(u, v, weight) in &edges {
                builder.add_edge(&u.to_string(), &v.to_string(), weight).unwrap();
            }
            let graph = Graph::from_edges(n as usize, edges, Duplicates::Sum).unwrap();
            assert_eq!(graph, builder.build(Duplicates::Sum).unwrap());

            let (mut offsets, mut columns, mut weights) = (vec![0], Vec::new(), Vec::new());
            for node in 0..n {
                let row: Vec<_> =
                    graph.neighbors(node).chain([(node, graph.self_loop(node))]).collect();
                assert_eq!(graph.degree(node), row.iter().map(|&(_, weight)| weight).sum::<f64>());
                columns.extend(row.iter().map(|&(other, _)| other));
                weights.extend(row.iter().map(|&(_, weight)| weight));
                offsets.push(columns.len());
            }
            assert_eq!(Graph::from_csr(&offsets, &columns, Some(&weights)), Ok(graph));
        }
    }

    #[test]
    fn a_matrix_that_is_not_symmetric_is_averaged_with_its_transpose() {
        let graph = Graph::from_csr(&[0, 2, 3], &[0, 1, 0], Some(&[5.0, 3.0, 1.0])).unwrap();
        assert!(graph.edges().eq([(0, 0, 5.0), (0, 1, 2.0)]));
    }

    #[test]
    fn arrays_that_do_not_fit_together_are_refused() {
        let refusal =
            |offsets, columns, weights| Graph::from_csr(offsets, columns, weights).unwrap_err();
        for offsets in [&[][..], &[1, 1], &[0, 2], &[0, 2, 1]] {
            assert_eq!(refusal(offsets, &[0], None), GraphError::BadOffsets { entries: 1 });
        }
        assert_eq!(refusal(&[0], &[], None), GraphError::Empty);
        assert_eq!(refusal(&[0, 1], &[1], None), GraphError::NoSuchNode { node: 1, node_count: 1 });
        assert_eq!(
            refusal(&[0, 1], &[0], Some(&[])),
            GraphError::WeightCount { weights: 0, entries: 1 }
        );
        assert_eq!(refusal(&[0, 1, 1], &[1], Some(&[-3.0])), GraphError::BadWeight(-3.0));
        assert_eq!(Graph::from_edges(usize::MAX, [], Duplicates::Sum), Err(GraphError::TooLarge));
    }
}
