//! The row of a union, from the rows of its parts.

use std::hint::select_unpredictable;
use std::mem::take;

use super::forest::Forest;
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::agglomerate::clusters::Row;
use crate::cluster::agglomerate::tuning::ARCS_AHEAD;
use crate::cluster::prefetch::prefetch;
use crate::graph::root;

/// Weights by neighbour. A neighbour's `slot` finds its arc here, in a cache line that the scan of
/// the row needs anyway. Slots are numbered on from sum to sum, so none is ever cleared.
#[derive(Default)]
pub(super) struct RowSum {
    /// The slot of `arcs[0]`, which is the owner's arc to itself.
    first: u64,
    len: usize,
    arcs: Vec<WeightedArc>,
    changed: Vec<WeightedArc>,
}

impl RowSum {
    /// Starts the row of `owner` with that of the part that it has absorbed, and returns the weight
    /// between the two.
    pub(super) fn start(&mut self, forest: &mut Forest, owner: u32, mut absorbed: Row) -> f64 {
        self.first += self.len as u64 + 1;
        self.len = 1;
        forest[owner].slot = self.first;
        make_room(&mut self.arcs, 1)[0].weight = 0.0;
        self.add(forest, &mut absorbed);
        self.arcs[0].weight
    }

    /// The neighbours so far.
    pub(super) fn arcs(&self) -> &[WeightedArc] {
        &self.arcs[1..self.len]
    }

    /// Adds the sum to the owner's own `row`, which was last summed at the time `since`.
    ///
    /// Most of a long row leads to clusters that have not changed since and are not in the sum.
    /// Those arcs stay as they are, without a visit to the forest's parents.
    pub(super) fn finish(&mut self, forest: &mut Forest, row: &mut Row, since: u32) {
        let mut spare = take(&mut self.changed);
        let changed = make_room(&mut spare, row.len());
        let (arcs, states, mut stay) = (&mut **row, &*forest.states, 0);
        for at in 0..arcs.len() {
            if let Some(later) = arcs.get(at + ARCS_AHEAD) {
                prefetch(states, later.target as usize);
            }
            let (arc, state) = (arcs[at], &states[arcs[at].target as usize]);
            (arcs[stay], changed[at - stay]) = (arc, arc);
            stay += usize::from((state.stamp < since) & (state.slot < self.first));
        }
        self.add(forest, &mut changed[..row.len() - stay]);
        self.changed = spare;

        row.truncate(stay);
        let len = stay + self.arcs().len();
        if len > row.capacity() {
            row.reserve_exact(len + len / 4 - stay);
        }
        row.extend_from_slice(self.arcs());
    }

    fn add(&mut self, forest: &mut Forest, arcs: &mut [WeightedArc]) {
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
            *slot = select_unpredictable(is_new, first + len as u64, *slot);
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
