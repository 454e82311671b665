//! Unpacking a page into the length that its header declares, and never beyond.

use std::io::Read;

use flate2::read::MultiGzDecoder;
use strum::FromRepr;

use super::damaged;
use crate::input::error::{ReadError, Result};
use crate::input::source::hadoop::{lz4, snappy};

/// The compression of a page. The variants are in the order of `parquet.thrift`.
#[derive(Clone, Copy, PartialEq, FromRepr)]
pub(super) enum PageCodec {
    Uncompressed,
    Snappy,
    Gzip,
    Lzo,
    Brotli,
    Lz4,
    Zstd,
    Lz4Raw,
}

impl PageCodec {
    /// What the decoder takes for itself, at most.
    pub(super) fn memory(self) -> usize {
        if self == Self::Brotli { 20 << 20 } else { 256 << 10 }
    }

    /// Fills `page`, which `packed` must do exactly.
    pub(super) fn unpack(self, packed: &[u8], page: &mut [u8]) -> Result<()> {
        let len = match self {
            // Writers do not agree on how nothing is packed.
            _ if page.is_empty() => Some(0),
            Self::Uncompressed => fill(packed, page),
            Self::Snappy => snappy(packed, page),
            Self::Gzip => fill(MultiGzDecoder::new(packed), page),
            // This opening asks for a window of up to 1 GiB, which is no part of the standard.
            Self::Brotli if packed.first().is_some_and(|bits| bits & 0x7f == 0x11) => None,
            Self::Brotli => fill(brotli_decompressor::Decompressor::new(packed, 4096), page),
            Self::Zstd => zstd::bulk::decompress_to_buffer(packed, page).ok(),
            // Hadoop has its own frames, and others write a bare block under the same name.
            Self::Lz4 => hadoop_lz4(packed, page).or_else(|| lz4(packed, page)),
            Self::Lz4Raw => lz4(packed, page),
            Self::Lzo => {
                return Err(ReadError::unsupported(
                    "the Parquet file is packed with LZO; write it with snappy, zstd or gzip",
                ));
            }
        };
        if len == Some(page.len()) { Ok(()) } else { Err(damaged("a page cannot be unpacked")) }
    }
}

/// Fills `page`, and returns its length, or one more if the stream goes on.
fn fill(mut stream: impl Read, page: &mut [u8]) -> Option<usize> {
    stream.read_exact(page).ok()?;
    Some(page.len() + stream.read(&mut [0]).ok()?)
}

/// Each frame has its unpacked length, and then blocks after their lengths until that is reached.
fn hadoop_lz4(mut packed: &[u8], page: &mut [u8]) -> Option<usize> {
    let length = |bytes: &mut &[u8]| {
        Some(u32::from_be_bytes(bytes.split_off(..4)?.try_into().ok()?) as usize)
    };
    let mut len: usize = 0;
    while !packed.is_empty() {
        let end = len.checked_add(length(&mut packed)?)?;
        while len < end {
            let block = length(&mut packed)?;
            len += lz4(packed.split_off(..block)?, page.get_mut(len..end)?)?;
        }
    }
    Some(len)
}
