//! The neighbours of one new point. It visits the leaves in the order of their [detours](super::round).

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::kernel::Real;
use super::list::{Neighbor, limit, offer_all};
use super::tree::{Cell, Tree};
use super::tuning::{EXACT_PAIRS, LOOKUP_TERMS, PAIR_TERMS};
use crate::control::tally;

impl<T: Real> Tree<T> {
    /// The `count` nearest points to a `row`, which are at least one and at most all. They are exact unless that
    /// takes more than a bounded number of comparisons.
    pub(crate) fn look_up(&self, row: &[T], count: usize) -> Vec<Neighbor<T>> {
        let error = T::of(4.0 * (row.len() + 2) as f64) * T::epsilon();
        let most = (LOOKUP_TERMS / (row.len() + PAIR_TERMS)).max(EXACT_PAIRS);
        let (mut list, mut near, mut compared) =
            (vec![Neighbor::<T>::vacant(); count], Vec::new(), 0);
        // Each cell with its detour, and with how far its points are at least.
        let mut cells = vec![(&self.root, T::zero(), T::zero())];
        let mut next = BinaryHeap::from([Reverse((0, 0))]);
        while let Some(Reverse((_, at))) = next.pop().filter(|_| compared < most) {
            let (cell, detour, least) = cells[at];
            match cell {
                _ if least > limit(&list).sqrt() * (T::one() + error) => {}
                Cell::Branch(branch) => {
                    let distances = branch.centres.distances(row);
                    for (margin, cell) in branch.margins(&distances, error).zip(&branch.cells) {
                        next.push(Reverse(((detour + margin).as_().to_bits(), cells.len())));
                        cells.push((cell, detour + margin, least.max(margin)));
                    }
                }
                Cell::Leaf { start, points } => {
                    let met = points.distances(row).into_iter().zip(*start as u32..);
                    let within = met.filter(|&(distance, _)| distance <= limit(&list));
                    near.extend(within.map(|(distance, position)| Neighbor { distance, position }));
                    offer_all(&mut list, &mut near);
                    compared += points.len();
                }
            }
        }
        tally(compared);
        list
    }

    /// The coordinates of the point at a `position`.
    pub(crate) fn row(&self, position: usize) -> Vec<T> {
        let mut cell = &self.root;
        loop {
            match cell {
                Cell::Leaf { start, points } => return points.row(position - start).collect(),
                Cell::Branch(branch) => {
                    cell = &branch.cells
                        [branch.cells.partition_point(|it| it.start() <= position) - 1];
                }
            }
        }
    }

    /// The bytes held on the heap.
    pub(crate) fn heap_size(&self) -> usize {
        self.root.heap_size() + size_of_val(&*self.order)
    }
}
