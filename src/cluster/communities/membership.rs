//! The communities of a level's nodes, and the one that suits a node best. That search is the innermost loop of a
//! build.

use std::hint::select_unpredictable;

use crate::cluster::level::Level;
use crate::graph::ARCS_AHEAD;
use crate::prefetch::{is_large, prefetch};

/// A node's volume, in the whole numbers that its weights are summed in.
const WHOLE: i64 = 1 << 36;

/// A community's two figures are read together, so they share a cache line.
#[derive(Clone, Copy)]
struct Community {
    volume: f64,
    /// The weight from the node in hand is what this has above the floor.
    sum: i64,
}

#[derive(Clone)]
pub(super) struct Membership {
    /// They are below the number of nodes.
    labels: Vec<u32>,
    communities: Vec<Community>,
    /// It rises with every node. So no sum is listed or cleared, and a row is read once.
    floor: i64,
}

impl Membership {
    /// `volumes` are those of the communities.
    pub(super) fn new(labels: Vec<u32>, volumes: &[f64]) -> Self {
        let communities = volumes.iter().map(|&volume| Community { volume, sum: 0 }).collect();
        Self { labels, communities, floor: 0 }
    }

    #[inline]
    pub(super) fn labels(&self) -> &[u32] {
        &self.labels
    }

    pub(super) fn into_labels(self) -> Vec<u32> {
        self.labels
    }

    #[inline]
    pub(super) fn label(&self, node: u32) -> u32 {
        self.labels[node as usize]
    }

    #[inline]
    pub(super) fn volume(&self, community: u32) -> f64 {
        self.communities[community as usize].volume
    }

    pub(super) fn volumes(&self) -> impl Iterator<Item = f64> {
        self.communities.iter().map(|community| community.volume)
    }

    #[inline]
    pub(super) fn shift(&mut self, level: &Level, node: u32, to: u32) {
        let from = std::mem::replace(&mut self.labels[node as usize], to);
        self.communities[from as usize].volume -= level.volume[node as usize];
        self.communities[to as usize].volume += level.volume[node as usize];
    }

    /// The best community beside `node`, or its own if there is no other, and how much more weight leads there
    /// than to its own. A community is worth that weight less the product of the volumes over the `scale`.
    #[inline(always)]
    pub(super) fn best(&mut self, level: &Level, node: u32, scale: f64) -> (u32, f64) {
        self.floor += 2 * WHOLE;
        if self.floor > i64::MAX / 2 {
            self.communities.iter_mut().for_each(|community| community.sum = 0);
            self.floor = 0;
        }
        let (labels, communities, floor) = (&*self.labels, &mut *self.communities, self.floor);
        let (from, volume) = (labels[node as usize], level.volume[node as usize]);
        if is_large(communities) {
            let ahead = |arcs| level.edges.targets_ahead(node, arcs).iter().map(|&to| to as usize);
            ahead(2 * ARCS_AHEAD).for_each(|to| prefetch(labels, to));
            ahead(ARCS_AHEAD / 2).for_each(|to| prefetch(communities, labels[to] as usize));
        }
        let [unit, price] = [volume, scale].map(|it| (WHOLE as f64 / it).min(f64::MAX));
        let (mut best, mut most) = (from, f64::NEG_INFINITY);
        // Sums only rise, so the best of all that they pass through is a final one.
        let mut add = |other: u32, weight: i64| {
            let label = labels[other as usize];
            let Community { volume, sum } = &mut communities[label as usize];
            *sum = floor.max(*sum) + weight;
            let shared = select_unpredictable(label == from, i64::MIN / 2, *sum - floor);
            let surplus = shared as f64 - price * *volume;
            best = select_unpredictable(surplus > most, label, best);
            most = if surplus > most { surplus } else { most };
        };
        let row = level.edges.row(node).iter();
        match level.edges.row_weights(node) {
            None => row.for_each(|&other| add(other, rounded(unit))),
            Some(own) => row.zip(own).for_each(|(&to, weight)| add(to, rounded(weight * unit))),
        }
        let [there, here] = [best, from].map(|label| floor.max(communities[label as usize].sum));
        (best, (there - here) as f64 * (1.0 / WHOLE as f64) * volume)
    }

    pub(super) fn heap_size(&self) -> usize {
        size_of_val(&*self.labels) + size_of_val(&*self.communities)
    }
}

/// The nearest whole number, for a `value` from 0 to 2⁵². A cast would take several times as long.
#[inline(always)]
fn rounded(value: f64) -> i64 {
    const SHIFT: f64 = (1u64 << 52) as f64;
    ((value + SHIFT).to_bits() - SHIFT.to_bits()) as i64
}
