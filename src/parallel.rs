//! Parallel loops over nodes, where each takes only a few instructions.

use std::ops::Range;

use rayon::prelude::*;

/// So many nodes outweigh handing a task to another thread.
const NODES_PER_TASK: usize = 1 << 12;

/// The numbers below `count`.
pub(crate) fn nodes(count: usize) -> impl IndexedParallelIterator<Item = u32> {
    (0..count as u32).into_par_iter().with_min_len(NODES_PER_TASK)
}

/// A slice with an item for each node.
pub(crate) fn items<T: Sync>(all: &[T]) -> impl IndexedParallelIterator<Item = &T> {
    all.par_iter().with_min_len(NODES_PER_TASK)
}

/// The sum of a `term` for each number below `count`, which is rounded alike on any number of threads.
pub(crate) fn sum(count: usize, term: impl Fn(u32) -> f64 + Sync) -> f64 {
    let part = |task: usize| {
        let first = task * NODES_PER_TASK;
        (first as u32..count.min(first + NODES_PER_TASK) as u32).map(&term).sum::<f64>()
    };
    let parts: Vec<f64> = (0..count.div_ceil(NODES_PER_TASK)).into_par_iter().map(part).collect();
    parts.into_iter().sum()
}

/// Runs two passes over so many `nodes`, side by side if that pays.
pub(crate) fn join<A: Send, B: Send>(
    nodes: usize,
    one: impl FnOnce() -> A + Send,
    other: impl FnOnce() -> B + Send,
) -> (A, B) {
    if nodes < NODES_PER_TASK { (one(), other()) } else { rayon::join(one, other) }
}

/// Tiles `0..count` with ranges of about so much `work`, given the work that lies `before` each number.
pub(crate) fn ranges(
    count: usize,
    work: usize,
    before: impl Fn(usize) -> usize,
) -> impl Iterator<Item = Range<usize>> {
    let next = move |start: usize| {
        let (enough, mut low, mut high) = (before(start) + work, start + 1, count);
        while low < high {
            let middle = low.midpoint(high);
            if before(middle) < enough { low = middle + 1 } else { high = middle }
        }
        (start < count).then_some(start..low)
    };
    std::iter::successors(next(0), move |last| next(last.end))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ranges_end_as_soon_as_they_have_their_work() {
        let before = [0, 1, 2, 9, 9, 10, 13, 14];
        assert!(ranges(7, 4, |at| before[at]).eq([0..3, 3..6, 6..7]));
        assert_eq!(ranges(0, 4, |at| before[at]).count(), 0);
    }
}
