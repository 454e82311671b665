//! Plain clusters, which find their best pair by reading their row.

use std::hint::select_unpredictable;

use rayon::prelude::*;

use super::cluster::{Kind, NEVER};
use super::forest::Forest;
use super::rows::Row;
use super::{Greedy, Offer};
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::agglomerate::NONE;
use crate::cluster::agglomerate::gain::gain;
use crate::cluster::prefetch::prefetch;

const NO_OFFER: Offer = Offer { partner: NONE, weight: 0.0, gain: NEVER };
/// The waste of absorbing a much shorter row, where coming up in vain counts 1.
const LOPSIDED_MERGE: u8 = 3;
/// Each time that a cluster comes up in vain, it takes seats further ahead of need, by this share
/// of what the pair's weight adds to its gain. Else two hubs that grow in step would bring their
/// common neighbours up after every merge.
const IMPATIENCE: f64 = 0.03;
/// Clusters that are surveyed in parallel before their results are filed.
const WAVE: usize = 1 << 14;

/// What a plain cluster finds in its row.
struct Survey {
    /// The best pair with an older plain cluster.
    plain: Offer,
    /// The best pair with a hub, as it is now.
    hub: Offer,
    /// The most that any pair with a hub can come to gain.
    hub_bound: f64,
}

impl Greedy {
    pub(super) fn start_plain_clusters(&mut self) {
        let count = self.forest.clusters.len() as u32;
        let mut surveys = Vec::new();
        for first in (0..count).step_by(WAVE) {
            let (wave, forest) = (first..count.min(first + WAVE as u32), &self.forest);
            let survey = |cluster: u32| {
                for arc in &forest.rows[forest[(cluster + 2).min(count - 1)].row()] {
                    prefetch(&forest.clusters, arc.target as usize);
                }
                survey(forest, cluster, &forest.rows[forest[cluster].row()])
            };
            wave.clone()
                .into_par_iter()
                .with_min_len(512)
                .map(survey)
                .collect_into_vec(&mut surveys);
            for (cluster, survey) in wave.zip(&surveys) {
                if let Kind::Plain { row, .. } = self.forest[cluster].kind {
                    self.file(cluster, row, 0, survey.plain, survey.hub_bound);
                }
            }
        }
    }

    pub(super) fn plain_offer(&mut self, cluster: u32) -> Option<Offer> {
        let own = self.forest[cluster];
        let Kind::Plain { row, partner, weight, waste } = own.kind else { return None };
        if let Some(other) = self.forest.clusters.get(partner as usize)
            && other.stamp < own.stamp
            && let gain = gain(own.mass, other.mass, weight)
            && gain >= self.level
        {
            return Some(Offer { partner, weight, gain });
        }
        self.accumulator.start(cluster, row.len());
        self.forest.resolve_row(row, &mut self.accumulator);
        let waste = waste.saturating_add(1);
        let (row, survey) = self.keep_plain(cluster, waste)?;
        let best = if survey.hub.gain > survey.plain.gain { survey.hub } else { survey.plain };
        if best.partner != NONE && self.wins(best.gain) {
            self.forest[cluster].kind = Kind::Plain { row, partner: NONE, weight: 0.0, waste };
            return Some(best);
        }
        // A bound above the true best would only bring the cluster up in vain again.
        let impatience = f64::from(waste - 1) * IMPATIENCE;
        let hub_bound = self.take_seats(cluster, &survey, best.gain.min(self.level), impatience);
        self.file(cluster, row, waste, survey.plain, hub_bound);
        None
    }

    /// Gives a plain cluster the row of another that it has absorbed.
    pub(super) fn combine(&mut self, kept: u32, absorbed: Row) {
        let Kind::Plain { row, waste, .. } = self.forest[kept].kind else { return };
        self.accumulator.start(kept, row.len() + absorbed.len());
        self.forest.resolve_row(row, &mut self.accumulator);
        self.forest.resolve_row(absorbed, &mut self.accumulator);
        let lopsided = row.len() > 2 * absorbed.len();
        self.begin_anew(
            kept,
            if lopsided { waste.saturating_add(LOPSIDED_MERGE) } else { waste / 2 },
        );
    }

    /// Makes `cluster` the youngest, with the row in hand, and covers all its pairs.
    pub(super) fn begin_anew(&mut self, cluster: u32, waste: u8) {
        self.forest.restamp(cluster);
        if let Some((row, survey)) = self.keep_plain(cluster, waste) {
            let hub_bound = self.take_seats(cluster, &survey, self.level, 0.0);
            self.file(cluster, row, waste, survey.plain, hub_bound);
        }
    }

    /// Stores and surveys the row in hand, unless the cluster had better become a hub.
    fn keep_plain(&mut self, cluster: u32, waste: u8) -> Option<(Row, Survey)> {
        let arcs = self.accumulator.arcs();
        if arcs.len() >= self.tuning.hub_row && waste >= self.tuning.hub_waste {
            self.promote(cluster);
            return None;
        }
        Some((self.forest.rewrite(cluster, arcs), survey(&self.forest, cluster, arcs)))
    }

    /// Sits down at each hub whose bound reaches `threshold`, and returns the highest other bound.
    fn take_seats(
        &mut self,
        cluster: u32,
        survey: &Survey,
        threshold: f64,
        impatience: f64,
    ) -> f64 {
        if survey.hub_bound == NEVER || survey.hub_bound < threshold && impatience == 0.0 {
            return survey.hub_bound;
        }
        let own = self.forest[cluster];
        let mut rest = NEVER;
        for at in 0..self.accumulator.arcs().len() {
            let WeightedArc { target, weight } = self.accumulator.arcs()[at];
            let other = &self.forest[target];
            let Some((index, promise)) = other.as_hub() else { continue };
            let bound = promise.bound(other.mass.volume, own.mass, weight);
            let ahead = impatience * 2.0 * weight / (own.mass.volume + other.mass.volume);
            let is_near = bound + ahead >= threshold;
            if (is_near || bound > rest) && !self.hubs.seats(&own, index) {
                if is_near {
                    self.seat(cluster, target, index, weight);
                } else {
                    rest = bound;
                }
            }
        }
        rest
    }

    fn file(&mut self, cluster: u32, row: Row, waste: u8, offer: Offer, hub_bound: f64) {
        let own = &mut self.forest[cluster];
        own.kind = Kind::Plain { row, partner: offer.partner, weight: offer.weight, waste };
        own.hub_bound = hub_bound;
        self.raise(cluster, offer.gain.max(hub_bound));
    }
}

#[inline]
fn survey(forest: &Forest, cluster: u32, row: &[WeightedArc]) -> Survey {
    let own = &forest[cluster];
    let (mut hub, mut hub_bound) = (NO_OFFER, NEVER);
    let (mut best, mut best_at) = (NEVER, usize::MAX);
    for (at, &WeightedArc { target, weight }) in row.iter().enumerate() {
        let other = &forest[target];
        let gain = gain(own.mass, other.mass, weight);
        if let Some((_, promise)) = other.as_hub() {
            hub_bound = promise.bound(other.mass.volume, own.mass, weight).max(hub_bound);
            if gain > hub.gain {
                hub = Offer { partner: target, weight, gain };
            }
        } else {
            let better = (gain > best) & (other.stamp < own.stamp);
            (best, best_at) = select_unpredictable(better, (gain, at), (best, best_at));
        }
    }
    let offer = |arc: &WeightedArc| Offer { partner: arc.target, weight: arc.weight, gain: best };
    Survey { plain: row.get(best_at).map_or(NO_OFFER, offer), hub, hub_bound }
}
