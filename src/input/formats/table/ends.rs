//! Which two columns hold an edge's nodes, when the caller has not said.

use super::columns::Columns;
use super::sample::Column;
use crate::advice::Message;
use crate::input::Format;
use crate::input::error::ask_for_ends;
use crate::input::error::{ReadError, Result, listed};
use crate::input::vocabulary::{self, ARROWS, INTERACTIONS, Sign};
use crate::input::{number, sink::Sink};

impl Columns<'_> {
    pub(super) fn detect_ends(&self, sink: &mut Sink) -> Result<[usize; 2]> {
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
            _ if self.lists_nodes() || open.iter().any(|&at| self.repeats_names(at)) => None,
            [] | [_] => Some([0, 1]),
            [first, second] => Some([first, second]),
            _ if self.is_positional() => {
                self.shifted_ends(&open, sink).or_else(|| self.leading_ends(&open, sink))
            }
            _ => self.likely_ends(&open, pair.map(|pair| [pair.source, pair.target]), sink),
        };
        let are_nodes =
            |ends: &[usize; 2]| !ends.iter().any(|&at| vocabulary::is_measure(self.name(at)));
        found.filter(are_nodes).ok_or_else(|| self.undecided())
    }

    /// Whether a column lists the names of the others, as in a matrix that is out of shape.
    fn repeats_names(&self, at: usize) -> bool {
        let values = self.column(at).distinct();
        let is_name = |value: &&str| {
            !number::is_number(value) && self.used.iter().any(|&other| self.name(other) == *value)
        };
        values.len() >= 2 && values.iter().all(is_name)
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

    /// Without names, the nodes on either side of an arrow or a relation, or after row numbers.
    fn shifted_ends(&self, open: &[usize], sink: &mut Sink) -> Option<[usize; 2]> {
        let [first, second, third] = [0, 1, 2].map(|at| self.column(open[at]));
        let is_triple = open.len() == 3;
        if second.is_among(ARROWS) || (is_triple && second.is_among(INTERACTIONS)) {
            return Some([first.at, third.at]);
        }
        if second.has_numbers() || third.has_numbers() || first.overlaps(second) {
            return None;
        }
        let ends = match (first.overlaps(third), second.overlaps(third)) {
            (true, false) if is_triple && second.distinct().len() < first.distinct().len() => {
                [first.at, third.at]
            }
            (false, true) if first.is_counter() => [second.at, third.at],
            _ => return None,
        };
        Some(self.assume(ends, sink))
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
            !is_wide
                && !is_numbering
                && !precedes_ends(first, second, third)
                && (!is_measure(first) || is_measure(second))
        } else if open.len() >= 5 && third.is_among(ARROWS) && !first.has_numbers() {
            // These are names of two words, as in `Ann Lee - Bob Ray`.
            false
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
        if let Some(pair) = pair.filter(|pair| {
            *pair == leading || share(pair) || vocabulary::is_heading(self.name(pair[0]))
        }) {
            return Some(pair);
        }
        let text: Vec<usize> =
            open.iter().copied().filter(|&at| !self.column(at).is_numeric()).collect();
        let ends = Some(leading).filter(|leading| share(leading) || text == leading)?;
        Some(self.assume(ends, sink))
    }

    fn assume(&self, ends: [usize; 2], sink: &mut Sink) -> [usize; 2] {
        let text = format!(
            "the nodes were taken from the columns {}; choose others with ",
            listed(ends.map(|at| self.label(at)))
        );
        sink.warn("assumed_columns", Message::new(text).then(ask_for_ends("NAME")));
        ends
    }

    fn undecided(&self) -> ReadError {
        let message = match self.rows.first() {
            _ if self.lists_nodes() => Message::new(format!(
                "the columns {} look like a table of nodes; send the table of edges, or name two \
                 columns with ",
                listed(self.names)
            ))
            .then(ask_for_ends("NAME")),
            Some(row) if self.names.is_empty() => Message::new(format!(
                "it is unclear which of {} are an edge's nodes; give their positions, as in ",
                listed(row.cells())
            ))
            .ask("source", "1")
            .then(" and ")
            .ask("target", "2")
            .then(", or use ")
            .offer("format", Format::Matrix)
            .then(" or ")
            .offer("format", Format::AdjList)
            .then(". If the row was cut wrongly, name its delimiter, as in ")
            .ask("delimiter", "tab")
            .then(", or put ids with spaces in quotes"),
            _ => Message::new(format!(
                "it is unclear which of the columns {} hold an edge's nodes; name them with ",
                listed(self.names)
            ))
            .then(ask_for_ends("NAME"))
            .then(", or use ")
            .offer("format", Format::Matrix),
        };
        ReadError::ambiguous(message).at(self.rows.first().map_or(1, |row| row.line))
    }
}

/// Whether the first of three columns of whole numbers may be row numbers or a clock.
fn precedes_ends(first: Column, second: Column, third: Column) -> bool {
    let (Some(values), Some(_), Some(_)) = (first.integers(), second.integers(), third.integers())
    else {
        return false;
    };
    let numbers_rows = values.iter().copied().eq(0..values.len() as u64)
        && second.distinct().len() < values.len()
        && second.overlaps(third);
    let is_clock = values.is_sorted()
        && first.distinct().len() >= 3
        && !first.overlaps(second)
        && third.distinct().len() >= 4
        && second.is_mostly_in(third)
        && third.is_mostly_in(second);
    // A few rows typed by hand, such as a star with the weights 1, 2, 3, may look so by chance.
    values.len() >= 20 && (numbers_rows || is_clock)
}
