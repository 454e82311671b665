//! A stream that is kept whole, for formats that are not read from front to back.

use std::io::{self, BufRead, BufReader, BufWriter, Read, Seek, SeekFrom, Write};

use tempfile::SpooledTempFile;

use crate::input::error::Result;
use crate::input::memory::{Account, Claim};

/// A spool of more bytes than this goes to a temporary file.
const IN_MEMORY: usize = 8 << 20;
const BUFFER: usize = 64 << 10;

pub(crate) struct Spool {
    file: BufReader<SpooledTempFile>,
    len: u64,
    _claim: Claim,
}

impl Spool {
    pub(crate) fn of(mut source: impl Read, memory: &Account) -> Result<Self> {
        let mut spooler = Spooler::new(memory)?;
        io::copy(&mut source, &mut spooler)?;
        spooler.finish()
    }

    pub(crate) fn len(&self) -> u64 {
        self.len
    }
}

impl Read for Spool {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.file.read(buffer)
    }
}

impl BufRead for Spool {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.file.fill_buf()
    }

    fn consume(&mut self, len: usize) {
        self.file.consume(len);
    }
}

impl Seek for Spool {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        self.file.stream_position()
    }
}

/// A [`Spool`] in the making.
pub(crate) struct Spooler {
    file: BufWriter<SpooledTempFile>,
    len: u64,
    claim: Claim,
}

impl Spooler {
    pub(crate) fn new(memory: &Account) -> Result<Self> {
        let file = BufWriter::with_capacity(BUFFER, SpooledTempFile::new(IN_MEMORY));
        Ok(Self { file, len: 0, claim: memory.claim(0)? })
    }

    pub(crate) fn finish(self) -> Result<Spool> {
        let mut file = self.file.into_inner().map_err(io::Error::from)?;
        file.rewind()?;
        let file = BufReader::with_capacity(BUFFER, file);
        Ok(Spool { file, len: self.len, _claim: self.claim })
    }
}

impl Write for Spooler {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.len += bytes.len() as u64;
        self.claim.raise_to(self.len.min(IN_MEMORY as u64) as usize)?;
        self.file.write_all(bytes).map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}
