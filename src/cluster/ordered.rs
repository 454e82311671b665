//! Gains as keys for heaps and sorting.

/// An integer that sorts as `gain` does.
#[inline]
pub(super) fn ordered(gain: f64) -> u64 {
    let bits = gain.to_bits();
    bits ^ ((bits as i64 >> 63) as u64 | 1 << 63)
}
