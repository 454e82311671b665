//! The clusters, by the best gain that each may still offer.

use std::collections::BinaryHeap;

use super::cluster::NEVER;
use super::forest::Forest;
use crate::cluster::ordered::ordered;

const MAX_BUCKETS: usize = 2048;

/// A gain as an integer of the same order, then the cluster.
type Ticket = (u64, u32);

/// A priority queue for gains, which mostly fall from 1 to −1.
///
/// Only the gains near the top are kept in order. Lower ones wait in buckets, where most are
/// superseded before their turn comes. A ticket is valid while it matches its cluster's `due`.
pub(super) struct Queue {
    /// In ascending order of gain. Those that were opened are gone.
    buckets: Vec<Vec<u32>>,
    buckets_per_unit: f64,
    /// The bucket opened last, ascending. Its order is known, so its memory can be fetched ahead.
    opened: Vec<Ticket>,
    /// Tickets that came after their bucket was opened.
    late: BinaryHeap<Ticket>,
}

impl Queue {
    pub(super) fn new(clusters: usize) -> Self {
        let buckets = (clusters / 16).min(MAX_BUCKETS);
        Self {
            buckets: vec![Vec::new(); buckets + 1],
            buckets_per_unit: buckets as f64 / 2.0,
            opened: Vec::new(),
            late: BinaryHeap::new(),
        }
    }

    /// Makes sure that `cluster` comes up no later than at `gain`.
    #[inline]
    pub(super) fn raise(&mut self, forest: &mut Forest, cluster: u32, gain: f64) {
        let due = forest[cluster].due;
        if gain > due {
            forest[cluster].due = gain;
            let (old, new) = (self.bucket(due), self.bucket(gain));
            match self.buckets.get_mut(new) {
                Some(_) if old == new && due != NEVER => {}
                Some(bucket) => bucket.push(cluster),
                None => self.late.push((ordered(gain), cluster)),
            }
        }
    }

    /// Whether no cluster in the queue may offer more than `gain`.
    #[inline]
    pub(super) fn is_topped_by(&mut self, forest: &Forest, gain: f64) -> bool {
        self.peek(forest).is_none_or(|(best, _)| ordered(gain) >= best)
    }

    /// The first cluster, and the gain at which it was due.
    pub(super) fn pop(&mut self, forest: &mut Forest) -> Option<(u32, f64)> {
        // Its ticket is no longer valid, so the next look at the queue discards it.
        let (_, cluster) = self.peek(forest)?;
        Some((cluster, std::mem::replace(&mut forest[cluster].due, NEVER)))
    }

    fn peek(&mut self, forest: &Forest) -> Option<Ticket> {
        loop {
            let (late, opened) = (self.late.peek().copied(), self.opened.last().copied());
            match late.max(opened) {
                Some((key, cluster)) if key == ordered(forest[cluster].due) => {
                    return Some((key, cluster));
                }
                Some(_) if late > opened => drop(self.late.pop()),
                Some(_) => {
                    self.opened.pop();
                    forest
                        .warm(|distance| self.opened.iter().nth_back(distance).map(|next| next.1));
                }
                None => self.open_bucket(forest)?,
            }
        }
    }

    fn open_bucket(&mut self, forest: &Forest) -> Option<()> {
        let clusters = self.buckets.pop()?;
        let dues: Vec<f64> = clusters.iter().map(|&cluster| forest[cluster].due).collect();
        for (due, cluster) in dues.into_iter().zip(clusters) {
            if due != NEVER && self.bucket(due) >= self.buckets.len() {
                self.opened.push((ordered(due), cluster));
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
