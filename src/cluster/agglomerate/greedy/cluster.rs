//! What the greedy method knows of one cluster.

use super::promise::Promise;
use super::rows::Row;
use crate::cluster::agglomerate::NONE;
use crate::cluster::agglomerate::gain::Mass;

/// No gain at all.
pub(super) const NEVER: f64 = f64::NEG_INFINITY;

/// Clusters are read in no order, so each fills exactly one cache line.
#[derive(Debug, Clone, Copy)]
#[repr(align(64))]
pub(super) struct Cluster {
    pub(super) mass: Mass,
    /// The most that it can gain with a hub at which it has no seat.
    pub(super) hub_bound: f64,
    /// Its place in the queue.
    pub(super) due: f64,
    /// Rises with every change that outdates what others know of it. Higher is younger.
    pub(super) stamp: u32,
    /// One bit for each hub at which it has a seat. Hubs share bits.
    seats: u32,
    pub(super) kind: Kind,
}

const _: () = assert!(size_of::<Cluster>() == 64);

#[derive(Debug, Clone, Copy)]
pub(super) enum Kind {
    Plain {
        row: Row,
        /// The best of its pairs with older plain clusters, when it last read its row.
        partner: u32,
        weight: f64,
        /// How often its row was read where a hub's would not have been.
        waste: u8,
    },
    Hub {
        index: HubIndex,
        promise: Promise,
    },
    Absorbed,
}

/// A hub's place in the list of hubs.
#[derive(Debug, Clone, Copy)]
pub(super) struct HubIndex(pub(super) u32);

impl Kind {
    pub(super) fn plain(row: Row) -> Self {
        Self::Plain { row, partner: NONE, weight: 0.0, waste: 0 }
    }
}

impl Cluster {
    pub(super) fn new(mass: Mass, stamp: u32, row: Row) -> Self {
        Self { mass, hub_bound: NEVER, due: NEVER, stamp, seats: 0, kind: Kind::plain(row) }
    }

    /// Empty unless the cluster is plain.
    #[inline]
    pub(super) fn row(&self) -> Row {
        if let Kind::Plain { row, .. } = self.kind { row } else { Row::default() }
    }

    #[inline]
    pub(super) fn as_hub(&self) -> Option<(HubIndex, Promise)> {
        if let Kind::Hub { index, promise } = self.kind { Some((index, promise)) } else { None }
    }

    /// Spares most look-ups among a hub's seats.
    #[inline]
    pub(super) fn may_sit_at(&self, hub: HubIndex) -> bool {
        self.seats & 1u32.rotate_left(hub.0) != 0
    }

    pub(super) fn note_seat(&mut self, hub: HubIndex) {
        self.seats |= 1u32.rotate_left(hub.0);
    }

    /// Outdates its seats, and the offers that name it.
    pub(super) fn restamp(&mut self, stamp: u32) {
        (self.stamp, self.seats) = (stamp, 0);
    }
}
