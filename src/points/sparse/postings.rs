//! For each column, the sites that have it.

use rayon::prelude::*;

use super::candidates::{Candidates, ERROR};
use super::{Row, SparseRows};
use crate::control::tally;
use crate::points::placed::{Index, Nearby};
use crate::points::vectors::with_widest_vectors;
use crate::points::{Point, space::Space};

/// The products of a query with so many sites are summed at a time, so that they fit the cache.
const TILE: usize = 2048;

/// The sites by row and by column.
pub(super) struct Postings {
    pub(super) rows: SparseRows,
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
    pub(super) fn of(all: &SparseRows, firsts: &[u32]) -> Self {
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

    /// Calls `visit` with each site, its squared length, and its product with each of some `queries`.
    pub(super) fn multiply<const N: usize>(
        &self,
        queries: [Row; N],
        mut visit: impl FnMut(u32, f64, &[f64; N]),
    ) {
        let (mut terms, mut products) = (self.terms(queries), Vec::new());
        for (lengths, first) in self.squared_lengths.chunks(TILE).zip((0..).step_by(TILE)) {
            products.clear();
            products.resize(lengths.len(), [0.0; N]);
            for term in &mut terms {
                with_widest_vectors(
                    #[inline(always)]
                    || term.add_to(&mut products, first),
                );
            }
            for ((&length, products), site) in lengths.iter().zip(&products).zip(first..) {
                visit(site, length, products);
            }
        }
    }

    /// The `count` nearest sites to each of some `queries`.
    pub(super) fn nearest<const N: usize>(&self, queries: [Row; N], count: usize) -> [Nearby; N] {
        let own = queries.map(Row::squared_length);
        let mut searches = queries.map(|query| Candidates::new(query, &self.rows, count));
        let mut limits = [f64::INFINITY; N];
        self.multiply(queries, |site, length, products| {
            let least = |lane: usize| (own[lane] + length) * (1.0 - ERROR) - 2.0 * products[lane];
            if (0..N).fold(false, |any, lane| any | (least(lane) <= limits[lane])) {
                for (lane, limit) in
                    limits.iter_mut().enumerate().filter(|(lane, it)| least(*lane) <= **it)
                {
                    *limit = searches[lane].offer(site, own[lane] + length, products[lane]);
                }
            }
        });
        searches.map(Candidates::into_nearby)
    }
}

impl<const N: usize> Term<'_, N> {
    /// Adds its share to the `products` of the tile that begins at the site `first`, and moves on to the next.
    #[inline(always)]
    fn add_to(&mut self, products: &mut [[f64; N]], first: u32) {
        let (mut read, factors) = (0, self.factors);
        for (&site, &value) in self.sites.iter().zip(self.values) {
            let Some(sums) = products.get_mut((site - first) as usize) else { break };
            for lane in 0..N {
                sums[lane] += value * factors[lane];
            }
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
