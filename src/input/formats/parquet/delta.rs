//! The counts inside a page of delta-encoded strings, for which the library allocates unchecked.

use super::thrift::varint;

/// Whether `values` begin with so many `runs` of packed lengths, none of more than `most`.
pub(super) fn counts_fit(mut values: &[u8], runs: usize, most: u64) -> bool {
    (0..runs).all(|_| skip_run(&mut values, most).is_some())
}

/// Consumes a run in the encoding `DELTA_BINARY_PACKED`.
fn skip_run(bytes: &mut &[u8], most: u64) -> Option<()> {
    let (block, miniblocks, count) = (varint(bytes)?, varint(bytes)?, varint(bytes)?);
    let per_miniblock = block.checked_div(miniblocks).filter(|_| count <= most)?;
    // The first value stands alone, and each block has its least delta and its widths in bits.
    varint(bytes)?;
    let mut left = count.saturating_sub(1);
    while left > 0 {
        varint(bytes)?;
        for &width in bytes.split_off(..miniblocks.try_into().ok()?)? {
            if left > 0 {
                let len = per_miniblock.checked_mul(width.into())? / 8;
                bytes.split_off(..len.try_into().ok()?)?;
                left = left.saturating_sub(per_miniblock);
            }
        }
    }
    Some(())
}
