//! The clusters of the moment, and their rows.
//!
//! A merge does not tell the neighbours. Their rows go on naming clusters that are gone, until a
//! scan follows each name to the cluster that holds it now.

use super::gain::{Mass, gain};
use crate::cluster::tally::{Arc, Tally};

/// The age of hubs and of absorbed clusters: no row covers a pair with them.
const AGELESS: u64 = u64::MAX;

/// A cluster to start from.
pub(super) struct Seed {
    /// One of its nodes.
    pub(super) name: u32,
    pub(super) mass: Mass,
    pub(super) inner: f64,
    pub(super) row: Box<[Arc]>,
}

/// A merge that a cluster proposes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Offer {
    pub(super) partner: u32,
    pub(super) weight: f64,
    pub(super) gain: f64,
}

/// What a scan reads of each neighbour, kept apart from the rest so that more of it is cached.
#[derive(Clone, Copy)]
struct Face {
    mass: Mass,
    born: u64,
}

struct Body {
    name: u32,
    inner: f64,
    row: Box<[Arc]>,
}

pub(super) struct Forest {
    parent: Vec<u32>,
    faces: Vec<Face>,
    bodies: Vec<Body>,
    clock: u64,
}

impl Forest {
    pub(super) fn new(seeds: Vec<Seed>) -> Self {
        // A longer row counts as younger, so that a hub's leaves start with nothing to cover.
        let face = |(seed, at): (&Seed, u64)| Face {
            mass: seed.mass,
            born: (seed.row.len() as u64) << 32 | at,
        };
        let body = |Seed { name, inner, row, .. }| Body { name, inner, row };
        Self {
            parent: (0..seeds.len() as u32).collect(),
            faces: seeds.iter().zip(0..).map(face).collect(),
            bodies: seeds.into_iter().map(body).collect(),
            clock: 1 << 63,
        }
    }

    pub(super) fn len(&self) -> usize {
        self.parent.len()
    }

    #[inline]
    pub(super) fn mass(&self, cluster: u32) -> Mass {
        self.faces[cluster as usize].mass
    }

    pub(super) fn name(&self, cluster: u32) -> u32 {
        self.bodies[cluster as usize].name
    }

    pub(super) fn row(&self, cluster: u32) -> &[Arc] {
        &self.bodies[cluster as usize].row
    }

    pub(super) fn take_row(&mut self, cluster: u32) -> Box<[Arc]> {
        std::mem::take(&mut self.bodies[cluster as usize].row)
    }

    pub(super) fn set_row(&mut self, cluster: u32, row: &[Arc]) {
        self.bodies[cluster as usize].row = row.into();
    }

    /// Whether a cluster that still exists is a hub.
    #[inline]
    pub(super) fn is_hub(&self, cluster: u32) -> bool {
        self.faces[cluster as usize].born == AGELESS
    }

    pub(super) fn mark_as_hub(&mut self, cluster: u32) {
        self.faces[cluster as usize].born = AGELESS;
    }

    /// The younger cluster of a pair covers it: the pair cannot have changed since its birth.
    #[inline]
    pub(super) fn covers(&self, cluster: u32, other: u32) -> bool {
        self.faces[other as usize].born < self.faces[cluster as usize].born
    }

    /// The best of the pairs that `cluster` covers. Its row must be up to date.
    pub(super) fn best_offer(&self, cluster: u32) -> Option<Offer> {
        let own = self.faces[cluster as usize];
        let mut best = Offer { partner: cluster, weight: 0.0, gain: f64::NEG_INFINITY };
        for &Arc { target, weight } in self.row(cluster) {
            let other = self.faces[target as usize];
            let gain = gain(own.mass, other.mass, weight);
            if (gain > best.gain) & (other.born < own.born) {
                best = Offer { partner: target, weight, gain };
            }
        }
        (best.partner != cluster).then_some(best)
    }

    /// Merges two clusters that share `weight`. Their rows are the caller's to combine.
    pub(super) fn unite(&mut self, kept: u32, absorbed: u32, weight: f64) {
        let (k, a) = (kept as usize, absorbed as usize);
        self.parent[a] = kept;
        self.faces[a].born = AGELESS;
        self.bodies[k].inner += self.bodies[a].inner + 2.0 * weight;
        let volume = self.faces[k].mass.volume + self.faces[a].mass.volume;
        self.faces[k].mass = Mass::new(volume, self.bodies[k].inner);
        if !self.is_hub(kept) {
            self.clock += 1;
            self.faces[k].born = self.clock;
        }
    }

    /// Adds `row` to the tally under today's names, leaving out what now lies within `cluster`.
    pub(super) fn resolve(&mut self, cluster: u32, row: &[Arc], tally: &mut Tally) {
        for &Arc { target, weight } in row {
            let other = self.find(target);
            if other != cluster {
                tally.add(other, weight);
            }
        }
    }

    #[inline]
    fn find(&mut self, name: u32) -> u32 {
        let first = self.parent[name as usize];
        let mut root = first;
        loop {
            let above = self.parent[root as usize];
            if above == root {
                break;
            }
            let skip = self.parent[above as usize];
            self.parent[root as usize] = skip;
            root = skip;
        }
        self.parent[name as usize] = root;
        root
    }
}
