//! Compressed streams, and the meter on every stream.

use std::fmt::Display;
use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};

use super::{Source, hadoop, xz};
use crate::input::error::{ReadError, Result};
use crate::input::{Limits, sink::Memory};

#[derive(Clone, Copy)]
pub(super) enum Codec {
    Gzip,
    Zstd,
    Bzip2,
    Xz,
    Zlib,
    Deflate,
    HadoopSnappy,
    HadoopLz4,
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
            [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some(Self::Xz),
            _ => None,
        }
    }

    /// Hadoop's codecs leave no mark that would tell them from other bytes, but end a file's name.
    pub(super) fn by_name(name: &str, start: &[u8]) -> Option<Self> {
        match (name.rsplit_once('.')?.1, start) {
            ("deflate", [_, ..]) => Some(Self::deflate_of(start)),
            ("snappy", [0, ..]) => Some(Self::HadoopSnappy),
            ("lz4", [0, ..]) => Some(Self::HadoopLz4),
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
            Self::Xz => "xz",
            Self::Zlib | Self::Deflate => "deflate",
            Self::HadoopSnappy => "snappy",
            Self::HadoopLz4 => "lz4",
        }
    }

    pub(super) fn decoder<'a>(self, source: Source<'a>, memory: &Memory) -> Result<Source<'a>> {
        Ok(match self {
            Self::Gzip => Box::new(MultiGzDecoder::new(source)),
            Self::Zstd => Box::new(zstd::Decoder::new(source)?),
            Self::Bzip2 => Box::new(bzip2::read::MultiBzDecoder::new(source)),
            Self::Xz => Box::new(xz::Decoder::new(source, memory)?),
            Self::HadoopSnappy => Box::new(hadoop::Decoder::new(source, hadoop::snappy, memory)?),
            Self::HadoopLz4 => Box::new(hadoop::Decoder::new(source, hadoop::lz4, memory)?),
            Self::Zlib => Box::new(ZlibDecoder::new(source)),
            Self::Deflate => Box::new(DeflateDecoder::new(source)),
        })
    }
}

/// A count of unpacked bytes, which its clones share.
#[derive(Clone)]
pub(in crate::input) struct Meter {
    bytes: Arc<AtomicU64>,
    pub(in crate::input) limits: Limits,
}

impl Meter {
    pub(in crate::input) fn new(limits: Limits) -> Self {
        Self { bytes: Arc::default(), limits }
    }

    pub(in crate::input) fn add(&self, bytes: u64) -> Result<()> {
        self.limits.check_unpacked(self.count(bytes))
    }

    fn count(&self, bytes: u64) -> u64 {
        self.bytes.fetch_add(bytes, Relaxed).saturating_add(bytes)
    }
}

/// Holds a stream to its limit, and turns its failures into a [`ReadError`] where they arise, so
/// that a broken connection is never blamed on the file.
pub(super) struct Metered<'a> {
    inner: Source<'a>,
    /// What `inner` unpacks, unless it is the body itself.
    packing: Option<&'static str>,
    meter: Meter,
    ended: bool,
}

impl<'a> Metered<'a> {
    pub(super) fn body(inner: Source<'a>, limits: Limits) -> Source<'a> {
        Box::new(Self { inner, packing: None, meter: Meter::new(limits), ended: false })
    }

    pub(super) fn unpacked(inner: Source<'a>, packing: &'static str, meter: Meter) -> Source<'a> {
        Box::new(Self { inner, packing: Some(packing), meter, ended: false })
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
        match self.packing {
            Some(_) => self.meter.add(len as u64)?,
            None => self.meter.limits.check_body(self.meter.count(len as u64))?,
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
