//! The kinds of compression, and how each is recognised.

use flate2::read::{DeflateDecoder, MultiGzDecoder, ZlibDecoder};

use super::ByteSource;
use super::hadoop::{self, HadoopDecoder};
use super::xz::XzDecoder;
use crate::input::{error::Result, memory::Account};

#[derive(Clone, Copy)]
pub(crate) enum Codec {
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
    pub(crate) fn of(start: &[u8]) -> Option<Self> {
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
    pub(crate) fn by_name(name: &str, start: &[u8]) -> Option<Self> {
        match (name.rsplit_once('.')?.1, start) {
            ("deflate", [_, ..]) => Some(Self::deflate_of(start)),
            ("snappy", [0, ..]) => Some(Self::HadoopSnappy),
            ("lz4", [0, ..]) => Some(Self::HadoopLz4),
            _ => None,
        }
    }

    /// HTTP's `deflate` means zlib, but some clients leave out zlib's header.
    pub(crate) fn deflate_of(start: &[u8]) -> Self {
        match *start {
            [method, flags, ..]
                if method & 0xf == 8 && u16::from_be_bytes([method, flags]) % 31 == 0 =>
            {
                Self::Zlib
            }
            _ => Self::Deflate,
        }
    }

    pub(crate) fn name(self) -> &'static str {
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

    pub(crate) fn decoder<'a>(
        self,
        source: ByteSource<'a>,
        memory: &Account,
    ) -> Result<ByteSource<'a>> {
        Ok(match self {
            Self::Gzip => Box::new(MultiGzDecoder::new(source)),
            Self::Zstd => Box::new(zstd::Decoder::new(source)?),
            Self::Bzip2 => Box::new(bzip2::read::MultiBzDecoder::new(source)),
            Self::Xz => Box::new(XzDecoder::new(source, memory)?),
            Self::HadoopSnappy => Box::new(HadoopDecoder::new(source, hadoop::snappy, memory)?),
            Self::HadoopLz4 => Box::new(HadoopDecoder::new(source, hadoop::lz4, memory)?),
            Self::Zlib => Box::new(ZlibDecoder::new(source)),
            Self::Deflate => Box::new(DeflateDecoder::new(source)),
        })
    }
}
