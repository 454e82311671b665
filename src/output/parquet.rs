//! A table as Parquet, for data frames. Ids are exact, and no cluster is a null.

use std::io::{self, Write};
use std::sync::Arc;

use parquet::basic::{Compression, LogicalType, Repetition, Type as Physical};
use parquet::data_type::{
    AsBytes, ByteArray, ByteArrayType, DataType, DoubleType, Int32Type, Int64Type,
};
use parquet::errors::{ParquetError, Result};
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use parquet::schema::types::Type;

use super::table::{Cell, Column, Kind, integer};

/// A column of labels is held until its row group is complete.
const GROUP_ROWS: usize = 1 << 17;
/// Cells are handed to the writer in batches of about this size. It ends a page only between two of those.
const BATCH_BYTES: usize = 32 << 10;
const PAGE_BYTES: usize = 128 << 10;

/// About the most that writing so many `rows` takes: a row group with one of its columns, and a page in its
/// three forms.
pub(super) fn memory<R>(rows: usize) -> usize {
    (48 + size_of::<R>()) * rows.min(GROUP_ROWS) + 8 * PAGE_BYTES
}

pub(super) fn write<R>(
    out: &mut (impl Write + Send),
    columns: &[Column<R>],
    rows: impl Iterator<Item = R>,
) -> io::Result<()> {
    // Data frames refuse two columns of one name, and a k that is asked for twice is cut alike.
    let is_first = |&(at, column): &(usize, &Column<R>)| {
        columns[..at].iter().all(|earlier| earlier.name != column.name)
    };
    let columns: Vec<_> = columns.iter().enumerate().filter(is_first).map(|(_, it)| it).collect();
    // The caller tells a reader who has left from a real failure by the error's kind.
    write_file(out, &columns, rows).map_err(|error| match error {
        ParquetError::External(cause) => cause.downcast().map_or_else(io::Error::other, |it| *it),
        other => io::Error::other(other),
    })
}

fn write_file<R>(
    out: &mut (impl Write + Send),
    columns: &[&Column<R>],
    rows: impl Iterator<Item = R>,
) -> Result<()> {
    let mut properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_data_page_size_limit(PAGE_BYTES);
    // A dictionary of texts or floats would be as large as they are.
    for column in
        columns.iter().filter(|it| matches!(it.kind, Kind::Node | Kind::Text | Kind::Float))
    {
        properties = properties.set_column_dictionary_enabled(column.name.as_str().into(), false);
    }
    let fields = columns.iter().map(|it| field(&it.name, it.kind).map(Arc::new));
    let schema = Type::group_type_builder("schema").with_fields(fields.collect::<Result<_>>()?);
    let mut file =
        SerializedFileWriter::new(out, Arc::new(schema.build()?), Arc::new(properties.build()))?;
    let mut rows = rows.peekable();
    while rows.peek().is_some() {
        let rows: Vec<R> = rows.by_ref().take(GROUP_ROWS).collect();
        let mut group = file.next_row_group()?;
        for column in columns {
            let (group, cells) = (&mut group, rows.iter().map(&column.cell));
            let text = |cell: Option<_>| cell.and_then(Cell::text);
            match column.kind {
                Kind::Number => write_column::<Int32Type>(
                    group,
                    cells.map(|it| Some(it?.number()?.cast_signed())),
                ),
                Kind::Integer => {
                    write_column::<Int64Type>(group, cells.map(|it| integer(text(it)?)))
                }
                Kind::Float => write_column::<DoubleType>(group, cells.map(|it| it?.float())),
                Kind::Node | Kind::Text => write_column::<ByteArrayType>(
                    group,
                    cells.map(|it| text(it).map(ByteArray::from)),
                ),
            }?;
        }
        group.close()?;
    }
    file.close().map(drop)
}

fn field(name: &str, kind: Kind) -> Result<Type> {
    let (physical, logical) = match kind {
        Kind::Number => (Physical::INT32, None),
        Kind::Integer => (Physical::INT64, None),
        Kind::Float => (Physical::DOUBLE, None),
        Kind::Node | Kind::Text => (Physical::BYTE_ARRAY, Some(LogicalType::String)),
    };
    let repetition = if kind == Kind::Node { Repetition::REQUIRED } else { Repetition::OPTIONAL };
    let column = Type::primitive_type_builder(name, physical);
    column.with_logical_type(logical).with_repetition(repetition).build()
}

fn write_column<T: DataType>(
    group: &mut SerializedRowGroupWriter<impl Write + Send>,
    mut cells: impl ExactSizeIterator<Item = Option<T::T>>,
) -> Result<()> {
    let mut column = group.next_column()?.expect("the schema has every column that is written");
    let (mut levels, mut values) = (Vec::new(), Vec::new());
    while cells.len() > 0 {
        let mut bytes = 0;
        while let Some(cell) = (bytes < BATCH_BYTES).then(|| cells.next()).flatten() {
            bytes += size_of::<T::T>() + cell.as_ref().map_or(0, |it| it.as_bytes().len());
            levels.push(i16::from(cell.is_some()));
            values.extend(cell);
        }
        column.typed::<T>().write_batch(&values, Some(&levels), None)?;
        levels.clear();
        values.clear();
    }
    column.close()
}
