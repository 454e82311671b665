//! The types of an array's elements.

use std::fmt::{self, Write};

use half::f16;

use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{Limits, number};

#[derive(Clone, Copy)]
pub(super) struct Dtype {
    pub(super) kind: ElementType,
    /// The bytes of one element, which are at least one.
    pub(super) width: usize,
    big_endian: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum ElementType {
    Signed,
    Unsigned,
    Float,
    Bytes,
    Unicode,
}

/// One element of an array. It displays as Python shows it, but whole numbers have no `.0`.
#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    pub(super) dtype: Dtype,
    pub(super) bytes: &'a [u8],
}

impl Dtype {
    /// Reads a description such as `<f8`.
    pub(super) fn parse(descr: &str, limits: &Limits) -> Result<Self> {
        let code = descr.trim_start_matches(['<', '>', '|', '=']);
        let (letter, size) = code.split_at_checked(1).unwrap_or_default();
        let (kind, width) = match (letter, size.parse::<usize>().unwrap_or(0)) {
            ("b", 1) => (ElementType::Unsigned, 1),
            ("i", width @ (1 | 2 | 4 | 8)) => (ElementType::Signed, width),
            ("u", width @ (1 | 2 | 4 | 8)) => (ElementType::Unsigned, width),
            ("f", width @ (2 | 4 | 8)) => (ElementType::Float, width),
            ("S", width @ 1..) => (ElementType::Bytes, width),
            ("U", letters @ 1..) => (ElementType::Unicode, letters.saturating_mul(4)),
            ("O", _) => {
                return Err(ReadError::unsupported(
                    "the array holds pickled Python objects, which are never loaded; save a sparse \
                     matrix with scipy.sparse.save_npz, and any other array as numbers",
                ));
            }
            _ => {
                return Err(ReadError::unsupported(format!(
                    "the array has the type {}, which is not read; save it with astype(float)",
                    Quoted(descr)
                )));
            }
        };
        limits.check_field(width)?;
        Ok(Self { kind, width, big_endian: descr.starts_with('>') })
    }

    /// The [exact](Element::exact) `values` of the elements in `bytes`.
    pub(super) fn decode(self, bytes: &[u8], values: &mut [f64]) {
        let values = values.iter_mut();
        match (self.kind, self.width, self.big_endian) {
            // Embeddings are of this type, and large.
            (ElementType::Float, 4, false) => values
                .zip(bytes.as_chunks().0)
                .for_each(|(it, &own)| *it = f32::from_le_bytes(own).into()),
            _ => values
                .zip(bytes.chunks(self.width))
                .for_each(|(it, bytes)| *it = Element { dtype: self, bytes }.exact()),
        }
    }

    #[inline]
    fn bits(self, bytes: &[u8]) -> u64 {
        let push = |bits, &byte: &u8| bits << 8 | u64::from(byte);
        match *bytes {
            _ if self.big_endian => bytes.iter().fold(0, push),
            // The usual widths take one load each.
            [a, b, c, d] => u32::from_le_bytes([a, b, c, d]).into(),
            _ => bytes.try_into().map_or_else(|_| bytes.iter().rfold(0, push), u64::from_le_bytes),
        }
    }
}

impl Element<'_> {
    /// The element's value, if its type is an integer's.
    #[inline]
    pub(super) fn integer(self) -> Option<i128> {
        let bits = || self.dtype.bits(self.bytes);
        match self.dtype.kind {
            ElementType::Unsigned => Some(bits().into()),
            ElementType::Signed => {
                let spare = 64 - 8 * self.dtype.width;
                Some(((bits() << spare).cast_signed() >> spare).into())
            }
            _ => None,
        }
    }

    /// The element's value as Python prints it, unless it is text.
    #[inline]
    pub(super) fn number(self) -> Option<f64> {
        self.number_by(number::as_printed)
    }

    /// The element's value, unless it is text. One in single precision goes through `widen`.
    #[inline]
    pub(super) fn number_by(self, widen: impl FnOnce(f32) -> f64) -> Option<f64> {
        match (self.dtype.kind, self.dtype.width) {
            (ElementType::Bytes | ElementType::Unicode, _) => None,
            (ElementType::Float, 4) => Some(widen(self.exact() as f32)),
            _ => Some(self.exact()),
        }
    }

    /// The element's value as it is stored. Text has none, and gives NaN.
    #[inline]
    pub(super) fn exact(self) -> f64 {
        let bits = || self.dtype.bits(self.bytes);
        match (self.dtype.kind, self.dtype.width) {
            (ElementType::Float, 2) => f16::from_bits(bits() as u16).into(),
            (ElementType::Float, 4) => f32::from_bits(bits() as u32).into(),
            (ElementType::Float, _) => f64::from_bits(bits()),
            _ => self.integer().map_or(f64::NAN, |number| number as f64),
        }
    }
}

impl fmt::Display for Element<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.integer(), self.number(), self.dtype.kind) {
            (Some(integer), ..) => integer.fmt(f),
            (_, Some(number), _) => number.fmt(f),
            (.., ElementType::Bytes) => {
                String::from_utf8_lossy(self.bytes).trim_end_matches('\0').fmt(f)
            }
            _ => (self.bytes.chunks(4).map(|letter| self.dtype.bits(letter) as u32))
                .take_while(|&code| code != 0)
                .try_for_each(|code| f.write_char(char::from_u32(code).unwrap_or('\u{fffd}'))),
        }
    }
}
