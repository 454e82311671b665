//! The values of one column in one row group, which the library decodes a batch at a time.

use std::sync::Arc;

use parquet::basic::Type;
use parquet::column::reader::ColumnReaderImpl;
use parquet::data_type::{
    BoolType, ByteArrayType, DataType, DoubleType, FixedLenByteArrayType, FloatType, Int32Type,
    Int64Type, Int96Type,
};
use parquet::errors::ParquetError;
use parquet::schema::types::{self, ColumnDescriptor, ColumnPath};

use super::damaged;
use super::file::{RowGroup, Storage};
use super::pages::Pages;
use super::schema::Leaf;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{formats::guard, memory::Claim};

/// What the library's decoders take for one column, apart from pages and values.
const DECODER_BYTES: usize = 8 << 10;

/// A value as it is stored.
#[derive(Clone, Copy)]
pub(super) enum Datum<'a> {
    Null,
    Bool(bool),
    Int32(i32),
    Int64(i64),
    /// The nanoseconds of a day, in two halves, and its Julian number.
    Int96(&'a [u32]),
    Float(f32),
    Double(f64),
    Bytes(&'a [u8]),
}

pub(super) trait ColumnDecoder {
    /// The value of the next row, which the row group is known to have.
    fn next(&mut self) -> Result<Datum<'_>>;

    /// Passes each item of the next row's list to `visit`.
    fn next_list(&mut self, listed: i16, visit: &mut dyn FnMut(Datum)) -> Result<()>;
}

/// Opens a column, to be decoded about `batch` rows at a time.
pub(super) fn open(
    storage: &Storage,
    group: &RowGroup,
    leaf: Leaf,
    batch: usize,
) -> Result<Box<dyn ColumnDecoder>> {
    let chunk = group.chunks.get(leaf.chunk).ok_or_else(|| damaged("a column is missing"))?;
    // Values that share prefixes are copies, and many of them could be far larger than their page.
    // One list is a batch by itself.
    let batch = if chunk.shares_prefixes || leaf.listed.is_some() { 1 } else { batch };
    let pages = Pages::new(storage, leaf, chunk, group.rows, batch)?;
    let claim = storage.memory.claim(DECODER_BYTES + 2 * batch * size_of::<Datum>())?;
    let setup = DecoderSetup { leaf, pages, batch, claim };
    match leaf.physical {
        Type::BOOLEAN => setup.of::<BoolType>(|it| Datum::Bool(*it)),
        Type::INT32 => setup.of::<Int32Type>(|it| Datum::Int32(*it)),
        Type::INT64 => setup.of::<Int64Type>(|it| Datum::Int64(*it)),
        Type::INT96 => setup.of::<Int96Type>(|it| Datum::Int96(it.data())),
        Type::FLOAT => setup.of::<FloatType>(|it| Datum::Float(*it)),
        Type::DOUBLE => setup.of::<DoubleType>(|it| Datum::Double(*it)),
        Type::BYTE_ARRAY => setup.of::<ByteArrayType>(|it| Datum::Bytes(it.data())),
        Type::FIXED_LEN_BYTE_ARRAY => {
            setup.of::<FixedLenByteArrayType>(|it| Datum::Bytes(it.data()))
        }
    }
}

/// What a column of any type is made from.
struct DecoderSetup {
    leaf: Leaf,
    pages: Pages,
    batch: usize,
    claim: Claim,
}

impl DecoderSetup {
    fn of<T: DataType>(self, view: fn(&T::T) -> Datum) -> Result<Box<dyn ColumnDecoder>> {
        let Self { leaf, pages, batch, claim } = self;
        let stored = types::Type::primitive_type_builder("", leaf.physical);
        let stored = Arc::new(guarded(|| stored.with_length(leaf.width as i32).build())?);
        let (repeats, path) = (leaf.listed.is_some().into(), ColumnPath::new(Vec::new()));
        let descriptor = ColumnDescriptor::new(stored, leaf.defined, repeats, path);
        Ok(Box::new(Batches::<T> {
            reader: ColumnReaderImpl::new(Arc::new(descriptor), Box::new(pages)),
            view,
            batch,
            defined: leaf.defined,
            levels: Vec::new(),
            repetitions: Vec::new(),
            values: Vec::new(),
            row: 0,
            value: 0,
            _claim: claim,
        }))
    }
}

struct Batches<T: DataType> {
    reader: ColumnReaderImpl<T>,
    view: fn(&T::T) -> Datum,
    batch: usize,
    defined: i16,
    /// The definition level of each row in the batch, and the values of those that are not null.
    levels: Vec<i16>,
    values: Vec<T::T>,
    /// The repetition levels, which the library has to write though a batch has only one list.
    repetitions: Vec<i16>,
    /// The next level, and the next value.
    row: usize,
    value: usize,
    _claim: Claim,
}

impl<T: DataType> Batches<T> {
    fn refill(&mut self) -> Result<()> {
        let Self { reader, levels, repetitions, values, .. } = self;
        levels.clear();
        repetitions.clear();
        values.clear();
        let read = || reader.read_records(self.batch, Some(levels), Some(repetitions), values);
        let (.., count) = guarded(read)?;
        // A column that cannot be null has no levels.
        levels.resize(count, self.defined);
        (self.row, self.value) = (0, 0);
        Ok(())
    }
}

impl<T: DataType> ColumnDecoder for Batches<T> {
    fn next(&mut self) -> Result<Datum<'_>> {
        if self.row == self.levels.len() {
            self.refill()?;
        }
        let level = *self.levels.get(self.row).ok_or_else(short)?;
        self.row += 1;
        if level < self.defined {
            return Ok(Datum::Null);
        }
        self.value += 1;
        self.values.get(self.value - 1).map(self.view).ok_or_else(short)
    }

    fn next_list(&mut self, listed: i16, visit: &mut dyn FnMut(Datum)) -> Result<()> {
        self.refill()?;
        // A list that is empty or null has one level, which is lower.
        if *self.levels.first().ok_or_else(short)? >= listed {
            (0..self.levels.len()).try_for_each(|_| self.next().map(&mut *visit))?;
        }
        Ok(())
    }
}

fn short() -> ReadError {
    damaged("a column has fewer values than there are rows")
}

/// Runs the library, which passes on the refusals of [`Pages`] and may panic on a damaged page.
fn guarded<T>(step: impl FnOnce() -> Result<T, ParquetError>) -> Result<T> {
    let refusal = |error| match error {
        ParquetError::External(cause) => match cause.downcast::<ReadError>() {
            Ok(refusal) => *refusal,
            Err(cause) => damaged(Quoted(&cause.to_string())),
        },
        other => damaged(Quoted(other.to_string().trim_start_matches("Parquet error: "))),
    };
    guard::catch_panic(|| step().map_err(refusal), |cause| damaged(cause))
}
