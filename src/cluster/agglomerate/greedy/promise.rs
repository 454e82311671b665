//! What a hub promises about its growth, and the bounds on its gains that follow.

use crate::cluster::agglomerate::gain::{Mass, gain};

/// How far a hub may grow between two readings of its row.
const GROWTH: f64 = 1.25;

/// Limits that a hub keeps to, or else it tells its neighbours.
#[derive(Debug, Clone, Copy)]
pub(super) struct Promise {
    max_volume: f64,
    min_ratio: f64,
}

/// How far a hub's ratio may fall, as a share of the way to 0 or 1, whichever is nearer.
#[derive(Debug, Clone, Copy)]
pub(super) struct Slack(f64);

impl Slack {
    /// Ratios mostly rise, and loose bounds bring clusters up in vain.
    pub(super) const FIRST: Self = Self(0.005);

    fn floor(self, ratio: f64) -> f64 {
        ratio - self.0 * ratio.min(1.0 - ratio).max(0.0)
    }
}

impl Promise {
    pub(super) fn new(mass: Mass, slack: Slack) -> Self {
        Self { max_volume: mass.volume * GROWTH, min_ratio: slack.floor(mass.ratio) }
    }

    /// What any cluster keeps to while gains are positive, for then its ratio only rises.
    pub(super) fn while_gaining(mass: Mass) -> Self {
        Self { max_volume: f64::MAX / 4.0, min_ratio: mass.ratio }
    }

    /// If `mass` keeps the promise, the strictest that now follows from it. If its ratio has fallen
    /// too far, the slack doubles.
    pub(super) fn after(self, mass: Mass, slack: &mut Slack) -> Option<Self> {
        if mass.ratio < self.min_ratio {
            slack.0 = (2.0 * slack.0).min(1.0);
            return None;
        }
        let min_ratio = self.min_ratio.max(slack.floor(mass.ratio));
        (mass.volume <= self.max_volume).then_some(Self { min_ratio, ..self })
    }

    /// The most that a hub of `volume` can come to gain with `other`. The gain falls with the hub's
    /// ratio and is monotone in its volume, so one of two [`corners`](Self::corners) has it.
    #[inline]
    pub(super) fn bound(self, volume: f64, other: Mass, weight: f64) -> f64 {
        let rises = 2.0 * weight <= (self.min_ratio - other.ratio) * other.volume;
        gain(self.corners(volume)[usize::from(rises)], other, weight)
    }

    #[inline]
    pub(super) fn corners(self, volume: f64) -> [Mass; 2] {
        [volume, self.max_volume].map(|volume| Mass { volume, ratio: self.min_ratio })
    }
}
