//! Numbers and strings as bytes.
//!
//! An integer takes one to eight bytes, little-endian, with seven bits of value for each. The
//! trailing zeros of the first byte count the bytes that follow, so unlike LEB128 neither
//! direction branches on the length.

use crate::Strings;

/// The bound on integers.
pub(super) const INTEGER_LIMIT: u64 = 1 << 56;

/// The most bytes of an integer up to `value`.
pub(super) fn width(value: usize) -> usize {
    1 + (value | 1).ilog2() as usize / 7
}

pub(super) struct Writer(Vec<u8>);

impl Writer {
    pub(super) fn with_capacity(capacity: usize) -> Self {
        Self(Vec::with_capacity(capacity))
    }

    #[inline]
    pub(super) fn integer(&mut self, value: u64) {
        debug_assert!(value < INTEGER_LIMIT);
        let following = (value | 1).ilog2() / 7;
        let end = self.0.len() + 1 + following as usize;
        self.bytes(&((value << 1 | 1) << following).to_le_bytes());
        self.0.truncate(end);
    }

    #[inline]
    pub(super) fn size(&mut self, value: usize) {
        self.integer(value as u64);
    }

    #[inline]
    pub(super) fn float(&mut self, value: f64) {
        self.bytes(&value.to_le_bytes());
    }

    #[inline]
    pub(super) fn bytes(&mut self, bytes: &[u8]) {
        self.0.extend_from_slice(bytes);
    }

    pub(super) fn extend(&mut self, bytes: impl Iterator<Item = u8>) {
        self.0.extend(bytes);
    }

    pub(super) fn strings(&mut self, strings: &Strings) {
        for string in strings.iter() {
            self.size(string.len());
            self.bytes(string.as_bytes());
        }
    }

    pub(super) fn into_bytes(self) -> Vec<u8> {
        self.0
    }
}

/// Reads what [`Writer`] wrote. `None` means that the bytes end early or make no sense.
pub(super) struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    pub(super) fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    pub(super) fn remaining(&self) -> usize {
        self.0.len()
    }

    #[inline]
    pub(super) fn integer<T: TryFrom<u64>>(&mut self) -> Option<T> {
        let word = u64::from_le_bytes(self.0.first_chunk().copied().unwrap_or_else(|| {
            let mut padded = [0; 8];
            padded[..self.0.len()].copy_from_slice(self.0);
            padded
        }));
        let length = word.trailing_zeros() + 1;
        let unused_bits = 64_u32.checked_sub(8 * length)?;
        self.bytes(length as usize)?;
        T::try_from(word << unused_bits >> unused_bits >> length).ok()
    }

    /// The number of items to come. Each takes a byte at least, which bounds what is allocated.
    pub(super) fn count(&mut self) -> Option<usize> {
        self.integer().filter(|&count| count <= self.remaining())
    }

    #[inline]
    pub(super) fn float(&mut self) -> Option<f64> {
        Some(f64::from_le_bytes(self.bytes(8)?.try_into().ok()?))
    }

    #[inline]
    pub(super) fn bytes(&mut self, length: usize) -> Option<&'a [u8]> {
        self.0.split_off(..length)
    }

    pub(super) fn strings(&mut self, count: usize) -> Option<Strings> {
        // They are measured first, since growing by doubling would take up to twice the memory.
        let mut ahead = Self(self.0);
        let bytes = (0..count).map(|_| Some(ahead.string()?.len())).sum::<Option<_>>()?;
        let mut strings = Strings::with_capacity(count, bytes);
        for _ in 0..count {
            strings.push(str::from_utf8(self.string()?).ok()?);
        }
        Some(strings)
    }

    fn string(&mut self) -> Option<&'a [u8]> {
        let length = self.integer()?;
        self.bytes(length)
    }
}
