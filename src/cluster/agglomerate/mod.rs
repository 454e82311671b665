//! The exact greedy hierarchy: every merge joins the adjacent pair of highest [`gain`].
//!
//! It is found in four steps:
//!
//! 1. Nodes absorb their pendant [`leaves`].
//! 2. [`rounds`] merges pairs that are each other's best, in parallel, for as long as that pays.
//! 3. [`greedy`] takes the best remaining pair, one at a time, until only components are left.
//! 4. [`sequence`] puts the merges into greedy order and joins the components.
//!
//! Nothing depends on the number of threads or on the order of a hash table.

mod gain;
mod greedy;
mod groups;
mod leaves;
mod rounds;
mod sequence;
#[cfg(test)]
mod tests;

use super::{Cancelled, Control, Merge};
use crate::graph::Adjacency;
use groups::Groups;

/// No cluster.
const NONE: u32 = u32::MAX;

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
    /// A cluster leaves the rounds once it has read about this many average rows.
    round_budget: usize,
    /// A row shorter than this is quicker to read than to keep promises about.
    hub_row: usize,
    /// A cluster becomes a hub once it has read its row in vain about this many times.
    hub_waste: u8,
}

impl Tuning {
    const FASTEST: Self = Self { round_budget: 32, hub_row: 128, hub_waste: 12 };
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
    let mut groups = Groups::singletons(graph);
    leaves::absorb_leaves(graph, &mut groups, &mut joins);
    rounds::merge_mutual_pairs(&mut groups, tuning, &mut joins, control)?;
    let out_of_turn = joins.len();
    greedy::merge_the_rest(groups, tuning, &mut joins, control)?;
    Ok(sequence::in_greedy_order(graph.node_count(), joins, out_of_turn))
}
