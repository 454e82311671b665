//! Grouping nodes with their closest neighbours, so that they can move together.

use fastrand::Rng;

use super::Assignment;
use super::tuning::{GROUPING_BLOCK, LEAST_SHARE};
use crate::cluster::accumulator::{Accumulator, WeightedArc};
use crate::cluster::level::Grouping;
use crate::cluster::limits::SizeLimits;

/// Each node that is still alone joins the neighbouring group that it is most tied to, for their
/// joint volume. No group spans two clusters, or grows beyond `max_volume`. Under size limits it
/// keeps to the same share of the nodes too.
pub(super) fn group(assignment: &Assignment<'_>, max_volume: f64, rng: &mut Rng) -> Grouping {
    let (level, labels) = (assignment.level(), assignment.labels());
    let n = labels.len();
    let mut size: Vec<u32> = (0..n as u32).map(|node| assignment.size(node)).collect();
    let max_size = match assignment.criterion().sizes {
        SizeLimits::NONE => u32::MAX,
        _ => (max_volume / assignment.volume() * f64::from(size.iter().sum::<u32>())) as u32,
    };
    let mut leader: Vec<u32> = (0..n as u32).collect();
    let mut volume = level.volume[..n].to_vec();
    let mut alone = vec![true; n];
    // Nodes that cannot join their favourite join each other, or a star would never shrink. The
    // last pool is for whole components, which have no favourite.
    let mut pools: Vec<Option<u32>> = vec![None; n + 1];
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
        let (mut closest, mut closest_tie) = (None, 0.0);
        for &WeightedArc { target, weight } in accumulator.arcs() {
            if weight > heaviest {
                (favourite, heaviest) = (target as usize, weight);
            }
            let tie = weight / (own + volume[target as usize]);
            if tie > closest_tie && fits(target) {
                (closest, closest_tie) = (Some((target, weight)), tie);
            }
        }
        let mut chosen =
            closest.filter(|&(_, weight)| weight >= LEAST_SHARE * heaviest).map(|(group, _)| group);
        if chosen.is_none() && 2.0 * own <= max_volume {
            chosen = pools[favourite].filter(|&pool| fits(pool));
            pools[favourite] = chosen.or(Some(node));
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
