//! The rows of all plain clusters, in one allocation.

use std::ops::{Index, IndexMut, Range};

use crate::cluster::accumulator::WeightedArc;
use crate::cluster::agglomerate::tuning::{ARCS_PER_SPARE, Prefetch};
use crate::cluster::prefetch::prefetch;

const ARCS_PER_LINE: usize = 64 / size_of::<WeightedArc>();

/// Where a row lies in the [`Arena`].
#[derive(Debug, Clone, Copy)]
pub(super) struct Span {
    start: u32,
    len: u32,
}

impl Span {
    pub(super) const EMPTY: Self = Self { start: 0, len: 0 };

    pub(super) fn len(self) -> usize {
        self.len as usize
    }

    fn range(self) -> Range<usize> {
        self.start as usize..self.start as usize + self.len()
    }
}

/// New rows go to the end, and the gaps that old ones leave are closed when it is reached.
pub(super) struct Arena(Vec<WeightedArc>);

impl Arena {
    /// Merging never adds arcs, so the graph's own number is the most that is ever in use.
    pub(super) fn for_arcs(arcs: usize) -> Self {
        Self(Vec::with_capacity((arcs + arcs / ARCS_PER_SPARE).min(u32::MAX as usize)))
    }

    pub(super) fn has_room_for(&self, arcs: &[WeightedArc]) -> bool {
        self.0.len() + arcs.len() <= self.0.capacity()
    }

    pub(super) fn push(&mut self, arcs: &[WeightedArc]) -> Span {
        let start = self.0.len() as u32;
        self.0.extend_from_slice(arcs);
        Span { start, len: arcs.len() as u32 }
    }

    /// Writes `arcs` over a row that is at least as long.
    pub(super) fn overwrite(&mut self, old: Span, arcs: &[WeightedArc]) -> Span {
        self[old][..arcs.len()].copy_from_slice(arcs);
        Span { len: arcs.len() as u32, ..old }
    }

    /// Drops all rows but the `live` ones.
    pub(super) fn compact<'a>(&mut self, live: impl Iterator<Item = &'a mut Span>) {
        let mut in_order: Vec<(u32, &mut Span)> = live.map(|span| (span.start, span)).collect();
        in_order.sort_unstable_by_key(|&(start, _)| start);
        let mut end = 0;
        for (_, span) in in_order {
            self.0.copy_within(span.range(), end as usize);
            span.start = end;
            end += span.len;
        }
        self.0.truncate(end as usize);
    }

    #[inline]
    pub(super) fn prefetch(&self, span: Span) {
        for at in span.range().step_by(ARCS_PER_LINE).take(Prefetch::LINES) {
            prefetch(&self.0, at);
        }
        prefetch(&self.0, span.range().end);
    }
}

impl Index<Span> for Arena {
    type Output = [WeightedArc];

    #[inline]
    fn index(&self, span: Span) -> &[WeightedArc] {
        &self.0[span.range()]
    }
}

impl IndexMut<Span> for Arena {
    #[inline]
    fn index_mut(&mut self, span: Span) -> &mut [WeightedArc] {
        &mut self.0[span.range()]
    }
}
