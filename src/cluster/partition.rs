//! A finished partition and its figures.

use std::borrow::Cow;
use std::sync::Arc;

use super::accumulator::{Accumulator, NOWHERE, WeightedArc};
use super::layout::Layout;
use super::nested::Nesting;
use super::provenance::Provenance;
use crate::graph::Adjacency;
use crate::graph::Strengths;
use crate::{CutOptions, Graph, Objective, Warning};

/// The most nodes that [`Cluster::top_nodes`] lists.
pub(super) const TOP_NODES: usize = 5;

/// The nodes of a graph in exactly k clusters, none empty, with ids from 0.
#[derive(Debug, Clone, PartialEq)]
pub struct Partition {
    /// The label of each position in the leaf order. Positions past the end are outside the scope.
    pub(super) labels: Vec<u32>,
    pub(super) position: Arc<[u32]>,
    pub(super) clusters: Vec<Cluster>,
    pub(super) warnings: Vec<Warning>,
    pub(super) options: CutOptions,
    /// Where its loads come from, if they have a name.
    pub(crate) size_by: Option<Arc<str>>,
    pub(super) given: Option<Provenance>,
    pub(super) nesting: Option<Nesting>,
}

/// The figures of one cluster.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Cluster {
    /// Its label.
    pub id: u32,
    /// The number of its nodes.
    pub size: usize,
    /// The sum of its nodes' loads, if the hierarchy [has any](super::Hierarchy::with_loads).
    pub load: Option<f64>,
    /// The summed degree of its nodes.
    pub volume: f64,
    /// The weight of the edges that leave it.
    pub cut: f64,
    /// The share of its volume that stays inside, or 1 if it has no edges.
    pub association: f64,
    /// Whether its nodes are connected among themselves.
    pub connected: bool,
    pub(super) top_nodes: [u32; TOP_NODES],
}

/// The edges between two clusters of one partition.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// The cluster with the lower id.
    pub from: u32,
    /// The cluster with the higher id.
    pub to: u32,
    /// The summed weight.
    pub weight: f64,
}

/// The nodes that a cluster of one partition shares with a cluster of another.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Flow {
    /// The cluster in the first partition.
    pub from: u32,
    /// The cluster in the second partition.
    pub to: u32,
    /// The number of nodes.
    pub size: usize,
}

impl Cluster {
    /// Up to five of its nodes, those of highest degree first.
    pub fn top_nodes(&self) -> &[u32] {
        &self.top_nodes[..self.size.min(TOP_NODES)]
    }
}

impl Partition {
    /// The number of clusters.
    pub fn k(&self) -> usize {
        self.clusters.len()
    }

    /// The clusters, by id.
    pub fn clusters(&self) -> &[Cluster] {
        &self.clusters
    }

    /// The cluster that a user asks for by its `id`.
    pub(crate) fn cluster(&self, id: u32) -> Result<&Cluster, String> {
        let missing =
            || format!("there is no cluster {id}; the ids run from 0 to {}", self.k() - 1);
        self.clusters.get(id as usize).ok_or_else(missing)
    }

    /// The normalized cut: the sum of each cluster's cut over its volume.
    pub fn ncut(&self) -> f64 {
        let exposed = self.clusters.iter().filter(|cluster| cluster.cut > 0.0);
        exposed.fold(0.0, |sum, cluster| sum + (cluster.cut / cluster.volume).min(1.0))
    }

    /// The normalized association, which is k − [`ncut`](Self::ncut).
    pub fn nassoc(&self) -> f64 {
        self.k() as f64 - self.ncut()
    }

    /// Newman's modularity of the clustered nodes, or 0 if they have no edges.
    pub fn modularity(&self) -> f64 {
        let total: f64 = self.clusters.iter().map(|cluster| cluster.volume).sum();
        let linked = self.clusters.iter().filter(|cluster| cluster.volume > 0.0);
        linked.fold(0.0, |sum, cluster| {
            let share = cluster.volume / total;
            sum + share * (cluster.association - share)
        })
    }

    /// The cluster of `node`, unless it lies outside the [`Scope`](super::Scope) or the graph, or is an outlier
    /// that was [set aside](Graph::without_outliers).
    #[inline]
    pub fn label(&self, node: u32) -> Option<u32> {
        self.labels.get(*self.position.get(node as usize)? as usize).copied()
    }

    /// The [`label`](Self::label) of every node, in node order.
    pub fn labels(&self) -> impl ExactSizeIterator<Item = Option<u32>> + Clone {
        self.position.iter().map(|&at| self.labels.get(at as usize).copied())
    }

    /// All [labels](Self::labels), each as `code` makes it. That is done before they are put in node order, which is
    /// quicker if the codes are narrow.
    #[cfg(feature = "server")]
    pub(crate) fn coded_labels<T: Copy + Send + Sync>(
        &self,
        code: impl Fn(Option<u32>) -> T,
    ) -> Vec<T> {
        use rayon::prelude::*;
        let mut codes: Vec<T> = self.labels.iter().map(|&label| code(Some(label))).collect();
        codes.resize(self.position.len(), code(None));
        self.position.par_iter().map(|&at| codes[at as usize]).collect()
    }

    /// The share of the weight of `node` that lies in its own cluster, if it has one. It is 1 for a node without
    /// edges, and equal points have the same. `graph` is the one that was cut.
    pub fn strength(&self, graph: &Graph, node: u32) -> Option<f64> {
        self.strengths(graph).of(node)
    }

    /// The [`strength`](Self::strength) of any number of nodes.
    pub(crate) fn strengths<'a>(
        &'a self,
        graph: &'a Graph,
    ) -> Strengths<'a, impl Fn(u32) -> Option<u32>> {
        Strengths::new(graph, |node| self.label(node))
    }

    /// The nodes of a cluster, ascending, in O(n).
    pub fn members(&self, cluster: u32) -> impl Iterator<Item = u32> + Clone {
        (0..).zip(self.labels()).filter(move |&(_, label)| label == Some(cluster)).map(|it| it.0)
    }

    /// Its place among [levels](super::LevelsPlan), from 0 for the coarsest, if it is one of them.
    pub fn level(&self) -> Option<usize> {
        self.nesting.as_ref().map(|nesting| nesting.level)
    }

    /// The cluster one [level](Self::level) up that `cluster` lies in, if there is such a level.
    pub fn parent(&self, cluster: u32) -> Option<u32> {
        self.nesting.as_ref()?.parents.get(cluster as usize).copied()
    }

    /// The options that it was cut with, its objective filled in.
    pub fn options(&self) -> &CutOptions {
        &self.options
    }

    /// What it was cut for.
    pub fn objective(&self) -> Objective {
        self.options.objective()
    }

    /// What may make this partition less useful than it looks, and what to try.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// How the nodes regroup in another partition of the same graph, ordered by cluster. Nodes that
    /// lack a label in either are left out.
    ///
    /// # Panics
    ///
    /// If the other is of a graph with another number of nodes.
    pub fn flows_to(&self, other: &Partition) -> Vec<Flow> {
        let mut flows = flows(&self.labels, &other.labels_in(&self.position));
        flows.retain(|flow| flow.to != NOWHERE);
        flows
    }

    /// The weights between clusters, ordered by cluster. `layout` may be of any dendrogram.
    pub(super) fn links(&self, layout: &Layout) -> Vec<Link> {
        links(&layout.graph.edges, &self.labels_in(&layout.position), self.k())
    }

    /// The labels in the leaf order that has each node at `position`. Nodes outside the scope are
    /// `NOWHERE`, or lie past the end.
    pub(super) fn labels_in(&self, position: &Arc<[u32]>) -> Cow<'_, [u32]> {
        assert_eq!(self.position.len(), position.len(), "the partition is of another graph");
        if Arc::ptr_eq(&self.position, position) {
            return Cow::Borrowed(&self.labels);
        }
        let mut labels = vec![NOWHERE; position.len()];
        for (label, &at) in self.labels().zip(position.iter()) {
            labels[at as usize] = label.unwrap_or(NOWHERE);
        }
        Cow::Owned(labels)
    }

    pub(crate) fn heap_size(&self) -> usize {
        Self::heap_size_at(self.labels.len(), self.clusters.len())
            + self.given.as_ref().map_or(0, Provenance::heap_size)
            + self.nesting.as_ref().map_or(0, |nesting| size_of_val(&*nesting.parents))
    }

    /// The bytes that a partition of so many `nodes` into `k` clusters will hold on the heap.
    pub(crate) fn heap_size_at(nodes: usize, k: usize) -> usize {
        nodes * size_of::<u32>() + k.min(nodes) * size_of::<Cluster>()
    }
}

/// Counts the positions of each pair of labels. In leaf order they come in long runs.
pub(super) fn flows(from: &[u32], to: &[u32]) -> Vec<Flow> {
    let mut runs: Vec<Flow> = Vec::new();
    for (&from, &to) in from.iter().zip(to) {
        match runs.last_mut() {
            Some(run) if (run.from, run.to) == (from, to) => run.size += 1,
            _ => runs.push(Flow { from, to, size: 1 }),
        }
    }
    runs.sort_unstable_by_key(|run| (run.from, run.to));
    runs.dedup_by(|next, flow| {
        let same = (next.from, next.to) == (flow.from, flow.to);
        flow.size += if same { next.size } else { 0 };
        same
    });
    runs
}

fn links(graph: &Adjacency, labels: &[u32], k: usize) -> Vec<Link> {
    let mut members: Vec<u32> =
        (0..labels.len() as u32).filter(|&at| labels[at as usize] != NOWHERE).collect();
    members.sort_by_key(|&at| labels[at as usize]);
    let (mut links, mut accumulator) = (Vec::new(), Accumulator::default());
    for cluster in members.chunk_by(|&a, &b| labels[a as usize] == labels[b as usize]) {
        let from = labels[cluster[0] as usize];
        accumulator
            .start(from, cluster.iter().map(|&at| graph.span(at).len()).sum::<usize>().min(k));
        let arcs = cluster.iter().flat_map(|&at| graph.neighbours(at));
        let arcs =
            arcs.map(|(other, weight)| WeightedArc { target: labels[other as usize], weight });
        accumulator.extend(arcs.filter(|arc| arc.target > from));
        let first = links.len();
        links.extend(accumulator.arcs().iter().map(|arc| Link {
            from,
            to: arc.target,
            weight: arc.weight,
        }));
        links[first..].sort_unstable_by_key(|link| link.to);
    }
    links
}
