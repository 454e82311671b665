//! A column of numbers, and the clusters whose mean is shifted.

use super::chance::Moments;
use super::{Clusters, Finding, Ranked, Sieve};

pub(super) struct Measure {
    /// Each node's number over the `unit`, or 0.
    values: Vec<f64>,
    /// A power of two that keeps the squares of the values in range.
    unit: f64,
    /// Each node's rank from 0 to 1, or 0. A shift is tested on these, so that one huge value makes none.
    ranks: Vec<f32>,
    /// The nodes without a number, ascending.
    missing: Vec<u32>,
    /// The moments of the values and of the ranks, if all nodes are clustered.
    moments: [Moments; 2],
}

impl Measure {
    /// The most bytes for each node that it takes to make one, beside the values.
    pub(super) const NODE_PEAK: usize = 32;

    pub(super) fn of(numbers: &[f64]) -> Self {
        let mut sorted = Vec::with_capacity(numbers.len());
        sorted.extend(numbers.iter().copied().zip(0..).filter(|it: &(f64, u32)| !it.0.is_nan()));
        sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        let (mut ranks, mut below) = (vec![0.0; numbers.len()], 0);
        for tied in sorted.chunk_by(|a, b| a.0 == b.0) {
            let rank = (below as f64 + tied.len() as f64 / 2.0) / sorted.len() as f64;
            tied.iter().for_each(|&(_, node)| ranks[node as usize] = rank as f32);
            below += tied.len();
        }
        let largest = sorted.iter().fold(f64::MIN_POSITIVE, |most, it| most.max(it.0.abs()));
        let unit = libm::scalbn(1.0, libm::ilogb(largest));
        let mut measure = Self {
            values: numbers.iter().map(|it| if it.is_nan() { 0.0 } else { it / unit }).collect(),
            unit,
            ranks,
            missing: (0..).zip(numbers).filter(|it| it.1.is_nan()).map(|it| it.0).collect(),
            moments: Default::default(),
        };
        measure.moments = measure.moments_among(|_| true);
        measure
    }

    fn moments_among(&self, counts: impl Fn(usize) -> bool) -> [Moments; 2] {
        let nodes = (0..self.ranks.len()).filter(|&node| self.ranks[node] > 0.0 && counts(node));
        [
            Moments::of(nodes.clone().map(|node| self.values[node])),
            Moments::of(nodes.map(|node| self.ranks[node].into())),
        ]
    }

    /// The shifted means, as one of so many `columns`.
    pub(super) fn examine(&self, clusters: &Clusters, columns: usize) -> Ranked {
        let [values, ranks] = match clusters.has_all_nodes() {
            true => self.moments,
            false => self.moments_among(|node| clusters.has(node as u32)),
        };
        // A mean may be shifted either way.
        let mut sieve = Sieve::new([columns, clusters.k(), 2], 1);
        let counts = (0..).zip(clusters.sizes_without(&self.missing));
        for ((cluster, count), [sum, rank_sum]) in
            counts.zip(clusters.sums(&self.values, &self.ranks))
        {
            let drawn = f64::from(count);
            let varies = count > 1 && drawn < values.count && ranks.central[0] > 0.0;
            let correlation = values.correlation(drawn, sum);
            if varies && correlation * ranks.correlation(drawn, rank_sum) > 0.0 {
                let [inside, overall] = [sum / drawn, values.mean].map(|it| it * self.unit);
                let (score, surprise) =
                    (correlation.abs().min(1.0), ranks.surprise(drawn, rank_sum));
                sieve.offer(Finding {
                    cluster,
                    column: 0,
                    term: 0,
                    count,
                    inside,
                    overall,
                    score,
                    surprise,
                });
            }
        }
        sieve.finish()
    }

    pub(super) fn heap_size(&self) -> usize {
        size_of_val(&*self.values) + size_of_val(&*self.ranks) + 4 * self.missing.capacity()
    }
}
