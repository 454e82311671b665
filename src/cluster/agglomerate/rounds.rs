//! Merges of positive gain, in parallel rounds of reciprocal nearest neighbours.
//!
//! The gain obeys Ward's update, and a pair without an edge never gains. So while gains are
//! positive it is *reducible*: the union of two clusters that are each other's nearest neighbour is
//! no nearer to a third than the nearer of the two was. Such a pair is therefore merged by the
//! greedy method too, sooner or later, and all such pairs can be merged at once.

use std::hint::select_unpredictable;
use std::mem::take;

use rayon::prelude::*;

use super::clusters::{Clusters, Row, prefetch_rows};
use super::gain::{Mass, gain};
use super::tuning::{ARCS_PER_ROW, ROWS_PER_TASK, TIE_BITS, Tuning};
use super::{Join, NONE};
use crate::cluster::accumulator::{Accumulator, WeightedArc};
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
        let (pairs, arcs): (usize, usize) = rayon::join(
            || partners.iter().filter(|arc| arc.target != NONE).count() / 2,
            || clusters.rows.iter().map(|row| ARCS_PER_ROW + row.len()).sum(),
        );
        if pairs * tuning.arcs_per_merge <= arcs {
            return Ok(());
        }
        contract(clusters, &partners, joins);
    }
}

/// For each cluster, the arc to its reciprocal nearest neighbour, or [`NO_ARC`].
fn find_partners(Clusters { masses, rows, .. }: &Clusters) -> Vec<WeightedArc> {
    let all = || {
        (0..rows.len()).into_par_iter().with_min_len(ROWS_PER_TASK).with_max_len(2 * ROWS_PER_TASK)
    };
    let search = |at: usize| {
        prefetch_rows(|ahead| row_at(rows, at + ahead), masses);
        nearest_neighbour(masses, at as u32, &rows[at])
    };
    let nearest: Vec<WeightedArc> = all().map(search).collect();
    let is_returned = |at: usize| {
        nearest.get(nearest[at].target as usize).is_some_and(|back| back.target as usize == at)
    };
    all().map(|at| if is_returned(at) { nearest[at] } else { NO_ARC }).collect()
}

/// Merges each cluster with its partner, and numbers the clusters anew in the same order.
fn contract(clusters: &mut Clusters, partners: &[WeightedArc], joins: &mut Vec<Join>) {
    let Clusters { names, masses, rows } = clusters;
    let (mut number, mut count) = (vec![0; rows.len()], 0);
    let mut absorbed_rows = Vec::with_capacity(rows.len());
    for (at, &WeightedArc { target, weight }) in partners.iter().enumerate() {
        let (other, mut absorbed) = (target as usize, Row::new());
        if other < at {
            continue;
        }
        if target != NONE {
            let gain = gain(masses[at], masses[other], weight);
            joins.push(Join { kept: names[at], absorbed: names[other], gain });
            masses[at] = masses[at].with(masses[other], weight);
            (number[other], absorbed) = (count as u32, take(&mut rows[other]));
        }
        (number[at], names[count], masses[count]) = (count as u32, names[at], masses[at]);
        rows.swap(count, at);
        absorbed_rows.push(absorbed);
        count += 1;
    }
    names.truncate(count);
    masses.truncate(count);
    rows.truncate(count);

    let tasks = rows.par_chunks_mut(ROWS_PER_TASK).zip(absorbed_rows.par_chunks_mut(ROWS_PER_TASK));
    tasks.enumerate().with_max_len(1).for_each(|(task, (rows, absorbed))| {
        let mut sum = Accumulator::default();
        for at in 0..rows.len() {
            prefetch_rows(|ahead| row_at(rows, at + ahead), &number);
            prefetch_rows(|ahead| row_at(absorbed, at + ahead), &number);
            let (row, absorbed) = (&mut rows[at], take(&mut absorbed[at]));
            sum.start((task * ROWS_PER_TASK + at) as u32, row.len() + absorbed.len());
            for part in [row, &absorbed] {
                let renumbered =
                    |&arc: &WeightedArc| WeightedArc { target: number[arc.target as usize], ..arc };
                sum.extend(part.iter().map(renumbered));
            }
            row.clear();
            if row.capacity() < sum.arcs().len() {
                *row = Row::with_capacity(sum.arcs().len());
            }
            row.extend_from_slice(sum.arcs());
        }
    });
}

#[inline]
fn row_at(rows: &[Row], at: usize) -> &[WeightedArc] {
    rows.get(at).map_or(&[], |row| row)
}

/// The arc of highest positive gain, or [`NO_ARC`].
#[inline]
fn nearest_neighbour(masses: &[Mass], cluster: u32, row: &[WeightedArc]) -> WeightedArc {
    const LOW: i64 = (1 << TIE_BITS) - 1;
    let (own, mut best, mut best_at) = (masses[cluster as usize], LOW, usize::MAX);
    for (at, arc) in row.iter().enumerate() {
        // Gains that differ by rounding alone are a tie, so the tie-break replaces their low bits.
        let bits = gain(own, masses[arc.target as usize], arc.weight).to_bits() as i64;
        let tie_break = i64::from(tie_break(cluster, arc.target) >> (u32::BITS - TIE_BITS));
        let rank = bits.wrapping_add(LOW / 2) & !LOW | tie_break;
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
