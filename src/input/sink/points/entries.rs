//! The entries of a matrix whose rows are points. They may come in any order, so all are held until the last.

use super::PointSink;
use crate::advice::Message;
use crate::input::error::{ReadError, Result};
use crate::input::memory::Claim;
use crate::points::Point;

pub(crate) struct PointEntries<'s, 'a> {
    sink: &'s mut PointSink<'a>,
    shape: [u64; 2],
    is_sparse: bool,
    /// Whether rows and columns change places here. The sink sees to that for dense points.
    is_transposed: bool,
    entries: Vec<Entry>,
    claim: Claim,
}

struct Entry {
    row: u32,
    column: u32,
    value: f64,
    line: u64,
}

impl<'s, 'a> PointEntries<'s, 'a> {
    /// Prepares for a matrix of this `shape`, whose points stay sparse if it `is_sparse`.
    pub(crate) fn new(
        sink: &'s mut PointSink<'a>,
        mut shape: [u64; 2],
        is_sparse: bool,
    ) -> Result<Self> {
        let (limits, options) = (sink.cx.limits, sink.cx.options);
        let is_transposed = is_sparse && sink.is_transposed();
        if is_transposed {
            shape.reverse();
        }
        match is_sparse {
            true => limits.check_points(shape[0]).and(limits.check_columns(shape[1])),
            false => sink.check_shape(shape),
        }
        .map_err(ReadError::in_whole_file)?;
        let numbers_rows = options.id.as_ref().is_none_or(|id| id == "none");
        let chooser = [("id", !numbers_rows), ("columns", !options.columns.is_empty())];
        if let Some((name, _)) = chooser.into_iter().find(|&(_, is_given)| is_given && is_sparse) {
            let message =
                Message::new("all columns of a sparse matrix are coordinates; leave out ");
            return Err(ReadError::not_in_file(message.blame(name)));
        }
        sink.cx.hold(if is_sparse { 0 } else { shape[1] as usize * size_of::<f64>() })?;
        let claim = sink.cx.memory.claim(0)?;
        Ok(Self { sink, shape, is_sparse, is_transposed, entries: Vec::new(), claim })
    }

    /// Adds the entry on a `line`, which lies within the shape. Repeated ones add up, as they do in SciPy.
    pub(crate) fn add(&mut self, [row, column]: [u64; 2], value: f64, line: u64) -> Result<()> {
        let [row, column] = if self.is_transposed { [column, row] } else { [row, column] };
        if value != 0.0 {
            // The list doubles as it grows.
            self.claim.raise_to(2 * size_of::<Entry>() * (self.entries.len() + 1))?;
            self.entries.push(Entry { row: row as u32, column: column as u32, value, line });
        }
        Ok(())
    }

    /// Hands the rows to the sink. `line_of_empty` tells the line of a row that has no entry.
    pub(crate) fn finish(mut self, line_of_empty: impl Fn(u64) -> u64) -> Result<()> {
        self.entries.sort_unstable_by_key(|entry| (entry.row, entry.column, entry.value.to_bits()));
        let (mut later, dimensions) = (&self.entries[..], self.shape[1] as usize);
        let (mut columns, mut values, mut spread) = (Vec::new(), Vec::new(), Vec::new());
        for row in 0..self.shape[0] {
            let own;
            (own, later) =
                later.split_at(later.partition_point(|entry| u64::from(entry.row) == row));
            columns.clear();
            values.clear();
            for same in own.chunk_by(|a, b| a.column == b.column) {
                columns.push(same[0].column);
                values.push(same.iter().map(|entry| entry.value).sum());
            }
            // Whatever may be said of the point is about its largest or its missing value.
            let telling = own.iter().max_by(|a, b| a.value.abs().total_cmp(&b.value.abs()));
            let line = telling.map_or_else(|| line_of_empty(row), |entry| entry.line);
            let point = Point { dimensions, values: &values, columns: Some(&columns) };
            let added = match self.is_sparse {
                true => self.sink.add_any(Ok((None, point)), line),
                false => self.sink.add_array(Ok(point.spread(&mut spread)), line),
            };
            added.map_err(|error| match self.is_transposed {
                true => error.within(format!("column {}", row + 1)),
                false if line == row + 1 => error,
                false => error.within(format!("row {}", row + 1)),
            })?;
        }
        Ok(())
    }
}
