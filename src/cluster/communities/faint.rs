//! Faint communities, which the Louvain method misses.
//!
//! Where a graph has little structure, the method stops at dozens of communities that are no better than chance,
//! and that no single move or merge improves. A handful are often better once their nodes have had time to move,
//! and any true groups then grow out of them.

use super::sweep::{Mover, loss};
use super::tuning::{
    ABOVE_CHANCE, COOLING, FAINT, FEW_COMMUNITIES, MOST_WARM_SWEEPS, SWEEPS_UP, THRESHOLD,
    WORTH_THE_WARMTH,
};
use super::{Merit, linkage};
use crate::cluster::level::{Grouping, Level};
use crate::cluster::structure::noise;
use crate::cluster::{Cancelled, Control};

/// Merges the communities of `labels` down to a few, and anneals those. They stay if they are clear, or no worse.
pub(super) fn consolidate(
    graph: &Level,
    labels: Vec<u32>,
    merit: Merit,
    control: &Control,
) -> Result<Vec<u32>, Cancelled> {
    let volume = merit.total();
    let before = loss(graph, &labels, volume);
    let modularity = 1.0 - before / volume;
    if !(modularity < FAINT && modularity < ABOVE_CHANCE * noise(&graph.edges, volume)) {
        return Ok(labels);
    }
    let communities = Grouping::from_labels(labels);
    let between = graph.contract(&communities, communities.nodes());
    let few = communities.then(&linkage::join_down_to(between, merit, FEW_COMMUNITIES));
    let annealed = anneal(Mover::new(graph, few.group, volume, control), volume)?;
    Ok(if loss(graph, &annealed, volume) < before { annealed } else { communities.group })
}

/// Threshold accepting (Dueck and Scheuer): nodes also take moves that lose a little. The threshold stays up for
/// as long as modularity rises all the same, which is the sign of true groups.
fn anneal(mut mover: Mover<'_>, volume: f64) -> Result<Vec<u32>, Cancelled> {
    let mut before = f64::INFINITY;
    for _ in 0..MOST_WARM_SWEEPS / 2 {
        // A single sweep says too little.
        (0..2).try_for_each(|_| mover.sweep_all(THRESHOLD))?;
        let now = mover.loss();
        if std::mem::replace(&mut before, now) - now <= WORTH_THE_WARMTH * (volume - now).abs() {
            break;
        }
    }
    COOLING.into_iter().try_for_each(|share| mover.sweep_all(share * THRESHOLD))?;
    mover.settle(SWEEPS_UP)
}
