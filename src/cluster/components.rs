//! When a graph's components are themselves the answer.

/// A component is large from one in this many of the largest one's nodes, and from [`LEAST_NODES`].
const LARGE_SHARE: u32 = 10;
const LEAST_NODES: u32 = 4;
/// More large components than this are no answer that a person can read.
const FEW: usize = 100;

/// The number of large components, or 0 if they are many. `ends` are the running totals of all
/// components' sizes, the largest first.
pub(super) fn large_components(ends: &[u32]) -> usize {
    let least = ends[0].div_ceil(LARGE_SHARE).max(LEAST_NODES);
    let sizes = std::iter::once(&0).chain(ends).zip(ends).map(|(start, end)| end - start);
    let large = sizes.filter(|&size| size >= least).count();
    if large <= FEW { large } else { 0 }
}
