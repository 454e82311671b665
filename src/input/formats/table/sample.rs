//! The first rows of a table, by which its layout is judged.

use foldhash::{HashMap, HashSet};

use super::row::{Rows, TableRow};
use crate::input::vocabulary::{self, Sign};
use crate::input::{error::Result, number, sink::Sink};

const ROWS: usize = 1000;
const BYTES: usize = 2 << 20;

pub(super) struct Sample {
    pub(super) rows: Vec<TableRow>,
    /// Whether these are all the rows.
    pub(super) complete: bool,
    /// Whether ids are seen to begin with a comment's mark.
    pub(super) has_tags: bool,
}

impl Sample {
    pub(super) fn take(source: &mut dyn Rows, sink: &mut Sink) -> Result<Self> {
        let (mut rows, mut row, mut bytes) = (Vec::new(), TableRow::default(), 0);
        let mut complete = false;
        while !complete && rows.len() < ROWS && (bytes < BYTES || rows.len() < 3) {
            complete = !source.next(&mut row)?;
            if !complete {
                let kept = row.clone();
                sink.hold(kept.heap_size())?;
                bytes += kept.heap_size();
                rows.push(kept);
            }
        }
        let mut sample = Self { rows, complete, has_tags: false };
        sample.unmark();
        Ok(sample)
    }

    /// Takes marked rows for data if they are a header, or if ids elsewhere look like them.
    fn unmark(&mut self) {
        let width = usual_width(self.rows.iter().map(TableRow::len));
        let is_tag = |cell: &str| cell.len() > 1 && cell.starts_with(['#', '%']);
        let fitting = || self.rows.iter().filter(|row| row.len() == width);
        let has_numbers = fitting().any(|row| !row.marked && number::is_integer(row.get(0)));
        let opening = self.rows.iter().take_while(|row| row.marked).count();
        let is_preamble =
            opening < self.rows.len() && !self.rows[opening..].iter().any(|row| row.marked);
        let mostly_marked =
            fitting().filter(|row| row.marked).count() > (self.rows.len() / 2).max(2);
        self.has_tags = (mostly_marked && !has_numbers && !is_preamble)
            || fitting().any(|row| is_tag(row.get(1)));
        for (at, row) in
            self.rows.iter_mut().enumerate().filter(|(_, row)| row.marked && row.len() >= width)
        {
            let is_header = || {
                at < opening.min(40)
                    && vocabulary::ends(row.cells()).is_some_and(|ends| {
                        ends.sign == Sign::Named || vocabulary::is_heading(row.get(ends.source))
                    })
            };
            row.marked = !(row.len() == width && (self.has_tags || is_header()));
        }
    }

    /// The rows that are no comments.
    pub(super) fn data(&self) -> Vec<&TableRow> {
        self.rows.iter().filter(|row| !row.marked).collect()
    }

    /// Calls `read` for every row of the sample below `line`.
    pub(super) fn replay(
        &self,
        line: u64,
        read: impl FnMut(&TableRow) -> Result<()>,
    ) -> Result<()> {
        self.rows.iter().filter(|row| row.line > line).try_for_each(read)
    }
}

/// The most frequent of `widths`, and of several the first. A single cell counts last.
pub(super) fn usual_width(widths: impl Iterator<Item = usize> + Clone) -> usize {
    let mut counts = HashMap::<usize, usize>::default();
    widths.clone().for_each(|width| *counts.entry(width).or_default() += 1);
    widths.min_by_key(|width| (*width < 2, std::cmp::Reverse(counts[width]))).unwrap_or(0)
}

/// The values in one column of some rows.
#[derive(Clone, Copy)]
pub(super) struct Column<'r> {
    pub(super) rows: &'r [&'r TableRow],
    pub(super) at: usize,
}

impl<'r> Column<'r> {
    pub(super) fn values(self) -> impl Iterator<Item = &'r str> + Clone {
        self.rows.iter().map(move |row| row.get(self.at)).filter(|cell| !cell.is_empty())
    }

    pub(super) fn is_empty(self) -> bool {
        self.values().next().is_none()
    }

    pub(super) fn distinct(self) -> HashSet<&'r str> {
        self.values().collect()
    }

    pub(super) fn has_numbers(self) -> bool {
        self.values().any(|cell| number::is_number(cell) || cell.parse::<f64>().is_ok())
    }

    /// Whether at least three values in four are numbers.
    pub(super) fn is_numeric(self) -> bool {
        let numbers = self.values().filter(|cell| number::is_number(cell)).count();
        numbers > 0 && numbers * 4 >= self.values().count() * 3
    }

    /// Whether it holds rising whole numbers, as the index of a data frame does.
    pub(super) fn is_counter(self) -> bool {
        self.integers().is_some_and(|counts| counts.is_sorted_by(|a, b| a < b))
    }

    /// Its values, if all are whole numbers.
    pub(super) fn integers(self) -> Option<Vec<u64>> {
        self.rows.iter().map(|row| number::count(row.get(self.at))).collect()
    }

    pub(super) fn is_among(self, words: &[&str]) -> bool {
        !self.is_empty() && self.values().all(|value| words.contains(&value))
    }

    /// Whether at least half of its different values are in `other` too.
    pub(super) fn is_mostly_in(self, other: Self) -> bool {
        let own = self.distinct();
        own.intersection(&other.distinct()).count() * 2 >= own.len()
    }

    /// Whether it holds nothing but Unix times from 1980 to 2040, or many years.
    pub(super) fn is_time(self) -> bool {
        let all_in = |range: std::ops::Range<f64>| {
            self.values().all(|cell| cell.parse().is_ok_and(|value| range.contains(&value)))
        };
        let is_unix = [1.0, 1e3, 1e6, 1e9].iter().any(|unit| all_in(3.15e8 * unit..2.21e9 * unit));
        let is_years =
            self.rows.len() >= 8 && all_in(1900.0..2050.0) && self.values().all(number::is_integer);
        !self.is_empty() && (is_unix || is_years)
    }

    /// Whether a value is in both columns, as is usual for the two ends of edges.
    pub(super) fn overlaps(self, other: Self) -> bool {
        let values = self.distinct();
        other.values().any(|value| values.contains(value))
    }
}
