//! Cuts of a dendrogram that go deeper wherever size limits ask for it.

use std::ops::Range;

use super::cut_index::CutIndex;
use super::dendrogram::Split;
use super::limits::SizeLimits;

/// Subtrees that tile the first positions, and are split further on request.
pub(super) struct Frontier<'a> {
    index: &'a CutIndex,
    limits: SizeLimits,
    /// Whether a subtree begins at each position. One more entry marks the end.
    is_bound: Vec<bool>,
    counts: Counts,
}

/// How many subtrees there are.
#[derive(Clone, Copy, Default)]
struct Counts {
    all: usize,
    too_large: usize,
    too_small: usize,
}

impl<'a> Frontier<'a> {
    /// The first `nodes` positions, split until only single nodes are too large.
    pub(super) fn new(index: &'a CutIndex, nodes: usize, limits: SizeLimits) -> Self {
        let mut is_bound = vec![false; nodes + 1];
        (is_bound[0], is_bound[nodes]) = (true, true);
        let mut frontier = Self { index, limits, is_bound, counts: Counts::default() };
        frontier.count(0..nodes as u32, 1);
        frontier.split(|size| size > limits.most, |counts| counts.too_large == 0);
        frontier
    }

    /// Splits on until `k` subtrees are large enough, or else until there are `k` at all. Returns the
    /// k of the plain cut that goes as deep.
    pub(super) fn reach(&mut self, k: usize) -> usize {
        let least = self.limits.least;
        let depth =
            self.split(|size| size / 2 >= least, |counts| counts.all - counts.too_small >= k);
        depth.max(self.split(|_| true, |counts| counts.all >= k))
    }

    /// Makes those splits of the plain cut into `k` clusters that it lacks.
    pub(super) fn include_cut(&mut self, k: usize) {
        for split in self.splits().take(k - 1) {
            self.make(split);
        }
    }

    /// The subtrees, in leaf order.
    pub(super) fn subtrees(&self) -> Vec<Range<u32>> {
        let ends = (0..).zip(&self.is_bound).skip(1).filter(|&(_, &is_bound)| is_bound);
        ends.scan(0, |start, (end, _)| Some(std::mem::replace(start, end)..end)).collect()
    }

    fn splits(&self) -> impl Iterator<Item = Split> + use<'a> {
        self.index.dendrogram.splits(self.is_bound.len() - 1)
    }

    /// Splits subtrees whose size `is_wanted`, in the dendrogram's order, and returns how deep it went.
    fn split(
        &mut self,
        is_wanted: impl Fn(u64) -> bool,
        is_done: impl Fn(Counts) -> bool,
    ) -> usize {
        let mut depth = 1;
        for (split, k) in self.splits().zip(2..) {
            if is_done(self.counts) {
                break;
            }
            if is_wanted(self.index.size_of(split.start..split.end)) && self.make(split) {
                depth = k;
            }
        }
        depth
    }

    /// Makes a split, if the one above it has been made and it has not.
    fn make(&mut self, Split { start, middle, end, .. }: Split) -> bool {
        let is_due =
            [start, middle, end].map(|at| self.is_bound[at as usize]) == [true, false, true];
        if is_due {
            self.is_bound[middle as usize] = true;
            self.count(start..middle, 1);
            self.count(middle..end, 1);
            self.count(start..end, -1);
        }
        is_due
    }

    fn count(&mut self, subtree: Range<u32>, change: isize) {
        let size = self.index.size_of(subtree);
        let Counts { all, too_large, too_small } = &mut self.counts;
        let SizeLimits { least, most } = self.limits;
        for (count, applies) in [(all, true), (too_large, size > most), (too_small, size < least)] {
            *count = count.wrapping_add_signed(change * isize::from(applies));
        }
    }
}
