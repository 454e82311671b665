//! Bringing the sizes of clusters within their limits, at the least cost.
//!
//! Other moves never make a violation worse, and never pay to lessen one.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use super::assignment::Move;
use super::tuning::{STALE_GAIN, WORTH_A_ROUND};
use super::{Assignment, Budget, packing};
use crate::cluster::limits::SizeLimits;
use crate::cluster::ordered::ordered;
use crate::cluster::{Cancelled, Control};

/// Meets the limits, which must allow this k. Each step is rougher than the one before. If all nodes have one size,
/// the last one is never needed. Loads may be left as near to the limits as was found.
pub(super) fn enforce(assignment: &mut Assignment<'_>, control: &Control) -> Result<(), Cancelled> {
    shift_surplus(assignment, control)?;
    if assignment.violation() > 0 && packing::place_heavy_nodes(assignment, control)? {
        shift_surplus(assignment, control)?;
    }
    Ok(())
}

fn shift_surplus(assignment: &mut Assignment<'_>, control: &Control) -> Result<(), Cancelled> {
    diffuse(assignment, control)?;
    if let Some(guard) = assignment.guard.take() {
        diffuse(assignment, control)?;
        assignment.guard = Some(guard);
    }
    let SizeLimits { least, most } = assignment.criterion().sizes;
    for (keep, fill) in [(most, least), (most, most), (least, least)] {
        transfer_anywhere(assignment, keep, fill);
    }
    packing::exchange(assignment, control)
}

/// Moves boundary nodes toward clusters that can take them, for as long as that makes headway. On a
/// coarse level, where no edges lead to such a cluster, or if the [`Budget`] is spent, some violation
/// is left.
pub(super) fn diffuse(assignment: &mut Assignment<'_>, control: &Control) -> Result<(), Cancelled> {
    let (mut before, budget) = (f64::INFINITY, Budget::for_repairs(assignment));
    while let now = squared_violation(assignment)
        && now > 0.0
        && now < (1.0 - WORTH_A_ROUND) * before
        && !budget.is_spent(assignment)
    {
        before = now;
        // Violations are first removed outright. Squared, they also even out between neighbours, and
        // so pass through clusters that are full.
        for power in [1, 2] {
            control.check()?;
            lower_violation(assignment, power, budget);
        }
    }
    Ok(())
}

fn squared_violation(assignment: &Assignment<'_>) -> f64 {
    let limits = assignment.criterion().sizes;
    assignment.totals().iter().map(|it| (limits.violation(it.size) as f64).powi(2)).sum()
}

/// Makes the moves that lower the sum of the violations, each to this `power`. The cheapest for their size go first.
fn lower_violation(assignment: &mut Assignment<'_>, power: i32, budget: Budget) {
    let (limits, level) = (assignment.criterion().sizes, assignment.level());
    let hub_row = level.hub_row();
    let violation = |size| (limits.violation(size) as f64).powi(power);
    let has_underload = assignment.totals().iter().any(|totals| totals.size < limits.least);
    let helpful_move = |assignment: &mut Assignment<'_>, node: u32| -> Option<Move> {
        let (size, from) = (assignment.size(node), assignment.cluster_size(node));
        let saved = violation(from) - violation(from - size);
        // A hub stays. It would be read again for each of its neighbours, and draw them all along.
        let is_hub = level.edges.span(node).len() >= hub_row;
        let may_help = from > size && (saved > 0.0 || has_underload) && !is_hub;
        may_help.then(|| {
            assignment.best_move_to(node, |to| violation(to + size) - violation(to) < saved)
        })?
    };
    let rank = |assignment: &mut Assignment<'_>, node| {
        let gain = helpful_move(assignment, node)?.gain / assignment.size(node) as f64;
        Some((ordered(gain), node))
    };
    let boundary = assignment.boundary().to_vec();
    assignment.work.add_overhead(boundary.len() + assignment.k());
    let mut queue: BinaryHeap<_> =
        boundary.into_iter().filter_map(|node| rank(assignment, node)).collect();
    while let Some((ranked, node)) = queue.pop()
        && !budget.is_spent(assignment)
    {
        let Some(step) = helpful_move(assignment, node) else { continue };
        let size = assignment.size(node) as f64;
        let [now, at_best] = [0.0, STALE_GAIN * assignment.gain_scale(step)]
            .map(|more| ordered((step.gain + more) / size));
        // With extreme weights either can be NaN. A rank must still fall, so that the loop ends.
        if now.max(at_best) < ranked {
            queue.push((now, node));
        } else if !assignment.may_disconnect(node) {
            assignment.apply(step);
            for &other in level.edges.row(node) {
                if assignment.label(other) != step.to {
                    queue.extend(rank(assignment, other));
                }
            }
        }
    }
}

/// Moves nodes from clusters of more than `keep` to those of fewer than `fill`, adjacent or not, until
/// either kind runs out. Those that add least to the cut go first, and draw their neighbours along. None
/// takes a cluster past a limit.
fn transfer_anywhere(assignment: &mut Assignment<'_>, keep: u64, fill: u64) {
    let (level, totals, limits) =
        (assignment.level(), assignment.totals(), assignment.criterion().sizes);
    let mut receivers: Vec<u32> =
        (0..).zip(totals).filter(|it| it.1.size < fill).map(|it| it.0).collect();
    if receivers.is_empty() || totals.iter().all(|totals| totals.size <= keep) {
        return;
    }
    let size_of = |assignment: &Assignment<'_>, id: u32| assignment.totals()[id as usize].size;
    let gives: Vec<bool> = totals.iter().map(|totals| totals.size > keep).collect();
    let mut by_size: BTreeSet<_> =
        receivers.iter().map(|&id| (size_of(assignment, id), id)).collect();
    let mut added_cut = vec![0.0; assignment.labels().len()];
    let mut queue = BinaryHeap::new();
    for node in (0..added_cut.len() as u32).filter(|&node| assignment.cluster_size(node) > keep) {
        let is_inward = |other| assignment.label(other) == assignment.label(node);
        let arcs = level.edges.neighbours(node);
        added_cut[node as usize] =
            arcs.map(|(other, weight)| if is_inward(other) { weight } else { -weight }).sum();
        queue.push((Reverse(ordered(added_cut[node as usize])), node));
    }
    while let Some(&next) = receivers.last()
        && let Some((_, node)) = queue.pop()
    {
        let (from, size) = (assignment.label(node), assignment.size(node));
        let left = size_of(assignment, from);
        let can_go = gives[from as usize] && left > keep && left - size >= limits.least;
        // One receiver is filled after the other, so that neighbours stay together.
        let mut offers = [next].into_iter().chain(by_size.first().map(|&(_, emptiest)| emptiest));
        let Some(to) = offers.find(|&to| can_go && size_of(assignment, to) + size <= limits.most)
        else {
            continue;
        };
        by_size.remove(&(size_of(assignment, to), to));
        assignment.transfer(node, to);
        by_size.extend(Some((size_of(assignment, to), to)).filter(|&(size, _)| size < fill));
        while receivers.pop_if(|&mut id| size_of(assignment, id) >= fill).is_some() {}
        for (other, weight) in level.edges.neighbours(node) {
            if assignment.label(other) == from {
                added_cut[other as usize] -= 2.0 * weight;
                queue.push((Reverse(ordered(added_cut[other as usize])), other));
            }
        }
    }
}
