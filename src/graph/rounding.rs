//! Sums of repeated edges that do not depend on the order of the file.
//!
//! In floating point, 0.1 + 0.2 + 0.3 is not 0.3 + 0.2 + 0.1, and the last bit can decide a tie. So
//! what each addition rounds away is kept, and added at the end.

use super::Duplicates;

/// Two nodes, the higher first, and a weight or a part of one.
pub(crate) type PairWeight = ([u32; 2], f64);

/// The merged weight, and exactly what rounding has taken from it (Knuth's two-sum).
#[inline]
pub(super) fn merge(duplicates: Duplicates, earlier: f64, later: f64) -> (f64, f64) {
    let merged = duplicates.merge(earlier, later);
    if duplicates == Duplicates::Max || merged.is_infinite() {
        return (merged, 0.0);
    }
    let of_later = merged - earlier;
    (merged, (earlier - (merged - of_later)) + (later - of_later))
}

/// Leaves one entry for each pair of `errors`, in ascending order.
pub(super) fn add_up(errors: &mut Vec<PairWeight>) {
    errors.sort_unstable_by_key(|&(pair, _)| pair);
    errors.dedup_by(|next, sum| {
        let is_same = next.0 == sum.0;
        sum.1 += if is_same { next.1 } else { 0.0 };
        is_same
    });
}
