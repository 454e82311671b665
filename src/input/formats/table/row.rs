//! A row of a table, from a text file or a sheet.

use crate::Strings;
use crate::input::{error::Result, text::Text};

#[derive(Default, Clone)]
pub(in crate::input) struct TableRow {
    cells: Strings,
    /// The number of cells without the empty ones at the end.
    len: usize,
    pub(in crate::input) line: u64,
    /// It begins like `#rust`, and may be a comment or a row about a hashtag.
    pub(super) marked: bool,
}

impl TableRow {
    pub(in crate::input) fn clear(&mut self) {
        self.cells.clear();
        (self.len, self.marked) = (0, false);
    }

    #[inline]
    pub(in crate::input) fn push(&mut self, cell: &str) {
        self.cells.push(cell);
        if !cell.is_empty() {
            self.len = self.cells.len();
        }
    }

    pub(super) fn on_line(self, line: u64) -> Self {
        Self { line, ..self }
    }

    /// The number of cells up to the last that has a value.
    pub(in crate::input) fn len(&self) -> usize {
        self.len
    }

    /// The number of cells that were written, empty or not.
    pub(in crate::input) fn written(&self) -> usize {
        self.cells.len()
    }

    /// A cell, which is empty beyond the row's end.
    #[inline]
    pub(super) fn get(&self, column: usize) -> &str {
        if column < self.len { self.cells.get(column as u32) } else { "" }
    }

    pub(super) fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().take(self.len)
    }

    /// The cells that have a value.
    pub(super) fn values(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }

    pub(super) fn heap_size(&self) -> usize {
        self.cells.heap_size()
    }
}

/// A source of rows.
pub(in crate::input) trait Rows<'s> {
    /// Overwrites `row` with the next that has a value. `false` means the end.
    fn next(&mut self, row: &mut TableRow) -> Result<bool>;

    /// Whether the first row is known to hold the columns' names, as a schema's does.
    fn has_names(&self) -> bool {
        false
    }

    /// The text behind the rows, if there is one.
    fn text(&mut self) -> Option<&mut Text<'s>> {
        None
    }
}
