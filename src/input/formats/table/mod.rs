//! Tables, in text or in a sheet: edge lists, edge tables, matrices and [`points`].
//!
//! Nothing in such a file says what it is, so its first rows are read ahead as a [`sample`], of
//! which [`judge`] makes a reading. All rows are then streamed under that reading, as [`edges`] or
//! as a [`matrix`]. What only the whole table shows is left to [`checks`].

pub(crate) mod attributes;
mod by_node;
mod cell;
mod checks;
mod dict;
mod edges;
mod exported;
mod fast_path;
mod faults;
mod held;
mod judge;
pub(crate) mod keys;
pub(crate) mod labels;
mod line;
mod matrix;
pub(crate) mod nodes;
pub(crate) mod points;
mod precedent;
mod prefetch;
mod reading;
mod row;
mod sample;
mod setting;
mod split;
mod stacked_header;

pub(super) use self::cell::pair;
pub(super) use self::checks::doubts_about;
pub(crate) use self::held::HeldRows;
use self::judge::{Support, TableForm, TableReading, delimiter};
use self::line::Line;
use self::reading::IdSource;
pub(crate) use self::row::{RowSource, Schema, TableRow};
use self::sample::Sample;
use self::setting::Setting;
pub(super) use self::split::trim;
use self::split::{Splitter, TextRows};
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::text::{Head, Text};
use crate::input::{Delimiter, Format, ReadOptions, number, sink::GraphSink, vocabulary};

/// The likely cause of a fault in a file that is one line.
pub(crate) const ONE_LINE: &str =
    "It has no line ends: if `curl -d` stripped them, use `curl --data-binary @FILE`";

pub(crate) fn read_text(text: &mut Text, hint: Option<Format>, sink: &mut GraphSink) -> Result<()> {
    let given = sink.cx.options.delimiter.or(take_announced(text)?);
    let head = text.head();
    let mut splitter =
        Splitter::new(delimiter::choose(head, given, sink.cx.options, sink.quantity)?);
    let setting =
        Setting { hint, ..Setting::of_text(head.text, splitter.dialect, sink.cx.options) };
    if !head.text.contains('\n') {
        check_lone_line(head.text, &mut splitter, sink)?;
    }
    sink.cx.report.delimiter = setting.delimiter;
    read_in(setting, &mut TextRows::new(text, splitter), sink)
}

/// Reads rows that come from no text.
pub(crate) fn read(rows: &mut dyn RowSource, sink: &mut GraphSink) -> Result<()> {
    read_in(Setting::of_rows(rows.schema(), sink.cx.options), rows, sink)
}

/// Reads an array of `width` columns as edges, unless it is a matrix. Then nothing is read, and `false` says so.
/// Only one that `has_numbers` can be.
pub(crate) fn read_array(
    rows: &mut dyn RowSource,
    width: u64,
    has_numbers: bool,
    sink: &mut GraphSink,
) -> Result<bool> {
    let mut options = ReadOptions { header: Some(false), ..sink.cx.options.clone() };
    // Whoever calls it a list of edges means one in the usual order.
    if options.format == Some(Format::EdgeList)
        && options.source.is_none()
        && options.target.is_none()
    {
        [options.source, options.target] = ["1", "2"].map(|it| Some(it.to_owned()));
        options.weight = options.weight.or((width == 3).then(|| "3".to_owned()));
    }
    options.format = options.format.or((!has_numbers).then_some(Format::EdgeList));
    let setting = &Setting { hint: Some(Format::Npy), ..Setting::of_rows(None, &options) };
    let sample = Sample::take(rows, &mut sink.cx)?;
    let TableReading { form: TableForm::Edges(columns), warnings, .. } =
        judge_sample(&sample, setting, sink)?
    else {
        return Ok(false);
    };
    sink.cx.warnings.extend(warnings);
    edges::read(&columns, &sample, rows, setting, sink).map(|()| true)
}

fn read_in(setting: Setting, rows: &mut dyn RowSource, sink: &mut GraphSink) -> Result<()> {
    let sample = Sample::take(rows, &mut sink.cx)?;
    let inherited = sink.cx.original.and_then(|it| precedent::for_edges(it, &sample, &setting));
    let setting = &Setting { options: inherited.as_ref().unwrap_or(setting.options), ..setting };
    let reading = judge_sample(&sample, setting, sink)?;
    sink.cx.warnings.extend(reading.warnings);
    match reading.form {
        TableForm::Edges(columns) => edges::read(&columns, &sample, rows, setting, sink),
        TableForm::Matrix(shape) => matrix::read(&shape, &sample, rows, setting, sink),
    }
}

/// Has a `sample` judged, and tells the `sink` how far it is like points instead.
fn judge_sample(sample: &Sample, setting: &Setting, sink: &mut GraphSink) -> Result<TableReading> {
    let _sketches = sink.cx.memory.claim(judge::memory(sample, true))?;
    if setting.options.kind.is_none()
        && let Some(suspicion) = judge::points::resemblance(sample)
    {
        sink.suspect_points(suspicion);
    }
    let reading = judge::judge(sample, setting, sink.quantity)?;
    let names_nodes = match &reading.form {
        TableForm::Edges(columns) => {
            let has_roles = columns.end_labels.iter().all(|name| vocabulary::is_role(name));
            let is_backed = match reading.support {
                Support::Names => true,
                // Any two columns of small numbers share a few.
                Support::Values if !columns.numeric_ids => true,
                _ => has_roles || columns.names.is_empty(),
            };
            is_backed && !columns.has_fractional_ids
        }
        TableForm::Matrix(shape) => matches!(shape.ids, IdSource::Matching | IdSource::Overlapping),
    };
    if names_nodes {
        sink.prefer_graph();
    }
    Ok(reading)
}

/// Passes the rows of a text file of [`nodes`], whose header may be a comment, to `read`.
pub(crate) fn read_nodes_text(
    text: &mut Text,
    read: impl FnOnce(&mut dyn RowSource) -> Result<()>,
) -> Result<()> {
    text.eat("# ")?;
    let outcome = read(&mut open(text, None)?);
    outcome.map_err(|error| error.at(text.line_number()))
}

/// Whether a text has a header that names the two ends of an edge.
pub(crate) fn has_edge_header(head: Head) -> bool {
    let mut splitter = Splitter::new(delimiter::guess(head, None));
    let first = head.text.lines().find(|line| Line::of(line) != Line::Ignored);
    first.is_some_and(|line| vocabulary::names_ends(splitter.row(line).cells()))
}

/// The rows of a table that need not be one of edges.
fn open<'t, 's>(text: &'t mut Text<'s>, given: Option<Delimiter>) -> Result<TextRows<'t, 's>> {
    let given = given.or(take_announced(text)?);
    let splitter = Splitter::new(delimiter::guess(text.head(), given));
    Ok(TextRows::new(text, splitter))
}

/// Consumes a first line such as `sep=;`, which tells Excel the delimiter.
fn take_announced(text: &mut Text) -> Result<Option<Delimiter>> {
    let line = text.head().text.lines().next().unwrap_or_default().trim_matches('"');
    let mark = line.strip_prefix("sep=").or_else(|| line.strip_prefix("SEP="));
    let announced = mark.and_then(|mark| mark.get(..1)?.parse().ok());
    if announced.is_some() {
        text.skip_line()?;
    }
    Ok(announced)
}

/// A file without a line end is one edge, or many that have been run together.
fn check_lone_line(line: &str, splitter: &mut Splitter, sink: &mut GraphSink) -> Result<()> {
    let row = splitter.row(line);
    let is_edge = match row.len() {
        2 => true,
        3 => {
            number::is_number(row.get(2))
                || row.get(2).parse::<f64>().is_ok()
                || (row.get(2).starts_with('{') && row.get(2).matches('{').count() == 1)
        }
        _ => sink.cx.options.source.is_some(),
    };
    if line.is_empty() || (is_edge && Line::of(line) == Line::Data) {
        let media_type = sink.cx.options.media_type.as_deref().unwrap_or_default();
        if row.len() == 3 && media_type.contains("form-urlencoded") {
            let text = format!("the file was read as one weighted edge. {ONE_LINE}");
            sink.cx.warn("no_line_ends", text);
        }
        return Ok(());
    }
    sink.cx.limits.check_field(row.cells().map(str::len).max().unwrap_or(0))?;
    Err(ReadError::unreadable("no_line_ends", format!("{} is not one edge", Quoted(line))).at(1))
}
