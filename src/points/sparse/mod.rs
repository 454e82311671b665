//! The exact neighbours of sparse points, which are never made dense.
//!
//! For each column there is a list of the points that have it, so only pairs that share a column are multiplied.
//! Their products tell which points may be near, and those are then measured difference by difference.

mod candidates;
mod postings;

use std::cmp::Ordering;

use rayon::prelude::*;

use self::postings::Postings;
use super::arcs::Arcs;
use super::coordinates::Pattern;
use super::placed::{Chosen, Index, Placed};
use super::space::Space;
use super::{Coordinates, Point, gaps};
use crate::control::{Cancelled, Control};

/// The points that look for their neighbours together, and so share the reading of their common columns.
const LANES: usize = 16;

/// Scaled sparse points.
#[derive(Default)]
pub(super) struct SparseRows {
    pattern: Pattern,
    values: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Row<'r> {
    columns: &'r [u32],
    values: &'r [f64],
}

impl SparseRows {
    pub(super) fn of(coordinates: &Coordinates, space: &Space) -> Self {
        let mut rows = Self::with_capacity(coordinates.value_count());
        coordinates.visit(coordinates.points(), |point| rows.push(space, point));
        rows
    }

    /// About the most memory that so many `points` with so many `values` take, and a search beside them.
    pub(super) fn memory(points: usize, values: usize, neighbors: usize) -> [usize; 2] {
        let rows = 16 * points + 12 * values;
        // In the worst case each value has a column of its own.
        [rows, rows + 28 * values + points * (64 + 28 * neighbors) + (4 << 20)]
    }

    fn with_capacity(values: usize) -> Self {
        let mut rows = Self { values: Vec::with_capacity(values), ..Self::default() };
        rows.pattern.columns.reserve_exact(values);
        rows
    }

    fn push(&mut self, space: &Space, point: Point) {
        let (given, start): (Vec<f64>, _) =
            (point.entries().map(|it| it.1).collect(), self.values.len());
        self.pattern.push(point.entries().map(|(column, _)| column));
        self.values.resize(start + given.len(), 0.0);
        space.scale(&given, &mut self.values[start..], &mut Vec::new());
    }

    fn get(&self, point: u32) -> Row<'_> {
        let span = self.pattern.span(point);
        Row { columns: &self.pattern.columns[span.clone()], values: &self.values[span] }
    }
}

impl<'r> Row<'r> {
    fn entries(self) -> impl Iterator<Item = (u32, f64)> + use<'r> {
        self.columns.iter().copied().zip(self.values.iter().copied())
    }

    fn squared_length(self) -> f64 {
        self.values.iter().map(|value| value * value).sum()
    }

    fn squared_distance(self, other: Self) -> f64 {
        let (mut sum, mut theirs) = (0.0, other.entries().peekable());
        for (column, value) in self.entries() {
            while let Some((_, alone)) = theirs.next_if(|it| it.0 < column) {
                sum += alone * alone;
            }
            let difference = value - theirs.next_if(|it| it.0 == column).map_or(0.0, |it| it.1);
            sum += difference * difference;
        }
        theirs.fold(sum, |sum, (_, alone)| sum + alone * alone)
    }
}

impl Placed for SparseRows {
    fn compare(&self, one: u32, other: u32) -> Ordering {
        self.get(one).entries().partial_cmp(self.get(other).entries()).unwrap_or(Ordering::Equal)
    }

    fn choose(
        &self,
        firsts: &[u32],
        neighbors: usize,
        control: &Control,
    ) -> Result<Chosen, Cancelled> {
        let (postings, count) = (Postings::of(self, firsts), (neighbors + 1).min(firsts.len()));
        let sites: Vec<u32> = (0..firsts.len() as u32).collect();
        control.report(0, sites.len())?;
        let search = |batch: &[u32]| {
            let rows = std::array::from_fn(|at| postings.rows.get(batch[at.min(batch.len() - 1)]));
            control.advance(batch.len()).map(|()| postings.nearest::<LANES>(rows, count))
        };
        let lists: Vec<_> = sites.par_chunks(LANES).map(search).collect::<Result<_, _>>()?;
        let mut arcs = Arcs::with_capacity(sites.len() * neighbors);
        for (&site, nearby) in sites.iter().zip(lists.into_iter().flatten()) {
            arcs.push(nearby.into_iter().filter(|&(other, _)| other != site).take(neighbors));
        }
        let gaps =
            gaps::find(&sites, &arcs.component_roots(), control, |sample, landmarks, visit| {
                let landmarks = Postings::of(&postings.rows, landmarks);
                sample.iter().enumerate().try_for_each(|(at, &site)| {
                    let (row, mut distances) = (postings.rows.get(site), Vec::new());
                    let own = row.squared_length();
                    landmarks.multiply([row], |_, length, [product]| {
                        distances.push((own + length - 2.0 * product).max(0.0))
                    });
                    visit(at, &distances)
                })
            })?;
        Ok(Chosen { arcs, gaps, recall: None })
    }

    fn index(&self, firsts: &[u32], _: usize, _: &Control) -> Result<Box<dyn Index>, Cancelled> {
        Ok(Box::new(Postings::of(self, firsts)))
    }
}
