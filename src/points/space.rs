//! From coordinates to rows whose Euclidean distances are in the order of the chosen metric.

use rayon::prelude::*;

use super::octaves::{Octaves, Shortening};
use super::search::{EXACT_PAIRS, Real, Rows};
use super::{Coordinates, Metric, Neighborhood, Point};

/// The points that one task scales.
const CHUNK: usize = 1024;
/// In so few dimensions, neighbours may differ only in their last digits, as nearby places do.
const FEW_DIMENSIONS: usize = 16;
/// Values that span so many octaves have differences whose squares fit an `f32`.
const SINGLE_SPAN: usize = 76;
/// The points whose distances tell whether an `f32` has digits enough.
const SAMPLE: usize = 256;
/// It has, if near points of the sample are at least this share of the largest value apart.
const SINGLE_RESOLUTION: f64 = 1.0 / 1024.0;
/// Values that span so many octaves have differences whose squares fit an `f64`.
const DOUBLE_SPAN: usize = 800;

/// How the coordinates of some points are scaled. It follows from the points, whatever their order.
pub(super) struct Space {
    shortening: Option<Shortening>,
    /// There is one for each coordinate, one for all, or none.
    axes: Vec<Axis>,
    metric: Metric,
    /// Whether distances are computed in `f64`, which takes twice as long as `f32`.
    pub(super) is_precise: bool,
}

impl Space {
    pub(super) fn of(coordinates: &Coordinates, how: &Neighborhood) -> Self {
        let (octaves, order) = rayon::join(|| Octaves::of(coordinates), || shuffled(coordinates));
        let shortening = (octaves.span() > DOUBLE_SPAN).then(|| octaves.shortening());
        let values = Values { coordinates, shortening: shortening.as_ref() };
        let axes = match (how.standardize, how.metric) {
            (true, _) => values.spreads(&order).iter().map(Axis::standard).collect(),
            (false, Metric::Cosine) => Vec::new(),
            (false, Metric::Euclidean) => Axis::alike(&values.extents()),
        };
        let space = Self { shortening, axes, metric: how.metric, is_precise: true };
        let is_precise = coordinates.are_sparse()
            || coordinates.len() <= EXACT_PAIRS
            || coordinates.dimensions() <= FEW_DIMENSIONS
            || octaves.span() > SINGLE_SPAN
            || space.resolution(coordinates, &order[..SAMPLE]) < SINGLE_RESOLUTION;
        Self { is_precise, ..space }
    }

    /// Writes the scaled `values` of one point to its `row`. The `buffer` is for the steps between.
    pub(super) fn scale<T: Real>(&self, values: &[f64], row: &mut [T], buffer: &mut Vec<f64>) {
        values.clone_into(buffer);
        if let Some(shortening) = &self.shortening {
            buffer.iter_mut().for_each(|value| *value = shortening.apply(*value));
        }
        for values in buffer.chunks_mut(self.axes.len().max(1)) {
            values.iter_mut().zip(&self.axes).for_each(|(value, axis)| *value = axis.apply(*value));
        }
        if self.metric == Metric::Cosine {
            normalize(buffer);
        }
        // Only a new point can be so far out, and what is so small would vanish in a square.
        let bounded = |it: f64| if it.abs() < T::LEAST { 0.0 } else { it.clamp(-T::MOST, T::MOST) };
        row.iter_mut()
            .zip(&*buffer)
            .for_each(|(place, &it)| *place = T::of(bounded(it * T::SCALE)));
    }

    /// The scaled coordinates of dense points.
    pub(super) fn rows<T: Real>(&self, coordinates: &Coordinates) -> Rows<T> {
        let dimensions = coordinates.dimensions();
        let mut values = vec![T::zero(); coordinates.len() * dimensions];
        values.par_chunks_mut(CHUNK * dimensions).enumerate().for_each(|(chunk, values)| {
            let (mut given, mut buffer) = (Vec::new(), Vec::new());
            for (row, point) in values.chunks_mut(dimensions).zip((chunk * CHUNK) as u32..) {
                self.scale(coordinates.get(point, &mut given).values, row, &mut buffer);
            }
        });
        Rows { values, dimensions }
    }

    /// The bytes held on the heap, at most.
    pub(super) fn heap_size(&self) -> usize {
        size_of_val(&*self.axes) + size_of::<Octaves>() * size_of::<u16>()
    }

    /// The distance within which a quarter of a `sample` have another of it, as a share of the largest value.
    fn resolution(&self, coordinates: &Coordinates, sample: &[u32]) -> f64 {
        let (mut rows, mut buffer) = (Vec::new(), Vec::new());
        coordinates.visit(sample.iter().copied(), |point| {
            let mut row = vec![0.0; point.dimensions];
            self.scale::<f64>(point.values, &mut row, &mut buffer);
            rows.push(row);
        });
        let nearest = |own: &Vec<f64>| {
            let squared =
                |other: &Vec<f64>| own.iter().zip(other).map(|(a, b)| square(a - b)).sum();
            rows.iter().map(squared).filter(|&it: &f64| it > 0.0).fold(f64::INFINITY, f64::min)
        };
        let mut nearest: Vec<f64> = rows.par_iter().map(nearest).collect();
        nearest.sort_by(f64::total_cmp);
        nearest[sample.len() / 4].sqrt() / <f64 as Real>::SCALE
    }
}

/// The points in an order that looks random, and follows from their coordinates alone.
fn shuffled(coordinates: &Coordinates) -> Vec<u32> {
    let mix = |hash: u64, value: &f64| {
        (hash ^ value.to_bits()).wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29)
    };
    let hash = |buffer: &mut _, at| (coordinates.get(at, buffer).values.iter().fold(1, mix), at);
    let mut hashed: Vec<_> =
        coordinates.points().into_par_iter().map_init(Vec::new, hash).collect();
    hashed.par_sort_unstable();
    hashed.into_iter().map(|(_, point)| point).collect()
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
        let origin = |&[least, most]: &[f64; 2]| 0_f64.clamp(least, most) / unit;
        let moved = extents.iter().flat_map(|it| it.map(|end| end / unit - origin(it)));
        let factor = unit_for(&moved.collect::<Vec<_>>()).recip();
        extents.iter().map(|extent| Self { unit, origin: origin(extent), factor }).collect()
    }

    /// Gives a mean of 0 and a variance of 1. A constant coordinate becomes 0.
    fn standard(&Spread { unit, mean, deviation }: &Spread) -> Self {
        Self { unit, origin: mean, factor: if deviation > 0.0 { 1.0 / deviation } else { 0.0 } }
    }

    fn apply(&self, value: f64) -> f64 {
        // The bounds keep a new point finite.
        let moved = (value / self.unit - self.origin).clamp(-f64::MAX, f64::MAX);
        (moved * self.factor).clamp(-f64::MAX, f64::MAX)
    }
}

/// The mean and the standard deviation of one coordinate, as multiples of a `unit`.
struct Spread {
    unit: f64,
    mean: f64,
    deviation: f64,
}

/// Coordinates as they are before an [`Axis`] applies.
struct Values<'a> {
    coordinates: &'a Coordinates,
    shortening: Option<&'a Shortening>,
}

impl Values<'_> {
    /// Calls `visit` with each value of some `points`, and its entry in `by_axis`. Sparse points have one axis.
    fn visit<T>(
        &self,
        points: impl Iterator<Item = u32>,
        by_axis: &mut [T],
        visit: impl Fn(&mut T, f64),
    ) {
        self.coordinates.visit(points, |Point { values, .. }| {
            for values in values.chunks(by_axis.len()) {
                for (entry, &value) in by_axis.iter_mut().zip(values) {
                    visit(entry, self.shortening.map_or(value, |it| it.apply(value)));
                }
            }
        });
    }

    /// The least and the greatest value of each axis.
    fn extents(&self) -> Vec<[f64; 2]> {
        let mut extents = match self.coordinates.are_sparse() {
            true => vec![[0.0, 0.0]],
            false => vec![[f64::MAX, f64::MIN]; self.coordinates.dimensions()],
        };
        self.visit(self.coordinates.points(), &mut extents, |[least, most], value| {
            (*least, *most) = (least.min(value), most.max(value));
        });
        extents
    }

    /// The spreads of dense `points`, whose sums are taken in their order.
    fn spreads(&self, points: &[u32]) -> Vec<Spread> {
        let (extents, count) = (self.extents(), points.len() as f64);
        let start =
            |extent: &[f64; 2]| Spread { unit: unit_for(extent), mean: 0.0, deviation: 0.0 };
        let mut spreads: Vec<Spread> = extents.iter().map(start).collect();
        self.visit(points.iter().copied(), &mut spreads, |it, value| it.mean += value / it.unit);
        spreads.iter_mut().for_each(|it| it.mean /= count);
        self.visit(points.iter().copied(), &mut spreads, |it, value| {
            it.deviation += square(value / it.unit - it.mean);
        });
        for (spread, [least, most]) in spreads.iter_mut().zip(extents) {
            // The mean of equal numbers may be rounded to another.
            spread.deviation = if least < most { (spread.deviation / count).sqrt() } else { 0.0 };
        }
        spreads
    }
}

impl Coordinates {
    /// Up to about `most` of the points, in even steps.
    pub(crate) fn sample(&self, most: usize) -> impl Iterator<Item = u32> + Clone {
        self.points().step_by(self.len() / most + 1)
    }

    /// The standard deviation of each coordinate of dense points, among some of them if they are many.
    pub(crate) fn deviations(&self) -> Vec<f64> {
        let sample: Vec<u32> = self.sample(5000).collect();
        let spreads = Values { coordinates: self, shortening: None }.spreads(&sample);
        spreads.iter().map(|it| it.deviation * it.unit).collect()
    }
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
