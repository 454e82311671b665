//! The pages of a chunk, each of which is admitted before it is read, unpacked or decoded.
//!
//! Numbers are those of fields and enumerations in `parquet.thrift`.

use std::ops::Range;

use bytes::Bytes;
use parquet::basic::{Encoding, Type};
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::data_type::ByteArray;
use parquet::errors::ParquetError;

use super::codecs::PageCodec;
use super::damaged;
use super::file::{Chunk, Storage};
use super::levels::Lengths;
use super::schema::Leaf;
use super::thrift::{Struct, varint};
use crate::input::error::{ReadError, Result};
use crate::input::memory::Claim;

const DATA: i64 = 0;
const INDEX: i64 = 1;
const DICTIONARY: i64 = 2;
const DATA_V2: i64 = 3;

/// A bound on what an item of a list takes on its way into a row.
const ITEM_BYTES: usize = 128;

pub(super) struct Pages {
    storage: Storage,
    leaf: Leaf,
    codec: PageCodec,
    /// The bytes of the chunk that are still to be read.
    span: Range<u64>,
    rows_left: u64,
    /// How many values the column holds at a time.
    batch: usize,
    /// The memory of the decoded dictionary, which may outlive the bytes of its page.
    dictionary: Claim,
    /// The lengths of a column's lists, if it has lists, and the memory for the longest.
    lists: Option<(Lengths, Claim)>,
}

/// What a page's header says.
struct Header {
    /// The page, still without its bytes. An index page has none.
    page: Option<Page>,
    packed: usize,
    unpacked: usize,
    checksum: Option<i32>,
}

/// The bytes of a page, which count for as long as any value points into them.
struct Claimed(Vec<u8>, #[expect(dead_code, reason = "it acts by being dropped")] Claim);

impl AsRef<[u8]> for Claimed {
    fn as_ref(&self) -> &[u8] {
        &self.0
    }
}

impl Pages {
    pub(super) fn new(
        storage: &Storage,
        leaf: Leaf,
        chunk: &Chunk,
        rows: u64,
        batch: usize,
    ) -> Result<Self> {
        let list_claim = leaf.listed.map(|_| storage.memory.claim(0)).transpose()?;
        Ok(Self {
            storage: storage.clone(),
            leaf,
            codec: chunk.codec,
            span: chunk.span.clone(),
            // The pages of lists count their items instead.
            rows_left: if leaf.listed.is_some() { u64::MAX } else { rows },
            batch,
            dictionary: storage.memory.claim(0)?,
            lists: list_claim.map(|claim| (Lengths::default(), claim)),
        })
    }

    /// The next page without its bytes, what else its header says, and where the bytes are.
    fn peek(&mut self) -> Result<Option<(Page, Header, u64)>> {
        while self.rows_left > 0 && !self.span.is_empty() {
            let (mut header, start) = self.header()?;
            if header.packed as u64 > self.span.end - start {
                return Err(damaged("a page is longer than its column"));
            }
            // Chunks may overlap, so even a header counts each time that it is read.
            self.storage.unpacked.add(start - self.span.start)?;
            let is_needed = |page: &Page| page.is_dictionary_page() || page.num_values() > 0;
            match header.page.take().filter(is_needed) {
                Some(page) => return Ok(Some((page, header, start))),
                None => self.span.start = start + header.packed as u64,
            }
        }
        Ok(None)
    }

    /// The next header, and its end. Its length shows only as it is read.
    fn header(&self) -> Result<(Header, u64)> {
        let broken = || damaged("the header of a page is broken");
        let record = self.storage.unpacked.limits.record_bytes();
        let most = (self.span.end - self.span.start).min(record as u64) as usize;
        let mut len = most.min(256);
        loop {
            let _claim = self.storage.memory.claim(len)?;
            if let Some(fields) = Struct::parse(&self.storage.read(self.span.start, len)?) {
                let end = self.span.start + fields.len() as u64;
                return Ok((Header::of(fields).ok_or_else(broken)?, end));
            }
            if len == most {
                return Err(broken());
            }
            len = most.min(4 * len);
        }
    }

    fn next_page(&mut self) -> Result<Option<Page>> {
        let Some((mut page, header, start)) = self.peek()? else { return Ok(None) };
        self.span.start = start + header.packed as u64;
        let decoded = self.admit_values(&page, header.unpacked)?;
        self.storage.unpacked.add(header.unpacked.max(header.packed) as u64)?;
        let claim = self.storage.memory.claim(header.unpacked.saturating_add(decoded))?;
        let bytes = self.unpack(&page, &header, start)?;
        if !self.has_sound_counts(&page, &bytes) {
            return Err(damaged("a page has more lengths than values"));
        }
        self.admit_lists(&page, &bytes)?;
        let (Page::DataPage { buf, .. }
        | Page::DataPageV2 { buf, .. }
        | Page::DictionaryPage { buf, .. }) = &mut page;
        *buf = Bytes::from_owner(Claimed(bytes, claim));
        Ok(Some(page))
    }

    /// Checks the number of values in a page of `len` bytes, and says what decoding them takes.
    fn admit_values(&mut self, page: &Page, len: usize) -> Result<usize> {
        let count = page.num_values() as usize;
        let too_many = || damaged("a page declares more values than it can have");
        if page.is_dictionary_page() {
            let (stored_bits, decoded_bytes) = match self.leaf.physical {
                Type::BOOLEAN => (1, 1),
                Type::BYTE_ARRAY => (32, size_of::<ByteArray>()),
                Type::FIXED_LEN_BYTE_ARRAY => (8, size_of::<ByteArray>()),
                _ => (32, 12),
            };
            if count.saturating_mul(stored_bits) / 8 > len {
                return Err(too_many());
            }
            let bytes = count.saturating_mul(decoded_bytes);
            self.storage.unpacked.limits.check_unpacked(bytes as u64)?;
            return self.dictionary.raise_to(bytes).map(|()| 0);
        }
        self.rows_left = self.rows_left.checked_sub(count as u64).ok_or_else(too_many)?;
        // All lengths are decoded at once. A value with a prefix is built anew, from any of the page.
        let lengths = count.saturating_mul(8 + self.leaf.width);
        let bytes = match page.encoding() {
            Encoding::DELTA_LENGTH_BYTE_ARRAY => lengths,
            Encoding::DELTA_BYTE_ARRAY => lengths.saturating_add(len.saturating_mul(self.batch)),
            _ => self.leaf.width.saturating_mul(self.batch.min(count)),
        };
        self.storage.unpacked.limits.check_unpacked(bytes as u64).map(|()| bytes)
    }

    fn admit_lists(&mut self, page: &Page, bytes: &[u8]) -> Result<()> {
        let Some((lengths, claim)) = &mut self.lists else { return Ok(()) };
        let levels = match *page {
            Page::DictionaryPage { .. } => return Ok(()),
            Page::DataPageV2 { rep_levels_byte_len, .. } => {
                bytes.get(..rep_levels_byte_len as usize)
            }
            Page::DataPage { rep_level_encoding: Encoding::RLE, .. } => {
                prefixed_len(bytes).and_then(|len| bytes.get(4..len))
            }
            Page::DataPage { .. } => None,
        };
        let read = levels.and_then(|levels| lengths.read(levels, page.num_values().into()));
        read.ok_or_else(|| damaged("the levels of a page are broken"))?;
        let longest = usize::try_from(lengths.longest).unwrap_or(usize::MAX);
        self.storage.unpacked.limits.check_record(longest.saturating_mul(size_of::<f64>()))?;
        claim.raise_to(longest * (ITEM_BYTES + self.leaf.width))
    }

    fn unpack(&self, page: &Page, header: &Header, start: u64) -> Result<Vec<u8>> {
        // The second version leaves its levels unpacked, and may leave its values so.
        let (levels, codec) = match *page {
            Page::DataPageV2 { is_compressed: false, .. } => (0, PageCodec::Uncompressed),
            Page::DataPageV2 { .. } => (self.levels_len(page, &[]).unwrap_or(0), self.codec),
            _ => (0, self.codec),
        };
        let _claim = self.storage.memory.claim(header.packed + codec.memory())?;
        let packed = self.storage.read(start, header.packed)?;
        if header.checksum.is_some_and(|sum| sum.cast_unsigned() != checksum(&packed)) {
            return Err(damaged("the checksum of a page is wrong"));
        }
        if levels > header.packed.min(header.unpacked) {
            return Err(damaged("the levels of a page are longer than the page"));
        }
        let mut bytes = vec![0; header.unpacked];
        bytes[..levels].copy_from_slice(&packed[..levels]);
        codec.unpack(&packed[levels..], &mut bytes[levels..])?;
        Ok(bytes)
    }

    /// Checks the counts in a page of delta-encoded strings, for which the library allocates unchecked.
    fn has_sound_counts(&self, page: &Page, bytes: &[u8]) -> bool {
        let runs = match page.encoding() {
            Encoding::DELTA_LENGTH_BYTE_ARRAY => 1,
            Encoding::DELTA_BYTE_ARRAY => 2,
            _ => return true,
        };
        let values = self.levels_len(page, bytes).and_then(|len| bytes.get(len..));
        values.is_some_and(|values| {
            values.is_empty() || counts_fit(values, runs, page.num_values().into())
        })
    }

    /// How many of a page's `bytes` come before its values.
    fn levels_len(&self, page: &Page, bytes: &[u8]) -> Option<usize> {
        match *page {
            Page::DataPageV2 { def_levels_byte_len, rep_levels_byte_len, .. } => {
                (def_levels_byte_len as usize).checked_add(rep_levels_byte_len as usize)
            }
            Page::DataPage { .. } if self.leaf.defined == 0 => Some(0),
            Page::DataPage { def_level_encoding: Encoding::RLE, .. } => {
                let repetitions = if self.lists.is_some() { prefixed_len(bytes)? } else { 0 };
                repetitions.checked_add(prefixed_len(bytes.get(repetitions..)?)?)
            }
            _ => None,
        }
    }
}

impl Header {
    fn of(fields: Struct) -> Option<Self> {
        let encoding = |details: Struct, id| {
            Encoding::VARIANTS.iter().copied().find(|&it| details.int(id) == Some(it as i64))
        };
        let size = |details: Struct, id| u32::try_from(details.int::<i32>(id)?).ok();
        let buf = Bytes::new();
        let page = match (fields.int(1)?, fields.child(5), fields.child(7), fields.child(8)) {
            (DATA, Some(data), ..) => Some(Page::DataPage {
                buf,
                num_values: size(data, 1)?,
                encoding: encoding(data, 2)?,
                def_level_encoding: encoding(data, 3)?,
                rep_level_encoding: encoding(data, 4)?,
                statistics: None,
            }),
            (DICTIONARY, _, Some(dictionary), _) => Some(Page::DictionaryPage {
                buf,
                num_values: size(dictionary, 1)?,
                encoding: encoding(dictionary, 2)?,
                is_sorted: false,
            }),
            (DATA_V2, .., Some(data)) => Some(Page::DataPageV2 {
                buf,
                num_values: size(data, 1)?,
                num_nulls: size(data, 2)?,
                num_rows: size(data, 3)?,
                encoding: encoding(data, 4)?,
                def_levels_byte_len: size(data, 5)?,
                rep_levels_byte_len: size(data, 6)?,
                is_compressed: data.int(7) != Some(0),
                statistics: None,
            }),
            (INDEX, ..) => None,
            _ => return None,
        };
        let (unpacked, packed) = (size(fields, 2)? as usize, size(fields, 3)? as usize);
        Some(Self { page, packed, unpacked, checksum: fields.int(4) })
    }
}

/// The length of the levels at the start of `bytes`, with the four bytes that tell it.
fn prefixed_len(bytes: &[u8]) -> Option<usize> {
    (u32::from_le_bytes(*bytes.first_chunk()?) as usize).checked_add(4)
}

/// Whether `values` begin with so many `runs` of packed lengths, none of more than `most`.
fn counts_fit(mut values: &[u8], runs: usize, most: u64) -> bool {
    (0..runs).all(|_| skip_run(&mut values, most).is_some())
}

/// Consumes a run in the encoding `DELTA_BINARY_PACKED`.
fn skip_run(bytes: &mut &[u8], most: u64) -> Option<()> {
    let (block, miniblocks, count) = (varint(bytes)?, varint(bytes)?, varint(bytes)?);
    let per_miniblock = block.checked_div(miniblocks).filter(|_| count <= most)?;
    // The first value stands alone, and each block has its least delta and its widths in bits.
    varint(bytes)?;
    let mut left = count.saturating_sub(1);
    while left > 0 {
        varint(bytes)?;
        for &width in bytes.split_off(..miniblocks.try_into().ok()?)? {
            if left > 0 {
                let len = per_miniblock.checked_mul(width.into())? / 8;
                bytes.split_off(..len.try_into().ok()?)?;
                left = left.saturating_sub(per_miniblock);
            }
        }
    }
    Some(())
}

fn checksum(bytes: &[u8]) -> u32 {
    let mut crc = flate2::Crc::new();
    crc.update(bytes);
    crc.sum()
}

/// Carries a refusal through the library.
fn external(error: ReadError) -> ParquetError {
    ParquetError::External(Box::new(error))
}

impl PageReader for Pages {
    fn get_next_page(&mut self) -> Result<Option<Page>, ParquetError> {
        self.next_page().map_err(external)
    }

    fn peek_next_page(&mut self) -> Result<Option<PageMetadata>, ParquetError> {
        Ok(self.peek().map_err(external)?.map(|(page, ..)| {
            let count = page.is_data_page().then(|| page.num_values() as usize);
            let num_rows = count.filter(|_| self.lists.is_none());
            PageMetadata { num_rows, num_levels: count, is_dict: count.is_none() }
        }))
    }

    fn skip_next_page(&mut self) -> Result<(), ParquetError> {
        self.get_next_page().map(drop)
    }
}

impl Iterator for Pages {
    type Item = Result<Page, ParquetError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}
