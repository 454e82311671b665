//! The pairs that wait to merge, by their gain.
//!
//! A heap of them all would miss the cache at every level. So pairs wait unsorted in buckets of
//! gain, and only the highest bucket is put in order.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use super::forest::Forest;
use super::scan::Nearest;
use crate::cluster::agglomerate::NONE;
use crate::cluster::agglomerate::tuning::{CLUSTERS_PER_BUCKET, MAX_BUCKETS};
use crate::cluster::ordered::ordered;

/// A cluster and its nearest older neighbour, as they were when the owner had `stamp`.
#[derive(Debug, Clone, Copy)]
#[repr(C, packed(4))]
pub(super) struct Pair {
    pub(super) gain: f64,
    pub(super) owner: u32,
    pub(super) nearest: u32,
    stamp: u32,
}

impl Pair {
    #[inline]
    pub(super) fn new(forest: &Forest, owner: u32, nearest: Nearest) -> Self {
        Self { gain: nearest.gain, owner, nearest: nearest.cluster, stamp: forest[owner].stamp }
    }

    /// Whether the owner is as it was. If not, a later pair has taken the place of this one.
    #[inline]
    pub(super) fn has_owner(&self, forest: &Forest) -> bool {
        forest[self.owner].stamp == self.stamp
    }

    /// Whether the neighbour is as it was.
    #[inline]
    pub(super) fn has_nearest(&self, forest: &Forest) -> bool {
        forest[self.nearest].stamp < self.stamp
    }
}

impl Ord for Pair {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        ordered(self.gain).cmp(&ordered(other.gain))
    }
}

impl PartialOrd for Pair {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Pair {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Pair {}

pub(super) struct Queue {
    /// The buckets ascend in gain, and those that were taken are gone.
    buckets: Vec<Vec<Pair>>,
    buckets_per_unit: f64,
    /// The bucket opened last, ascending. Its order is known, so its memory can be fetched ahead.
    opened: Vec<Pair>,
    /// Pairs that came after their bucket was taken.
    late: BinaryHeap<Pair>,
}

impl Queue {
    pub(super) fn new(clusters: usize) -> Self {
        let buckets = (clusters / CLUSTERS_PER_BUCKET).min(MAX_BUCKETS);
        Self {
            buckets: vec![Vec::new(); buckets + 1],
            buckets_per_unit: buckets as f64 / 2.0,
            opened: Vec::new(),
            late: BinaryHeap::new(),
        }
    }

    /// Leaves out a cluster that has no older neighbour.
    #[inline]
    pub(super) fn push(&mut self, pair: Pair) {
        if pair.nearest == NONE {
            return;
        }
        // Gains lie between −1 and 1, and crowd around 0.
        let at = (pair.gain.abs().sqrt().copysign(pair.gain) + 1.0) * self.buckets_per_unit;
        match self.buckets.get_mut(at as u32 as usize) {
            Some(bucket) => bucket.push(pair),
            None => self.late.push(pair),
        }
    }

    /// Whether the top pair is still in its bucket, if there is one.
    #[inline]
    pub(super) fn needs_opening(&self) -> bool {
        self.opened.is_empty() && self.late.is_empty()
    }

    /// The pairs of the highest bucket. Those that are still wanted go to [`open`](Self::open).
    pub(super) fn take_bucket(&mut self) -> Option<Vec<Pair>> {
        self.buckets.pop()
    }

    pub(super) fn open(&mut self, mut pairs: Vec<Pair>) {
        pairs.extend(self.late.drain());
        pairs.sort_unstable();
        self.opened = pairs;
    }

    /// The top pair, unless the queue [`needs_opening`](Self::needs_opening).
    #[inline]
    pub(super) fn pop(&mut self) -> Option<Pair> {
        if self.late.peek() >= self.opened.last() { self.late.pop() } else { self.opened.pop() }
    }

    /// A pair that is likely to be popped after `distance` others.
    #[inline]
    pub(super) fn upcoming(&self, distance: usize) -> Option<&Pair> {
        self.opened.iter().nth_back(distance)
    }

    #[cfg(test)]
    pub(super) fn pairs(&self) -> impl Iterator<Item = &Pair> {
        self.buckets.iter().flatten().chain(&self.opened).chain(&self.late)
    }
}
