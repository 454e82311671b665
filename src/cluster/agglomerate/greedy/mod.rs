//! The greedy method proper: merge the best pair, again and again.
//!
//! Each adjacent pair is *covered* by one of its two clusters, and each cluster waits in the queue
//! at a gain no lower than that of any pair it covers. So a pair whose true gain tops the queue is
//! the best of all. There are three ways to cover a pair:
//!
//! - Of two [`plain`] clusters the younger covers it, for it has not changed since that one's birth.
//! - A [`hub`] grows too often to read its row each time. It makes a [`promise`] about its growth,
//!   and its neighbour covers the pair with the bound that follows from it.
//! - When such a bound comes up in the queue, the neighbour takes one of the hub's [`seats`], and
//!   the hub covers the pair exactly, in a [`tournament`].

mod absorb;
mod cluster;
mod cover;
mod forest;
mod hub;
mod plain;
mod promise;
mod queue;
mod rows;
mod seats;
mod tournament;

use foldhash::HashMap;

use super::groups::Groups;
use super::{Join, Tuning};
use crate::cluster::accumulator::Accumulator;
use crate::cluster::{Cancelled, Control};
use forest::Forest;
use hub::Hubs;
use queue::Queue;

/// Merges until every cluster is a whole component.
pub(super) fn merge_the_rest(
    groups: Groups<'_>,
    tuning: Tuning,
    joins: &mut Vec<Join>,
    control: &Control,
) -> Result<(), Cancelled> {
    let node_count = groups.graph().node_count();
    let mut greedy = Greedy::new(Forest::new(groups), tuning);
    while let Some((cluster, due)) = greedy.queue.pop(&mut greedy.forest) {
        greedy.level = due;
        if greedy.gaining && due <= 0.0 {
            greedy.raise(cluster, due);
            greedy.stop_gaining();
        } else if let Some(offer) = greedy.winning_offer(cluster) {
            joins.push(greedy.merge(cluster, offer));
            control.report(joins.len(), node_count)?;
        }
    }
    Ok(())
}

/// A merge that a cluster proposes.
#[derive(Debug, Clone, Copy)]
struct Offer {
    partner: u32,
    weight: f64,
    gain: f64,
}

struct Greedy {
    forest: Forest,
    queue: Queue,
    hubs: Hubs,
    /// The weight between each two adjacent hubs, the lower number first.
    between_hubs: HashMap<(u32, u32), f64>,
    /// The gain at which the last cluster came up.
    level: f64,
    /// Whether every merge so far has had a positive gain. While that is so, no change to a cluster
    /// lifts a gain above 0 or raises one that is, and bounds need to hold for nothing else.
    gaining: bool,
    /// The row in hand.
    accumulator: Accumulator,
    tuning: Tuning,
}

impl Greedy {
    fn new(forest: Forest, tuning: Tuning) -> Self {
        let mut greedy = Self {
            queue: Queue::new(forest.clusters.len()),
            forest,
            hubs: Hubs::default(),
            between_hubs: HashMap::default(),
            level: f64::INFINITY,
            gaining: true,
            accumulator: Accumulator::default(),
            tuning,
        };
        greedy.start_hubs();
        greedy.start_plain_clusters();
        greedy
    }

    /// The offer of a cluster that has come up, if it is the best of all. If not, the cluster goes
    /// back into the queue.
    fn winning_offer(&mut self, cluster: u32) -> Option<Offer> {
        match self.forest[cluster].as_hub() {
            Some((index, _)) => self.hub_offer(cluster, index),
            None => self.plain_offer(cluster),
        }
    }

    fn merge(&mut self, cluster: u32, Offer { partner, weight, gain }: Offer) -> Join {
        let stays = self.standing(cluster) >= self.standing(partner);
        let (kept, absorbed) = if stays { (cluster, partner) } else { (partner, cluster) };
        let gone = self.forest[absorbed];
        self.forest.rows.warm(gone.row());
        self.forest.unite(kept, absorbed, weight);
        match self.forest[kept].as_hub() {
            Some(hub) => self.absorb(kept, hub, absorbed, &gone),
            None => self.combine(kept, gone.row()),
        }
        Join { kept: self.forest.name(kept), absorbed: self.forest.name(absorbed), gain }
    }

    /// Of two clusters that merge, the one with more to move stays.
    fn standing(&self, cluster: u32) -> (bool, usize) {
        match self.forest[cluster].as_hub() {
            Some((index, _)) => (true, self.hubs[index].arcs.len()),
            None => (false, self.forest[cluster].row().len()),
        }
    }

    /// Whether a pair of `gain` is the best of all.
    fn wins(&mut self, gain: f64) -> bool {
        (gain > 0.0 || !self.gaining) && self.queue.is_topped_by(&self.forest, gain)
    }

    #[inline]
    fn raise(&mut self, cluster: u32, gain: f64) {
        self.queue.raise(&mut self.forest, cluster, gain);
    }
}
