//! A row of a table, from a text file or a sheet.

use std::ops::Range;

use crate::Strings;
use crate::input::{error::Result, text::Text};

/// The text of a cell that has a [list](TableRow::list).
pub(super) const LIST: &str = "[…]";

#[derive(Default, Clone)]
pub(crate) struct TableRow {
    cells: Strings,
    /// The number of cells without the empty ones at the end.
    len: usize,
    pub(crate) line: u64,
    /// Whether the row begins like `#rust`, and so may be a comment or about a hashtag.
    pub(super) marked: bool,
    /// The number of rows without any value just above this one.
    pub(crate) gap: u64,
    /// The columns that have lists, ascending, and where each is in `items`.
    lists: Vec<(usize, Range<usize>)>,
    items: Vec<f64>,
}

impl TableRow {
    pub(crate) fn clear(&mut self) {
        self.cells.clear();
        self.lists.clear();
        self.items.clear();
        (self.len, self.marked) = (0, false);
    }

    #[inline]
    pub(crate) fn push(&mut self, cell: &str) {
        self.cells.push(cell);
        if !cell.is_empty() {
            self.len = self.cells.len();
        }
    }

    /// Appends a cell with a list of numbers, which would take long to write out and read again.
    pub(crate) fn push_list(&mut self, items: &[f64]) {
        self.lists.push((self.written(), self.items.len()..self.items.len() + items.len()));
        self.items.extend_from_slice(items);
        self.push(LIST);
    }

    pub(super) fn list(&self, column: usize) -> Option<&[f64]> {
        let at = self.lists.binary_search_by_key(&column, |(column, _)| *column).ok()?;
        Some(&self.items[self.lists[at].1.clone()])
    }

    /// This row, whose cells have these `names`, with those of the `wanted` names instead.
    pub(crate) fn rearranged(self, names: &Self, wanted: &Self) -> Self {
        if names.cells == wanted.cells {
            return self;
        }
        let places: foldhash::HashMap<&str, usize> = names.cells.iter().zip(0..).collect();
        let mut row = Self { line: self.line, ..Self::default() };
        for at in wanted.cells.iter().map(|name| places.get(name).copied().unwrap_or(usize::MAX)) {
            match self.list(at) {
                Some(items) => row.push_list(items),
                None => row.push(self.get(at)),
            }
        }
        row
    }

    pub(crate) fn on_line(self, line: u64) -> Self {
        Self { line, ..self }
    }

    /// The number of cells up to the last that has a value.
    pub(crate) fn len(&self) -> usize {
        self.len
    }

    /// The number of cells that were written, empty or not.
    pub(crate) fn written(&self) -> usize {
        self.cells.len()
    }

    /// A cell, which is empty beyond the row's end.
    #[inline]
    pub(crate) fn get(&self, column: usize) -> &str {
        if column < self.len { self.cells.get(column as u32) } else { "" }
    }

    pub(crate) fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().take(self.len)
    }

    /// The cells that have a value.
    pub(super) fn values(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }

    pub(crate) fn heap_size(&self) -> usize {
        self.cells.heap_size() + size_of_val(&*self.items)
    }
}

/// What a file declares of its columns, apart from their names.
#[derive(Default, Clone)]
pub(crate) struct Schema {
    /// The columns that hold no quantities, even if their values are digits, in ascending order.
    pub(crate) categories: Vec<usize>,
    /// The column that has what the rows' writer numbered them with.
    pub(crate) row_numbers: Option<usize>,
}

/// A source of rows.
pub(crate) trait RowSource<'s> {
    /// Overwrites `row` with the next that has a value. `false` means the end.
    fn next(&mut self, row: &mut TableRow) -> Result<bool>;

    /// The schema, if the file has one. The first row then holds the columns' names for certain.
    fn schema(&self) -> Option<Schema> {
        None
    }

    /// Learns that only these `columns` are read, and only below the line `above`.
    fn restrict(&mut self, _above: u64, _columns: &[usize]) {}

    /// Learns before the first row that the rows are points. Otherwise cells of lists may stay empty.
    fn expect_points(&mut self) {}

    /// The text behind the rows, if there is one.
    fn text(&mut self) -> Option<&mut Text<'s>> {
        None
    }
}
