//! Compressed streams, and the meter on every stream.

use std::fmt::Display;
use std::io::{self, Read};

use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};

use super::Source;
use crate::input::Limits;
use crate::input::error::{ReadError, Result};

#[derive(Clone, Copy)]
pub(super) enum Codec {
    Gzip,
    Zstd,
    Bzip2,
    Zlib,
    Deflate,
}

impl Codec {
    pub(super) fn of(start: &[u8]) -> Option<Self> {
        match start {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            // The second is a skippable frame, with which parallel compressors begin.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            [b'B', b'Z', b'h', b'1'..=b'9', 0x31, 0x41, ..] | [b'B', b'Z', b'h', _, 0x17, ..] => {
                Some(Self::Bzip2)
            }
            _ => None,
        }
    }

    /// HTTP's `deflate` means zlib, but some clients leave out zlib's header.
    pub(super) fn deflate_of(start: &[u8]) -> Self {
        match *start {
            [method, flags, ..]
                if method & 0xf == 8 && u16::from_be_bytes([method, flags]) % 31 == 0 =>
            {
                Self::Zlib
            }
            _ => Self::Deflate,
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
            Self::Bzip2 => "bzip2",
            Self::Zlib | Self::Deflate => "deflate",
        }
    }

    pub(super) fn decoder(self, source: Source) -> Result<Source> {
        Ok(match self {
            Self::Gzip => Box::new(MultiGzDecoder::new(source)),
            Self::Zstd => Box::new(zstd::Decoder::new(source)?),
            Self::Bzip2 => Box::new(bzip2::read::MultiBzDecoder::new(source)),
            Self::Zlib => Box::new(ZlibDecoder::new(source)),
            Self::Deflate => Box::new(DeflateDecoder::new(source)),
        })
    }
}

/// Holds a stream to its limit, and turns its failures into a [`ReadError`] where they arise, so
/// that a broken connection is never blamed on the file.
pub(super) struct Metered<'a> {
    inner: Source<'a>,
    /// What `inner` unpacks, unless it is the body itself.
    packing: Option<&'static str>,
    limits: Limits,
    bytes: u64,
    ended: bool,
}

impl<'a> Metered<'a> {
    pub(super) fn body(inner: Source<'a>, limits: Limits) -> Source<'a> {
        Box::new(Self { inner, packing: None, limits, bytes: 0, ended: false })
    }

    pub(super) fn unpacked(inner: Source<'a>, packing: &'static str, limits: Limits) -> Source<'a> {
        Box::new(Self { inner, packing: Some(packing), limits, bytes: 0, ended: false })
    }

    fn blame(&self, error: io::Error) -> io::Error {
        if error.kind() == io::ErrorKind::Interrupted {
            return error;
        }
        let blame = |error| match self.packing {
            Some(packing) => corrupt(packing, error),
            None => ReadError::from(error),
        };
        error.downcast().unwrap_or_else(blame).into()
    }
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // A terminal would wait for a second end of input.
        if self.ended || buffer.is_empty() {
            return Ok(0);
        }
        let len = self.inner.read(buffer).map_err(|error| self.blame(error))?;
        self.ended = len == 0;
        self.bytes += len as u64;
        match self.packing {
            Some(_) => self.limits.check_unpacked(self.bytes)?,
            None => self.limits.check_body(self.bytes)?,
        }
        Ok(len)
    }
}

pub(super) fn corrupt(packing: &str, cause: impl Display) -> ReadError {
    let message = format!(
        "the {packing} data cannot be unpacked ({cause}); if it was cut short or damaged, pack or \
         download it again, and with curl send it by --data-binary, not -d"
    );
    ReadError::unreadable("corrupt_archive", message).in_whole_file()
}
