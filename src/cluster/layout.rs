//! The graph in the dendrogram's leaf order, where a cut touches little but its own boundary.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::Objective;
use super::level::Level;
use crate::graph::Adjacency;

/// Rows for each task.
const BATCH: usize = 4096;

/// The first and last position among a node and its neighbours.
#[derive(Debug, Clone, Copy, Default)]
struct Reach {
    first: u32,
    last: u32,
}

#[derive(Debug)]
pub(super) struct Layout {
    /// By node. Partitions share it, to hand out their labels in node order.
    pub(super) position: Arc<[u32]>,
    /// By position.
    pub(super) node: Vec<u32>,
    pub(super) graph: Level,
    /// The end of each connected component, the largest first.
    pub(super) component_ends: Vec<u32>,
    reach: Vec<Reach>,
}

impl Layout {
    pub(super) fn new(graph: &Adjacency, objective: Objective, position: Vec<u32>) -> Self {
        let mut node = vec![0; position.len()];
        for (number, &at) in graph.nodes().zip(&position) {
            node[at as usize] = number;
        }
        let graph = match objective {
            Objective::Ncut => {
                let degrees = node.par_iter().with_min_len(BATCH).map(|&node| graph.degree(node));
                Level { edges: gather(graph, &node, &position), volume: degrees.collect() }
            }
            // Sorted rows keep the order of the file out of every tie and sum.
            Objective::Modularity => Level::new(graph.renumbered(&node, &position)),
        };
        let edges = &graph.edges;
        let reach_of = |at| {
            edges.row(at).iter().fold(Reach { first: at, last: at }, |reach, &other| Reach {
                first: reach.first.min(other),
                last: reach.last.max(other),
            })
        };
        let reach: Vec<Reach> =
            edges.nodes().into_par_iter().with_min_len(BATCH).map(reach_of).collect();
        Self {
            position: position.into(),
            node,
            graph,
            component_ends: component_ends(&reach),
            reach,
        }
    }

    /// The positions that have a neighbour outside their own of the `runs`, without reading an edge.
    pub(super) fn boundary(&self, runs: impl Iterator<Item = Range<u32>>) -> Vec<u32> {
        let mut boundary = Vec::new();
        for Range { start, end } in runs {
            let members = (start..end).zip(&self.reach[start as usize..end as usize]);
            let exposed = members.filter(|(_, reach)| (reach.first < start) | (reach.last >= end));
            boundary.extend(exposed.map(|(at, _)| at));
        }
        boundary
    }

    pub(super) fn heap_size(&self) -> usize {
        2 * size_of_val(&*self.node)
            + size_of_val(&*self.reach)
            + size_of_val(&*self.component_ends)
            + self.graph.heap_size()
    }
}

/// The rows of `graph` in leaf order, each with its arcs in their old order.
fn gather(graph: &Adjacency, node: &[u32], position: &[u32]) -> Adjacency {
    let mut offsets = Vec::with_capacity(node.len() + 1);
    offsets.push(0);
    offsets.extend(node.iter().scan(0, |end, &node| {
        *end += graph.span(node).len() as u32;
        Some(*end)
    }));
    let targets = gather_rows(graph, node, &offsets, |arc| position[graph.targets()[arc] as usize]);
    let weights = graph.weights().map(|all| gather_rows(graph, node, &offsets, |arc| all[arc]));
    Adjacency::new(offsets, targets, weights, None)
}

/// One value for each arc, with the rows in the order of `nodes`.
fn gather_rows<T: Clone + Default + Send>(
    graph: &Adjacency,
    nodes: &[u32],
    offsets: &[u32],
    value: impl Fn(usize) -> T + Sync,
) -> Vec<T> {
    let mut values = vec![T::default(); graph.targets().len()];
    let mut rest = values.as_mut_slice();
    let mut batches = Vec::new();
    for (batch, first) in nodes.chunks(BATCH).zip((0..).step_by(BATCH)) {
        let arcs = offsets[first + batch.len()] - offsets[first];
        let (slots, later) = rest.split_at_mut(arcs as usize);
        batches.push((batch, slots));
        rest = later;
    }
    batches.into_par_iter().for_each(|(batch, mut slots)| {
        for &node in batch {
            let span = graph.span(node);
            let (row, later) = slots.split_at_mut(span.len());
            row.iter_mut().zip(span).for_each(|(slot, arc)| *slot = value(arc));
            slots = later;
        }
    });
    values
}

/// Components are ranges of the leaf order, so each ends where no edge reaches further.
fn component_ends(reach: &[Reach]) -> Vec<u32> {
    let mut furthest = 0;
    let ends = reach.iter().zip(1..).filter(|&(reach, end)| {
        furthest = reach.last.max(furthest);
        furthest < end
    });
    ends.map(|(_, end)| end).collect()
}
