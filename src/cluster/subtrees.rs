//! The graph between a dendrogram's top subtrees, on which whole subtrees move at little cost.

use std::ops::Range;

use super::dendrogram::Dendrogram;
use super::layout::Layout;
use super::level::{Grouping, Level};

/// There are at most this many subtrees. Fewer and larger ones make bolder moves in less time, which
/// unsettle the ids from one k to the next.
const MOST_SUBTREES: usize = 4096;
/// The subtrees hold at least this many nodes on average.
const LEAST_MEAN_SIZE: usize = 4;

/// Consecutive positions, and their label.
pub(super) type Run = (Range<u32>, u32);

/// The clusters of one unrefined cut, in leaf order, as the nodes of a graph.
#[derive(Debug)]
pub(super) struct Subtrees {
    pub(super) level: Level,
    /// The first position of each subtree, and then the end of the last.
    bounds: Vec<u32>,
}

impl Subtrees {
    pub(super) fn new(dendrogram: &Dendrogram, layout: &Layout) -> Self {
        let n = dendrogram.leaf_count();
        let count = n.div_ceil(LEAST_MEAN_SIZE).min(MOST_SUBTREES);
        let middles = dendrogram.splits(n).take(count - 1).map(|split| split.middle);
        let mut bounds: Vec<u32> = middles.chain([0, n as u32]).collect();
        bounds.sort_unstable();
        let mut group = Vec::with_capacity(n);
        bounds[1..].iter().zip(0..).for_each(|(&end, subtree)| group.resize(end as usize, subtree));
        let boundary = layout.boundary(bounds.windows(2).map(|ends| ends[0]..ends[1]));
        let level = layout.graph.contract(&Grouping { group, count }, boundary.into_iter());
        // It has room for all the arcs that there could have been, which a copy has not.
        Self { level: level.clone(), bounds }
    }

    /// The positions of each subtree.
    pub(super) fn ranges(&self) -> impl Iterator<Item = Range<u32>> {
        self.bounds.windows(2).map(|ends| ends[0]..ends[1])
    }

    /// The label of each subtree within `runs`, which tile the first positions. `None` if a run
    /// ends inside a subtree.
    pub(super) fn labels(&self, runs: &[Run]) -> Option<Vec<u32>> {
        let mut labels = Vec::new();
        for (run, label) in runs {
            labels.resize(self.bounds.binary_search(&run.end).ok()?, *label);
        }
        Some(labels)
    }

    /// The runs of positions that the subtrees' `labels` make.
    pub(super) fn runs(&self, labels: &[u32]) -> Vec<Run> {
        let mut end = 0;
        let run = |equal: &[u32]| {
            end += equal.len();
            (self.bounds[end - equal.len()]..self.bounds[end], equal[0])
        };
        labels.chunk_by(|a, b| a == b).map(run).collect()
    }

    pub(super) fn heap_size(&self) -> usize {
        self.level.heap_size() + size_of_val(&*self.bounds)
    }
}
