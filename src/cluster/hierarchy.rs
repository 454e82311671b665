//! A graph with its whole hierarchy: the entry to everything in `cluster`.

use std::sync::{Arc, OnceLock};

use super::centres::centres;
use super::cut_index::CutIndex;
use super::cutter::Cutter;
use super::dendrogram::Dendrogram;
use super::given::Given;
use super::limits::SizeLimits;
use super::refine::Task;
use super::summary::summarize;
use super::{
    Cancelled, Control, Curve, CurveOptions, CutError, CutOptions, InvalidMerges, Link, Merge,
    Objective, Partition, Refine, RequestError, Scope, Structure, TreeKind, update,
};
use crate::{Graph, Labels};

/// A graph and its dendrogram, from which a partition for any k is cut.
///
/// Each [`Objective`] has a dendrogram of its own, and balanced cuts start from that of
/// [`Objective::Modularity`]. A hierarchy is built with one. It builds another when a cut or a
/// curve first needs it, and keeps it.
///
/// Work that runs in parallel uses the current rayon pool. Results are the same on any number of
/// threads.
#[derive(Debug)]
pub struct Hierarchy {
    graph: Arc<Graph>,
    index: CutIndex,
    structure: Structure,
    /// The graph's other hierarchies, by objective. The service caches each by itself and leaves these empty.
    others: [OnceLock<Box<Self>>; Objective::ALL.len()],
    /// The hierarchy of the graph without its outliers, likewise.
    inliers: OnceLock<Box<Self>>,
}

impl Hierarchy {
    /// Builds the exact greedy hierarchy of the paper, which serves [`Objective::Ncut`]. For a graph of points
    /// or distances, its top is then built again by bisection.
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
        Self::build_tree(graph.into(), objective.tree(), control)
    }

    pub(crate) fn build_tree(
        graph: Arc<Graph>,
        tree: TreeKind,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let merges = tree.merges(&graph, control)?;
        // What follows has no share of the progress, which would otherwise fall back.
        let hierarchy = Self::new(graph, tree, merges, None, &control.stage(1.0..1.0))?;
        control.stage(0.0..1.0).report(1, 1)?;
        Ok(hierarchy)
    }

    /// The hierarchy whose [`merges`](Self::merges) and [`structure`](Self::structure) were kept from an
    /// earlier build. If the structure was not, it is decided now.
    pub(crate) fn restore(
        graph: Arc<Graph>,
        tree: TreeKind,
        merges: Vec<Merge>,
        structure: Option<Structure>,
    ) -> Result<Self, InvalidMerges> {
        Dendrogram::validate(graph.node_count(), &merges)?;
        Ok(Self::new(graph, tree, merges, structure, &Control::new()).expect("none can cancel it"))
    }

    fn new(
        graph: Arc<Graph>,
        tree: TreeKind,
        merges: Vec<Merge>,
        structure: Option<Structure>,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let is_told_by_index = tree == TreeKind::LOWEST_CUT && graph.places().is_some();
        // This comes first, since its memory would not fit beside that of the index.
        let structure = match structure {
            None if !is_told_by_index => Some(Structure::of(&graph, tree, &merges, control)?),
            known => known,
        };
        let index = control.step("index", || CutIndex::new(&graph, tree, merges));
        let structure = structure.unwrap_or_else(|| Structure::of_points(&index));
        Ok(Self { graph, index, structure, others: Default::default(), inliers: OnceLock::new() })
    }

    /// The graph that was clustered.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The graph, for a second hierarchy to share.
    pub fn shared_graph(&self) -> Arc<Graph> {
        self.graph.clone()
    }

    /// The objective that it was built for.
    pub fn objective(&self) -> Objective {
        self.index.tree.objective()
    }

    pub(crate) fn structure(&self) -> Structure {
        self.structure
    }

    /// The n − 1 merges of the dendrogram that it was built with, in order.
    pub fn merges(&self) -> &[Merge] {
        self.index.dendrogram.merges()
    }

    /// The first peak of the default [`curve`](Self::curve).
    pub fn suggested_k(&self) -> usize {
        self.index.suggested_k(Scope::All)
    }

    /// The partition into `k` clusters.
    pub fn partition(
        &self,
        k: usize,
        options: &CutOptions,
        control: &Control,
    ) -> Result<Partition, CutError> {
        let this = self.for_outliers(options.outliers, control)?;
        let (options, nodes) = this.settle(&CutOptions { update: false, ..*options })?;
        options.check_k(nodes, k)?;
        let Self { index, structure, .. } = this.for_cut(k, &options, control)?;
        let task = Task::new(index, nodes, k, options, control);
        Ok(summarize(index, task.plain_start(), task.cut()?, *structure, &options))
    }

    /// The partition that comes from refining given `labels`, such as yesterday's.
    ///
    /// It has a cluster for each label. A label from 0 to k − 1 stays its cluster's id, and nodes
    /// without one join their neighbours.
    ///
    /// With [`CutOptions::update`] the clusters are carried forward instead. Nodes move only in clear cases, new
    /// groups become new clusters, and clusters that have grown apart or together split or merge. Each keeps its
    /// [label](Partition::given_label), and tells its [change](Partition::change).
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
        let this = self.for_outliers(options.outliers, control)?;
        let (options, nodes) = this.settle(options)?;
        let hierarchy = this.for_cut(this.k_of(labels, options.scope), &options, control)?;
        let index = &hierarchy.index;
        let given = Given::new(&index.layout, nodes, labels).map_err(CutError::Impossible)?;
        if options.update {
            return update::partition(
                Cutter::new(index, nodes, options, control),
                this.graph.ids(),
                &given,
            );
        }
        options.check_k(nodes, given.k())?;
        let task = Task::new(index, nodes, given.k(), options, control);
        let assignment = task.run_from(&given.completed(&index.layout))?;
        // The tree's lack of structure says nothing against clusters that came from elsewhere.
        let partition = summarize(index, None, assignment, Structure::Unknown, &options);
        Ok(given.annotate(&index.layout, partition))
    }

    /// The levels that come from [updating](Self::partition_from) given ones, which nest from coarse to fine.
    /// There are as many as before, and only the last is held to [`CutOptions::max_size`].
    pub fn levels_from(
        &self,
        levels: &[Labels],
        options: &CutOptions,
        control: &Control,
    ) -> Result<Vec<Partition>, CutError> {
        let this = self.for_outliers(options.outliers, control)?;
        let (options, nodes) = this.settle(&CutOptions { update: true, ..*options })?;
        let Some(last) = levels.last() else { return Ok(Vec::new()) };
        let index =
            &this.for_cut(this.k_of(last, options.scope), &options.uncapped(), control)?.index;
        let given = levels.iter().map(|labels| Given::new(&index.layout, nodes, labels));
        let given: Vec<_> = given.collect::<Result<_, _>>().map_err(CutError::Impossible)?;
        update::levels(Cutter::new(index, nodes, options, control), this.graph.ids(), &given)
    }

    /// The levels at the ascending `ks` and below, as [`nested`](super::nested) describes them. With `scales_from` they are
    /// instead the graph's own scales, from that k up to the last of `ks`.
    pub(super) fn levels(
        &self,
        ks: &[usize],
        scales_from: Option<usize>,
        options: &CutOptions,
        control: &Control,
    ) -> Result<Vec<Partition>, CutError> {
        let this = self.for_outliers(options.outliers, control)?;
        let (options, nodes) = this.settle(options)?;
        ks.iter().try_for_each(|&k| options.uncapped().check_k(nodes, k))?;
        let finest = ks[ks.len() - 1];
        let Self { index, structure, .. } = this.for_cut(finest, &options.uncapped(), control)?;
        let cutter = Cutter::new(index, nodes, options, control);
        let levels = match scales_from {
            Some(least) => cutter.nest(&cutter.scales(least..=finest))?,
            None => cutter.reconcile(cutter.nest(ks)?)?,
        };
        Ok(cutter.describe(cutter.with_divisions(levels)?, *structure))
    }

    /// The number of clusters that `labels` make in a `scope`.
    pub(crate) fn k_of(&self, labels: &Labels, scope: Scope) -> usize {
        Given::count(&self.index.layout, self.nodes_in(scope), labels)
    }

    /// The number of clusters that the cut into `k` comes to within the size limits of `options`.
    pub(super) fn k_within_limits(
        &self,
        k: usize,
        options: &CutOptions,
        control: &Control,
    ) -> Result<usize, CutError> {
        let this = self.for_outliers(options.outliers, control)?;
        let (options, nodes) = this.settle(options)?;
        let index = &this.for_cut(k, &options, control)?.index;
        Ok(Cutter::new(index, nodes, options, control).k_within_limits(k)?)
    }

    /// Valid options with their objective filled in, and the number of nodes that they cluster.
    fn settle(&self, options: &CutOptions) -> Result<(CutOptions, usize), CutError> {
        options.validate()?;
        let objective = options.objective.or(Some(self.objective()));
        Ok((CutOptions { objective, ..*options }, self.nodes_in(options.scope)))
    }

    /// The scores of the cuts over a range of k, with the peaks that suggest one.
    pub fn curve(&self, options: &CurveOptions, control: &Control) -> Result<Curve, CutError> {
        let this = self.for_outliers(options.outliers, control)?;
        let objective = options.objective.or(Some(this.objective()));
        let tree = CurveOptions { objective, ..*options }.tree();
        let Self { index, structure, .. } = this.with_tree(tree, control)?;
        Curve::of(index, *structure, options, control)
    }

    /// The weights between the clusters of a partition of this graph, ordered by cluster.
    ///
    /// # Panics
    ///
    /// If the partition is of a graph with another number of nodes.
    pub fn links(&self, partition: &Partition) -> Vec<Link> {
        partition.links(&self.index.layout)
    }

    /// The most central node of each cluster of a partition of this graph, by id: about the one from which the
    /// fewest steps inside the cluster lead to all others.
    ///
    /// # Panics
    ///
    /// If the partition is of a graph with another number of nodes.
    pub fn central_nodes(&self, partition: &Partition) -> Vec<u32> {
        let layout = &self.index.layout;
        let centres =
            centres(&layout.graph.edges, &partition.labels_in(&layout.position), partition.k());
        centres.into_iter().map(|at| layout.node[at as usize]).collect()
    }

    /// The hierarchy that is cut into `k` clusters for `options`, whose objective is filled in.
    pub(super) fn for_cut(
        &self,
        k: usize,
        options: &CutOptions,
        control: &Control,
    ) -> Result<&Self, Cancelled> {
        self.with_tree(options.tree_at(self.nodes_in(options.scope), k), control)
    }

    /// The graph's hierarchy with this `tree`, which is built if this is the first need of it.
    fn with_tree(&self, tree: TreeKind, control: &Control) -> Result<&Self, Cancelled> {
        if tree == self.index.tree {
            return Ok(self);
        }
        let kept = &self.others[tree.objective() as usize];
        if let Some(other) = kept.get() {
            return Ok(other);
        }
        // It is built outside the lock: a rayon thread that waited inside could be handed its own waiter.
        let other = Self::build_tree(self.graph.clone(), tree, control)?;
        Ok(kept.get_or_init(|| Box::new(other)))
    }

    /// The hierarchy that has the graph's outliers set aside if that `is_asked`. It is built at the first need.
    pub(super) fn for_outliers(
        &self,
        is_asked: bool,
        control: &Control,
    ) -> Result<&Self, CutError> {
        if !is_asked || self.graph.sets_outliers_aside() {
            return Ok(self);
        }
        if let Some(inliers) = self.inliers.get() {
            return Ok(inliers);
        }
        let graph = self
            .graph
            .without_outliers()
            .map_err(|why| CutError::Impossible(RequestError(why.advice())))?;
        let inliers = Self::build_tree(graph.into(), self.index.tree, control)?;
        Ok(self.inliers.get_or_init(|| Box::new(inliers)))
    }

    pub(super) fn nodes_in(&self, scope: Scope) -> usize {
        self.index.nodes_in(scope)
    }

    /// The bytes held on the heap, the graph's included.
    pub(crate) fn heap_size(&self) -> usize {
        self.graph.heap_size() + self.index.heap_size()
    }

    /// About the most memory that a build takes beside its graph, for any objective. That of points is
    /// built on a copy, the graph `of_sites`.
    pub(crate) fn build_memory(nodes: usize, edges: usize, of_sites: bool) -> usize {
        let copy = if of_sites { 80 * nodes + 24 * edges } else { 0 };
        // The communities of a small graph are sought in several runs at once.
        copy + 200 * nodes + 70 * edges + (40 * edges).min(4 << 20)
    }

    /// About the most memory that reading stored merges and [restoring](Self::restore) a hierarchy take.
    /// Raising it could bar a stored graph from the server that has built it.
    pub(crate) fn restore_memory(nodes: usize, edges: usize) -> usize {
        160 * nodes + 70 * edges
    }

    /// About the most memory that a curve of its own tree takes beside it, on so many `threads`.
    pub(crate) fn curve_memory(&self, options: &CurveOptions, threads: usize) -> usize {
        let cuts = if options.refined { threads } else { 0 };
        let (nodes, max_k) = (self.graph.node_count(), options.max_k.unwrap_or(1));
        let codelengths = if options.by_codelength { 64 * nodes } else { 0 };
        let separation = if self.index.has_places { 80 * nodes } else { 0 };
        64 * nodes
            + separation
            + codelengths
            + 176 * max_k.min(nodes)
            + cuts * self.cut_memory(max_k, &CutOptions::default())
    }

    /// About the most memory that so many `levels` take beside it, as they are cut or updated with these `options`.
    /// The last has about `k` clusters, unless a most size makes more.
    pub(crate) fn levels_memory(&self, levels: usize, k: usize, options: &CutOptions) -> usize {
        let (nodes, edges) = (self.graph.node_count(), self.graph.edge_count());
        let all = |k: usize| levels * (32 * nodes + 96 * k.min(nodes)) + 200 * k.min(nodes);
        let cutting = self.cut_memory(k, options) + 120 * nodes + 50 * edges + all(k);
        if options.max_size.is_none() {
            return cutting;
        }
        // Each cluster that is too large becomes a graph with a hierarchy, and all may be at once. Those are gone
        // before the results are described, in which every node may be a cluster.
        let dividing =
            self.graph.heap_size() + Self::build_memory(nodes, edges, self.index.has_places);
        (cutting + dividing).max(all(nodes))
    }

    /// About the most memory that one cut of its own tree into `k` clusters takes beside it.
    pub(crate) fn cut_memory(&self, k: usize, options: &CutOptions) -> usize {
        let (nodes, edges) = (self.graph.node_count(), self.graph.edge_count());
        let (per_node, per_edge) =
            if self.index.tree.definition().has_long_boundaries { (80, 120) } else { (32, 60) };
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
