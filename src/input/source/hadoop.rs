//! Hadoop's frames around blocks of Snappy or LZ4, in which Spark compresses parts that are text.
//!
//! A frame is its unpacked length, and then blocks after their own lengths until that is reached.

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use super::ByteSource;
use crate::input::error::Result;
use crate::input::memory::{Account, Claim};

/// Hadoop writes frames of 256 KiB unless it is told otherwise.
const MAX_LEN: usize = 64 << 20;

/// Unpacks a block, and gives the length that it has then.
pub(super) type DecodeBlock = fn(&[u8], &mut [u8]) -> Option<usize>;

pub(crate) fn snappy(block: &[u8], output: &mut [u8]) -> Option<usize> {
    snap::raw::Decoder::new().decompress(block, output).ok()
}

pub(crate) fn lz4(block: &[u8], output: &mut [u8]) -> Option<usize> {
    lz4_flex::block::decompress_into(block, output).ok()
}

pub(super) struct HadoopDecoder<'a> {
    source: BufReader<ByteSource<'a>>,
    unpack: DecodeBlock,
    block: Vec<u8>,
    frame: Vec<u8>,
    /// How much of the frame has been given out.
    at: usize,
    claim: Claim,
}

impl<'a> HadoopDecoder<'a> {
    pub(super) fn new(
        source: ByteSource<'a>,
        unpack: DecodeBlock,
        memory: &Account,
    ) -> Result<Self> {
        let (source, claim) = (BufReader::new(source), memory.claim(0)?);
        Ok(Self { source, unpack, block: Vec::new(), frame: Vec::new(), at: 0, claim })
    }

    /// Reads a length, and claims memory for a frame and a block of it.
    fn length(&mut self) -> io::Result<usize> {
        let mut bytes = [0; 4];
        self.source.read_exact(&mut bytes)?;
        let len = u32::from_be_bytes(bytes) as usize;
        if len > MAX_LEN {
            return Err(io::Error::other("it is not in Hadoop's frames"));
        }
        self.claim.raise_to(2 * len)?;
        Ok(len)
    }

    fn next_frame(&mut self) -> io::Result<()> {
        let (len, mut filled) = (self.length()?, 0);
        self.frame.resize(len, 0);
        self.at = 0;
        while filled < len {
            let block = self.length()?;
            self.block.resize(block, 0);
            self.source.read_exact(&mut self.block)?;
            let unpacked = (self.unpack)(&self.block, &mut self.frame[filled..]);
            filled += unpacked.ok_or(ErrorKind::InvalidData)?;
        }
        Ok(())
    }
}

impl Read for HadoopDecoder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.at == self.frame.len() && !self.source.fill_buf()?.is_empty() {
            self.next_frame()?;
        }
        let len = (&self.frame[self.at..]).read(buffer)?;
        self.at += len;
        Ok(len)
    }
}
