//! The cost that every refinement lowers: a sum over the clusters, of a function of each one's cut
//! and volume.

use super::tuning::{BALANCE_PENALTY, LOWER_SLACK, UPPER_SLACK};
use crate::cluster::limits::SizeLimits;

#[derive(Debug, Clone, Copy)]
pub(crate) struct Criterion {
    measure: Measure,
    /// With balance, volumes outside a range around the mean are penalised.
    range: Option<VolumeRange>,
    /// Size limits cost nothing, but bar the moves that would break them.
    pub(super) sizes: SizeLimits,
    /// The least size at k clusters. Merges work toward it even while `sizes` has no minimum.
    pub(super) final_least_size: u64,
}

#[derive(Debug, Clone, Copy)]
enum Measure {
    /// A cluster costs `(cut + fee) / (volume + λ)`. With both 0 the sum is the normalized cut, and a fee
    /// makes small clusters dear.
    Ncut { fee: f64, lambda: f64 },
    /// A cluster costs `cut / V + γ·(volume / V)²`. The sum is 1 less the modularity at resolution γ.
    Modularity { per_total: f64, resolution: f64 },
}

#[derive(Debug, Clone, Copy)]
struct VolumeRange {
    least: f64,
    most: f64,
    penalty_per_volume: f64,
}

impl Criterion {
    pub(crate) const NCUT: Self = Self {
        measure: Measure::Ncut { fee: 0.0, lambda: 0.0 },
        range: None,
        sizes: SizeLimits::NONE,
        final_least_size: 1,
    };

    /// The criterion of modularity, for nodes of the `total` volume.
    pub(crate) fn modularity(total: f64, resolution: f64) -> Self {
        let per_total = total.recip().min(f64::MAX);
        Self { measure: Measure::Modularity { per_total, resolution }, ..Self::NCUT }
    }

    /// The normalized cut, in which each cluster has so much more cut.
    pub(super) fn with_fee(fee: f64) -> Self {
        Self { measure: Measure::Ncut { fee, lambda: 0.0 }, ..Self::NCUT }
    }

    pub(crate) fn with_sizes(self, sizes: SizeLimits) -> Self {
        Self { sizes, final_least_size: sizes.least, ..self }
    }

    /// Draws volumes toward the `mean`, the more strongly the higher the `balance`.
    pub(super) fn with_balance(mut self, balance: f64, mean: f64) -> Self {
        if !(balance * mean).is_normal() {
            return self;
        }
        if let Measure::Ncut { fee, lambda } = &mut self.measure {
            (*fee, *lambda) = (balance * mean, balance * mean);
        }
        let range = VolumeRange {
            least: mean * balance / (balance + LOWER_SLACK),
            most: mean * (1.0 + UPPER_SLACK / balance),
            penalty_per_volume: (BALANCE_PENALTY / mean).min(f64::MAX),
        };
        Self { range: Some(range), ..self }
    }

    pub(super) fn is_balanced(&self) -> bool {
        self.range.is_some()
    }

    /// Drops the least volume and size, for partitions on their way down to k clusters.
    pub(super) fn without_minimum(self) -> Self {
        let range = self.range.map(|range| VolumeRange { least: 0.0, ..range });
        Self { range, sizes: SizeLimits { least: 1, ..self.sizes }, ..self }
    }

    /// Drops all that `balance` adds to the cost.
    pub(crate) fn without_balance(self) -> Self {
        match self.measure {
            Measure::Ncut { .. } => Self::NCUT,
            Measure::Modularity { .. } => Self { range: None, ..self },
        }
    }

    /// What a unit of cut costs a cluster of `volume`.
    #[inline]
    pub(super) fn price_of_cut(&self, volume: f64) -> f64 {
        match self.measure {
            Measure::Ncut { lambda, .. } => (volume + lambda).recip(),
            Measure::Modularity { per_total, .. } => per_total,
        }
    }

    #[inline]
    pub(crate) fn cost(&self, cut: f64, volume: f64) -> f64 {
        let measured = match self.measure {
            Measure::Ncut { fee, lambda } if volume + lambda > 0.0 => {
                (cut + fee) / (volume + lambda)
            }
            // A cluster without edges cuts nothing.
            Measure::Ncut { .. } => 0.0,
            Measure::Modularity { per_total, resolution } => {
                cut * per_total + resolution * (volume * per_total).powi(2)
            }
        };
        self.range.map_or(measured, |VolumeRange { least, most, penalty_per_volume }| {
            measured + (least - volume).max(volume - most).max(0.0) * penalty_per_volume
        })
    }
}
