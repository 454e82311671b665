//! Bringing the sizes of clusters within their limits, at the least cost.
//!
//! Other moves never make a violation worse, and never pay to lessen one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::assignment::Move;
use super::tuning::{STALE_GAIN, WORTH_A_ROUND};
use super::{Assignment, Budget};
use crate::cluster::limits::SizeLimits;
use crate::cluster::ordered::ordered;
use crate::cluster::{Cancelled, Control};

/// Meets the limits, which must allow this k. Each step is rougher than the one before.
pub(super) fn enforce(assignment: &mut Assignment<'_>, control: &Control) -> Result<(), Cancelled> {
    diffuse(assignment, control)?;
    if let Some(guard) = assignment.guard.take() {
        diffuse(assignment, control)?;
        assignment.guard = Some(guard);
    }
    let SizeLimits { least, most } = assignment.criterion().sizes;
    for (keep, fill) in [(most, least), (most, most), (least, least)] {
        transfer_anywhere(assignment, keep, fill);
    }
    Ok(())
}

/// Moves boundary nodes toward clusters that can take them, for as long as that makes headway. On a
/// coarse level, where no edges lead to such a cluster, or if the [`Budget`] is spent, some violation
/// is left.
pub(super) fn diffuse(assignment: &mut Assignment<'_>, control: &Control) -> Result<(), Cancelled> {
    let (mut before, budget) = (f64::INFINITY, Budget::for_repairs(assignment));
    while let now = total_violation(assignment, 2)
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

/// The sum of the clusters' violations, each to this `power`.
pub(super) fn total_violation(assignment: &Assignment<'_>, power: i32) -> f64 {
    let limits = assignment.criterion().sizes;
    assignment.totals().iter().map(|it| f64::from(limits.violation(it.size)).powi(power)).sum()
}

/// Makes the moves that lower the [`total_violation`], the cheapest for each node first.
fn lower_violation(assignment: &mut Assignment<'_>, power: i32, budget: Budget) {
    let (limits, level) = (assignment.criterion().sizes, assignment.level());
    let hub_row = level.hub_row();
    let violation = |size| f64::from(limits.violation(size)).powi(power);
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
        let gain = helpful_move(assignment, node)?.gain / f64::from(assignment.size(node));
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
        let size = f64::from(assignment.size(node));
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
/// either kind runs out. Those that add least to the cut go first, and draw their neighbours along.
fn transfer_anywhere(assignment: &mut Assignment<'_>, keep: u32, fill: u32) {
    let (level, totals) = (assignment.level(), assignment.totals());
    let mut receivers: Vec<u32> =
        (0..).zip(totals).filter(|it| it.1.size < fill).map(|it| it.0).collect();
    if receivers.is_empty() || totals.iter().all(|totals| totals.size <= keep) {
        return;
    }
    let mut added_cut = vec![0.0; assignment.labels().len()];
    let mut queue = BinaryHeap::new();
    for node in (0..added_cut.len() as u32).filter(|&node| assignment.cluster_size(node) > keep) {
        let is_inward = |other| assignment.label(other) == assignment.label(node);
        let arcs = level.edges.neighbours(node);
        added_cut[node as usize] =
            arcs.map(|(other, weight)| if is_inward(other) { weight } else { -weight }).sum();
        queue.push((Reverse(ordered(added_cut[node as usize])), node));
    }
    while let Some(&to) = receivers.last()
        && let Some((_, node)) = queue.pop()
    {
        // A node that has gone is in a cluster that does not give, since `fill` is at most `keep`.
        if assignment.cluster_size(node) <= keep {
            continue;
        }
        let from = assignment.label(node);
        assignment.transfer(node, to);
        receivers.pop_if(|_| assignment.cluster_size(node) >= fill);
        for (other, weight) in level.edges.neighbours(node) {
            if assignment.label(other) == from {
                added_cut[other as usize] -= 2.0 * weight;
                queue.push((Reverse(ordered(added_cut[other as usize])), other));
            }
        }
    }
}
