//! Hubs: how a cluster becomes one and ceases to be, and what one offers.

use std::ops::{Index, IndexMut};

use super::cluster::{Cluster, HubIndex, Kind, NEVER};
use super::promise::{Promise, Slack};
use super::rows::Row;
use super::seats::Seats;
use super::{Greedy, Offer};
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::agglomerate::gain::Mass;

/// A row this many times longer than both the mean and the least for a hub makes one from the start.
const BORN_HUB: usize = 4;

pub(super) struct Hub {
    /// Its row as last read, then the rows that it has absorbed since.
    pub(super) arcs: Vec<WeightedArc>,
    pub(super) seats: Seats,
    /// The hubs at which it has a seat itself, and which it tells of every change.
    pub(super) hosts: Vec<u32>,
    pub(super) slack: Slack,
}

impl Hub {
    pub(super) fn new(mass: Mass, arcs: Vec<WeightedArc>) -> Self {
        Self { arcs, seats: Seats::new(mass), hosts: Vec::new(), slack: Slack::FIRST }
    }
}

#[derive(Default)]
pub(super) struct Hubs(Vec<Hub>);

impl Hubs {
    /// Whether `guest` has a seat at `host`.
    #[inline]
    pub(super) fn seats(&self, guest: &Cluster, host: HubIndex) -> bool {
        guest.may_sit_at(host) && self[host].seats.contains(guest.stamp)
    }
}

impl Greedy {
    pub(super) fn start_hubs(&mut self) {
        let lengths = self.forest.clusters.iter().map(|cluster| cluster.row().len());
        let mean = lengths.clone().sum::<usize>() / lengths.len();
        let least = BORN_HUB * self.tuning.hub_row.max(mean);
        let is_hub: Vec<bool> = lengths.map(|length| length > least).collect();
        let hubs = (0..is_hub.len() as u32).filter(|&cluster| is_hub[cluster as usize]);
        let mut pairs = Vec::new();
        for cluster in hubs {
            let arcs = self.forest.rows[self.forest[cluster].row()].to_vec();
            let earlier =
                arcs.iter().filter(|arc| arc.target < cluster && is_hub[arc.target as usize]);
            pairs.extend(earlier);
            self.add_hub(cluster, arcs);
            for WeightedArc { target, weight } in pairs.drain(..) {
                self.between_hubs.insert((target, cluster), weight);
                self.cover_between_hubs(cluster, target, weight);
            }
        }
    }

    /// Makes a hub of the plain cluster whose row is in hand.
    pub(super) fn promote(&mut self, cluster: u32) {
        let hub = self.add_hub(cluster, self.accumulator.arcs().to_vec());
        for &WeightedArc { target, weight } in self.accumulator.arcs() {
            if self.forest[target].as_hub().is_some() {
                self.between_hubs.insert(pair(cluster, target), weight);
            }
        }
        self.publish(cluster, hub);
    }

    fn add_hub(&mut self, cluster: u32, arcs: Vec<WeightedArc>) -> (HubIndex, Promise) {
        let own = &mut self.forest[cluster];
        let index = HubIndex(self.hubs.0.len() as u32);
        let promise = if self.gaining {
            Promise::while_gaining(own.mass)
        } else {
            Promise::new(own.mass, Slack::FIRST)
        };
        self.hubs.0.push(Hub::new(own.mass, arcs));
        own.kind = Kind::Hub { index, promise };
        (index, promise)
    }

    /// The promises made while gaining lapse. Most hubs have had their day by then, so all become
    /// plain, and those that go on growing earn their place again.
    pub(super) fn stop_gaining(&mut self) {
        self.gaining = false;
        self.between_hubs.clear();
        let mut former = Vec::new();
        for (own, cluster) in self.forest.clusters.iter_mut().zip(0..) {
            own.hub_bound = NEVER;
            if let Some((index, _)) = own.as_hub() {
                (own.kind, own.due) = (Kind::plain(Row::default()), NEVER);
                former.push((cluster, std::mem::take(&mut self.hubs[index].arcs)));
            }
        }
        self.hubs.0.clear();
        for (cluster, mut arcs) in former {
            self.forest.resolve(cluster, &mut arcs, &mut self.accumulator);
            self.begin_anew(cluster, 0);
        }
    }

    pub(super) fn hub_offer(&mut self, cluster: u32, index: HubIndex) -> Option<Offer> {
        let hub_bound = self.forest[cluster].hub_bound;
        while let Some((rival, gain)) = self.hubs[index].seats.favourite()
            && gain >= hub_bound
            && self.wins(gain)
        {
            let (seats, now) = (&mut self.hubs[index].seats, &self.forest[rival.cluster]);
            if now.stamp != rival.stamp {
                seats.remove(rival.stamp);
            } else if now.mass != rival.mass {
                seats.amend(rival.stamp, |rival| rival.mass = now.mass);
            } else {
                return Some(Offer { partner: rival.cluster, weight: rival.weight, gain });
            }
        }
        if hub_bound >= self.level {
            self.review(cluster, index);
        }
        self.enqueue_hub(cluster, index);
        None
    }

    pub(super) fn enqueue_hub(&mut self, cluster: u32, index: HubIndex) {
        let seated = self.hubs[index].seats.favourite().map_or(NEVER, |(_, gain)| gain);
        self.raise(cluster, seated.max(self.forest[cluster].hub_bound));
    }
}

/// The key of two hubs in `between_hubs`.
pub(super) fn pair(u: u32, v: u32) -> (u32, u32) {
    (u.min(v), u.max(v))
}

impl Index<HubIndex> for Hubs {
    type Output = Hub;

    #[inline]
    fn index(&self, index: HubIndex) -> &Hub {
        &self.0[index.0 as usize]
    }
}

impl IndexMut<HubIndex> for Hubs {
    #[inline]
    fn index_mut(&mut self, index: HubIndex) -> &mut Hub {
        &mut self.0[index.0 as usize]
    }
}
