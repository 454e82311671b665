//! The cost that every refinement lowers: `Σ (cut + λ) / (volume + λ)` over the clusters.
//!
//! With λ = 0 that is the normalized cut. A balance β sets λ to β times the mean volume, which
//! makes small clusters dear, and adds a penalty for volumes outside a range around the mean.

/// The penalty for a volume that is a whole mean outside the range. It is steep enough to outweigh
/// any saving in cut.
const PENALTY: f64 = 4.0;

#[derive(Debug, Clone, Copy)]
pub(in crate::cluster) struct Cost {
    lambda: f64,
    least_volume: f64,
    most_volume: f64,
    penalty_per_volume: f64,
}

impl Cost {
    pub(in crate::cluster) const PLAIN: Self = Self {
        lambda: 0.0,
        least_volume: 0.0,
        most_volume: f64::INFINITY,
        penalty_per_volume: 0.0,
    };

    /// For `k` clusters of nodes with these `volumes`. At β = 0.25 the range is 0.29 to 2.8 times the
    /// mean, and at β = 1 it is 0.63 to 1.45.
    pub(super) fn new(balance: f64, volumes: &[f64], k: usize) -> Self {
        let mean_volume = if balance > 0.0 { volumes.iter().sum::<f64>() / k as f64 } else { 0.0 };
        let lambda = balance * mean_volume;
        if !lambda.is_normal() {
            return Self::PLAIN;
        }
        Self {
            lambda,
            least_volume: mean_volume * balance / (balance + 0.6),
            most_volume: mean_volume * (1.0 + 0.45 / balance),
            penalty_per_volume: (PENALTY / mean_volume).min(f64::MAX),
        }
    }

    pub(super) fn is_balanced(&self) -> bool {
        self.lambda > 0.0
    }

    /// The same cost without a least volume, for partitions on their way down to k clusters.
    pub(super) fn without_minimum(self) -> Self {
        Self { least_volume: 0.0, ..self }
    }

    /// What a unit of cut costs a cluster of `volume`.
    pub(super) fn price_of_cut(&self, volume: f64) -> f64 {
        (volume + self.lambda).recip()
    }

    /// A cluster without edges cuts nothing.
    #[inline]
    pub(in crate::cluster) fn cost(&self, cut: f64, volume: f64) -> f64 {
        if !self.is_balanced() {
            return if volume > 0.0 { cut / volume } else { 0.0 };
        }
        let outside = (self.least_volume - volume).max(volume - self.most_volume).max(0.0);
        (cut + self.lambda) / (volume + self.lambda) + outside * self.penalty_per_volume
    }
}
