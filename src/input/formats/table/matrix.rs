//! A table that is an adjacency matrix, or the incidence matrix of two kinds of node.

use foldhash::HashSet;

use super::Setting;
use super::row::{Rows, TableRow};
use super::sample::Sample;
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::sink::{SIDES, Sink};
use crate::input::{Decimal, Format, number};

/// Where a matrix lies in its table.
pub(super) struct Shape {
    /// The last line before the entries.
    pub(super) above: u64,
    /// The column of the first entry. A row's name stands just before it.
    pub(super) left: usize,
    pub(super) columns: Vec<String>,
    pub(super) ids: Ids,
    pub(super) has_header: bool,
}

/// Where the nodes get their ids.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ids {
    /// A square whose rows go by the names of the columns.
    Columns,
    /// A square whose columns go by the names of the rows.
    Rows,
    /// A square whose rows and columns have the same names, in any order.
    Matching,
    /// A cross table, in which some rows and columns have the same names.
    Overlapping,
    /// The rows and the columns name different nodes.
    TwoKinds,
    /// Like `TwoKinds`, with rows that have no names.
    NumberedRows,
}

pub(super) fn read(
    shape: &Shape,
    sample: &Sample,
    rest: &mut dyn Rows,
    setting: &Setting,
    sink: &mut Sink,
) -> Result<()> {
    if setting.delimiter.is_some() {
        sink.report.format = Format::Matrix;
    }
    sink.report.header = Some(shape.has_header);
    sink.report.weight = (!sink.options.ignores_weights()).then(|| "value".to_owned());
    declare_columns(shape, sink).map_err(|error| error.at(shape.above))?;
    let entries = sample
        .rows
        .iter()
        .filter(|row| row.line > shape.above)
        .take(20)
        .flat_map(|row| row.cells().skip(shape.left));
    let decimal = sink.options.decimal.or_else(|| number::infer_decimal(entries));
    let mut matrix =
        Matrix { shape, decimal, padded: setting.delimiter.is_none(), seen: HashSet::default() };
    sample.replay(shape.above, |row| matrix.read_row(row, sink))?;
    let mut row = TableRow::default();
    while rest.next(&mut row)? {
        matrix.read_row(&row, sink)?;
    }
    matrix.finish(sink)
}

/// Makes column i node i.
fn declare_columns(shape: &Shape, sink: &mut Sink) -> Result<()> {
    refuse_sums(shape.columns.last().map_or("", String::as_str))?;
    for (at, name) in shape.columns.iter().enumerate().filter(|_| shape.ids != Ids::Rows) {
        if sink.node(name)? as usize != at {
            return Err(ReadError::malformed(format!(
                "two columns are called {}; give each node a name of its own",
                Quoted(name)
            )));
        }
    }
    Ok(())
}

fn refuse_sums(name: &str) -> Result<()> {
    if ["total", "grand total"].iter().any(|sums| name.eq_ignore_ascii_case(sums)) {
        let message = format!(
            "{} holds sums and is no node; remove each row and column of sums",
            Quoted(name)
        );
        return Err(ReadError::malformed(message));
    }
    Ok(())
}

struct Matrix<'m> {
    shape: &'m Shape,
    decimal: Option<Decimal>,
    /// Empty cells at the end of a row are not written, as in a sheet.
    padded: bool,
    /// The nodes whose rows have been read.
    seen: HashSet<u32>,
}

impl Matrix<'_> {
    fn is_square(&self) -> bool {
        matches!(self.shape.ids, Ids::Columns | Ids::Rows | Ids::Matching)
    }

    fn read_row(&mut self, row: &TableRow, sink: &mut Sink) -> Result<()> {
        let (left, n) = (self.shape.left, self.shape.columns.len());
        let fits = row.len() <= left + n && (self.padded || row.written() >= left + n);
        if row.marked && (!fits || self.shape.ids == Ids::Columns) {
            return Ok(());
        }
        if !fits {
            let message = format!(
                "the row has {} entries where the matrix has {n} columns; correct it",
                row.written().saturating_sub(left)
            );
            return Err(ReadError::malformed(message).at(row.line));
        }
        let u = self.node_of(row, sink).map_err(|error| error.at(row.line))?;
        let add = if matches!(self.shape.ids, Ids::TwoKinds | Ids::NumberedRows) {
            Sink::edge
        } else {
            Sink::entry
        };
        for (v, cell) in (0..)
            .zip(row.cells().skip(left))
            .filter(|&(v, cell)| cell != "0" && !(u == v && is_missing(cell)))
        {
            let added = match self.entry(cell, sink) {
                Ok(0.0) => Ok(()),
                entry => entry.and_then(|value| add(sink, u, v, value)),
            };
            sink.tolerate(added, row.line)?;
        }
        Ok(())
    }

    fn entry(&self, cell: &str, sink: &Sink) -> Result<f64> {
        let value = spelled_entry(cell).map_or_else(|| number::weight(cell, self.decimal), Ok);
        match value {
            _ if !sink.options.ignores_weights() => value,
            Ok(value) => Ok(f64::from(value > 0.0)),
            Err(_) => Ok(f64::from(!is_missing(cell))),
        }
    }

    fn node_of(&mut self, row: &TableRow, sink: &mut Sink) -> Result<u32> {
        let (count, n) = (self.seen.len(), self.shape.columns.len());
        if self.is_square() && count == n {
            return Err(ReadError::malformed(format!(
                "the matrix has {n} columns and more rows; make it square"
            )));
        }
        let label = row.get(self.shape.left.saturating_sub(1));
        let node = match self.shape.ids {
            Ids::Columns => count as u32,
            Ids::NumberedRows => sink.node(&format!("{}{}", SIDES[0], count + 1))?,
            _ if label.is_empty() => {
                return Err(ReadError::malformed("the row has no name; give it one"));
            }
            Ids::Matching | Ids::Rows => sink.node(label)?,
            _ => refuse_sums(label).and_then(|()| sink.node(label))?,
        };
        if self.shape.ids == Ids::Matching && node as usize >= n {
            return Err(ReadError::malformed(format!(
                "no column is called {} as this row is; correct either name",
                Quoted(label)
            )));
        }
        if !self.seen.insert(node) {
            return Err(ReadError::malformed(format!(
                "two rows are called {}; give each node a name of its own",
                Quoted(label)
            )));
        }
        Ok(node)
    }

    fn finish(self, sink: &mut Sink) -> Result<()> {
        let (rows, n) = (self.seen.len(), self.shape.columns.len());
        match self.shape.ids {
            _ if self.is_square() && rows < n => return Err(ReadError::truncated(format_args!("after {rows} of the {n} rows of the matrix"))),
            _ if self.is_square() => {}
            Ids::Overlapping if self.shape.columns.iter().all(|name| number::is_integer(name)) && sink.options.format.is_none() => {
                let text = "the rows and columns of this matrix are numbered differently, and one \
                            number may mean two nodes; give them different names, or take equal \
                            numbers for one node with ";
                let message = Message::new(text).offer("format", Format::Matrix);
                return Err(ReadError::ambiguous(message).in_whole_file());
            }
            Ids::Overlapping => sink.warn("uneven_matrix", "the rows and columns of the matrix have only some names in common, and each name was taken for one node"),
            _ => sink.warn("two_mode", "the rows and columns of the matrix have different names, and were taken for two kinds of node"),
        }
        Ok(())
    }
}

/// The value of an entry that is not written in digits.
pub(super) fn spelled_entry(cell: &str) -> Option<f64> {
    match cell {
        "" | "." | "-" | "false" | "False" | "FALSE" => Some(0.0),
        "true" | "True" | "TRUE" => Some(1.0),
        _ => None,
    }
}

/// What people put on the diagonal to say that it means nothing.
pub(super) fn is_missing(cell: &str) -> bool {
    ["na", "nan", "n/a", "null"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}
