//! The search of a row for its owner's nearest neighbour.

use super::kernel::Query;
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::agglomerate::NONE;
use crate::cluster::agglomerate::clusters::Row;
use crate::cluster::agglomerate::gain::{NO_GAIN, max, min};

/// Gains that are compared at once, without a branch.
pub(super) const BLOCK: usize = 32;

/// The neighbour of highest gain among those older than a cluster.
#[derive(Debug, Clone, Copy)]
pub(super) struct Nearest {
    pub(super) cluster: u32,
    pub(super) gain: f64,
}

/// The gains of a row's first `len` arcs. Methods that move arcs move their gains along.
#[derive(Default)]
pub(super) struct Scan {
    len: usize,
    gains: Vec<f64>,
    highest: f64,
}

impl Scan {
    /// Starts anew with `arcs`.
    #[inline]
    pub(super) fn start(&mut self, query: Query, arcs: &[WeightedArc]) {
        (self.len, self.highest) = (0, NO_GAIN);
        self.extend(query, arcs);
    }

    /// Goes on to the end of `row`.
    #[inline]
    pub(super) fn extend(&mut self, query: Query, row: &[WeightedArc]) {
        if self.gains.len() < row.len() + BLOCK {
            self.gains.resize(row.len() + BLOCK, 0.0);
        }
        let highest = query.rate(&row[self.len..], &mut self.gains[self.len..]);
        (self.len, self.highest) = (row.len(), max(self.highest, highest));
    }

    /// Whether any arc has counted.
    pub(super) fn has_gain(&self) -> bool {
        self.highest != NO_GAIN
    }

    /// The first of equals wins. If no arc has counted, it is [`NONE`].
    #[inline]
    pub(super) fn nearest(&self, row: &[WeightedArc]) -> Nearest {
        let first_in = |block| {
            let bits = self.matches(block, |gain| gain == self.highest);
            (bits != 0).then(|| row[BLOCK * block + bits.trailing_zeros() as usize].target)
        };
        let cluster = if self.has_gain() { self.blocks().find_map(first_in) } else { None };
        Nearest { cluster: cluster.unwrap_or(NONE), gain: self.highest }
    }

    /// Moves the arcs that did not count from `row` to `skipped`.
    pub(super) fn take_skipped(&mut self, row: &mut Row, skipped: &mut Row) {
        for block in self.blocks().rev() {
            let mut bits = self.matches(block, |gain| gain == NO_GAIN);
            while let Some(bit) = bits.checked_ilog2() {
                bits ^= 1 << bit;
                let at = BLOCK * block + bit as usize;
                skipped.push(row.swap_remove(at));
                self.gains[at] = self.gains[row.len()];
            }
        }
        self.len = row.len();
    }

    /// Moves the best arcs of a long row to its front, and returns their number. They are about the
    /// square root of all, which evens the cost of searching them with that of finding them anew.
    pub(super) fn shortlist(&mut self, row: &mut [WeightedArc]) -> usize {
        if row.len() < BLOCK {
            return row.len();
        }
        let (pivot, mut len) = (self.pivot(), 0);
        for block in self.blocks() {
            let mut bits = self.matches(block, |gain| gain >= pivot);
            while bits != 0 {
                let at = BLOCK * block + bits.trailing_zeros() as usize;
                bits &= bits - 1;
                row.swap(len, at);
                self.gains.swap(len, at);
                len += 1;
            }
        }
        len
    }

    /// With the gains in a table of c columns, the lowest of the columns' highest. As in the
    /// coupon collector's problem, about c·ln(c) gains reach it.
    fn pivot(&self) -> f64 {
        let mut highest = [f64::MIN; BLOCK];
        for gains in self.gains[..self.len].as_chunks::<BLOCK>().0 {
            highest = std::array::from_fn(|at| max(highest[at], gains[at]));
        }
        let mut columns = BLOCK;
        while 2 * columns * columns > self.len {
            columns /= 2;
            (0..columns).for_each(|at| highest[at] = max(highest[at], highest[at + columns]));
        }
        highest[..columns].iter().copied().fold(f64::MAX, min)
    }

    fn blocks(&self) -> std::ops::Range<usize> {
        0..self.len.div_ceil(BLOCK)
    }

    /// A bit for each gain of a block that passes `test`.
    #[inline]
    fn matches(&self, block: usize, test: impl Fn(f64) -> bool) -> u64 {
        let gains = self.gains.as_chunks::<BLOCK>().0[block].iter().enumerate();
        let bits = gains.fold(0, |bits, (at, &gain)| bits | u64::from(test(gain)) << at);
        bits & ((1 << (self.len - block * BLOCK).min(BLOCK)) - 1)
    }
}
