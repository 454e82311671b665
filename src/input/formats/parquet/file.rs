//! A file's footer, which says where its rows are. Numbers are those of fields in `parquet.thrift`.

use std::io::{Read, Seek, SeekFrom};
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use super::codecs::PageCodec;
use super::damaged;
use super::index::{Index, RangeIndex};
use super::schema::{self, SchemaField};
use super::thrift::{Struct, ThriftValue};
use crate::input::error::{ReadError, Result};
use crate::input::memory::{Account, Claim};
use crate::input::source::{Meter, Spool};

/// A bound on what is made of one byte of a footer.
const BYTES_PER_BYTE: usize = 24;

pub(super) struct ParquetFile {
    pub(super) fields: Vec<SchemaField>,
    pub(super) range: Option<RangeIndex>,
    pub(super) groups: Vec<RowGroup>,
    pub(super) storage: Storage,
    _claim: Claim,
}

pub(super) struct RowGroup {
    pub(super) rows: u64,
    pub(super) chunks: Vec<Chunk>,
}

/// The pages of one column in one row group.
pub(super) struct Chunk {
    pub(super) span: Range<u64>,
    pub(super) codec: PageCodec,
    /// Whether values may begin with a part of the one before, in the encoding `DELTA_BYTE_ARRAY`.
    pub(super) shares_prefixes: bool,
}

/// The bytes of a file and the accounts of reading it, which all its columns share.
#[derive(Clone)]
pub(super) struct Storage {
    spool: Arc<Mutex<Spool>>,
    pub(super) memory: Account,
    pub(super) unpacked: Meter,
}

impl ParquetFile {
    pub(super) fn open(spool: Spool, memory: &Account, unpacked: &Meter) -> Result<Self> {
        let cut_short =
            || ReadError::truncated("before the footer that Parquet has").in_whole_file();
        let end = spool.len().checked_sub(8).ok_or_else(cut_short)?;
        let spool = Arc::new(Mutex::new(spool));
        let storage = Storage { spool, memory: memory.clone(), unpacked: unpacked.clone() };
        let len = match storage.read(end, 8)?[..] {
            [a, b, c, d, b'P', b'A', b'R', b'1'] => u32::from_le_bytes([a, b, c, d]),
            _ => return Err(cut_short()),
        };
        let broken = || damaged("its footer is broken");
        let start = end.checked_sub(len.into()).ok_or_else(broken)?;
        let claim = memory.claim((len as usize).saturating_mul(BYTES_PER_BYTE))?;
        let bytes = storage.read(start, len as usize)?;
        let footer = Struct::parse(&bytes).ok_or_else(broken)?;
        if footer.child(8).is_some() {
            return Err(ReadError::unsupported(
                "the Parquet file is encrypted; export it in plain",
            ));
        }
        let (mut fields, index) = (schema::fields(footer, &unpacked.limits)?, Index::of(footer));
        index.put_first(&mut fields);
        let groups = footer.children(4).map(|group| row_group(group, start));
        let groups = groups.collect::<Option<_>>().ok_or_else(broken)?;
        let mut file = Self { fields, range: None, groups, storage, _claim: claim };
        // Otherwise a row group has been lost.
        if footer.int(3).is_none_or(|rows: u64| rows > file.rows()) {
            return Err(broken());
        }
        file.range = index.into_range(file.rows());
        Ok(file)
    }

    pub(super) fn rows(&self) -> u64 {
        self.groups.iter().fold(0, |rows, group| rows.saturating_add(group.rows))
    }
}

impl Storage {
    /// Reads `len` bytes from `start` on, which are known to be there.
    pub(super) fn read(&self, start: u64, len: usize) -> Result<Vec<u8>> {
        let mut spool = self.spool.lock().unwrap_or_else(PoisonError::into_inner);
        let mut bytes = vec![0; len];
        spool.seek(SeekFrom::Start(start))?;
        spool.read_exact(&mut bytes)?;
        Ok(bytes)
    }
}

/// A row group, whose pages lie before `end`.
fn row_group(group: Struct, end: u64) -> Option<RowGroup> {
    let rows = group.int(3)?;
    let chunks = group.children(1).filter(|_| rows > 0).map(|it| chunk(it.child(3)?, end));
    Some(RowGroup { rows, chunks: chunks.collect::<Option<_>>()? })
}

fn chunk(metadata: Struct, end: u64) -> Option<Chunk> {
    // Some writers give a page that is not there the offset 0.
    let offsets = [9, 11].into_iter().filter_map(|id| metadata.int::<u64>(id));
    let start = offsets.filter(|&offset| offset > 0).min()?;
    let span = start..start.checked_add(metadata.int(7)?).filter(|&stop| stop <= end)?;
    let shares_prefixes =
        metadata.list(2).map(ThriftValue::as_int).any(|encoding| encoding == Some(7));
    Some(Chunk { span, codec: PageCodec::from_repr(metadata.int(4)?)?, shares_prefixes })
}
