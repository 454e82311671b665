//! A table that is kept in memory, since it cannot be judged yet.

use super::row::{RowSource, Schema, TableRow};
use crate::Strings;
use crate::input::{context::Context, error::Result};

#[derive(Default)]
pub(crate) struct HeldRows {
    cells: Strings,
    rows: Vec<HeldRow>,
    schema: Option<Schema>,
    /// The row that comes first, though it was known last.
    header: Option<TableRow>,
}

struct HeldRow {
    /// Where its cells end.
    end: usize,
    line: u64,
    marked: bool,
}

impl HeldRows {
    /// All that is left of some `rows`.
    pub(crate) fn of(rows: &mut dyn RowSource, cx: &mut Context) -> Result<Self> {
        let (mut held, mut row) =
            (Self { schema: rows.schema(), ..Self::default() }, TableRow::default());
        while rows.next(&mut row)? {
            held.push(&row, cx)?;
        }
        Ok(held)
    }

    pub(crate) fn push(&mut self, row: &TableRow, cx: &mut Context) -> Result<()> {
        // One more, for the header.
        cx.limits.check_nodes(self.rows.len() as u64)?;
        cx.limits.check_cells((self.cells.len() + row.len()) as u64)?;
        // The lists double as they grow.
        let bytes: usize = row.cells().map(|cell| cell.len() + size_of::<usize>()).sum();
        cx.hold(2 * (bytes + size_of::<HeldRow>()))?;
        row.cells().for_each(|cell| self.cells.push(cell));
        self.rows.push(HeldRow { end: self.cells.len(), line: row.line, marked: row.marked });
        Ok(())
    }

    /// Puts the rows under a `header` that is certain.
    pub(crate) fn under(self, header: &TableRow, schema: Schema, cx: &mut Context) -> Result<Self> {
        cx.hold(header.heap_size())?;
        Ok(Self { header: Some(header.clone()), schema: Some(schema), ..self })
    }

    pub(crate) fn heap_size(&self) -> usize {
        self.cells.heap_size() + self.rows.capacity() * size_of::<HeldRow>()
    }

    pub(crate) fn replay(&self) -> Replay<'_> {
        Replay { held: self, header: self.header.as_ref(), taken: 0, used: None }
    }
}

/// The rows again, from the first.
pub(crate) struct Replay<'h> {
    held: &'h HeldRows,
    header: Option<&'h TableRow>,
    taken: usize,
    /// What it was [restricted](RowSource::restrict) to.
    pub(crate) used: Option<(u64, Vec<usize>)>,
}

impl<'s> RowSource<'s> for Replay<'_> {
    fn next(&mut self, row: &mut TableRow) -> Result<bool> {
        if let Some(header) = self.header.take() {
            row.clone_from(header);
            return Ok(true);
        }
        let HeldRows { cells, rows, .. } = self.held;
        let Some(&HeldRow { end, line, marked }) = rows.get(self.taken) else { return Ok(false) };
        let start = self.taken.checked_sub(1).map_or(0, |before| rows[before].end);
        row.clear();
        (start..end).for_each(|at| row.push(cells.get(at as u32)));
        (row.line, row.marked, self.taken) = (line, marked, self.taken + 1);
        Ok(true)
    }

    fn schema(&self) -> Option<Schema> {
        self.held.schema.clone()
    }

    fn restrict(&mut self, above: u64, columns: &[usize]) {
        self.used = Some((above, columns.to_vec()));
    }
}
