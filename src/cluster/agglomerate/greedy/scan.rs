//! The search of a row for its owner's nearest neighbour.

use std::hint::select_unpredictable;

use super::forest::{Forest, State};
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::agglomerate::NONE;
use crate::cluster::agglomerate::gain::{NO_GAIN, gain};

/// The neighbour of highest gain among those older than a cluster.
#[derive(Debug, Clone, Copy)]
pub(super) struct Nearest {
    pub(super) cluster: u32,
    pub(super) gain: f64,
}

impl Nearest {
    pub(super) const ABSENT: Self = Self { cluster: NONE, gain: NO_GAIN };

    /// The first of equals wins.
    #[inline(never)]
    pub(super) fn in_row(forest: &Forest, cluster: u32, row: &[WeightedArc]) -> Self {
        let (gain, at) = search(&forest.states, &forest[cluster], row);
        if gain == NO_GAIN { Self::ABSENT } else { Self { cluster: row[at].target, gain } }
    }
}

#[inline]
fn search(states: &[State], own: &State, row: &[WeightedArc]) -> (f64, usize) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[expect(unsafe_code)]
        // SAFETY: the function asks for nothing but AVX2.
        return unsafe { four_at_a_time(states, own, row) };
    }
    one_at_a_time(states, own, row)
}

fn one_at_a_time(states: &[State], own: &State, row: &[WeightedArc]) -> (f64, usize) {
    let (mut best, mut best_at) = (NO_GAIN, 0);
    for (at, &WeightedArc { target, weight }) in row.iter().enumerate() {
        let other = &states[target as usize];
        let gain = gain(own.mass, other.mass, weight);
        let is_better = (gain > best) & (other.stamp < own.stamp);
        (best, best_at) = select_unpredictable(is_better, (gain, at), (best, best_at));
    }
    (best, best_at)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "avx2")]
fn four_at_a_time(states: &[State], own: &State, row: &[WeightedArc]) -> (f64, usize) {
    use std::arch::x86_64::*;

    let Some(last) = row.len().checked_sub(1) else { return (NO_GAIN, 0) };
    let lanes = |[a, b, c, d]: [f64; 4]| _mm256_setr_pd(a, b, c, d);
    let (own_volume, own_association) =
        (_mm256_set1_pd(own.mass.volume), _mm256_set1_pd(own.mass.association));
    let own_stamp = _mm256_set1_epi64x(own.stamp.into());
    let (mut best, mut best_at) = (_mm256_set1_pd(NO_GAIN), _mm256_setzero_pd());
    let mut at = lanes([0.0, 1.0, 2.0, 3.0]);
    // The last arc fills the spare lanes, where it cannot beat itself.
    let (whole, _) = row[..last].as_chunks();
    let rest = last / 4 * 4;
    let tail = [row[rest], row[last.min(rest + 1)], row[last.min(rest + 2)], row[last]];
    for step in 0..=whole.len() {
        let arcs = whole.get(step).unwrap_or(&tail);
        crate::cluster::prefetch::prefetch(row, 4 * step + 96);
        if let Some(later) = whole.get(step + 4) {
            for arc in later {
                crate::cluster::prefetch::prefetch(states, arc.target as usize);
            }
        }
        let [a, b, c, d] = [
            &states[arcs[0].target as usize],
            &states[arcs[1].target as usize],
            &states[arcs[2].target as usize],
            &states[arcs[3].target as usize],
        ];
        let volume = lanes([a.mass.volume, b.mass.volume, c.mass.volume, d.mass.volume]);
        let association =
            lanes([a.mass.association, b.mass.association, c.mass.association, d.mass.association]);
        let stamp =
            _mm256_setr_epi64x(a.stamp.into(), b.stamp.into(), c.stamp.into(), d.stamp.into());
        let weight = lanes([arcs[0].weight, arcs[1].weight, arcs[2].weight, arcs[3].weight]);
        let loss = _mm256_add_pd(
            _mm256_mul_pd(own_association, volume),
            _mm256_mul_pd(association, own_volume),
        );
        let gain = _mm256_div_pd(
            _mm256_sub_pd(_mm256_add_pd(weight, weight), loss),
            _mm256_add_pd(own_volume, volume),
        );
        let is_older = _mm256_castsi256_pd(_mm256_cmpgt_epi64(own_stamp, stamp));
        let gain = _mm256_blendv_pd(_mm256_set1_pd(NO_GAIN), gain, is_older);
        best_at = _mm256_blendv_pd(best_at, at, _mm256_cmp_pd::<_CMP_GT_OQ>(gain, best));
        best = _mm256_max_pd(gain, best);
        at = _mm256_add_pd(at, _mm256_set1_pd(4.0));
    }
    let highest = |x| {
        let x = _mm256_max_pd(x, _mm256_permute_pd::<0b0101>(x));
        _mm256_max_pd(x, _mm256_permute2f128_pd::<1>(x, x))
    };
    let gain = highest(best);
    let first = highest(_mm256_blendv_pd(
        _mm256_set1_pd(NO_GAIN),
        _mm256_sub_pd(_mm256_setzero_pd(), best_at),
        _mm256_cmp_pd::<_CMP_EQ_OQ>(best, gain),
    ));
    (_mm256_cvtsd_f64(gain), (-_mm256_cvtsd_f64(first) as usize).min(last))
}
