//! Squared distances between rows and a block of points, which is the inner loop of the search.
//!
//! A matrix product would be quicker, but it rounds differently from one processor to the next, and
//! loses near points that lie far from the origin. Here a vector's lanes are different points, so
//! each distance is the same sum of squared differences, in the same order, at any width of vector.

use num_traits::{AsPrimitive, Float};

use crate::control::Cancelled;
use crate::points::vectors::with_widest_vectors;

/// The number of points that lie side by side in a block.
pub(super) const LANES: usize = 16;
/// The number of rows that are measured against a block at once.
const ROWS: usize = 4;

/// The type that a search computes in.
pub(crate) trait Real: Float + AsPrimitive<f64> + Send + Sync + 'static {
    /// About the largest value in the rows, which leaves most of the type's range to the small ones.
    const SCALE: f64;
    /// No value is larger, so that no sum of squares overflows.
    const MOST: f64;
    /// No value is smaller unless it is 0, so that the square of no difference underflows.
    const LEAST: f64;

    fn of(value: f64) -> Self;
}

const fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((1023 + exponent) as u64) << 52)
}

impl Real for f32 {
    const SCALE: f64 = power_of_two(38);
    const MOST: f64 = power_of_two(51);
    const LEAST: f64 = power_of_two(-40);

    fn of(value: f64) -> Self {
        value as f32
    }
}

impl Real for f64 {
    const SCALE: f64 = power_of_two(460);
    const MOST: f64 = power_of_two(490);
    const LEAST: f64 = power_of_two(-450);

    fn of(value: f64) -> Self {
        value
    }
}

/// Some points, laid out for the kernel.
pub(crate) struct Block<T> {
    /// For each [`LANES`] points, their coordinates by dimension. Spare lanes are infinitely far.
    panels: Vec<[T; LANES]>,
    dimensions: usize,
    len: usize,
}

impl<T: Real> Block<T> {
    pub(crate) fn of<'r>(rows: impl ExactSizeIterator<Item = &'r [T]>, dimensions: usize) -> Self {
        let len = rows.len();
        let mut panels = vec![[T::infinity(); LANES]; len.div_ceil(LANES) * dimensions];
        for (at, row) in rows.enumerate() {
            let panel = &mut panels[at / LANES * dimensions..];
            panel.iter_mut().zip(row).for_each(|(lanes, &value)| lanes[at % LANES] = value);
        }
        Self { panels, dimensions, len }
    }

    pub(super) fn len(&self) -> usize {
        self.len
    }

    pub(super) fn heap_size(&self) -> usize {
        size_of_val(&*self.panels)
    }

    /// The squared distances from one `row` to the points.
    pub(super) fn distances(&self, row: &[T]) -> Vec<T> {
        let mut distances = vec![[T::zero(); LANES]; self.len.div_ceil(LANES)];
        self.fill([row], &mut distances);
        distances.as_flattened()[..self.len].to_vec()
    }

    /// The coordinates of the point at a place.
    pub(super) fn row(&self, at: usize) -> impl Iterator<Item = T> {
        let panel = &self.panels[at / LANES * self.dimensions..][..self.dimensions];
        panel.iter().map(move |lanes| lanes[at % LANES])
    }

    /// Calls `visit` for each of `items`, with the squared distances from its `row` to the points.
    pub(crate) fn measure<'r, I: Copy>(
        &self,
        items: &[I],
        row: impl Fn(I) -> &'r [T],
        mut visit: impl FnMut(I, &[T]) -> Result<(), Cancelled>,
    ) -> Result<(), Cancelled> {
        let panels = self.len.div_ceil(LANES);
        let mut distances = vec![[T::zero(); LANES]; ROWS * panels];
        for items in items.chunks(ROWS) {
            let rows: [_; ROWS] = std::array::from_fn(|at| row(items[at.min(items.len() - 1)]));
            self.fill(rows, &mut distances);
            for (&item, own) in items.iter().zip(distances.chunks(panels)) {
                visit(item, &own.as_flattened()[..self.len])?;
            }
        }
        Ok(())
    }

    /// Writes the distances of the first row, then those of the second, and so on.
    fn fill<const N: usize>(&self, rows: [&[T]; N], distances: &mut [[T; LANES]]) {
        with_widest_vectors(
            #[inline(always)]
            || self.fill_anywhere(rows, distances),
        );
    }

    /// The portable kernel is inlined, so that the compiler uses the vectors of its caller.
    #[inline(always)]
    fn fill_anywhere<const N: usize>(&self, rows: [&[T]; N], distances: &mut [[T; LANES]]) {
        let (len, stride) = (self.dimensions, distances.len() / N);
        let mut rows = rows;
        rows.iter_mut().for_each(|row| *row = &row[..len]);
        for at in 0..stride {
            let mut sums = [[T::zero(); LANES]; N];
            for (lanes, axis) in self.panels[at * len..][..len].iter().zip(0..len) {
                for row in 0..N {
                    for lane in 0..LANES {
                        let difference = lanes[lane] - rows[row][axis];
                        sums[row][lane] = sums[row][lane] + difference * difference;
                    }
                }
            }
            for (row, sums) in sums.into_iter().enumerate() {
                distances[row * stride + at] = sums;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn gives_the_plain_sum<T: Real + std::fmt::Debug>() {
        for seed in 0..100 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (len, dimensions) = (rng.usize(1..40), rng.usize(1..70));
            let values: Vec<T> = (0..len * dimensions).map(|_| T::of(rng.f64())).collect();
            let rows: Vec<&[T]> = values.chunks(dimensions).collect();
            let plain = |one: &[T], other: &[T]| {
                let differences = one.iter().zip(other).map(|(&a, &b)| a - b);
                differences.fold(T::zero(), |sum, difference| sum + difference * difference)
            };
            let (block, mut seen) = (Block::of(rows.iter().copied(), dimensions), 0);
            let compare = |row, found: &[T]| {
                let expected: Vec<T> = rows.iter().map(|other| plain(row, other)).collect();
                let mut portable = vec![[T::zero(); LANES]; ROWS * len.div_ceil(LANES)];
                block.fill_anywhere([row; ROWS], &mut portable);
                assert_eq!([found, &portable.as_flattened()[..len]], [&expected; 2], "{seed}");
                seen += 1;
                Ok(())
            };
            block.measure(&rows, |row| row, compare).unwrap();
            assert_eq!(seen, len);
        }
    }

    #[test]
    fn every_path_gives_the_same_bits() {
        gives_the_plain_sum::<f32>();
        gives_the_plain_sum::<f64>();
    }
}
