//! A graph with its whole hierarchy: the entry to everything in `cluster`.

use std::sync::{Arc, OnceLock};

use super::agglomerate::agglomerate;
use super::curve::Scores;
use super::cut_index::CutIndex;
use super::dendrogram::Dendrogram;
use super::given::Given;
use super::limits::SizeLimits;
use super::refine::{Task, k_within};
use super::structure::{Evidence, lack_of_structure};
use super::summary::summarize;
use super::{
    Cancelled, Control, Curve, CurveOptions, CutError, CutOptions, InvalidMerges, Link, Merge,
    Objective, Partition, Refine, Scope, communities,
};
use crate::{Graph, Labels};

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
    /// By objective, once a cut has needed it.
    lack_of_structure: [OnceLock<Option<Evidence>>; 2],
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
        Ok(Self::new(graph, index))
    }

    /// The hierarchy whose [`merges`](Self::merges) were kept from an earlier build.
    pub(crate) fn restore(
        graph: impl Into<Arc<Graph>>,
        objective: Objective,
        merges: Vec<Merge>,
    ) -> Result<Self, InvalidMerges> {
        let graph = graph.into();
        Dendrogram::validate(graph.node_count(), &merges)?;
        let index = CutIndex::new(&graph, objective, merges);
        Ok(Self::new(graph, index))
    }

    fn new(graph: Arc<Graph>, index: CutIndex) -> Self {
        Self { graph, index, other_index: OnceLock::new(), lack_of_structure: Default::default() }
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
        let (options, nodes) = self.settle(options)?;
        if !(1..=nodes).contains(&k) {
            return Err(CutError::KOutOfRange { k, max: nodes });
        }
        SizeLimits::of(&options, nodes).check(nodes, k).map_err(CutError::Impossible)?;
        let index = self.index_for(&options, control)?;
        let task = Task::new(index, nodes, k, options, control);
        let mut assignment = task.run()?;
        task.restore_ids(&mut assignment);
        let lack = self.lack_of_structure(index, control)?;
        Ok(summarize(index, task.plain_start(), assignment, lack, &options))
    }

    /// The partition that comes from refining given `labels`, such as yesterday's.
    ///
    /// It has a cluster for each label. A label from 0 to k − 1 stays its cluster's id, and nodes
    /// without one join their neighbours.
    ///
    /// ```
    /// use ganc::{Control, CutOptions, Duplicates, Graph, Hierarchy, Labels};
    ///
    /// let path = Graph::from_edges(6, (1..6).map(|node| (node - 1, node, 1.0)), Duplicates::Sum)?;
    /// let given: Labels = [Some("a"), None, Some("b"), Some("b"), None, None].into_iter().collect();
    /// let control = Control::new();
    /// let hierarchy = Hierarchy::build(path, &control)?;
    /// let partition = hierarchy.partition_from(&given, &CutOptions::default(), &control)?;
    /// assert!(partition.labels().eq([0, 0, 0, 1, 1, 1].map(Some)));
    /// assert_eq!((partition.given_label(1), partition.moved()), (Some("b"), Some(1)));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn partition_from(
        &self,
        labels: &Labels,
        options: &CutOptions,
        control: &Control,
    ) -> Result<Partition, CutError> {
        let (options, nodes) = self.settle(options)?;
        let index = self.index_for(&options, control)?;
        let given = Given::new(&index.layout, nodes, labels).map_err(CutError::Impossible)?;
        SizeLimits::of(&options, nodes).check(nodes, given.k()).map_err(CutError::Impossible)?;
        let task = Task::new(index, nodes, given.k(), options, control);
        let assignment = task.run_from(&given.completed(&index.layout))?;
        Ok(given.annotate(&index.layout, summarize(index, None, assignment, None, &options)))
    }

    /// The number of clusters that the cut into `k` comes to within the size limits of `options`.
    pub(super) fn k_within_limits(
        &self,
        k: usize,
        options: &CutOptions,
        control: &Control,
    ) -> Result<usize, CutError> {
        let (options, nodes) = self.settle(options)?;
        let limits = SizeLimits::of(&options, nodes);
        if limits == SizeLimits::NONE {
            return Ok(k);
        }
        let k = k_within(self.index_for(&options, control)?, nodes, k, limits, control)?;
        // If no k is allowed, the cut says so.
        Ok(k.min(*limits.ks(nodes).end()).max(*limits.ks(nodes).start()))
    }

    /// Valid options with their objective filled in, and the number of nodes that they cluster.
    fn settle(&self, options: &CutOptions) -> Result<(CutOptions, usize), CutError> {
        options.validate()?;
        let objective = options.objective.or(Some(self.objective()));
        Ok((CutOptions { objective, ..*options }, self.nodes_in(options.scope)))
    }

    fn index_for(&self, options: &CutOptions, control: &Control) -> Result<&CutIndex, Cancelled> {
        self.index_of(options.dendrogram(self.objective(), self.graph.node_count()), control)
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
        once(&self.other_index, || build_index(&self.graph, objective, control))
    }

    fn lack_of_structure(
        &self,
        index: &CutIndex,
        control: &Control,
    ) -> Result<Option<Evidence>, Cancelled> {
        let known = &self.lack_of_structure[index.objective as usize];
        once(known, || lack_of_structure(&self.graph, index, control)).copied()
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
        200 * nodes + 70 * edges
    }

    /// The same for reading stored merges and [restoring](Self::restore) a hierarchy from them.
    /// Raising it could bar a stored graph from the server that has built it.
    pub(crate) fn restore_memory(nodes: usize, edges: usize) -> usize {
        160 * nodes + 70 * edges
    }

    /// About the most memory that one cut into `k` clusters takes beside its hierarchy.
    pub(crate) fn cut_memory(&self, k: usize, options: &CutOptions) -> usize {
        let (nodes, edges) = (self.graph.node_count(), self.graph.edge_count());
        // Most of the graph can lie at a boundary of communities, and little at that of a lowest cut.
        let (per_node, per_edge) = match options.dendrogram(self.objective(), nodes) {
            Objective::Ncut => (32, 60),
            Objective::Modularity => (80, 120),
        };
        let search = 80 * nodes + per_edge * edges;
        let refining = match options.refine {
            Refine::None | Refine::Nodes => per_node * nodes,
            Refine::Multilevel => search,
            Refine::Best => 2 * search,
        };
        // Under size limits a cut starts from up to one subtree for each node, and merges those.
        let has_limits = SizeLimits::of(options, nodes) != SizeLimits::NONE;
        refining + if has_limits { 200 * nodes + 50 * edges } else { 200 * k.min(nodes) }
    }
}

/// Makes the value outside the lock: a rayon thread that waited inside could be handed its own waiter.
fn once<T>(
    cell: &OnceLock<T>,
    make: impl FnOnce() -> Result<T, Cancelled>,
) -> Result<&T, Cancelled> {
    if let Some(value) = cell.get() {
        return Ok(value);
    }
    let value = make()?;
    Ok(cell.get_or_init(|| value))
}

fn build_index(
    graph: &Graph,
    objective: Objective,
    control: &Control,
) -> Result<CutIndex, Cancelled> {
    let merges = match objective {
        Objective::Ncut => agglomerate(graph, control)?,
        Objective::Modularity => {
            control.step("communities", || communities::dendrogram(graph, control))?
        }
    };
    let index = control.step("index", || CutIndex::new(graph, objective, merges));
    control.report(1, 1)?;
    Ok(index)
}
