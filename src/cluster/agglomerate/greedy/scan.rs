//! The search of a row for nearest neighbours.

use std::hint::select_unpredictable;
use std::ops::Range;

use rayon::prelude::*;

use super::forest::Forest;
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::agglomerate::NONE;
use crate::cluster::agglomerate::gain::{NO_GAIN, gain};
use crate::cluster::agglomerate::tuning::{Prefetch, ROWS_PER_TASK};

/// The other end of a pair.
#[derive(Debug, Clone, Copy)]
pub(super) struct Neighbour {
    pub(super) cluster: u32,
    pub(super) weight: f64,
    pub(super) gain: f64,
}

impl Neighbour {
    const ABSENT: Self = Self { cluster: NONE, weight: 0.0, gain: NO_GAIN };
}

/// What a plain cluster finds in its row. Younger plain neighbours cover their pairs themselves.
pub(super) struct Scan {
    /// The nearest of the older plain neighbours.
    pub(super) older: Neighbour,
    /// The nearest hub, as it is now.
    hub: Neighbour,
    /// The most that a pair with any hub can gain within that hub's envelope.
    pub(super) hub_bound: f64,
}

impl Scan {
    /// Scans a row that has one arc for each neighbour of the moment. The first of equals wins.
    #[inline]
    pub(super) fn of(forest: &Forest, cluster: u32, row: &[WeightedArc]) -> Self {
        let own = &forest[cluster];
        let (mut hub, mut hub_bound) = (Neighbour::ABSENT, NO_GAIN);
        let (mut best, mut best_at) = (NO_GAIN, usize::MAX);
        for (at, &WeightedArc { target, weight }) in row.iter().enumerate() {
            let other = &forest[target];
            let gain = gain(own.mass, other.mass, weight);
            if let Some((_, envelope)) = other.as_hub() {
                hub_bound = envelope.bound(other.mass.volume, own.mass, weight).max(hub_bound);
                if gain > hub.gain {
                    hub = Neighbour { cluster: target, weight, gain };
                }
            } else {
                let better = (gain > best) & other.is_older_than(own);
                (best, best_at) = select_unpredictable(better, (gain, at), (best, best_at));
            }
        }
        let older = row.get(best_at).map_or(Neighbour::ABSENT, |arc| Neighbour {
            cluster: arc.target,
            weight: arc.weight,
            gain: best,
        });
        Self { older, hub, hub_bound }
    }

    /// Scans `clusters` in parallel, into `scans`. Stored rows are up to date until the first merge.
    pub(super) fn of_stored_rows(forest: &Forest, clusters: Range<u32>, scans: &mut Vec<Self>) {
        let last = forest.ids().end - 1;
        let scan = |cluster: u32| {
            for arc in forest.stored_row((cluster + Prefetch::ROWS_AHEAD).min(last)) {
                forest.prefetch_state(arc.target);
            }
            Self::of(forest, cluster, forest.stored_row(cluster))
        };
        clusters.into_par_iter().with_min_len(ROWS_PER_TASK).map(scan).collect_into_vec(scans);
    }

    /// The nearer of the two neighbours found.
    pub(super) fn best(&self) -> Neighbour {
        if self.hub.gain > self.older.gain { self.hub } else { self.older }
    }
}
