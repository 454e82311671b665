//! Sums of weights by target, in time and memory that depend on the row alone.

/// An edge as seen from one of its ends.
// Rows are most of a build's memory, and padding would add a third.
#[derive(Debug, Clone, Copy)]
#[repr(C, packed(4))]
pub(super) struct Arc {
    pub(super) target: u32,
    pub(super) weight: f64,
}

/// A reusable table that is small enough to stay in the processor's first cache.
#[derive(Debug, Default)]
pub(super) struct Tally {
    /// Open addressing. A slot holds an index into `arcs`, plus one.
    slots: Vec<u32>,
    shift: u32,
    arcs: Vec<Arc>,
}

impl Tally {
    /// Starts a row of at most `targets` different targets.
    pub(super) fn start(&mut self, targets: usize) {
        let size = (4 * targets).next_power_of_two().max(16);
        self.slots.clear();
        self.slots.resize(size, 0);
        self.shift = u64::BITS - size.ilog2();
        self.arcs.clear();
    }

    #[inline]
    pub(super) fn add(&mut self, target: u32, weight: f64) {
        let mut at = (u64::from(target).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> self.shift) as usize;
        while let Some(index) = self.slots[at].checked_sub(1) {
            let arc = &mut self.arcs[index as usize];
            if arc.target == target {
                arc.weight += weight;
                return;
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
        self.arcs.push(Arc { target, weight });
        self.slots[at] = self.arcs.len() as u32;
    }

    /// One arc for each target, in the order of their first appearance.
    pub(super) fn arcs(&self) -> &[Arc] {
        &self.arcs
    }
}
