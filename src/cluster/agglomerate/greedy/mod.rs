//! The greedy method proper: merge the adjacent pair of highest gain, again and again.
//!
//! Each cluster has a *stamp*, the time of its last merge, and answers for its pairs with *older*
//! neighbours. It waits in the [`queue`] with the *nearest* of those, the one of highest gain. A
//! merge makes the union the youngest of all, so one [`scan`] of its row covers every pair that the
//! merge has changed, and no neighbour needs to be told. A neighbour that finds its own nearest
//! changed looks again, first at a *shortlist* from its last scan.
//!
//! The whole algorithm is in this file. The [`forest`] has the masses and stamps, [`sum`] adds up
//! rows, and the [`kernel`] computes gains. A hub would scan its long row after each of many small
//! merges, so it parks most of it: see [`rows`] and [`tiers`].
//!
//! # Invariants
//!
//! These hold between steps, up to rounding.
//!
//! 1. **Rows.** A cluster's arcs, those in its row and those parked, give its weight to every
//!    neighbour once each target is followed to its root. An older neighbour has exactly one arc.
//! 2. **Shortlists.** No arc of a row to an older neighbour gains more than one on its shortlist.
//! 3. **Tiers.** A parked arc leads to an older neighbour, and is in a tier whose bound is at least
//!    its gain.
//! 4. **Cover.** A cluster with an older neighbour has a pair in the queue, whose gain is at least
//!    that with any older neighbour. It stays so, since a neighbour that changes becomes younger.
//!
//! So no pair gains more than the top of the queue, and if neither of its clusters has changed, it
//! is the best of all.
//!
//! # Example
//!
//! Take the path `a —6— b —4— c —1— d`, in which `a` is the oldest. Each pair is covered by its
//! right end, so the queue starts as `b` 0.75, `c` 0.53, `d` 0.33.
//!
//! | Popped | What happens | Queue afterwards |
//! |---|---|---|
//! | `b` | It merges with `a`. The union is the youngest, and covers its pair with `c` | `c` 0.53, `d` 0.33, `ab` 0.20 |
//! | `c` | Its nearest neighbour has changed. A scan finds no older one | `d` 0.33, `ab` 0.20 |
//! | `d` | It merges with `c` | `ab` 0.20, `cd` −0.08 |
//! | `ab` | As for `c` | `cd` −0.08 |
//! | `cd` | It merges with `ab` | |
//!
//! # Changing this code
//!
//! - A bound that is too high costs a wasted scan. One that is too low gives a wrong hierarchy that
//!   looks right. The property tests check all invariants after every step, and lower the
//!   [`Tuning`] until small graphs have hubs.
//! - Rows, queued pairs and tiers go stale, and whoever reads one must compare stamps.
//! - Ties fall by the order of arcs in a row and of pairs in the queue. Never let that depend on the
//!   threads or on the order of a hash table.
//! - The time goes to waiting for memory, so count the arcs read. Measure on graphs with hubs as
//!   well as on meshes.

mod forest;
#[cfg(test)]
mod invariants;
mod kernel;
mod queue;
mod rows;
mod scan;
mod sum;
#[cfg(test)]
mod tests;
mod tiers;

use rayon::prelude::*;

use super::Join;
use super::clusters::{Clusters, prefetch_rows};
use super::tuning::{ARCS_AHEAD, ROWS_AHEAD, ROWS_PER_TASK, Tuning};
use crate::cluster::{Cancelled, Control};
use crate::prefetch::prefetch;
use forest::Forest;
use kernel::Query;
use queue::{Pair, Queue};
use rows::{Neighbourhood, Rows};
use scan::Scan;
use sum::RowSum;

pub(super) struct Greedy {
    names: Vec<u32>,
    forest: Forest,
    rows: Rows,
    queue: Queue,
    sum: RowSum,
    scan: Scan,
    tuning: Tuning,
}

impl Greedy {
    /// Queues each cluster, after a first scan in parallel.
    pub(super) fn new(Clusters { names, masses, rows }: Clusters, tuning: Tuning) -> Self {
        let (forest, mut rows) = (Forest::new(masses), Rows::new(rows));
        let first_pairs = |(task, all): (usize, &mut [Neighbourhood])| {
            let (places, scan) = (0..all.len(), &mut Scan::default());
            let first_pair = |at: usize| {
                prefetch_rows(
                    |ahead| all.get(at + ahead).map_or(&[], |it| &it.row),
                    &forest.states,
                );
                let cluster = (task * ROWS_PER_TASK + at) as u32;
                scan.start(Query::older(&forest, cluster), &all[at].row);
                Pair::new(&forest, cluster, all[at].nearest(&forest, cluster, scan))
            };
            places.map(first_pair).collect()
        };
        let tasks = rows.as_mut_slice().par_chunks_mut(ROWS_PER_TASK).enumerate();
        let pairs: Vec<Vec<Pair>> = tasks.with_max_len(1).map(first_pairs).collect();
        let mut queue = Queue::new(names.len());
        pairs.into_iter().flatten().for_each(|pair| queue.push(pair));
        Self { names, forest, rows, queue, sum: RowSum::default(), scan: Scan::default(), tuning }
    }

    /// Merges until every cluster is a whole component.
    pub(super) fn run(
        &mut self,
        joins: &mut Vec<Join>,
        control: &Control,
    ) -> Result<(), Cancelled> {
        let node_count = joins.len() + self.names.len();
        while let Some(pair) = self.pop() {
            self.prefetch_upcoming();
            joins.extend(self.step(pair));
            control.report(joins.len(), node_count)?;
        }
        Ok(())
    }

    /// Merges the top pair, unless one of its clusters has changed.
    fn step(&mut self, pair: Pair) -> Option<Join> {
        if !pair.has_owner(&self.forest) {
            return None;
        }
        if !pair.has_nearest(&self.forest) {
            self.requeue(pair.owner);
            return None;
        }
        let is_longer = self.rows[pair.owner].arc_count() >= self.rows[pair.nearest].arc_count();
        let (kept, absorbed) =
            if is_longer { (pair.owner, pair.nearest) } else { (pair.nearest, pair.owner) };
        self.merge(kept, absorbed);
        let [kept, absorbed] = [kept, absorbed].map(|cluster| self.names[cluster as usize]);
        Some(Join { kept, absorbed, gain: pair.gain })
    }

    /// Merges two clusters, and queues their union.
    fn merge(&mut self, kept: u32, absorbed: u32) {
        let Self { forest, rows, queue, sum, scan, tuning, .. } = self;
        let (long, short) = (rows[kept].arc_count(), rows[absorbed].arc_count());
        let since = forest[kept].stamp;
        rows.unpark_everywhere(forest, kept);
        rows.unpark_everywhere(forest, absorbed);
        let absorbed_row = rows.remove(forest, absorbed).row;

        forest.link(kept, absorbed);
        let weight = sum.start(forest, kept, absorbed_row);
        forest.grow(kept, forest[kept].mass.with(forest[absorbed].mass, weight));
        rows.unpark(forest, kept, sum.arcs());
        sum.finish(forest, &mut rows[kept].row, since, scan);
        if rows[kept].note_merge(long, short, *tuning) {
            rows.park(forest, kept, since, *tuning);
            scan.start(Query::older(forest, kept), &rows[kept].row);
        }
        queue.push(Pair::new(forest, kept, rows[kept].nearest(forest, kept, scan)));
    }

    /// Queues a cluster anew whose nearest neighbour has changed.
    fn requeue(&mut self, cluster: u32) {
        let nearest = self.rows[cluster].next_nearest(&self.forest, cluster, &mut self.scan);
        self.queue.push(Pair::new(&self.forest, cluster, nearest));
    }

    /// The top pair. Most stale ones are dealt with as their bucket opens, where their reads overlap.
    fn pop(&mut self) -> Option<Pair> {
        while self.queue.needs_opening() {
            let mut pairs = self.queue.take_bucket()?;
            pairs.retain(|pair| pair.has_owner(&self.forest));
            let stale = pairs.extract_if(.., |pair| !pair.has_nearest(&self.forest));
            let stale: Vec<u32> = stale.map(|pair| pair.owner).collect();
            stale.iter().take(ROWS_AHEAD[0]).for_each(|&cluster| self.rows.prefetch(cluster));
            for (at, &cluster) in stale.iter().enumerate() {
                let later = |ahead: usize| stale.get(at + ahead).copied().unwrap_or(cluster);
                self.rows.prefetch(later(ROWS_AHEAD[0]));
                prefetch_rows(|ahead| self.rows[later(ahead)].shortlist(), &self.forest.states);
                self.requeue(cluster);
            }
            self.queue.open(pairs);
        }
        self.queue.pop()
    }

    /// Asks for what the coming merges will read.
    #[inline]
    fn prefetch_upcoming(&self) {
        let Self { names, forest, rows, queue, .. } = self;
        let Some(next) = queue.upcoming(0) else { return };
        for end in [|pair: &Pair| pair.owner, |pair: &Pair| pair.nearest] {
            let later = |ahead: usize| end(queue.upcoming(ahead - 1).unwrap_or(next));
            rows.prefetch(later(ROWS_AHEAD[0]));
            forest.prefetch(later(ROWS_AHEAD[0]));
            prefetch(names, later(ROWS_AHEAD[0]) as usize);
            prefetch_rows(|ahead| &rows[later(ahead)].row, &forest.states);
            let arcs = rows[later(ROWS_AHEAD[2])].row.iter().take(ARCS_AHEAD);
            arcs.for_each(|arc| prefetch(&forest.parent, arc.target as usize));
        }
    }
}
