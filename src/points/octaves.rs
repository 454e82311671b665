//! The magnitudes that some coordinates have, as powers of two, and how to bring far ones within reach.
//!
//! A fill value such as 10³⁰⁸ and an ordinary distance have no squares that one `f64` holds. But beside so much
//! larger a number, the smaller adds nothing to any sum. So a long stretch of magnitudes that no value has can be
//! shortened, and every distance keeps its rank.

use rayon::prelude::*;

use super::Coordinates;

/// The number of exponents that an `f64` can have.
const OCTAVES: usize = 2048;
const MANTISSA_BITS: u32 = f64::MANTISSA_DIGITS - 1;
/// An empty stretch keeps this length, over twice the digits of an `f64`.
const KEPT: usize = 128;

/// Whether any value that is not zero has each exponent.
pub(super) struct Octaves([bool; OCTAVES]);

/// What is taken off each exponent.
pub(super) struct Shortening(Vec<u16>);

impl Octaves {
    pub(super) fn of(coordinates: &Coordinates) -> Self {
        let note = |(mut used, mut buffer): ([bool; OCTAVES], _), point| {
            let values = coordinates.get(point, &mut buffer).values;
            values.iter().filter(|&&it| it != 0.0).for_each(|&it| used[exponent(it)] = true);
            (used, buffer)
        };
        let points = coordinates.points();
        let halves = [0..points.end / 2, points.end / 2..points.end].into_par_iter();
        let used: Vec<_> =
            halves.map(|half| half.fold(([false; OCTAVES], Vec::new()), note).0).collect();
        Self(std::array::from_fn(|at| used[0][at] | used[1][at]))
    }

    /// The number of octaves from the least magnitude to the greatest.
    pub(super) fn span(&self) -> usize {
        let mut used = (0..OCTAVES).filter(|&at| self.0[at]);
        let least = used.next().unwrap_or(0);
        used.next_back().map_or(0, |greatest| greatest - least)
    }

    pub(super) fn shortening(&self) -> Shortening {
        let (mut empty, mut taken) = (None::<usize>, 0);
        let shorten = |&is_used: &bool| {
            empty = if is_used { Some(0) } else { empty.map(|length| length + 1) };
            taken += u16::from(empty > Some(KEPT));
            taken
        };
        Shortening(self.0.iter().map(shorten).collect())
    }
}

impl Shortening {
    pub(super) fn apply(&self, value: f64) -> f64 {
        f64::from_bits(value.to_bits() - (u64::from(self.0[exponent(value)]) << MANTISSA_BITS))
    }
}

fn exponent(value: f64) -> usize {
    (value.to_bits() >> MANTISSA_BITS) as usize % OCTAVES
}
