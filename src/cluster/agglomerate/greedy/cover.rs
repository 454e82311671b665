//! Covering a hub's pairs: by a bound where the gain is far below the level, else by a seat.

use super::Greedy;
use super::cluster::{Cluster, HubIndex, NEVER};
use super::promise::Promise;
use super::tournament::Rival;
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::prefetch::prefetch;

/// A hub has a long row to read whenever its bound comes up, so it takes a seat ahead of need: by
/// this share of the level's way to 0 or −1, whichever is nearer.
const FORESIGHT: f64 = 0.015;
const LOOKAHEAD: usize = 16;

impl Greedy {
    /// Brings a hub's row up to date, and takes it in hand.
    pub(super) fn reread(&mut self, cluster: u32, index: HubIndex) {
        let arcs = &mut self.hubs[index].arcs;
        self.forest.resolve(cluster, arcs, &mut self.accumulator);
        arcs.clear();
        arcs.extend_from_slice(self.accumulator.arcs());
    }

    /// Covers all pairs of the hub whose row is in hand, under a new promise. Its guests stay, and
    /// its own seats lapse.
    pub(super) fn publish(&mut self, cluster: u32, (index, promise): (HubIndex, Promise)) {
        self.forest.restamp(cluster);
        self.forest[cluster].hub_bound = NEVER;
        self.hubs[index].hosts.clear();
        let volume = self.forest[cluster].mass.volume;
        for at in 0..self.accumulator.arcs().len() {
            let WeightedArc { target, weight } = self.arc_in_hand(at);
            let other = &self.forest[target];
            if self.hubs.seats(other, index) {
                continue;
            }
            if other.as_hub().is_some() {
                self.cover_between_hubs(cluster, target, weight);
                continue;
            }
            let bound = promise.bound(volume, other.mass, weight);
            if bound >= self.level {
                self.seat(target, cluster, index, weight);
            } else {
                self.raise_bound(target, bound);
            }
        }
    }

    /// Covers a hub's pairs with other hubs afresh, because their bound has come up.
    pub(super) fn review(&mut self, cluster: u32, index: HubIndex) {
        self.reread(cluster, index);
        self.forest[cluster].hub_bound = NEVER;
        for at in 0..self.accumulator.arcs().len() {
            let WeightedArc { target, weight } = self.arc_in_hand(at);
            let (own, other) = (&self.forest[cluster], &self.forest[target]);
            if let Some((other_index, _)) = other.as_hub()
                && !self.hubs.seats(own, other_index)
                && !self.hubs.seats(other, index)
            {
                self.cover_between_hubs(cluster, target, weight);
            }
        }
    }

    /// A hub's row is too long for all its clusters to have stayed in the cache.
    #[inline]
    fn arc_in_hand(&self, at: usize) -> WeightedArc {
        if let Some(later) = self.accumulator.arcs().get(at + LOOKAHEAD) {
            prefetch(&self.forest.clusters, later.target as usize);
        }
        self.accumulator.arcs()[at]
    }

    /// Covers the pair of two hubs, neither of which has a seat at the other, from the smaller.
    pub(super) fn cover_between_hubs(&mut self, u: u32, v: u32, weight: f64) {
        let is_smaller = self.forest[u].mass.volume <= self.forest[v].mass.volume;
        let (guest, host) = if is_smaller { (u, v) } else { (v, u) };
        let (small, large) = (&self.forest[guest], &self.forest[host]);
        let Some(((guest_index, own), (host_index, other))) = small.as_hub().zip(large.as_hub())
        else {
            return;
        };
        let corners = own.corners(small.mass.volume);
        let [near, far] = corners.map(|mass| other.bound(large.mass.volume, mass, weight));
        let (bound, room) = (near.max(far), self.level.abs().min(1.0 + self.level).clamp(0.0, 1.0));
        if bound >= self.level - FORESIGHT * room {
            self.hubs[guest_index].hosts.push(host);
            self.seat(guest, host, host_index, weight);
        } else {
            self.raise_bound(guest, bound);
        }
    }

    pub(super) fn seat(&mut self, guest: u32, host: u32, index: HubIndex, weight: f64) {
        let Cluster { mass, stamp, .. } = self.forest[guest];
        self.forest[guest].note_seat(index);
        let gain = self.hubs[index].seats.insert(Rival { cluster: guest, stamp, weight, mass });
        self.raise(host, gain);
    }

    /// Makes `cluster` cover a pair with a hub that gains at most `bound`.
    #[inline]
    pub(super) fn raise_bound(&mut self, cluster: u32, bound: f64) {
        if bound > self.forest[cluster].hub_bound {
            self.forest[cluster].hub_bound = bound;
            self.raise(cluster, bound);
        }
    }
}
