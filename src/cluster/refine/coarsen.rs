//! The two ways to a smaller level: grouping nodes so that they move together, and keeping only a
//! band around the boundary.

use fastrand::Rng;

use super::Assignment;
use super::tuning::{BAND_WIDTH, GROUPING_BLOCK, LEAST_BAND, LEAST_SHARE};
use crate::cluster::accumulator::{Accumulator, WeightedArc};
use crate::cluster::contraction::RowWriter;
use crate::cluster::level::{Grouping, Level};
use crate::cluster::limits::SizeLimits;

/// The group of a node that is not in the band, until it is given an anchor.
const OUTSIDE: u32 = u32::MAX;

/// Each node that is still alone joins the neighbouring group that it is most tied to, for their
/// joint volume. No group spans two clusters, or grows beyond `max_volume`. Under size limits it
/// keeps to the same share of the size too.
pub(super) fn group(assignment: &Assignment<'_>, max_volume: f64, rng: &mut Rng) -> Grouping {
    let (level, labels) = (assignment.level(), assignment.labels());
    let n = labels.len();
    let mut size: Vec<u64> = (0..n as u32).map(|node| assignment.size(node)).collect();
    let max_size = match assignment.criterion().sizes {
        SizeLimits::NONE => u64::MAX,
        _ => (max_volume / assignment.volume() * size.iter().sum::<u64>() as f64) as u64,
    };
    let mut leader: Vec<u32> = (0..n as u32).collect();
    let mut volume = level.volume[..n].to_vec();
    let mut alone = vec![true; n];
    // Two-hop clustering: nodes that cannot join their favourite group join each other, or a star
    // would never shrink. The last entry is for whole components, which have no favourite.
    let mut two_hop: Vec<Option<u32>> = vec![None; n + 1];
    let mut order = leader.clone();
    order.chunks_mut(GROUPING_BLOCK).for_each(|block| rng.shuffle(block));
    let mut accumulator = Accumulator::default();
    for node in order {
        let (label, own) = (labels[node as usize], volume[node as usize]);
        if !alone[node as usize] || own > max_volume {
            continue;
        }
        let fits = |other: u32| {
            labels[other as usize] == label
                && own + volume[other as usize] <= max_volume
                && size[node as usize] + size[other as usize] <= max_size
        };
        let arcs = level.edges.neighbours(node);
        accumulator.start(node, arcs.len());
        accumulator.extend(
            arcs.map(|(other, weight)| WeightedArc { target: leader[other as usize], weight }),
        );

        let (mut favourite, mut heaviest) = (n, 0.0);
        let (mut closest, mut best_rating) = (None, 0.0);
        for &WeightedArc { target, weight } in accumulator.arcs() {
            if weight > heaviest {
                (favourite, heaviest) = (target as usize, weight);
            }
            let rating = weight / (own + volume[target as usize]);
            if rating > best_rating && fits(target) {
                (closest, best_rating) = (Some((target, weight)), rating);
            }
        }
        let mut chosen =
            closest.filter(|&(_, weight)| weight >= LEAST_SHARE * heaviest).map(|(group, _)| group);
        if chosen.is_none() && 2.0 * own <= max_volume {
            chosen = two_hop[favourite].filter(|&group| fits(group));
            two_hop[favourite] = chosen.or(Some(node));
        }
        if let Some(group) = chosen {
            leader[node as usize] = group;
            volume[group as usize] += own;
            size[group as usize] += size[node as usize];
            alone[group as usize] = false;
        }
    }
    Grouping::from_leaders(leader)
}

/// The *band graph*: the nodes near the boundary, and one *anchor* for the rest of each cluster. Most
/// cuts are short, and what lies far from them stays put. Returns `None` if it would be little smaller.
pub(super) fn band_graph(assignment: &Assignment<'_>) -> Option<(Level, Grouping)> {
    let (level, labels) = (assignment.level(), assignment.labels());
    let limit = LEAST_BAND.max(BAND_WIDTH * assignment.boundary().len());
    if 3 * limit > 2 * labels.len() {
        return None;
    }
    let mut group = vec![OUTSIDE; labels.len()];
    let band = band_nodes(level, assignment.boundary(), limit, &mut group);

    let mut volume: Vec<f64> = band.iter().map(|&node| level.volume[node as usize]).collect();
    let mut anchor_of = vec![OUTSIDE; assignment.k()];
    for ((group, &label), own) in group.iter_mut().zip(labels).zip(&level.volume) {
        if *group == OUTSIDE {
            if anchor_of[label as usize] == OUTSIDE {
                anchor_of[label as usize] = volume.len() as u32;
                volume.push(0.0);
            }
            *group = anchor_of[label as usize];
            volume[*group as usize] += own;
        }
    }

    // The rows of the anchors mirror those of the band, so nothing outside it is read.
    let mut anchors = vec![Vec::new(); volume.len() - band.len()];
    let (mut rows, mut accumulator) = (RowWriter::default(), Accumulator::default());
    for (&node, own) in band.iter().zip(0..) {
        let arcs = level.edges.neighbours(node);
        accumulator.start(own, arcs.len());
        accumulator.extend(
            arcs.map(|(other, weight)| WeightedArc { target: group[other as usize], weight }),
        );
        rows.push(accumulator.arcs());
        for &WeightedArc { target, weight } in accumulator.arcs() {
            if let Some(anchor) = (target as usize).checked_sub(band.len()) {
                anchors[anchor].push(WeightedArc { target: own, weight });
            }
        }
    }
    anchors.iter().for_each(|row| rows.push(row));
    let count = volume.len();
    Some((rows.into_level(volume), Grouping { group, count }))
}

/// Searches outward from `boundary`, and numbers the nodes found in `group`, in ascending order.
fn band_nodes(level: &Level, boundary: &[u32], limit: usize, group: &mut [u32]) -> Vec<u32> {
    // A hub's neighbours are near everything, and would fill the band.
    let hub_row = level.hub_row();
    let mut band = boundary.to_vec();
    band.iter().for_each(|&node| group[node as usize] = 0);
    let mut visited = 0;
    while let Some(&node) = band.get(visited).filter(|_| band.len() < limit) {
        visited += 1;
        let row = level.edges.row(node);
        if row.len() < hub_row {
            band.extend(
                row.iter().filter(|&&other| std::mem::replace(&mut group[other as usize], 0) != 0),
            );
        }
    }
    band.sort_unstable();
    band.iter().zip(0..).for_each(|(&node, at)| group[node as usize] = at);
    band
}
