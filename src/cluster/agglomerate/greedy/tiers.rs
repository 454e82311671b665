//! The nearest of a hub's parked neighbours, without a look at most of them.
//!
//! The arcs are sorted only as far as needed, as in an incremental quicksort: a few of the best form
//! a small tier, and the rest ever larger ones. Their gains change as the hub grows, but slowly and
//! much alike, so each tier has a bound. It is read again only once that bound is the highest.

use std::hint::select_unpredictable;
use std::mem::take;

use super::forest::{Forest, State};
use super::scan::Nearest;
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::agglomerate::clusters::Row;
use crate::cluster::agglomerate::gain::{Mass, NO_GAIN, gain, max, min};
use crate::cluster::agglomerate::tuning::{ARCS_AHEAD, SPLIT_SAMPLES, TIER_TOLERANCE, Tuning};

pub(super) struct Tiers {
    /// The longest first.
    tiers: Vec<Tier>,
    min_split: usize,
}

/// Arcs, and what was true of them when the hub had `mass` and `stamp`.
///
/// An arc whose neighbour has merged since is dead. One that was unparked for a change of weight
/// lingers, and does no harm: the true arc is heavier, and so gains more.
struct Tier {
    arcs: Row,
    mass: Mass,
    stamp: u32,
    highest_gain: f64,
    /// Where that gain was found.
    best_at: usize,
    /// The least and the greatest among the neighbours.
    volumes: [f64; 2],
    least_association: f64,
}

impl Tier {
    fn new(hub: &State, arcs: Row) -> Self {
        Self {
            arcs,
            mass: hub.mass,
            stamp: hub.stamp,
            highest_gain: NO_GAIN,
            best_at: 0,
            volumes: [f64::INFINITY, 0.0],
            least_association: f64::INFINITY,
        }
    }

    #[inline]
    fn push(&mut self, arc: WeightedArc, mass: Mass, gain: f64) {
        self.best_at =
            select_unpredictable(gain > self.highest_gain, self.arcs.len(), self.best_at);
        self.highest_gain = max(self.highest_gain, gain);
        self.volumes = [min(self.volumes[0], mass.volume), max(self.volumes[1], mass.volume)];
        self.least_association = min(self.least_association, mass.association);
        self.arcs.push(arc);
    }

    #[inline]
    fn is_live(&self, forest: &Forest, arc: WeightedArc) -> bool {
        forest[arc.target].stamp < self.stamp
    }

    /// The most that one of the arcs can gain, now that the hub has the mass `hub`.
    ///
    /// When the hub goes from (d₀, r₀) to (d, r), a gain g with a neighbour (dₓ, rₓ) changes by
    /// `((r₀ − r)·dₓ − (g + rₓ)·(d − d₀)) / (d + dₓ)`. The new gain rises with g, falls with rₓ and
    /// is monotone in dₓ.
    #[inline]
    fn bound(&self, hub: Mass) -> f64 {
        let fall = self.mass.association - hub.association;
        let dilution = self.highest_gain + self.least_association;
        let growth = hub.volume - self.mass.volume;
        let change = |volume: f64| (fall * volume - dilution * growth) / (hub.volume + volume);
        self.highest_gain + max(change(self.volumes[0]), change(self.volumes[1]))
    }
}

impl Tiers {
    pub(super) fn new(tuning: Tuning) -> Self {
        Self { tiers: Vec::new(), min_split: tuning.min_split }
    }

    pub(super) fn add(&mut self, forest: &Forest, hub: u32, arcs: Row) {
        self.split(forest, hub, Tier::new(&forest[hub], arcs));
    }

    /// Takes out all arcs, the dead ones too.
    pub(super) fn drain(&mut self) -> impl Iterator<Item = Row> + use<> {
        take(&mut self.tiers).into_iter().map(|tier| tier.arcs)
    }

    /// The hub's nearest neighbour, which is `rival` unless a parked one is nearer.
    pub(super) fn nearest(&mut self, forest: &Forest, hub: u32, rival: Nearest) -> Nearest {
        let mass = forest[hub].mass;
        loop {
            let (mut bound, mut top) = (rival.gain, usize::MAX);
            for (at, tier) in self.tiers.iter().enumerate() {
                top = select_unpredictable(tier.bound(mass) > bound, at, top);
                bound = max(tier.bound(mass), bound);
            }
            let Some(tier) = self.tiers.get_mut(top) else { return rival };
            // Among equals, such as a hub's many twins, any live arc reaches the bound.
            while tier.arcs.last().is_some_and(|&arc| !tier.is_live(forest, arc)) {
                tier.arcs.pop();
            }
            if let Some(&WeightedArc { target, weight }) = tier.arcs.last()
                && let gain = gain(mass, forest[target].mass, weight)
                && gain + TIER_TOLERANCE >= bound
            {
                return Nearest { cluster: target, gain };
            }
            let tier = self.tiers.remove(top);
            self.split(forest, hub, tier);
        }
    }

    /// Reads a tier anew, and files its arcs below, at and above the gain of a good sample. All
    /// tiers that are no longer go with it, which keeps their number logarithmic.
    fn split(&mut self, forest: &Forest, hub: u32, tier: Tier) {
        let (own, mut len) = (&forest[hub], tier.arcs.len());
        let gain_of = |arc: WeightedArc| gain(own.mass, forest[arc.target].mass, arc.weight);
        let mut pivot = NO_GAIN;
        if len >= self.min_split {
            let samples = tier.arcs.iter().copied().step_by(len / SPLIT_SAMPLES);
            pivot = samples.filter(|&arc| tier.is_live(forest, arc)).map(gain_of).fold(pivot, max);
        }
        let below = if pivot == NO_GAIN { 0 } else { len };
        let capacities = [below, 0, len.min(self.min_split)];
        let mut parts = capacities.map(|arcs| Tier::new(own, Row::with_capacity(arcs)));

        let mut next = (len > 0).then_some(tier);
        while let Some(tier) = next {
            forest.count_reads(tier.arcs.len());
            for (at, &arc) in tier.arcs.iter().enumerate() {
                if let Some(later) = tier.arcs.get(at + ARCS_AHEAD) {
                    forest.prefetch(later.target);
                }
                if tier.is_live(forest, arc) {
                    let gain = gain_of(arc);
                    let part = usize::from(gain >= pivot) + usize::from(gain > pivot);
                    parts[part].push(arc, forest[arc.target].mass, gain);
                }
            }
            next = self.tiers.pop_if(|tier| tier.arcs.len() <= len);
            len += next.as_ref().map_or(0, |tier| tier.arcs.len());
        }
        for mut part in parts {
            if let Some(last) = part.arcs.len().checked_sub(1) {
                part.arcs.swap(part.best_at, last);
                part.arcs.shrink_to(last + last / 4 + self.min_split);
                let at = self.tiers.partition_point(|tier| tier.arcs.len() > last);
                self.tiers.insert(at, part);
            }
        }
    }

    /// The highest bound among the tiers that have a live arc to `target`.
    #[cfg(test)]
    pub(super) fn bound_of(&self, forest: &Forest, hub: u32, target: u32) -> f64 {
        let has_it = |tier: &&Tier| {
            tier.arcs.iter().any(|&arc| arc.target == target && tier.is_live(forest, arc))
        };
        self.tiers.iter().filter(has_it).map(|tier| tier.bound(forest[hub].mass)).fold(NO_GAIN, max)
    }
}
