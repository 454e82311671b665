//! The exact greedy hierarchy: every merge joins the adjacent pair of highest [`gain`].
//!
//! It is found in four steps:
//!
//! 1. Each node becomes one of the [`clusters`], and absorbs its [`pendants`].
//! 2. [`rounds`] merges reciprocal nearest neighbours, in parallel, for as long as that pays.
//! 3. [`greedy`] takes the best remaining pair, one at a time, until only components are left.
//! 4. [`sequence`] puts the merges into greedy order and joins the components.
//!
//! For points, the top is then [built again](super::divisive).
//!
//! Pendants and rounds are shortcuts, and [`greedy`] has the invariants on which the rest stands.
//! All tuned constants are in [`tuning`]. Ties go by the nodes' ids, and nothing depends on the order
//! of a file, the number of threads or the processor. `docs/algorithm.md` has the terms.
//!
//! # Literature
//!
//! - Ward, "Hierarchical Grouping to Optimize an Objective Function", and Lance and Williams, "A
//!   General Theory of Classificatory Sorting Strategies": the update that the gain obeys.
//! - Sumengen et al., "Scaling Hierarchical Agglomerative Clustering to Billion-sized Datasets":
//!   rounds of reciprocal nearest neighbours, which rest on Bruynooghe's reducibility.
//! - Müllner, "Modern hierarchical, agglomerative clustering algorithms": the generic algorithm.

mod clusters;
mod gain;
mod greedy;
mod objective;
mod pendants;
mod rounds;
mod sequence;
#[cfg(test)]
mod tests;
mod tuning;

use super::{Cancelled, Control, Merge};
use crate::graph::Graph;
use clusters::Clusters;
use greedy::Greedy;
pub(super) use objective::NCUT;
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
    agglomerate_with(graph, Tuning::FASTEST, control)
}

fn agglomerate_with(
    graph: &Graph,
    tuning: Tuning,
    control: &Control,
) -> Result<Vec<Merge>, Cancelled> {
    let mut joins = Vec::with_capacity(graph.node_count());
    let (mut clusters, nodes) = control.step("load", || Clusters::load(graph, &mut joins));
    control.step("rounds", || rounds::run(&mut clusters, tuning, &mut joins, control))?;
    let out_of_turn = joins.len();
    control.step("greedy", || Greedy::new(clusters, tuning).run(&mut joins, control))?;
    Ok(control.step("sequence", || sequence::in_greedy_order(graph, &nodes, joins, out_of_turn)))
}
