//! Subgraphs, numbered from 0 so that work on one stays in the cache.

use crate::cluster::level::{Grouping, Level, Members, project};
use crate::prefetch::prefetch;

/// There are at most this many [classes](length_class) of rows.
pub(super) const LENGTH_CLASSES: usize = 40;

/// What belongs to a node is prefetched this many nodes ahead.
const NODES_AHEAD: usize = 8;

/// Some nodes and the edges among them. Their volumes count the edges that leave too.
pub(super) struct Subgraph {
    pub(super) level: Level,
    /// The subtree that each node stands for.
    pub(super) subtrees: Vec<u32>,
}

impl Subgraph {
    /// The weight of its arcs.
    pub(super) fn inner_weight(&self) -> f64 {
        let edges = &self.level.edges;
        edges.weights().map_or(edges.targets().len() as f64, |all| all.iter().sum())
    }

    /// Whether most of its edges meet in one node.
    pub(super) fn is_star(&self) -> bool {
        let edges = &self.level.edges;
        edges.nodes().any(|node| 3 * edges.span(node).len() > edges.targets().len())
    }
}

/// One group of the nodes of a subgraph.
#[derive(Clone, Copy)]
pub(super) struct Part<'a> {
    pub(super) whole: &'a Subgraph,
    pub(super) nodes: &'a [u32],
    /// The place of each node among the members of all groups, and that of this group's first.
    places: &'a [u32],
    first: u32,
    /// The members of the groups from this one on.
    coming: &'a [u32],
}

impl<'a> Part<'a> {
    pub(super) fn new(
        whole: &'a Subgraph,
        members: &'a Members,
        places: &'a [u32],
        group: usize,
    ) -> Self {
        let first = members.start(group);
        let (nodes, coming) = (members.of(group), &members.nodes()[first..]);
        Self { whole, nodes, places, first: first as u32, coming }
    }

    /// Asks for what later parts will read, since a small one is over before its own reads could overlap.
    pub(super) fn prefetch_coming(&self) {
        let Subgraph { level, subtrees } = self.whole;
        for coming in (0..self.nodes.len()).map(|at| &self.coming[at..]) {
            level.edges.prefetch_coming(coming, self.places);
            if let Some(&later) = coming.get(NODES_AHEAD) {
                prefetch(&level.volume, later as usize);
                prefetch(subtrees, later as usize);
            }
        }
    }

    /// The number of a `node` of the whole within the part. Those of other parts lie past the end.
    #[inline]
    pub(super) fn number(&self, node: u32) -> u32 {
        self.places[node as usize].wrapping_sub(self.first)
    }

    pub(super) fn extract(&self) -> Subgraph {
        let Subgraph { level, subtrees } = self.whole;
        let volume = self.nodes.iter().map(|&node| level.volume[node as usize]).collect();
        let edges = level.edges.induced(self.nodes, self.places);
        let subtrees = self.nodes.iter().map(|&node| subtrees[node as usize]).collect();
        Subgraph { level: Level { edges, volume }, subtrees }
    }
}

/// Short rows have a class for each length, and others one for each power of two. Within a class nodes keep their
/// order, which is kind to the cache.
pub(super) fn length_class(arcs: u32) -> u32 {
    if arcs < 8 { arcs } else { 5 + arcs.ilog2() }
}

/// Groups the nodes of a `level` by their `labels`, which are below their number. Groups with few arcs come first,
/// so that in a sweep a hub chooses among communities and not among single nodes.
pub(super) fn short_rows_first(level: &Level, labels: &[u32]) -> Grouping {
    let mut arcs = vec![None; labels.len()];
    for (&label, ends) in labels.iter().zip(level.edges.offsets().windows(2)) {
        let sum = &mut arcs[label as usize];
        *sum = Some(sum.unwrap_or(0) + (ends[1] - ends[0]));
    }
    let used: Vec<u32> =
        level.edges.nodes().filter(|&label| arcs[label as usize].is_some()).collect();
    let classes = arcs.into_iter().map(|sum| sum.map_or(0, length_class)).collect();
    let mut classes = Grouping { group: classes, count: LENGTH_CLASSES };
    let order = classes.members(used.iter().copied());
    order.nodes().iter().zip(0..).for_each(|(&label, at)| classes.group[label as usize] = at);
    Grouping { group: project(labels, &classes.group), count: used.len() }
}
