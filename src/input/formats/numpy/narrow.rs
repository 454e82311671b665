//! An array of two or three columns, or rows, which is more often a list of edges than a matrix. It is
//! judged as a table.

use std::fmt::Write;

use super::array::{Array, Stream};
use super::matrix::Matrix;
use crate::advice::Message;
use crate::input::error::{ReadError, Result};
use crate::input::formats::table::{self, RowSource, TableRow};
use crate::input::{Format, ReadOptions, sink::GraphSink};

/// An array that may hold two nodes and perhaps a weight in each row or column.
pub(super) struct EdgeArray {
    edges: u64,
    width: u64,
    by_columns: bool,
}

impl EdgeArray {
    /// Returns `None` if an array of this shape can only be a matrix.
    pub(super) fn of([rows, columns]: [u64; 2], options: &ReadOptions) -> Result<Option<Self>> {
        match (options.format, rows, columns) {
            (Some(Format::Matrix), ..) => Ok(None),
            (_, edges, width @ (2 | 3)) => Ok(Some(Self { edges, width, by_columns: false })),
            (_, width @ (2 | 3), edges) => Ok(Some(Self { edges, width, by_columns: true })),
            (Some(Format::EdgeList), ..) => Err(ReadError::unsupported(
                Message::new(format!(
                    "the array has {rows} rows of {columns}, where edges have two nodes and at most \
                     a weight; save those alone, or leave out "
                ))
                .blame("format"),
            )),
            _ => Ok(None),
        }
    }

    pub(super) fn read(&self, stream: Stream, sink: &mut GraphSink) -> Result<()> {
        sink.cx.limits.check_edges(self.edges)?;
        let array = stream.load(&sink.cx.memory)?;
        let mut rows = ArrayRows { layout: self, array: &array, edge: 0, cell: String::new() };
        let has_numbers = array.elements().next().is_none_or(|it| it.number().is_some());
        if !table::read_array(&mut rows, self.width, has_numbers, sink)? {
            return self.read_matrix(&array, sink);
        }
        if sink.cx.options.format.is_none() && sink.quantity.may_be_rectangular() {
            let each = if self.by_columns { "column" } else { "row" };
            let text =
                format!("each {each} of the array was taken for an edge; if it is a matrix, use ");
            sink.cx.warn("assumed_columns", Message::new(text).offer("format", Format::Matrix));
        }
        Ok(())
    }

    fn index(&self, edge: u64, field: u64) -> [u64; 2] {
        if self.by_columns { [field, edge] } else { [edge, field] }
    }

    fn read_matrix(&self, array: &Array, sink: &mut GraphSink) -> Result<()> {
        let matrix = Matrix::declare(self.index(self.edges, self.width), sink)?;
        for edge in 0..self.edges {
            for index in (0..self.width).map(|field| self.index(edge, field)) {
                matrix.add(index, super::number(array.get(&index))?, sink)?;
            }
        }
        Ok(())
    }
}

struct ArrayRows<'a> {
    layout: &'a EdgeArray,
    array: &'a Array,
    /// The next edge.
    edge: u64,
    cell: String,
}

impl<'s> RowSource<'s> for ArrayRows<'_> {
    fn next(&mut self, row: &mut TableRow) -> Result<bool> {
        row.clear();
        while row.len() == 0 && self.edge < self.layout.edges {
            row.clear();
            for field in 0..self.layout.width {
                let element = self.array.get(&self.layout.index(self.edge, field));
                self.cell.clear();
                write!(self.cell, "{element}").expect("a string takes any text");
                row.push(&self.cell);
            }
            self.edge += 1;
            row.line = self.edge;
        }
        Ok(row.len() > 0)
    }
}
