//! A graph with its whole hierarchy: the entry to everything in `cluster`.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::agglomerate::agglomerate;
use super::dendrogram::Dendrogram;
use super::layout::Layout;
use super::refine::{Assignment, Task};
use super::summary::summarize;
use super::{
    Cancelled, Control, Curve, CurveOptions, CutError, CutOptions, InvalidMerges, Link, Merge,
    Objective, Partition, Refine, Scope, curve, partition,
};
use crate::Graph;

/// A graph and its dendrogram, from which a partition for any k is cut.
///
/// Work that runs in parallel uses the current rayon pool. Results are the same on any number of
/// threads.
#[derive(Debug)]
pub struct Hierarchy {
    graph: Arc<Graph>,
    objective: Objective,
    dendrogram: Dendrogram,
    layout: Layout,
}

impl Hierarchy {
    /// Builds the exact greedy hierarchy, in O(m) memory and, on most graphs, near-linear time.
    pub fn build(graph: impl Into<Arc<Graph>>, control: &Control) -> Result<Self, Cancelled> {
        Self::build_for(graph, Objective::Ncut, control)
    }

    /// Builds the hierarchy that serves `objective`.
    pub fn build_for(
        graph: impl Into<Arc<Graph>>,
        objective: Objective,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        let graph = graph.into();
        let merges = agglomerate(graph.adjacency(), control)?;
        let hierarchy = Self::new(graph, objective, merges);
        control.report(1, 1)?;
        Ok(hierarchy)
    }

    /// The hierarchy whose [`merges`](Self::merges) were kept from an earlier build.
    pub(crate) fn restore(
        graph: impl Into<Arc<Graph>>,
        objective: Objective,
        merges: Vec<Merge>,
    ) -> Result<Self, InvalidMerges> {
        let graph = graph.into();
        Dendrogram::validate(graph.node_count(), &merges)?;
        Ok(Self::new(graph, objective, merges))
    }

    fn new(graph: Arc<Graph>, objective: Objective, merges: Vec<Merge>) -> Self {
        let (dendrogram, position) = Dendrogram::new(merges);
        let layout = Layout::new(graph.adjacency(), position);
        Self { graph, objective, dendrogram, layout }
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
        self.objective
    }

    /// The n − 1 merges, in order.
    pub fn merges(&self) -> &[Merge] {
        self.dendrogram.merges()
    }

    /// The highest peak of the default [`curve`](Self::curve).
    pub fn suggested_k(&self) -> usize {
        self.curve(&CurveOptions::default(), &Control::new()).map_or(1, |curve| curve.best_k())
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
            &CutOptions { objective: options.objective.or(Some(self.objective)), ..*options };
        let unrefined = self.dendrogram.cut(nodes, k);
        let assignment = self.refine(&unrefined, options, control)?;
        Ok(summarize(&self.layout, &unrefined, assignment, options))
    }

    /// NAssoc and its curvature over a range of k, with the peaks that suggest one.
    pub fn curve(&self, options: &CurveOptions, control: &Control) -> Result<Curve, CutError> {
        let nodes = self.nodes_in(options.scope);
        let mut nassoc = curve::unrefined(self.dendrogram.splits(nodes).map(|split| split.gain));
        let components = self.layout.component_ends.partition_point(|&end| end as usize <= nodes);
        let range = curve::range(options, &nassoc, components)?;
        if options.refined {
            let ks = curve::with_margin(&range, nodes);
            let values = nassoc[ks.start() - 1..*ks.end()].par_iter_mut();
            values.enumerate().try_for_each(|(offset, value)| {
                let unrefined = self.dendrogram.cut(nodes, ks.start() + offset);
                let refined = self.refine(&unrefined, &CutOptions::default(), control)?;
                *value = unrefined.len() as f64 - refined.cost();
                Ok::<_, Cancelled>(())
            })?;
        }
        Ok(Curve::new(range, |k| nassoc.get(k.checked_sub(1)?).copied()))
    }

    /// The weights between the clusters of one of this hierarchy's partitions.
    ///
    /// # Panics
    ///
    /// If the partition is of another hierarchy.
    pub fn links(&self, partition: &Partition) -> Vec<Link> {
        assert!(
            partition.position == self.layout.position,
            "the partition is of another hierarchy"
        );
        partition::links(&self.layout.graph.edges, &partition.labels, partition.k())
    }

    fn refine<'a>(
        &'a self,
        unrefined: &'a [Range<u32>],
        options: &CutOptions,
        control: &'a Control,
    ) -> Result<Assignment<'a>, Cancelled> {
        Task::new(&self.dendrogram, &self.layout, unrefined, *options, control).run()
    }

    /// Either scope is a prefix of the leaf order.
    pub(super) fn nodes_in(&self, scope: Scope) -> usize {
        match scope {
            Scope::All => self.graph.node_count(),
            Scope::Largest => self.layout.component_ends[0] as usize,
        }
    }

    /// The bytes held on the heap, the graph's included.
    pub(crate) fn heap_size(&self) -> usize {
        self.graph.heap_size() + self.dendrogram.heap_size() + self.layout.heap_size()
    }

    /// About the most memory that a build takes beside its graph.
    pub(crate) fn build_memory(nodes: usize, edges: usize) -> usize {
        160 * nodes + 70 * edges
    }

    /// About the most memory that one cut takes beside its hierarchy.
    pub(crate) fn cut_memory(nodes: usize, edges: usize, refine: Refine) -> usize {
        match refine {
            Refine::None | Refine::Nodes => 32 * nodes,
            Refine::Multilevel => 80 * nodes + 60 * edges,
            Refine::Best => 160 * nodes + 120 * edges,
        }
    }
}
