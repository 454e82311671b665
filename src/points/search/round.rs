//! One round of the search: points go down the tree, and are compared with the leaves in their reach.
//!
//! On its way to a leaf a point crosses the borders of some cells. The sum of its margins to those is
//! the leaf's *detour*, and the shorter that is, the likelier the leaf holds a neighbour.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use super::Rows;
use super::kernel::{Block, LANES, Real};
use super::list::{Neighbor, limit, offer, offer_all};
use super::tree::{Branch, Cell, Tree};
use super::tuning::BATCH;
use crate::control::{Cancelled, Control, tally};

/// Points that look for their neighbours, and how far they have come.
pub(super) struct Queries<'q, T> {
    rows: &'q Rows<T>,
    tree: &'q Tree<T>,
    /// The position of each query, ascending.
    pub(super) positions: Vec<u32>,
    /// The queries' lists of neighbours, one after the other and each of the length `width`.
    pub(super) lists: Vec<Neighbor<T>>,
    width: usize,
    /// The longest detour that each query has made.
    reached: Vec<T>,
    /// The number of comparisons with the points of leaves so far.
    pub(super) pairs: usize,
}

/// How far the points of a round go.
#[derive(Clone, Copy)]
pub(super) enum Reach {
    /// Each point probes its own leaf, which fills its list.
    OwnLeaf,
    /// Each point probes the leaves whose detour is within this share of the distance to its last
    /// neighbour. A comparison serves both of its points, which saves two thirds of them but needs
    /// every point to be a query.
    Effort(f64),
    /// Each point probes every leaf that may hold a nearer point than its last neighbour.
    Exact,
}

impl<'q, T: Real> Queries<'q, T> {
    pub(super) fn new(
        rows: &'q Rows<T>,
        tree: &'q Tree<T>,
        positions: Vec<u32>,
        width: usize,
    ) -> Self {
        let lists = vec![Neighbor::vacant(); positions.len() * width];
        let reached = vec![-T::one(); positions.len()];
        Self { rows, tree, positions, lists, width, reached, pairs: 0 }
    }

    pub(super) fn list(&self, query: usize) -> &[Neighbor<T>] {
        &self.lists[query * self.width..][..self.width]
    }

    /// Runs one round. Its comparisons are settled beforehand, so threads cannot change the outcome.
    pub(super) fn run_round(&mut self, reach: Reach, control: &Control) -> Result<(), Cancelled> {
        let limits: Vec<T> = self.lists.chunks(self.width).map(limit).collect();
        let farthest = |(&limit, &reached): (&T, &T)| match reach {
            Reach::OwnLeaf => T::zero(),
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
type Probe<T> = (u32, T);

/// What the threads of one round share. `positions` and the lists after it have an entry for each query.
struct Round<'r, T> {
    rows: &'r Rows<T>,
    order: &'r [u32],
    positions: &'r [u32],
    lists: Vec<Mutex<&'r mut [Neighbor<T>]>>,
    /// The [`limit`] of each list as the round began.
    limits: &'r [T],
    /// The longest detours of earlier rounds, which are not made again.
    reached: &'r [T],
    /// The longest detours of this round.
    reaches: &'r [T],
    is_mutual: bool,
    /// The share by which rounding can change a distance.
    error: T,
    pairs: AtomicUsize,
    control: &'r Control,
}

impl<'r, T: Real> Round<'r, T> {
    fn visit(&self, cell: &Cell<T>, mut probes: Vec<Probe<T>>) -> Result<(), Cancelled> {
        match cell {
            _ if probes.is_empty() => Ok(()),
            Cell::Branch(branch) => {
                let routed = self.route(branch, probes)?;
                branch.cells.iter().zip(routed).try_for_each(|(cell, some)| self.visit(cell, some))
            }
            Cell::Leaf { start, points } => {
                probes.retain(|&(query, detour)| detour > self.reached[query as usize]);
                self.compare(*start, points, &probes)
            }
        }
    }

    /// Sends each probe on to those cells of a `branch` that are in its reach.
    fn route(
        &self,
        branch: &Branch<T>,
        probes: Vec<Probe<T>>,
    ) -> Result<Vec<Vec<Probe<T>>>, Cancelled> {
        let mut routed = vec![Vec::new(); branch.cells.len()];
        let send_on = |(query, detour): Probe<T>, distances: &[T]| {
            let radius = self.limits[query as usize].sqrt() * (T::one() + self.error);
            let reach = self.reaches[query as usize];
            for (margin, probes) in branch.margins(distances, self.error).zip(&mut routed) {
                if (detour + margin <= reach) & (margin <= radius) {
                    probes.push((query, detour + margin));
                }
            }
            self.control.check()
        };
        branch.centres.measure(&probes, |probe| self.row(probe), send_on)?;
        Ok(routed)
    }

    /// Compares `probes` with the `points` of the leaf that begins at the position `start`.
    fn compare(
        &self,
        start: usize,
        points: &Block<T>,
        probes: &[Probe<T>],
    ) -> Result<(), Cancelled> {
        self.pairs.fetch_add(probes.len() * points.len(), Relaxed);
        tally(probes.len() * points.len());
        let mut near = Vec::new();
        let meet = |(query, _): Probe<T>, distances: &[T]| {
            let (own, bound) = (self.positions[query as usize], limit(&self.lock(query)));
            for (distances, first) in distances.chunks(LANES).zip((start..).step_by(LANES)) {
                let met = || distances.iter().copied().zip(first as u32..).filter(|it| it.1 != own);
                // Most are too far, which a test without branches shows soonest.
                if distances.iter().fold(false, |any, &distance| any | (distance <= bound)) {
                    let within = met().filter(|it| it.0 <= bound);
                    near.extend(within.map(|(distance, position)| Neighbor { distance, position }));
                }
                let limits = if self.is_mutual { &self.limits[first..] } else { &[] };
                if distances.iter().zip(limits).fold(false, |any, (it, limit)| any | (it <= limit))
                {
                    for (distance, other) in met().filter(|it| it.0 <= self.limits[it.1 as usize]) {
                        offer(&mut self.lock(other), Neighbor { distance, position: own });
                    }
                }
            }
            if !near.is_empty() {
                offer_all(&mut self.lock(query), &mut near);
            }
            self.control.check()
        };
        points.measure(probes, |probe| self.row(probe), meet)
    }

    fn row(&self, (query, _): Probe<T>) -> &'r [T] {
        self.rows.get(self.order[self.positions[query as usize] as usize])
    }

    fn lock(&self, query: u32) -> MutexGuard<'_, &'r mut [Neighbor<T>]> {
        self.lists[query as usize].lock().unwrap_or_else(PoisonError::into_inner)
    }
}
