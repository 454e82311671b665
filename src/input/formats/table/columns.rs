//! Which columns of an edge table hold the two nodes and the weight.

use super::row::Row;
use super::sample::{Column, usual_width};
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::sink::Sink;
use crate::input::vocabulary::{self, Sign};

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
    names: &'r [String],
    rows: &'r [&'r Row],
    pub(super) width: usize,
    /// The columns that have a name or a value.
    used: Vec<usize>,
}

impl<'r> Columns<'r> {
    pub(super) fn new(names: &'r [String], rows: &'r [&'r Row]) -> Self {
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

    fn name(&self, at: usize) -> &str {
        self.names.get(at).map_or("", String::as_str)
    }

    /// How a parameter names a column.
    pub(super) fn label(&self, at: usize) -> String {
        Some(self.name(at))
            .filter(|name| !name.is_empty())
            .map_or_else(|| (at + 1).to_string(), str::to_owned)
    }

    /// Whether only their order says what the columns are, as with R's `V1`, `V2`, `V3`.
    fn is_positional(&self) -> bool {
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

    fn find(&self, parameter: &str, wanted: &str) -> Result<usize> {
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
            ReadError::not_in_file(format!(
                "there is no column for {parameter}={}; give {names}a position from 1 to {}",
                Quoted(wanted),
                self.width
            ))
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
            return Err(ReadError::not_in_file(
                "both source= and target= name the same column; give two different ones",
            ));
        }
        Ok(ends)
    }

    fn detect_ends(&self, sink: &mut Sink) -> Result<[usize; 2]> {
        let pair = vocabulary::ends(self.names.iter().map(String::as_str));
        if let Some(pair) = pair.filter(|pair| pair.sign == Sign::Named) {
            return Ok([pair.source, pair.target]);
        }
        let given_weight =
            sink.options.weight_name().and_then(|name| self.find("weight", name).ok());
        let weight = given_weight.or_else(|| self.named_weight(&[]));
        let mut open: Vec<usize> = self
            .used
            .iter()
            .copied()
            .filter(|&at| Some(at) != weight || self.used.len() <= 2)
            .collect();
        if open.len() > 2 && self.is_index(open[0], open[1]) {
            open.remove(0);
        }
        let found = match open[..] {
            _ if self.lists_nodes() => None,
            [] | [_] => Some([0, 1]),
            [first, second] => Some([first, second]),
            _ if self.is_positional() => self.leading_ends(&open, sink),
            _ => self.likely_ends(&open, pair.map(|pair| [pair.source, pair.target]), sink),
        };
        found.ok_or_else(|| self.undecided())
    }

    fn is_index(&self, at: usize, next: usize) -> bool {
        let (column, name) = (self.column(at), self.name(at));
        let is_key = column.distinct().len() == self.rows.len();
        // In `id,manager_id,title` the id is a node.
        let is_referred_to = column.overlaps(self.column(next))
            && self
                .used
                .iter()
                .all(|&other| other <= next || !self.column(next).overlaps(self.column(other)));
        !self.names.is_empty()
            && (name.is_empty() || (vocabulary::is_index(name) && is_key && !is_referred_to))
    }

    fn lists_nodes(&self) -> bool {
        let has = |wanted: &str| self.names.iter().any(|name| name.eq_ignore_ascii_case(wanted));
        has("id")
            && (has("label") || has("name"))
            && vocabulary::ends(self.names.iter().map(String::as_str))
                .is_none_or(|ends| ends.sign == Sign::Marked && self.name(ends.source).len() == 1)
    }

    fn is_block_of_numbers(&self, open: &[usize]) -> bool {
        open.len() >= 5 && open[1..].iter().all(|&at| self.column(at).is_numeric())
    }

    /// Without names, the first two columns, unless their values speak against it.
    fn leading_ends(&self, open: &[usize], sink: &Sink) -> Option<[usize; 2]> {
        let [first, second, third] = [0, 1, 2].map(|at| self.column(open[at]));
        let has_fractions = |column: Column| {
            column.is_numeric()
                && column
                    .values()
                    .any(|cell| cell.parse::<f64>().is_ok_and(|value| value.fract() != 0.0))
        };
        let is_measure = |column: Column| column.is_time() || has_fractions(column);
        let is_numbering = open.len() >= 4
            && self.rows.len() >= 3
            && first.is_counter()
            && !first.overlaps(second);
        let plausible = if third.has_numbers() {
            let is_wide = self.is_block_of_numbers(open)
                && second.is_numeric()
                && sink.options.weight.is_none();
            !is_wide && !is_numbering && (!is_measure(first) || is_measure(second))
        } else if third
            .values()
            .all(|cell| cell.starts_with(|letter: char| letter == '{' || letter.is_ascii_digit()))
        {
            true
        } else {
            let is_category =
                third.distinct().len() < first.distinct().len().min(second.distinct().len());
            !third.overlaps(first)
                && !third.overlaps(second)
                && (first.overlaps(second) || is_category)
        };
        plausible.then_some([first.at, second.at])
    }

    /// Among several columns with unknown names, two that share their values or are the only text.
    fn likely_ends(
        &self,
        open: &[usize],
        pair: Option<[usize; 2]>,
        sink: &mut Sink,
    ) -> Option<[usize; 2]> {
        let leading = [open[0], open[1]];
        let share =
            |&[source, target]: &[usize; 2]| self.column(source).overlaps(self.column(target));
        if self.is_block_of_numbers(open)
            && pair.is_none_or(|[source, _]| self.name(source).len() == 1)
        {
            return None;
        }
        if let Some(pair) = pair.filter(|pair| *pair == leading || share(pair)) {
            return Some(pair);
        }
        let text: Vec<usize> =
            open.iter().copied().filter(|&at| !self.column(at).is_numeric()).collect();
        let ends = Some(leading).filter(|leading| share(leading) || text == leading)?;
        let message = format!(
            "the nodes were taken from the columns {}; choose others with source=NAME and target=NAME",
            listed(ends.map(|at| self.label(at)))
        );
        sink.warn("assumed_columns", message);
        Some(ends)
    }

    fn undecided(&self) -> ReadError {
        let message = match self.rows.first() {
            _ if self.lists_nodes() => format!(
                "the columns {} look like a table of nodes; send the table of edges, or name two columns with source=NAME and target=NAME",
                listed(self.names)
            ),
            Some(row) if self.names.is_empty() => format!(
                "it is unclear which of {} are an edge's nodes; give their positions, as in source=1 and target=2, or use format=matrix or format=adjlist. An id with spaces needs quotes",
                listed(row.cells())
            ),
            _ => format!(
                "it is unclear which of the columns {} hold an edge's nodes; name them with source=NAME and target=NAME, or use format=matrix",
                listed(self.names)
            ),
        };
        ReadError::ambiguous(message).at(self.rows.first().map_or(1, |row| row.line))
    }

    fn named_weight(&self, ends: &[usize]) -> Option<usize> {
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
        Ok(dict
            .or_else(|| weight_by_position(next.filter(|_| self.is_positional())?, sink))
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
    (column.has_numbers() && !column.is_time()).then_some(Weight::Number(column.at))
}
