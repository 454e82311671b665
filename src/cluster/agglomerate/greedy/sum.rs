//! The row of a union, from the rows of its parts.

use std::hint::select_unpredictable;
use std::mem::take;

use super::forest::Forest;
use super::kernel::Query;
use super::scan::{BLOCK, Scan};
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::agglomerate::clusters::Row;
use crate::cluster::agglomerate::tuning::SIFT_FACTOR;
use crate::graph::root;
use crate::prefetch::prefetch;

/// Weights by neighbour. A neighbour's `slot` finds its arc here, in a cache line that the scan of
/// the row needs anyway. Slots are numbered on from sum to sum, so none is ever cleared.
#[derive(Default)]
pub(super) struct RowSum {
    /// The slot of `arcs[0]`, which is the owner's arc to itself.
    first: i64,
    len: usize,
    arcs: Vec<WeightedArc>,
    /// Scratch for [`finish`](Self::finish).
    changed: Row,
}

impl RowSum {
    /// Starts the row of `owner` with that of the part that it has absorbed, and returns the weight
    /// between the two.
    pub(super) fn start(&mut self, forest: &mut Forest, owner: u32, mut absorbed: Row) -> f64 {
        self.first += self.len as i64 + 1;
        self.len = 1;
        forest[owner].slot = self.first;
        make_room(&mut self.arcs, 1)[0] = WeightedArc { target: owner, weight: 0.0 };
        self.add(forest, &mut absorbed);
        self.arcs[0].weight
    }

    /// The neighbours so far.
    pub(super) fn arcs(&self) -> &[WeightedArc] {
        &self.arcs[1..self.len]
    }

    /// Adds the sum to the owner's own `row`, which was last summed at the time `since`, and scans
    /// the result.
    ///
    /// Most of a long row leads to clusters that have not changed since and are not in the sum.
    /// Those arcs stay as they are, and are read only once, by the scan that picks out the others.
    pub(super) fn finish(
        &mut self,
        forest: &mut Forest,
        row: &mut Row,
        since: u32,
        scan: &mut Scan,
    ) {
        let (owner, mut changed) = (self.arcs[0].target, take(&mut self.changed));
        if row.len() < BLOCK + SIFT_FACTOR * self.len {
            self.add(forest, row);
            row.clear();
            scan.start(Query::older(forest, owner), row);
        } else {
            scan.start(Query { forest, owner, stamp: since, slot: self.first }, row);
            scan.take_skipped(row, &mut changed);
            self.add(forest, &mut changed);
            changed.clear();
        }
        self.changed = changed;

        let len = row.len() + self.arcs().len();
        if len > row.capacity() {
            row.reserve_exact(len + len / 4 - row.len());
        }
        row.extend_from_slice(self.arcs());
        scan.extend(Query::older(forest, owner), row);
    }

    fn add(&mut self, forest: &mut Forest, arcs: &mut [WeightedArc]) {
        forest.count_reads(arcs.len());
        let (parent, states) = (&mut *forest.parent, &mut *forest.states);
        // Two steps without a branch reach nearly every root, and their reads overlap.
        for arc in &mut *arcs {
            let above = parent[parent[arc.target as usize] as usize];
            parent[arc.target as usize] = above;
            arc.target = above;
            prefetch(states, above as usize);
        }
        let (first, mut len) = (self.first, self.len);
        let sums = make_room(&mut self.arcs, len + arcs.len());
        for arc in &*arcs {
            let target = root(parent, arc.target);
            let slot = &mut states[target as usize].slot;
            // Whether a target is new cannot be predicted, so both cases take the same path.
            let is_new = *slot < first;
            *slot = select_unpredictable(is_new, first + len as i64, *slot);
            sums[len] = WeightedArc { target, weight: 0.0 };
            sums[(*slot - first) as usize].weight += arc.weight;
            len += usize::from(is_new);
        }
        self.len = len;
    }
}

/// At least `len` arcs to write to.
#[inline]
fn make_room(arcs: &mut Vec<WeightedArc>, len: usize) -> &mut [WeightedArc] {
    if arcs.len() < len {
        arcs.resize(len, WeightedArc::default());
    }
    arcs
}
