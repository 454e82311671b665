//! What a hierarchy holds, and estimates from above of what it takes to build and to cut one.

use super::Hierarchy;
use crate::cluster::limits::SizeLimits;
use crate::cluster::{CurveOptions, CutOptions, Refine};

impl Hierarchy {
    /// The bytes held on the heap, beside the graph or the hierarchy that was [given loads](Self::with_loads).
    pub(crate) fn heap_size(&self) -> usize {
        match self.loads.as_ref().zip(self.index.sizes.as_ref()) {
            Some((loads, sizes)) => loads.heap_size() + sizes.heap_size(),
            None => self.index.heap_size(),
        }
    }

    /// About the most memory that it takes to give loads to so many `nodes`.
    pub(crate) fn loads_memory(nodes: usize) -> usize {
        32 * (nodes + 1)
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
        let all = |k: usize| levels * (32 * nodes + 112 * k.min(nodes)) + 200 * k.min(nodes);
        let cutting = self.cut_memory(k, options) + 136 * nodes + 50 * edges + all(k);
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
        let has_limits = self.index.limits(options, nodes) != SizeLimits::NONE;
        // Loads are summed, and where they are hard to fit each cluster's nodes are kept in order.
        let weighing = if self.loads.is_some() { 64 * nodes } else { 0 };
        refining + weighing + if has_limits { 200 * nodes + 50 * edges } else { 200 * k.min(nodes) }
    }
}
