//! A kinetic tournament: the nearest neighbour of a cluster that keeps growing.
//!
//! Every merge changes all of a hub's gains, but seldom their order. So each match between two
//! candidates has a *certificate*, the hub's volume up to which its result is certain, and is
//! replayed only when that expires.

use crate::cluster::agglomerate::NONE;
use crate::cluster::agglomerate::gain::{Mass, gain};
use crate::cluster::agglomerate::tuning::CERTIFICATE_TOLERANCE;

/// A neighbour of the hub, as it was when it had `stamp`.
#[derive(Debug, Clone, Copy)]
pub(super) struct Candidate {
    pub(super) cluster: u32,
    pub(super) stamp: u32,
    pub(super) weight: f64,
    pub(super) mass: Mass,
}

impl Candidate {
    pub(super) const VACANT: Self = Self { cluster: NONE, stamp: 0, weight: 0.0, mass: Mass::ZERO };

    #[inline]
    pub(super) fn is_vacant(&self) -> bool {
        self.cluster == NONE
    }

    /// Twins gain the same, however the hub grows.
    #[inline]
    fn is_twin_of(&self, other: &Self) -> bool {
        self.weight == other.weight && self.mass == other.mass
    }
}

#[derive(Debug, Clone, Copy)]
#[repr(C, packed(4))]
struct Match {
    /// A slot, or `NONE`.
    winner: u32,
    /// The hub's volume at which the first certificate expires, of this match and all below it.
    expiry: f64,
}

/// A binary tree in an array: match `i` is played by `2i` and `2i + 1`, and slots follow matches.
pub(super) struct Tournament {
    hub: Mass,
    matches: Vec<Match>,
    slots: Vec<Candidate>,
}

impl Tournament {
    /// Plays all matches among two or more slots, in O(slots).
    pub(super) fn new(hub: Mass, slots: Vec<Candidate>) -> Self {
        let unplayed = Match { winner: NONE, expiry: 0.0 };
        let mut tournament = Self { hub, matches: vec![unplayed; slots.len()], slots };
        for at in (1..tournament.matches.len()).rev() {
            tournament.matches[at] = tournament.play(at);
        }
        tournament
    }

    pub(super) fn slots(&self) -> &[Candidate] {
        &self.slots
    }

    /// Adds vacant slots, up to `slots` in all.
    pub(super) fn widen(&mut self, slots: usize) {
        let mut all = std::mem::take(&mut self.slots);
        all.reserve_exact(slots - all.len());
        all.resize(slots, Candidate::VACANT);
        *self = Self::new(self.hub, all);
    }

    pub(super) fn gain(&self, candidate: &Candidate) -> f64 {
        gain(self.hub, candidate.mass, candidate.weight)
    }

    pub(super) fn winner(&self) -> Option<&Candidate> {
        self.slots.get(self.matches[1].winner as usize)
    }

    /// Replaces a candidate. Most lose their first or second match, which makes this O(1) on average.
    pub(super) fn set(&mut self, slot: u32, candidate: Candidate) {
        let replaced = std::mem::replace(&mut self.slots[slot as usize], candidate);
        let mut at = (self.matches.len() + slot as usize) / 2;
        while at > 0 {
            let new = self.play(at);
            let old = std::mem::replace(&mut self.matches[at], new);
            at /= 2;
            let before = self.slots.get(old.winner as usize);
            let before = if old.winner == slot { Some(&replaced) } else { before };
            let is_alike = match (before, self.slots.get(new.winner as usize)) {
                (Some(before), Some(now)) => before.is_twin_of(now),
                (before, now) => before.is_none() && now.is_none(),
            };
            if is_alike {
                return self.pass_up(at, old.winner, new);
            }
        }
    }

    /// A winner has given way to its twin, or stayed. The matches from `at` up keep their results.
    fn pass_up(&mut self, mut at: usize, old_winner: u32, new: Match) {
        let mut above = at;
        while above > 0 && self.matches[above].winner == old_winner && old_winner != new.winner {
            self.matches[above].winner = new.winner;
            above /= 2;
        }
        while at > 0 && self.matches[at].expiry > new.expiry {
            self.matches[at].expiry = new.expiry;
            at /= 2;
        }
    }

    /// Follows the hub to its new mass.
    pub(super) fn advance(&mut self, hub: Mass) {
        debug_assert!(hub.volume >= self.hub.volume, "certificates only look ahead");
        self.hub = hub;
        self.replay_expired(1);
    }

    /// Recurses at most 32 deep.
    fn replay_expired(&mut self, at: usize) {
        if self.matches.get(at).is_some_and(|played| played.expiry < self.hub.volume) {
            self.replay_expired(2 * at);
            self.replay_expired(2 * at + 1);
            self.matches[at] = self.play(at);
        }
    }

    #[inline]
    fn result(&self, at: usize) -> Match {
        self.matches.get(at).copied().unwrap_or_else(|| {
            let slot = at - self.matches.len();
            let winner = if self.slots[slot].is_vacant() { NONE } else { slot as u32 };
            Match { winner, expiry: f64::INFINITY }
        })
    }

    #[inline]
    fn play(&self, at: usize) -> Match {
        let (left, right) = (self.result(2 * at), self.result(2 * at + 1));
        let below = f64::min(left.expiry, right.expiry);
        let slot = |side: Match| self.slots.get(side.winner as usize);
        let (Some(x), Some(y)) = (slot(left), slot(right)) else {
            return Match { winner: left.winner.min(right.winner), expiry: below };
        };
        if x.is_twin_of(y) {
            return Match { winner: left.winner, expiry: below };
        }
        let lead = self.gain(x) - self.gain(y);
        let (winner, x, y) = if lead >= 0.0 { (left.winner, x, y) } else { (right.winner, y, x) };
        let growth = safe_growth(self.hub, x, y, lead.abs());
        Match { winner, expiry: below.min(self.hub.volume * (1.0 + growth)) }
    }
}

/// The share by which the hub's volume can grow before `y` may gain more than `x`.
///
/// For a hub of volume d and inner weight a, `x` leads while this is positive:
///
/// ```text
/// (r_y − r_x)·d² + (2(w_x − w_y) + r_y·d_x − r_x·d_y)·d + 2(w_x·d_y − w_y·d_x) − a·(d_x − d_y)
/// ```
///
/// When d grows by t, a grows by between 0 and 2t. The worse of the two leaves a quadratic in t,
/// whose first root is the answer. All is in units of d, so that no scale of weights overflows.
#[inline]
fn safe_growth(hub: Mass, x: &Candidate, y: &Candidate, lead: f64) -> f64 {
    let unit = hub.volume.recip();
    let (d_x, d_y) = (x.mass.volume * unit, y.mass.volume * unit);
    let constant = (lead + CERTIFICATE_TOLERANCE) * (1.0 + d_x) * (1.0 + d_y);
    let square = y.mass.association - x.mass.association;
    let linear = 2.0 * (square + (x.weight - y.weight) * unit - (d_x - d_y).max(0.0))
        + (y.mass.association * d_x - x.mass.association * d_y);
    let discriminant = linear * linear - 4.0 * square * constant;
    if discriminant < 0.0 {
        return f64::INFINITY;
    }
    // `max` turns the NaN of an overflow into "at once".
    let divisor = discriminant.sqrt() - linear;
    if divisor <= 0.0 { f64::INFINITY } else { (2.0 * constant / divisor).max(0.0) }
}
