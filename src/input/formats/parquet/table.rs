//! The rows of one file, put together from its columns.

use super::column::{self, ColumnDecoder, Datum};
use super::file::{ParquetFile, RowGroup};
use super::index::RangeIndex;
use super::render;
use super::schema::{Leaf, Meaning, SchemaField};
use crate::input::formats::table::TableRow;
use crate::input::{Decimal, error::Result};

/// So many values are decoded at a time, across all columns and in any one.
const BATCH: (usize, usize) = (64 << 10, 1024);

pub(super) struct FileRows {
    file: ParquetFile,
    groups: std::vec::IntoIter<RowGroup>,
    /// The columns of the open row group. The cells of one that is not read are empty.
    columns: Vec<Option<(Box<dyn ColumnDecoder>, Leaf)>>,
    rows_left: u64,
    rows_read: u64,
    constants: Vec<(String, String)>,
    buffer: String,
    items: Vec<f64>,
}

impl FileRows {
    pub(super) fn new(mut file: ParquetFile, mut constants: Vec<(String, String)>) -> Self {
        // Some writers keep the columns that they also put in the names of folders.
        constants.retain(|(name, _)| file.fields.iter().all(|field| field.name != *name));
        let groups = std::mem::take(&mut file.groups).into_iter();
        let (columns, buffer, items) = Default::default();
        Self { file, groups, columns, rows_left: 0, rows_read: 0, constants, buffer, items }
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        let constants = self.constants.iter().map(|(name, _)| name.as_str());
        self.file.fields.iter().map(|field| field.name.as_str()).chain(constants)
    }

    pub(super) fn range(&self) -> Option<&RangeIndex> {
        self.file.range.as_ref()
    }

    /// What the range calls the next row.
    pub(super) fn next_in_range(&self) -> Option<i128> {
        Some(self.range()?.get(self.rows_read))
    }

    pub(super) fn lists(&self) -> impl Iterator<Item = &str> {
        let is_list = |field: &&SchemaField| field.leaf.is_none_or(|leaf| leaf.listed.is_some());
        self.file.fields.iter().filter(is_list).map(|field| &*field.name)
    }

    /// The places of the columns that hold categories.
    pub(super) fn enums(&self) -> Vec<usize> {
        (0..self.file.fields.len()).filter(|&at| self.file.fields[at].is_enum).collect()
    }

    /// Appends the cells of the next row, if there is one, and gives its length as a line of text.
    pub(super) fn next(
        &mut self,
        row: &mut TableRow,
        mark: Option<Decimal>,
        reads_lists: bool,
    ) -> Result<Option<usize>> {
        if self.rows_left == 0 {
            let Some(group) = self.groups.find(|group| group.rows > 0) else { return Ok(None) };
            self.open(&group, reads_lists)?;
        }
        (self.rows_left, self.rows_read) = (self.rows_left - 1, self.rows_read + 1);
        let (limits, mut bytes) = (&self.file.storage.unpacked.limits, 0);
        for column in &mut self.columns {
            let (value, meaning) = match column {
                Some((column, Leaf { listed: Some(listed), meaning, .. })) => {
                    let (items, buffer) = (&mut self.items, &mut self.buffer);
                    items.clear();
                    column.next_list(*listed, &mut |item| {
                        items.push(render::number(item, *meaning, buffer))
                    })?;
                    bytes += items.len() * size_of::<f32>() + 1;
                    limits.check_record(bytes)?;
                    if items.is_empty() {
                        row.push("")
                    } else {
                        row.push_list(items)
                    }
                    continue;
                }
                Some((column, leaf)) => (column.next()?, leaf.meaning),
                None => (Datum::Null, Meaning::Itself),
            };
            if let Datum::Bytes(stored) = value {
                limits.check_record(bytes + stored.len())?;
            }
            let cell = render::text(value, meaning, mark, &mut self.buffer);
            bytes += cell.len() + 1;
            row.push(cell);
        }
        for (_, value) in &self.constants {
            bytes += value.len() + 1;
            row.push(value);
        }
        Ok(Some(bytes))
    }

    fn open(&mut self, group: &RowGroup, reads_lists: bool) -> Result<()> {
        self.columns.clear();
        let ParquetFile { fields, storage, .. } = &self.file;
        let batch = (BATCH.0 / fields.len().max(1)).clamp(1, BATCH.1);
        for field in fields {
            let open = |leaf| column::open(storage, group, leaf, batch).map(|it| (it, leaf));
            let leaf = field.leaf.filter(|leaf| reads_lists || leaf.listed.is_none());
            self.columns.push(leaf.map(open).transpose()?);
        }
        self.rows_left = group.rows;
        Ok(())
    }
}
