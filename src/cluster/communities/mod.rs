//! The dendrogram of communities, whose cuts have high modularity at every k.
//!
//! It is built from the top, because the coarse cuts matter most:
//!
//! 1. Each component is [`divide`]d into its communities by the [`louvain`] method, each community
//!    into its own at a higher resolution, and so on down to single nodes.
//! 2. The communities of each division are joined into a binary tree by [`linkage`].
//! 3. The trees of the [`components`] are joined into one.
//! 4. All splits are put in [`order`] of their [`merit`].
//!
//! # Invariants
//!
//! - Within a component, the two sides of a join share an edge. So every cut is connected.
//! - Every component is a range of the leaf order, and the largest comes first.
//! - The nodes are renumbered by their ids before all else, and ties go by those numbers. Parallel
//!   tasks write to places that are fixed beforehand. So neither the order of a file nor the number
//!   of threads changes a merge.
//! - Only [`divide`] recurses, and at most [`tuning::MAX_DEPTH`] deep.

mod components;
mod divide;
mod faint;
mod linkage;
mod louvain;
mod merit;
mod objective;
mod order;
mod subgraph;
mod sweep;
#[cfg(test)]
mod tests;
mod tuning;

use super::level::Level;
use super::{Cancelled, Control, Merge};
use crate::Graph;
use merit::Merit;
pub(super) use objective::MODULARITY;
use subgraph::Subgraph;

/// A merge before it is put in order and numbered. With n leaves, join `i` makes subtree n + `i`.
#[derive(Debug, Clone, Copy, Default)]
struct Join {
    left: u32,
    right: u32,
    /// The weight of the edges between the two sides.
    weight: f64,
    /// The [`Merit`] of splitting it.
    merit: f64,
}

/// The n − 1 merges, in order. The gain of each is what it adds to modularity.
fn dendrogram(graph: &Graph, control: &Control) -> Result<Vec<Merge>, Cancelled> {
    let (rows, nodes) = graph.in_id_order();
    let (level, mut volumes) = (Level::new(rows), vec![0.0; nodes.len()]);
    nodes.iter().zip(&level.volume).for_each(|(&node, &own)| volumes[node as usize] = own);
    let merit = Merit::new(level.volume.iter().sum());

    let (mut joins, components) = divide::divide(Subgraph { level, nodes }, merit, control)?;
    order::cap_merits(&mut joins, volumes.len());
    components::join(graph, &mut joins, components, merit);
    Ok(order::merges(&joins, volumes, merit))
}
