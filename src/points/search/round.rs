//! One round of the search: points go down the tree, and are compared with the leaves in their reach.
//!
//! On its way to a leaf a point crosses the borders of some cells. The sum of its margins to those is
//! the leaf's *detour*, and the shorter that is, the likelier the leaf holds a neighbour.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::Rows;
use super::kernel::{Block, LANES, Real};
use super::lists::{Neighbor, limit, offer};
use super::tree::{Cell, Split, Tree};
use super::tuning::BATCH;
use crate::control::{Cancelled, Control};

/// Points that look for their neighbours, and how far they have come.
pub(super) struct Queries<'q, T> {
    rows: &'q Rows<T>,
    tree: &'q Tree<T>,
    /// Ascending.
    pub(super) positions: Vec<u32>,
    /// One after the other, each of the length `width`.
    pub(super) lists: Vec<Neighbor<T>>,
    width: usize,
    /// For each, the longest detour that it has made.
    reached: Vec<T>,
    /// The comparisons with the points of leaves so far.
    pub(super) pairs: usize,
}

/// How far the points of a round go.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    /// To their own leaf, which fills their lists.
    Home,
    /// To the leaves whose detour is within this share of the distance to their last neighbour. A
    /// point that is met there is offered its visitor too, which saves two thirds of the comparisons.
    /// That needs every point to be a query.
    Effort(f64),
    /// To every leaf that may hold a nearer point than their last neighbour.
    Exact,
}

impl<'q, T: Real> Queries<'q, T> {
    pub(super) fn new(
        rows: &'q Rows<T>,
        tree: &'q Tree<T>,
        positions: Vec<u32>,
        width: usize,
    ) -> Self {
        let lists = vec![Neighbor::nobody(); positions.len() * width];
        let reached = vec![-T::one(); positions.len()];
        Self { rows, tree, positions, lists, width, reached, pairs: 0 }
    }

    pub(super) fn list(&self, query: usize) -> &[Neighbor<T>] {
        &self.lists[query * self.width..][..self.width]
    }

    /// Who meets whom is settled before a round begins, so its threads cannot change the outcome.
    pub(super) fn go(&mut self, reach: Reach, control: &Control) -> Result<(), Cancelled> {
        let limits: Vec<T> = self.lists.chunks(self.width).map(limit).collect();
        let farthest = |(&limit, &reached): (&T, &T)| match reach {
            Reach::Home => T::zero(),
            Reach::Effort(effort) => reached.max(T::of(effort) * limit.sqrt()),
            Reach::Exact => T::infinity(),
        };
        let reaches: Vec<T> = limits.iter().zip(&self.reached).map(farthest).collect();
        let round = Round {
            rows: self.rows,
            order: &self.tree.order,
            positions: &self.positions,
            lists: self.lists.chunks_mut(self.width).map(Mutex::new).collect(),
            limits: &limits,
            reached: &self.reached,
            reaches: &reaches,
            is_mutual: matches!(reach, Reach::Effort(_)),
            error: T::of(4.0 * (self.rows.dimensions + 2) as f64) * T::epsilon(),
            pairs: AtomicUsize::new(0),
            control,
        };
        let count = self.positions.len();
        let batch = count.div_ceil(4 * rayon::current_num_threads()).clamp(32, BATCH);
        control.report(0, count)?;
        (0..count).into_par_iter().step_by(batch).with_max_len(1).try_for_each(|first| {
            let queries = first as u32..count.min(first + batch) as u32;
            round.visit(&self.tree.root, queries.clone().map(|it| (it, T::zero())).collect())?;
            control.advance(queries.len())
        })?;
        self.pairs += round.pairs.into_inner();
        self.reached = reaches;
        Ok(())
    }
}

/// A query, and the detour by which it has come.
type Visitor<T> = (u32, T);

/// Each list here is by query.
struct Round<'r, T> {
    rows: &'r Rows<T>,
    order: &'r [u32],
    positions: &'r [u32],
    lists: Vec<Mutex<&'r mut [Neighbor<T>]>>,
    /// The [`limit`] of each list as the round began.
    limits: &'r [T],
    /// The round makes the detours that are longer than `reached`, up to `reaches`.
    reached: &'r [T],
    reaches: &'r [T],
    is_mutual: bool,
    /// The share by which rounding can change a distance.
    error: T,
    pairs: AtomicUsize,
    control: &'r Control,
}

impl<'r, T: Real> Round<'r, T> {
    fn visit(&self, cell: &Cell<T>, mut visitors: Vec<Visitor<T>>) -> Result<(), Cancelled> {
        match cell {
            _ if visitors.is_empty() => Ok(()),
            Cell::Split(split) => {
                let parted = self.part(split, visitors)?;
                split.cells.iter().zip(parted).try_for_each(|(cell, some)| self.visit(cell, some))
            }
            Cell::Leaf { start, points } => {
                visitors.retain(|&(query, detour)| detour > self.reached[query as usize]);
                self.compare(*start, points, &visitors)
            }
        }
    }

    /// Those who go on to each cell of a `split`.
    fn part(
        &self,
        split: &Split<T>,
        visitors: Vec<Visitor<T>>,
    ) -> Result<Vec<Vec<Visitor<T>>>, Cancelled> {
        let mut parted = vec![Vec::new(); split.cells.len()];
        let send_on = |(query, detour): Visitor<T>, distances: &[T]| {
            let radius = self.limits[query as usize].sqrt() * (T::one() + self.error);
            let reach = self.reaches[query as usize];
            for (margin, visitors) in split.margins(distances, self.error).zip(&mut parted) {
                if (detour + margin <= reach) & (margin <= radius) {
                    visitors.push((query, detour + margin));
                }
            }
            self.control.check()
        };
        split.centres.measure(&visitors, |visitor| self.row(visitor), send_on)?;
        Ok(parted)
    }

    /// Has `visitors` meet the `points` of the leaf that begins at the position `start`.
    fn compare(
        &self,
        start: usize,
        points: &Block<T>,
        visitors: &[Visitor<T>],
    ) -> Result<(), Cancelled> {
        self.pairs.fetch_add(visitors.len() * points.len(), Relaxed);
        let meet = |(query, _): Visitor<T>, distances: &[T]| {
            let (own, bound) = (self.positions[query as usize], self.limits[query as usize]);
            for (distances, first) in distances.chunks(LANES).zip((start..).step_by(LANES)) {
                let met = || distances.iter().copied().zip(first as u32..).filter(|it| it.1 != own);
                // Most are too far, which a test without branches shows soonest.
                if distances.iter().fold(false, |any, &distance| any | (distance <= bound)) {
                    let mut list = self.lock(query);
                    for (distance, position) in met() {
                        if distance <= limit(&list) {
                            offer(&mut list, Neighbor { distance, position });
                        }
                    }
                }
                let limits = if self.is_mutual { &self.limits[first..] } else { &[] };
                if distances.iter().zip(limits).fold(false, |any, (it, limit)| any | (it <= limit))
                {
                    for (distance, other) in met().filter(|it| it.0 <= self.limits[it.1 as usize]) {
                        offer(&mut self.lock(other), Neighbor { distance, position: own });
                    }
                }
            }
            self.control.check()
        };
        points.measure(visitors, |visitor| self.row(visitor), meet)
    }

    fn row(&self, (query, _): Visitor<T>) -> &'r [T] {
        self.rows.get(self.order[self.positions[query as usize] as usize])
    }

    fn lock(&self, query: u32) -> MutexGuard<'_, &'r mut [Neighbor<T>]> {
        self.lists[query as usize].lock().unwrap_or_else(PoisonError::into_inner)
    }
}
