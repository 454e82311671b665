//! The clusters of the moment, in a union-find forest, and the rows of the plain ones.
//!
//! A merge does not tell the neighbours. Their rows go on naming clusters that are gone, until a
//! reading follows each target to its root.

use std::ops::{Index, IndexMut, Range};

use rayon::prelude::*;

use super::arena::{Arena, Span};
use super::state::{ClusterState, Kind};
use crate::cluster::accumulator::{Accumulator, WeightedArc};
use crate::cluster::agglomerate::NONE;
use crate::cluster::agglomerate::gain::NO_GAIN;
use crate::cluster::agglomerate::node_lists::{NodeLists, Scratch};
use crate::cluster::agglomerate::tuning::{
    ARCS_PER_TASK, CONTRACT_TASKS_PER_THREAD, Prefetch, ROWS_PER_TASK,
};
use crate::cluster::prefetch::prefetch;
use crate::graph::root;

pub(in crate::cluster::agglomerate) struct Forest {
    /// One node of each cluster.
    names: Vec<u32>,
    parent: Vec<u32>,
    states: Vec<ClusterState>,
    arena: Arena,
    /// The next stamp.
    clock: u32,
}

impl Forest {
    /// Contracts the graph to the clusters of `lists`, numbering them afresh.
    pub(in crate::cluster::agglomerate) fn new(lists: NodeLists<'_>) -> Self {
        let names = lists.names();
        let mut number = vec![NONE; lists.graph().node_count()];
        for (&name, at) in names.iter().zip(0..) {
            number[name as usize] = at;
        }
        let arcs_of =
            |names: &[u32]| names.iter().map(|&name| lists.row_length(name) as usize).sum();
        let contract = |scratch: &mut Scratch, task: &[u32]| {
            let (mut arcs, mut ends) = (Vec::with_capacity(arcs_of(task)), vec![0]);
            lists.visit_rows(task, scratch, |_, row| {
                arcs.extend_from_slice(row);
                ends.push(arcs.len());
            });
            arcs.iter_mut().for_each(|arc| arc.target = number[arc.target as usize]);
            (arcs, ends)
        };
        let all_arcs = arcs_of(&names);
        let mut arena = Arena::for_arcs(all_arcs);
        let mut states = Vec::with_capacity(names.len());
        // In batches, so that the arcs are never all in memory twice.
        let tasks = CONTRACT_TASKS_PER_THREAD * rayon::current_num_threads();
        let rows = (ARCS_PER_TASK * names.len() / all_arcs.max(1)).clamp(1, ROWS_PER_TASK);
        for batch in names.chunks(tasks * rows) {
            let contracted: Vec<_> =
                batch.par_chunks(rows).map_init(Scratch::default, contract).collect();
            for (arcs, ends) in contracted {
                for row in ends.windows(2) {
                    let (at, span) = (states.len(), arena.push(&arcs[row[0]..row[1]]));
                    states.push(ClusterState::new(lists.mass(names[at]), at as u32, span));
                }
            }
        }
        let count = names.len() as u32;
        Self { names, parent: (0..count).collect(), states, arena, clock: count }
    }

    /// The number of clusters, absorbed ones included.
    pub(super) fn len(&self) -> usize {
        self.states.len()
    }

    pub(super) fn ids(&self) -> Range<u32> {
        0..self.len() as u32
    }

    /// `None` for [`NONE`].
    #[inline]
    pub(super) fn get(&self, cluster: u32) -> Option<&ClusterState> {
        self.states.get(cluster as usize)
    }

    /// The node by which a [`Join`](super::Join) names `cluster`.
    pub(super) fn name(&self, cluster: u32) -> u32 {
        self.names[cluster as usize]
    }

    /// The live cluster that holds `cluster`. Unlike a reading, this shortens no path.
    pub(super) fn find(&self, mut cluster: u32) -> u32 {
        while self.parent[cluster as usize] != cluster {
            cluster = self.parent[cluster as usize];
        }
        cluster
    }

    /// Makes `cluster` the youngest.
    pub(super) fn restamp(&mut self, cluster: u32) {
        self.states[cluster as usize].restamp(self.clock);
        self.clock += 1;
    }

    /// Merges two clusters that share `weight`, and takes both from the queue. Their rows are the
    /// caller's to combine.
    pub(super) fn unite(&mut self, kept: u32, absorbed: u32, weight: f64) {
        debug_assert!(
            kept != absorbed && self.find(kept) == kept && self.find(absorbed) == absorbed
        );
        self.parent[absorbed as usize] = kept;
        self[kept].mass = self[kept].mass.with(self[absorbed].mass, weight);
        self[kept].priority = NO_GAIN;
        let gone = &mut self[absorbed];
        (gone.kind, gone.stamp, gone.priority) = (Kind::Absorbed, u32::MAX, NO_GAIN);
    }

    /// A plain cluster's row, whose targets may since have been absorbed.
    #[inline]
    pub(super) fn stored_row(&self, cluster: u32) -> &[WeightedArc] {
        &self.arena[self[cluster].span()]
    }

    /// Stores `row` in place of a plain cluster's old one. The caller must give it the new span.
    pub(super) fn store_row(&mut self, cluster: u32, row: &[WeightedArc]) -> Span {
        let old = self[cluster].span();
        if row.len() <= old.len() {
            return self.arena.overwrite(old, row);
        }
        if !self.arena.has_room_for(row) {
            self[cluster].kind = Kind::unscanned(Span::EMPTY);
            self.arena.compact(self.states.iter_mut().filter_map(|state| match &mut state.kind {
                Kind::Plain { span, .. } => Some(span),
                _ => None,
            }));
        }
        self.arena.push(row)
    }

    /// Sums stored rows into `sums`, with one arc for each live cluster but `owner`.
    #[inline]
    pub(super) fn read_rows<const N: usize>(
        &mut self,
        owner: u32,
        spans: [Span; N],
        sums: &mut Accumulator,
    ) {
        sums.start(owner, spans.iter().map(|span| span.len()).sum());
        for span in spans {
            resolve(&mut self.parent, &self.states, &mut self.arena[span], sums);
        }
    }

    /// As [`read_rows`](Self::read_rows), for arcs that are kept elsewhere.
    pub(super) fn read_arcs(
        &mut self,
        owner: u32,
        arcs: &mut [WeightedArc],
        sums: &mut Accumulator,
    ) {
        sums.start(owner, arcs.len());
        resolve(&mut self.parent, &self.states, arcs, sums);
    }

    #[inline]
    pub(super) fn prefetch_state(&self, cluster: u32) {
        prefetch(&self.states, cluster as usize);
    }

    #[inline]
    pub(super) fn prefetch_row(&self, span: Span) {
        self.arena.prefetch(span);
    }

    /// Asks for the memory of the clusters near the top of the queue, given by their place in it.
    /// Each stage reads what the one before asked for when the same cluster was further down.
    #[inline]
    pub(super) fn prefetch_upcoming(&self, upcoming: impl Fn(usize) -> Option<u32>) {
        let [for_state, for_row, for_nearest_row, for_neighbours] = Prefetch::QUEUE_PLACES;
        let plain_at = |place| match self[upcoming(place)?].kind {
            Kind::Plain { span, nearest, .. } => Some((span, nearest)),
            _ => None,
        };
        let span_of = |nearest: u32| self.get(nearest).map(ClusterState::span);
        let prefetch_cluster = |cluster: u32| {
            self.prefetch_state(cluster);
            prefetch(&self.names, cluster as usize);
        };
        if let Some(cluster) = upcoming(for_state) {
            prefetch_cluster(cluster);
        }
        if let Some((span, nearest)) = plain_at(for_row) {
            self.prefetch_row(span);
            if nearest != NONE {
                prefetch_cluster(nearest);
            }
        }
        if let Some(span) = plain_at(for_nearest_row).and_then(|(_, nearest)| span_of(nearest)) {
            self.prefetch_row(span);
        }
        if let Some((span, nearest)) = plain_at(for_neighbours) {
            for span in [span, span_of(nearest).unwrap_or(Span::EMPTY)] {
                for arc in self.arena[span].iter().take(Prefetch::NEIGHBOURS) {
                    self.prefetch_state(self.parent[arc.target as usize]);
                }
            }
        }
    }
}

/// Adds `arcs` to `sums` under the roots of their targets.
#[inline]
fn resolve(
    parent: &mut [u32],
    states: &[ClusterState],
    arcs: &mut [WeightedArc],
    sums: &mut Accumulator,
) {
    for batch in arcs.chunks_mut(Prefetch::ARCS) {
        // Two steps without a branch reach nearly every root, and their reads overlap.
        for arc in &mut *batch {
            let above = parent[parent[arc.target as usize] as usize];
            parent[arc.target as usize] = above;
            arc.target = above;
            prefetch(states, above as usize);
        }
        sums.extend(
            batch.iter().map(|&arc| WeightedArc { target: root(parent, arc.target), ..arc }),
        );
    }
}

impl Index<u32> for Forest {
    type Output = ClusterState;

    #[inline]
    fn index(&self, cluster: u32) -> &ClusterState {
        &self.states[cluster as usize]
    }
}

impl IndexMut<u32> for Forest {
    #[inline]
    fn index_mut(&mut self, cluster: u32) -> &mut ClusterState {
        &mut self.states[cluster as usize]
    }
}
