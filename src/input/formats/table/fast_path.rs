//! The fast way through the commonest rows: two decimal ids, and perhaps a weight.
//!
//! It reads straight from the text's window, and stops at the first row that is in any way
//! unusual. That row goes the general way, so this path only ever saves time.

use super::prefetch::ROWS_AHEAD;
use crate::input::{error::Result, sink::GraphSink, text::Text};

#[derive(Clone, Copy)]
pub(super) struct FastPath {
    /// The two bytes that the delimiter may be.
    pub(super) delimiters: [u8; 2],
    pub(super) weighted: bool,
}

/// A decimal numeral without a leading zero, and where it lies.
struct Numeral {
    value: u64,
    start: usize,
    end: usize,
}

impl FastPath {
    pub(super) fn read(self, text: &mut Text, sink: &mut GraphSink) -> Result<()> {
        let (window, mut done, mut outcome) = (text.rest(), 0, Ok(()));
        let (mut batch, mut is_full) = (Vec::new(), true);
        while is_full && outcome.is_ok() {
            let mut start = done;
            while batch.len() < ROWS_AHEAD
                && let Some(row @ (_, _, end)) = self.row(window, start)
            {
                start = end + 1;
                batch.push(row);
            }
            is_full = batch.len() == ROWS_AHEAD;
            let ids = batch.iter().flat_map(|(ends, ..)| ends);
            ids.for_each(|id| sink.nodes().prefetch_numeral(id.value));
            outcome = batch.drain(..).try_for_each(|(ends, weight, end)| {
                done = end + 1;
                add(window, ends, weight, sink)
            });
        }
        text.advance(done);
        outcome
    }

    /// The row at `start`, and the place of its line end.
    #[inline]
    fn row(self, window: &str, start: usize) -> Option<([Numeral; 2], f64, usize)> {
        let bytes = window.as_bytes();
        let after = |end: usize| {
            bytes.get(end).filter(|byte| self.delimiters.contains(byte)).map(|_| end + 1)
        };
        let source = numeral(bytes, start)?;
        let target = numeral(bytes, after(source.end)?)?;
        let (weight, end) =
            if self.weighted { weight(window, after(target.end)?)? } else { (1.0, target.end) };
        (bytes.get(end) == Some(&b'\n')).then_some(([source, target], weight, end))
    }
}

#[inline]
fn add(
    window: &str,
    [source, target]: [Numeral; 2],
    weight: f64,
    sink: &mut GraphSink,
) -> Result<()> {
    let mut node = |id: Numeral| match sink.nodes().seen(id.value) {
        Some(node) => Ok(node),
        None => sink.node(&window[id.start..id.end]),
    };
    let (u, v) = (node(source)?, node(target)?);
    sink.edge(u, v, weight)
}

#[inline]
fn weight(window: &str, start: usize) -> Option<(f64, usize)> {
    let bytes = window.as_bytes();
    if let Some(whole) = numeral(bytes, start).filter(|whole| bytes.get(whole.end) == Some(&b'\n'))
    {
        return Some((whole.value as f64, whole.end));
    }
    let end = start + memchr::memchr(b'\n', &bytes[start..])?;
    let weight =
        window[start..end].parse().ok().filter(|weight| (0.0..=f64::MAX).contains(weight))?;
    Some((weight, end))
}

/// Reads the first eight bytes at once, so that a numeral's length costs no mispredicted branch.
#[inline]
fn numeral(bytes: &[u8], start: usize) -> Option<Numeral> {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let digits = u64::from_le_bytes(*bytes.get(start..)?.first_chunk()?) ^ (EACH * 0x30);
    // A digit is now 0 to 9, and only then does adding 0x76 leave its top bit clear.
    let others = (digits | digits.wrapping_add(EACH * 0x76)) & (EACH * 0x80);
    let len = others.trailing_zeros() as usize / 8;
    if len == 0 || (len > 1 && digits & 0xff == 0) {
        return None;
    }
    // Neighbours combine into numbers of two digits, then four, then eight.
    let mut value = digits << (64 - 8 * len);
    value = (value * 10 + (value >> 8)) & 0x00ff_00ff_00ff_00ff;
    value = (value * 100 + (value >> 16)) & 0x0000_ffff_0000_ffff;
    value = (value.wrapping_mul(10_000) + (value >> 32)) & 0xffff_ffff;
    let mut end = start + len;
    while let Some(digit @ b'0'..=b'9') = bytes.get(end) {
        value = value.checked_mul(10)?.checked_add(u64::from(digit - b'0'))?;
        end += 1;
    }
    Some(Numeral { value, start, end })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numerals_are_those_of_the_interner() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let id: String = (0..random.usize(..23)).map(|_| random.digit(10)).collect();
            let line = format!("{id}{}        ", ['\t', '/', ':', 'é', '\n'][random.usize(..5)]);
            let found = numeral(line.as_bytes(), 0).map(|found| (found.value, found.end));
            assert_eq!(found, crate::graph::numeral(&id).map(|value| (value, id.len())), "{id}");
        }
    }
}
