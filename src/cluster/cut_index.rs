//! One dendrogram, with all that makes its cuts cheap.

use std::ops::Range;
use std::sync::Arc;

use super::curve::Scores;
use super::dendrogram::Dendrogram;
use super::layout::Layout;
use super::level::Grouping;
use super::sizes::Sizes;
use super::subtrees::Subtrees;
use super::{Merge, Scope, TreeKind};
use crate::graph::{Place, Proximity};
use crate::{Graph, parallel};

/// A clone shares all that is large, so that it can have other sizes.
#[derive(Debug, Clone)]
pub(super) struct CutIndex {
    pub(super) tree: TreeKind,
    /// The number of the graph's [gaps](Graph::gaps), if it is one of nearest neighbours.
    pub(super) gaps: Option<usize>,
    /// Whether the graph has [places](Graph::places).
    pub(super) has_places: bool,
    /// Its [flatness](Proximity::flatness), if it has.
    pub(super) flatness: f32,
    /// The positions of each site that has several points.
    pub(super) equal_runs: Arc<[Range<u32>]>,
    /// The number of positions before the outliers that are set aside.
    clustered: usize,
    pub(super) dendrogram: Arc<Dendrogram>,
    pub(super) layout: Arc<Layout>,
    /// The volume before each position, and then the total.
    pub(super) volume_before: Arc<Vec<f64>>,
    /// The graph between the top subtrees, if the tree's cuts have long boundaries.
    pub(super) subtrees: Option<Arc<Subtrees>>,
    /// The size at each position, unless each node counts once.
    pub(super) sizes: Option<Sizes>,
}

impl CutIndex {
    pub(super) fn new(graph: &Graph, tree: TreeKind, merges: Vec<Merge>) -> Self {
        let (dendrogram, position) = Dendrogram::new(merges);
        let layout = Layout::new(graph.adjacency(), position);
        let sums = || {
            let mut volume_before = vec![0.0; graph.node_count() + 1];
            for (at, own) in layout.graph.volume.iter().enumerate() {
                volume_before[at + 1] = volume_before[at] + own;
            }
            volume_before
        };
        let subtrees =
            || tree.definition().has_long_boundaries.then(|| Subtrees::new(&dendrogram, &layout));
        let (subtrees, volume_before) = parallel::join(graph.node_count(), subtrees, sums);
        let gaps = graph.gaps().map(<[_]>::len);
        let equal_runs = graph.places().map(|places| equal_runs(places, &layout.node));
        Self {
            tree,
            gaps,
            has_places: equal_runs.is_some(),
            flatness: graph.proximity().map_or(0.0, |it| it.flatness),
            equal_runs: equal_runs.unwrap_or_default().into(),
            clustered: graph.node_count() - graph.set_aside_count(),
            dendrogram: dendrogram.into(),
            layout: layout.into(),
            volume_before: volume_before.into(),
            subtrees: subtrees.map(Arc::new),
            sizes: None,
        }
    }

    pub(super) fn with_sizes(self, sizes: Option<Sizes>) -> Self {
        Self { sizes, ..self }
    }

    /// The summed size of some `positions`.
    pub(super) fn size_of(&self, Range { start, end }: Range<u32>) -> u64 {
        self.sizes.as_ref().map_or((end - start).into(), |it| it.before(end) - it.before(start))
    }

    pub(super) fn size_at(&self, position: u32) -> u64 {
        self.size_of(position..position + 1)
    }

    pub(super) fn total_size(&self, nodes: usize) -> u64 {
        self.size_of(0..nodes as u32)
    }

    /// The size of each of some `clusters` of the first positions.
    pub(super) fn sizes_of(&self, clusters: &Grouping) -> Vec<u64> {
        clusters.sums(|position| self.size_at(position))
    }

    /// For a graph of nearest neighbours, what is known of the points at some `positions`.
    pub(super) fn proximity_of(&self, positions: &[u32]) -> Option<Proximity> {
        let place = |&at: &u32| {
            let run = self.equal_runs.get(self.equal_runs.partition_point(|run| run.end <= at));
            Place { site: run.map_or(at, |run| run.start.min(at)), remoteness: 0.0 }
        };
        let places = self.has_places.then(|| positions.iter().map(place).collect());
        self.gaps.map(|_| Proximity { places, flatness: self.flatness, ..Proximity::default() })
    }

    /// The running totals of the sizes of the components, without outliers that are set aside.
    pub(super) fn component_ends(&self) -> &[u32] {
        let all = &self.layout.component_ends;
        &all[..all.partition_point(|&end| end as usize <= self.clustered)]
    }

    /// Either scope is a prefix of the leaf order.
    pub(super) fn nodes_in(&self, scope: Scope) -> usize {
        match scope {
            Scope::All => self.clustered,
            Scope::Largest => self.layout.component_ends[0] as usize,
        }
    }

    /// The scores of the unrefined cuts at every k.
    pub(super) fn scores(&self, scope: Scope) -> Scores {
        (self.tree.definition().scores)(self, self.nodes_in(scope))
    }

    pub(super) fn suggested_k(&self, scope: Scope) -> usize {
        (self.tree.definition().suggested_k)(self, self.nodes_in(scope))
    }

    /// The bytes that a clone shares.
    pub(super) fn heap_size(&self) -> usize {
        self.dendrogram.heap_size()
            + self.layout.heap_size()
            + size_of_val(&*self.equal_runs)
            + size_of_val(&self.volume_before[..])
            + self.subtrees.as_deref().map_or(0, Subtrees::heap_size)
    }
}

fn equal_runs(places: &[Place], leaf_order: &[u32]) -> Vec<Range<u32>> {
    let mut end = 0;
    let runs = leaf_order.chunk_by(|&a, &b| places[a as usize].site == places[b as usize].site);
    let runs = runs.map(|run| {
        end += run.len() as u32;
        end - run.len() as u32..end
    });
    runs.filter(|run| run.len() > 1).collect()
}
