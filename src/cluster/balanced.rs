//! Cutting a dendrogram into clusters of comparable volume.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use super::dendrogram::{Dendrogram, split_cluster};
use super::ordered::ordered;

/// The least share of the volume for either side of a split. More starts out more even, but has fewer
/// of the dendrogram's splits to choose from.
const LEAST_SIDE: f64 = 0.25;

/// Cuts the first positions into `k` ranges, by id. `volume_before` has an entry for each position,
/// and then their total.
///
/// Each range would be split at the earliest split of the dendrogram that leaves neither side too
/// light. Heavy ranges and early splits go first. Ids follow the rule of [`Dendrogram::cut`], so they
/// are stable across k.
pub(super) fn balanced_cut(
    dendrogram: &Dendrogram,
    volume_before: &[f64],
    k: usize,
) -> Vec<Range<u32>> {
    let nodes = volume_before.len() - 1;
    let mut rank = vec![0u32; nodes];
    for (split, at) in dendrogram.splits(nodes).zip(0..) {
        rank[split.middle as usize] = at;
    }
    let plan = |range: &Range<u32>, id: usize| {
        let range = range.start as usize..range.end as usize;
        let volume = volume_before[range.end] - volume_before[range.start];
        let middle = window(volume_before, range.clone()).min_by_key(|&at| rank[at])?;
        let urgency = volume / f64::from(rank[middle] + 1).sqrt();
        Some((ordered(urgency), range.len(), Reverse(id), middle as u32))
    };
    let mut clusters = Vec::with_capacity(k);
    clusters.push(0..nodes as u32);
    let mut splits = BinaryHeap::from_iter(plan(&clusters[0], 0));
    while clusters.len() < k
        && let Some((_, _, Reverse(id), middle)) = splits.pop()
    {
        split_cluster(&mut clusters, id, middle);
        let parts = [id, clusters.len() - 1];
        splits.extend(parts.into_iter().filter_map(|id| plan(&clusters[id], id)));
    }
    clusters
}

/// The positions at which `range` may be split. There is one, unless it holds a single node.
fn window(volume_before: &[f64], Range { start, end }: Range<usize>) -> Range<usize> {
    let (low, high) = (volume_before[start], volume_before[end]);
    let margin = LEAST_SIDE * (high - low);
    let inner = &volume_before[start + 1..end];
    let (first, last) = if margin > 0.0 {
        (
            inner.partition_point(|&sum| sum < low + margin),
            inner.partition_point(|&sum| sum <= high - margin),
        )
    } else {
        (inner.len() / 2, inner.len() / 2)
    };
    // A node that spans the whole window is split off on either side.
    let (first, last) =
        if first < last { (first, last) } else { (first.saturating_sub(1), first + 1) };
    start + 1 + first..start + 1 + last.min(inner.len())
}
