//! What the first bytes of an uncompressed stream say about it.

use super::archive;
use crate::input::formats::{numpy, parquet};

/// The first bytes of binary files that people mistake for readable ones.
const FOREIGN: &[(&[u8], &str)] = &[
    (b"7z\xbc\xaf", "a 7z archive; unpack it, or use gzip, zstd, bzip2, xz or zip"),
    (b"Rar!\x1a", "a RAR archive; unpack it, or use gzip, zstd, bzip2, xz or zip"),
    (b"\x04\x22\x4d\x18", "packed with LZ4; unpack it, or use gzip, zstd, bzip2, xz or zip"),
    (
        b"\xd0\xcf\x11\xe0",
        "an old or password-protected Excel workbook; save it as plain xlsx or CSV",
    ),
    (b"ARROW1\0", "Arrow; export it as Parquet or CSV"),
    (b"SQLite format 3\0", "an SQLite database; export its edges as CSV"),
    (b"MATLAB 5", "a MATLAB file; export it as CSV or Matrix Market"),
    (b"%PDF-", "a PDF document; send the graph's data instead"),
];

#[derive(Clone, Copy)]
pub(super) enum Signature {
    Archive(archive::Kind),
    Parquet,
    Npy,
    /// A format that is not read: what it is, and the way out.
    Foreign(&'static str),
    Empty,
    /// No known mark, so it is text if it is anything.
    Plain,
}

impl Signature {
    pub(super) fn of(start: &[u8]) -> Self {
        let foreign = || FOREIGN.iter().find(|(magic, _)| start.starts_with(magic));
        archive::Kind::of(start)
            .map(Self::Archive)
            .or_else(|| parquet::recognise(start).then_some(Self::Parquet))
            .or_else(|| numpy::recognise(start).then_some(Self::Npy))
            .or_else(|| foreign().map(|&(_, what)| Self::Foreign(what)))
            .unwrap_or(if start.is_empty() { Self::Empty } else { Self::Plain })
    }
}
