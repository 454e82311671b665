//! Limits on a hub's growth, and the upper bounds on its gains that follow from them.

use crate::cluster::agglomerate::gain::{Mass, gain};
use crate::cluster::agglomerate::tuning::{ENVELOPE_GROWTH, INITIAL_SLACK};

/// The masses that a hub may reach before it must give its neighbours new bounds.
#[derive(Debug, Clone, Copy)]
pub(super) struct Envelope {
    max_volume: f64,
    min_association: f64,
}

/// How far a hub's association may fall, as a share of the way to 0 or 1, whichever is nearer.
#[derive(Debug, Clone, Copy)]
pub(super) struct Slack(f64);

impl Slack {
    pub(super) const INITIAL: Self = Self(INITIAL_SLACK);

    fn floor(self, association: f64) -> f64 {
        association - self.0 * association.min(1.0 - association).max(0.0)
    }
}

impl Envelope {
    pub(super) fn new(mass: Mass, slack: Slack) -> Self {
        let min_association = slack.floor(mass.association);
        Self { max_volume: mass.volume * ENVELOPE_GROWTH, min_association }
    }

    /// What any cluster keeps to while gains are positive, for then its association only rises.
    /// The volume is as good as unlimited, and two such still have a finite sum.
    pub(super) fn while_reducible(mass: Mass) -> Self {
        Self { max_volume: f64::MAX / 4.0, min_association: mass.association }
    }

    /// If the hub's new `mass` lies within the envelope, the part of it that the hub still needs.
    /// If its association has fallen out, the slack doubles.
    pub(super) fn narrowed_to(self, mass: Mass, slack: &mut Slack) -> Option<Self> {
        if mass.association < self.min_association {
            slack.0 = (2.0 * slack.0).min(1.0);
            return None;
        }
        let min_association = self.min_association.max(slack.floor(mass.association));
        (mass.volume <= self.max_volume).then_some(Self { min_association, ..self })
    }

    /// The most that a hub of `volume` can come to gain with `other`.
    #[inline]
    pub(super) fn bound(self, volume: f64, other: Mass, weight: f64) -> f64 {
        let rises = 2.0 * weight <= (self.min_association - other.association) * other.volume;
        gain(self.corners(volume)[usize::from(rises)], other, weight)
    }

    /// The least and the greatest volume, at the least association. A gain falls with the hub's
    /// association and is monotone in its volume, so it is highest at one of these.
    #[inline]
    pub(super) fn corners(self, volume: f64) -> [Mass; 2] {
        [volume, self.max_volume].map(|volume| Mass { volume, association: self.min_association })
    }
}
