//! The numbers of some points, exactly as they were given.

use super::PointsError;

/// Finite numbers, equally many for each point.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Coordinates {
    dimensions: usize,
    /// Embeddings are large and come as `f32`, so numbers are kept here while none needs more.
    singles: Vec<f32>,
    /// All numbers move here once one of them needs an `f64`.
    doubles: Vec<f64>,
}

impl Coordinates {
    /// The number of points.
    pub(crate) fn len(&self) -> usize {
        (self.singles.len() + self.doubles.len()) / self.dimensions.max(1)
    }

    pub(crate) fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// Whether an `f32` holds each number exactly.
    pub(crate) fn are_single(&self) -> bool {
        self.doubles.is_empty()
    }

    pub(crate) fn push(&mut self, point: &[f64]) -> Result<(), PointsError> {
        let all = |test: fn(f64) -> bool| point.iter().fold(true, |all, &value| all & test(value));
        match self.len() {
            0 if point.is_empty() => return Err(PointsError::Empty),
            len @ 1.. if point.len() != self.dimensions => return Err(PointsError::Ragged(len)),
            len if !all(f64::is_finite) => return Err(PointsError::NotFinite(len)),
            _ => self.dimensions = point.len(),
        }
        if self.are_single() && all(|value| f64::from(value as f32) == value) {
            self.singles.extend(point.iter().map(|&value| value as f32));
        } else {
            self.doubles.extend(std::mem::take(&mut self.singles).into_iter().map(f64::from));
            self.doubles.extend_from_slice(point);
        }
        Ok(())
    }

    /// Calls `visit` with each of `points` in turn.
    pub(crate) fn visit(&self, points: impl Iterator<Item = u32>, mut visit: impl FnMut(&[f64])) {
        let mut widened = Vec::new();
        for start in points.map(|point| point as usize * self.dimensions) {
            if self.are_single() {
                widened.clear();
                widened.extend(
                    self.singles[start..][..self.dimensions].iter().copied().map(f64::from),
                );
                visit(&widened);
            } else {
                visit(&self.doubles[start..][..self.dimensions]);
            }
        }
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.singles.shrink_to_fit();
        self.doubles.shrink_to_fit();
    }

    /// The bytes of the numbers.
    pub(crate) fn heap_size(&self) -> usize {
        size_of_val(&*self.singles) + size_of_val(&*self.doubles)
    }
}
