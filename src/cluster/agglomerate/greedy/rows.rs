//! Where each cluster's arcs are: in its row or, for a hub, parked.
//!
//! A hub that absorbs its neighbours one by one would read its whole row for each. So it *parks* the
//! arcs to neighbours that have been quiet for a while. Such an arc leaves the row, and is kept
//! twice: in the hub's [`Tiers`], which find the nearest of them, and at the neighbour, where it can
//! be found without a search. It returns to the row when the neighbour merges or the weight changes.

use std::mem::{replace, take};
use std::ops::{Index, IndexMut};

use rayon::prelude::*;

use super::forest::Forest;
use super::kernel::Query;
use super::scan::{Nearest, Scan};
use super::tiers::Tiers;
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::agglomerate::clusters::Row;
use crate::cluster::agglomerate::tuning::{ARCS_AHEAD, NODES_PER_TASK, Tuning};
use crate::prefetch::prefetch;

/// What a cluster's own merges need of it, within one cache line.
#[derive(Default)]
#[repr(align(64))]
pub(super) struct Neighbourhood {
    pub(super) row: Row,
    /// The hubs at which it is parked, with the weight of each one's arc.
    pub(super) parked_at: Row,
    pub(super) hub: Option<Box<Hub>>,
    /// The row starts with a shortlist of this many arcs, which gain more than the others.
    shortlisted: u32,
    /// The number of its lopsided merges of late.
    streak: u8,
}

pub(super) struct Hub {
    pub(super) tiers: Tiers,
    parked: usize,
    /// A neighbour is quiet if it has not merged since this time.
    quiet_since: u32,
}

impl Neighbourhood {
    pub(super) fn arc_count(&self) -> usize {
        self.row.len() + self.hub.as_ref().map_or(0, |hub| hub.parked)
    }

    /// Notes a merge of `long` and `short` arcs, and says whether it is time to park.
    pub(super) fn note_merge(&mut self, long: usize, short: usize, tuning: Tuning) -> bool {
        let is_lopsided = long >= tuning.min_hub_row && long > tuning.lopsided * short;
        self.streak = if is_lopsided { self.streak + 1 } else { self.streak / 2 };
        let is_time = self.streak >= tuning.streak;
        if is_time {
            self.streak = 0;
        }
        is_time
    }

    /// The nearest older neighbour of `cluster`, whose whole row is in the `scan`.
    pub(super) fn nearest(&mut self, forest: &Forest, cluster: u32, scan: &mut Scan) -> Nearest {
        self.shortlisted = scan.shortlist(&mut self.row) as u32;
        self.or_parked(forest, cluster, scan.nearest(&self.row))
    }

    /// The nearest older neighbour of `cluster`, after the last one has merged with another.
    pub(super) fn next_nearest(
        &mut self,
        forest: &Forest,
        cluster: u32,
        scan: &mut Scan,
    ) -> Nearest {
        scan.start(Query::older(forest, cluster), self.shortlist());
        if scan.has_gain() || self.shortlist().len() == self.row.len() {
            return self.or_parked(forest, cluster, scan.nearest(&self.row));
        }
        scan.extend(Query::older(forest, cluster), &self.row);
        self.nearest(forest, cluster, scan)
    }

    pub(super) fn shortlist(&self) -> &[WeightedArc] {
        &self.row[..self.shortlisted as usize]
    }

    /// The list grows as usual, but not past the number of the cluster's neighbours.
    fn park_at(&mut self, hub: WeightedArc) {
        let len = self.parked_at.len();
        if len == self.parked_at.capacity() {
            self.parked_at.reserve_exact(len.max(4).min(self.arc_count().saturating_sub(len)));
        }
        self.parked_at.push(hub);
    }

    fn or_parked(&mut self, forest: &Forest, cluster: u32, in_row: Nearest) -> Nearest {
        self.hub.as_mut().map_or(in_row, |hub| hub.tiers.nearest(forest, cluster, in_row))
    }
}

pub(super) struct Rows(Vec<Neighbourhood>);

impl Rows {
    pub(super) fn new(rows: Vec<Row>) -> Self {
        let all = rows.into_par_iter().with_min_len(NODES_PER_TASK);
        Self(all.map(|row| Neighbourhood { row, ..Default::default() }).collect())
    }

    pub(super) fn as_mut_slice(&mut self) -> &mut [Neighbourhood] {
        &mut self.0
    }

    /// Parks the quiet neighbours of `hub`, which last merged at the time `since` and again just now.
    pub(super) fn park(&mut self, forest: &mut Forest, hub: u32, since: u32, tuning: Tuning) {
        let Neighbourhood { row, hub: own, .. } = &mut self[hub];
        let new = || Box::new(Hub { tiers: Tiers::new(tuning), parked: 0, quiet_since: since });
        let own = own.get_or_insert_with(new);
        let quiet_since = replace(&mut own.quiet_since, since);
        let quiet: Row = row.extract_if(.., |arc| forest[arc.target].stamp < quiet_since).collect();
        row.shrink_to(2 * row.len() + tuning.min_hub_row);
        own.parked += quiet.len();
        for (at, &WeightedArc { target, weight }) in quiet.iter().enumerate() {
            if let Some(later) = quiet.get(at + ARCS_AHEAD) {
                self.prefetch(later.target);
            }
            forest[target].hub_filter |= filter_bit(hub);
            self[target].park_at(WeightedArc { target: hub, weight });
        }
        self.hub(hub).tiers.add(forest, hub, quiet);
    }

    /// Returns every parked arc that leads to `cluster`.
    #[inline]
    pub(super) fn unpark_everywhere(&mut self, forest: &mut Forest, cluster: u32) {
        if take(&mut forest[cluster].hub_filter) != 0 {
            for WeightedArc { target: hub, weight } in take(&mut self[cluster].parked_at) {
                self.give_back(hub, WeightedArc { target: cluster, weight });
            }
        }
    }

    /// Returns those of a cluster's parked arcs that have the same target as one of `arcs`.
    #[inline]
    pub(super) fn unpark(&mut self, forest: &Forest, hub: u32, arcs: &[WeightedArc]) {
        if self[hub].hub.is_none() {
            return;
        }
        let targets = arcs.iter().map(|arc| arc.target);
        let likely = targets.filter(|&target| forest[target].hub_filter & filter_bit(hub) != 0);
        likely.clone().for_each(|target| self.prefetch(target));
        likely.clone().for_each(|target| prefetch(&self[target].parked_at, 0));
        for target in likely {
            let hubs = &mut self[target].parked_at;
            if let Some(at) = hubs.iter().position(|arc| arc.target == hub) {
                let weight = hubs.swap_remove(at).weight;
                self.give_back(hub, WeightedArc { target, weight });
            }
        }
    }

    /// Takes away a cluster's neighbourhood, with all its arcs in its row.
    pub(super) fn remove(&mut self, forest: &Forest, cluster: u32) -> Neighbourhood {
        for arcs in self[cluster].hub.as_mut().map(|hub| hub.tiers.drain()).into_iter().flatten() {
            // In pieces, or what is fetched ahead would be gone from the cache by its turn.
            arcs.chunks(16 * ARCS_AHEAD).for_each(|arcs| self.unpark(forest, cluster, arcs));
        }
        take(&mut self[cluster])
    }

    fn give_back(&mut self, hub: u32, arc: WeightedArc) {
        self[hub].row.push(arc);
        self.hub(hub).parked -= 1;
    }

    fn hub(&mut self, cluster: u32) -> &mut Hub {
        self[cluster].hub.as_mut().expect("only a hub parks")
    }

    #[inline]
    pub(super) fn prefetch(&self, cluster: u32) {
        prefetch(&self.0, cluster as usize);
    }
}

#[inline]
pub(super) fn filter_bit(hub: u32) -> u32 {
    1u32.rotate_left(hub)
}

impl Index<u32> for Rows {
    type Output = Neighbourhood;

    #[inline]
    fn index(&self, cluster: u32) -> &Neighbourhood {
        &self.0[cluster as usize]
    }
}

impl IndexMut<u32> for Rows {
    #[inline]
    fn index_mut(&mut self, cluster: u32) -> &mut Neighbourhood {
        &mut self.0[cluster as usize]
    }
}
