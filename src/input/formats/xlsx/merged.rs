//! Merged cells, of which only the first holds the value.
//!
//! It stands for every row that they span, as a source does beside its targets. It does not stand for every
//! column: what spans those is a title, or the name of a group.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use calamine::Dimensions;

use crate::input::{Limits, error::Result, source::Meter};

pub(super) struct MergedCells {
    /// The ranges that begin further down, the next one last.
    coming: Vec<Dimensions>,
    /// For each column that lies in a range, its last row and its value.
    open: BTreeMap<u32, (u32, String)>,
    /// A few bytes of a sheet can stand for any number of long values.
    repeated: Meter,
}

impl MergedCells {
    /// The memory of a range, in a list that doubles as it grows.
    pub(super) const BYTES_EACH: usize = 3 * size_of::<Dimensions>();

    pub(super) fn new(mut coming: Vec<Dimensions>, limits: Limits) -> Self {
        coming.retain(|range| range.end.0 > range.start.0);
        coming.sort_unstable_by_key(|range| Reverse(range.start));
        Self { coming, open: BTreeMap::new(), repeated: Meter::new(limits) }
    }

    /// Completes the `cells` of a `row`, which are its columns that have a value, in ascending order.
    pub(super) fn complete(&mut self, row: u32, cells: &mut Vec<(u32, String)>) -> Result<()> {
        let own = cells.len();
        let find = |cells: &[(u32, String)], column| {
            cells[..own].binary_search_by_key(&column, |cell| cell.0).ok()
        };
        self.open.retain(|_, (last, _)| *last >= row);
        let mut bytes = 0;
        for (&column, (_, value)) in &self.open {
            bytes += value.len() + 1;
            self.repeated.limits.check_record(bytes)?;
            cells.extend(find(cells, column).is_none().then(|| (column, value.clone())));
        }
        while let Some(Dimensions { start, end }) = self.coming.pop_if(|it| it.start.0 <= row) {
            if let Some(at) = find(cells, start.1).filter(|_| start.0 == row) {
                self.open.insert(start.1, (end.0, cells[at].1.clone()));
            }
        }
        cells.sort_by_key(|cell| cell.0);
        self.repeated.add(bytes as u64)
    }
}
