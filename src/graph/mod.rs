//! The undirected, weighted graph that everything else works on.

mod adjacency;
mod assemble;
mod attributes;
mod builder;
mod components;
mod edge_list;
mod group;
mod id_order;
mod interner;
mod labels;
mod numeric;
mod proximity;
mod renumber;
mod rounding;
mod row_sorter;
mod strength;
mod strings;
mod subgraph;

pub(crate) use adjacency::{ARCS_AHEAD, Adjacency};
pub(crate) use assemble::{Assembled, assemble};
pub use attributes::Attributes;
pub(crate) use attributes::{Attribute, AttributeType, Coded, MISSING, Value, Values, as_integer};
pub use builder::{Duplicates, GraphBuilder, GraphError};
pub(crate) use components::{Components, component_roots, root};
pub(crate) use edge_list::EdgeList;
pub(crate) use id_order::id_order;
pub(crate) use interner::{Interner, numeral};
pub use labels::Labels;
pub use proximity::OutliersError;
pub(crate) use proximity::{FENCE, Gap, Place, Proximity};
pub(crate) use renumber::inverse;
pub(crate) use rounding::PairWeight;
pub(crate) use row_sorter::RowSorter;
pub(crate) use strength::Strengths;
pub use strings::Strings;

/// An undirected graph with positive weights, whose nodes are numbered from 0 and carry text ids.
///
/// Make one from ids with [`GraphBuilder`], or from numbers with [`from_edges`](Self::from_edges) or
/// [`from_csr`](Self::from_csr). Methods that take a node panic if there is none of that number.
#[derive(Debug, Clone, PartialEq)]
pub struct Graph {
    ids: Strings,
    names: Option<Strings>,
    adjacency: Adjacency,
    /// Only a graph of nearest neighbours has this.
    proximity: Option<Proximity>,
}

impl Graph {
    pub(crate) fn new(ids: Strings, names: Option<Strings>, adjacency: Adjacency) -> Self {
        debug_assert_eq!(ids.len(), adjacency.node_count());
        debug_assert!(names.as_ref().is_none_or(|names| names.len() == ids.len()));
        Self { ids, names, adjacency, proximity: None }
    }

    /// For each node, the least node of its component.
    pub(crate) fn component_roots(&self) -> Vec<u32> {
        component_roots(self.node_count(), self.edges().map(|(u, v, _)| [u, v]))
    }

    /// The number of nodes, isolated ones included.
    pub fn node_count(&self) -> usize {
        self.adjacency.node_count()
    }

    /// The number of distinct pairs of different nodes that share an edge.
    pub fn edge_count(&self) -> usize {
        self.adjacency.targets().len() / 2
    }

    /// The summed weight of the edges that [`edge_count`](Self::edge_count) counts.
    pub fn total_weight(&self) -> f64 {
        match self.adjacency.weights() {
            Some(weights) => weights.iter().fold(0.0, |sum, weight| sum + weight) / 2.0,
            None => self.edge_count() as f64,
        }
    }

    /// The number of nodes with an edge to themselves.
    pub fn self_loop_count(&self) -> usize {
        let loops = self.adjacency.loops().unwrap_or_default();
        loops.iter().filter(|&&weight| weight > 0.0).count()
    }

    /// Each node's id, exactly as it was given.
    pub fn ids(&self) -> &Strings {
        &self.ids
    }

    /// Each node's display label, if any node has one. A node without one shows its id.
    pub fn names(&self) -> Option<&Strings> {
        self.names.as_ref()
    }

    /// The other nodes that `node` shares an edge with, ascending, each with that edge's weight. It
    /// takes O(1) to start.
    #[doc(alias = "neighbours")]
    pub fn neighbors(&self, node: u32) -> impl ExactSizeIterator<Item = (u32, f64)> + Clone {
        self.adjacency.neighbours(node)
    }

    /// The weight of the edge from `node` to itself, or 0, in O(1).
    pub fn self_loop(&self, node: u32) -> f64 {
        assert!((node as usize) < self.node_count(), "there is no node {node}");
        self.adjacency.self_loop(node)
    }

    /// The summed weight of the edges of `node`, in which a self-loop counts once. It takes O(1) if
    /// all edges weigh 1, and otherwise one step for each neighbour.
    pub fn degree(&self, node: u32) -> f64 {
        self.adjacency.degree(node)
    }

    /// Every edge once, as `(u, v, weight)` with `u <= v`, in ascending order.
    pub fn edges(&self) -> impl Iterator<Item = (u32, u32, f64)> + '_ {
        self.adjacency.nodes().flat_map(|u| {
            let own = Some((u, self.adjacency.self_loop(u))).filter(|&(_, weight)| weight > 0.0);
            let later = self.adjacency.neighbours(u).filter(move |&(v, _)| v > u);
            own.into_iter().chain(later).map(move |(v, weight)| (u, v, weight))
        })
    }

    /// A copy with other weights for some of the edges, which are listed in ascending order.
    pub(crate) fn reweighted(&self, changes: &[PairWeight]) -> Result<Self, GraphError> {
        let mut edges = EdgeList::default();
        for (u, v, weight) in self.edges() {
            let change = changes.binary_search_by_key(&[v, u], |&(pair, _)| pair);
            edges.push(u, v, change.map_or(weight, |at| changes[at].1));
        }
        let adjacency = assemble(self.node_count(), edges, Duplicates::Max)?.adjacency;
        Ok(Self::new(self.ids.clone(), self.names.clone(), adjacency))
    }

    pub(crate) fn adjacency(&self) -> &Adjacency {
        &self.adjacency
    }

    pub(crate) fn into_adjacency(self) -> Adjacency {
        self.adjacency
    }

    /// The most [`heap_size`](Self::heap_size) of a graph of nearest neighbours with these `ids` and so many
    /// `edges`.
    pub(crate) fn heap_size_with(ids: &Strings, edges: usize) -> usize {
        ids.heap_size()
            + (ids.len() + 1) * size_of::<u32>()
            + ids.len() * (size_of::<Gap>() / 2 + size_of::<Place>())
            + 2 * edges * (size_of::<u32>() + size_of::<f64>())
    }

    /// The bytes held on the heap.
    pub(crate) fn heap_size(&self) -> usize {
        self.ids.heap_size()
            + self.names.as_ref().map_or(0, Strings::heap_size)
            + self.adjacency.heap_size()
            + self.proximity().map_or(0, Proximity::heap_size)
    }
}
