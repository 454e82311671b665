//! The exact greedy hierarchy: every merge joins the adjacent pair of highest [`gain`].
//!
//! It is found in four stages:
//!
//! 1. Nodes absorb their [`pendants`].
//! 2. [`rounds`] merges reciprocal nearest neighbours, in parallel, for as long as that pays.
//! 3. [`greedy`] takes the best remaining pair, one at a time, until only components are left.
//! 4. [`sequence`] puts the merges into greedy order and joins the components.
//!
//! The first two are shortcuts, and [`greedy`] has the invariants on which the rest stands. All
//! tuned constants are in [`tuning`]. Ties go by the nodes' ids, and nothing depends on the order of
//! a file, on the number of threads or on the order of a hash table. `docs/architecture.md` has a glossary.
//!
//! # Literature
//!
//! - Ward, "Hierarchical Grouping to Optimize an Objective Function", and Lance and Williams, "A
//!   General Theory of Classificatory Sorting Strategies": the update that the gain obeys.
//! - Sumengen et al., "Scaling Hierarchical Agglomerative Clustering to Billion-sized Datasets":
//!   rounds of reciprocal nearest neighbours, which rest on Bruynooghe's reducibility.
//! - Müllner, "Modern hierarchical, agglomerative clustering algorithms": the generic algorithm.
//! - Basch, Guibas and Hershberger, "Data Structures for Mobile Data": the kinetic tournament.

mod gain;
mod greedy;
mod node_lists;
mod pendants;
mod rounds;
mod sequence;
#[cfg(test)]
mod tests;
mod tuning;

use super::{Cancelled, Control, Merge};
use crate::graph::{Adjacency, Graph};
use node_lists::NodeLists;
use tuning::Tuning;

/// No cluster.
const NONE: u32 = u32::MAX;

/// A merge before it is put in order and numbered. Each cluster is named by one of its nodes, and
/// the union goes by the name `kept`.
#[derive(Debug, Clone, Copy)]
struct Join {
    kept: u32,
    absorbed: u32,
    gain: f64,
}

/// The n − 1 merges of the graph's hierarchy, in order.
pub(super) fn agglomerate(graph: &Graph, control: &Control) -> Result<Vec<Merge>, Cancelled> {
    let (rows, nodes) = graph.in_id_order();
    let mut merges = agglomerate_with(rows, Tuning::FASTEST, control)?;
    for side in merges.iter_mut().flat_map(|merge| [&mut merge.left, &mut merge.right]) {
        *side = nodes.get(*side as usize).map_or(*side, |&node| node);
    }
    Ok(merges)
}

fn agglomerate_with(
    graph: Adjacency,
    tuning: Tuning,
    control: &Control,
) -> Result<Vec<Merge>, Cancelled> {
    let node_count = graph.node_count();
    let mut joins = Vec::with_capacity(node_count);
    let mut lists = NodeLists::singletons(&graph);
    pendants::absorb_pendants(&mut lists, &mut joins);
    rounds::merge_reciprocal_pairs(&mut lists, tuning, &mut joins, control)?;
    let out_of_turn = joins.len();
    let forest = greedy::Forest::new(lists);
    drop(graph);
    greedy::merge_the_rest(forest, tuning, &mut joins, control)?;
    Ok(sequence::in_greedy_order(node_count, joins, out_of_turn))
}
