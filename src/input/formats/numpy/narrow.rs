//! An array of two or three columns, or rows, which is more often a list of edges than a matrix.

use std::fmt::Write;

use foldhash::HashSet;

use super::array::{Array, Stream};
use super::dtype::{Element, ElementType};
use super::matrix::Matrix;
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{Format, ReadOptions, number, sink::GraphSink};

/// So many of the edges that the array would hold are judged.
const SAMPLE: u64 = 1000;
/// Fewer edges than this could be a small matrix by chance.
const CONVINCING: u64 = 5;

/// An array that may hold two nodes and perhaps a weight in each row or column.
pub(super) struct EdgeArray {
    edges: u64,
    width: u64,
    by_columns: bool,
}

enum Guess {
    Edges,
    Matrix,
    Either,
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
        if sink.cx.options.format == Some(Format::EdgeList) {
            return self.read_edges(&array, sink);
        }
        let (shape, each) = (&array.header.shape, if self.by_columns { "column" } else { "row" });
        match self.judge(&array) {
            Guess::Matrix => self.read_matrix(&array, sink),
            _ if !sink.quantity.may_be_rectangular() => self.read_edges(&array, sink),
            Guess::Edges => {
                let text = format!(
                    "each {each} of the array was taken for an edge; if it is a matrix, use "
                );
                sink.cx.warn("assumed_columns", Message::new(text).offer("format", Format::Matrix));
                self.read_edges(&array, sink)
            }
            Guess::Either => {
                let question = format!(
                    "the array of shape {shape:?} may have an edge in each {each}, or be a matrix"
                );
                Err(ReadError::either(question, "format", [Format::EdgeList, Format::Matrix]))
            }
        }
    }

    fn index(&self, edge: u64, field: u64) -> [u64; 2] {
        if self.by_columns { [field, edge] } else { [edge, field] }
    }

    fn judge(&self, array: &Array) -> Guess {
        let get = |edge, field| array.get(&self.index(edge, field)).number();
        let ends = (0..self.edges.min(SAMPLE)).map(|edge| Some([get(edge, 0)?, get(edge, 1)?]));
        // Only ids are text.
        let Some(ends) = ends.collect::<Option<Vec<_>>>() else { return Guess::Edges };
        let ids = || ends.iter().flatten();
        let could_be_ids = ids().all(|id| id.fract() == 0.0) && ids().any(|&id| id > 1.0);
        let all = || 0..self.width;
        let is_adjacency = self.edges == self.width
            && (all().all(|at| get(at, at) == Some(0.0))
                || all().all(|row| all().all(|column| get(row, column) == get(column, row))));
        // Weights are floats as a rule, and a list has no reason to hold those of zero.
        let has_gaps = array.header.dtype.kind == ElementType::Float
            && self.width == 3
            && self.edges < SAMPLE
            && (0..self.edges).any(|edge| get(edge, 2) == Some(0.0))
            && 3 * ids().filter(|&&id| id == 0.0).count() >= ids().count();
        if !could_be_ids || is_adjacency || has_gaps {
            return Guess::Matrix;
        }
        // A third number may be a weight, a time or the kind of a link. Counts would repeat.
        let pairs: HashSet<_> = ends.iter().map(|pair| pair.map(f64::to_bits)).collect();
        let is_list =
            self.width == 2 && self.edges >= CONVINCING && 10 * pairs.len() >= 9 * ends.len();
        if is_list { Guess::Edges } else { Guess::Either }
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

    fn read_edges(&self, array: &Array, sink: &mut GraphSink) -> Result<()> {
        let weighted = self.width == 3 && !sink.cx.options.ignores_weights();
        let report = &mut sink.cx.report;
        [report.source, report.target] = ["1", "2"].map(|position| Some(position.to_owned()));
        report.weight = weighted.then(|| "3".to_owned());
        check_columns(sink)?;
        sink.keep_apart_if_asked();
        let mut cells = [const { String::new() }; 3];
        for edge in 0..self.edges {
            let element = |field| array.get(&self.index(edge, field));
            for (field, cell) in (0..self.width).zip(&mut cells) {
                cell.clear();
                write!(cell, "{}", element(field)).expect("a string takes any text");
            }
            let [source, target, weight] = &cells;
            let added = check_id(element(0), source)
                .and_then(|()| check_id(element(1), target))
                .and_then(|()| if weighted { number::weight(weight, None) } else { Ok(1.0) })
                .and_then(|weight| sink.link(source, target, weight));
            sink.tolerate(added, edge + 1)?;
        }
        Ok(())
    }
}

fn check_id(element: Element, id: &str) -> Result<()> {
    if id.is_empty() || element.number().is_some_and(|number| number.fract() != 0.0) {
        return Err(ReadError::bad_row(format!("{} is no id of a node", Quoted(id))));
    }
    Ok(())
}

/// The columns are fixed, so a choice of others must not pass for heeded.
fn check_columns(sink: &GraphSink) -> Result<()> {
    let options = sink.cx.options;
    let choices = [
        ("source", options.source.as_deref(), "1"),
        ("target", options.target.as_deref(), "2"),
        ("weight", options.weight_name(), "3"),
    ];
    match choices.iter().find(|(_, given, fixed)| given.is_some_and(|given| given != *fixed)) {
        Some((name, ..)) => {
            let text =
                "an array lists the source, the target and the weight in this order; leave out ";
            Err(ReadError::not_in_file(Message::new(text).blame(name)))
        }
        None => Ok(()),
    }
}
