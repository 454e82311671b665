//! The changes to clusters whose nodes all have one: groups move, clusters split and merge, and nodes move.

use super::Update;
use super::tuning::{BLENDED, GROUP_GAIN, LEAST_SIDE, MARGIN, NODE_GAIN};
use crate::cluster::Cancelled;
use crate::cluster::level::{Grouping, Level};
use crate::cluster::pieces::pieces;
use crate::cluster::refine::Assignment;

/// The cut and the volume of some nodes.
#[derive(Clone, Copy, Default)]
pub(super) struct Side {
    pub(super) cut: f64,
    pub(super) volume: f64,
}

impl Side {
    pub(super) fn of(level: &Level, node: u32) -> Self {
        let cut = level.edges.neighbours(node).map(|(_, weight)| weight).sum();
        Self { cut, volume: level.volume[node as usize] }
    }

    pub(super) fn inner(self) -> f64 {
        (self.volume - self.cut).max(0.0)
    }

    /// The `tie` between two sides, as a share of what it would be if their nodes were mixed at random.
    pub(super) fn blend(self, other: Self, tie: f64) -> f64 {
        if tie > 0.0 { tie / (self.inner() + tie) + tie / (other.inner() + tie) } else { 0.0 }
    }
}

impl Update<'_> {
    pub(super) fn regroup(self, clusters: &Grouping) -> Result<Grouping, Cancelled> {
        // A *share* is a connected part of a cluster that the new cut has in one cluster too.
        let overlay = Grouping::overlay(&clusters.group, self.fresh, clusters.count);
        let shares = pieces(&self.level.edges, &overlay.group, overlay.count);
        let (between, sizes) =
            (self.contract(&shares), shares.sums(|node| self.sizes[node as usize]));
        let of_shares =
            Update { level: &between, sizes: &sizes, fresh: &shares.lift(self.fresh), ..self };

        let grouped = Grouping { group: shares.lift(&clusters.group), count: clusters.count };
        let grouped = of_shares.split(of_shares.moved(&grouped, GROUP_GAIN)?);
        let grouped = grouped.then(&of_shares.merges(&grouped));
        let clusters = self.moved(&shares.then(&grouped), NODE_GAIN)?;
        Ok(Grouping::from_labels(clusters.group))
    }

    fn moved(self, clusters: &Grouping, gain: f64) -> Result<Grouping, Cancelled> {
        let mut assignment: Assignment<'_> = self.assignment(clusters);
        self.task.move_clear_cases(&mut assignment, gain)?;
        Ok(assignment.into_clusters())
    }

    /// Gives each share a cluster of its own that has grown apart from the heaviest share of its cluster.
    fn split(self, mut clusters: Grouping) -> Grouping {
        let assignment = self.assignment(&clusters);
        let (members, least) = (clusters.members(clusters.nodes()), self.cutter.limits().least);
        let volume = |share: u32| self.level.volume[share as usize];
        for (id, totals) in assignment.totals().iter().enumerate() {
            let mut shares = members.of(id).to_vec();
            shares.sort_by(|&a, &b| volume(b).total_cmp(&volume(a)));
            let (mut rest, mut size) =
                (Side { cut: totals.cut, volume: totals.volume }, totals.size);
            let main = shares[0];
            for &share in
                shares[1..].iter().take_while(|&&it| volume(it) > LEAST_SIDE * volume(main))
            {
                let inward = self
                    .level
                    .edges
                    .neighbours(share)
                    .filter(|&(to, _)| clusters.group[to as usize] == id as u32);
                let tie: f64 = inward.map(|(_, weight)| weight).sum();
                let (own, own_size) = (Side::of(self.level, share), self.sizes[share as usize]);
                let left =
                    Side { cut: rest.cut - own.cut + 2.0 * tie, volume: rest.volume - own.volume };
                if self.fresh[share as usize] != self.fresh[main as usize]
                    && own_size.min(size - own_size) >= least
                    && own.blend(left, tie) < BLENDED / MARGIN
                    && self.gain_of_parting(own, left, tie, MARGIN) >= self.hurdle
                {
                    clusters.group[share as usize] = clusters.count as u32;
                    (clusters.count, rest, size) = (clusters.count + 1, left, size - own_size);
                }
            }
        }
        clusters
    }

    /// Pairs off the clusters that have grown together, the most blended first.
    fn merges(self, clusters: &Grouping) -> Grouping {
        let (between, sizes) =
            (self.contract(clusters), clusters.sums(|node| self.sizes[node as usize]));
        let mut heaviest: Vec<u32> = clusters.nodes().collect();
        heaviest.sort_by(|&a, &b| {
            self.level.volume[a as usize].total_cmp(&self.level.volume[b as usize])
        });
        let mut fresh = vec![0; clusters.count];
        for share in heaviest {
            fresh[clusters.group[share as usize] as usize] = self.fresh[share as usize];
        }
        let sides: Vec<Side> = between.edges.nodes().map(|id| Side::of(&between, id)).collect();
        let mut pairs = Vec::new();
        for one in 0..clusters.count {
            for (other, tie) in
                between.edges.neighbours(one as u32).map(|(to, tie)| (to as usize, tie))
            {
                let (a, b) = (sides[one], sides[other]);
                if one < other
                    && fresh[one] == fresh[other]
                    && sizes[one] + sizes[other] <= self.cutter.limits().most
                    && a.blend(b, tie) >= BLENDED
                    && self.gain_of_parting(a, b, tie, MARGIN.recip()) < self.hurdle.min(0.0)
                {
                    pairs.push((a.blend(b, tie), one, other));
                }
            }
        }
        pairs.sort_by(|a, b| b.0.total_cmp(&a.0));
        let (mut leader, mut is_paired) =
            (between.edges.nodes().collect::<Vec<_>>(), vec![false; clusters.count]);
        for (_, one, other) in pairs {
            if !is_paired[one] && !is_paired[other] {
                (leader[other], is_paired[one], is_paired[other]) = (one as u32, true, true);
            }
        }
        Grouping::from_leaders(leader)
    }

    /// What it saves to have two sides apart, were their `tie` so many `times` as strong.
    fn gain_of_parting(self, a: Side, b: Side, tie: f64, times: f64) -> f64 {
        let criterion = self.criterion().without_balance();
        let apart = |side: Side| criterion.cost(side.cut + (times - 1.0) * tie, side.volume);
        criterion.cost(a.cut + b.cut - 2.0 * tie, a.volume + b.volume) - apart(a) - apart(b)
    }
}
