//! The sink of what changes remove. Each removal is checked as it arrives, so that a refusal has its place.

use foldhash::HashSet;

use crate::graph::Interner;
use crate::input::context::NODE_BYTES;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::memory::{Account, Claim};
use crate::{Graph, Points, Strings};

/// The peak that a pair takes in a table which doubles as it grows.
const PAIR_BYTES: usize = 32;

/// The nodes and edges that a graph is to lose. Naming one twice is no fault, since many files list each
/// edge from both its ends.
pub(crate) struct Removals<'g> {
    /// The graph, unless the nodes are points.
    graph: Option<&'g Graph>,
    ids: Interner,
    nodes: Vec<bool>,
    /// The ends of each edge, the lower first.
    edges: HashSet<[u32; 2]>,
    /// The bytes of the graph or the points, and of what is kept here for each node.
    fixed_bytes: usize,
    claim: Claim,
}

impl<'g> Removals<'g> {
    pub(crate) fn from_graph(graph: &'g Graph, memory: &Account) -> Result<Self> {
        Self::new(Some(graph), graph.ids(), graph.heap_size(), memory)
    }

    pub(crate) fn from_points(points: &Points, memory: &Account) -> Result<Self> {
        Self::new(None, points.ids(), points.heap_size(), memory)
    }

    fn new(graph: Option<&'g Graph>, all: &Strings, held: usize, memory: &Account) -> Result<Self> {
        let fixed_bytes = held + 2 * all.heap_size() + NODE_BYTES * all.len();
        let (claim, mut ids) = (memory.claim(fixed_bytes)?, Interner::default());
        all.iter().for_each(|id| _ = ids.intern(id));
        let (nodes, edges) = (vec![false; all.len()], HashSet::default());
        Ok(Self { graph, ids, nodes, edges, fixed_bytes, claim })
    }

    /// The node that had this `id` before the changes.
    pub(crate) fn find(&self, id: &str) -> Option<u32> {
        self.ids.find(id)
    }

    pub(crate) fn has_node(&self, node: u32) -> bool {
        self.nodes[node as usize]
    }

    /// Whether the edge from `u` to `v`, which is not below it, was named itself.
    pub(crate) fn has_edge(&self, u: u32, v: u32) -> bool {
        self.edges.contains(&[u, v])
    }

    pub(crate) fn remove_node(&mut self, id: &str) -> Result<()> {
        let node = self.existing(id)?;
        self.nodes[node as usize] = true;
        Ok(())
    }

    /// Removes an edge with all its weight, so a `weight` that is given has to be that.
    pub(crate) fn remove_edge(&mut self, ends: [&str; 2], weight: Option<f64>) -> Result<()> {
        let graph = self.graph.ok_or_else(ReadError::no_edges_of_points)?;
        let (u, v) = (self.existing(ends[0])?, self.existing(ends[1])?);
        let edge = || format!("edge between {} and {}", Quoted(ends[0]), Quoted(ends[1]));
        let found = graph.adjacency().weight_between(u, v).ok_or_else(|| absent(edge()))?;
        if let Some(weight) = weight.filter(|&weight| weight != found) {
            return Err(ReadError::not_in_graph(format!(
                "the {} weighs {found}, not {weight}; remove it by its two ends alone, and add it \
                 again with any weight that is to stay",
                edge()
            )));
        }
        self.claim.raise_to(self.fixed_bytes + PAIR_BYTES * (self.edges.len() + 1))?;
        self.edges.insert([u.min(v), u.max(v)]);
        Ok(())
    }

    fn existing(&self, id: &str) -> Result<u32> {
        self.find(id).ok_or_else(|| absent(format!("node {}", Quoted(id))))
    }
}

fn absent(what: String) -> ReadError {
    ReadError::not_in_graph(format!("the graph has no {what}; correct it, or leave it out"))
}
