//! A hub absorbs a neighbour, at the cost of that neighbour's row alone.

use super::Greedy;
use super::cluster::{Cluster, HubIndex, Kind};
use super::hub::{Hub, pair};
use super::promise::Promise;
use super::tournament::Rival;
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::prefetch::prefetch;

impl Greedy {
    /// Gives the hub `kept` the row of `absorbed`, which was `gone` before the merge.
    pub(super) fn absorb(
        &mut self,
        kept: u32,
        (index, promise): (HubIndex, Promise),
        absorbed: u32,
        gone: &Cluster,
    ) {
        let mass = self.forest[kept].mass;
        let hub = &mut self.hubs[index];
        if gone.may_sit_at(index) {
            hub.seats.remove(gone.stamp);
        }
        hub.seats.advance(mass);
        if let Some((next, _)) = hub.seats.favourite() {
            prefetch(&self.forest.clusters, next.cluster as usize);
        }
        let kept_promise = if self.gaining {
            Some(Promise::while_gaining(mass))
        } else {
            promise.after(mass, &mut hub.slack)
        };
        let promise = kept_promise.unwrap_or_else(|| Promise::new(mass, hub.slack));
        self.forest[kept].kind = Kind::Hub { index, promise };

        self.take_row(kept, absorbed, gone);
        self.hubs[index].arcs.extend_from_slice(self.accumulator.arcs());
        if kept_promise.is_some() && !self.gaining {
            self.tell_hosts(kept, index);
        }
        for at in 0..self.accumulator.arcs().len() {
            self.add_weight(kept, (index, promise), self.accumulator.arcs()[at]);
        }
        if kept_promise.is_none() {
            self.reread(kept, index);
            self.publish(kept, (index, promise));
        }
        self.enqueue_hub(kept, index);
    }

    /// Takes the absorbed cluster's row in hand.
    fn take_row(&mut self, kept: u32, absorbed: u32, gone: &Cluster) {
        let Some((index, _)) = gone.as_hub() else {
            self.accumulator.start(kept, gone.row().len());
            return self.forest.resolve_row(gone.row(), &mut self.accumulator);
        };
        let mut hub = std::mem::replace(&mut self.hubs[index], Hub::new(gone.mass, Vec::new()));
        self.forest.resolve(kept, &mut hub.arcs, &mut self.accumulator);
        for neighbour in self.accumulator.arcs().iter().map(|arc| arc.target).chain([kept]) {
            if self.forest[neighbour].as_hub().is_some() {
                self.between_hubs.remove(&pair(absorbed, neighbour));
            }
        }
    }

    fn tell_hosts(&mut self, cluster: u32, index: HubIndex) {
        let Cluster { mass, stamp, .. } = self.forest[cluster];
        for at in 0..self.hubs[index].hosts.len() {
            let host = self.hubs[index].hosts[at];
            if let Some((index, _)) = self.forest[host].as_hub()
                && let Some(gain) = self.hubs[index].seats.amend(stamp, |rival| rival.mass = mass)
            {
                self.raise(host, gain);
            }
        }
    }

    /// Keeps a pair of the hub `cluster` covered when its weight grows by that of `arc`.
    #[inline]
    fn add_weight(
        &mut self,
        cluster: u32,
        (index, promise): (HubIndex, Promise),
        arc: WeightedArc,
    ) {
        let WeightedArc { target, weight } = arc;
        let (own, other) = (&self.forest[cluster], &self.forest[target]);
        let mut add_to_seat = |guest: &Cluster, host: HubIndex| {
            let add = |rival: &mut Rival| rival.weight += weight;
            guest.may_sit_at(host).then(|| self.hubs[host].seats.amend(guest.stamp, add)).flatten()
        };
        let is_guest = add_to_seat(other, index).is_some();
        if let Some((other_index, _)) = other.as_hub() {
            let total = self.between_hubs.entry(pair(cluster, target)).or_default();
            *total += weight;
            let total = *total;
            if let Some(gain) = add_to_seat(own, other_index) {
                self.raise(target, gain);
            } else if !is_guest {
                self.cover_between_hubs(cluster, target, total);
            }
        } else if !is_guest {
            // The weight so far is not known, but what it could gain lies within the old bound.
            let so_far = promise.bound(own.mass.volume, other.mass, 0.0).max(other.hub_bound);
            self.raise_bound(target, so_far + 2.0 * weight / (own.mass.volume + other.mass.volume));
        }
    }
}
