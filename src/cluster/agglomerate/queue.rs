//! The clusters, by the best gain that each may still offer.

use std::collections::BinaryHeap;

const BUCKETS_PER_CLUSTER: usize = 4;
const MAX_BUCKETS: usize = 1 << 14;

/// A gain as an integer of the same order, then the cluster.
type Ticket = (u64, u32);

/// A priority queue for gains, which mostly fall from 1 to −1.
///
/// Only the gains at the current level are kept in order. Lower ones wait in buckets, where most
/// are superseded before their turn comes.
pub(super) struct Queue {
    /// Each cluster's one valid ticket, or 0.
    valid: Vec<u64>,
    open: BinaryHeap<Ticket>,
    /// In ascending order of gain. Those that were opened are gone.
    buckets: Vec<Vec<Ticket>>,
    buckets_per_unit: f64,
}

impl Queue {
    pub(super) fn new(clusters: usize) -> Self {
        let buckets = (clusters / BUCKETS_PER_CLUSTER).min(MAX_BUCKETS);
        Self {
            valid: vec![0; clusters],
            open: BinaryHeap::new(),
            buckets: vec![Vec::new(); buckets],
            buckets_per_unit: buckets as f64 / 2.0,
        }
    }

    /// Makes sure that `cluster` comes up no later than at `gain`.
    #[inline]
    pub(super) fn raise(&mut self, cluster: u32, gain: f64) {
        let ticket = (ordered(gain), cluster);
        if ticket.0 > self.valid[cluster as usize] {
            self.valid[cluster as usize] = ticket.0;
            match self.buckets.get_mut(((gain + 1.0) * self.buckets_per_unit) as usize) {
                Some(bucket) => bucket.push(ticket),
                None => self.open.push(ticket),
            }
        }
    }

    pub(super) fn remove(&mut self, cluster: u32) {
        self.valid[cluster as usize] = 0;
    }

    /// Whether no cluster in the queue may offer more than `gain`.
    pub(super) fn is_topped_by(&mut self, gain: f64) -> bool {
        self.peek().is_none_or(|(best, _)| ordered(gain) >= best)
    }

    pub(super) fn pop(&mut self) -> Option<u32> {
        let (_, cluster) = self.peek()?;
        self.open.pop();
        self.remove(cluster);
        Some(cluster)
    }

    fn peek(&mut self) -> Option<Ticket> {
        let is_valid = |&(key, cluster): &Ticket| self.valid[cluster as usize] == key;
        loop {
            match self.open.peek() {
                Some(ticket) if is_valid(ticket) => return Some(*ticket),
                Some(_) => drop(self.open.pop()),
                None => self.open.extend(self.buckets.pop()?.into_iter().filter(is_valid)),
            }
        }
    }
}

/// Maps numbers to positive integers in the same order.
#[inline]
fn ordered(gain: f64) -> u64 {
    let bits = gain.to_bits();
    if gain.is_sign_negative() { !bits } else { bits | 1 << 63 }
}
