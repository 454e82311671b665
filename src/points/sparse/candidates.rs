//! From products, which can cancel, to exact distances.

use super::{Row, SparseRows};
use crate::points::placed::Nearby;
use crate::points::search::{Neighbor, limit, offer};

/// A squared distance from a product is off by less than this share of the two squared lengths.
pub(super) const ERROR: f64 = 1e-10;
/// So many candidates of one point wait at most before they are measured.
const MOST_WAITING: usize = 1024;

/// The sites that may be among the nearest to one query. Most are outdone before they need to be measured.
pub(super) struct Candidates<'r> {
    query: Row<'r>,
    rows: &'r SparseRows,
    /// The nearest by the most that their squared distances can be.
    at_most: Vec<Neighbor<f64>>,
    measured: Vec<Neighbor<f64>>,
    /// The others, each with the least that its squared distance can be.
    waiting: Vec<(u32, f64)>,
}

impl<'r> Candidates<'r> {
    pub(super) fn new(query: Row<'r>, rows: &'r SparseRows, count: usize) -> Self {
        let vacant = vec![Neighbor::vacant(); count];
        Self { query, rows, at_most: vacant.clone(), measured: vacant, waiting: Vec::new() }
    }

    /// Takes a site, given the sum of the two squared `lengths` and the `product`, and returns the new limit.
    pub(super) fn offer(&mut self, position: u32, lengths: f64, product: f64) -> f64 {
        let distance = lengths - 2.0 * product;
        offer(
            &mut self.at_most,
            Neighbor { distance: distance.max(0.0) + ERROR * lengths, position },
        );
        if product == 0.0 {
            offer(&mut self.measured, Neighbor { distance, position });
        } else {
            self.waiting.push((position, distance - ERROR * lengths));
        }
        if self.waiting.len() >= MOST_WAITING {
            self.measure();
        }
        limit(&self.at_most)
    }

    fn measure(&mut self) {
        for (position, _) in
            self.waiting.drain(..).filter(|&(_, least)| least <= limit(&self.at_most))
        {
            let distance = self.query.squared_distance(self.rows.get(position));
            offer(&mut self.measured, Neighbor { distance, position });
        }
    }

    pub(super) fn into_nearby(mut self) -> Nearby {
        self.measure();
        self.measured.iter().map(|it| (it.position, it.distance.sqrt())).collect()
    }
}
