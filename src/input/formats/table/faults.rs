//! How far a fault goes that ends a read. The way out depends on that, and so does what it costs.

use std::collections::BTreeMap;

use super::row::TableRow;
use super::sample::Body;
use crate::advice::Message;

/// So many rows are looked at beyond the first fault, or so many cells.
const ROWS: u64 = 100_000;
const CELLS: usize = 5_000_000;

/// The bad rows of a table.
#[derive(Default)]
pub(super) struct Faults {
    rows: u64,
    bad: u64,
    /// The number of rows in which each column has a gap, or something other than a number.
    gaps: BTreeMap<usize, u64>,
    /// The number of rows that are bad whichever columns are read.
    beyond_repair: u64,
    is_complete: bool,
}

impl Faults {
    /// Counts from the present row of a `body` on, which follows so many `good` ones. `inspect` lists the gaps
    /// of a row, and says whether it is sound apart from those.
    pub(super) fn count(
        body: &mut Body,
        good: u64,
        mut inspect: impl FnMut(&TableRow, &mut Vec<usize>) -> bool,
    ) -> Self {
        let (mut faults, mut gaps, mut cells) =
            (Self { rows: good, ..Self::default() }, Vec::new(), 0);
        for _ in 0..ROWS {
            let row = body.row();
            if !row.marked {
                let is_sound = inspect(row, &mut gaps);
                faults.rows += 1;
                faults.bad += u64::from(!is_sound || !gaps.is_empty());
                faults.beyond_repair += u64::from(!is_sound);
                gaps.drain(..).for_each(|column| *faults.gaps.entry(column).or_default() += 1);
            }
            cells += row.len();
            // A further fault is told once this one is mended.
            match body.advance() {
                Ok(true) if cells < CELLS => {}
                more => return Self { is_complete: matches!(more, Ok(false)), ..faults },
            }
        }
        faults
    }

    /// Whether the fault was among those that are counted.
    pub(super) fn are_known(&self) -> bool {
        self.bad > 0
    }

    /// The columns that have gaps.
    pub(super) fn columns(&self) -> Vec<usize> {
        self.gaps.keys().copied().collect()
    }

    /// The columns whose gaps would cost more rows than one of so many `columns` is worth.
    pub(super) fn sparse(&self, columns: usize) -> Vec<usize> {
        let is_sparse =
            |gaps: u64| gaps > 1 && gaps.saturating_mul(columns.max(5) as u64) > self.rows;
        self.gaps.iter().filter(|&(_, &gaps)| is_sparse(gaps)).map(|(&column, _)| column).collect()
    }

    /// At most how many rows are still bad without some `columns`.
    pub(super) fn left_without(&self, columns: &[usize]) -> u64 {
        let others = self.gaps.iter().filter(|(column, _)| columns.binary_search(column).is_err());
        self.bad.min(self.beyond_repair + others.map(|(_, gaps)| gaps).sum::<u64>())
    }

    /// Whether so many rows are bad that the table is more likely misread than faulty.
    pub(super) fn are_common(&self) -> bool {
        self.bad > 1 && 5 * self.bad > self.rows
    }

    /// Words all ways out: to skip the bad rows, and some `others`, which come first if they `are_cheaper`.
    pub(super) fn ways_out(&self, mut others: Vec<Message>, are_cheaper: bool) -> Message {
        let first = if self.is_complete { "" } else { "first " };
        let skip =
            Message::new(format!("lose {} of the {first}{} rows with ", self.bad, self.rows));
        let skip = skip.offer("bad_edges", "skip");
        let skip = if self.bad == self.rows { skip.without_choices() } else { skip };
        others.insert(if are_cheaper { others.len() } else { 0 }, skip);
        others
            .into_iter()
            .fold(Message::new("; correct it"), |all, way| all.then(", or ").then(way))
    }
}
