//! The elements of an array, as they arrive or all in memory.

use std::io::{BufRead, BufReader, ErrorKind, Read};

use super::dtype::Element;
use super::header::Header;
use crate::input::error::{ReadError, Result};
use crate::input::memory::{Claim, Memory};
use crate::input::{Limits, source::Source};

/// An array whose elements are still to be read, in the order of the file.
pub(super) struct Stream<'a> {
    pub(super) header: Header,
    source: BufReader<Source<'a>>,
    /// The bytes of the last that were read.
    elements: Vec<u8>,
}

impl<'a> Stream<'a> {
    pub(super) fn open(source: Source<'a>, limits: &Limits) -> Result<Self> {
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

    pub(super) fn load(mut self, memory: &Memory) -> Result<Array> {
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
    /// The element at `index`, whose places lie within the shape. Further places are ignored.
    #[inline]
    pub(super) fn get(&self, index: &[u64]) -> Element<'_> {
        let Header { dtype, fortran_order, ref shape } = self.header;
        let (axes, step) = (index.iter().zip(shape), |at, (place, size)| at * size + place);
        let at: u64 = if fortran_order { axes.rfold(0, step) } else { axes.fold(0, step) };
        Element { dtype, bytes: &self.bytes[at as usize * dtype.width..][..dtype.width] }
    }
}

fn cut_short() -> ReadError {
    ReadError::truncated("inside an array")
}
