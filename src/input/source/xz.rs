//! xz, each of whose blocks says how large a dictionary it needs.

use std::io::{self, BufRead, BufReader, Read};

use lzma_rust2::{Action, Status, XzStream};

use super::ByteSource;
use crate::input::error::{ReadError, Result};
use crate::input::memory::{Account, Claim};

/// The largest dictionary, which is four times that of `xz -9`.
const MAX_MIB: u32 = 256;

pub(super) struct XzDecoder<'a> {
    source: BufReader<ByteSource<'a>>,
    /// The decoder, whose limit is what has been claimed, so it stops before any block that needs more.
    stream: XzStream,
    claim: Claim,
}

impl<'a> XzDecoder<'a> {
    pub(super) fn new(source: ByteSource<'a>, memory: &Account) -> Result<Self> {
        let source = BufReader::with_capacity(64 << 10, source);
        Ok(Self { source, stream: XzStream::new_mem_limit(true, 0), claim: memory.claim(0)? })
    }

    fn grow(&mut self, kib: u32) -> Result<()> {
        if kib >> 10 > MAX_MIB {
            return Err(ReadError::unsupported(format!(
                "the xz data needs a dictionary of {} MiB, and at most {MAX_MIB} are allowed; pack it \
                 again with `xz -9` or less",
                kib >> 10,
            )));
        }
        self.claim.raise_to((kib as usize) << 10)?;
        self.stream.set_mem_limit(kib);
        Ok(())
    }
}

impl Read for XzDecoder<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            let input = self.source.fill_buf()?;
            let action = if input.is_empty() { Action::Finish } else { Action::Run };
            // The totals also tell how far a step came that ended at the limit.
            let (taken, given) = (self.stream.total_in(), self.stream.total_out());
            let step = self.stream.process(input, buffer, action);
            self.source.consume((self.stream.total_in() - taken) as usize);
            let len = (self.stream.total_out() - given) as usize;
            match (step, self.stream.memory_usage()) {
                (Err(_), Some(kib)) if kib > self.stream.mem_limit() => self.grow(kib)?,
                (Err(error), _) => return Err(error),
                (Ok(step), _) if step.status == Status::StreamEnd => return Ok(len),
                _ if len == 0 && action == Action::Finish => {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
                _ => {}
            }
            if len > 0 {
                return Ok(len);
            }
        }
    }
}
