//! An `.npy` file: its header, and its elements as they arrive or all in memory.

use std::io::{BufRead, BufReader, ErrorKind, Read};

use super::damaged;
use super::dtype::{Dtype, Element};
use crate::input::error::{ReadError, Result};
use crate::input::memory::{Account, Claim};
use crate::input::{Limits, number, source::ByteSource};

pub(super) const MAGIC: &[u8] = b"\x93NUMPY";

/// The start of an `.npy` file: a Python dict that describes the array. It is never evaluated.
pub(super) struct Header {
    pub(super) dtype: Dtype,
    /// Whether the first index changes fastest.
    pub(super) fortran_order: bool,
    pub(super) shape: Vec<u64>,
}

impl Header {
    fn read(source: &mut impl Read, limits: &Limits) -> Result<Self> {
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
    fn len(&self) -> u64 {
        self.shape.iter().fold(1, |len, &size| len.saturating_mul(size))
    }

    fn bytes(&self) -> u64 {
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

/// An array whose elements are still to be read, in the order of the file.
pub(super) struct Stream<'a> {
    pub(super) header: Header,
    source: BufReader<ByteSource<'a>>,
    /// The bytes of the elements that were read last.
    elements: Vec<u8>,
}

impl<'a> Stream<'a> {
    pub(super) fn open(source: ByteSource<'a>, limits: &Limits) -> Result<Self> {
        let mut source = BufReader::with_capacity(64 << 10, source);
        let header = Header::read(&mut source, limits)?;
        limits.check_unpacked(header.bytes())?;
        Ok(Self { elements: Vec::new(), header, source })
    }

    #[inline]
    pub(super) fn next(&mut self) -> Result<Element<'_>> {
        self.read(1)?;
        Ok(Element { dtype: self.header.dtype, bytes: &self.elements })
    }

    /// Overwrites `values` with those of the next elements.
    pub(super) fn fill(&mut self, values: &mut [f64]) -> Result<()> {
        self.read(values.len())?;
        self.header.dtype.decode(&self.elements, values);
        Ok(())
    }

    #[inline]
    fn read(&mut self, count: usize) -> Result<()> {
        self.elements.resize(count * self.header.dtype.width, 0);
        match self.source.read_exact(&mut self.elements) {
            Ok(()) => Ok(()),
            Err(error) if error.kind() == ErrorKind::UnexpectedEof && error.get_ref().is_none() => {
                Err(cut_short())
            }
            Err(error) => Err(error.into()),
        }
    }

    /// Reads to the end, which is also where an archive's checksum is compared.
    pub(super) fn finish(&mut self) -> Result<()> {
        if self.source.fill_buf()?.is_empty() {
            return Ok(());
        }
        Err(ReadError::malformed("the file goes on after its array; save one array in a file"))
    }

    pub(super) fn load(mut self, memory: &Account) -> Result<Array> {
        let len = self.header.bytes();
        let claim = memory.claim(len.try_into().unwrap_or(usize::MAX))?;
        // It grows with what arrives, which may be far less than was declared.
        let mut bytes = Vec::new();
        if (self.source.by_ref().take(len).read_to_end(&mut bytes)? as u64) < len {
            return Err(cut_short());
        }
        self.finish()?;
        Ok(Array { header: self.header, bytes, _claim: claim })
    }
}

pub(super) struct Array {
    pub(super) header: Header,
    bytes: Vec<u8>,
    _claim: Claim,
}

impl Array {
    pub(super) fn elements(&self) -> impl Iterator<Item = Element<'_>> {
        let dtype = self.header.dtype;
        self.bytes.chunks(dtype.width).map(move |bytes| Element { dtype, bytes })
    }

    /// The element at `index`, whose places lie within the shape. Further places are ignored.
    #[inline]
    pub(super) fn get(&self, index: &[u64]) -> Element<'_> {
        let Header { fortran_order, ref shape, .. } = self.header;
        let (axes, step) = (index.iter().zip(shape), |at, (place, size)| at * size + place);
        let at: u64 = if fortran_order { axes.rfold(0, step) } else { axes.fold(0, step) };
        self.at(at as usize)
    }

    /// The number of elements.
    pub(super) fn len(&self) -> usize {
        self.bytes.len() / self.header.dtype.width
    }

    /// The element at a `place` in the order of the file.
    #[inline]
    pub(super) fn at(&self, place: usize) -> Element<'_> {
        let dtype = self.header.dtype;
        Element { dtype, bytes: &self.bytes[place * dtype.width..][..dtype.width] }
    }
}

fn cut_short() -> ReadError {
    ReadError::truncated("inside an array")
}
