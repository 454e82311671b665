//! A table with one point in each row.

use super::judge::{self, delimiter, points};
use super::reading::PointColumns;
use super::row::{RowSource, TableRow};
use super::sample::Sample;
use super::setting::Setting;
use super::split::{Splitter, TextRows};
use super::{cell, precedent, take_announced};
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{columns::label, number, sink::PointSink, text::Text, vocabulary};

pub(crate) fn read_text(text: &mut Text, sink: &mut PointSink) -> Result<()> {
    // One field may hold a whole embedding. Ids are still held to the limit.
    text.limits.field_bytes = text.limits.record_bytes();
    let given = sink.cx.options.delimiter.or(take_announced(text)?);
    let dialect = delimiter::for_points(text.head(), given)?;
    let setting = Setting::of_text(text.head().text, dialect, sink.cx.options);
    sink.cx.report.delimiter = setting.delimiter;
    read_in(setting, &mut TextRows { text, splitter: Splitter::new(dialect) }, sink)
}

/// Reads rows that come from no text.
pub(crate) fn read(rows: &mut dyn RowSource, sink: &mut PointSink) -> Result<()> {
    rows.read_lists();
    read_in(Setting::of_rows(rows.has_names(), sink.cx.options), rows, sink)
}

fn read_in(setting: Setting, rows: &mut dyn RowSource, sink: &mut PointSink) -> Result<()> {
    let sample = Sample::take(rows, &mut sink.cx)?;
    let inherited = sink.cx.original.and_then(|it| precedent::for_points(it, &sample, &setting));
    let setting = &Setting { options: inherited.as_ref().unwrap_or(setting.options), ..setting };
    let profiles = sink.cx.memory.claim(judge::memory(&sample, false))?;
    let Some((reading, warnings)) = points::judge(&sample, setting)? else {
        return Ok(());
    };
    drop(profiles);
    sink.cx.warnings.extend(warnings);
    sink.cx.report.header = Some(!reading.names.is_empty());
    sink.select(&reading.selection, &reading.names);
    let mut table = PointTable { reading: &reading, setting, values: Vec::new() };
    sample.stream(reading.above, rows, |row| table.read_row(row, sink))
}

struct PointTable<'t> {
    reading: &'t PointColumns,
    setting: &'t Setting<'t>,
    /// The coordinates of the present row.
    values: Vec<f64>,
}

impl PointTable<'_> {
    fn read_row(&mut self, row: &TableRow, sink: &mut PointSink) -> Result<()> {
        let PointColumns { selection, names, numeric_ids, .. } = self.reading;
        // Where the rows' numbers are the ids, an empty row must not shift them in silence.
        for line in (row.line - row.gap..row.line).filter(|_| selection.id.is_none()) {
            sink.add(Err(ReadError::bad_point("the row is empty")), line)?;
        }
        let parsed = self.parse(row);
        let is_comment = row.marked && (parsed.is_err() || *numeric_ids);
        // Files that were joined end to end have their header more than once.
        if is_comment || (parsed.is_err() && row.cells().eq(names)) {
            return Ok(());
        }
        let id = selection.id.map(|at| row.get(at));
        sink.add(parsed.map(|()| (id, &self.values[..])), row.line)
    }

    fn parse(&mut self, row: &TableRow) -> Result<()> {
        let PointColumns { selection, names, width, decimal, lists, .. } = self.reading;
        if row.len() > *width || (self.setting.delimiter.is_some() && row.written() < *width) {
            let fault = format!("the table has {width} fields, and this row {}", row.written());
            return Err(ReadError::bad_point(fault));
        }
        self.values.clear();
        for &at in &selection.coordinates {
            let bad = |text: &str, value: f64| {
                let fault = match text {
                    _ if value.is_infinite() => "is infinite".to_owned(),
                    _ if vocabulary::is_missing(text) => "is missing".to_owned(),
                    _ => format!("is {}, which is not a number", Quoted(text)),
                };
                let column = label(names, at);
                ReadError::bad_point(format!(
                    "a coordinate in the column {} {fault}",
                    Quoted(&column)
                ))
            };
            let mut push = |text: &str, decimal| {
                let value = number::value(text, decimal)?;
                value.is_finite().then(|| self.values.push(value)).ok_or_else(|| bad(text, value))
            };
            match (row.list(at), row.get(at)) {
                (Some(items), _) => self.values.extend_from_slice(items),
                (None, text) if lists[at] && !text.is_empty() => {
                    cell::items(text).try_for_each(|item| push(item, None))?
                }
                (None, text) => push(text, *decimal)?,
            }
        }
        Ok(())
    }
}
