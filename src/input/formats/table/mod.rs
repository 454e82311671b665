//! Tables, in text or in a sheet: edge lists, edge tables and matrices.
//!
//! Nothing in such a file says what it is, so its first rows are read ahead and judged: the
//! delimiter (`dialect`), matrix or edges (`shape`), the header (`header`) and the meaning of
//! each column (`columns`). All rows are then streamed under that one layout.

mod columns;
mod dialect;
mod dict;
mod doubts;
mod edges;
mod ends;
mod exported;
mod glance;
mod header;
pub(in crate::input) mod labels;
mod line;
mod matrix;
pub(super) mod nodes;
mod plain;
mod preamble;
mod row;
mod sample;
mod shape;
mod split;

use self::line::Line;
use self::preamble::Preamble;
pub(in crate::input) use self::row::{Rows, TableRow};
use self::sample::Sample;
use self::split::TextRows;
pub(super) use self::split::trim;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::text::{Head, Text};
use crate::input::vocabulary::{self, Sign};
use crate::input::{Delimiter, Format, number, sink::Sink};

/// What is known of a table apart from its rows. The default is that of a sheet.
#[derive(Default)]
pub(super) struct Setting {
    delimiter: Option<Delimiter>,
    preamble: Preamble,
    hint: Option<Format>,
}

impl Setting {
    fn is_spaced(&self) -> bool {
        self.delimiter == Some(Delimiter::Space)
    }
}

pub(super) fn read_text(text: &mut Text, hint: Option<Format>, sink: &mut Sink) -> Result<()> {
    let mut rows = open(text, sink.options.delimiter)?;
    let head = rows.text.head();
    let preamble = Preamble::of(head.text, &mut rows.splitter);
    if !head.text.contains('\n') {
        check_lone_line(head.text, &mut rows.splitter, sink)?;
    }
    let setting = Setting { delimiter: Some(rows.splitter.delimiter), preamble, hint };
    sink.report.delimiter = setting.delimiter;
    read(&mut rows, &setting, sink)
}

pub(super) fn read(rows: &mut dyn Rows, setting: &Setting, sink: &mut Sink) -> Result<()> {
    let sample = Sample::take(rows, sink)?;
    let data = sample.data();
    match shape::find(&data, sample.complete, setting, sink.options)? {
        Some((shape, title)) => {
            header::warn_of_title(&data[..title], sink);
            matrix::read(&shape, &sample, rows, setting, sink)
        }
        None => edges::read(&sample, rows, setting, sink),
    }
}

/// [`nodes::read`] for a text file, whose header may be a comment.
pub(in crate::input) fn read_nodes_text(text: &mut Text, sink: &mut Sink) -> Result<bool> {
    text.eat("# ")?;
    let listed = nodes::read(&mut open(text, None)?, sink);
    listed.map_err(|error| error.at(text.line_number()))
}

/// Whether a text has a header that names the two ends of an edge.
pub(in crate::input) fn has_edge_header(head: Head) -> bool {
    let mut splitter = dialect::sniff(head.text, None);
    let first = head.text.lines().find(|line| Line::of(line) != Line::Ignored);
    first.is_some_and(|line| names_ends(&splitter.row(line)))
}

pub(super) fn names_ends(row: &TableRow) -> bool {
    vocabulary::ends(row.cells()).is_some_and(|ends| ends.sign == Sign::Named)
}

fn open<'t, 's>(text: &'t mut Text<'s>, given: Option<Delimiter>) -> Result<TextRows<'t, 's>> {
    let announced = dialect::announced(text.head().text);
    if announced.is_some() {
        text.skip_line()?;
    }
    let splitter = dialect::sniff(text.head().text, given.or(announced));
    Ok(TextRows { text, splitter })
}

/// A file without a line end is one edge, or many that have been run together.
fn check_lone_line(line: &str, splitter: &mut split::Splitter, sink: &mut Sink) -> Result<()> {
    let row = splitter.row(line::unwrapped(line));
    let is_edge = match row.len() {
        2 => true,
        3 => {
            number::is_number(row.get(2))
                || row.get(2).parse::<f64>().is_ok()
                || (row.get(2).starts_with('{') && row.get(2).matches('{').count() == 1)
        }
        _ => sink.options.source.is_some(),
    };
    if line.is_empty() || (is_edge && Line::of(line) == Line::Data) {
        if row.len() == 3
            && sink.options.media_type.as_ref().is_some_and(|name| name.contains("form-urlencoded"))
        {
            sink.warn(
                "no_line_ends",
                format!("the file was read as one weighted edge. {}", super::ONE_LINE),
            );
        }
        return Ok(());
    }
    sink.options.limits.check_field(row.cells().map(str::len).max().unwrap_or(0))?;
    Err(ReadError::unreadable("no_line_ends", format!("{} is not one edge", Quoted(line))).at(1))
}
