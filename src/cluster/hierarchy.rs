//! A graph with its whole hierarchy: the entry to everything in `cluster`.

use std::sync::{Arc, OnceLock};

use super::agglomerate::agglomerate;
use super::curve::Scores;
use super::cut_index::CutIndex;
use super::dendrogram::Dendrogram;
use super::refine::{Task, follow_ids};
use super::summary::summarize;
use super::{
    Cancelled, Control, Curve, CurveOptions, CutError, CutOptions, InvalidMerges, Link, Merge,
    Objective, Partition, Refine, Scope, communities,
};
use crate::Graph;

/// A graph and its dendrogram, from which a partition for any k is cut.
///
/// Each [`Objective`] has a dendrogram of its own, and balanced cuts start from that of
/// [`Objective::Modularity`]. A hierarchy is built with one. It builds the other when a cut or a
/// curve first needs it, and keeps it.
///
/// Work that runs in parallel uses the current rayon pool. Results are the same on any number of
/// threads.
#[derive(Debug)]
pub struct Hierarchy {
    graph: Arc<Graph>,
    index: CutIndex,
    other_index: OnceLock<CutIndex>,
}

impl Hierarchy {
    /// Builds the exact greedy hierarchy of the paper, which serves [`Objective::Ncut`].
    pub fn build(graph: impl Into<Arc<Graph>>, control: &Control) -> Result<Self, Cancelled> {
        Self::build_for(graph, Objective::Ncut, control)
    }

    /// Builds the hierarchy that serves `objective`, in O(m) memory and, on most graphs, near-linear
    /// time.
    pub fn build_for(
        graph: impl Into<Arc<Graph>>,
        objective: Objective,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let graph = graph.into();
        let index = build_index(&graph, objective, control)?;
        Ok(Self { graph, index, other_index: OnceLock::new() })
    }

    /// The hierarchy whose [`merges`](Self::merges) were kept from an earlier build.
    pub(crate) fn restore(
        graph: impl Into<Arc<Graph>>,
        objective: Objective,
        merges: Vec<Merge>,
    ) -> Result<Self, InvalidMerges> {
        let graph = graph.into();
        Dendrogram::validate(graph.node_count(), &merges)?;
        let index = CutIndex::new(graph.adjacency(), objective, merges);
        Ok(Self { graph, index, other_index: OnceLock::new() })
    }

    /// The graph that was clustered.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The graph, for a second hierarchy to share.
    pub fn shared_graph(&self) -> Arc<Graph> {
        self.graph.clone()
    }

    /// What it was built for.
    pub fn objective(&self) -> Objective {
        self.index.objective
    }

    /// The n − 1 merges of the dendrogram that it was built with, in order.
    pub fn merges(&self) -> &[Merge] {
        self.index.dendrogram.merges()
    }

    /// The first peak of the default [`curve`](Self::curve).
    pub fn suggested_k(&self) -> usize {
        Scores::unrefined(&self.index, self.nodes_in(Scope::All)).suggested_k()
    }

    /// The partition into `k` clusters.
    pub fn partition(
        &self,
        k: usize,
        options: &CutOptions,
        control: &Control,
    ) -> Result<Partition, CutError> {
        options.validate()?;
        let nodes = self.nodes_in(options.scope);
        if !(1..=nodes).contains(&k) {
            return Err(CutError::KOutOfRange { k, max: nodes });
        }
        let options =
            CutOptions { objective: options.objective.or(Some(self.objective())), ..*options };
        let index = self.index_of(options.dendrogram(self.objective()), control)?;
        let task = Task::new(index, nodes, k, options, control);
        let mut assignment = task.run()?;
        if options.refine != Refine::None {
            follow_ids(&mut assignment, task.unrefined());
        }
        Ok(summarize(&index.layout, task.unrefined(), assignment, &options))
    }

    /// The scores of the cuts over a range of k, with the peaks that suggest one.
    pub fn curve(&self, options: &CurveOptions, control: &Control) -> Result<Curve, CutError> {
        let index = self.index_of(options.objective.unwrap_or(self.objective()), control)?;
        let mut scores = Scores::unrefined(index, self.nodes_in(options.scope));
        let range = scores.range(options)?;
        if options.refined {
            scores.refine(index, &range, control)?;
        }
        Ok(scores.curve(range))
    }

    /// The weights between the clusters of a partition of this graph, ordered by cluster.
    ///
    /// # Panics
    ///
    /// If the partition is of a graph with another number of nodes.
    pub fn links(&self, partition: &Partition) -> Vec<Link> {
        partition.links(&self.index.layout)
    }

    fn index_of(&self, objective: Objective, control: &Control) -> Result<&CutIndex, Cancelled> {
        if objective == self.objective() {
            return Ok(&self.index);
        }
        if let Some(index) = self.other_index.get() {
            return Ok(index);
        }
        // Built outside the lock: a rayon thread that waited inside could be handed its own waiter.
        let index = build_index(&self.graph, objective, control)?;
        Ok(self.other_index.get_or_init(|| index))
    }

    pub(super) fn nodes_in(&self, scope: Scope) -> usize {
        self.index.nodes_in(scope)
    }

    /// The bytes held on the heap, the graph's included.
    pub(crate) fn heap_size(&self) -> usize {
        self.graph.heap_size()
            + self.index.heap_size()
            + self.other_index.get().map_or(0, CutIndex::heap_size)
    }

    /// About the most memory that a build takes beside its graph, for either objective.
    pub(crate) fn build_memory(nodes: usize, edges: usize) -> usize {
        160 * nodes + 70 * edges
    }

    /// About the most memory that one cut into `k` clusters takes beside its hierarchy.
    pub(crate) fn cut_memory(&self, k: usize, options: &CutOptions) -> usize {
        let (nodes, edges) = (self.graph.node_count(), self.graph.edge_count());
        // Most of the graph can lie at a boundary of communities, and little at that of a lowest cut.
        let (per_node, per_edge) = match options.dendrogram(self.objective()) {
            Objective::Ncut => (32, 60),
            Objective::Modularity => (80, 120),
        };
        let search = 80 * nodes + per_edge * edges;
        let refining = match options.refine {
            Refine::None | Refine::Nodes => per_node * nodes,
            Refine::Multilevel => search,
            Refine::Best => 2 * search,
        };
        refining + 200 * k.min(nodes)
    }
}

fn build_index(
    graph: &Graph,
    objective: Objective,
    control: &Control,
) -> Result<CutIndex, Cancelled> {
    let merges = match objective {
        Objective::Ncut => agglomerate(graph, control)?,
        Objective::Modularity => communities::dendrogram(graph, control)?,
    };
    let index = CutIndex::new(graph.adjacency(), objective, merges);
    control.report(1, 1)?;
    Ok(index)
}
