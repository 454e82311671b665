//! The rows of all plain clusters, in one allocation.

use std::ops::{Index, IndexMut, Range};

use crate::cluster::accumulator::WeightedArc;
use crate::cluster::prefetch::prefetch;

const ARCS_PER_LINE: usize = 5;
/// Past this many cache lines, the processor sees for itself that a row is being read.
const LINES_TO_WARM: usize = 8;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Row {
    start: u32,
    len: u32,
}

impl Row {
    pub(super) fn len(self) -> usize {
        self.len as usize
    }

    fn span(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len()
    }
}

/// New rows go to the end, and the gaps that old ones leave are closed when it is reached.
pub(super) struct Rows(Vec<WeightedArc>);

impl Rows {
    /// Merging never adds arcs, so the graph's own number is the most that is ever in use.
    pub(super) fn for_arcs(arcs: usize) -> Self {
        Self(Vec::with_capacity((arcs + arcs / 4).min(u32::MAX as usize)))
    }

    pub(super) fn has_room_for(&self, arcs: &[WeightedArc]) -> bool {
        self.0.len() + arcs.len() <= self.0.capacity()
    }

    pub(super) fn push(&mut self, arcs: &[WeightedArc]) -> Row {
        let start = self.0.len() as u32;
        self.0.extend_from_slice(arcs);
        Row { start, len: arcs.len() as u32 }
    }

    /// Writes `arcs` over a row that is at least as long.
    pub(super) fn overwrite(&mut self, old: Row, arcs: &[WeightedArc]) -> Row {
        self[old][..arcs.len()].copy_from_slice(arcs);
        Row { len: arcs.len() as u32, ..old }
    }

    /// Drops all rows but the `live` ones.
    pub(super) fn compact<'a>(&mut self, live: impl Iterator<Item = &'a mut Row>) {
        let mut in_order: Vec<(u32, &mut Row)> = live.map(|row| (row.start, row)).collect();
        in_order.sort_unstable_by_key(|&(start, _)| start);
        let mut end = 0;
        for (_, row) in in_order {
            self.0.copy_within(row.span(), end as usize);
            row.start = end;
            end += row.len;
        }
        self.0.truncate(end as usize);
    }

    #[inline]
    pub(super) fn warm(&self, row: Row) {
        for at in row.span().step_by(ARCS_PER_LINE).take(LINES_TO_WARM) {
            prefetch(&self.0, at);
        }
        prefetch(&self.0, row.span().end);
    }
}

impl Index<Row> for Rows {
    type Output = [WeightedArc];

    #[inline]
    fn index(&self, row: Row) -> &[WeightedArc] {
        &self.0[row.span()]
    }
}

impl IndexMut<Row> for Rows {
    #[inline]
    fn index_mut(&mut self, row: Row) -> &mut [WeightedArc] {
        &mut self.0[row.span()]
    }
}
