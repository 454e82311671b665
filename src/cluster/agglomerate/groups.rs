//! Small clusters as lists of nodes, whose rows are read from the graph itself.

use rayon::prelude::*;

use super::gain::{Mass, gain};
use super::{Join, NONE};
use crate::cluster::accumulator::{Accumulator, NOWHERE, WeightedArc};
use crate::cluster::prefetch::prefetch;
use crate::graph::Adjacency;

/// Clusters whose memory is asked for together.
const STAGE: usize = 64;

#[derive(Clone, Copy)]
struct Member {
    next: u32,
    /// For the first of a list: the summed length of the members' rows.
    row_length: u32,
}

/// A cluster is named by the first node of its list.
pub(super) struct Groups<'a> {
    graph: &'a Adjacency,
    cluster: Vec<u32>,
    members: Vec<Member>,
    mass: Vec<Mass>,
}

#[derive(Default)]
pub(super) struct Scratch {
    nodes: Vec<u32>,
    arcs: Vec<WeightedArc>,
    accumulator: Accumulator,
}

impl<'a> Groups<'a> {
    pub(super) fn singletons(graph: &'a Adjacency) -> Self {
        let mass = |node| Mass::new(graph.degree(node), graph.self_loop(node));
        let member = |node| Member { next: NONE, row_length: graph.span(node).len() as u32 };
        let (mass, (cluster, members)) = rayon::join(
            || graph.nodes().into_par_iter().with_min_len(1 << 14).map(mass).collect(),
            || (graph.nodes().collect(), graph.nodes().map(member).collect()),
        );
        Self { graph, cluster, members, mass }
    }

    pub(super) fn graph(&self) -> &'a Adjacency {
        self.graph
    }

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
        self.members[cluster as usize].row_length
    }

    #[inline]
    pub(super) fn prefetch(&self, cluster: u32) {
        prefetch(&self.members, cluster as usize);
        prefetch(&self.mass, cluster as usize);
        prefetch(&self.cluster, cluster as usize);
    }

    /// A leaf's one edge ends up inside the cluster, so the leaf stays off the list.
    pub(super) fn absorb_leaf(&mut self, stem: u32, leaf: u32, weight: f64) -> Join {
        self.cluster[leaf as usize] = NOWHERE;
        self.add_mass(stem, leaf, weight)
    }

    fn add_mass(&mut self, kept: u32, absorbed: u32, weight: f64) -> Join {
        let (own, other) = (self.mass(kept), self.mass(absorbed));
        self.mass[kept as usize] = own.with(other, weight);
        Join { kept, absorbed, gain: gain(own, other, weight) }
    }

    pub(super) fn merge(&mut self, u: u32, v: u32, weight: f64) -> Join {
        let (kept, absorbed) =
            if self.row_length(u) >= self.row_length(v) { (u, v) } else { (v, u) };
        let (k, a) = (kept as usize, absorbed as usize);
        let mut last = a;
        self.cluster[last] = kept;
        while self.members[last].next != NONE {
            last = self.members[last].next as usize;
            self.cluster[last] = kept;
        }
        self.members[last].next = std::mem::replace(&mut self.members[k].next, absorbed);
        self.members[k].row_length += self.members[a].row_length;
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
        for (stage, first) in clusters.chunks(STAGE).zip((0..).step_by(STAGE)) {
            self.collect_arcs(stage, scratch);
            let mut rest = scratch.arcs.as_slice();
            for (&cluster, at) in stage.iter().zip(first..) {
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
            let second = self.members[cluster as usize].next;
            prefetch(&self.members, if second == NONE { cluster } else { second } as usize);
        }
        nodes.clear();
        for &cluster in clusters {
            let mut node = cluster;
            while node != NONE {
                nodes.push(node);
                prefetch(self.graph.offsets(), node as usize);
                node = self.members[node as usize].next;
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
