//! A graph with its whole hierarchy: the entry to everything in `cluster`.

mod memory;

use std::sync::{Arc, OnceLock};

use super::centres::centres;
use super::cut_index::CutIndex;
use super::cutter::Cutter;
use super::dendrogram::Dendrogram;
use super::given::Given;
use super::refine::Task;
use super::sizes::Sizes;
use super::summary::summarize;
use super::{
    Cancelled, Control, Curve, CurveOptions, CutError, CutOptions, InvalidMerges, Link, Loads,
    Merge, Objective, Partition, RequestError, Scope, Structure, TreeKind, update,
};
use crate::advice::Message;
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
    loads: Option<Loads>,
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
        let (loads, others, inliers) = Default::default();
        Ok(Self { graph, index, structure, loads, others, inliers })
    }

    /// The same hierarchy, in which size limits count `loads` in place of nodes, and each cluster tells its
    /// [load](super::Cluster::load). The two share all that is built.
    ///
    /// Limits on loads can be impossible although their sums allow them. A cut then fails with the nearest that it
    /// has reached.
    ///
    /// # Panics
    ///
    /// If the loads are of a graph with another number of nodes.
    pub fn with_loads(&self, loads: Loads) -> Self {
        assert_eq!(loads.values().len(), self.graph.node_count(), "the loads are of another graph");
        let share = |kept: &OnceLock<Box<Self>>| match kept.get() {
            Some(other) => Box::new(other.with_loads(loads.clone())).into(),
            None => OnceLock::new(),
        };
        let sizes = Some(Sizes::of(&loads, &self.index.layout.node));
        Self {
            graph: self.graph.clone(),
            index: self.index.clone().with_sizes(sizes),
            structure: self.structure,
            others: self.others.each_ref().map(share),
            inliers: share(&self.inliers),
            loads: Some(loads),
        }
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
        this.check_k(&options, nodes, k)?;
        let Self { index, structure, .. } = this.for_cut(k, &options, control)?;
        let task = Task::new(index, nodes, k, options, control);
        this.weigh(summarize(index, task.plain_start(), task.cut()?, *structure, &options))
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
            let cutter = Cutter::new(index, nodes, options, control);
            this.check_k(&options, nodes, cutter.allowed(given.k()))?;
            return this.weigh(update::partition(cutter, this.graph.ids(), &given)?);
        }
        this.check_k(&options, nodes, given.k())?;
        let task = Task::new(index, nodes, given.k(), options, control);
        let assignment = task.run_from(&given.completed(&index.layout))?;
        // The tree's lack of structure says nothing against clusters that came from elsewhere.
        let partition = summarize(index, None, assignment, Structure::Unknown, &options);
        this.weigh(given.annotate(&index.layout, partition))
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
        let cutter = Cutter::new(index, nodes, options, control);
        this.check_k(&options, nodes, cutter.allowed(1))?;
        let levels = update::levels(cutter, this.graph.ids(), &given)?;
        levels.into_iter().map(|level| this.weigh(level)).collect()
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
        ks.iter().try_for_each(|&k| this.check_k(&options.uncapped(), nodes, k))?;
        let finest = ks[ks.len() - 1];
        let Self { index, structure, .. } = this.for_cut(finest, &options.uncapped(), control)?;
        let cutter = Cutter::new(index, nodes, options, control);
        let levels = match scales_from {
            Some(least) => cutter.nest(&cutter.scales(least..=finest))?,
            None => cutter.reconcile(cutter.nest(ks)?)?,
        };
        let levels = cutter.describe(cutter.with_divisions(levels)?, *structure);
        levels.into_iter().map(|level| this.weigh(level)).collect()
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
        let nodes = self.nodes_in(options.scope);
        match &self.loads {
            Some(loads) => self.index.check_heaviest(options, nodes, (loads, self.graph.ids()))?,
            None if options.needs_loads => {
                let text = "the hierarchy has no loads; make it by `with_loads`, or leave out ";
                return Err(RequestError(Message::new(text).blame("size_by")).into());
            }
            None => {}
        }
        let objective = options.objective.or(Some(self.objective()));
        Ok((CutOptions { objective, ..*options }, nodes))
    }

    fn check_k(&self, options: &CutOptions, nodes: usize, k: usize) -> Result<(), CutError> {
        self.index.check_k(options, nodes, k, self.loads.as_ref())
    }

    /// Every result passes here, so that none breaks a limit on loads in silence.
    fn weigh(&self, mut partition: Partition) -> Result<Partition, CutError> {
        if let Some(loads) = &self.loads {
            loads.report(&mut partition);
            partition.check_loads()?;
        }
        Ok(partition)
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
        let tree = options.tree_at(self.nodes_in(options.scope), k, self.loads.as_ref());
        self.with_tree(tree, control)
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
        let other = self.build_alike(self.graph.clone(), tree, control)?;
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
        let inliers = self.build_alike(graph.into(), self.index.tree, control)?;
        Ok(self.inliers.get_or_init(|| Box::new(inliers)))
    }

    /// Builds a hierarchy of the same nodes, with the same loads.
    fn build_alike(
        &self,
        graph: Arc<Graph>,
        tree: TreeKind,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        Ok(Self::build_tree(graph, tree, control)?.with_any_loads(self.loads.as_ref()))
    }

    pub(crate) fn with_any_loads(self, loads: Option<&Loads>) -> Self {
        match loads {
            Some(loads) => self.with_loads(loads.clone()),
            None => self,
        }
    }

    pub(super) fn nodes_in(&self, scope: Scope) -> usize {
        self.index.nodes_in(scope)
    }
}
