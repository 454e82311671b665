//! The greedy method proper: merge the adjacent pair of highest gain, again and again.
//!
//! As in Müllner's generic algorithm, clusters wait in a priority queue under upper bounds on their
//! gains, and a cluster looks for its *nearest neighbour*, the one of highest gain, only when it
//! reaches the top. The whole algorithm is in this file. The others hold its data structures.
//!
//! A *plain* cluster scans its row whenever it grows. That is quadratic for one that absorbs its
//! neighbours one by one, so such a cluster becomes a *hub*. A hub declares an [`Envelope`] for its
//! growth, from which each neighbour can bound their gain. The few neighbours whose bounds reach
//! the top become the hub's [`candidates`], whose gains it follows exactly in a [`tournament`].
//!
//! # Invariants
//!
//! These hold between steps, up to rounding.
//!
//! 1. **Rows.** A cluster's row, with each target followed to its root and repeats summed, gives
//!    its weight to every neighbour. [`Hubs`] has the same weight for each two adjacent hubs.
//! 2. **Envelopes.** A hub's mass lies within its envelope.
//! 3. **Cover.** Every adjacent pair is *covered* by one of its ends, in one of three ways.
//!    - *By a scan.* Of two plain clusters, the younger has a priority of at least their gain.
//!      Neither has changed since its last scan, or the older would be the younger.
//!    - *By a bound.* A hub's neighbour has a `hub_bound` of at least what the pair can gain
//!      anywhere within the envelope, or within both if it is a hub too.
//!    - *By a tournament.* A hub's neighbour is its candidate, with its true weight and mass.
//! 4. **Tournaments.** No candidate of a hub gains more than the winner.
//! 5. **Priorities.** A cluster's priority is at least its `hub_bound` and its winner's gain, and
//!    the queue has an entry for it.
//!
//! So no pair gains more than the top priority, and a pair that reaches it is the best of all.
//!
//! The first phase, while the top priority is positive, is *reducible*: a merge raises the
//! association of both parts, and lifts a gain above 0 or raises a positive one only by adding
//! weight. Invariant 3 then asks nothing about gains up to 0, and envelopes need not limit volume.
//! A candidate's mass may lag, since that only overstates its gain.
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
//! | `cd` | The reducible phase ends | `cd` −0.08 |
//! | `cd` | It merges with `ab` | |
//!
//! # Changing this code
//!
//! - A bound that is too high costs a wasted scan. One that is too low gives a wrong hierarchy that
//!   looks right. Whenever a mass or a weight changes, ask who covers each pair that it touches.
//! - Debug builds check all [`invariants`] after every step on small graphs, and the property tests
//!   lower the [`Tuning`] until such graphs have hubs. A new way to cover a pair needs a case there.
//! - A merge never visits the neighbours to tell them. Rows, queue entries and candidates go stale,
//!   and whoever reads one must check it against the [`Forest`].
//! - Ties fall by the order of arcs in a row, of slots in a tournament and of clusters in the queue.
//!   Never let that depend on the threads or on the order of a hash table.
//! - The time goes to waiting for memory, so count the arcs read and keep a [`ClusterState`] in one
//!   cache line. Measure on graphs with hubs as well as on meshes.

mod arena;
mod candidates;
mod envelope;
mod forest;
mod hubs;
mod invariants;
mod queue;
mod scan;
mod state;
#[cfg(test)]
mod tests;
mod tournament;

use super::gain::{NO_GAIN, gain};
use super::tuning::{self, Prefetch, Tuning};
use super::{Join, NONE};
use crate::cluster::accumulator::{Accumulator, WeightedArc};
use crate::cluster::{Cancelled, Control};
use arena::Span;
use envelope::{Envelope, Slack};
pub(super) use forest::Forest;
use hubs::Hubs;
use queue::Queue;
use scan::{Neighbour, Scan};
use state::{ClusterState, HubIndex, Kind};
use tournament::Candidate;

/// Merges until every cluster is a whole component.
pub(super) fn merge_the_rest(
    forest: Forest,
    tuning: Tuning,
    joins: &mut Vec<Join>,
    control: &Control,
) -> Result<(), Cancelled> {
    let node_count = joins.len() + forest.len();
    let mut greedy = Greedy::new(forest, tuning);
    while let Some(cluster) = greedy.pop() {
        if let Some(join) = greedy.step(cluster) {
            joins.push(join);
            control.report(joins.len(), node_count)?;
        }
    }
    Ok(())
}

struct Greedy {
    forest: Forest,
    queue: Queue,
    hubs: Hubs,
    /// The priority of the cluster that was popped last.
    top: f64,
    /// Whether the first phase still lasts, in which every merge has a positive gain.
    reducible: bool,
    /// The *current row*: the one read last, with one arc for each neighbour of the moment.
    accumulator: Accumulator,
    tuning: Tuning,
    /// Whether the [`invariants`] are checked.
    is_checked: bool,
}

impl Greedy {
    // ---- The main loop ----

    /// Covers every pair for the first time.
    fn new(forest: Forest, tuning: Tuning) -> Self {
        let mut greedy = Self {
            queue: Queue::new(forest.len()),
            is_checked: invariants::are_checked(&forest),
            forest,
            hubs: Hubs::default(),
            top: f64::INFINITY,
            reducible: true,
            accumulator: Accumulator::default(),
            tuning,
        };
        greedy.start_hubs();
        greedy.start_plain_clusters();
        invariants::debug_check(&greedy);
        greedy
    }

    /// Takes the top cluster from the queue. Its pairs are uncovered until its [`step`](Self::step).
    fn pop(&mut self) -> Option<u32> {
        let (cluster, priority) = self.queue.pop(&mut self.forest)?;
        self.top = priority;
        Some(cluster)
    }

    /// Merges the popped cluster if it has the best pair of all, and else covers its pairs again.
    fn step(&mut self, cluster: u32) -> Option<Join> {
        let nearest = if self.reducible && self.top <= 0.0 {
            self.raise(cluster, self.top);
            self.end_reducible_phase();
            None
        } else if let Some((index, _)) = self.forest[cluster].as_hub() {
            self.search_hub(cluster, index)
        } else {
            self.search_plain(cluster)
        };
        let join = nearest.map(|nearest| self.merge(cluster, nearest));
        invariants::debug_check(self);
        join
    }

    /// Merges two clusters, and covers the pairs of their union.
    fn merge(&mut self, cluster: u32, nearest: Neighbour) -> Join {
        invariants::debug_check_merge(self, cluster, nearest);
        let Neighbour { cluster: other, weight, gain } = nearest;

        // The cluster with more to move stays: a hub, or else the one with the longer row.
        let bulk = |cluster: u32| match self.forest[cluster].as_hub() {
            Some((index, _)) => (true, self.hubs[index].row.len()),
            None => (false, self.forest[cluster].span().len()),
        };
        let (kept, absorbed) =
            if bulk(cluster) >= bulk(other) { (cluster, other) } else { (other, cluster) };
        let gone = self.forest[absorbed];
        self.forest.prefetch_row(gone.span());
        self.forest.unite(kept, absorbed, weight);
        match self.forest[kept].as_hub() {
            Some(hub) => self.grow_hub(kept, hub, absorbed, &gone),
            None => self.grow_plain(kept, gone.span()),
        }
        Join { kept: self.forest.name(kept), absorbed: self.forest.name(absorbed), gain }
    }

    /// The envelopes of the first phase lapse, with all bounds. Most hubs have stopped growing by
    /// now, so all become plain, and those that do grow on are promoted again.
    fn end_reducible_phase(&mut self) {
        self.reducible = false;
        let mut demoted = Vec::new();
        for cluster in self.forest.ids() {
            let own = &mut self.forest[cluster];
            own.hub_bound = NO_GAIN;
            if let Some((index, _)) = own.as_hub() {
                (own.kind, own.priority) = (Kind::unscanned(Span::EMPTY), NO_GAIN);
                demoted.push((cluster, self.hubs.remove(index)));
            }
        }
        self.hubs = Hubs::default();
        for (cluster, mut row) in demoted {
            self.forest.read_arcs(cluster, &mut row, &mut self.accumulator);
            self.cover_as_youngest(cluster, 0);
        }
    }

    /// Whether a pair of the popped cluster that has `gain` is the best of all.
    fn is_best(&mut self, gain: f64) -> bool {
        (gain > 0.0 || !self.reducible) && self.queue.is_topped_by(&self.forest, gain)
    }

    #[inline]
    fn raise(&mut self, cluster: u32, priority: f64) {
        self.queue.raise(&mut self.forest, cluster, priority);
    }

    // ---- Plain clusters, which scan their rows ----

    fn start_plain_clusters(&mut self) {
        let (all, mut scans) = (self.forest.ids(), Vec::new());
        for first in all.clone().step_by(tuning::SCANS_PER_BATCH) {
            let batch = first..all.end.min(first + tuning::SCANS_PER_BATCH as u32);
            Scan::of_stored_rows(&self.forest, batch.clone(), &mut scans);
            for (cluster, scan) in batch.zip(&scans) {
                if let Kind::Plain { span, .. } = self.forest[cluster].kind {
                    self.enqueue_plain(cluster, span, 0, scan.older, scan.hub_bound);
                }
            }
        }
    }

    /// The popped cluster's nearest neighbour, if theirs is the best pair of all. If not, the
    /// cluster goes back into the queue.
    fn search_plain(&mut self, cluster: u32) -> Option<Neighbour> {
        let own = self.forest[cluster];
        let Kind::Plain { span, nearest, weight, wasted_scans } = own.kind else {
            unreachable!("an absorbed cluster has no priority");
        };
        if let Some(other) = self.forest.get(nearest)
            && other.is_older_than(&own)
            && let gain = gain(own.mass, other.mass, weight)
            && gain >= self.top
        {
            return Some(Neighbour { cluster: nearest, weight, gain });
        }

        // That neighbour has changed, or the priority was a bound.
        self.forest.read_rows(cluster, [span], &mut self.accumulator);
        let wasted_scans = wasted_scans.saturating_add(1);
        let (span, scan) = self.scan_or_promote(cluster, wasted_scans)?;
        let best = scan.best();
        if best.cluster != NONE && self.is_best(best.gain) {
            self.forest[cluster].kind =
                Kind::Plain { span, nearest: NONE, weight: 0.0, wasted_scans };
            return Some(best);
        }
        // A bound above the true best would only have the cluster popped for nothing again.
        let threshold = best.gain.min(self.top);
        let margin = f64::from(wasted_scans - 1) * tuning::MARGIN_PER_WASTED_SCAN;
        let hub_bound = self.enter_tournaments(cluster, &scan, threshold, margin);
        self.enqueue_plain(cluster, span, wasted_scans, scan.older, hub_bound);
        None
    }

    /// Gives a plain cluster the row of one that it has absorbed, at the cost of both rows.
    fn grow_plain(&mut self, kept: u32, absorbed: Span) {
        let Kind::Plain { span, wasted_scans, .. } = self.forest[kept].kind else {
            unreachable!("a cluster that is kept and no hub is plain");
        };
        self.forest.read_rows(kept, [span, absorbed], &mut self.accumulator);
        let wasted_scans = if span.len() > tuning::LOPSIDED_FACTOR * absorbed.len() {
            wasted_scans.saturating_add(tuning::LOPSIDED_WASTED_SCANS)
        } else {
            wasted_scans / 2
        };
        self.cover_as_youngest(kept, wasted_scans);
    }

    /// Makes the owner of the current row the youngest cluster, and covers all its pairs.
    fn cover_as_youngest(&mut self, cluster: u32, wasted_scans: u8) {
        self.forest.restamp(cluster);
        if let Some((span, scan)) = self.scan_or_promote(cluster, wasted_scans) {
            let hub_bound = self.enter_tournaments(cluster, &scan, self.top, 0.0);
            self.enqueue_plain(cluster, span, wasted_scans, scan.older, hub_bound);
        }
    }

    /// Stores and scans the current row, unless its owner had better become a hub.
    fn scan_or_promote(&mut self, cluster: u32, wasted_scans: u8) -> Option<(Span, Scan)> {
        let row = self.accumulator.arcs();
        if row.len() >= self.tuning.min_hub_row && wasted_scans >= self.tuning.max_wasted_scans {
            self.promote(cluster);
            return None;
        }
        Some((self.forest.store_row(cluster, row), Scan::of(&self.forest, cluster, row)))
    }

    /// Makes the owner of the current row a candidate of each hub whose bound is within `margin` of
    /// `threshold`. Returns the highest bound that it must still hold itself.
    fn enter_tournaments(&mut self, cluster: u32, scan: &Scan, threshold: f64, margin: f64) -> f64 {
        if scan.hub_bound == NO_GAIN || scan.hub_bound < threshold && margin == 0.0 {
            return scan.hub_bound;
        }
        let own = self.forest[cluster];
        let mut hub_bound = NO_GAIN;
        for at in 0..self.accumulator.arcs().len() {
            let WeightedArc { target, weight } = self.accumulator.arcs()[at];
            let other = &self.forest[target];
            let Some((index, envelope)) = other.as_hub() else { continue };
            let bound = envelope.bound(other.mass.volume, own.mass, weight);
            let allowance = margin * 2.0 * weight / (own.mass.volume + other.mass.volume);
            let is_near = bound + allowance >= threshold;
            if (is_near || bound > hub_bound) && !self.hubs.has_candidate(index, &own) {
                if is_near {
                    self.add_candidate(target, index, cluster, weight);
                } else {
                    hub_bound = bound;
                }
            }
        }
        hub_bound
    }

    fn enqueue_plain(
        &mut self,
        cluster: u32,
        span: Span,
        wasted_scans: u8,
        older: Neighbour,
        hub_bound: f64,
    ) {
        let own = &mut self.forest[cluster];
        own.kind = Kind::Plain { span, nearest: older.cluster, weight: older.weight, wasted_scans };
        own.hub_bound = hub_bound;
        self.raise(cluster, older.gain.max(hub_bound));
    }

    // ---- Hubs, which grow without a scan ----

    /// Makes hubs of the longest rows. Their plain neighbours take bounds in their first scans.
    fn start_hubs(&mut self) {
        let lengths = self.forest.ids().map(|cluster| self.forest[cluster].span().len());
        let mean = lengths.sum::<usize>() / self.forest.len();
        let longest_plain = tuning::INITIAL_HUB_FACTOR * self.tuning.min_hub_row.max(mean);
        for cluster in self.forest.ids() {
            if self.forest[cluster].span().len() > longest_plain {
                let (index, _) = self.add_hub(cluster, self.forest.stored_row(cluster).to_vec());
                for at in 0..self.hubs[index].row.len() {
                    let WeightedArc { target, weight } = self.hubs[index].row[at];
                    if self.forest[target].is_hub() {
                        self.cover_hub_pair(cluster, target, weight);
                    }
                }
            }
        }
    }

    /// Makes a hub of the owner of the current row.
    fn promote(&mut self, cluster: u32) {
        let hub = self.add_hub(cluster, self.accumulator.arcs().to_vec());
        self.cover_under_new_envelope(cluster, hub);
    }

    fn add_hub(&mut self, cluster: u32, row: Vec<WeightedArc>) -> (HubIndex, Envelope) {
        for arc in row.iter().filter(|arc| self.forest[arc.target].is_hub()) {
            self.hubs.add_weight(cluster, arc.target, arc.weight);
        }
        let own = &mut self.forest[cluster];
        let index = self.hubs.add(own.mass, row);
        let envelope = if self.reducible {
            Envelope::while_reducible(own.mass)
        } else {
            Envelope::new(own.mass, Slack::INITIAL)
        };
        own.kind = Kind::Hub { index, envelope };
        (index, envelope)
    }

    /// As [`search_plain`](Self::search_plain), for a hub.
    fn search_hub(&mut self, hub: u32, index: HubIndex) -> Option<Neighbour> {
        let hub_bound = self.forest[hub].hub_bound;
        while let Some((winner, gain)) = self.hubs[index].candidates.winner()
            && gain >= hub_bound
            && self.is_best(gain)
        {
            let (candidates, now) =
                (&mut self.hubs[index].candidates, &self.forest[winner.cluster]);
            if now.stamp != winner.stamp {
                candidates.remove(winner.stamp);
            } else if now.mass != winner.mass {
                debug_assert!(self.reducible, "a hub has grown without updating a tournament");
                candidates.update(winner.stamp, |candidate| candidate.mass = now.mass);
            } else {
                return Some(Neighbour { cluster: winner.cluster, weight: winner.weight, gain });
            }
        }
        if hub_bound >= self.top {
            self.tighten_hub_bound(hub, index);
        }
        self.enqueue_hub(hub, index);
        None
    }

    /// Gives a hub the row of `absorbed`, whose state was `gone` before the merge. That costs the
    /// absorbed row alone, unless the hub has left its envelope.
    fn grow_hub(
        &mut self,
        hub: u32,
        (index, envelope): (HubIndex, Envelope),
        absorbed: u32,
        gone: &ClusterState,
    ) {
        let (mass, own) = (self.forest[hub].mass, &mut self.hubs[index]);
        if gone.may_be_candidate_of(index) {
            own.candidates.remove(gone.stamp);
        }
        own.candidates.advance(mass);
        if let Some((next, _)) = own.candidates.winner() {
            self.forest.prefetch_state(next.cluster);
        }
        let narrowed = if self.reducible {
            Some(Envelope::while_reducible(mass))
        } else {
            envelope.narrowed_to(mass, &mut own.slack)
        };
        let envelope = narrowed.unwrap_or_else(|| Envelope::new(mass, own.slack));
        self.forest[hub].kind = Kind::Hub { index, envelope };

        self.read_absorbed_row(hub, absorbed, gone);
        self.hubs[index].row.extend_from_slice(self.accumulator.arcs());
        if narrowed.is_some() && !self.reducible {
            self.update_as_candidate(hub, index);
        }
        for at in 0..self.accumulator.arcs().len() {
            self.cover_added_weight(hub, (index, envelope), self.accumulator.arcs()[at]);
        }
        if narrowed.is_none() {
            self.read_hub_row(hub, index);
            self.cover_under_new_envelope(hub, (index, envelope));
        }
        self.enqueue_hub(hub, index);
    }

    /// Makes the row of `absorbed` the current one, less its arcs to `hub`.
    fn read_absorbed_row(&mut self, hub: u32, absorbed: u32, gone: &ClusterState) {
        let Some((index, _)) = gone.as_hub() else {
            return self.forest.read_rows(hub, [gone.span()], &mut self.accumulator);
        };
        self.forest.read_arcs(hub, &mut self.hubs.remove(index), &mut self.accumulator);
        for neighbour in self.accumulator.arcs().iter().map(|arc| arc.target).chain([hub]) {
            if self.forest[neighbour].is_hub() {
                self.hubs.remove_weight(absorbed, neighbour);
            }
        }
    }

    /// Makes a hub's row the current one, and stores it without repeats.
    fn read_hub_row(&mut self, hub: u32, index: HubIndex) {
        let row = &mut self.hubs[index].row;
        self.forest.read_arcs(hub, row, &mut self.accumulator);
        row.clear();
        row.extend_from_slice(self.accumulator.arcs());
    }

    fn enqueue_hub(&mut self, hub: u32, index: HubIndex) {
        let winning = self.hubs[index].candidates.winner().map_or(NO_GAIN, |(_, gain)| gain);
        self.raise(hub, winning.max(self.forest[hub].hub_bound));
    }

    // ---- Covering a hub's pairs: by a bound far below the top, by a tournament near it ----

    /// Covers all pairs of the hub that owns the current row. It keeps its own candidates, and
    /// ceases to be one of other hubs.
    fn cover_under_new_envelope(&mut self, hub: u32, (index, envelope): (HubIndex, Envelope)) {
        self.forest.restamp(hub);
        self.forest[hub].hub_bound = NO_GAIN;
        self.hubs[index].candidate_of.clear();
        let volume = self.forest[hub].mass.volume;
        for at in 0..self.accumulator.arcs().len() {
            let WeightedArc { target, weight } = self.arc_of_long_row(at);
            let other = &self.forest[target];
            if self.hubs.has_candidate(index, other) {
                continue;
            }
            if other.is_hub() {
                self.cover_hub_pair(hub, target, weight);
                continue;
            }
            let bound = envelope.bound(volume, other.mass, weight);
            if bound >= self.top {
                self.add_candidate(hub, index, target, weight);
            } else {
                self.raise_hub_bound(target, bound);
            }
        }
    }

    /// Keeps a pair of `hub` covered when its weight grows by that of `arc`.
    #[inline]
    fn cover_added_weight(
        &mut self,
        hub: u32,
        (index, envelope): (HubIndex, Envelope),
        arc: WeightedArc,
    ) {
        let WeightedArc { target, weight } = arc;
        let (own, other) = (&self.forest[hub], &self.forest[target]);
        let is_candidate = self.hubs.add_to_candidate(index, other, weight).is_some();
        if let Some((other_index, _)) = other.as_hub() {
            let total = self.hubs.add_weight(hub, target, weight);
            if let Some(gain) = self.hubs.add_to_candidate(other_index, own, weight) {
                self.raise(target, gain);
            } else if !is_candidate {
                self.cover_hub_pair(hub, target, total);
            }
        } else if !is_candidate {
            // The weight so far is not known, but what it could gain lies within the old bound.
            let so_far = envelope.bound(own.mass.volume, other.mass, 0.0).max(other.hub_bound);
            let added = 2.0 * weight / (own.mass.volume + other.mass.volume);
            self.raise_hub_bound(target, so_far + added);
        }
    }

    /// Gives a hub's new mass to the tournaments in which it is a candidate.
    fn update_as_candidate(&mut self, hub: u32, index: HubIndex) {
        let ClusterState { mass, stamp, .. } = self.forest[hub];
        for at in 0..self.hubs[index].candidate_of.len() {
            let other = self.hubs[index].candidate_of[at];
            if let Some((index, _)) = self.forest[other].as_hub()
                && let Some(gain) = self.hubs[index].candidates.update(stamp, |own| own.mass = mass)
            {
                self.raise(other, gain);
            }
        }
    }

    /// Covers a hub's pairs with other hubs afresh, because their bound has reached the top.
    fn tighten_hub_bound(&mut self, hub: u32, index: HubIndex) {
        self.read_hub_row(hub, index);
        self.forest[hub].hub_bound = NO_GAIN;
        for at in 0..self.accumulator.arcs().len() {
            let WeightedArc { target, weight } = self.arc_of_long_row(at);
            let (own, other) = (&self.forest[hub], &self.forest[target]);
            if let Some((other_index, _)) = other.as_hub()
                && !self.hubs.has_candidate(other_index, own)
                && !self.hubs.has_candidate(index, other)
            {
                self.cover_hub_pair(hub, target, weight);
            }
        }
    }

    /// Covers the pair of two hubs, neither of which is the other's candidate. The smaller takes
    /// the bound, or becomes the candidate.
    fn cover_hub_pair(&mut self, u: u32, v: u32, weight: f64) {
        let volume = |hub: u32| self.forest[hub].mass.volume;
        let (small, large) = if volume(u) <= volume(v) { (u, v) } else { (v, u) };
        let [(small_index, small_envelope), (large_index, large_envelope)] =
            [small, large].map(|hub| self.forest[hub].as_hub().expect("both ends are hubs"));
        let corners = small_envelope.corners(volume(small));
        let [now, grown] = corners.map(|mass| large_envelope.bound(volume(large), mass, weight));
        let bound = now.max(grown);
        let margin = tuning::HUB_MARGIN * self.top.abs().min(1.0 + self.top).clamp(0.0, 1.0);
        if bound >= self.top - margin {
            self.hubs[small_index].candidate_of.push(large);
            self.add_candidate(large, large_index, small, weight);
        } else {
            self.raise_hub_bound(small, bound);
        }
    }

    /// Covers the pair of `hub` and `cluster` by the hub's tournament.
    fn add_candidate(&mut self, hub: u32, index: HubIndex, cluster: u32, weight: f64) {
        let ClusterState { mass, stamp, .. } = self.forest[cluster];
        self.forest[cluster].mark_as_candidate_of(index);
        let gain = self.hubs[index].candidates.insert(Candidate { cluster, stamp, weight, mass });
        self.raise(hub, gain);
    }

    /// Covers a pair of `cluster` and a hub by `bound`.
    #[inline]
    fn raise_hub_bound(&mut self, cluster: u32, bound: f64) {
        if bound > self.forest[cluster].hub_bound {
            self.forest[cluster].hub_bound = bound;
            self.raise(cluster, bound);
        }
    }

    /// An arc of the current row, when that is too long for its clusters to stay in the cache.
    #[inline]
    fn arc_of_long_row(&self, at: usize) -> WeightedArc {
        if let Some(later) = self.accumulator.arcs().get(at + Prefetch::ITEMS_AHEAD) {
            self.forest.prefetch_state(later.target);
        }
        self.accumulator.arcs()[at]
    }
}
