//! What the arc to a neighbour weighs. `docs/algorithm/points.md` has the reasons.

use rayon::prelude::*;

use super::arcs::Arcs;
use crate::control::{Cancelled, Control, tally};

/// Even the farthest arc has this much of the nearest's weight, so that a lone point still leans somewhere.
const FLOOR: f64 = 1e-3;
/// The share of two lists that is common to them is judged from at most so many entries.
const COMPARED: usize = 32;
/// The sites that one task weighs.
const CHUNK: usize = 1024;

/// The distance at which a point's weights have fallen to 1/e, given its ascending `distances`: of 15, the seventh.
pub(super) fn scale(distances: &[f64]) -> f64 {
    distances.get(distances.len().saturating_sub(1) * 3 / 7).copied().unwrap_or(f64::INFINITY)
}

/// About e to the −x, for an x that is not negative. A library's function rounds differently on another system.
pub(super) fn decay(x: f64) -> f64 {
    (0..8).fold(1.0 / (1.0 + x / 256.0), |power, _| power * power)
}

/// The weight of each arc in turn, which falls with its distance.
///
/// The `flatness` blends two ways to measure that. In many dimensions it is by the scales of both ends, the denser
/// counting thrice. In few, where density tells groups apart, it is by the denser end alone, and the weight is in
/// proportion to the neighbours that the two have in common.
pub(super) fn of(arcs: &Arcs, flatness: f64, control: &Control) -> Result<Vec<f64>, Cancelled> {
    let scales: Vec<f64> = arcs.sites().map(|site| scale(arcs.distances(site))).collect();
    let with_self = |site: u32| std::iter::once(site).chain(arcs.of(site).iter().copied());
    let common = |marks: &Marks, other: u32| {
        let compared = with_self(other).step_by(arcs.of(other).len() / COMPARED + 1);
        let (all, common) =
            compared.fold((0, 0), |(all, common), it| (all + 1, common + marks.get(it)));
        tally(all as usize);
        f64::from(common) / f64::from(all)
    };
    let weigh = |marks: &mut Marks, site: u32, weights: &mut Vec<f64>| {
        with_self(site).for_each(|it| marks.toggle(it));
        for (&other, distance) in arcs.of(site).iter().zip(arcs.distances(site)) {
            let [own, theirs] = [site, other].map(|it| (distance / scales[it as usize]).min(1e100));
            let by_denser = own.max(theirs);
            let in_many = decay((own * theirs).sqrt() * by_denser) + FLOOR;
            let in_few = (decay(by_denser * by_denser) + FLOOR) * common(marks, other);
            weights.push(flatness * in_few + (1.0 - flatness) * in_many);
        }
        with_self(site).for_each(|it| marks.toggle(it));
    };
    let chunk = |marks: &mut Marks, first: u32| {
        let mut weights = Vec::new();
        (first..arcs.sites().end).take(CHUNK).for_each(|site| weigh(marks, site, &mut weights));
        control.check().map(|()| weights)
    };
    let firsts = arcs.sites().into_par_iter().step_by(CHUNK);
    let chunks = firsts.map_init(|| Marks(vec![0; scales.len().div_ceil(64)]), chunk);
    Ok(chunks.collect::<Result<Vec<_>, _>>()?.concat())
}

/// A bit for each site.
struct Marks(Vec<u64>);

impl Marks {
    fn toggle(&mut self, site: u32) {
        self.0[site as usize / 64] ^= 1 << (site % 64);
    }

    fn get(&self, site: u32) -> u32 {
        (self.0[site as usize / 64] >> (site % 64)) as u32 & 1
    }
}
