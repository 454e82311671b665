//! How early a split comes in the dendrogram.
//!
//! Parting two sides of volumes a and b that share the weight w, in a graph of volume V, adds
//! `2·(γ·a·b / V − w) / V` to the modularity at resolution γ. So it pays from `γ = V·w / (a·b)` on.

use super::tuning::CRUMB;

/// Ranks the splits of a graph. The higher its merit, the earlier a split comes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Merit {
    total: f64,
}

impl Merit {
    pub(super) fn new(total: f64) -> Self {
        Self { total }
    }

    pub(super) fn total(self) -> f64 {
        self.total
    }

    /// A split's merit is what it adds to modularity. If it adds nothing, it is 1 less the resolution
    /// from which it would, which is negative. Either way the split is first charged for [`CRUMB`]s.
    ///
    /// Merit is reducible: the union of two clusters that are each other's least has no less with a
    /// third than the lesser of the two had.
    #[inline]
    pub(super) fn of(self, a: f64, b: f64, weight: f64) -> f64 {
        let (light, heavy) = (a.min(b), a.max(b));
        let charged = weight + CRUMB * (a + b);
        // In this order no weights give NaN, except where there are none, and `min` drops that.
        let resolution = (charged / heavy * (self.total / light)).min(f64::MAX);
        if resolution < 1.0 { (1.0 - resolution) * self.expected(a, b) } else { 1.0 - resolution }
    }

    /// The merit of a split that pays from the resolution V / `scale` on, which is at least 1.
    pub(super) fn at_scale(self, scale: f64) -> f64 {
        1.0 - self.total / scale
    }

    /// What a merge adds to modularity.
    pub(super) fn gain(self, a: f64, b: f64, weight: f64) -> f64 {
        if self.total > 0.0 { 2.0 * (weight / self.total) - self.expected(a, b) } else { 0.0 }
    }

    /// The share of all weight that would lie between the two sides by chance.
    #[inline]
    fn expected(self, a: f64, b: f64) -> f64 {
        2.0 * ((a / self.total) * (b / self.total))
    }
}
