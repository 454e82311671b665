//! A hub's seats, for the few neighbours that it may absorb soon.

use foldhash::HashMap;

use super::tournament::{Rival, Tournament};
use crate::cluster::agglomerate::gain::Mass;

/// Neighbours are known by their stamp, so one that has changed is a stranger. Its old seat is
/// given up when it wins.
pub(super) struct Seats {
    tournament: Tournament,
    seat_of: HashMap<u32, u32>,
    vacant: Vec<u32>,
}

impl Seats {
    pub(super) fn new(hub: Mass) -> Self {
        let tournament = Tournament::new(hub, vec![Rival::VACANT; 2]);
        Self { tournament, seat_of: HashMap::default(), vacant: vec![1, 0] }
    }

    /// Follows the hub to its new mass.
    pub(super) fn advance(&mut self, hub: Mass) {
        self.tournament.advance(hub);
    }

    /// The neighbour of highest gain, and that gain.
    pub(super) fn favourite(&self) -> Option<(Rival, f64)> {
        self.tournament.winner().map(|rival| (*rival, self.tournament.gain(rival)))
    }

    pub(super) fn contains(&self, stamp: u32) -> bool {
        self.seat_of.contains_key(&stamp)
    }

    /// Seats a neighbour that has no seat yet, and returns its gain.
    pub(super) fn insert(&mut self, rival: Rival) -> f64 {
        let seat = self.vacant.pop().unwrap_or_else(|| {
            let seats = self.tournament.seats().len() as u32;
            self.tournament.widen(2 * seats as usize);
            self.vacant.extend((seats + 1..2 * seats).rev());
            seats
        });
        self.seat_of.insert(rival.stamp, seat);
        self.tournament.set(seat, rival);
        self.tournament.gain(&rival)
    }

    /// Changes a neighbour if it has a seat, and returns its new gain.
    #[inline]
    pub(super) fn amend(&mut self, stamp: u32, change: impl FnOnce(&mut Rival)) -> Option<f64> {
        let seat = *self.seat_of.get(&stamp)?;
        let mut rival = self.tournament.seats()[seat as usize];
        change(&mut rival);
        self.tournament.set(seat, rival);
        Some(self.tournament.gain(&rival))
    }

    pub(super) fn remove(&mut self, stamp: u32) {
        if let Some(seat) = self.seat_of.remove(&stamp) {
            self.tournament.set(seat, Rival::VACANT);
            self.vacant.push(seat);
        }
    }
}
