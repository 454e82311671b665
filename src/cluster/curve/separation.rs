//! How well the clusters of each cut of some points stand apart, which chooses k.
//!
//! A group is cheap to cut off and dear to cut through. A piece of a cloud costs about the same either way. So each
//! cluster has a *quality* by the ratio of the two prices, and a cut is scored by the clusters that its points are in.

use super::unions::{Subtree, Union, unions};
use super::{highest, undo};
use crate::cluster::cut_index::CutIndex;

/// The ratio at which a cluster of the size of one neighbourhood has a quality of a half, in many dimensions and in
/// few. Chance makes its tightest clumps of that size, so smaller clusters need less, by the ¾ power of their size,
/// and larger ones by its root.
const HALF_RATIO: [f64; 2] = [3.0, 8.0];
/// Clusters of more than so many neighbourhoods need the same ratio as those of so many.
const LARGE: f64 = 8.0;
/// Every cluster counts as cut by this share of one point's weight more, so that its ratio is a number.
const LEAST_CUT: f64 = 1e-3;
/// A cluster loses this share of its score if its parts are perfect, and less with the eighth power of their quality.
const MOST_DISCOUNT: f64 = 0.5;
/// Among clusters smaller than a neighbourhood, `auto` gives up this share of the highest score for a finer cut. A
/// pair has so many choices outside that it scores more as a part of another group.
const TOLERANCE: f64 = 0.02;
/// One cloud reaches at most this separation.
const BY_CHANCE: f64 = 0.39;
/// In many dimensions it reaches this over k more, as its halves stand apart better than any smaller parts.
const BY_CHANCE_OF_HALVES: f64 = 0.14;

pub(crate) struct Separation {
    /// The score of each cut from k = 1, between 0 and 1. They end where equal points would be parted.
    pub(super) scores: Vec<f64>,
    /// The k that `auto` takes, of those that leave two points for a cluster on average.
    pub(super) best_k: usize,
    by_chance: f64,
}

/// What is known of a subtree beside its weights.
#[derive(Clone, Copy)]
struct Inside {
    sites: u32,
    /// What it adds to the score of a cut.
    score: f64,
    /// The most quality that it or any of its cuts has, weighted by their shares of the volume.
    best: f64,
}

/// What the clusters of one graph are measured by.
struct Yardstick {
    /// The mean number of a site's neighbours.
    neighbourhood: f64,
    half_ratio: f64,
}

impl Yardstick {
    /// That of the first `nodes` positions, among which there are so many `sites`.
    fn of(index: &CutIndex, nodes: usize, sites: usize) -> Self {
        let arcs = index.layout.graph.edges.offsets()[nodes] as usize;
        let between_sites = arcs.saturating_sub(2 * (nodes - sites));
        let [in_many, in_few] = HALF_RATIO;
        Self {
            neighbourhood: (between_sites as f64 / sites as f64).max(1.0),
            half_ratio: in_many + f64::from(index.flatness) * (in_few - in_many),
        }
    }

    /// The quality of a `cluster` of so many `sites`, whose next split has this `price` in normalized cut.
    fn quality(&self, cluster: Subtree, sites: u32, price: f64) -> f64 {
        let size = f64::from(sites) / self.neighbourhood;
        let by_size = match size < 1.0 {
            true => (size * size.sqrt()).sqrt(),
            false => size.min(LARGE).sqrt().recip(),
        };
        let outer_price = 1.0 - cluster.association() + LEAST_CUT / f64::from(sites);
        price / (price + self.half_ratio * by_size * outer_price)
    }
}

impl Separation {
    /// That of the first `nodes` positions, in O(n).
    pub(crate) fn of(index: &CutIndex, nodes: usize) -> Self {
        let mut insides = vec![Inside { sites: 1, score: 0.0, best: 0.0 }; nodes];
        let runs = index.equal_runs.iter().filter(|run| run.end as usize <= nodes);
        runs.flat_map(|run| run.start + 1..run.end)
            .for_each(|copy| insides[copy as usize].sites = 0);
        let sites: usize = insides.iter().map(|it| it.sites as usize).sum();
        let yardstick = Yardstick::of(index, nodes, sites);
        let total = index.volume_before[nodes].max(f64::MIN_POSITIVE);
        let mut gains = Vec::with_capacity(sites);
        for Union { bounds: [start, middle, _], left, right, both, weight } in unions(index, nodes)
        {
            let [a, b] = [start, middle].map(|at| insides[at as usize]);
            let price =
                if weight > 0.0 { weight / left.volume + weight / right.volume } else { 0.0 };
            let (share, sites) = (both.volume / total, a.sites + b.sites);
            let (own, of_parts) = (share * yardstick.quality(both, sites, price), a.best + b.best);
            // A cluster that consists of clear groups is less of a group itself.
            let parts = of_parts / share.max(f64::MIN_POSITIVE);
            let discount = MOST_DISCOUNT * (0..3).fold(parts, |power, _| power * power);
            // Nearly all points are no group for being apart from a few.
            let score = own * (1.0 - discount) * (1.0 - share).max(0.0).sqrt();
            if b.sites > 0 {
                gains.push(score - a.score - b.score);
            }
            insides[start as usize] = Inside { sites, score, best: own.max(of_parts) };
        }
        let scores = undo(0.0, gains.into_iter().rev());
        let eligible = &scores[..scores.len().min((nodes / 2).max(2))];
        let best_k = match highest(eligible) {
            k if k as f64 * yardstick.neighbourhood > sites as f64 => last_summit(eligible),
            k => k,
        };
        let by_chance =
            BY_CHANCE + (1.0 - f64::from(index.flatness)) * BY_CHANCE_OF_HALVES / best_k as f64;
        Self { scores, best_k, by_chance }
    }

    pub(super) fn at(&self, k: usize) -> Option<f64> {
        self.scores.get(k.checked_sub(1)?).map(|score| score.max(0.0))
    }

    /// The highest score, and the most that one cloud would reach.
    pub(crate) fn beside_chance(&self) -> [f64; 2] {
        [self.scores[self.best_k - 1], self.by_chance]
    }
}

/// The place, counted from 1, of the last peak among the `scores` that is nearly the highest.
fn last_summit(scores: &[f64]) -> usize {
    let enough = scores.iter().fold(0.0, |most, score| score.max(most)) * (1.0 - TOLERANCE);
    let rises = |at: usize| at == 0 || scores[at] > scores[at - 1];
    (0..scores.len()).rfind(|&at| scores[at] >= enough && rises(at)).map_or(1, |at| at + 1)
}
