//! A table of nodes and their labels.

mod columns;

use self::columns::LabelColumns;
use super::exported::{ExportedRows, is_exported, spelling, unescaped};
use super::row::{RowSource, TableRow};
use super::sample::Sample;
use crate::input::{error::Result, sink::LabelSink, text::Text};

pub(crate) fn read_text(text: &mut Text, sink: &mut LabelSink) -> Result<()> {
    let label: fn(&str) -> &str = |cell| unescaped(cell).unwrap_or(cell);
    if sink.cx.options.delimiter.is_none() && is_exported(text.head().text) {
        return read_with(&mut ExportedRows::new(text), label, sink);
    }
    read_with(&mut super::open(text, sink.cx.options.delimiter)?, label, sink)
}

/// Reads rows that come from no CSV, so that their labels are as they were written.
pub(crate) fn read(rows: &mut dyn RowSource, sink: &mut LabelSink) -> Result<()> {
    read_with(rows, |cell| cell, sink)
}

fn read_with(
    rows: &mut dyn RowSource,
    label: fn(&str) -> &str,
    sink: &mut LabelSink,
) -> Result<()> {
    let sample = Sample::take(rows, &mut sink.cx)?;
    // A title has one cell. A comment that looks like a row is told by its node, further down.
    let unmarked = sample.rows.iter().position(|row| row.len() > 1 && !row.marked);
    let first = unmarked.or_else(|| sample.rows.iter().position(|row| row.len() > 1));
    let Some(first) = first else { return Ok(()) };
    let judged: Vec<&TableRow> = sample.rows[first..].iter().collect();
    let columns = LabelColumns::find(&judged, rows.schema().is_some(), sink)?;
    rows.restrict(0, &[&[columns.id][..], &columns.labels].concat());
    columns.labels.iter().try_for_each(|_| sink.add_level().map(drop))?;
    // Rows are told apart by their number, since all of GraphML may be on one line.
    let mut numbers = 0..;
    sample.stream(0, rows, |row: &TableRow| {
        let (number, cell) = (numbers.next(), row.get(columns.id));
        let id = spelling(cell, |id| sink.matcher.knows(id));
        let is_header = columns.has_header && number == Some(first);
        let is_blank = row.cells().all(|cell| cell.trim().is_empty());
        if is_header || id.is_none() && (row.marked || is_blank || number < Some(first)) {
            return Ok(());
        }
        let name = columns.name.map(|at| row.get(at)).filter(|name| !name.is_empty());
        let name = name.map(|cell| {
            spelling(cell, |name| sink.matcher.knows_name(name)).unwrap_or(cell.into())
        });
        let node = sink.entry(id.as_deref().unwrap_or(cell), name.as_deref())?;
        for (level, &at) in columns.labels.iter().enumerate() {
            if let Some(place) = sink.intern(label(row.get(at)))? {
                sink.assign(level, node, place).map_err(|error| error.at(row.line))?;
            }
        }
        Ok(())
    })
}
