//! The first rows of a table, by which it is judged.

use std::cmp::Reverse;
use std::hash::Hash;

use foldhash::HashMap;

use super::row::{RowSource, TableRow};
use crate::input::{context::Context, error::Result, number, text::Text};

pub(crate) const ROWS: usize = 1000;
pub(crate) const BYTES: usize = 2 << 20;

pub(super) struct Sample {
    pub(super) rows: Vec<TableRow>,
    /// Whether these are all the rows.
    pub(super) complete: bool,
    /// Whether ids are seen to begin with a comment's mark.
    pub(super) has_tags: bool,
}

impl Sample {
    pub(super) fn take(source: &mut dyn RowSource, cx: &mut Context) -> Result<Self> {
        let (mut rows, mut row, mut bytes) = (Vec::new(), TableRow::default(), 0);
        let mut complete = false;
        while !complete && rows.len() < ROWS && (bytes < BYTES || rows.len() < 3) {
            complete = !source.next(&mut row)?;
            if !complete {
                let kept = row.clone();
                cx.hold(kept.heap_size())?;
                bytes += kept.heap_size();
                rows.push(kept);
            }
        }
        Ok(Self::of(rows, complete))
    }

    /// Takes marked rows for data if ids elsewhere look like them.
    pub(super) fn of(mut rows: Vec<TableRow>, complete: bool) -> Self {
        let width = usual_width(rows.iter().map(TableRow::len));
        let is_tag = |cell: &str| cell.len() > 1 && cell.starts_with(['#', '%']);
        let fitting = || rows.iter().filter(|row| row.len() == width);
        let has_numbers = fitting().any(|row| !row.marked && number::is_integer(row.get(0)));
        let opening = rows.iter().take_while(|row| row.marked).count();
        let is_preamble = opening < rows.len() && !rows[opening..].iter().any(|row| row.marked);
        let mostly_marked = fitting().filter(|row| row.marked).count() > (rows.len() / 2).max(2);
        let has_tags = (mostly_marked && !has_numbers && !is_preamble)
            || fitting().any(|row| is_tag(row.get(1)));
        rows.iter_mut().for_each(|row| row.marked &= !(has_tags && row.len() == width));
        Self { rows, complete, has_tags }
    }

    /// The rows that are no comments.
    pub(super) fn data(&self) -> Vec<&TableRow> {
        self.rows.iter().filter(|row| !row.marked).collect()
    }

    pub(super) fn below(&self, line: u64) -> impl Iterator<Item = &TableRow> + Clone {
        self.rows.iter().filter(move |row| row.line > line)
    }

    /// Every row below `line`: those of the sample, and then the `rest`.
    pub(super) fn body<'r, 's>(
        &'r self,
        line: u64,
        rest: &'r mut dyn RowSource<'s>,
    ) -> Body<'r, 's> {
        let above = self.rows.iter().take_while(|row| row.line <= line).count();
        Body { sampled: &self.rows[above..], taken: 0, rest, row: TableRow::default() }
    }

    /// Calls `read` for each row of the [`body`](Self::body).
    pub(super) fn stream(
        &self,
        line: u64,
        rest: &mut dyn RowSource,
        mut read: impl FnMut(&TableRow) -> Result<()>,
    ) -> Result<()> {
        let mut body = self.body(line, rest);
        while body.advance()? {
            read(body.row())?;
        }
        Ok(())
    }
}

/// A place among the rows of a table.
pub(super) struct Body<'r, 's> {
    sampled: &'r [TableRow],
    /// The number of rows up to the present one.
    taken: usize,
    rest: &'r mut dyn RowSource<'s>,
    row: TableRow,
}

impl<'s> Body<'_, 's> {
    /// Moves to the next row. `false` means the end.
    #[inline]
    pub(super) fn advance(&mut self) -> Result<bool> {
        self.taken += 1;
        Ok(self.taken <= self.sampled.len() || self.rest.next(&mut self.row)?)
    }

    #[inline]
    pub(super) fn row(&self) -> &TableRow {
        self.sampled.get(self.taken - 1).unwrap_or(&self.row)
    }

    /// The text from the next row on, if there is one and the sample has been passed.
    #[inline]
    pub(super) fn text(&mut self) -> Option<&mut Text<'s>> {
        self.rest.text().filter(|_| self.taken >= self.sampled.len())
    }
}

/// The most frequent of `widths`. A single cell counts only if no row has more.
pub(super) fn usual_width(widths: impl Iterator<Item = usize> + Clone) -> usize {
    most_frequent(widths.clone().filter(|&width| width > 1)).or(widths.max()).unwrap_or(0)
}

/// The most frequent of `items`, or the first of several that tie.
pub(super) fn most_frequent<T: Copy + Eq + Hash>(items: impl Iterator<Item = T>) -> Option<T> {
    let mut counts = HashMap::default();
    for (at, item) in items.enumerate() {
        counts.entry(item).or_insert((0_usize, Reverse(at))).0 += 1;
    }
    counts.into_iter().max_by_key(|&(_, count)| count).map(|(item, _)| item)
}

/// The values in the column `at` of some `rows`.
pub(super) fn column<'r>(rows: &[&'r TableRow], at: usize) -> impl Iterator<Item = &'r str> {
    rows.iter().map(move |row| row.get(at)).filter(|cell| !cell.is_empty())
}
