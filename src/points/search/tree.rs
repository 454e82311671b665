//! Space cut into nested cells, each of which holds the points that are nearest to its centre.

use rayon::prelude::*;

use super::Rows;
use super::kernel::{Block, Real};
use super::tuning::{DEEPEST, FAN, ITERATIONS, LEAF, POINTS_PER_CENTRE};
use crate::control::{Cancelled, Control};

/// The points that one task assigns to their centres.
const CHUNK: usize = 512;

pub(crate) struct Tree<T> {
    pub(super) root: Cell<T>,
    /// The point at each position. The points of a cell are a range of positions.
    pub(crate) order: Vec<u32>,
}

pub(super) enum Cell<T> {
    Leaf { start: usize, points: Block<T> },
    Branch(Branch<T>),
}

pub(super) struct Branch<T> {
    pub(super) centres: Block<T>,
    pub(super) cells: Vec<Cell<T>>,
    /// For each two centres, 1 / (2 · their distance).
    slopes: Vec<T>,
}

impl<T: Real> Cell<T> {
    /// The first position of its points.
    pub(super) fn start(&self) -> usize {
        match self {
            Self::Leaf { start, .. } => *start,
            Self::Branch(branch) => branch.cells[0].start(),
        }
    }

    pub(super) fn heap_size(&self) -> usize {
        match self {
            Self::Leaf { points, .. } => points.heap_size(),
            Self::Branch(Branch { centres, cells, slopes }) => {
                let below: usize = cells.iter().map(Self::heap_size).sum();
                below
                    + centres.heap_size()
                    + size_of_val(&**cells)
                    + slopes.capacity() * size_of::<T>()
            }
        }
    }
}

impl<T: Real> Branch<T> {
    /// How far a point is at least from each cell, given its squared `distances` to their centres:
    /// as far as the plane halfway between that centre and the nearest.
    ///
    /// Each distance may be off by the share `error`.
    pub(super) fn margins(&self, distances: &[T], error: T) -> impl Iterator<Item = T> {
        let nearest = nearest(distances);
        let slopes = &self.slopes[nearest * distances.len()..];
        distances.iter().zip(slopes).map(move |(&distance, &slope)| {
            let margin = (distance - distance * error - distances[nearest]) * slope;
            if margin > T::zero() { margin } else { T::zero() }
        })
    }
}

impl<T: Real> Tree<T> {
    /// A tree of `points`, in which no leaf has fewer than `fewest`. It follows from their
    /// coordinates and their order, not from their numbers.
    pub(crate) fn build(
        rows: &Rows<T>,
        mut points: Vec<u32>,
        fewest: usize,
        control: &Control,
    ) -> Result<Self, Cancelled> {
        control.report(0, points.len())?;
        let builder = Builder { rows, fewest, leaf: LEAF.max(3 * fewest), control };
        Ok(Self { root: builder.cell(&mut points, 0, 0)?, order: points })
    }
}

struct Builder<'b, T> {
    rows: &'b Rows<T>,
    fewest: usize,
    leaf: usize,
    control: &'b Control,
}

impl<T: Real> Builder<'_, T> {
    /// Orders `points`, which begin at the position `start`, by their cells.
    fn cell(&self, points: &mut [u32], start: usize, depth: usize) -> Result<Cell<T>, Cancelled> {
        let is_large = points.len() >= 2 * self.leaf && depth < DEEPEST;
        let centres = if is_large { self.k_means(points, start)? } else { Vec::new() };
        let Some((centres, sizes)) = self.divide(points, centres)? else {
            self.control.advance(points.len())?;
            let rows = points.iter().map(|&point| self.rows.get(point));
            return Ok(Cell::Leaf { start, points: Block::of(rows, self.rows.dimensions) });
        };
        let (mut parts, mut rest, mut start) = (Vec::new(), points, start);
        for size in sizes {
            parts.push((rest.split_off_mut(..size).expect("the sizes add up"), start));
            start += size;
        }
        let cells = parts.into_par_iter().map(|(part, start)| self.cell(part, start, depth + 1));
        let cells = cells.collect::<Result<_, _>>()?;
        let (block, mut slopes) = (self.block(&centres), Vec::new());
        let slope = |&far: &T| if far > T::zero() { T::of(0.5) / far.sqrt() } else { T::zero() };
        let centres: Vec<&[T]> = centres.iter().map(Vec::as_slice).collect();
        block.measure(
            &centres,
            |centre| centre,
            |_, distances| {
                slopes.extend(distances.iter().map(slope));
                Ok(())
            },
        )?;
        Ok(Cell::Branch(Branch { centres: block, cells, slopes }))
    }

    /// Centres for a sample of `points`, as many as make the levels below equally wide.
    fn k_means(&self, points: &mut [u32], seed: usize) -> Result<Vec<Vec<T>>, Cancelled> {
        let leaves = points.len() / self.leaf;
        let levels = (leaves - 1).ilog(FAN) + 1;
        let fan = (2..FAN).find(|fan| fan.saturating_pow(levels) >= leaves).unwrap_or(FAN);
        let mut rng = fastrand::Rng::with_seed(seed as u64);
        let len = points.len().min(fan * POINTS_PER_CENTRE);
        // `usize` would draw other numbers on a 32-bit processor.
        (0..len).for_each(|at| points.swap(at, rng.u32(at as u32..points.len() as u32) as usize));
        let sample = &points[..len];
        let mut centres: Vec<_> =
            sample[..fan].iter().map(|&it| self.rows.get(it).to_vec()).collect();
        for _ in 0..ITERATIONS {
            let cells = self.assign(sample, &centres)?;
            centres.iter_mut().for_each(|centre| centre.fill(T::zero()));
            for (&point, &cell) in sample.iter().zip(&cells) {
                let sums = centres[usize::from(cell)].iter_mut();
                sums.zip(self.rows.get(point)).for_each(|(sum, &value)| *sum = *sum + value);
            }
            let mean = |(sums, size): (Vec<T>, usize)| {
                (size > 0).then(|| sums.into_iter().map(|sum| sum / T::of(size as f64)).collect())
            };
            let sizes = sizes(&cells, centres.len());
            centres = centres.into_iter().zip(sizes).filter_map(mean).collect();
        }
        Ok(centres)
    }

    /// Sorts `points` by their nearest centre, and returns the centres that have enough of them, each
    /// with its number of points. `None` means that there are no two such.
    fn divide(
        &self,
        points: &mut [u32],
        mut centres: Vec<Vec<T>>,
    ) -> Result<Division<T>, Cancelled> {
        while centres.len() > 1 {
            let cells = self.assign(points, &centres)?;
            let sizes = sizes(&cells, centres.len());
            if sizes.iter().all(|&size| size >= self.fewest) {
                let mut sorted: Vec<(u8, u32)> = cells.into_iter().zip(points.to_vec()).collect();
                sorted.par_sort_by_key(|&(cell, _)| cell);
                points.iter_mut().zip(sorted).for_each(|(place, (_, point))| *place = point);
                return Ok(Some((centres, sizes)));
            }
            let mut sizes = sizes.into_iter();
            centres.retain(|_| sizes.next() >= Some(self.fewest));
        }
        Ok(None)
    }

    /// The nearest centre of each point.
    fn assign(&self, points: &[u32], centres: &[Vec<T>]) -> Result<Vec<u8>, Cancelled> {
        let block = self.block(centres);
        let assign = |points: &[u32]| {
            let mut cells = Vec::with_capacity(points.len());
            let note = |_, distances: &[T]| {
                cells.push(nearest(distances) as u8);
                self.control.check()
            };
            block.measure(points, |point| self.rows.get(point), note).map(|()| cells)
        };
        Ok(points.par_chunks(CHUNK).map(assign).collect::<Result<Vec<_>, _>>()?.concat())
    }

    fn block(&self, centres: &[Vec<T>]) -> Block<T> {
        Block::of(centres.iter().map(Vec::as_slice), self.rows.dimensions)
    }
}

type Division<T> = Option<(Vec<Vec<T>>, Vec<usize>)>;

fn sizes(cells: &[u8], count: usize) -> Vec<usize> {
    let mut sizes = vec![0; count];
    cells.iter().for_each(|&cell| sizes[usize::from(cell)] += 1);
    sizes
}

/// The place of the first of the least `distances`.
fn nearest<T: Real>(distances: &[T]) -> usize {
    let least =
        distances.iter().fold(T::infinity(), |least, &it| if it < least { it } else { least });
    distances.iter().position(|&distance| distance == least).unwrap_or(0)
}
