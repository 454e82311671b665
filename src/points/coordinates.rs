//! The numbers of some points, exactly as they were given.

use std::ops::Range;

use super::PointsError;

/// Finite numbers, equally many for each point.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Coordinates {
    dimensions: usize,
    /// Embeddings are large and come as `f32`, so numbers are kept here while none needs more.
    singles: Vec<f32>,
    /// All numbers move here once one of them needs an `f64`.
    doubles: Vec<f64>,
    /// Sparse points list only their numbers that are not zero.
    pattern: Option<Pattern>,
}

/// Where the numbers of sparse points belong.
#[derive(Debug, Clone, Default, PartialEq)]
pub(super) struct Pattern {
    /// Where each point's numbers end.
    ends: Vec<usize>,
    /// The column of each number, ascending within a point.
    pub(super) columns: Vec<u32>,
}

/// The coordinates of one point.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct Point<'a> {
    pub(crate) dimensions: usize,
    pub(crate) values: &'a [f64],
    /// For a sparse point, the ascending columns of its values. All others hold 0.
    pub(crate) columns: Option<&'a [u32]>,
}

impl<'a> Point<'a> {
    pub(crate) fn dense(values: &'a [f64]) -> Self {
        Self { dimensions: values.len(), values, columns: None }
    }

    pub(crate) fn column(self, at: usize) -> usize {
        self.columns.map_or(at, |columns| columns[at] as usize)
    }

    /// The columns and the values that are not zero.
    pub(crate) fn entries(self) -> impl Iterator<Item = (u32, f64)> + Clone + use<'a> {
        let all = self.values.iter().enumerate().map(move |(at, &it)| (self.column(at) as u32, it));
        all.filter(|&(_, value)| value != 0.0)
    }

    /// All its coordinates, which are written to the `buffer` if it is sparse.
    pub(crate) fn spread<'b>(self, buffer: &'b mut Vec<f64>) -> &'b [f64]
    where
        'a: 'b,
    {
        if self.columns.is_none() {
            return self.values;
        }
        buffer.clear();
        buffer.resize(self.dimensions, 0.0);
        self.entries().for_each(|(column, value)| buffer[column as usize] = value);
        buffer
    }
}

impl Pattern {
    pub(super) fn len(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn span(&self, point: u32) -> Range<usize> {
        let point = point as usize;
        point.checked_sub(1).map_or(0, |before| self.ends[before])..self.ends[point]
    }

    pub(super) fn push(&mut self, columns: impl Iterator<Item = u32>) {
        self.columns.extend(columns);
        self.ends.push(self.columns.len());
    }

    pub(super) fn heap_size(&self) -> usize {
        size_of_val(&*self.ends) + size_of_val(&*self.columns)
    }
}

impl Coordinates {
    /// The number of points.
    pub(crate) fn len(&self) -> usize {
        self.pattern.as_ref().map_or(self.value_count() / self.dimensions.max(1), Pattern::len)
    }

    pub(crate) fn dimensions(&self) -> usize {
        self.dimensions
    }

    /// How many numbers are kept.
    pub(crate) fn value_count(&self) -> usize {
        self.singles.len() + self.doubles.len()
    }

    /// Whether an `f32` holds each number exactly.
    pub(crate) fn are_single(&self) -> bool {
        self.doubles.is_empty()
    }

    pub(crate) fn are_sparse(&self) -> bool {
        self.pattern.is_some()
    }

    /// Adds a point. All are kept dense or sparse, as the first is.
    pub(crate) fn push(&mut self, point: Point) -> Result<(), PointsError> {
        let all = |test: fn(f64) -> bool| point.values.iter().fold(true, |all, &it| all & test(it));
        match self.len() {
            0 if point.dimensions == 0 => return Err(PointsError::Empty),
            len @ 1.. if point.dimensions != self.dimensions => {
                return Err(PointsError::Ragged(len));
            }
            len if !all(f64::is_finite) => return Err(PointsError::NotFinite(len)),
            0 => self.pattern = point.columns.map(|_| Pattern::default()),
            _ => {}
        }
        self.dimensions = point.dimensions;
        let mut buffer = Vec::new();
        let values = match &mut self.pattern {
            None => point.spread(&mut buffer),
            Some(pattern) => {
                pattern.push(point.entries().map(|(column, _)| column));
                buffer.extend(point.entries().map(|(_, value)| value));
                &buffer
            }
        };
        if self.are_single() && all(|value| f64::from(value as f32) == value) {
            self.singles.extend(values.iter().map(|&value| value as f32));
        } else {
            self.doubles.extend(std::mem::take(&mut self.singles).into_iter().map(f64::from));
            self.doubles.extend_from_slice(values);
        }
        Ok(())
    }

    /// One point, whose numbers are written to the `buffer` if they have to be widened.
    pub(crate) fn get<'a>(&'a self, point: u32, buffer: &'a mut Vec<f64>) -> Point<'a> {
        let (dimensions, pattern) = (self.dimensions, self.pattern.as_ref());
        let start = point as usize * dimensions;
        let span = pattern.map_or(start..start + dimensions, |pattern| pattern.span(point));
        let columns = pattern.map(|pattern| &pattern.columns[span.clone()]);
        if !self.are_single() {
            return Point { dimensions, values: &self.doubles[span], columns };
        }
        buffer.clear();
        buffer.extend(self.singles[span].iter().copied().map(f64::from));
        Point { dimensions, values: buffer, columns }
    }

    /// Calls `visit` with each of `points` in turn.
    pub(crate) fn visit(&self, points: impl Iterator<Item = u32>, mut visit: impl FnMut(Point)) {
        let mut buffer = Vec::new();
        points.for_each(|point| visit(self.get(point, &mut buffer)));
    }

    /// All coordinates of some `points`, one after the other.
    pub(crate) fn spread(&self, points: impl Iterator<Item = u32>) -> Vec<f64> {
        let (mut all, mut buffer) = (Vec::new(), Vec::new());
        self.visit(points, |point| all.extend(point.spread(&mut buffer)));
        all
    }

    pub(crate) fn points(&self) -> Range<u32> {
        0..self.len() as u32
    }

    /// The first point that is all zeros.
    pub(super) fn first_zero(&self) -> Option<usize> {
        let mut buffer = Vec::new();
        self.points().position(|point| self.get(point, &mut buffer).entries().next().is_none())
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.singles.shrink_to_fit();
        self.doubles.shrink_to_fit();
        self.pattern.iter_mut().for_each(|pattern| pattern.columns.shrink_to_fit());
    }

    /// The bytes of the numbers.
    pub(crate) fn heap_size(&self) -> usize {
        size_of_val(&*self.singles)
            + size_of_val(&*self.doubles)
            + self.pattern.as_ref().map_or(0, Pattern::heap_size)
    }
}
