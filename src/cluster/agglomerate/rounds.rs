//! Merges of positive gain, in parallel rounds.
//!
//! The gain obeys Ward's update, and a pair without an edge never gains. So while gains are
//! positive, the union of two clusters that are each other's best is no better a partner for a
//! third than the better of the two was. Such a pair is therefore merged by the greedy method too,
//! sooner or later, and all such pairs can be merged at once.

use rayon::prelude::*;

use super::gain::gain;
use super::groups::{Groups, Scratch};
use super::{Join, NONE, Tuning};
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::prefetch::prefetch;
use crate::cluster::{Cancelled, Control};

/// Clusters for each task, enough to outweigh handing it to another thread.
const BATCH: usize = 512;
/// Rounds end when fewer than one in this many waiting clusters merge.
const LEAST_YIELD: usize = 256;
const LOOKAHEAD: usize = 16;

/// Merges mutually best pairs until that stops paying.
pub(super) fn merge_mutual_pairs(
    groups: &mut Groups<'_>,
    tuning: Tuning,
    joins: &mut Vec<Join>,
    control: &Control,
) -> Result<(), Cancelled> {
    let graph = groups.graph();
    let n = graph.node_count();
    let budget = tuning.round_budget.saturating_mul(4 + graph.targets().len() / n);
    let mut rounds = Rounds {
        suits: vec![Suit { partner: NONE, budget: budget.try_into().unwrap_or(u32::MAX) }; n],
        changed: vec![false; n],
        unsure: groups.names(),
        groups,
        waiting: Vec::new(),
    };
    loop {
        control.report(joins.len(), n)?;
        let before = joins.len();
        rounds.play(joins);
        let merged = &joins[before..];
        if merged.len() * LEAST_YIELD <= rounds.waiting.len() {
            return Ok(());
        }
        rounds.find_unsure(merged);
    }
}

/// A cluster's search for a partner.
#[derive(Clone, Copy)]
struct Suit {
    /// Its choice, or `NONE` if that is unknown or gains nothing.
    partner: u32,
    /// The arcs that it may still read. A hub would read its row every round for a single merge.
    budget: u32,
}

struct Rounds<'a, 'graph> {
    groups: &'a mut Groups<'graph>,
    suits: Vec<Suit>,
    changed: Vec<bool>,
    /// Clusters that have to choose.
    unsure: Vec<u32>,
    /// Clusters whose choice stands but is not returned.
    waiting: Vec<u32>,
}

impl Rounds<'_, '_> {
    fn play(&mut self, joins: &mut Vec<Join>) {
        self.unsure.retain(|&cluster| {
            let budget = &mut self.suits[cluster as usize].budget;
            budget.checked_sub(self.groups.row_length(cluster)).map(|left| *budget = left).is_some()
        });
        let mut choices = vec![WeightedArc { target: NONE, weight: 0.0 }; self.unsure.len()];
        let batches = self.unsure.par_chunks(BATCH).zip(choices.par_chunks_mut(BATCH));
        batches.for_each_init(Scratch::default, |scratch, (clusters, choices)| {
            self.groups.visit_rows(clusters, scratch, |at, row| {
                choices[at] = choose(self.groups, clusters[at], row);
            });
        });
        for (at, &WeightedArc { target: partner, weight }) in choices.iter().enumerate() {
            if let Some(later) = choices.get(at + LOOKAHEAD).filter(|later| later.target != NONE) {
                for cluster in [later.target, self.unsure[at + LOOKAHEAD]] {
                    prefetch(&self.suits, cluster as usize);
                    self.groups.prefetch(cluster);
                }
            }
            let cluster = self.unsure[at];
            match self.suits.get(partner as usize) {
                Some(suit) if suit.partner == cluster => {
                    joins.push(self.groups.merge(cluster, partner, weight));
                    self.suits[partner as usize].partner = NONE;
                    self.changed[cluster as usize] = true;
                    self.changed[partner as usize] = true;
                }
                Some(_) => {
                    self.suits[cluster as usize].partner = partner;
                    self.waiting.push(cluster);
                }
                None => {}
            }
        }
    }

    /// A choice stands until the cluster or its partner merges.
    fn find_unsure(&mut self, merged: &[Join]) {
        self.unsure.clear();
        self.waiting.retain(|&cluster| {
            if self.changed[cluster as usize] {
                return false;
            }
            let partner = &mut self.suits[cluster as usize].partner;
            let jilted = self.changed[*partner as usize];
            if jilted {
                *partner = NONE;
                self.unsure.push(cluster);
            }
            !jilted
        });
        for join in merged {
            self.changed[join.kept as usize] = false;
            self.unsure.push(join.kept);
        }
    }
}

/// The arc of highest positive gain.
#[inline]
fn choose(groups: &Groups<'_>, cluster: u32, row: &[WeightedArc]) -> WeightedArc {
    let own = groups.mass(cluster);
    let rank = |(arc, at): (&WeightedArc, u32)| {
        let gain = gain(own, groups.mass(arc.target), arc.weight).max(0.0);
        // Gains that differ by rounding alone are a tie.
        let rounded = (gain.to_bits() + 32) >> 6;
        u128::from(rounded) << 64 | u128::from(lot(cluster, arc.target)) << 32 | u128::from(at)
    };
    match row.iter().zip(0..).map(rank).max() {
        Some(best) if best >> 64 > 0 => row[best as u32 as usize],
        _ => WeightedArc { target: NONE, weight: 0.0 },
    }
}

/// Breaks ties alike from both ends, and without a pattern: an ordered rule would make every node
/// of a path choose the same side, and leave one mutual pair a round.
#[inline]
fn lot(u: u32, v: u32) -> u32 {
    let mix = |node: u32| {
        let spread = node.wrapping_mul(0x9E37_79B1);
        spread ^ spread >> 15
    };
    (mix(u) ^ mix(v)).wrapping_mul(0x85EB_CA6B)
}
