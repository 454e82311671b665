//! The start of an `.npy` file: a Python dict that describes the array. It is never evaluated.

use std::io::Read;

use super::damaged;
use super::dtype::Dtype;
use crate::input::error::{ReadError, Result};
use crate::input::{Limits, number};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

pub(super) struct Header {
    pub(super) dtype: Dtype,
    /// Whether the first index changes fastest.
    pub(super) fortran_order: bool,
    pub(super) shape: Vec<u64>,
}

impl Header {
    pub(super) fn read(source: &mut impl Read, limits: &Limits) -> Result<Self> {
        let width = match take(source, MAGIC.len() + 2)?.strip_prefix(MAGIC) {
            Some([1, _]) => 2,
            Some([2 | 3, _]) => 4,
            _ => return Err(damaged("it is in no known version of the format")),
        };
        let len = take(source, width)?.iter().rfold(0, |len, &byte| len << 8 | usize::from(byte));
        limits.check_field(len)?;
        let dict = String::from_utf8_lossy(&take(source, len)?).replace('"', "'");
        let broken = || damaged("its header is broken");
        let value = |key| {
            let (_, rest) = dict.split_once(&format!("'{key}'"))?;
            Some(rest.trim_start().strip_prefix(':')?.trim_start())
        };

        let descr = value("descr").ok_or_else(broken)?;
        if descr.starts_with('[') {
            return Err(ReadError::unsupported(
                "the array holds records; save them as Parquet or CSV, or as a plain array",
            ));
        }
        let dtype = Dtype::parse(enclosed(descr, '\'', '\'').ok_or_else(broken)?, limits)?;
        let fortran_order = match value("fortran_order") {
            Some(truth) if truth.starts_with("True") => true,
            Some(truth) if truth.starts_with("False") => false,
            _ => return Err(broken()),
        };
        let sizes = value("shape").and_then(|it| enclosed(it, '(', ')')).ok_or_else(broken)?;
        // Python 2 wrote long numbers with an `L`.
        let size = |text: &str| number::count(text.trim().trim_end_matches('L'));
        let shape: Option<_> = sizes.trim().split_terminator(',').map(size).collect();
        Ok(Self { dtype, fortran_order, shape: shape.ok_or_else(broken)? })
    }

    /// The number of elements. One too large for 64 bits is still too large for any limit.
    pub(super) fn len(&self) -> u64 {
        self.shape.iter().fold(1, |len, &size| len.saturating_mul(size))
    }

    pub(super) fn bytes(&self) -> u64 {
        self.len().saturating_mul(self.dtype.width as u64)
    }
}

fn take(source: &mut impl Read, len: usize) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    if source.take(len as u64).read_to_end(&mut bytes)? < len {
        return Err(ReadError::truncated("inside the header of an array"));
    }
    Ok(bytes)
}

fn enclosed(text: &str, open: char, close: char) -> Option<&str> {
    Some(text.strip_prefix(open)?.split_once(close)?.0)
}
