//! How closely two groups of nodes are tied, whatever the size of the graph around them.

use crate::cluster::level::Level;

/// The cut and the volume of some nodes.
#[derive(Clone, Copy)]
pub(super) struct Side {
    pub(super) cut: f64,
    pub(super) volume: f64,
}

impl Side {
    /// One for each node of `level`.
    pub(super) fn all(level: &Level) -> Vec<Self> {
        let cut = |node| level.edges.neighbours(node).map(|(_, weight)| weight).sum();
        (0..).zip(&level.volume).map(|(node, &volume)| Self { cut: cut(node), volume }).collect()
    }

    pub(super) fn inner(self) -> f64 {
        (self.volume - self.cut).max(0.0)
    }

    /// The `tie` between two sides, as a multiple of what it would be if their nodes were mixed at random.
    pub(super) fn blend(self, other: Self, tie: f64) -> f64 {
        if tie > 0.0 { tie / (self.inner() + tie) + tie / (other.inner() + tie) } else { 0.0 }
    }
}
