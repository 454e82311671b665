//! Faint communities, where the Louvain method gets stuck.
//!
//! Many nodes are then held by chance in the wrong place, and only moves that lose at first can free them. With
//! still less structure, the method stops at dozens of communities that are no better than chance. A handful are
//! then better once their nodes have had time to move, and any true groups grow out of them.

use super::sweep::{Mover, loss};
use super::tuning::{
    COOLING, FAINT, FAINT_OVER_CHANCE, FEW_COMMUNITIES, LIKE_CHANCE, MOST_WARM_SWEEPS, SWEEPS_UP,
    THRESHOLD, WORTH_THE_WARMTH,
};
use super::{Merit, linkage};
use crate::cluster::level::{Grouping, Level};
use crate::cluster::structure::noise;
use crate::cluster::{Cancelled, Control};

/// Anneals the communities of `labels`, after merging them down to a few if they are no better than chance. They
/// stay if they are clear, or no worse.
pub(super) fn improve(
    graph: &Level,
    labels: Vec<u32>,
    merit: Merit,
    control: &Control,
) -> Result<Vec<u32>, Cancelled> {
    let volume = merit.total();
    let before = loss(graph, &labels, volume);
    let modularity = 1.0 - before / volume;
    let over_chance = || modularity / noise(&graph.edges, volume);
    let Some(over_chance) =
        (modularity < FAINT).then(over_chance).filter(|&it| it < FAINT_OVER_CHANCE)
    else {
        return Ok(labels);
    };
    let mut start = Grouping::from_labels(labels.clone());
    if over_chance < LIKE_CHANCE {
        let between = graph.contract(&start, start.nodes());
        start = start.then(&linkage::join_down_to(between, merit, FEW_COMMUNITIES));
    }
    let annealed = anneal(Mover::new(graph, start.group, volume, control), volume)?;
    Ok(if loss(graph, &annealed, volume) < before { annealed } else { labels })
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
