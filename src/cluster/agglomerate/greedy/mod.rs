//! The greedy method proper: merge the adjacent pair of highest gain, again and again.
//!
//! Each cluster has a *stamp*, the time of its last merge, and answers for its pairs with *older*
//! neighbours. It waits in the [`queue`] with the *nearest* of those, the one of highest gain. A
//! merge makes the union the youngest of all, so one [`scan`] of its row covers every pair that the
//! merge has changed, and no neighbour needs to be told. A neighbour that finds its own nearest
//! changed scans again.
//!
//! The whole algorithm is in this file. The [`forest`] has the masses and stamps, and [`sum`] adds
//! up rows. A hub would scan its long row after each of many small merges, so it parks most of it:
//! see [`rows`] and [`tiers`].
//!
//! # Invariants
//!
//! These hold between steps, up to rounding.
//!
//! 1. **Rows.** A cluster's arcs, those in its row and those parked, give its weight to every
//!    neighbour once each target is followed to its root. An older neighbour has exactly one arc.
//! 2. **Tiers.** A parked arc leads to an older neighbour, and is in a tier whose bound is at least
//!    its gain.
//! 3. **Cover.** A cluster with an older neighbour has a pair in the queue, whose gain is at least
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
mod queue;
mod rows;
mod scan;
mod sum;
#[cfg(test)]
mod tests;
mod tiers;

use rayon::prelude::*;

use super::Join;
use super::clusters::Clusters;
use super::tuning::{ARCS_AHEAD, ARCS_PER_TASK, Tuning};
use crate::cluster::prefetch::prefetch;
use crate::cluster::{Cancelled, Control};
use forest::Forest;
use queue::{Pair, Queue};
use rows::Rows;
use scan::Nearest;
use sum::RowSum;

pub(super) struct Greedy {
    forest: Forest,
    rows: Rows,
    queue: Queue,
    sum: RowSum,
    tuning: Tuning,
}

impl Greedy {
    pub(super) fn new(Clusters { names, masses, rows }: Clusters, tuning: Tuning) -> Self {
        let (forest, rows) = (Forest::new(masses), Rows::new(rows, names));
        let queue = Queue::new(rows.len());
        let mut greedy = Self { forest, rows, queue, sum: RowSum::default(), tuning };
        let clusters: Vec<u32> = (0..greedy.rows.len() as u32).collect();
        clusters.chunks(1 << 15).for_each(|clusters| greedy.enqueue_all(clusters));
        greedy
    }

    /// Merges until every cluster is a whole component.
    pub(super) fn run(mut self, joins: &mut Vec<Join>, control: &Control) -> Result<(), Cancelled> {
        let node_count = joins.len() + self.rows.len();
        while let Some(pair) = self.pop() {
            self.prefetch();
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
            self.enqueue(pair.owner);
            return None;
        }
        let is_longer = self.rows[pair.owner].arc_count() >= self.rows[pair.nearest].arc_count();
        let (kept, absorbed) =
            if is_longer { (pair.owner, pair.nearest) } else { (pair.nearest, pair.owner) };
        let [kept_name, absorbed_name] = [kept, absorbed].map(|cluster| self.rows[cluster].name);
        self.merge(kept, absorbed);
        self.enqueue(kept);
        Some(Join { kept: kept_name, absorbed: absorbed_name, gain: pair.gain })
    }

    fn merge(&mut self, kept: u32, absorbed: u32) {
        let Self { forest, rows, sum, tuning, .. } = self;
        let (long, short) = (rows[kept].arc_count(), rows[absorbed].arc_count());
        let since = forest[kept].stamp;
        rows.unpark_everywhere(forest, kept);
        rows.unpark_everywhere(forest, absorbed);
        let absorbed_row = rows.remove(forest, absorbed).row;

        forest.link(kept, absorbed);
        let weight = sum.start(forest, kept, absorbed_row);
        forest.grow(kept, forest[kept].mass.with(forest[absorbed].mass, weight));
        rows.unpark(forest, kept, sum.arcs());
        sum.finish(forest, &mut rows[kept].row, since);
        if rows[kept].note_merge(long, short, *tuning) {
            rows.park(forest, kept, since, *tuning);
        }
    }

    fn enqueue(&mut self, cluster: u32) {
        let nearest = self.rows[cluster].nearest(&self.forest, cluster);
        self.queue.push(Pair::new(&self.forest, cluster, nearest));
    }

    /// As [`enqueue`](Self::enqueue), in parallel, for clusters that are no hubs.
    fn enqueue_all(&mut self, clusters: &[u32]) {
        let Self { forest, rows, queue, .. } = self;
        let arcs: usize = clusters.iter().map(|&cluster| rows[cluster].row.len() + 8).sum();
        let per_task = (clusters.len() * ARCS_PER_TASK / arcs.max(1)).max(1);
        let row_at = |at: usize| clusters.get(at).map_or(&[][..], |&cluster| &rows[cluster].row);
        let scan = |(at, &cluster)| {
            prefetch(row_at(at + 8), 0);
            prefetch(row_at(at + 8), 5);
            row_at(at + 3).iter().take(ARCS_AHEAD).for_each(|arc| forest.prefetch(arc.target));
            Pair::new(forest, cluster, Nearest::in_row(forest, cluster, row_at(at)))
        };
        let pairs: Vec<Pair> =
            clusters.par_iter().enumerate().with_min_len(per_task).map(scan).collect();
        pairs.into_iter().for_each(|pair| queue.push(pair));
    }

    /// The top pair. The scans that a bucket's pairs are known to need are made when it opens, where
    /// they can share the threads.
    fn pop(&mut self) -> Option<Pair> {
        while self.queue.needs_opening() {
            let mut pairs = self.queue.take_bucket()?;
            pairs.retain(|pair| pair.has_owner(&self.forest));
            let is_stale = |pair: &mut Pair| {
                !pair.has_nearest(&self.forest) && self.rows[pair.owner].hub.is_none()
            };
            let stale: Vec<u32> = pairs.extract_if(.., is_stale).map(|pair| pair.owner).collect();
            self.enqueue_all(&stale);
            self.queue.open(pairs);
        }
        self.queue.pop()
    }

    /// Asks for what the coming pairs will read: first their clusters, then the rows of those, then
    /// the clusters in the rows.
    #[inline]
    fn prefetch(&self) {
        let clusters = |distance| {
            self.queue.upcoming(distance).into_iter().flat_map(|pair| [pair.owner, pair.nearest])
        };
        for cluster in clusters(10) {
            self.forest.prefetch(cluster);
            self.rows.prefetch(cluster);
        }
        for row in clusters(5).map(|cluster| &self.rows[cluster].row) {
            (0..ARCS_AHEAD).step_by(5).for_each(|at| prefetch(row, at.min(row.len())));
        }
        for row in clusters(1).map(|cluster| &self.rows[cluster].row) {
            for arc in row.iter().take(ARCS_AHEAD) {
                self.forest.prefetch(arc.target);
                prefetch(&self.forest.parent, arc.target as usize);
            }
        }
    }
}
