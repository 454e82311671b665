//! The exact greedy hierarchy: every merge joins the adjacent pair of highest [`gain`].
//!
//! It is found in three steps, of which only the first runs on several threads:
//!
//! 1. [`rounds`] merges pairs that are each other's best, for as long as that pays.
//! 2. [`greedy`] takes the best remaining pair, one at a time, until only components are left.
//! 3. [`sequence`] puts the merges into greedy order and joins the components.
//!
//! Nothing depends on the number of threads or on the order of a hash table.

mod forest;
mod gain;
mod greedy;
mod hub;
mod queue;
mod rounds;
mod sequence;
#[cfg(test)]
mod tests;
mod tournament;

use super::{Cancelled, Control, Merge};
use crate::graph::Adjacency;

/// A merge, in which each cluster is named by one of its nodes. The union goes by the name `kept`.
#[derive(Debug, Clone, Copy)]
struct Join {
    kept: u32,
    absorbed: u32,
    gain: f64,
}

/// When to change from one method to the next. Any setting gives a greedy hierarchy.
#[derive(Debug, Clone, Copy)]
struct Tuning {
    /// Rounds end once a merge costs more than this many scans of an average row.
    round_cost: f64,
    /// A row shorter than this is quicker to scan than to index.
    hub_row: usize,
    /// A cluster becomes a hub once its row has been scanned in vain this many times.
    hub_waste: usize,
}

impl Tuning {
    const FASTEST: Self = Self { round_cost: 60.0, hub_row: 48, hub_waste: 12 };
}

/// The n − 1 merges of the graph's hierarchy, in order.
pub(super) fn agglomerate(graph: &Adjacency, control: &Control) -> Result<Vec<Merge>, Cancelled> {
    agglomerate_with(graph, Tuning::FASTEST, control)
}

fn agglomerate_with(
    graph: &Adjacency,
    tuning: Tuning,
    control: &Control,
) -> Result<Vec<Merge>, Cancelled> {
    let mut joins = Vec::with_capacity(graph.node_count());
    let seeds = rounds::merge_mutual_pairs(graph, tuning, &mut joins, control)?;
    greedy::merge_the_rest(seeds, tuning, &mut joins, control)?;
    Ok(sequence::in_greedy_order(graph.node_count(), joins))
}
