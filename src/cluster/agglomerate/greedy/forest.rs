//! The clusters of the moment, in a union-find forest.

use std::ops::{Index, IndexMut};

use crate::cluster::agglomerate::gain::Mass;
use crate::prefetch::prefetch;

/// The stamp of a cluster that is no more. To all who still name it, it is younger than they are.
pub(super) const ABSORBED: u32 = u32::MAX;

/// All that the reader of a row needs to know of a neighbour, within one cache line.
#[derive(Debug, Clone, Copy)]
#[repr(C, align(32))]
pub(super) struct State {
    pub(super) mass: Mass,
    /// The time of its last merge. Higher is younger.
    pub(super) stamp: u32,
    /// A Bloom filter of the hubs at which it is parked.
    pub(super) hub_filter: u32,
    /// Its place in the last [`RowSum`](super::sum::RowSum) that it was in.
    pub(super) slot: i64,
}

pub(super) struct Forest {
    pub(super) parent: Vec<u32>,
    pub(super) states: Vec<State>,
    /// The next stamp.
    clock: u32,
    #[cfg(test)]
    pub(super) reads: std::sync::atomic::AtomicUsize,
}

impl Forest {
    /// The first cluster is the oldest.
    pub(super) fn new(masses: Vec<Mass>) -> Self {
        let state = |(mass, stamp)| State { mass, stamp, hub_filter: 0, slot: 0 };
        let count = masses.len() as u32;
        let states = masses.into_iter().zip(0..).map(state).collect();
        Self {
            parent: (0..count).collect(),
            states,
            clock: count,
            #[cfg(test)]
            reads: 0.into(),
        }
    }

    /// From now on, an arc to `absorbed` leads to `kept`.
    pub(super) fn link(&mut self, kept: u32, absorbed: u32) {
        self.parent[absorbed as usize] = kept;
        self[absorbed].stamp = ABSORBED;
    }

    /// Gives a cluster a new mass, which makes it the youngest.
    pub(super) fn grow(&mut self, cluster: u32, mass: Mass) {
        (self[cluster].mass, self[cluster].stamp) = (mass, self.clock);
        self.clock += 1;
    }

    /// Lets tests bound the work of a build without timing it.
    #[inline]
    pub(super) fn count_reads(&self, _arcs: usize) {
        #[cfg(test)]
        self.reads.fetch_add(_arcs, std::sync::atomic::Ordering::Relaxed);
    }

    #[inline]
    pub(super) fn prefetch(&self, cluster: u32) {
        prefetch(&self.states, cluster as usize);
    }
}

impl Index<u32> for Forest {
    type Output = State;

    #[inline]
    fn index(&self, cluster: u32) -> &State {
        &self.states[cluster as usize]
    }
}

impl IndexMut<u32> for Forest {
    #[inline]
    fn index_mut(&mut self, cluster: u32) -> &mut State {
        &mut self.states[cluster as usize]
    }
}
