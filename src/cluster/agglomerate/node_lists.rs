//! Small clusters as lists of nodes, whose rows are read from the graph itself.

use rayon::prelude::*;

use super::gain::{Mass, gain};
use super::tuning::{DEGREES_PER_TASK, Prefetch};
use super::{Join, NONE};
use crate::cluster::accumulator::{Accumulator, NOWHERE, WeightedArc};
use crate::cluster::prefetch::prefetch;
use crate::graph::Adjacency;

#[derive(Clone, Copy)]
struct ListItem {
    next: u32,
    /// For the first of a list: the summed length of its nodes' rows.
    row_length: u32,
}

/// A cluster is named by the first node of its list.
pub(super) struct NodeLists<'a> {
    graph: &'a Adjacency,
    /// The name of each node's cluster, or [`NOWHERE`] for an absorbed pendant.
    cluster: Vec<u32>,
    items: Vec<ListItem>,
    mass: Vec<Mass>,
}

/// The buffers of one thread.
#[derive(Default)]
pub(super) struct Scratch {
    nodes: Vec<u32>,
    arcs: Vec<WeightedArc>,
    accumulator: Accumulator,
}

impl<'a> NodeLists<'a> {
    pub(super) fn singletons(graph: &'a Adjacency) -> Self {
        let mass = |node| Mass::new(graph.degree(node), graph.self_loop(node));
        let item = |node| ListItem { next: NONE, row_length: graph.span(node).len() as u32 };
        let (mass, (cluster, items)) = rayon::join(
            || graph.nodes().into_par_iter().with_min_len(DEGREES_PER_TASK).map(mass).collect(),
            || (graph.nodes().collect(), graph.nodes().map(item).collect()),
        );
        Self { graph, cluster, items, mass }
    }

    pub(super) fn graph(&self) -> &'a Adjacency {
        self.graph
    }

    /// The names of all clusters, ascending.
    pub(super) fn names(&self) -> Vec<u32> {
        self.graph.nodes().filter(|&node| self.cluster[node as usize] == node).collect()
    }

    #[inline]
    pub(super) fn mass(&self, cluster: u32) -> Mass {
        self.mass[cluster as usize]
    }

    /// The arcs of a cluster's nodes, inner ones and repeats included.
    #[inline]
    pub(super) fn row_length(&self, cluster: u32) -> u32 {
        self.items[cluster as usize].row_length
    }

    #[inline]
    pub(super) fn prefetch(&self, cluster: u32) {
        prefetch(&self.items, cluster as usize);
        prefetch(&self.mass, cluster as usize);
        prefetch(&self.cluster, cluster as usize);
    }

    /// A pendant's one edge ends up inside the cluster, so the pendant stays off the list.
    pub(super) fn absorb_pendant(&mut self, anchor: u32, pendant: u32, weight: f64) -> Join {
        self.cluster[pendant as usize] = NOWHERE;
        self.add_mass(anchor, pendant, weight)
    }

    fn add_mass(&mut self, kept: u32, absorbed: u32, weight: f64) -> Join {
        let (own, other) = (self.mass(kept), self.mass(absorbed));
        self.mass[kept as usize] = own.with(other, weight);
        Join { kept, absorbed, gain: gain(own, other, weight) }
    }

    /// Merges two clusters that share `weight`, at the cost of the list with the shorter row.
    pub(super) fn merge(&mut self, u: u32, v: u32, weight: f64) -> Join {
        let (kept, absorbed) =
            if self.row_length(u) >= self.row_length(v) { (u, v) } else { (v, u) };
        let (k, a) = (kept as usize, absorbed as usize);
        let mut last = a;
        self.cluster[last] = kept;
        while self.items[last].next != NONE {
            last = self.items[last].next as usize;
            self.cluster[last] = kept;
        }
        self.items[last].next = std::mem::replace(&mut self.items[k].next, absorbed);
        self.items[k].row_length += self.items[a].row_length;
        self.add_mass(kept, absorbed, weight)
    }

    /// Shows `visit` the index of each of `clusters`, and its weight to each other cluster.
    #[inline]
    pub(super) fn visit_rows(
        &self,
        clusters: &[u32],
        scratch: &mut Scratch,
        mut visit: impl FnMut(usize, &[WeightedArc]),
    ) {
        for (batch, first) in clusters.chunks(Prefetch::LISTS).zip((0..).step_by(Prefetch::LISTS)) {
            self.collect_arcs(batch, scratch);
            let mut rest = scratch.arcs.as_slice();
            for (&cluster, at) in batch.iter().zip(first..) {
                let (arcs, later) = rest.split_at(self.row_length(cluster) as usize);
                rest = later;
                scratch.accumulator.start(cluster, arcs.len());
                scratch.accumulator.extend(arcs.iter().copied());
                visit(at, scratch.accumulator.arcs());
            }
        }
    }

    /// Each loop asks for the memory that the next one reads.
    fn collect_arcs(&self, clusters: &[u32], Scratch { nodes, arcs, .. }: &mut Scratch) {
        for &cluster in clusters {
            prefetch(&self.mass, cluster as usize);
            let second = self.items[cluster as usize].next;
            prefetch(&self.items, if second == NONE { cluster } else { second } as usize);
        }
        nodes.clear();
        for &cluster in clusters {
            let mut node = cluster;
            while node != NONE {
                nodes.push(node);
                prefetch(self.graph.offsets(), node as usize);
                node = self.items[node as usize].next;
            }
        }
        for &node in &*nodes {
            let span = self.graph.span(node);
            prefetch(self.graph.targets(), span.start);
            prefetch(self.graph.targets(), span.end);
            if let Some(weights) = self.graph.weights() {
                prefetch(weights, span.start);
            }
        }
        arcs.clear();
        for &node in &*nodes {
            arcs.extend(
                self.graph.neighbours(node).map(|(target, weight)| WeightedArc { target, weight }),
            );
        }
        for arc in arcs {
            arc.target = self.cluster[arc.target as usize];
            prefetch(&self.mass, arc.target as usize);
        }
    }
}
