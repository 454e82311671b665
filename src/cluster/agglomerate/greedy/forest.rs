//! The clusters of the moment.
//!
//! A merge does not tell the neighbours. Their rows go on naming clusters that are gone, until a
//! reading follows each name to the cluster that holds it now.

use std::ops::{Index, IndexMut};

use rayon::prelude::*;

use super::cluster::{Cluster, Kind, NEVER};
use super::rows::{Row, Rows};
use crate::cluster::accumulator::{Accumulator, WeightedArc};
use crate::cluster::agglomerate::NONE;
use crate::cluster::agglomerate::groups::{Groups, Scratch};
use crate::cluster::prefetch::prefetch;
use crate::graph::root;

/// Clusters for each task.
const BATCH: usize = 512;
/// Arcs whose memory is asked for together.
const STAGE: usize = 256;
/// A longer row hides the wait for its neighbours by itself.
const NEIGHBOURS_TO_WARM: usize = 24;

pub(super) struct Forest {
    /// One node of each cluster.
    names: Vec<u32>,
    parent: Vec<u32>,
    pub(super) clusters: Vec<Cluster>,
    pub(super) rows: Rows,
    clock: u32,
}

impl Forest {
    /// Contracts the graph to `groups`, numbering them afresh.
    pub(super) fn new(groups: Groups<'_>) -> Self {
        let names = groups.names();
        let mut number = vec![NONE; groups.graph().node_count()];
        for (&name, at) in names.iter().zip(0..) {
            number[name as usize] = at;
        }
        let arcs_of =
            |names: &[u32]| names.iter().map(|&name| groups.row_length(name) as usize).sum();
        let contract = |scratch: &mut Scratch, batch: &[u32]| {
            let (mut arcs, mut ends) = (Vec::with_capacity(arcs_of(batch)), vec![0]);
            groups.visit_rows(batch, scratch, |_, row| {
                arcs.extend_from_slice(row);
                ends.push(arcs.len());
            });
            arcs.iter_mut().for_each(|arc| arc.target = number[arc.target as usize]);
            (arcs, ends)
        };
        let mut rows = Rows::for_arcs(arcs_of(&names));
        let mut clusters = Vec::with_capacity(names.len());
        // In waves, so that the arcs are never in memory twice.
        for wave in names.chunks(BATCH * 8 * rayon::current_num_threads()) {
            let batches: Vec<_> =
                wave.par_chunks(BATCH).map_init(Scratch::default, contract).collect();
            for (arcs, ends) in batches {
                for span in ends.windows(2) {
                    let (at, row) = (clusters.len(), rows.push(&arcs[span[0]..span[1]]));
                    clusters.push(Cluster::new(groups.mass(names[at]), at as u32, row));
                }
            }
        }
        let count = names.len() as u32;
        Self { names, parent: (0..count).collect(), clusters, rows, clock: count }
    }

    pub(super) fn name(&self, cluster: u32) -> u32 {
        self.names[cluster as usize]
    }

    /// Makes `cluster` the youngest.
    pub(super) fn restamp(&mut self, cluster: u32) {
        self.clusters[cluster as usize].restamp(self.clock);
        self.clock += 1;
    }

    /// Merges two clusters that share `weight`. Their rows are the caller's to combine.
    pub(super) fn unite(&mut self, kept: u32, absorbed: u32, weight: f64) {
        self.parent[absorbed as usize] = kept;
        self[kept].mass = self[kept].mass.with(self[absorbed].mass, weight);
        self[kept].due = NEVER;
        let gone = &mut self[absorbed];
        (gone.kind, gone.stamp, gone.due) = (Kind::Absorbed, u32::MAX, NEVER);
    }

    /// Takes a plain cluster's row from it, and stores `arcs` for it instead.
    pub(super) fn rewrite(&mut self, cluster: u32, arcs: &[WeightedArc]) -> Row {
        let old = self[cluster].row();
        if arcs.len() <= old.len() {
            return self.rows.overwrite(old, arcs);
        }
        if !self.rows.has_room_for(arcs) {
            self[cluster].kind = Kind::plain(Row::default());
            self.rows.compact(self.clusters.iter_mut().filter_map(|live| match &mut live.kind {
                Kind::Plain { row, .. } => Some(row),
                _ => None,
            }));
        }
        self.rows.push(arcs)
    }

    /// Adds a stored row to the accumulator, under today's names.
    #[inline]
    pub(super) fn resolve_row(&mut self, row: Row, accumulator: &mut Accumulator) {
        resolve(&mut self.parent, &self.clusters, &mut self.rows[row], accumulator);
    }

    /// Makes the accumulator the row of `cluster`, from arcs that are kept elsewhere.
    pub(super) fn resolve(
        &mut self,
        cluster: u32,
        arcs: &mut [WeightedArc],
        accumulator: &mut Accumulator,
    ) {
        accumulator.start(cluster, arcs.len());
        resolve(&mut self.parent, &self.clusters, arcs, accumulator);
    }

    /// Asks for the memory of the clusters whose turn is near, given by their distance from it.
    /// Each step reads what the step before asked for when the same cluster was further away.
    #[inline]
    pub(super) fn warm(&self, upcoming: impl Fn(usize) -> Option<u32>) {
        let plain_at = |distance| match self[upcoming(distance)?].kind {
            Kind::Plain { row, partner, .. } => Some((row, partner)),
            _ => None,
        };
        let row_of = |partner: u32| self.clusters.get(partner as usize).map(Cluster::row);
        let warm_cluster = |cluster: u32| {
            prefetch(&self.clusters, cluster as usize);
            prefetch(&self.names, cluster as usize);
        };
        if let Some(cluster) = upcoming(12) {
            warm_cluster(cluster);
        }
        if let Some((row, partner)) = plain_at(8) {
            self.rows.warm(row);
            if partner != NONE {
                warm_cluster(partner);
            }
        }
        if let Some(row) = plain_at(4).and_then(|(_, partner)| row_of(partner)) {
            self.rows.warm(row);
        }
        if let Some((row, partner)) = plain_at(2) {
            for row in [row, row_of(partner).unwrap_or_default()] {
                for arc in self.rows[row].iter().take(NEIGHBOURS_TO_WARM) {
                    prefetch(&self.clusters, self.parent[arc.target as usize] as usize);
                }
            }
        }
    }
}

#[inline]
fn resolve(
    parent: &mut [u32],
    clusters: &[Cluster],
    arcs: &mut [WeightedArc],
    accumulator: &mut Accumulator,
) {
    for stage in arcs.chunks_mut(STAGE) {
        // Two steps without a branch reach nearly every root, and their reads overlap.
        for arc in &mut *stage {
            let above = parent[parent[arc.target as usize] as usize];
            parent[arc.target as usize] = above;
            arc.target = above;
            prefetch(clusters, above as usize);
        }
        accumulator.extend(
            stage.iter().map(|&arc| WeightedArc { target: root(parent, arc.target), ..arc }),
        );
    }
}

impl Index<u32> for Forest {
    type Output = Cluster;

    #[inline]
    fn index(&self, cluster: u32) -> &Cluster {
        &self.clusters[cluster as usize]
    }
}

impl IndexMut<u32> for Forest {
    #[inline]
    fn index_mut(&mut self, cluster: u32) -> &mut Cluster {
        &mut self.clusters[cluster as usize]
    }
}
