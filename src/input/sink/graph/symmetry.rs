//! Whether a matrix is symmetric, in constant memory.

use std::cmp::Ordering;

/// A checksum in which each entry above the diagonal cancels its mirror image below.
#[derive(Default)]
pub(crate) struct SymmetryCheck(u64);

impl SymmetryCheck {
    pub(crate) fn add(&mut self, row: u32, column: u32, value: f64) {
        let pair = u64::from(row.min(column)) << 32 | u64::from(row.max(column));
        let hash = scramble(scramble(pair) ^ value.to_bits());
        self.0 = match row.cmp(&column) {
            Ordering::Less => self.0.wrapping_add(hash),
            Ordering::Equal => self.0,
            Ordering::Greater => self.0.wrapping_sub(hash),
        };
    }

    pub(crate) fn is_symmetric(&self) -> bool {
        self.0 == 0
    }
}

pub(super) fn scramble(bits: u64) -> u64 {
    (0..3).fold(bits, |bits, _| (bits ^ bits >> 31).wrapping_mul(0x9e37_79b9_7f4a_7c15))
}
