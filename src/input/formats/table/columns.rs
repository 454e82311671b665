//! Which columns of an edge table hold the two nodes and the weight.

use super::header::UNNAMED_SERIES;
use super::row::TableRow;
use super::sample::{Column, usual_width};
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::sink::Sink;
use crate::input::vocabulary;

/// Beyond this many columns, only those that the caller names are looked at.
const WIDEST: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Weight {
    None,
    Number(usize),
    /// A dict of attributes, as networkx writes it.
    Dict(usize),
}

pub(super) struct Columns<'r> {
    /// Empty without a header.
    pub(super) names: &'r [String],
    pub(super) rows: &'r [&'r TableRow],
    pub(super) width: usize,
    /// The columns that have a name or a value.
    pub(super) used: Vec<usize>,
}

impl<'r> Columns<'r> {
    pub(super) fn new(names: &'r [String], rows: &'r [&'r TableRow]) -> Self {
        let width = if names.is_empty() {
            usual_width(rows.iter().map(|row| row.len())).max(2)
        } else {
            names.len()
        };
        let is_used = |&at: &usize| {
            names.get(at).is_some_and(|name| !name.is_empty()) || !Column { rows, at }.is_empty()
        };
        Self { names, rows, width, used: (0..width.min(WIDEST)).filter(is_used).collect() }
    }

    pub(super) fn column(&self, at: usize) -> Column<'r> {
        Column { rows: self.rows, at }
    }

    pub(super) fn name(&self, at: usize) -> &str {
        self.names.get(at).map_or("", String::as_str)
    }

    /// How a parameter names a column.
    pub(super) fn label(&self, at: usize) -> String {
        Some(self.name(at))
            .filter(|name| !name.is_empty())
            .map_or_else(|| (at + 1).to_string(), str::to_owned)
    }

    /// Whether only their order says what the columns are, as with R's `V1`, `V2`, `V3`.
    pub(super) fn is_positional(&self) -> bool {
        let stems = || {
            self.names
                .iter()
                .filter(|name| !name.is_empty())
                .map(|name| (name.trim_end_matches(|letter: char| letter.is_ascii_digit()), name))
        };
        stems().all(|(stem, name)| {
            stem != name && stems().next().is_some_and(|(first, _)| first == stem)
        })
    }

    pub(super) fn find(&self, parameter: &'static str, wanted: &str) -> Result<usize> {
        let by_name = self
            .names
            .iter()
            .position(|name| name == wanted)
            .or_else(|| self.names.iter().position(|name| vocabulary::same_name(name, wanted)));
        let by_position = || {
            wanted.parse::<usize>().ok().filter(|at| (1..=self.width).contains(at)).map(|at| at - 1)
        };
        by_name.or_else(by_position).ok_or_else(|| {
            let names = if self.names.is_empty() {
                String::new()
            } else {
                format!("one of {}, or ", listed(self.names))
            };
            let (wanted, width) = (Quoted(wanted), self.width);
            let text = format!(
                "there is no column {wanted}; give {names}a position from 1 to {width} as "
            );
            ReadError::not_in_file(Message::new(text).blame(parameter))
        })
    }

    /// The columns of the source and the target.
    pub(super) fn ends(&self, sink: &mut Sink) -> Result<[usize; 2]> {
        let options = sink.options;
        let source = options.source.as_deref().map(|name| self.find("source", name)).transpose()?;
        let target = options.target.as_deref().map(|name| self.find("target", name)).transpose()?;
        let ends = match (source, target) {
            (Some(source), Some(target)) => [source, target],
            _ => {
                let [first, second] = self.detect_ends(sink)?;
                let other = |given: Option<usize>, usual, spare| {
                    if given == Some(usual) { spare } else { usual }
                };
                [
                    source.unwrap_or(other(target, first, second)),
                    target.unwrap_or(other(source, second, first)),
                ]
            }
        };
        if ends[0] == ends[1] {
            let message = Message::new("both ")
                .blame("source")
                .then(" and ")
                .blame("target")
                .then(" name the same column; give two different ones");
            return Err(ReadError::not_in_file(message));
        }
        Ok(ends)
    }

    pub(super) fn named_weight(&self, ends: &[usize]) -> Option<usize> {
        let ranked = self
            .used
            .iter()
            .filter(|at| !ends.contains(at))
            .filter_map(|&at| Some((vocabulary::weight_rank(self.name(at))?, at)));
        ranked
            .filter(|&(rank, at)| rank == 0 || self.column(at).has_numbers())
            .min()
            .map(|(_, at)| at)
    }

    pub(super) fn weight(
        &self,
        ends: [usize; 2],
        complete: bool,
        sink: &mut Sink,
    ) -> Result<Weight> {
        let next = self
            .used
            .iter()
            .copied()
            .find(|&at| at > ends[0].max(ends[1]))
            .map(|at| self.column(at));
        let dict = next
            .filter(|next| {
                next.values().next().is_some_and(|cell| {
                    cell.starts_with('{') && (cell.contains(':') || cell == "{}")
                })
            })
            .map(|next| Weight::Dict(next.at));
        if sink.options.ignores_weights() {
            return Ok(Weight::None);
        }
        if let Some(wanted) = sink.options.weight_name() {
            return self
                .find("weight", wanted)
                .map(Weight::Number)
                .or_else(|error| dict.ok_or(error));
        }
        if let Some(at) = self.named_weight(&ends) {
            return Ok(if complete && self.column(at).is_empty() {
                Weight::None
            } else {
                Weight::Number(at)
            });
        }
        let is_unnamed =
            |next: &Column| self.is_positional() || self.name(next.at) == UNNAMED_SERIES;
        Ok(dict
            .or_else(|| weight_by_position(next.filter(is_unnamed)?, sink))
            .unwrap_or(Weight::None))
    }

    /// Reports the numeric columns that are left over, and Gephi's column of directions.
    pub(super) fn report_others(&self, taken: &[usize], sink: &mut Sink) {
        let others = || self.used.iter().copied().filter(|at| !taken.contains(at));
        let is_unused = |&at: &usize| {
            self.column(at).is_numeric()
                && (self.names.is_empty() || !vocabulary::is_index(self.name(at)))
        };
        sink.warn_unused(&others().filter(is_unused).map(|at| self.label(at)).collect::<Vec<_>>());
        let says_directed =
            |at| self.column(at).values().any(|cell| cell.eq_ignore_ascii_case("directed"));
        sink.report.directed |= others().any(says_directed);
    }
}

/// The column after the nodes is their weight, unless it holds times or text.
fn weight_by_position(column: Column, sink: &mut Sink) -> Option<Weight> {
    if !column.has_numbers() && sink.options.source.is_none() {
        let sample = Quoted(column.values().next().unwrap_or_default());
        sink.warn(
            "unused_column",
            format!("column {} holds text such as {sample} and was not used", column.at + 1),
        );
    }
    if !column.has_numbers() || column.is_time() {
        return None;
    }
    let may_be_seconds = column.integers().is_some_and(|values| {
        values.len() >= 8 && values.is_sorted() && values[values.len() - 1] - values[0] >= 1000
    });
    if may_be_seconds {
        let text = format!(
            "column {} was taken for the weight, but only ever rises; if it holds times, use ",
            column.at + 1
        );
        sink.warn("assumed_columns", Message::new(text).offer("weight", "none"));
    }
    Some(Weight::Number(column.at))
}
