//! Whether the parts of a text begin with a header, which the whole must have only once.
//!
//! That has to be guessed before the table is read. The table's reader then has the last word: if
//! it disagrees, the folder is refused.

use foldhash::HashSet;

use super::shown;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{ReadOptions, formats::table, number, sink::Sink, text::Head};

/// The first lines of the parts, as they are joined.
pub(super) struct Header {
    /// That of the first part.
    pub(super) line: String,
    /// The cells of some lines further down. Names are not among them, and ids tend to be.
    values: HashSet<String>,
    is_names: bool,
    is_repeated: bool,
    /// The refusal of the first part that may begin with other names.
    rival: Option<ReadError>,
}

impl Header {
    pub(super) fn new(line: String, below: &str, options: &ReadOptions) -> Self {
        let values = below.lines().flat_map(cells).map(str::to_owned).collect();
        let mut header = Self { line, values, is_names: false, is_repeated: false, rival: None };
        header.is_names = !is_json(&header.line)
            && options.header.unwrap_or_else(|| header.looks_like_names(&header.line));
        header
    }

    /// Whether `line`, which opens a later part at `path`, is to be left out.
    pub(super) fn is_repeated_by(&mut self, line: &str, path: &str) -> Result<bool> {
        if is_json(line) != is_json(&self.line) {
            return Err(super::mixed());
        }
        if cells(line).eq(cells(&self.line)) {
            self.is_repeated = true;
            return Ok(self.is_names);
        }
        if self.rival.is_none() && self.looks_like_names(line) {
            let message = format!(
                "the parts have different columns: {} begins with {}, and the first with {}; write \
                 them all with one header",
                shown(path),
                Quoted(line),
                Quoted(&self.line)
            );
            self.rival = Some(ReadError::malformed(message).in_whole_file());
        }
        // Names of an edge's ends are a header, whatever the first part begins with.
        self.rival.take_if(|_| !is_json(line) && names_ends(line)).map_or(Ok(false), Err)
    }

    /// Compares the guess with how the table was read.
    pub(super) fn check(self, sink: &Sink) -> Result<()> {
        let is_guess = self.is_repeated && sink.options.header.is_none();
        match (sink.report.header, self.rival) {
            (Some(true), Some(rival)) => Err(rival),
            (Some(found), _) if is_guess && found != self.is_names => {
                let doubt =
                    format!("several parts begin with {}, a header or an edge", Quoted(&self.line));
                Err(ReadError::either(doubt, "header", [true, false]).in_whole_file())
            }
            _ => Ok(()),
        }
    }

    fn looks_like_names(&self, line: &str) -> bool {
        let is_value = |cell| number::is_number(cell) || self.values.contains(cell);
        !is_json(line)
            && (names_ends(line) || !(line.starts_with(['#', '%']) || cells(line).any(is_value)))
    }
}

/// The cells of a line, or the keys and values of a JSON object, roughly.
pub(super) fn cells(line: &str) -> impl Iterator<Item = &str> {
    let marks: &[char] = match line {
        _ if is_json(line) => &['{', '}', ',', ':'],
        _ if line.contains([',', ';', '\t', '|']) => &[',', ';', '\t', '|'],
        _ => &[' '],
    };
    line.split(marks).map(|cell| cell.trim().trim_matches('"')).filter(|cell| !cell.is_empty())
}

pub(super) fn names_ends(line: &str) -> bool {
    table::has_edge_header(Head { text: line, complete: true })
}

fn is_json(line: &str) -> bool {
    line.starts_with(['{', '['])
}
