//! The [invariants](super#invariants) of the greedy method, checked by brute force.

use std::collections::BTreeMap;

use super::Greedy;
use super::forest::ABSORBED;
use super::rows::filter_bit;
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::agglomerate::gain::{NO_GAIN, gain};
use crate::graph::root;

/// What rounding may add to a gain, or to a weight as a share of it.
const ROUNDING: f64 = 1e-12;

/// A broken invariant, and the cluster and the neighbour at which it is broken.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Violation {
    Rows(u32, u32),
    Shortlists(u32, u32),
    Tiers(u32, u32),
    Cover(u32, u32),
}

/// Finds the first violation.
pub(super) fn check(Greedy { forest, rows, queue, .. }: &Greedy) -> Result<(), Violation> {
    let live = (0..forest.states.len() as u32).filter(|&cluster| forest[cluster].stamp != ABSORBED);
    let is_older = |v: u32, u: u32| forest[v].stamp < forest[u].stamp;
    let gain_of = |u: u32, v: u32, weight| gain(forest[u].mass, forest[v].mass, weight);

    let (mut parent, mut arcs) = (forest.parent.clone(), BTreeMap::<_, Vec<f64>>::new());
    for u in live {
        for &WeightedArc { target, weight } in &rows[u].row {
            arcs.entry((u, root(&mut parent, target))).or_default().push(weight);
        }
        let older = |arcs: &[WeightedArc]| -> Vec<(u32, f64)> {
            let arcs = arcs.iter().filter(|arc| is_older(arc.target, u));
            arcs.map(|arc| (arc.target, gain_of(u, arc.target, arc.weight))).collect()
        };
        let (shortlist, rest) = rows[u].row.split_at(rows[u].shortlist().len());
        let least = older(shortlist).into_iter().map(|(_, gain)| gain).fold(f64::MAX, f64::min);
        for (v, gain) in older(rest) {
            ensure(gain <= least, Violation::Shortlists(u, v))?;
        }
        for &WeightedArc { target: hub, weight } in &rows[u].parked_at {
            arcs.entry((hub, u)).or_default().push(weight);
            let bound = rows[hub].hub.as_ref().map(|own| own.tiers.bound_of(forest, hub, u));
            let is_bound = bound.is_some_and(|bound| gain_of(hub, u, weight) <= bound + ROUNDING);
            let is_noted = forest[u].hub_filter & filter_bit(hub) != 0;
            ensure(is_bound && is_noted && is_older(u, hub), Violation::Tiers(hub, u))?;
        }
    }

    let mut queued = vec![NO_GAIN; forest.states.len()];
    for pair in queue.pairs().filter(|pair| pair.has_owner(forest)) {
        queued[pair.owner as usize] = pair.gain;
    }
    for (&(u, v), weights) in &arcs {
        let weight: f64 = weights.iter().sum();
        let back: f64 = arcs.get(&(v, u)).into_iter().flatten().sum();
        ensure((weight - back).abs() <= ROUNDING * weight, Violation::Rows(u, v))?;
        if is_older(v, u) {
            ensure(weights.len() == 1, Violation::Rows(u, v))?;
            ensure(gain_of(u, v, weight) <= queued[u as usize] + ROUNDING, Violation::Cover(u, v))?;
        }
    }
    Ok(())
}

fn ensure(holds: bool, violation: Violation) -> Result<(), Violation> {
    if holds { Ok(()) } else { Err(violation) }
}
