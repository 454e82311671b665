//! A table with one point in each row.

use super::faults::Faults;
use super::judge::{self, delimiter, points};
use super::reading::PointColumns;
use super::row::{RowSource, TableRow};
use super::sample::{Body, Sample, usual_width};
use super::setting::Setting;
use super::split::{Splitter, TextRows};
use super::{cell, precedent, take_announced};
use crate::advice::Message;
use crate::input::columns::{self, Selection};
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{number, sink::PointSink, text::Text, vocabulary};

/// A remedy that names more columns than this is too long to read or to send.
const MOST_LEFT_OUT: usize = 50;

pub(crate) fn read_text(text: &mut Text, sink: &mut PointSink) -> Result<()> {
    // One field may hold a whole embedding. Ids are still held to the limit.
    text.limits.field_bytes = text.limits.record_bytes();
    let given = sink.cx.options.delimiter.or(take_announced(text)?);
    let dialect = delimiter::for_points(text.head(), given, sink.cx.options)?;
    let setting = Setting::of_text(text.head().text, dialect, sink.cx.options);
    sink.cx.report.delimiter = setting.delimiter;
    let mut rows = TextRows::new(text, Splitter::new(dialect));
    rows.expect_points();
    read_in(setting, &mut rows, sink)
}

/// Reads rows that come from no text.
pub(crate) fn read(rows: &mut dyn RowSource, sink: &mut PointSink) -> Result<()> {
    rows.expect_points();
    read_in(Setting::of_rows(rows.schema(), sink.cx.options), rows, sink)
}

fn read_in(setting: Setting, rows: &mut dyn RowSource, sink: &mut PointSink) -> Result<()> {
    let sample = Sample::take(rows, &mut sink.cx)?;
    let inherited = sink.cx.original.and_then(|it| precedent::for_points(it, &sample, &setting));
    let setting = &Setting { options: inherited.as_ref().unwrap_or(setting.options), ..setting };
    if setting.options.columns.is_empty() {
        // Some columns may yet turn out to be no coordinates, but sketches of so many would take long.
        let width = usual_width(sample.rows.iter().map(TableRow::len));
        sink.check_shape([0, width as u64 / 2])?;
    }
    let sketches = sink.cx.memory.claim(judge::memory(&sample, false))?;
    let Some((reading, warnings)) = points::judge(&sample, setting)? else {
        return Ok(());
    };
    drop(sketches);
    let PointColumns { selection, names, above, .. } = &reading;
    sink.cx.warnings.extend(warnings);
    sink.cx.report.header = Some(!names.is_empty());
    sink.select(selection, names);
    sink.open_attributes(selection, names, &setting.schema.categories)?;
    rows.restrict(*above, &[&selection.coordinates[..], selection.id.as_slice()].concat());

    let (table, mut body) = (PointTable { reading: &reading, setting }, sample.body(*above, rows));
    let (mut values, mut good) = (Vec::new(), 0);
    while body.advance()? {
        match table.read_row(body.row(), good == 0, &mut values, sink) {
            Ok(is_point) => good += u64::from(is_point),
            Err(error) => return Err(table.with_costs(error, &mut body, good, sink)),
        }
    }
    Ok(())
}

struct PointTable<'t> {
    reading: &'t PointColumns,
    setting: &'t Setting<'t>,
}

impl PointTable<'_> {
    /// Reads a `row` by way of the buffer for its `values`, and says whether it was meant for a point.
    fn read_row(
        &self,
        row: &TableRow,
        is_first: bool,
        values: &mut Vec<f64>,
        sink: &mut PointSink,
    ) -> Result<bool> {
        let PointColumns { selection, names, numeric_ids, .. } = self.reading;
        // Where the rows' numbers are the ids, an empty row must not shift them in silence.
        if selection.id.is_some() {
            sink.pass_over(row.gap);
        } else {
            (row.line - row.gap..row.line).try_for_each(|line| {
                sink.add(Err(ReadError::bad_point("the row is empty")), line)
            })?;
        }
        values.clear();
        let parsed = self.check_width(row).and_then(|()| {
            selection.coordinates.iter().try_for_each(|&at| self.parse(row, at, values))
        });
        // As in `# 150 4`.
        let has_counts = is_first
            && ["#", "%"].contains(&row.get(0))
            && row.cells().skip(1).all(number::is_integer);
        let is_comment = has_counts || (row.marked && (parsed.is_err() || *numeric_ids));
        // Files that were joined end to end have their header more than once.
        if is_comment || (parsed.is_err() && row.cells().eq(names)) {
            return Ok(false);
        }
        let id = selection.id.map(|at| row.get(at));
        let before = sink.count();
        sink.add(parsed.map(|()| (id, &values[..])), row.line)?;
        if sink.count() > before {
            sink.describe_last(|at| if row.list(at).is_some() { "" } else { row.get(at) })?;
        }
        Ok(true)
    }

    fn check_width(&self, row: &TableRow) -> Result<()> {
        let width = self.reading.width;
        if row.len() > width || (self.setting.delimiter.is_some() && row.written() < width) {
            let fault = format!("the table has {width} fields, and this row {}", row.written());
            return Err(ReadError::bad_point(fault));
        }
        Ok(())
    }

    /// Appends the coordinates that are in the column `at` of a `row` to its `values`.
    #[inline]
    fn parse(&self, row: &TableRow, at: usize, values: &mut Vec<f64>) -> Result<()> {
        let PointColumns { names, decimal, lists, .. } = self.reading;
        let bad = |text: &str, value: f64| {
            let fault = match text {
                _ if value.is_infinite() => "is infinite".to_owned(),
                _ if vocabulary::is_missing(text) => "is missing".to_owned(),
                _ => format!("is {}, which is not a number", Quoted(text)),
            };
            let column = columns::label(names, at);
            ReadError::bad_point(format!("a coordinate in the column {} {fault}", Quoted(&column)))
        };
        if let Some(items) = row.list(at) {
            values.extend_from_slice(items);
            return Ok(());
        }
        let mut push = |text: &str, decimal| {
            let value = number::value(text, decimal)?;
            value.is_finite().then(|| values.push(value)).ok_or_else(|| bad(text, value))
        };
        match row.get(at) {
            text if lists[at] && !text.is_empty() => {
                cell::items(text).try_for_each(|item| push(item, None))
            }
            text => push(text, *decimal),
        }
    }

    /// Tells what each way past the `error` in the present row of a `body` costs, and puts the cheaper first.
    #[cold]
    fn with_costs(
        &self,
        error: ReadError,
        body: &mut Body,
        good: u64,
        sink: &PointSink,
    ) -> ReadError {
        if !error.is_skippable() {
            return error;
        }
        let PointColumns { selection: Selection { coordinates, .. }, names, .. } = self.reading;
        let mut values = Vec::new();
        let faults = Faults::count(body, good, |row, gaps| {
            let fits = self.check_width(row).is_ok();
            values.clear();
            gaps.extend(
                coordinates.iter().filter(|&&at| fits && self.parse(row, at, &mut values).is_err()),
            );
            fits
        });
        if !faults.are_known() {
            return error;
        }
        let leave_out = |places: &[usize]| {
            let lost = format!("lose {} of the {} columns", places.len(), coordinates.len());
            let columns = columns::leaving_out(places, names, sink.cx.options);
            match faults.left_without(places) {
                0 => Message::new(lost).then(" with ").offer("columns", columns),
                rows => Message::new(format!("{lost} and up to {rows} rows with "))
                    .offer("columns", columns)
                    .and("bad_edges", "skip"),
            }
        };
        // To lose most columns is no way out.
        let is_way_out = |places: &Vec<usize>, share: usize| {
            (1..=(coordinates.len() * share / 4).min(MOST_LEFT_OUT)).contains(&places.len())
        };
        let sparse = Some(faults.sparse(coordinates.len())).filter(|it| is_way_out(it, 3));
        let are_cheaper = sparse.is_some();
        let places = sparse.or_else(|| Some(faults.columns()).filter(|it| is_way_out(it, 2)));
        error.with_advice(
            faults.ways_out(places.iter().map(|it| leave_out(it)).collect(), are_cheaper),
        )
    }
}
