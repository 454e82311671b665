//! The greedy method proper: merge the best pair, again and again.
//!
//! Each adjacent pair is *covered* by one of its two clusters, and each cluster waits in the queue
//! at a gain no lower than that of any pair it covers. So a cluster whose true best offer still
//! tops the queue has the best pair of all.

use super::forest::{Forest, Offer, Seed};
use super::hub::Hub;
use super::queue::Queue;
use super::tournament::{Rival, Role};
use super::{Join, Tuning};
use crate::cluster::tally::{Arc, Tally};
use crate::cluster::{Cancelled, Control};

/// Merges until every cluster is a whole component.
pub(super) fn merge_the_rest(
    seeds: Vec<Seed>,
    tuning: Tuning,
    joins: &mut Vec<Join>,
    control: &Control,
) -> Result<(), Cancelled> {
    let node_count = joins.len() + seeds.len();
    let mut greedy = Greedy::new(seeds, tuning);
    while let Some(cluster) = greedy.queue.pop() {
        if let Some(offer) = greedy.winning_offer(cluster) {
            joins.push(greedy.merge(cluster, offer));
            control.report(joins.len(), node_count)?;
        }
    }
    Ok(())
}

/// How a cluster finds its best offer.
enum Search {
    /// By scanning its row. `waste` counts the arcs read that a hub would not have read.
    Scan {
        offer: Option<Offer>,
        waste: usize,
    },
    Hub(Box<Hub>),
}

struct Greedy {
    forest: Forest,
    searches: Vec<Search>,
    queue: Queue,
    tally: Tally,
    tuning: Tuning,
}

impl Greedy {
    fn new(seeds: Vec<Seed>, tuning: Tuning) -> Self {
        let forest = Forest::new(seeds);
        let mut queue = Queue::new(forest.len());
        let start = |cluster| {
            let offer = forest.best_offer(cluster);
            if let Some(offer) = offer {
                queue.raise(cluster, offer.gain);
            }
            Search::Scan { offer, waste: 0 }
        };
        let searches = (0..forest.len() as u32).map(start).collect();
        Self { forest, searches, queue, tally: Tally::default(), tuning }
    }

    /// The offer of a cluster just taken from the queue, if it is the best of all. If not, the
    /// cluster goes back in.
    fn winning_offer(&mut self, cluster: u32) -> Option<Offer> {
        loop {
            let (offer, exact) = match &self.searches[cluster as usize] {
                Search::Scan { offer, .. } => {
                    offer.map(|offer| (offer, self.forest.covers(cluster, offer.partner)))?
                }
                Search::Hub(hub) => hub.best_offer()?,
            };
            if !self.queue.is_topped_by(offer.gain) {
                self.queue.raise(cluster, offer.gain);
                return None;
            }
            if exact {
                return Some(offer);
            }
            if self.forest.is_hub(cluster) {
                self.make_exact(cluster, offer.partner);
            } else {
                self.rescan(cluster, &[]);
                self.plan_search(cluster, self.tally.arcs().len());
            }
        }
    }

    fn merge(&mut self, cluster: u32, Offer { partner, weight, gain }: Offer) -> Join {
        let stays = self.standing(cluster) >= self.standing(partner);
        let (kept, absorbed) = if stays { (cluster, partner) } else { (partner, cluster) };
        let idle = Search::Scan { offer: None, waste: 0 };
        let row = match std::mem::replace(&mut self.searches[absorbed as usize], idle) {
            Search::Scan { .. } => self.forest.take_row(absorbed),
            Search::Hub(hub) => hub.row(),
        };
        self.forest.unite(kept, absorbed, weight);
        self.queue.remove(absorbed);
        self.queue.remove(kept);
        if self.forest.is_hub(kept) {
            self.absorb_into_hub(kept, absorbed, &row);
        } else {
            let waste = self.forest.row(kept).len().saturating_sub(row.len());
            self.rescan(kept, &row);
            self.tell_hubs(kept, absorbed);
            self.plan_search(kept, waste);
        }
        let offer = match &self.searches[kept as usize] {
            Search::Scan { offer, .. } => *offer,
            Search::Hub(hub) => hub.best_offer().map(|(offer, _)| offer),
        };
        if let Some(offer) = offer {
            self.queue.raise(kept, offer.gain);
        }
        Join { kept: self.forest.name(kept), absorbed: self.forest.name(absorbed), gain }
    }

    /// Of two clusters that merge, the one with more to rebuild stays.
    fn standing(&self, cluster: u32) -> (bool, usize) {
        match &self.searches[cluster as usize] {
            Search::Scan { .. } => (false, self.forest.row(cluster).len()),
            Search::Hub(hub) => (true, hub.degree()),
        }
    }

    /// Brings an ordinary cluster's row up to date, with `more` arcs added.
    fn rescan(&mut self, cluster: u32, more: &[Arc]) {
        let row = self.forest.take_row(cluster);
        self.tally.start(row.len() + more.len());
        self.forest.resolve(cluster, &row, &mut self.tally);
        self.forest.resolve(cluster, more, &mut self.tally);
        self.forest.set_row(cluster, self.tally.arcs());
    }

    /// Finds an ordinary cluster's offer, or makes it a hub if that would have been cheaper.
    fn plan_search(&mut self, cluster: u32, more_waste: usize) {
        let search = &mut self.searches[cluster as usize];
        let Search::Scan { offer, waste } = search else { return };
        *waste += more_waste;
        let degree = self.forest.row(cluster).len();
        if degree < self.tuning.hub_row || *waste < degree * self.tuning.hub_waste {
            *offer = self.forest.best_offer(cluster);
            return;
        }
        let row = self.forest.take_row(cluster);
        let rival = |&Arc { target, weight }| {
            let role = if self.forest.is_hub(target) { Role::Absent } else { Role::Exact };
            Rival { cluster: target, role, weight, mass: self.forest.mass(target) }
        };
        let rivals = row.iter().map(rival).collect();
        *search = Search::Hub(Box::new(Hub::new(self.forest.mass(cluster), rivals)));
        self.forest.mark_as_hub(cluster);
    }

    /// Tells the hubs beside an ordinary cluster that it has absorbed another.
    fn tell_hubs(&mut self, kept: u32, absorbed: u32) {
        let mass = self.forest.mass(kept);
        for &Arc { target, weight } in self.forest.row(kept) {
            if self.forest.is_hub(target) {
                let hub = hub(&mut self.searches, target);
                hub.remove(absorbed);
                let exact = Rival { cluster: kept, role: Role::Exact, weight, mass };
                hub.update(kept, |rival| *rival = exact);
                self.queue.raise(target, hub.gain(&exact));
            }
        }
    }

    fn absorb_into_hub(&mut self, kept: u32, absorbed: u32, row: &[Arc]) {
        let own = hub(&mut self.searches, kept);
        own.remove(absorbed);
        for other in own.grow(self.forest.mass(kept)) {
            if hub(&mut self.searches, kept).is_covered_by(other) {
                self.take_over(kept, other, 0.0);
            }
        }
        self.tally.start(row.len());
        self.forest.resolve(kept, row, &mut self.tally);
        let tally = std::mem::take(&mut self.tally);
        for &Arc { target, weight } in tally.arcs() {
            if self.forest.is_hub(target) {
                hub(&mut self.searches, target).remove(absorbed);
                self.take_over(kept, target, weight);
            } else {
                let mass = self.forest.mass(target);
                hub(&mut self.searches, kept).update(target, |rival| {
                    *rival =
                        Rival { role: Role::Exact, weight: rival.weight + weight, mass, ..*rival };
                });
            }
        }
        self.tally = tally;
    }

    /// Makes `holder` cover its pair with another hub, which has `extra` more weight than before.
    fn take_over(&mut self, holder: u32, other: u32, extra: f64) {
        let promise = hub(&mut self.searches, other).cede(holder, extra);
        hub(&mut self.searches, holder).update(other, |rival| {
            rival.weight += extra;
            if rival.role != Role::Exact {
                (rival.role, rival.mass) = (Role::Bound, promise);
            }
        });
    }

    fn make_exact(&mut self, holder: u32, other: u32) {
        let mass = self.forest.mass(other);
        hub(&mut self.searches, other).add_watcher(holder);
        hub(&mut self.searches, holder)
            .update(other, |rival| (rival.role, rival.mass) = (Role::Exact, mass));
    }
}

#[inline]
fn hub(searches: &mut [Search], cluster: u32) -> &mut Hub {
    match &mut searches[cluster as usize] {
        Search::Hub(hub) => hub,
        Search::Scan { .. } => unreachable!("cluster {cluster} was marked as a hub"),
    }
}
