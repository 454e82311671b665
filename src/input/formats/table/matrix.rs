//! A table that is an adjacency matrix, or the incidence matrix of two kinds of node.

use foldhash::HashSet;

use super::cell::{GAPS, spelled_entry};
use super::reading::{IdSource, MatrixShape};
use super::row::{RowSource, TableRow};
use super::sample::Sample;
use super::setting::Setting;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::sink::{GraphSink, SIDES};
use crate::input::{Decimal, Format, number, vocabulary};

pub(super) fn read(
    shape: &MatrixShape,
    sample: &Sample,
    rest: &mut dyn RowSource,
    setting: &Setting,
    sink: &mut GraphSink,
) -> Result<()> {
    if setting.delimiter.is_some() {
        sink.cx.report.format = Format::Matrix;
    }
    sink.cx.report.header = Some(shape.has_header);
    sink.cx.report.weight = (!sink.cx.options.ignores_weights()).then(|| "value".to_owned());
    let two_mode = sink.cx.options.two_mode == Some(true);
    if two_mode || shape.ids == IdSource::Numbered {
        sink.keep_apart(SIDES);
    }
    let entries = sample.below(shape.above).take(20);
    let entries = entries.flat_map(|row| row.cells().skip(shape.left));
    let mut matrix = Matrix {
        shape,
        two_mode,
        decimal: sink.cx.options.decimal.or_else(|| number::infer_decimal(entries)),
        padded: setting.delimiter.is_none(),
        seen: HashSet::default(),
        missing: 0,
    };
    matrix.declare_columns(sink).map_err(|error| error.at(shape.above))?;
    sample.stream(shape.above, rest, |row| matrix.read_row(row, sink))?;
    matrix.finish(sink)
}

fn refuse_sums(name: &str) -> Result<()> {
    if vocabulary::names_sums(name) {
        let message = format!(
            "{} holds sums and is no node; remove each row and column of sums",
            Quoted(name)
        );
        return Err(ReadError::malformed(message));
    }
    Ok(())
}

struct Matrix<'m> {
    shape: &'m MatrixShape,
    /// Whether the caller says that rows and columns are different nodes, whatever their names.
    two_mode: bool,
    decimal: Option<Decimal>,
    /// Whether empty cells at the end of a row are left unwritten, as in a sheet.
    padded: bool,
    /// The nodes whose rows have been read.
    seen: HashSet<u32>,
    /// How many entries off the diagonal were such as `NA`.
    missing: u64,
}

impl Matrix<'_> {
    fn is_square(&self) -> bool {
        matches!(self.shape.ids, IdSource::Columns | IdSource::Rows | IdSource::Matching)
            && !self.two_mode
    }

    /// Makes column i node i.
    fn declare_columns(&self, sink: &mut GraphSink) -> Result<()> {
        let MatrixShape { columns, ids, .. } = self.shape;
        refuse_sums(columns.last().map_or("", String::as_str))?;
        let prefix =
            if *ids == IdSource::NumberedColumns && !self.two_mode { SIDES[1] } else { "" };
        for (at, name) in
            columns.iter().enumerate().filter(|_| *ids != IdSource::Rows || self.two_mode)
        {
            if sink.end(1, &[prefix, name].concat())? as usize != at {
                return Err(ReadError::malformed(format!(
                    "two columns are called {}; give each node a name of its own",
                    Quoted(name)
                )));
            }
        }
        Ok(())
    }

    fn read_row(&mut self, row: &TableRow, sink: &mut GraphSink) -> Result<()> {
        let (left, n) = (self.shape.left, self.shape.columns.len());
        let fits = row.len() <= left + n && (self.padded || row.written() >= left + n);
        if row.marked && (!fits || self.shape.ids == IdSource::Columns) {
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
        let is_one_kind =
            self.is_square() || (self.shape.ids == IdSource::Overlapping && !self.two_mode);
        let add = if is_one_kind { GraphSink::entry } else { GraphSink::edge };
        // Most cells of most matrices are zeros, which need not be parsed to be passed over.
        let zero = sink.quantity.entry(0.0);
        let counts = |cell: &str| if cell == "0" { zero.is_some() } else { !GAPS.contains(&cell) };
        for (v, cell) in (0..).zip(row.cells().skip(left)).filter(|&(_, cell)| counts(cell)) {
            if spelled_entry(cell).is_none() && vocabulary::is_missing(cell) {
                self.missing += u64::from(u != v);
                continue;
            }
            let entry = self.entry(cell, sink);
            let added = entry.and_then(|it| it.map_or(Ok(()), |value| add(sink, u, v, value)));
            sink.tolerate(added, row.line)?;
        }
        Ok(())
    }

    /// The value of the edge that `cell` stands for, if it stands for one.
    fn entry(&self, cell: &str, sink: &GraphSink) -> Result<Option<f64>> {
        let number = spelled_entry(cell).map_or_else(|| number::value(cell, self.decimal), Ok);
        match number.map(|number| sink.quantity.entry(number)) {
            Ok(None) => Ok(None),
            _ if sink.cx.options.ignores_weights() => Ok(Some(1.0)),
            entry => entry?.map(|value| number::check_weight(value, cell)).transpose(),
        }
    }

    fn node_of(&mut self, row: &TableRow, sink: &mut GraphSink) -> Result<u32> {
        let (count, n) = (self.seen.len(), self.shape.columns.len());
        if self.is_square() && count == n {
            return Err(ReadError::malformed(format!(
                "the matrix has {n} columns and more rows; make it square"
            )));
        }
        let label = row.get(self.shape.left.saturating_sub(1));
        let node = match self.shape.ids {
            IdSource::Columns if !self.two_mode => count as u32,
            IdSource::NumberedRows if !self.two_mode => {
                sink.node(&format!("{}{}", SIDES[0], count + 1))?
            }
            IdSource::Columns | IdSource::NumberedRows | IdSource::Numbered => {
                sink.end(0, &(count + 1).to_string())?
            }
            _ if label.is_empty() => {
                return Err(ReadError::malformed("the row has no name; give it one"));
            }
            _ if self.is_square() => sink.node(label)?,
            _ => refuse_sums(label).and_then(|()| sink.end(0, label))?,
        };
        if self.is_square() && node as usize >= n {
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

    fn finish(self, sink: &mut GraphSink) -> Result<()> {
        let (rows, MatrixShape { columns, .. }) = (self.seen.len(), self.shape);
        if self.is_square() && rows < columns.len() {
            let place = format_args!("after {rows} of the {} rows of the matrix", columns.len());
            return Err(ReadError::truncated(place));
        }
        if self.missing > 0 {
            let text =
                format!("entries such as NA were taken for no edge: {} in all", self.missing);
            sink.cx.warn("missing_entries", text);
        }
        if self.is_square() || sink.cx.report.two_mode {
            return Ok(());
        }
        // Beyond the sample, a row may yet have had a column's name.
        let shares = self.seen.iter().any(|&node| (node as usize) < columns.len());
        let is_decided = sink.cx.options.two_mode.is_some() || sink.cx.options.format.is_some();
        if shares && !is_decided && columns.iter().all(|name| number::is_integer(name)) {
            let question = "the rows and columns of this matrix are numbered differently, and one \
                         number may mean two nodes";
            return Err(ReadError::either(question, "two_mode", [true, false]).in_whole_file());
        }
        if shares {
            let text = "the rows and columns of the matrix have only some names in common, and \
                        each name was taken for one node";
            sink.cx.warn("uneven_matrix", text);
        } else if sink.cx.options.two_mode.is_none() {
            let text = "the rows and columns of the matrix have different names, and were taken \
                        for two kinds of node";
            sink.cx.warn("two_mode", text);
            sink.note_modes(self.shape.columns.len() as u32, ["column", "row"]);
        }
        Ok(())
    }
}
