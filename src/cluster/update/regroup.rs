//! The changes to clusters whose nodes all have one: groups move, clusters split and merge, and nodes move.

use super::side::Side;
use super::tuning::{
    BLENDED, DETACHED, FREE_GAIN, GROUP_FEE, GROUP_GAIN, GROWING, LEAST_FOUNDERS, LEAST_SIDE,
    MARGIN, NODE_GAIN,
};
use super::{Place, Update};
use crate::cluster::Cancelled;
use crate::cluster::accumulator::NOWHERE;
use crate::cluster::level::Grouping;
use crate::cluster::partition::flows;
use crate::cluster::pieces::pieces;

impl Update<'_> {
    pub(super) fn regroup(self, clusters: &Grouping, given: &[u32]) -> Result<Grouping, Cancelled> {
        // A *share* is a connected part of a cluster that the new cut has in one cluster too.
        let overlay = Grouping::overlay(&clusters.group, self.fresh, clusters.count);
        let shares = pieces(&self.level.edges, &overlay.group, overlay.count);
        let of_shares = Update {
            level: &self.contract(&shares),
            counts: &shares.sums(|node| self.counts[node as usize]),
            sizes: &shares.sums(|node| self.sizes[node as usize]),
            newcomers: &shares.sums(|node| self.newcomers[node as usize]),
            fresh: &shares.lift(self.fresh),
            ..self
        };

        let grouped = Grouping { group: shares.lift(&clusters.group), count: clusters.count };
        let mut assignment = of_shares.assignment(&grouped);
        if self.place == Place::AboveCapped {
            self.opinion.task.move_between(&mut assignment, &changed(clusters, given), GROUP_GAIN);
        } else {
            self.opinion.task.move_clear_cases(&mut assignment, GROUP_GAIN, self.fee())?;
        }
        let grouped = of_shares.split(assignment.into_clusters());
        let is_changed = changed(&shares.then(&grouped), given);
        let grouped = grouped.then(&of_shares.merges(&grouped, &is_changed));

        let clusters = shares.then(&grouped);
        let mut assignment = self.assignment(&clusters);
        let (task, is_changed) = (&self.opinion.task, changed(&clusters, given));
        if self.place == Place::AboveCapped {
            task.move_between(&mut assignment, &is_changed, NODE_GAIN);
        } else {
            task.move_between(&mut assignment, &is_changed, FREE_GAIN);
            task.move_clear_cases(&mut assignment, NODE_GAIN, 0.0)?;
        }
        Ok(Grouping::from_labels(assignment.into_labels()))
    }

    /// Gives each share a cluster of its own that has grown apart from the heaviest share of its cluster.
    fn split(self, mut clusters: Grouping) -> Grouping {
        let (assignment, sides) = (self.assignment(&clusters), Side::all(self.level));
        let (members, least) = (clusters.members(clusters.nodes()), self.cutter.limits().least);
        let volume = |share: u32| self.level.volume[share as usize];
        let mut fresh_volumes = vec![0.0; self.fresh.iter().max().map_or(0, |&id| id as usize + 1)];
        (0..).zip(self.fresh).for_each(|(share, &id)| fresh_volumes[id as usize] += volume(share));
        for (id, totals) in assignment.totals().iter().enumerate() {
            let mut shares = members.of(id).to_vec();
            shares.sort_by(|&a, &b| volume(b).total_cmp(&volume(a)));
            let (mut rest, mut size) =
                (Side { cut: totals.cut, volume: totals.volume }, totals.size);
            let main = shares[0];
            let is_large = |share: u32| volume(share) > LEAST_SIDE * volume(main);
            // The new cut has it on its own.
            let is_budding = |share: u32| {
                let count = self.counts[share as usize];
                count >= LEAST_FOUNDERS
                    && f64::from(self.newcomers[share as usize]) >= GROWING * f64::from(count)
                    && 2.0 * volume(share) > fresh_volumes[self.fresh[share as usize] as usize]
            };
            for &share in shares[1..].iter().filter(|&&it| is_large(it) || is_budding(it)) {
                let inward = self
                    .level
                    .edges
                    .neighbours(share)
                    .filter(|&(to, _)| clusters.group[to as usize] == id as u32);
                let tie: f64 = inward.map(|(_, weight)| weight).sum();
                let (own, own_size) = (sides[share as usize], self.sizes[share as usize]);
                let left =
                    Side { cut: rest.cut - own.cut + 2.0 * tie, volume: rest.volume - own.volume };
                let (blend, gain) =
                    (own.blend(left, tie), self.gain_of_parting(own, left, tie, MARGIN));
                let has_grown_apart = is_large(share)
                    && blend < BLENDED / MARGIN
                    && gain >= self.opinion.hurdles.split;
                let is_detached = is_budding(share)
                    && blend < DETACHED
                    && gain >= self.opinion.hurdles.split.min(0.0);
                if self.fresh[share as usize] != self.fresh[main as usize]
                    && own_size.min(size - own_size) >= least
                    && (has_grown_apart || is_detached)
                {
                    clusters.group[share as usize] = clusters.count as u32;
                    (clusters.count, rest, size) = (clusters.count + 1, left, size - own_size);
                }
            }
        }
        clusters
    }

    /// Unites the clusters that have grown together, the most blended first.
    fn merges(self, clusters: &Grouping, is_changed: &[bool]) -> Grouping {
        let mut by_volume: Vec<usize> = (0..clusters.group.len()).collect();
        by_volume.sort_by(|&a, &b| self.level.volume[a].total_cmp(&self.level.volume[b]));
        // A cluster is where its heaviest share is.
        let mut fresh = vec![0; clusters.count];
        by_volume.into_iter().for_each(|at| fresh[clusters.group[at] as usize] = self.fresh[at]);

        let between = self.contract(clusters);
        let sides = Side::all(&between);
        let mut pairs = Vec::new();
        for (light, &own) in sides.iter().enumerate() {
            for (heavy, tie) in between.edges.neighbours(light as u32) {
                let (heavy, other) = (heavy as usize, sides[heavy as usize]);
                if (own.volume, light) >= (other.volume, heavy) {
                    continue;
                }
                let blend = own.blend(other, tie);
                // Where the new cut agrees, less blending will do, but the merge must pay with a margin.
                let pays = |times| {
                    self.gain_of_parting(own, other, tie, times) < self.opinion.hurdles.stay
                };
                let is_clear =
                    self.place != Place::AboveCapped && blend >= MARGIN * BLENDED && pays(1.0);
                let agrees = fresh[light] == fresh[heavy];
                let is_backed = agrees && blend >= BLENDED && pays(MARGIN.recip());
                let is_worth_a_change =
                    agrees && is_changed[heavy] || tie >= self.fee().min(GROUP_GAIN * other.volume);
                if (is_clear || is_backed) && is_worth_a_change {
                    pairs.push((blend, light, heavy));
                }
            }
        }
        pairs.sort_by(|a, b| b.0.total_cmp(&a.0));

        let mut sizes = clusters.sums(|node| self.sizes[node as usize]);
        let mut leader: Vec<u32> = between.edges.nodes().collect();
        let mut has_grown = vec![false; clusters.count];
        for (_, light, heavy) in pairs {
            let are_free =
                [light, heavy].iter().all(|&id| leader[id] == id as u32) && !has_grown[light];
            if are_free && sizes[light] + sizes[heavy] <= self.cutter.limits().most {
                (leader[light], has_grown[heavy]) = (heavy as u32, true);
                sizes[heavy] += sizes[light];
            }
        }
        Grouping::from_leaders(leader)
    }

    /// The weight that is worth changing a cluster for.
    fn fee(self) -> f64 {
        GROUP_FEE * self.cutter.index.volume_before[self.cutter.nodes] / self.cutter.nodes as f64
    }

    /// What it saves to have two sides apart, were their `tie` so many `times` as strong.
    fn gain_of_parting(self, a: Side, b: Side, tie: f64, times: f64) -> f64 {
        let criterion = self.criterion().without_balance();
        let apart = |side: Side| criterion.cost(side.cut + (times - 1.0) * tie, side.volume);
        criterion.cost(a.cut + b.cut - 2.0 * tie, a.volume + b.volume) - apart(a) - apart(b)
    }
}

/// Whether each of the `clusters` differs from all that were `given`.
pub(super) fn changed(clusters: &Grouping, given: &[u32]) -> Vec<bool> {
    let (mut is_changed, counts) = (vec![true; clusters.count], clusters.counts());
    for flows in flows(given, &clusters.group).chunk_by(|a, b| a.from == b.from) {
        if let [whole] = flows
            && whole.from != NOWHERE
        {
            is_changed[whole.to as usize] = whole.size != counts[whole.to as usize] as usize;
        }
    }
    is_changed
}
