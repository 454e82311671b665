//! The tree of merges, and its unrefined cuts.
//!
//! In the *leaf order*, left before right, every cluster of the tree is a range of positions. All
//! of `cluster` past the build works in positions, not in node numbers.

use std::ops::Range;

/// One step of the hierarchy, numbered as SciPy does: node `i` is cluster `i`, and merge `i` of a
/// graph with `n` nodes makes cluster `n + i`.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Merge {
    /// The cluster that comes first in the leaf order.
    pub left: u32,
    /// The cluster that comes second in the leaf order.
    pub right: u32,
    /// The number of nodes in the union.
    pub size: u32,
    /// What the merge adds to the hierarchy's objective: the normalized association, or modularity.
    pub gain: f64,
}

/// The merges do not form one tree over the graph's nodes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("the merges do not form one tree over the graph's nodes")]
pub(crate) struct InvalidMerges;

/// Undoing a merge splits `start..end` at `middle`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Split {
    pub(super) start: u32,
    pub(super) middle: u32,
    pub(super) end: u32,
    pub(super) gain: f64,
}

#[derive(Debug)]
pub(super) struct Dendrogram {
    merges: Vec<Merge>,
    /// The first position of each merge's union.
    starts: Vec<u32>,
}

impl Dendrogram {
    /// The tree, and each node's position in its leaf order.
    pub(super) fn new(merges: Vec<Merge>) -> (Self, Vec<u32>) {
        let n = merges.len() + 1;
        let mut tree = Self { merges, starts: Vec::new() };
        let mut start = vec![0; 2 * n - 1];
        for (at, merge) in tree.merges.iter().enumerate().rev() {
            start[merge.left as usize] = start[n + at];
            start[merge.right as usize] = start[n + at] + tree.size(merge.left);
        }
        tree.starts = start.split_off(n);
        start.shrink_to_fit();
        (tree, start)
    }

    pub(super) fn validate(node_count: usize, merges: &[Merge]) -> Result<(), InvalidMerges> {
        if merges.len() + 1 != node_count {
            return Err(InvalidMerges);
        }
        let mut unmerged = vec![1u32; node_count];
        for merge in merges {
            let mut take = |cluster: u32| {
                let size = unmerged.get_mut(cluster as usize).map(std::mem::take);
                size.filter(|&size| size > 0).ok_or(InvalidMerges)
            };
            if take(merge.left)? + take(merge.right)? != merge.size || !merge.gain.is_finite() {
                return Err(InvalidMerges);
            }
            unmerged.push(merge.size);
        }
        Ok(())
    }

    pub(super) fn merges(&self) -> &[Merge] {
        &self.merges
    }

    pub(super) fn leaf_count(&self) -> usize {
        self.merges.len() + 1
    }

    fn size(&self, cluster: u32) -> u32 {
        (cluster as usize).checked_sub(self.leaf_count()).map_or(1, |at| self.merges[at].size)
    }

    /// The merges among the first `nodes` positions, from the last to the first. Those positions must
    /// be whole components, and the others are left out of each range.
    pub(super) fn splits(&self, nodes: usize) -> impl DoubleEndedIterator<Item = Split> + use<'_> {
        let all = self.merges.iter().zip(&self.starts).rev();
        let split = move |(merge, &start): (&Merge, &u32)| Split {
            start,
            middle: start + self.size(merge.left),
            end: (start + merge.size).min(nodes as u32),
            gain: merge.gain,
        };
        all.map(split).filter(|split| split.middle < split.end)
    }

    /// Cuts the first `nodes` positions into `k` clusters, by id.
    pub(super) fn cut(&self, nodes: usize, k: usize) -> Vec<Range<u32>> {
        let mut clusters = Vec::with_capacity(k);
        clusters.push(0..nodes as u32);
        let mut id_at = foldhash::HashMap::default();
        id_at.insert(0, 0);
        for Split { start, middle, .. } in self.splits(nodes).take(k - 1) {
            let id = id_at[&start];
            split_cluster(&mut clusters, id, middle);
            id_at.extend([id, clusters.len() - 1].map(|id| (clusters[id].start, id)));
        }
        clusters
    }

    pub(super) fn heap_size(&self) -> usize {
        size_of_val(&*self.merges) + size_of_val(&*self.starts)
    }
}

/// Splits cluster `id` at `middle`. The larger part keeps the id and the other takes the next, so ids
/// are stable across k.
pub(super) fn split_cluster(clusters: &mut Vec<Range<u32>>, id: usize, middle: u32) {
    let (left, right) = (clusters[id].start..middle, middle..clusters[id].end);
    let (larger, smaller) = if left.len() >= right.len() { (left, right) } else { (right, left) };
    clusters[id] = larger;
    clusters.push(smaller);
}

/// The label of each position, from the clusters that tile them.
pub(super) fn labels_of(clusters: &[Range<u32>]) -> Vec<u32> {
    let mut labels = vec![0; clusters.iter().map(ExactSizeIterator::len).sum()];
    for (cluster, id) in clusters.iter().zip(0..).skip(1) {
        labels[cluster.start as usize..cluster.end as usize].fill(id);
    }
    labels
}
