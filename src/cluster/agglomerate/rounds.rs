//! Merges of positive gain, in parallel rounds of reciprocal nearest neighbours.
//!
//! The gain obeys Ward's update, and a pair without an edge never gains. So while gains are
//! positive it is *reducible*: the union of two clusters that are each other's nearest neighbour is
//! no nearer to a third than the nearer of the two was. Such a pair is therefore merged by the
//! greedy method too, sooner or later, and all such pairs can be merged at once.

use std::hint::select_unpredictable;
use std::mem::take;

use rayon::prelude::*;

use super::clusters::{Clusters, Row};
use super::gain::{Mass, gain};
use super::tuning::{ROWS_PER_TASK, TIE_BITS, Tuning};
use super::{Join, NONE};
use crate::cluster::accumulator::{Accumulator, WeightedArc};
use crate::cluster::prefetch::prefetch;
use crate::cluster::{Cancelled, Control};

const NO_ARC: WeightedArc = WeightedArc { target: NONE, weight: 0.0 };

/// Merges reciprocal nearest neighbours until that stops paying.
pub(super) fn run(
    clusters: &mut Clusters,
    tuning: Tuning,
    joins: &mut Vec<Join>,
    control: &Control,
) -> Result<(), Cancelled> {
    let node_count = joins.len() + clusters.rows.len();
    loop {
        control.report(joins.len(), node_count)?;
        let partners = find_partners(clusters);
        let pairs = partners.iter().filter(|arc| arc.target != NONE).count() / 2;
        let work: usize = clusters.rows.iter().map(|row| row.len() + 8).sum();
        if pairs * tuning.arcs_per_merge <= work {
            return Ok(());
        }
        contract(clusters, &partners, joins);
    }
}

/// For each cluster, the arc to its reciprocal nearest neighbour, or [`NO_ARC`].
#[inline(never)]
fn find_partners(Clusters { masses, rows, .. }: &Clusters) -> Vec<WeightedArc> {
    let all = || (0..rows.len()).into_par_iter().with_min_len(ROWS_PER_TASK);
    let nearest: Vec<WeightedArc> = all()
        .map(|at| {
            if let Some(later) = rows.get(at + 8) {
                prefetch(later, 0);
                prefetch(later, 5);
            }
            if let Some(later) = rows.get(at + 3) {
                for arc in later.iter().take(16) {
                    prefetch(masses, arc.target as usize);
                }
            }
            nearest_neighbour(masses, at as u32, &rows[at])
        })
        .collect();
    let is_returned = |at: usize| {
        nearest.get(nearest[at].target as usize).is_some_and(|back| back.target as usize == at)
    };
    all().map(|at| if is_returned(at) { nearest[at] } else { NO_ARC }).collect()
}

#[inline(never)]
fn contract(clusters: &mut Clusters, partners: &[WeightedArc], joins: &mut Vec<Join>) {
    let Clusters { names, masses, rows } = clusters;
    let (mut number, mut kept) = (vec![0; rows.len()], Vec::with_capacity(rows.len()));
    for (partner, at) in partners.iter().zip(0..) {
        if partner.target > at {
            number[at as usize] = kept.len() as u32;
            if partner.target != NONE {
                number[partner.target as usize] = kept.len() as u32;
            }
            kept.push(at as usize as u32);
        }
    }
    let mut new_rows: Vec<Row> = kept.iter().map(|&at| take(&mut rows[at as usize])).collect();
    let mut new_masses = Vec::with_capacity(kept.len());
    for &at in &kept {
        let (at, WeightedArc { target, weight }) = (at as usize, partners[at as usize]);
        new_masses.push(masses.get(target as usize).map_or(masses[at], |&other| {
            joins.push(Join {
                kept: names[at],
                absorbed: names[target as usize],
                gain: gain(masses[at], other, weight),
            });
            masses[at].with(other, weight)
        }));
    }
    let absorbed =
        |at: u32| rows.get(partners[at as usize].target as usize).map_or(&[][..], |row| row);
    let tasks = new_rows.par_chunks_mut(ROWS_PER_TASK).zip(kept.par_chunks(ROWS_PER_TASK));
    tasks.for_each_init(Accumulator::default, |sums, (task, kept)| {
        for at in 0..task.len() {
            if let Some(&later) = kept.get(at + 12) {
                prefetch(rows, partners[later as usize].target.min(rows.len() as u32) as usize);
            }
            if let Some(&later) = kept.get(at + 7) {
                prefetch(&task[at + 7], 0);
                prefetch(&task[at + 7], 5);
                if let Some(row) = rows.get(partners[later as usize].target as usize) {
                    prefetch(row, 0);
                    prefetch(row, 5);
                }
            }
            if let Some(&later) = kept.get(at + 3) {
                for arc in task[at + 3].iter().take(16).chain(absorbed(later).iter().take(16)) {
                    prefetch(&number, arc.target as usize);
                }
            }
            let (row, other) = (&mut task[at], absorbed(kept[at]));
            sums.start(number[kept[at] as usize], row.len() + other.len());
            for part in [row, other] {
                sums.extend(
                    part.iter()
                        .map(|&arc| WeightedArc { target: number[arc.target as usize], ..arc }),
                );
            }
            if sums.arcs().len() <= row.capacity() {
                row.clear();
                row.extend_from_slice(sums.arcs());
            } else {
                *row = sums.arcs().to_vec();
            }
        }
    });
    *names = kept.iter().map(|&at| names[at as usize]).collect();
    *masses = new_masses;
    std::mem::replace(rows, new_rows).into_par_iter().with_min_len(4096).for_each(drop);
}

/// The arc of highest positive gain, or [`NO_ARC`].
#[inline]
fn nearest_neighbour(masses: &[Mass], cluster: u32, row: &[WeightedArc]) -> WeightedArc {
    let own = masses[cluster as usize];
    let (mut best, mut best_at) = ((1 << TIE_BITS) - 1, usize::MAX);
    for (at, arc) in row.iter().enumerate() {
        // Gains that differ by rounding alone are a tie.
        let gain = gain(own, masses[arc.target as usize], arc.weight).to_bits() as i64;
        let rank = (gain.wrapping_add((1 << TIE_BITS) / 2)) >> TIE_BITS << TIE_BITS
            | i64::from(tie_break(cluster, arc.target) >> (32 - TIE_BITS));
        (best, best_at) = select_unpredictable(rank > best, (rank, at), (best, best_at));
    }
    row.get(best_at).copied().unwrap_or(NO_ARC)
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
