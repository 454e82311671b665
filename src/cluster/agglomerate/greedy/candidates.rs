//! The few neighbours that a hub may absorb soon.

use foldhash::HashMap;

use super::tournament::{Candidate, Tournament};
use crate::cluster::agglomerate::gain::Mass;

/// A tournament whose candidates are found by their stamps.
///
/// Deletion is lazy. A cluster with a new stamp is no longer found, and its old entry is removed
/// when it wins.
pub(super) struct Candidates {
    tournament: Tournament,
    slot_of: HashMap<u32, u32>,
    vacant: Vec<u32>,
}

impl Candidates {
    pub(super) fn new(hub: Mass) -> Self {
        let tournament = Tournament::new(hub, vec![Candidate::VACANT; 2]);
        Self { tournament, slot_of: HashMap::default(), vacant: vec![1, 0] }
    }

    /// Follows the hub to its new mass.
    pub(super) fn advance(&mut self, hub: Mass) {
        self.tournament.advance(hub);
    }

    /// The candidate of highest gain, and that gain.
    pub(super) fn winner(&self) -> Option<(Candidate, f64)> {
        self.tournament.winner().map(|winner| (*winner, self.tournament.gain(winner)))
    }

    #[inline]
    pub(super) fn get(&self, stamp: u32) -> Option<&Candidate> {
        self.slot_of.get(&stamp).map(|&slot| &self.tournament.slots()[slot as usize])
    }

    /// All entries, stale ones included.
    pub(super) fn iter(&self) -> impl Iterator<Item = &Candidate> {
        self.tournament.slots().iter().filter(|slot| !slot.is_vacant())
    }

    /// Adds a new candidate, and returns its gain.
    pub(super) fn insert(&mut self, candidate: Candidate) -> f64 {
        let slot = self.vacant.pop().unwrap_or_else(|| {
            let slots = self.tournament.slots().len() as u32;
            self.tournament.widen(2 * slots as usize);
            self.vacant.extend((slots + 1..2 * slots).rev());
            slots
        });
        let earlier = self.slot_of.insert(candidate.stamp, slot);
        debug_assert!(earlier.is_none(), "{candidate:?} is in the tournament twice");
        self.tournament.set(slot, candidate);
        self.tournament.gain(&candidate)
    }

    /// Changes the candidate with `stamp` if there is one, and returns its new gain.
    #[inline]
    pub(super) fn update(
        &mut self,
        stamp: u32,
        change: impl FnOnce(&mut Candidate),
    ) -> Option<f64> {
        let slot = *self.slot_of.get(&stamp)?;
        let mut candidate = self.tournament.slots()[slot as usize];
        change(&mut candidate);
        self.tournament.set(slot, candidate);
        Some(self.tournament.gain(&candidate))
    }

    pub(super) fn remove(&mut self, stamp: u32) {
        if let Some(slot) = self.slot_of.remove(&stamp) {
            self.tournament.set(slot, Candidate::VACANT);
            self.vacant.push(slot);
        }
    }
}
