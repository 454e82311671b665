//! Merging clusters, down to a given number.

use super::tuning::{BATCH_SHARE, PRICE_TOLERANCE};
use super::{Assignment, Criterion};
use crate::cluster::level::{Grouping, Level};
use crate::cluster::{Cancelled, Control};

/// Makes the cheapest merges until `k` clusters are left.
pub(super) fn merge_down(
    assignment: &mut Assignment<'_>,
    k: usize,
    control: &Control,
) -> Result<(), Cancelled> {
    let clusters = Grouping { group: assignment.labels().to_vec(), count: assignment.k() };
    let mut level = assignment.level().contract(&clusters, assignment.boundary().iter().copied());
    let mut label: Vec<u32> = level.edges.nodes().collect();
    while let count = level.volume.len()
        && count > k
    {
        control.check()?;
        assignment.work += 4 * level.edges.targets().len() + 30 * count;
        let most = (count - k).div_ceil(2).min(count.div_ceil(BATCH_SHARE));
        let grouping = cheapest_merges(&level, assignment.criterion(), most);
        label.iter_mut().for_each(|label| *label = grouping.group[*label as usize]);
        level = level.contract(&grouping, level.edges.nodes());
    }
    assignment.rename(k, &label);
    Ok(())
}

#[derive(Clone, Copy)]
struct Part {
    cut: f64,
    volume: f64,
}

impl Part {
    fn with(self, other: Self, weight: f64) -> Self {
        Self { cut: self.cut + other.cut - 2.0 * weight, volume: self.volume + other.volume }
    }

    /// What merging adds to the cost.
    fn price(self, other: Self, weight: f64, criterion: Criterion) -> f64 {
        let cost = |part: Self| criterion.cost(part.cut, part.volume);
        cost(self.with(other, weight)) - cost(self) - cost(other)
    }
}

struct Proposal {
    price: f64,
    small: usize,
    large: usize,
    weight: f64,
}

/// At least one merge and at `most` that many, among the nodes of `level`.
fn cheapest_merges(level: &Level, criterion: Criterion, most: usize) -> Grouping {
    let part = |node| Part {
        cut: level.edges.neighbours(node).map(|(_, weight)| weight).sum(),
        volume: level.volume[node as usize],
    };
    let mut parts: Vec<Part> = level.edges.nodes().map(part).collect();
    let mut proposals = propose(level, &parts, criterion);
    proposals.sort_by(|a, b| a.price.total_cmp(&b.price));
    proposals.truncate(most);

    let limit =
        proposals.last().map_or(0.0, |last| last.price + PRICE_TOLERANCE * last.price.abs());
    let mut leader: Vec<u32> = level.edges.nodes().collect();
    let mut has_grown = vec![false; leader.len()];
    for Proposal { small, large, weight, .. } in proposals {
        let are_free =
            leader[small] == small as u32 && leader[large] == large as u32 && !has_grown[small];
        if are_free
            && (!has_grown[large] || parts[small].price(parts[large], weight, criterion) <= limit)
        {
            parts[large] = parts[large].with(parts[small], weight);
            (leader[small], has_grown[large]) = (large as u32, true);
        }
    }
    Grouping::from_leaders(leader)
}

/// Each node's cheapest merge with one that is at least as large: with a neighbour or, for a whole
/// component, with the next in volume.
fn propose(level: &Level, parts: &[Part], criterion: Criterion) -> Vec<Proposal> {
    let mut by_volume: Vec<u32> = level.edges.nodes().collect();
    by_volume.sort_by(|&u, &v| parts[u as usize].volume.total_cmp(&parts[v as usize].volume));
    let cheapest = |(at, &node): (usize, &u32)| {
        let own = parts[node as usize];
        let larger = level
            .edges
            .neighbours(node)
            .filter(|&(other, _)| (parts[other as usize].volume, other) > (own.volume, node));
        let stranger = by_volume.get(at + 1).filter(|_| level.edges.span(node).is_empty());
        let proposal = |(other, weight): (u32, f64)| Proposal {
            price: own.price(parts[other as usize], weight, criterion),
            small: node as usize,
            large: other as usize,
            weight,
        };
        let partners = larger.chain(stranger.map(|&other| (other, 0.0)));
        partners.map(proposal).min_by(|a, b| a.price.total_cmp(&b.price))
    };
    by_volume.iter().enumerate().filter_map(cheapest).collect()
}
