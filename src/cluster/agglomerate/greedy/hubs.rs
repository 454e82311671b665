//! What a hub keeps beyond its [`ClusterState`].

use std::ops::{Index, IndexMut};

use foldhash::HashMap;

use super::candidates::Candidates;
use super::envelope::Slack;
use super::state::{ClusterState, HubIndex};
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::agglomerate::gain::Mass;

pub(super) struct Hub {
    /// Its row as last read, then the rows that it has absorbed since.
    pub(super) row: Vec<WeightedArc>,
    pub(super) candidates: Candidates,
    /// The hubs whose candidate it has become, by cluster. Some may since have been absorbed.
    pub(super) candidate_of: Vec<u32>,
    pub(super) slack: Slack,
}

impl Hub {
    fn new(mass: Mass, row: Vec<WeightedArc>) -> Self {
        let candidates = Candidates::new(mass);
        Self { row, candidates, candidate_of: Vec::new(), slack: Slack::INITIAL }
    }
}

#[derive(Default)]
pub(super) struct Hubs {
    hubs: Vec<Hub>,
    /// The weight between each two adjacent hubs, whose rows are too long to search for it.
    weights: HashMap<(u32, u32), f64>,
}

impl Hubs {
    pub(super) fn add(&mut self, mass: Mass, row: Vec<WeightedArc>) -> HubIndex {
        self.hubs.push(Hub::new(mass, row));
        HubIndex(self.hubs.len() as u32 - 1)
    }

    /// Frees a hub's memory, and returns its row. Its index is not used again.
    pub(super) fn remove(&mut self, hub: HubIndex) -> Vec<WeightedArc> {
        std::mem::replace(&mut self[hub], Hub::new(Mass::ZERO, Vec::new())).row
    }

    #[inline]
    pub(super) fn has_candidate(&self, hub: HubIndex, cluster: &ClusterState) -> bool {
        cluster.may_be_candidate_of(hub) && self[hub].candidates.get(cluster.stamp).is_some()
    }

    /// If `cluster` is a candidate of `hub`, adds to its weight there and returns its new gain.
    #[inline]
    pub(super) fn add_to_candidate(
        &mut self,
        hub: HubIndex,
        cluster: &ClusterState,
        weight: f64,
    ) -> Option<f64> {
        if !cluster.may_be_candidate_of(hub) {
            return None;
        }
        self[hub].candidates.update(cluster.stamp, |candidate| candidate.weight += weight)
    }

    /// The weight between the clusters `u` and `v`, if they are adjacent hubs.
    pub(super) fn weight(&self, u: u32, v: u32) -> Option<f64> {
        self.weights.get(&unordered(u, v)).copied()
    }

    /// Adds to the weight between two hubs, and returns the sum.
    #[inline]
    pub(super) fn add_weight(&mut self, u: u32, v: u32, weight: f64) -> f64 {
        let total = self.weights.entry(unordered(u, v)).or_default();
        *total += weight;
        *total
    }

    pub(super) fn remove_weight(&mut self, u: u32, v: u32) {
        self.weights.remove(&unordered(u, v));
    }
}

fn unordered(u: u32, v: u32) -> (u32, u32) {
    (u.min(v), u.max(v))
}

impl Index<HubIndex> for Hubs {
    type Output = Hub;

    #[inline]
    fn index(&self, index: HubIndex) -> &Hub {
        &self.hubs[index.0 as usize]
    }
}

impl IndexMut<HubIndex> for Hubs {
    #[inline]
    fn index_mut(&mut self, index: HubIndex) -> &mut Hub {
        &mut self.hubs[index.0 as usize]
    }
}
