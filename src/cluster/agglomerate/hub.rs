//! Clusters that absorb their neighbours one by one, at the cost of the neighbour's row alone.
//!
//! A hub covers all its pairs with ordinary clusters, which tell it when they change. Two hubs
//! change too often for that. One of them holds the pair, and works from the other's *promise*: a
//! mass that gains at least as much as the true one for as long as that hub's r / d stays above the
//! promised r / d. Only a pair whose bound reaches the top of the queue is made exact, and it stays
//! so until the other hub changes. A hub that breaks its promise takes all its pairs over.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::forest::Offer;
use super::gain::Mass;
use super::tournament::{Rival, Role, Tournament};
use crate::cluster::tally::Arc;

/// How far a promised ratio lies below the true one. Less breaks more promises; more makes more
/// bounds reach the top.
const SLACK: f64 = 0.1;

pub(super) struct Hub {
    tournament: Tournament,
    seat_of: HashMap<u32, u32>,
    vacant: Vec<u32>,
    promise: Mass,
    /// Hubs that rely on the promise. Like `watchers`, it may list some that no longer do.
    holders: Vec<u32>,
    /// Hubs that rely on the exact mass.
    watchers: Vec<u32>,
}

impl Hub {
    /// A hub among `rivals`, of which those that are hubs go on covering their pairs with it.
    pub(super) fn new(mass: Mass, rivals: Vec<Rival>) -> Self {
        let hubs = rivals.iter().filter(|rival| rival.role == Role::Absent);
        Self {
            seat_of: rivals.iter().zip(0..).map(|(rival, seat)| (rival.cluster, seat)).collect(),
            vacant: Vec::new(),
            promise: Mass { ratio: mass.ratio * (1.0 - SLACK), ..mass },
            holders: Vec::new(),
            watchers: hubs.map(|rival| rival.cluster).collect(),
            tournament: Tournament::new(mass, rivals),
        }
    }

    pub(super) fn degree(&self) -> usize {
        self.seat_of.len()
    }

    pub(super) fn row(&self) -> Box<[Arc]> {
        let taken = self.tournament.seats().iter().filter(|rival| rival.role != Role::Vacant);
        taken.map(|rival| Arc { target: rival.cluster, weight: rival.weight }).collect()
    }

    /// The best pair that the hub covers, and whether its gain is exact rather than a bound.
    pub(super) fn best_offer(&self) -> Option<(Offer, bool)> {
        let rival = self.tournament.winner()?;
        let gain = self.tournament.gain(rival);
        Some((
            Offer { partner: rival.cluster, weight: rival.weight, gain },
            rival.role == Role::Exact,
        ))
    }

    /// Rewrites the entry of a neighbour, which starts vacant if it is new, and returns the result.
    #[inline]
    pub(super) fn update(&mut self, cluster: u32, change: impl FnOnce(&mut Rival)) -> Rival {
        let seat = match self.seat_of.entry(cluster) {
            Entry::Occupied(taken) => *taken.get(),
            Entry::Vacant(new) => *new.insert(free_seat(&mut self.tournament, &mut self.vacant)),
        };
        let mut rival = Rival { cluster, ..self.tournament.seats()[seat as usize] };
        change(&mut rival);
        self.tournament.set(seat, rival);
        rival
    }

    pub(super) fn gain(&self, rival: &Rival) -> f64 {
        self.tournament.gain(rival)
    }

    pub(super) fn remove(&mut self, cluster: u32) {
        if let Some(seat) = self.seat_of.remove(&cluster) {
            self.tournament.set(seat, Rival::VACANT);
            self.vacant.push(seat);
        }
    }

    /// Moves on to a new mass. Returns the hubs whose view of this one may no longer be a bound.
    pub(super) fn grow(&mut self, mass: Mass) -> Vec<u32> {
        self.tournament.advance(mass);
        let promised = self.promise.ratio * (mass.volume / self.promise.volume);
        let fresh = mass.ratio * (1.0 - SLACK);
        let mut misled = std::mem::take(&mut self.watchers);
        let ratio = if mass.ratio >= promised {
            fresh.max(promised)
        } else {
            misled.append(&mut self.holders);
            fresh
        };
        self.promise = Mass { ratio, ..mass };
        misled
    }

    /// Whether `other` is a neighbouring hub that covers the pair.
    pub(super) fn is_covered_by(&self, other: u32) -> bool {
        let seat = self.seat_of.get(&other);
        seat.is_some_and(|&seat| self.tournament.seats()[seat as usize].role == Role::Absent)
    }

    /// Leaves the pair with `holder` to that hub, with `extra` more weight, and gives the promise.
    pub(super) fn cede(&mut self, holder: u32, extra: f64) -> Mass {
        let mut newly = false;
        self.update(holder, |rival| {
            newly = std::mem::replace(&mut rival.role, Role::Absent) != Role::Absent;
            rival.weight += extra;
        });
        if newly {
            self.holders.push(holder);
        }
        self.promise
    }

    /// Notes that `holder` relies on this hub's exact mass.
    pub(super) fn add_watcher(&mut self, holder: u32) {
        self.watchers.push(holder);
    }
}

fn free_seat(tournament: &mut Tournament, vacant: &mut Vec<u32>) -> u32 {
    vacant.pop().unwrap_or_else(|| {
        let seats = tournament.seats().len() as u32;
        let wider = seats + seats / 2;
        tournament.widen(wider as usize);
        vacant.extend((seats + 1..wider).rev());
        seats
    })
}
