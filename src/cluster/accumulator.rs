//! Sums of weights by target, in time and memory that depend on the row alone.

/// An edge as seen from one of its ends.
// Rows are most of a build's memory, and padding would add a third.
#[derive(Debug, Clone, Copy, Default)]
#[repr(C, packed(4))]
pub(super) struct WeightedArc {
    pub(super) target: u32,
    pub(super) weight: f64,
}

/// A target that every accumulator leaves out.
pub(super) const NOWHERE: u32 = u32::MAX;
/// The first entries are for [`NOWHERE`] and the row's owner. They are summed, but never shown.
const HIDDEN: usize = 2;
/// Up to this many targets, a sparse table is worth its clearing.
const SHORT_ROW: usize = 512;

/// A reusable table, which for most rows stays in the processor's first cache.
#[derive(Debug, Default)]
pub(super) struct Accumulator {
    /// A hash table with open addressing, whose slots hold an index into `arcs`, plus one.
    slots: Vec<u32>,
    shift: u32,
    arcs: Vec<WeightedArc>,
    len: usize,
}

impl Accumulator {
    /// Starts the row of `owner`, which has at most `targets` different targets.
    #[inline]
    pub(super) fn start(&mut self, owner: u32, targets: usize) {
        let entries = targets + HIDDEN;
        let size = (entries * if targets <= SHORT_ROW { 8 } else { 2 }).next_power_of_two();
        self.slots.clear();
        self.slots.resize(size, 0);
        self.shift = u64::BITS - size.ilog2();
        if self.arcs.len() <= entries {
            self.arcs.resize(entries + 1, WeightedArc::default());
        }
        self.len = 0;
        self.extend([NOWHERE, owner].map(|target| WeightedArc { target, weight: 0.0 }));
    }

    #[inline(always)]
    pub(super) fn extend(&mut self, more: impl IntoIterator<Item = WeightedArc>) {
        let (slots, arcs, mut len) = (&mut *self.slots, &mut *self.arcs, self.len);
        for WeightedArc { target, weight } in more {
            // Whether a target is new cannot be predicted, so both cases take the same path.
            arcs[len] = WeightedArc { target, weight: 0.0 };
            let hash = u64::from(target).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            let mut at = (hash >> self.shift) as usize;
            let index = loop {
                let index = (slots[at].wrapping_sub(1) as usize).min(len);
                if arcs[index].target == target {
                    break index;
                }
                at = (at + 1) & (slots.len() - 1);
            };
            arcs[index].weight += weight;
            slots[at] = index as u32 + 1;
            len += usize::from(index == len);
        }
        self.len = len;
    }

    /// The target of the heaviest arc among those that it `admits`. Of equals, the last wins.
    pub(super) fn heaviest(&self, admits: impl Fn(u32) -> bool) -> Option<u32> {
        let admitted = self.arcs().iter().filter(|arc| admits(arc.target));
        admitted.max_by(|a, b| f64::total_cmp(&{ a.weight }, &{ b.weight })).map(|arc| arc.target)
    }

    /// One arc for each target but the owner, in the order of their first appearance.
    #[inline]
    pub(super) fn arcs(&self) -> &[WeightedArc] {
        &self.arcs[HIDDEN..self.len]
    }
}
