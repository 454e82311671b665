//! The entries of a dense or sparse matrix as edges between its indices, which count from 0.

use crate::input::error::{ReadError, Result};
use crate::input::sink::{GraphSink, SIDES};

pub(super) struct Matrix {
    /// The number of the first column's node, if the rows are other nodes.
    first_column: Option<u32>,
    weighted: bool,
}

impl Matrix {
    /// A rectangular matrix is a two-mode graph of its rows and its columns.
    pub(super) fn declare([rows, columns]: [u64; 2], sink: &mut GraphSink) -> Result<Self> {
        let weighted = !sink.cx.options.ignores_weights();
        sink.cx.report.weight = weighted.then(|| "value".to_owned());
        if rows == columns && sink.cx.options.two_mode != Some(true) {
            sink.add_numbered("", 0, rows)?;
            return Ok(Self { first_column: None, weighted });
        }
        sink.keep_apart(SIDES);
        let first_column = Some(sink.add_numbered(SIDES[0], 0, rows)?);
        sink.add_numbered(SIDES[1], 0, columns)?;
        Ok(Self { first_column, weighted })
    }

    /// Whether its rows and its columns are the same nodes.
    pub(super) fn is_one_mode(&self) -> bool {
        self.first_column.is_none()
    }

    /// Adds an entry that lies within the shape.
    #[inline]
    pub(super) fn add(&self, at: [u64; 2], value: f64, sink: &mut GraphSink) -> Result<()> {
        let [row, column] = at;
        let weight = match sink.quantity.entry(value) {
            None => return Ok(()),
            Some(_) if !self.weighted => 1.0,
            Some(weight @ 0.0..=f64::MAX) => weight,
            Some(_) => return sink.tolerate(Err(bad_entry(row, column, value)), row + 1),
        };
        match self.first_column {
            Some(first) => sink.edge(row as u32, first + column as u32, weight),
            None => sink.entry(row as u32, column as u32, weight),
        }
    }
}

#[cold]
fn bad_entry(row: u64, column: u64, value: f64) -> ReadError {
    let fault = match value {
        ..0.0 => "negative",
        f64::INFINITY => "infinite",
        _ => "not a number",
    };
    ReadError::bad_weight(&value.to_string(), &format!("at [{row}, {column}] is {fault}"))
}
