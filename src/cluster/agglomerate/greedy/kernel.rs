//! The gains of a run of arcs, which is the inner loop of a build.
//!
//! It is written twice: for any processor, and for those with AVX2. Both do the same operations in
//! the same order, so their results have the same bits.

use std::hint::select_unpredictable;

use super::forest::Forest;
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::agglomerate::gain::{NO_GAIN, gain, max};
use crate::cluster::agglomerate::tuning::ARCS_AHEAD;

/// The arcs that one vector holds.
pub(super) const LANES: usize = 4;

/// Whose gains are wanted, and with whom.
#[derive(Clone, Copy)]
pub(super) struct Query<'a> {
    pub(super) forest: &'a Forest,
    pub(super) owner: u32,
    /// A neighbour counts if its stamp and its slot are both below these. The owner must not count.
    pub(super) stamp: u32,
    pub(super) slot: i64,
}

impl<'a> Query<'a> {
    /// A cluster's gains with its older neighbours.
    #[inline]
    pub(super) fn older(forest: &'a Forest, owner: u32) -> Self {
        Self { forest, owner, stamp: forest[owner].stamp, slot: i64::MAX }
    }

    /// Writes the gain of each arc, or [`NO_GAIN`] if it does not count, and returns the highest.
    /// `gains` needs room for whole vectors.
    #[inline]
    pub(super) fn rate(self, arcs: &[WeightedArc], gains: &mut [f64]) -> f64 {
        self.forest.count_reads(arcs.len());
        #[cfg(target_arch = "x86_64")]
        if is_x86_feature_detected!("avx2") {
            #[expect(unsafe_code)]
            // SAFETY: the function is safe code that needs nothing but AVX2.
            return unsafe { self.rate_with_avx2(arcs, gains) };
        }
        self.rate_one_by_one(arcs, gains)
    }

    fn rate_one_by_one(self, arcs: &[WeightedArc], gains: &mut [f64]) -> f64 {
        let Self { forest, owner, stamp, slot } = self;
        let (own, mut highest) = (forest[owner].mass, NO_GAIN);
        for (at, (arc, result)) in arcs.iter().zip(gains).enumerate() {
            if let Some(later) = arcs.get(at + ARCS_AHEAD) {
                forest.prefetch(later.target);
            }
            let other = &forest[arc.target];
            let counts = (other.stamp < stamp) & (other.slot < slot);
            let bits = gain(own, other.mass, arc.weight).to_bits();
            *result = f64::from_bits(select_unpredictable(counts, bits, NO_GAIN.to_bits()));
            highest = max(*result, highest);
        }
        highest
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn rate_with_avx2(self, arcs: &[WeightedArc], gains: &mut [f64]) -> f64 {
        use std::arch::x86_64::*;

        use super::forest::State;
        use crate::prefetch::prefetch;

        // The compiler makes plain loads and stores of these, with no need for pointers.
        let floats = |[a, b, c, d]: [f64; LANES]| _mm256_setr_pd(a, b, c, d);
        let integers = |[a, b, c, d]: [i64; LANES]| _mm256_setr_epi64x(a, b, c, d);
        let to_array = |vector| {
            let (low, high) = (_mm256_castpd256_pd128(vector), _mm256_extractf128_pd::<1>(vector));
            let second = |half| _mm_cvtsd_f64(_mm_unpackhi_pd(half, half));
            [_mm_cvtsd_f64(low), second(low), _mm_cvtsd_f64(high), second(high)]
        };

        let (states, own) = (&*self.forest.states, self.forest[self.owner].mass);
        let (own_volume, own_association) =
            (_mm256_set1_pd(own.volume), _mm256_set1_pd(own.association));
        let (stamp, slot) = (_mm256_set1_epi64x(self.stamp.into()), _mm256_set1_epi64x(self.slot));
        let (no_gain, mut highest) = (_mm256_set1_pd(NO_GAIN), _mm256_set1_pd(NO_GAIN));

        let (whole, rest) = arcs.as_chunks::<LANES>();
        let filler = WeightedArc { target: self.owner, weight: 0.0 };
        let last = [0, 1, 2, 3].map(|lane| *rest.get(lane).unwrap_or(&filler));
        let results = &mut gains.as_chunks_mut::<LANES>().0[..arcs.len().div_ceil(LANES)];
        for (step, result) in results.iter_mut().enumerate() {
            prefetch(whole, step + 6 * ARCS_AHEAD / LANES);
            if let Some(later) = whole.get(step + ARCS_AHEAD / LANES) {
                later.iter().for_each(|arc| prefetch(states, arc.target as usize));
            }
            let arcs = whole.get(step).unwrap_or(&last);
            let other = |lane: usize| &states[arcs[lane].target as usize];
            let others: [&State; LANES] = [other(0), other(1), other(2), other(3)];
            let volume = floats(others.map(|other| other.mass.volume));
            let association = floats(others.map(|other| other.mass.association));
            let weight = floats(arcs.map(|arc| arc.weight));

            let loss = _mm256_add_pd(
                _mm256_mul_pd(own_association, volume),
                _mm256_mul_pd(association, own_volume),
            );
            let gain = _mm256_div_pd(
                _mm256_sub_pd(_mm256_add_pd(weight, weight), loss),
                _mm256_add_pd(own_volume, volume),
            );
            let counts = _mm256_and_si256(
                _mm256_cmpgt_epi64(stamp, integers(others.map(|other| other.stamp.into()))),
                _mm256_cmpgt_epi64(slot, integers(others.map(|other| other.slot))),
            );
            let gain = _mm256_blendv_pd(no_gain, gain, _mm256_castsi256_pd(counts));
            (*result, highest) = (to_array(gain), _mm256_max_pd(gain, highest));
        }
        to_array(highest).into_iter().fold(NO_GAIN, max)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::cluster::agglomerate::gain::Mass;

    #[test]
    fn every_path_gives_the_same_bits() {
        for seed in 0..500 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let scale = [1.0, 1e280, 1e-280, 1e-320][rng.usize(..4)];
            let mut mass = || Mass { volume: scale * (1.0 + rng.f64()), association: rng.f64() };
            let mut forest = Forest::new((0..40).map(|_| mass()).collect());
            forest.link(0, 1);
            forest.states.iter_mut().for_each(|state| state.slot = rng.i64(0..10));
            let query = Query { slot: rng.i64(0..20), ..Query::older(&forest, rng.u32(2..40)) };
            let arc = |_| WeightedArc { target: rng.u32(..40), weight: scale * rng.f64() };
            let arcs: Vec<WeightedArc> = (0..seed % 50).map(arc).collect();

            let [chosen, plain] = [Query::rate, Query::rate_one_by_one].map(|rate| {
                let mut gains = vec![0.0; arcs.len() + LANES];
                gains[arcs.len()] = rate(query, &arcs, &mut gains);
                gains[..=arcs.len()].iter().map(|gain| gain.to_bits()).collect::<Vec<_>>()
            });
            assert_eq!(chosen, plain, "seed {seed}");
        }
    }
}
