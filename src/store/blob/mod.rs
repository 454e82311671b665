//! The stored form of graphs and hierarchies.
//!
//! A blob is a letter for its kind, a format version, the content, and the BLAKE3 hash of all that.
//! Graph ids derive from the hash, so equal graphs must keep giving equal bytes.

mod graph;
mod merges;
#[cfg(test)]
mod tests;
mod wire;

use wire::{Reader, Writer};

const VERSION: u8 = 1;
const CHECKSUM_BYTES: usize = blake3::OUT_LEN;

/// Which of a graph's two blobs.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Kind {
    Graph,
    Merges,
}

impl Kind {
    pub(super) fn as_str(self) -> &'static str {
        match self {
            Self::Graph => "graph",
            Self::Merges => "merges",
        }
    }

    fn letter(self) -> u8 {
        match self {
            Self::Graph => b'G',
            Self::Merges => b'M',
        }
    }
}

/// Why a blob cannot be decoded.
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
pub(crate) enum BlobError {
    #[error("the stored bytes are damaged")]
    Damaged,
    #[error("the stored bytes have format {0}, which needs a newer version of ganc")]
    Newer(u8),
}

/// An encoded graph or list of merges.
pub(crate) struct Blob(Vec<u8>);

impl Blob {
    pub(super) fn from_bytes(bytes: Vec<u8>) -> Self {
        Self(bytes)
    }

    pub(super) fn as_bytes(&self) -> &[u8] {
        &self.0
    }

    pub(super) fn checksum(&self) -> &[u8] {
        &self.0[self.0.len().saturating_sub(CHECKSUM_BYTES)..]
    }

    fn write(kind: Kind, expected_size: usize, content: impl FnOnce(&mut Writer)) -> Self {
        let mut writer = Writer::with_capacity(expected_size + 2 * CHECKSUM_BYTES);
        writer.bytes(&[kind.letter(), VERSION]);
        content(&mut writer);
        let mut bytes = writer.into_bytes();
        let checksum = blake3::hash(&bytes);
        bytes.extend_from_slice(checksum.as_bytes());
        Self(bytes)
    }

    fn read<T>(
        &self,
        kind: Kind,
        content: impl FnOnce(&mut Reader) -> Option<T>,
    ) -> Result<T, BlobError> {
        let (body, checksum) =
            self.0.split_last_chunk::<CHECKSUM_BYTES>().ok_or(BlobError::Damaged)?;
        match body {
            _ if blake3::hash(body) != *checksum => Err(BlobError::Damaged),
            [_, version, ..] if *version > VERSION => Err(BlobError::Newer(*version)),
            [letter, VERSION, rest @ ..] if *letter == kind.letter() => {
                let mut reader = Reader::new(rest);
                content(&mut reader).filter(|_| reader.remaining() == 0).ok_or(BlobError::Damaged)
            }
            _ => Err(BlobError::Damaged),
        }
    }
}
