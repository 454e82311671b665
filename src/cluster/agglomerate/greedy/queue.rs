//! The clusters, by priority.

use std::collections::BinaryHeap;

use super::forest::Forest;
use crate::cluster::agglomerate::gain::NO_GAIN;
use crate::cluster::agglomerate::tuning::{CLUSTERS_PER_BUCKET, MAX_BUCKETS};
use crate::cluster::ordered::ordered;

/// A priority as an integer of the same order, then the cluster, which breaks ties.
type Entry = (u64, u32);

/// A priority queue for gains, which mostly fall from 1 to −1.
///
/// Only the gains near the top are kept in order. Lower ones wait in buckets, where most are
/// superseded before their turn comes. Deletion is lazy: the priorities are kept in the
/// [`Forest`], and an entry that no longer matches its cluster's is skipped.
pub(super) struct Queue {
    /// In ascending order of gain. Those that were opened are gone.
    buckets: Vec<Vec<u32>>,
    buckets_per_unit: f64,
    /// The bucket opened last, ascending. Its order is known, so its memory can be fetched ahead.
    opened: Vec<Entry>,
    /// Entries that came after their bucket was opened.
    late: BinaryHeap<Entry>,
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

    /// Queues `cluster` at `priority`, unless it has a higher one.
    #[inline]
    pub(super) fn raise(&mut self, forest: &mut Forest, cluster: u32, priority: f64) {
        debug_assert!(!priority.is_nan());
        let before = forest[cluster].priority;
        if priority > before {
            forest[cluster].priority = priority;
            let (old, new) = (self.bucket(before), self.bucket(priority));
            match self.buckets.get_mut(new) {
                Some(_) if old == new && before != NO_GAIN => {}
                Some(bucket) => bucket.push(cluster),
                None => self.late.push((ordered(priority), cluster)),
            }
        }
    }

    /// Whether no cluster in the queue has a priority above `gain`.
    #[inline]
    pub(super) fn is_topped_by(&mut self, forest: &Forest, gain: f64) -> bool {
        self.peek(forest).is_none_or(|(best, _)| ordered(gain) >= best)
    }

    /// Removes the top cluster, and returns it with its priority.
    pub(super) fn pop(&mut self, forest: &mut Forest) -> Option<(u32, f64)> {
        // Its entry is no longer valid, so the next look at the queue discards it.
        let (_, cluster) = self.peek(forest)?;
        Some((cluster, std::mem::replace(&mut forest[cluster].priority, NO_GAIN)))
    }

    /// The clusters that have a valid entry, in no order and some more than once.
    pub(super) fn clusters(&self, forest: &Forest) -> impl Iterator<Item = u32> {
        let sorted = self.opened.iter().chain(&self.late);
        let sorted = sorted.filter(|&&(key, cluster)| key == ordered(forest[cluster].priority));
        let waiting = self.buckets.iter().enumerate().flat_map(move |(at, bucket)| {
            bucket.iter().filter(move |&&cluster| {
                let priority = forest[cluster].priority;
                priority != NO_GAIN && self.bucket(priority) == at
            })
        });
        sorted.map(|(_, cluster)| cluster).chain(waiting).copied()
    }

    fn peek(&mut self, forest: &Forest) -> Option<Entry> {
        loop {
            let (late, opened) = (self.late.peek().copied(), self.opened.last().copied());
            match late.max(opened) {
                Some((key, cluster)) if key == ordered(forest[cluster].priority) => {
                    return Some((key, cluster));
                }
                Some(_) if late > opened => drop(self.late.pop()),
                Some(_) => {
                    self.opened.pop();
                    forest.prefetch_upcoming(|distance| {
                        self.opened.iter().nth_back(distance).map(|next| next.1)
                    });
                }
                None => self.open_bucket(forest)?,
            }
        }
    }

    fn open_bucket(&mut self, forest: &Forest) -> Option<()> {
        let clusters = self.buckets.pop()?;
        // In a loop of their own, these reads overlap.
        let priorities: Vec<f64> =
            clusters.iter().map(|&cluster| forest[cluster].priority).collect();
        for (priority, cluster) in priorities.into_iter().zip(clusters) {
            if priority != NO_GAIN && self.bucket(priority) >= self.buckets.len() {
                self.opened.push((ordered(priority), cluster));
            }
        }
        self.opened.sort_unstable();
        Some(())
    }

    #[inline]
    fn bucket(&self, gain: f64) -> usize {
        ((gain + 1.0) * self.buckets_per_unit) as u32 as usize
    }
}
