//! The [invariants](super#invariants) of the greedy method, checked by brute force.

use super::Greedy;
use super::forest::Forest;
use super::scan::Neighbour;
use super::state::{ClusterState, Kind};
use crate::cluster::agglomerate::gain::{Mass, NO_GAIN, gain};

/// What rounding may add to a gain, or to a weight as a share of it.
const ROUNDING: f64 = 1e-12;

/// A check reads every row, so one after each step is affordable only for this many clusters.
const MAX_CHECKED_CLUSTERS: usize = 100;

/// A broken invariant, and the cluster or pair at which it is broken.
#[derive(Debug, PartialEq, Eq)]
pub(super) enum Violation {
    Rows(u32, u32),
    Envelope(u32),
    Cover(u32, u32),
    Tournament(u32),
    Priority(u32),
}

/// Whether to check at all: in debug builds, unless a volume is subnormal. Such a number has so few
/// digits that rounding can break any bound.
pub(super) fn are_checked(forest: &Forest) -> bool {
    cfg!(debug_assertions)
        && !forest.ids().any(|cluster| forest[cluster].mass.volume.is_subnormal())
}

/// The part of invariant 3 that is cheap on any graph: a pair about to merge was covered.
#[inline]
#[track_caller]
pub(super) fn debug_check_merge(greedy: &Greedy, cluster: u32, nearest: Neighbour) {
    if cfg!(debug_assertions) && greedy.is_checked {
        let Greedy { forest, top, .. } = greedy;
        let now = gain(forest[cluster].mass, forest[nearest.cluster].mass, nearest.weight);
        assert_eq!(now, nearest.gain, "{nearest:?} is stale");
        assert!(now <= top + ROUNDING, "{nearest:?} gains more than the top priority, {top}");
    }
}

/// On a small graph, panics if any invariant is broken.
#[inline]
#[track_caller]
pub(super) fn debug_check(greedy: &Greedy) {
    if cfg!(debug_assertions) && greedy.is_checked && greedy.forest.len() <= MAX_CHECKED_CLUSTERS {
        assert_eq!(check(greedy), Ok(()), "at a top priority of {}", greedy.top);
    }
}

/// Finds the first violation. It changes nothing, so debug and release builds agree.
pub(super) fn check(greedy: &Greedy) -> Result<(), Violation> {
    let Greedy { forest, hubs, queue, .. } = greedy;
    let live: Vec<u32> =
        forest.ids().filter(|&cluster| !matches!(forest[cluster].kind, Kind::Absorbed)).collect();
    let mut is_queued = vec![false; forest.len()];
    queue.clusters(forest).for_each(|cluster| is_queued[cluster as usize] = true);

    let mut weights = vec![0.0; forest.len().pow(2)];
    let cell = |u: u32, v: u32| u as usize * forest.len() + v as usize;
    for &u in &live {
        check_cluster(greedy, u, is_queued[u as usize])?;
        let row = forest[u].as_hub().map_or(forest.stored_row(u), |(index, _)| &hubs[index].row);
        for arc in row {
            weights[cell(u, forest.find(arc.target))] += arc.weight;
        }
    }

    for (at, &u) in live.iter().enumerate() {
        for &v in &live[at + 1..] {
            let (weight, back) = (weights[cell(u, v)], weights[cell(v, u)]);
            if weight == 0.0 && back == 0.0 {
                continue;
            }
            let are_hubs = forest[u].is_hub() && forest[v].is_hub();
            let noted = if are_hubs { hubs.weight(u, v).unwrap_or(0.0) } else { weight };
            ensure(is_same(weight, back) && is_same(weight, noted), Violation::Rows(u, v))?;
            let covers = |u: u32, v: u32| covers(greedy, &forest[u], &forest[v], weight);
            ensure(covers(u, v) || covers(v, u), Violation::Cover(u, v))?;
        }
    }
    Ok(())
}

/// Invariants 2, 4 and 5.
fn check_cluster(greedy: &Greedy, cluster: u32, is_queued: bool) -> Result<(), Violation> {
    let own = &greedy.forest[cluster];
    let mut winning = NO_GAIN;
    if let Some((index, envelope)) = own.as_hub() {
        let [_, limit] = envelope.corners(own.mass.volume);
        let is_within =
            own.mass.volume <= limit.volume && own.mass.association >= limit.association;
        ensure(is_within, Violation::Envelope(cluster))?;

        let candidates = &greedy.hubs[index].candidates;
        winning = candidates.winner().map_or(NO_GAIN, |(_, gain)| gain);
        let mut gains = candidates.iter().map(|other| gain(own.mass, other.mass, other.weight));
        ensure(gains.all(|gain| gain <= winning + ROUNDING), Violation::Tournament(cluster))?;
    }
    let is_high_enough = own.priority + ROUNDING >= own.hub_bound.max(winning);
    ensure(is_high_enough && is_queued == (own.priority != NO_GAIN), Violation::Priority(cluster))
}

/// Invariant 3: whether `own` covers its pair with `other`.
fn covers(greedy: &Greedy, own: &ClusterState, other: &ClusterState, weight: f64) -> bool {
    let exempt = if greedy.reducible { 0.0 } else { NO_GAIN };
    let is_bound = |bound: f64, gain: f64| gain <= bound.max(exempt) + ROUNDING;
    let now = gain(own.mass, other.mass, weight);

    if let Some((index, _)) = own.as_hub()
        && greedy.hubs.has_candidate(index, other)
        && let Some(entry) = greedy.hubs[index].candidates.get(other.stamp)
    {
        let may_lag = greedy.reducible && is_bound(gain(own.mass, entry.mass, weight), now);
        is_same(entry.weight, weight) && (entry.mass == other.mass || may_lag)
    } else if other.is_hub() {
        let holds_at =
            |u| corners(other).iter().all(|&v| is_bound(own.hub_bound, gain(u, v, weight)));
        corners(own).into_iter().all(holds_at)
    } else {
        !own.is_hub() && other.is_older_than(own) && is_bound(own.priority, now)
    }
}

/// The masses at which a cluster's gains can be highest before its pairs are covered anew.
fn corners(cluster: &ClusterState) -> [Mass; 2] {
    let mass = cluster.mass;
    cluster.as_hub().map_or([mass; 2], |(_, envelope)| envelope.corners(mass.volume))
}

/// Whether two weights could be the same sum, taken in different orders.
fn is_same(a: f64, b: f64) -> bool {
    (a - b).abs() <= ROUNDING * a.max(b)
}

fn ensure(holds: bool, violation: Violation) -> Result<(), Violation> {
    if holds { Ok(()) } else { Err(violation) }
}
