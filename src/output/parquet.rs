//! One row a node and one column a k, for data frames. Ids are exact, and no cluster is a null.

use std::io::{self, Write};
use std::sync::Arc;

use parquet::basic::{Compression, LogicalType, Repetition, Type as Physical};
use parquet::data_type::{AsBytes, ByteArray, ByteArrayType, DataType, Int32Type};
use parquet::errors::{ParquetError, Result};
use parquet::file::properties::WriterProperties;
use parquet::file::writer::{SerializedFileWriter, SerializedRowGroupWriter};
use parquet::schema::types::Type;

use crate::{Strings, cluster::Partition};

/// A column of labels is held until its row group is complete.
const GROUP_ROWS: usize = 1 << 17;
/// Cells are handed to the writer in batches of about this size. It ends a page only between two of those.
const BATCH_BYTES: usize = 32 << 10;
const PAGE_BYTES: usize = 128 << 10;

/// About the most that writing so many `rows` takes: a column of a row group, and a page in its three forms.
pub(super) fn memory(rows: usize) -> usize {
    48 * rows.min(GROUP_ROWS) + 8 * PAGE_BYTES
}

pub(super) fn write(
    out: &mut (impl Write + Send),
    ids: &Strings,
    names: Option<&Strings>,
    partitions: &[&Partition],
) -> io::Result<()> {
    let texts: Vec<_> = [("node", ids)].into_iter().chain(names.map(|it| ("name", it))).collect();
    // Data frames refuse two columns of one name, and a k that is asked for twice is cut alike.
    let is_first = |&(at, partition): &(usize, &&Partition)| {
        partitions[..at].iter().all(|earlier| earlier.k() != partition.k())
    };
    let partitions: Vec<_> =
        partitions.iter().enumerate().filter(is_first).map(|(_, it)| *it).collect();
    // The caller tells a reader who has left from a real failure by the error's kind.
    write_file(out, &texts, &partitions).map_err(|error| match error {
        ParquetError::External(cause) => cause.downcast().map_or_else(io::Error::other, |it| *it),
        other => io::Error::other(other),
    })
}

fn write_file(
    out: &mut (impl Write + Send),
    texts: &[(&str, &Strings)],
    partitions: &[&Partition],
) -> Result<()> {
    let mut properties = WriterProperties::builder()
        .set_compression(Compression::SNAPPY)
        .set_data_page_size_limit(PAGE_BYTES);
    for &(name, _) in texts {
        properties = properties.set_column_dictionary_enabled(name.into(), false);
    }
    let schema = Arc::new(schema(texts, partitions)?);
    let mut file = SerializedFileWriter::new(out, schema, Arc::new(properties.build()))?;
    let node_count = texts[0].1.len();
    for start in (0..node_count).step_by(GROUP_ROWS) {
        let nodes = (start..node_count.min(start + GROUP_ROWS)).map(|node| node as u32);
        let mut group = file.next_row_group()?;
        for (_, strings) in texts {
            let cells = nodes.clone().map(|node| Some(ByteArray::from(strings.get(node))));
            write_column::<ByteArrayType>(&mut group, cells)?;
        }
        for partition in partitions {
            let cells = nodes.clone().map(|node| partition.label(node).map(u32::cast_signed));
            write_column::<Int32Type>(&mut group, cells)?;
        }
        group.close()?;
    }
    file.close().map(drop)
}

fn schema(texts: &[(&str, &Strings)], partitions: &[&Partition]) -> Result<Type> {
    let texts = texts.iter().map(|(name, _)| {
        let column = Type::primitive_type_builder(name, Physical::BYTE_ARRAY);
        column
            .with_logical_type(Some(LogicalType::String))
            .with_repetition(Repetition::REQUIRED)
            .build()
    });
    let labels = partitions.iter().map(|partition| {
        let name = format!("k{}", partition.k());
        Type::primitive_type_builder(&name, Physical::INT32)
            .with_repetition(Repetition::OPTIONAL)
            .build()
    });
    let columns = texts.chain(labels).map(|column| column.map(Arc::new)).collect::<Result<_>>()?;
    Type::group_type_builder("schema").with_fields(columns).build()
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
