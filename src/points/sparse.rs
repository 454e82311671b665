//! The exact neighbours of sparse points, which are never made dense.
//!
//! For each column there is a list of the points that have it, so only pairs that share a column are multiplied.
//! Their products tell which points may be near, and those are then measured difference by difference.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::choices::Choices;
use super::coordinates::Pattern;
use super::placed::{Chosen, Index, Nearby, Placed};
use super::search::{Neighbor, limit, offer};
use super::space::Space;
use super::{Coordinates, Point, gaps};
use crate::control::{Cancelled, Control, tally};

/// The points that look for their neighbours together, and so share the reading of their common columns.
const LANES: usize = 16;
/// Their products with so many others are summed at a time, which fit the cache.
const TILE: usize = 1024;

/// Scaled sparse points.
#[derive(Default)]
pub(super) struct SparseRows {
    pattern: Pattern,
    values: Vec<f64>,
}

#[derive(Clone, Copy)]
struct Row<'r> {
    columns: &'r [u32],
    values: &'r [f64],
}

impl SparseRows {
    pub(super) fn of(coordinates: &Coordinates, space: &Space) -> Self {
        let mut rows = Self::with_capacity(coordinates.value_count());
        coordinates.visit(coordinates.points(), |point| rows.push(space, point));
        rows
    }

    /// About the most memory that so many `points` with so many `values` take, and a search beside them.
    pub(super) fn memory(points: usize, values: usize, neighbors: usize) -> [usize; 2] {
        let rows = 16 * points + 12 * values;
        // In the worst case each value has a column of its own.
        [rows, rows + 28 * values + points * (64 + 28 * neighbors) + (4 << 20)]
    }

    fn with_capacity(values: usize) -> Self {
        let mut rows = Self { values: Vec::with_capacity(values), ..Self::default() };
        rows.pattern.columns.reserve_exact(values);
        rows
    }

    fn push(&mut self, space: &Space, point: Point) {
        let (given, start): (Vec<f64>, _) =
            (point.entries().map(|it| it.1).collect(), self.values.len());
        self.pattern.push(point.entries().map(|(column, _)| column));
        self.values.resize(start + given.len(), 0.0);
        space.scale(&given, &mut self.values[start..], &mut Vec::new());
    }

    fn get(&self, point: u32) -> Row<'_> {
        let span = self.pattern.span(point);
        Row { columns: &self.pattern.columns[span.clone()], values: &self.values[span] }
    }
}

impl<'r> Row<'r> {
    fn entries(self) -> impl Iterator<Item = (u32, f64)> + use<'r> {
        self.columns.iter().copied().zip(self.values.iter().copied())
    }

    fn squared_length(self) -> f64 {
        self.values.iter().map(|value| value * value).sum()
    }

    fn squared_distance(self, other: Self) -> f64 {
        let (mut sum, mut theirs) = (0.0, other.entries().peekable());
        for (column, value) in self.entries() {
            while let Some((_, alone)) = theirs.next_if(|it| it.0 < column) {
                sum += alone * alone;
            }
            let difference = value - theirs.next_if(|it| it.0 == column).map_or(0.0, |it| it.1);
            sum += difference * difference;
        }
        theirs.fold(sum, |sum, (_, alone)| sum + alone * alone)
    }
}

impl Placed for SparseRows {
    fn compare(&self, one: u32, other: u32) -> Ordering {
        self.get(one).entries().partial_cmp(self.get(other).entries()).unwrap_or(Ordering::Equal)
    }

    fn choose(
        &self,
        firsts: &[u32],
        neighbors: usize,
        control: &Control,
    ) -> Result<Chosen, Cancelled> {
        let (postings, count) = (Postings::of(self, firsts), (neighbors + 1).min(firsts.len()));
        let sites: Vec<u32> = (0..firsts.len() as u32).collect();
        control.report(0, sites.len())?;
        let search = |batch: &[u32]| {
            let rows = std::array::from_fn(|at| postings.rows.get(batch[at.min(batch.len() - 1)]));
            control.advance(batch.len()).map(|()| postings.nearest::<LANES>(rows, count))
        };
        let lists: Vec<_> = sites.par_chunks(LANES).map(search).collect::<Result<_, _>>()?;
        let mut choices = Choices::with_capacity(sites.len() * neighbors);
        for (&site, nearby) in sites.iter().zip(lists.into_iter().flatten()) {
            choices.push(nearby.into_iter().filter(|&(other, _)| other != site).take(neighbors));
        }
        let row = |&site: &u32| postings.rows.get(site);
        let gaps =
            gaps::find(&sites, &choices.component_roots(), control, |sample, landmarks, visit| {
                sample.iter().map(row).enumerate().try_for_each(|(at, own)| {
                    let distances = landmarks.par_iter().map(|it| own.squared_distance(row(it)));
                    visit(at, &distances.collect::<Vec<_>>())
                })
            })?;
        Ok(Chosen { choices, gaps, recall: None })
    }

    fn index(&self, firsts: &[u32], _: usize, _: &Control) -> Result<Box<dyn Index>, Cancelled> {
        Ok(Box::new(Postings::of(self, firsts)))
    }
}

/// The sites by row and by column.
struct Postings {
    rows: SparseRows,
    squared_lengths: Vec<f64>,
    /// The columns that any site has, ascending, and where the list of each begins. The last start is the end.
    columns: Vec<u32>,
    starts: Vec<usize>,
    /// The lists, each of which ascends.
    sites: Vec<u32>,
    values: Vec<f64>,
}

/// What is left of one column's list, and the values that the queries have there.
struct Term<'p, const N: usize> {
    sites: &'p [u32],
    values: &'p [f64],
    factors: [f64; N],
}

impl Postings {
    fn of(all: &SparseRows, firsts: &[u32]) -> Self {
        let mut rows =
            SparseRows::with_capacity(firsts.iter().map(|&it| all.get(it).values.len()).sum());
        for row in firsts.iter().map(|&first| all.get(first)) {
            rows.pattern.push(row.columns.iter().copied());
            rows.values.extend(row.values);
        }
        let mut columns = rows.pattern.columns.clone();
        columns.par_sort_unstable();
        let mut starts = vec![0];
        columns
            .chunk_by(u32::eq)
            .for_each(|list| starts.push(starts[starts.len() - 1] + list.len()));
        columns.dedup();
        columns.shrink_to_fit();
        let (mut sites, mut values) = (vec![0; rows.values.len()], vec![0.0; rows.values.len()]);
        // Filled from its end, each list's end moves to its start.
        for site in (0..firsts.len() as u32).rev() {
            for (column, value) in rows.get(site).entries() {
                let end = &mut starts[columns.partition_point(|&it| it < column) + 1];
                *end -= 1;
                (sites[*end], values[*end]) = (site, value);
            }
        }
        starts.rotate_left(1);
        starts[columns.len()] = sites.len();
        let squared_lengths =
            (0..firsts.len() as u32).map(|it| rows.get(it).squared_length()).collect();
        Self { rows, squared_lengths, columns, starts, sites, values }
    }

    fn terms<const N: usize>(&self, queries: [Row; N]) -> Vec<Term<'_, N>> {
        let lanes = queries.iter().enumerate();
        let mut entries: Vec<_> =
            lanes.flat_map(|(lane, row)| row.entries().map(move |it| (it, lane))).collect();
        entries.sort_unstable_by_key(|&((column, _), _)| column);
        let term = |same: &[((u32, f64), usize)]| {
            let at = self.columns.binary_search(&same[0].0.0).ok()?;
            let (span, mut factors) = (self.starts[at]..self.starts[at + 1], [0.0; N]);
            same.iter().for_each(|&((_, value), lane)| factors[lane] = value);
            Some(Term { sites: &self.sites[span.clone()], values: &self.values[span], factors })
        };
        entries.chunk_by(|a, b| a.0.0 == b.0.0).filter_map(term).collect()
    }

    /// The `count` nearest sites to each of some `queries`.
    fn nearest<const N: usize>(&self, queries: [Row; N], count: usize) -> [Nearby; N] {
        let (mut terms, own) = (self.terms(queries), queries.map(Row::squared_length));
        // A distance from products can be too long by this share of the two squared lengths.
        let error = 8.0 * (terms.len() + count + 8) as f64 * f64::EPSILON;
        let mut lists = [(); N].map(|()| vec![Neighbor::vacant(); count]);
        let (mut limits, mut products) = ([f64::INFINITY; N], vec![[0.0; N]; TILE]);
        for (lengths, first) in self.squared_lengths.chunks(TILE).zip((0..).step_by(TILE)) {
            terms.iter_mut().for_each(|term| term.add_to(&mut products, first));
            for ((&length, products), position) in lengths.iter().zip(&mut products).zip(first..) {
                let products = std::mem::replace(products, [0.0; N]);
                let may_be_near = |lane: usize| {
                    (own[lane] + length) * (1.0 - error) - 2.0 * products[lane] <= limits[lane]
                };
                if !(0..N).fold(false, |any, lane| any | may_be_near(lane)) {
                    continue;
                }
                for lane in (0..N).filter(|&lane| may_be_near(lane)) {
                    let distance = match products[lane] {
                        0.0 => own[lane] + length,
                        _ => queries[lane].squared_distance(self.rows.get(position)),
                    };
                    offer(&mut lists[lane], Neighbor { distance, position });
                }
                limits = std::array::from_fn(|lane| limit(&lists[lane]));
            }
        }
        lists.map(|list| list.iter().map(|it| (it.position, it.distance.sqrt())).collect())
    }
}

impl<const N: usize> Term<'_, N> {
    /// Adds its share to the `products` of the tile that begins at the site `first`, and moves on to the next.
    #[inline]
    fn add_to(&mut self, products: &mut [[f64; N]], first: u32) {
        let mut read = 0;
        for (&site, value) in self.sites.iter().zip(self.values) {
            let Some(sums) = products.get_mut((site - first) as usize) else { break };
            *sums = std::array::from_fn(|lane| sums[lane] + value * self.factors[lane]);
            read += 1;
        }
        tally(read);
        (self.sites, self.values) = (&self.sites[read..], &self.values[read..]);
    }
}

impl Index for Postings {
    fn near_point(&self, space: &Space, point: Point, count: usize) -> Nearby {
        let mut rows = SparseRows::default();
        rows.push(space, point);
        let [nearby] = self.nearest([rows.get(0)], count.min(self.squared_lengths.len()));
        nearby
    }

    fn near_site(&self, site: u32, count: usize) -> Nearby {
        let [nearby] = self.nearest([self.rows.get(site)], count.min(self.squared_lengths.len()));
        nearby
    }

    fn heap_size(&self) -> usize {
        24 * self.values.len() + 24 * self.squared_lengths.len() + 20 * self.columns.len()
    }
}
