//! What a merge adds to the normalized association.

/// All that the gain needs to know of a cluster.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Mass {
    /// d, the summed degree.
    pub(super) volume: f64,
    /// r = a / d, where a is the weight inside the cluster.
    pub(super) ratio: f64,
}

impl Mass {
    /// An isolated node cuts nothing, so its ratio is 1.
    pub(super) fn new(volume: f64, inner: f64) -> Self {
        Self { volume, ratio: if volume > 0.0 { inner / volume } else { 1.0 } }
    }

    /// The union with a cluster that shares `weight` with this one.
    pub(super) fn with(self, other: Self, weight: f64) -> Self {
        let inner = self.ratio * self.volume + other.ratio * other.volume + 2.0 * weight;
        Self::new(self.volume + other.volume, inner)
    }
}

/// `(2w − r_u·d_v − r_v·d_u) / (d_u + d_v)`, the same bits whichever cluster comes first.
#[inline]
pub(super) fn gain(u: Mass, v: Mass, weight: f64) -> f64 {
    (2.0 * weight - (u.ratio * v.volume + v.ratio * u.volume)) / (u.volume + v.volume)
}
