//! Merges of positive gain, in parallel rounds of reciprocal nearest neighbours.
//!
//! The gain obeys Ward's update, and a pair without an edge never gains. So while gains are
//! positive it is *reducible*: the union of two clusters that are each other's nearest neighbour is
//! no nearer to a third than the nearer of the two was. Such a pair is therefore merged by the
//! greedy method too, sooner or later, and all such pairs can be merged at once.

use rayon::prelude::*;

use super::gain::gain;
use super::node_lists::{NodeLists, Scratch};
use super::tuning::{
    MAX_WAITING_PER_MERGE, MEAN_ROW_PADDING, Prefetch, ROWS_PER_TASK, TIE_BITS, Tuning,
};
use super::{Join, NONE};
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::prefetch::prefetch;
use crate::cluster::{Cancelled, Control};

const NO_ARC: WeightedArc = WeightedArc { target: NONE, weight: 0.0 };

/// Merges reciprocal nearest neighbours until that stops paying.
pub(super) fn merge_reciprocal_pairs(
    lists: &mut NodeLists<'_>,
    tuning: Tuning,
    joins: &mut Vec<Join>,
    control: &Control,
) -> Result<(), Cancelled> {
    let graph = lists.graph();
    let n = graph.node_count();
    let budget = tuning.round_budget.saturating_mul(MEAN_ROW_PADDING + graph.targets().len() / n);
    let mut rounds = Rounds {
        searches: vec![
            NeighbourSearch {
                nearest: NONE,
                budget: budget.try_into().unwrap_or(u32::MAX)
            };
            n
        ],
        changed: vec![false; n],
        stale: lists.names(),
        lists,
        waiting: Vec::new(),
    };
    loop {
        control.report(joins.len(), n)?;
        let before = joins.len();
        rounds.search_and_merge(joins);
        let merged = &joins[before..];
        if merged.len() * MAX_WAITING_PER_MERGE <= rounds.waiting.len() {
            return Ok(());
        }
        rounds.find_stale(merged);
    }
}

/// A cluster's search for its nearest neighbour.
#[derive(Clone, Copy)]
struct NeighbourSearch {
    /// `NONE` if it is unknown or gains nothing.
    nearest: u32,
    /// The arcs that it may still read. A hub would read its row every round for a single merge.
    budget: u32,
}

struct Rounds<'a, 'graph> {
    lists: &'a mut NodeLists<'graph>,
    searches: Vec<NeighbourSearch>,
    /// Whether a cluster has merged in this round, or was absorbed in an earlier one.
    changed: Vec<bool>,
    /// Clusters whose nearest neighbour is not known.
    stale: Vec<u32>,
    /// Clusters whose nearest neighbour is known, and has another.
    waiting: Vec<u32>,
}

impl Rounds<'_, '_> {
    /// One round: the stale clusters search in parallel, then all reciprocal pairs merge.
    fn search_and_merge(&mut self, joins: &mut Vec<Join>) {
        self.stale.retain(|&cluster| {
            let budget = &mut self.searches[cluster as usize].budget;
            budget.checked_sub(self.lists.row_length(cluster)).map(|left| *budget = left).is_some()
        });
        let mut found = vec![NO_ARC; self.stale.len()];
        let tasks = self.stale.par_chunks(ROWS_PER_TASK).zip(found.par_chunks_mut(ROWS_PER_TASK));
        tasks.for_each_init(Scratch::default, |scratch, (clusters, found)| {
            self.lists.visit_rows(clusters, scratch, |at, row| {
                found[at] = nearest_neighbour(self.lists, clusters[at], row);
            });
        });
        for (at, &WeightedArc { target: nearest, weight }) in found.iter().enumerate() {
            if let Some(later) =
                found.get(at + Prefetch::ITEMS_AHEAD).filter(|later| later.target != NONE)
            {
                for cluster in [later.target, self.stale[at + Prefetch::ITEMS_AHEAD]] {
                    prefetch(&self.searches, cluster as usize);
                    self.lists.prefetch(cluster);
                }
            }
            let cluster = self.stale[at];
            match self.searches.get(nearest as usize) {
                Some(search) if search.nearest == cluster => {
                    joins.push(self.lists.merge(cluster, nearest, weight));
                    self.searches[nearest as usize].nearest = NONE;
                    self.changed[cluster as usize] = true;
                    self.changed[nearest as usize] = true;
                }
                Some(_) => {
                    self.searches[cluster as usize].nearest = nearest;
                    self.waiting.push(cluster);
                }
                None => {}
            }
        }
    }

    /// By reducibility, a nearest neighbour stays so until it or the cluster merges.
    fn find_stale(&mut self, merged: &[Join]) {
        self.stale.clear();
        self.waiting.retain(|&cluster| {
            if self.changed[cluster as usize] {
                return false;
            }
            let nearest = &mut self.searches[cluster as usize].nearest;
            let is_stale = self.changed[*nearest as usize];
            if is_stale {
                *nearest = NONE;
                self.stale.push(cluster);
            }
            !is_stale
        });
        for join in merged {
            self.changed[join.kept as usize] = false;
            self.stale.push(join.kept);
        }
    }
}

/// The arc of highest positive gain, or [`NO_ARC`].
#[inline]
fn nearest_neighbour(lists: &NodeLists<'_>, cluster: u32, row: &[WeightedArc]) -> WeightedArc {
    let own = lists.mass(cluster);
    // The gain, the tie-break and the place in one integer, whose maximum needs no branch.
    let rank = |(arc, at): (&WeightedArc, u32)| {
        let gain = gain(own, lists.mass(arc.target), arc.weight).max(0.0);
        // Gains that differ by rounding alone are a tie.
        let rounded = (gain.to_bits() + (1 << TIE_BITS) / 2) >> TIE_BITS;
        u128::from(rounded) << 64
            | u128::from(tie_break(cluster, arc.target)) << 32
            | u128::from(at)
    };
    match row.iter().zip(0..).map(rank).max() {
        Some(best) if best >> 64 > 0 => row[best as u32 as usize],
        _ => NO_ARC,
    }
}

/// Breaks ties alike from both ends, and without a pattern: an ordered rule would make every node
/// of a path choose the same side, and leave one reciprocal pair a round.
#[inline]
fn tie_break(u: u32, v: u32) -> u32 {
    let mix = |node: u32| {
        let spread = node.wrapping_mul(0x9E37_79B1);
        spread ^ spread >> 15
    };
    (mix(u) ^ mix(v)).wrapping_mul(0x85EB_CA6B)
}
