//! From coordinates to rows whose Euclidean distances are in the order of the chosen metric.

use rayon::prelude::*;

use super::search::{Real, Rows};
use super::{Coordinates, Metric, Neighborhood, PointsError};

/// About the largest value in the rows. Its square fits an `f32`, and so does that of a far smaller one.
const SCALE: f64 = (1_u64 << 40) as f64;
/// The points that one task scales.
const CHUNK: usize = 1024;

/// Scales the coordinates for the metric. Sums are taken over the points in this `order`.
pub(super) fn rows<T: Real>(
    coordinates: &Coordinates,
    order: &[u32],
    how: &Neighborhood,
) -> Result<Rows<T>, PointsError> {
    let axes: Vec<Axis> = match (how.standardize, how.metric) {
        (true, _) => Spread::all(coordinates, order).iter().map(Axis::standard).collect(),
        (false, Metric::Cosine) => Vec::new(),
        (false, Metric::Euclidean) => Axis::alike(&extents(coordinates)),
    };
    let dimensions = coordinates.dimensions();
    let mut values = vec![T::zero(); coordinates.len() * dimensions];
    let chunks = values.par_chunks_mut(CHUNK * dimensions).enumerate();
    chunks.for_each(|(chunk, values)| {
        let (mut rows, mut scaled) = (values.chunks_mut(dimensions), vec![0.0; dimensions]);
        coordinates.visit(((chunk * CHUNK) as u32..).take(rows.len()), |point| {
            scaled.copy_from_slice(point);
            scaled.iter_mut().zip(&axes).for_each(|(value, axis)| *value = axis.apply(*value));
            if how.metric == Metric::Cosine {
                normalize(&mut scaled);
            }
            let row = rows.next().unwrap_or_default().iter_mut();
            row.zip(&scaled).for_each(|(place, &value)| *place = T::of(value * SCALE));
        });
    });
    let is_zero = |row: &[T]| row.iter().all(|value| value.is_zero());
    match how.needs_direction().then(|| values.chunks(dimensions).position(is_zero)).flatten() {
        Some(point) => Err(PointsError::NoDirection(point)),
        None => Ok(Rows { values, dimensions }),
    }
}

/// How one coordinate is scaled.
struct Axis {
    /// A power of two, by which each value is divided first so that nothing overflows.
    unit: f64,
    origin: f64,
    factor: f64,
}

impl Axis {
    /// Keeps the proportions. A coordinate that is far from 0, as a time is, is moved there, so that
    /// an `f32` has digits left for its differences.
    fn alike(extents: &[[f64; 2]]) -> Vec<Self> {
        let unit = unit_for(extents.as_flattened());
        let axis = |&[least, most]: &[f64; 2]| Self {
            unit,
            origin: 0_f64.clamp(least, most) / unit,
            factor: 1.0,
        };
        extents.iter().map(axis).collect()
    }

    /// Gives a mean of 0 and a variance of 1. A constant coordinate becomes 0.
    fn standard(&Spread { unit, mean, deviation }: &Spread) -> Self {
        Self { unit, origin: mean, factor: if deviation > 0.0 { 1.0 / deviation } else { 0.0 } }
    }

    fn apply(&self, value: f64) -> f64 {
        (value / self.unit - self.origin) * self.factor
    }
}

/// The mean and the standard deviation of one coordinate, as multiples of a `unit`.
struct Spread {
    unit: f64,
    mean: f64,
    deviation: f64,
}

impl Spread {
    fn all(coordinates: &Coordinates, order: &[u32]) -> Vec<Self> {
        let extents = extents(coordinates);
        let units: Vec<f64> = extents.iter().map(|extent| unit_for(extent)).collect();
        let means = means_of(coordinates, order, |axis, value| value / units[axis]);
        let variances =
            means_of(coordinates, order, |axis, value| square(value / units[axis] - means[axis]));
        let spread = |(axis, [least, most]): (usize, [f64; 2])| Self {
            unit: units[axis],
            mean: means[axis],
            // The mean of equal numbers may be rounded to another.
            deviation: if least < most { variances[axis].sqrt() } else { 0.0 },
        };
        extents.into_iter().enumerate().map(spread).collect()
    }
}

impl Coordinates {
    /// The standard deviation of each coordinate, among some of the points if they are many.
    pub(crate) fn deviations(&self) -> Vec<f64> {
        let sample: Vec<u32> = (0..self.len() as u32).step_by(self.len() / 5000 + 1).collect();
        Spread::all(self, &sample).iter().map(|it| it.deviation * it.unit).collect()
    }
}

/// For each coordinate, the mean of a `term` over `points`.
fn means_of(
    coordinates: &Coordinates,
    points: &[u32],
    term: impl Fn(usize, f64) -> f64,
) -> Vec<f64> {
    let mut sums = vec![0.0; coordinates.dimensions()];
    coordinates.visit(points.iter().copied(), |point| {
        sums.iter_mut()
            .zip(point)
            .enumerate()
            .for_each(|(axis, (sum, &it))| *sum += term(axis, it));
    });
    sums.into_iter().map(|sum| sum / points.len() as f64).collect()
}

/// The least and the greatest value of each coordinate.
fn extents(coordinates: &Coordinates) -> Vec<[f64; 2]> {
    let mut extents = vec![[f64::MAX, f64::MIN]; coordinates.dimensions()];
    coordinates.visit(0..coordinates.len() as u32, |point| {
        for ([least, most], &value) in extents.iter_mut().zip(point) {
            (*least, *most) = (least.min(value), most.max(value));
        }
    });
    extents
}

/// Gives a vector the length 1, unless it has none. The distances of such vectors grow with their angles.
fn normalize(vector: &mut [f64]) {
    let unit = unit_for(vector);
    let length = vector.iter().map(|value| square(value / unit)).sum::<f64>().sqrt();
    if length > 0.0 {
        vector.iter_mut().for_each(|value| *value = *value / unit / length);
    }
}

/// The power of two just below the largest magnitude of `values`. Dividing by it rounds nothing.
fn unit_for(values: &[f64]) -> f64 {
    let exponents = values.iter().map(|value| value.to_bits() & f64::INFINITY.to_bits());
    f64::from_bits(exponents.max().unwrap_or(0)).max(f64::MIN_POSITIVE)
}

fn square(value: f64) -> f64 {
    value * value
}
