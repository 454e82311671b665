//! What the greedy method knows of one cluster.

use super::arena::Span;
use super::envelope::Envelope;
use crate::cluster::agglomerate::NONE;
use crate::cluster::agglomerate::gain::{Mass, NO_GAIN};

/// Clusters are read in no order, so each fills exactly one cache line.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub(in crate::cluster::agglomerate) struct ClusterState {
    pub(super) mass: Mass,
    /// An upper bound on the gains of the pairs with hubs that it covers.
    pub(super) hub_bound: f64,
    /// Its key in the queue, or [`NO_GAIN`] if it is not queued.
    pub(super) priority: f64,
    /// The time of the last change that outdated what others know of it. Higher is younger, and no
    /// two live clusters have the same.
    pub(super) stamp: u32,
    /// One bit for each hub whose candidate it is. Hubs share bits, as in a Bloom filter.
    candidate_bits: u32,
    pub(super) kind: Kind,
}

const _: () = assert!(size_of::<ClusterState>() == 64);

#[derive(Debug, Clone, Copy)]
pub(super) enum Kind {
    Plain {
        /// Where its row is stored.
        span: Span,
        /// Its nearest older plain neighbour at its last scan, or [`NONE`].
        nearest: u32,
        /// The weight that it shares with `nearest`.
        weight: f64,
        /// About how often it has scanned its row where a hub would not have.
        wasted_scans: u8,
    },
    Hub {
        index: HubIndex,
        envelope: Envelope,
    },
    Absorbed,
}

/// A hub's place in [`Hubs`](super::hubs::Hubs).
#[derive(Debug, Clone, Copy)]
pub(super) struct HubIndex(pub(super) u32);

impl Kind {
    /// A plain cluster that has yet to look for its nearest neighbour.
    pub(super) fn unscanned(span: Span) -> Self {
        Self::Plain { span, nearest: NONE, weight: 0.0, wasted_scans: 0 }
    }
}

impl ClusterState {
    pub(super) fn new(mass: Mass, stamp: u32, span: Span) -> Self {
        let kind = Kind::unscanned(span);
        Self { mass, hub_bound: NO_GAIN, priority: NO_GAIN, stamp, candidate_bits: 0, kind }
    }

    /// Empty unless the cluster is plain.
    #[inline]
    pub(super) fn span(&self) -> Span {
        if let Kind::Plain { span, .. } = self.kind { span } else { Span::EMPTY }
    }

    #[inline]
    pub(super) fn as_hub(&self) -> Option<(HubIndex, Envelope)> {
        if let Kind::Hub { index, envelope } = self.kind { Some((index, envelope)) } else { None }
    }

    #[inline]
    pub(super) fn is_hub(&self) -> bool {
        matches!(self.kind, Kind::Hub { .. })
    }

    /// An absorbed cluster is older than none.
    #[inline]
    pub(super) fn is_older_than(&self, other: &Self) -> bool {
        self.stamp < other.stamp
    }

    /// Spares most look-ups among a hub's candidates.
    #[inline]
    pub(super) fn may_be_candidate_of(&self, hub: HubIndex) -> bool {
        self.candidate_bits & 1u32.rotate_left(hub.0) != 0
    }

    pub(super) fn mark_as_candidate_of(&mut self, hub: HubIndex) {
        self.candidate_bits |= 1u32.rotate_left(hub.0);
    }

    /// Outdates it wherever it is a candidate or a nearest neighbour.
    pub(super) fn restamp(&mut self, stamp: u32) {
        (self.stamp, self.candidate_bits) = (stamp, 0);
    }
}
