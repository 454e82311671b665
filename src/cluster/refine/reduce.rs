//! Merging clusters: down to a given number, or for as long as size limits make it worth while.

use super::tuning::{BATCH_SHARE, PRICE_TOLERANCE, TINY_RATIO};
use super::{Assignment, Budget, Criterion};
use crate::cluster::level::{Grouping, Level};
use crate::cluster::{Cancelled, Control};
use crate::graph::component_roots;

/// Makes the cheapest merges until `k` clusters are left. Once its [`Budget`] is spent, they are no longer
/// checked against each other.
pub(super) fn merge_down(
    assignment: &mut Assignment<'_>,
    k: usize,
    control: &Control,
) -> Result<(), Cancelled> {
    merge(assignment, k, Fit::Overload(u64::MAX), control)
}

/// Makes the merges that fit the size limits and absorb a cluster that is too small or, if `packing`,
/// lower the cost. It stops when its [`Budget`] is spent.
pub(super) fn merge_what_fits(
    assignment: &mut Assignment<'_>,
    packing: bool,
    control: &Control,
) -> Result<(), Cancelled> {
    merge(assignment, 1, if packing { Fit::LowersCost } else { Fit::FixesUnderload }, control)
}

fn merge(
    assignment: &mut Assignment<'_>,
    fewest: usize,
    worst: Fit,
    control: &Control,
) -> Result<(), Cancelled> {
    let clusters = Grouping { group: assignment.labels().to_vec(), count: assignment.k() };
    let mut level = assignment.level().contract(&clusters, assignment.boundary().iter().copied());
    let mut sizes: Vec<u64> = assignment.totals().iter().map(|totals| totals.size).collect();
    let mut label: Vec<u32> = level.edges.nodes().collect();
    let budget = Budget::for_repairs(assignment);
    while let count = level.volume.len()
        && count > fewest
    {
        control.check()?;
        assignment.work.add(4 * level.edges.targets().len() + 30 * count);
        let mut batch = Batch::new(&level, &sizes, assignment.criterion());
        let mut proposals = batch.propose();
        proposals.retain(|proposal| proposal.fit <= worst);
        if proposals.is_empty() {
            break;
        }
        // Under a most size the batches ignore the goal, so that a cut retraces `merge_what_fits`.
        let steps = if batch.criterion.sizes.has_most() { 1 } else { 2 };
        let most = (count - fewest).div_ceil(steps).min(count.div_ceil(BATCH_SHARE));
        proposals.sort_by(Proposal::compare);
        proposals.truncate(most);
        let grouping = match (budget.is_spent(assignment), worst) {
            (false, _) => batch.accept(proposals),
            (true, Fit::Overload(_)) => batch.accept_all(&proposals),
            (true, _) => break,
        };
        label.iter_mut().for_each(|label| *label = grouping.group[*label as usize]);
        sizes = grouping.sums(|cluster| sizes[cluster as usize]);
        level = level.contract(&grouping, level.edges.nodes());
    }
    assignment.rename(level.volume.len(), &label);
    Ok(())
}

/// The figures of a cluster that decide what a merge costs and whether it fits.
#[derive(Clone, Copy)]
struct Figures {
    cut: f64,
    volume: f64,
    size: u64,
}

impl Figures {
    fn with(self, other: Self, weight: f64) -> Self {
        let (volume, size) = (self.volume + other.volume, self.size + other.size);
        Self { cut: self.cut + other.cut - 2.0 * weight, volume, size }
    }
}

/// What a merge means for the size limits, from best to worst.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Fit {
    /// The union fits, and one of the two clusters was too small.
    FixesUnderload,
    /// The union fits under a most size, and costs less than the two clusters.
    LowersCost,
    Feasible,
    /// The union is too large by this much.
    Overload(u64),
}

struct Proposal {
    fit: Fit,
    /// What the merge adds to the cost.
    price: f64,
    small: usize,
    large: usize,
    weight: f64,
}

impl Proposal {
    fn compare(&self, other: &Self) -> std::cmp::Ordering {
        self.fit.cmp(&other.fit).then(self.price.total_cmp(&other.price))
    }

    fn is_alike(&self, other: &Self) -> bool {
        std::mem::discriminant(&self.fit) == std::mem::discriminant(&other.fit)
    }
}

/// One batch of merges among the nodes of `level`.
struct Batch<'a> {
    level: &'a Level,
    clusters: Vec<Figures>,
    criterion: Criterion,
}

impl<'a> Batch<'a> {
    fn new(level: &'a Level, sizes: &[u64], criterion: Criterion) -> Self {
        let cluster = |node| Figures {
            cut: level.edges.neighbours(node).map(|(_, weight)| weight).sum(),
            volume: level.volume[node as usize],
            size: sizes[node as usize],
        };
        Self { level, clusters: level.edges.nodes().map(cluster).collect(), criterion }
    }

    fn proposal(&self, small: usize, large: usize, weight: f64) -> Proposal {
        let (one, other) = (self.clusters[small], self.clusters[large]);
        let union = one.with(other, weight);
        let cost = |cluster: Figures| self.criterion.cost(cluster.cut, cluster.volume);
        let (price, most) = (cost(union) - cost(one) - cost(other), self.criterion.sizes.most);
        let fit = match union.size.saturating_sub(most) {
            0 if one.size.min(other.size) < self.criterion.final_least_size => Fit::FixesUnderload,
            0 if self.criterion.sizes.has_most() && price < 0.0 => Fit::LowersCost,
            0 => Fit::Feasible,
            excess => Fit::Overload(excess),
        };
        Proposal { fit, price, small, large, weight }
    }

    /// Each node's best merge with one that is at least as large: with a neighbour or, for a whole
    /// component, with the next in volume.
    fn propose(&self) -> Vec<Proposal> {
        let (edges, volume) = (&self.level.edges, |node: u32| self.clusters[node as usize].volume);
        let mut by_volume: Vec<u32> = edges.nodes().collect();
        by_volume.sort_by(|&u, &v| volume(u).total_cmp(&volume(v)));
        let best = |(at, &node): (usize, &u32)| {
            let is_larger =
                |&(other, _): &(u32, f64)| (volume(other), other) > (volume(node), node);
            let unconnected = by_volume.get(at + 1).filter(|_| edges.span(node).is_empty());
            let partners = edges
                .neighbours(node)
                .filter(is_larger)
                .chain(unconnected.map(|&other| (other, 0.0)));
            let proposal = |(other, weight)| self.proposal(node as usize, other as usize, weight);
            partners.map(proposal).min_by(Proposal::compare)
        };
        by_volume.iter().enumerate().filter_map(best).collect()
    }

    /// Makes all `proposals`, whatever their unions come to. Each leads to a larger cluster, so they close
    /// no cycle, and each leaves one cluster fewer.
    fn accept_all(&self, proposals: &[Proposal]) -> Grouping {
        let pairs = proposals.iter().map(|it| [it.small as u32, it.large as u32]);
        Grouping::from_leaders(component_roots(self.clusters.len(), pairs))
    }

    /// Makes at least one of the sorted `proposals`, and only those of the best kind of fit.
    fn accept(&mut self, mut proposals: Vec<Proposal>) -> Grouping {
        let alike = proposals.partition_point(|proposal| proposal.is_alike(&proposals[0]));
        proposals.truncate(alike);

        let dearest = proposals.iter().map(|it| it.price).fold(f64::NEG_INFINITY, f64::max);
        let limit = dearest + PRICE_TOLERANCE * dearest.abs();
        let mut leader: Vec<u32> = self.level.edges.nodes().collect();
        let mut has_grown = vec![false; leader.len()];
        for earlier @ Proposal { small, large, weight, .. } in proposals {
            let are_free =
                leader[small] == small as u32 && leader[large] == large as u32 && !has_grown[small];
            // A tiny cluster that a limit forces in comes at any price, or a star takes many batches.
            let is_forced = matches!(earlier.fit, Fit::FixesUnderload | Fit::Overload(_))
                && self.clusters[small].size <= self.clusters[large].size / TINY_RATIO;
            let still_holds =
                |now: Proposal| now.is_alike(&earlier) && (is_forced || now.price <= limit);
            if are_free && (!has_grown[large] || still_holds(self.proposal(small, large, weight))) {
                self.clusters[large] = self.clusters[large].with(self.clusters[small], weight);
                (leader[small], has_grown[large]) = (large as u32, true);
            }
        }
        Grouping::from_leaders(leader)
    }
}
