//! How unlikely a trait would be if its cluster were drawn from the nodes at random.
//!
//! A *surprise* is −ln of that probability. Logarithms come from `libm`, and so are the same on every machine.

use libm::{lgamma, log, log1p, sqrt};

/// The terms of a sum are followed until they have fallen to this share of it.
const NEGLIGIBLE: f64 = 1e-13;

/// The hypergeometric distribution: how many of the `marked` nodes are among those `drawn` from `all`.
#[derive(Clone, Copy)]
pub(super) struct Draw {
    pub(super) all: f64,
    pub(super) marked: f64,
    pub(super) drawn: f64,
}

impl Draw {
    pub(super) fn mean(self) -> f64 {
        self.drawn * self.marked / self.all
    }

    pub(super) fn variance(self) -> f64 {
        let Self { all, marked, drawn } = self;
        self.mean() * (1.0 - marked / all) * (all - drawn) / (all - 1.0).max(1.0)
    }

    /// The probability of one more than `count`, over that of `count`.
    fn step(self, count: f64) -> f64 {
        let Self { all, marked, drawn } = self;
        (marked - count) * (drawn - count) / ((count + 1.0) * (all - marked - drawn + count + 1.0))
    }

    /// The surprise at `count` or more, which must be above the mean. This is Fisher's exact test.
    pub(super) fn surprise(self, count: f64) -> f64 {
        let Self { all, marked, drawn } = self;
        let choose = |n: f64, k: f64| lgamma(n + 1.0) - lgamma(k + 1.0) - lgamma(n - k + 1.0);
        let exactly =
            choose(marked, count) + choose(all - marked, drawn - count) - choose(all, drawn);
        -exactly - log(self.upward(count).map(|(_, weight)| weight).sum())
    }

    /// Each count that matters, with a weight in proportion to its probability.
    pub(super) fn weights(self) -> impl Iterator<Item = (f64, f64)> {
        let mode = ((self.drawn + 1.0) * (self.marked + 1.0) / (self.all + 2.0)).floor();
        let least = (self.marked + self.drawn - self.all).max(0.0);
        let down = move |&(count, weight): &(f64, f64)| {
            (count > least && weight > NEGLIGIBLE)
                .then(|| (count - 1.0, weight / self.step(count - 1.0)))
        };
        self.upward(mode).chain(std::iter::successors(Some((mode, 1.0)), down).skip(1))
    }

    fn upward(self, first: f64) -> impl Iterator<Item = (f64, f64)> {
        let up = move |&(count, weight): &(f64, f64)| {
            Some((count + 1.0, weight * self.step(count))).filter(|it| it.1 > NEGLIGIBLE)
        };
        std::iter::successors(Some((first, 1.0)), up)
    }
}

/// The mean and the second to fourth central moments of some values.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Moments {
    pub(super) count: f64,
    pub(super) mean: f64,
    pub(super) central: [f64; 3],
}

impl Moments {
    pub(super) fn of(values: impl Iterator<Item = f64> + Clone) -> Self {
        let (count, sum) =
            values.clone().fold((0.0, 0.0), |(count, sum), it| (count + 1.0, sum + it));
        let mean = sum / f64::max(count, 1.0);
        let central = values.map(|it| it - mean).fold([0.0; 3], |[second, third, fourth], it| {
            let square = it * it;
            [second + square, third + square * it, fourth + square * square]
        });
        Self { count, mean, central: central.map(|sum| sum / count.max(1.0)) }
    }

    /// The correlation of the values with being among so many `drawn` ones, which have this `sum`.
    pub(super) fn correlation(self, drawn: f64, sum: f64) -> f64 {
        (sum / drawn - self.mean) / sqrt(self.central[0] * (self.count - drawn) / drawn)
    }

    /// The surprise at a sum so far from its mean, on that side. The values are ranks, as in Wilcoxon's test.
    ///
    /// Where most ranks are tied the sum moves in rare jumps, and a normal tail would overstate the surprise. So the
    /// tail is Bennett's, that of a Poisson count of jumps which are as large as the higher moments suggest.
    pub(super) fn surprise(self, drawn: f64, sum: f64) -> f64 {
        let Self { count, mean, central: [second, third, fourth] } = self;
        let excess = sum - drawn * mean;
        let variance = drawn * second * (count - drawn) / (count - 1.0);
        let by_skew = excess.signum() * third / second * (1.0 - 2.0 * drawn / count);
        let jump = by_skew.max(sqrt((fourth / second - 3.0 * second).max(0.0)));
        let rate = match jump * excess.abs() / variance {
            far if far > 1e-3 => variance / (jump * jump) * ((1.0 + far) * log1p(far) - far),
            _ => excess * excess / (2.0 * variance),
        };
        rate + log(sqrt(2.0 * rate).max(1.0))
    }
}
