//! What a merge adds to the normalized association.

/// Below every gain: what a cluster without a pair can gain.
pub(super) const NO_GAIN: f64 = f64::NEG_INFINITY;

/// All that the gain needs to know of a cluster.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Mass {
    /// The volume d is the summed degree.
    pub(super) volume: f64,
    /// The association r is a / d, where a is the weight inside the cluster.
    pub(super) association: f64,
}

impl Mass {
    /// A placeholder, which is the mass of no cluster.
    pub(super) const ZERO: Self = Self { volume: 0.0, association: 0.0 };

    /// An isolated node cuts nothing, so its association is 1.
    pub(super) fn new(volume: f64, inner: f64) -> Self {
        Self { volume, association: if volume > 0.0 { inner / volume } else { 1.0 } }
    }

    /// The union with a cluster that shares `weight` with this one.
    pub(super) fn with(self, other: Self, weight: f64) -> Self {
        let inner =
            self.association * self.volume + other.association * other.volume + 2.0 * weight;
        Self::new(self.volume + other.volume, inner)
    }
}

/// The paper's Δ, `(2w − r_u·d_v − r_v·d_u) / (d_u + d_v)`, with the same bits for (v, u).
#[inline]
pub(super) fn gain(u: Mass, v: Mass, weight: f64) -> f64 {
    (2.0 * weight - (u.association * v.volume + v.association * u.volume)) / (u.volume + v.volume)
}

/// This is one instruction, where `f64::min` takes three to allow for NaN.
#[inline]
pub(super) fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// This is one instruction, where `f64::max` takes three to allow for NaN.
#[inline]
pub(super) fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
