//! The map equation of Rosvall and Bergstrom: the bits that it takes to describe one step of a random walk,
//! if each cluster has a codebook of its own and one more names the clusters.
//!
//! With qᵢ a cluster's cut and pᵢ its volume, as shares of the whole volume, and f(x) = x·log₂ x, that is
//!
//! ```text
//! L = f(Σ qᵢ) − 2·Σ f(qᵢ) + Σ f(qᵢ + pᵢ) − Σ f(each node's share of the volume)
//! ```
//!
//! A split changes three terms of each sum, so one pass over the merges gives L at every k.

use super::unions::{Union, unions};
use super::{ROUNDING, undo};
use crate::cluster::cut_index::CutIndex;

/// The codelengths of a dendrogram's top cuts.
pub(crate) struct MapEquation<'a> {
    /// The volume of each node in scope.
    volumes: &'a [f64],
    volume_before: &'a [f64],
    /// The first splits, in order.
    splits: Vec<Parting>,
}

/// A split's [bounds](Union::bounds), and the cuts of its left side, its right side and their union.
struct Parting {
    bounds: [u32; 3],
    cuts: [f64; 3],
}

impl<'a> MapEquation<'a> {
    /// For the cuts of the first `nodes` positions into at most `last_k` clusters.
    pub(crate) fn new(index: &'a CutIndex, nodes: usize, last_k: usize) -> Self {
        let parting = |Union { bounds, left, right, both, .. }| Parting {
            bounds,
            cuts: [left.cut(), right.cut(), both.cut()],
        };
        let mut splits = Vec::with_capacity(last_k - 1);
        splits.extend(unions(index, nodes).skip(nodes - last_k).map(parting));
        splits.reverse();
        let volume_before = &index.volume_before[..=nodes];
        Self { volumes: &index.layout.graph.volume[..nodes], volume_before, splits }
    }

    /// The codelength at each k from 1.
    pub(crate) fn lengths(&self) -> Vec<f64> {
        undo(self.entropy(), self.savings(&self.splits, self.volume_before))
    }

    /// The least k of the shortest codelength.
    pub(crate) fn best_k(&self) -> usize {
        shortest(&self.lengths())
    }

    /// The codelength of one cluster for all.
    pub(crate) fn entropy(&self) -> f64 {
        self.volumes.iter().fold(0.0, |sum, &volume| sum - self.f(volume))
    }

    /// What any partition saves over the [`entropy`](Self::entropy), given the cut and the volume of each cluster.
    pub(crate) fn saving(&self, clusters: impl Iterator<Item = (f64, f64)> + Clone) -> f64 {
        let exits = clusters.clone().map(|(cut, _)| cut).sum();
        -self.f(exits) - clusters.map(|(cut, volume)| self.term(cut, volume)).sum::<f64>()
    }

    /// The k at which the clusters of the cut into `k` are best grouped in turn, or 1 if no grouping shortens their
    /// codebook. That is the same equation, with each cluster as a node that is visited when the walk enters it.
    pub(crate) fn coarser(&self, k: usize) -> usize {
        let (splits, mut entries_before) =
            (&self.splits[..k - 1], vec![0.0; self.volume_before.len()]);
        for &Parting { bounds: [start, middle, _], cuts: [left, right, _] } in splits {
            entries_before[start as usize + 1] = left;
            entries_before[middle as usize + 1] = right;
        }
        (1..entries_before.len()).for_each(|at| entries_before[at] += entries_before[at - 1]);
        shortest(&undo(0.0, self.savings(splits, &entries_before)))
    }

    /// The bits that each of the `splits` saves, if the walk visits the positions as `visits_before` sums up.
    fn savings(&self, splits: &[Parting], visits_before: &[f64]) -> impl Iterator<Item = f64> {
        let visits = |from: u32, to: u32| visits_before[to as usize] - visits_before[from as usize];
        splits.iter().scan(0.0, move |exits, parting| {
            let Parting { bounds: [start, middle, end], cuts: [left, right, both] } = *parting;
            let before = self.f(*exits) + self.term(both, visits(start, end));
            *exits += left + right - both;
            let sides =
                self.term(left, visits(start, middle)) + self.term(right, visits(middle, end));
            Some(before - self.f(*exits) - sides)
        })
    }

    /// What one cluster adds to the sums.
    fn term(&self, cut: f64, visits: f64) -> f64 {
        self.f(cut + visits) - 2.0 * self.f(cut)
    }

    /// x·log₂ x of a `weight`'s share of the volume.
    fn f(&self, weight: f64) -> f64 {
        let share = weight / self.volume_before[self.volumes.len()];
        if share > 0.0 { share * share.log2() } else { 0.0 }
    }
}

/// The first place of the shortest of some `lengths`, counted from 1.
pub(super) fn shortest(lengths: &[f64]) -> usize {
    let least = lengths.iter().copied().fold(f64::INFINITY, f64::min);
    lengths.iter().position(|&length| length <= least + ROUNDING).map_or(1, |at| at + 1)
}
