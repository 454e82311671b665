//! From each node's nearest neighbours to weighted edges.
//!
//! A choice weighs 1, so an edge that both ends chose weighs 2. That alone would make a few points, which
//! all choose each other, a graph without structure. So a neighbour that is much farther than the
//! closest ones weighs less.

use crate::graph::EdgeList;

/// The most memory that one choice takes, which is while the graph's rows are laid out.
pub(super) const BYTES: usize = 44;

/// The neighbour so far down the list sets a node's scale: with 15 of them, the third.
const SCALE_RANK: usize = 7;
/// Up to this many times the scale a choice has its full weight, which then falls with the square.
const FULL_WEIGHT: f64 = 1.5;
/// The least weight of a choice. Less would make a cluster of every few equal points.
const LIGHTEST: f64 = 0.25;

/// An edge from each node to each neighbour that it chose. Mutual choices are to be added up.
#[derive(Default)]
pub(super) struct Choices(EdgeList);

impl Choices {
    /// Adds the choices of `node`: its `nearest` nodes with their distances, ascending.
    pub(super) fn add(&mut self, node: u32, nearest: &[(u32, f64)]) {
        let Some(&(_, scale)) = nearest.get(nearest.len() / SCALE_RANK) else { return };
        for &(other, distance) in nearest {
            let ratio = if distance > scale { scale / distance * FULL_WEIGHT } else { 1.0 };
            self.0.push(node, other, (ratio * ratio).clamp(LIGHTEST, 1.0));
        }
    }

    pub(super) fn pairs(&self) -> impl Iterator<Item = [u32; 2]> {
        self.0.pairs().iter().copied()
    }

    pub(super) fn into_edges(self) -> EdgeList {
        self.0
    }
}
