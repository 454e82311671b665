//! The dendrogram of communities, whose cuts have high modularity at every k.
//!
//! It is built from the top, because the coarse cuts matter most:
//!
//! 1. Each node absorbs its [`pendants`].
//! 2. The [`louvain`] method finds the communities of what is left, and on its way their [`atoms`].
//! 3. Each community is [`divide`]d into its own at a higher resolution, and so on down to single atoms.
//! 4. The communities of each division are joined into a binary tree by [`linkage`], and the nodes of an atom
//!    mostly into a [`chain`].
//! 5. The trees of the [`components`] are joined into one.
//! 6. All splits are put in [`order`] of their [`merit`].
//!
//! # Invariants
//!
//! - Within a component, the two sides of a join share an edge. So every cut is connected.
//! - Every component is a range of the leaf order, and the largest comes first.
//! - The nodes are renumbered by their rows' lengths and their ids before all else, and ties go by those numbers.
//!   Parallel tasks write to places that are fixed beforehand. So neither the order of a file nor the number of
//!   threads changes a merge.
//! - Only [`divide`] recurses, and at most [`tuning::MAX_DEPTH`] deep.

mod atoms;
mod chain;
mod components;
mod divide;
mod faint;
mod linkage;
mod louvain;
mod membership;
mod merit;
mod objective;
mod order;
mod pendants;
mod subgraph;
mod sweep;
#[cfg(test)]
mod tests;
mod tree;
mod tuning;

use super::{Cancelled, Control, Merge};
use crate::Graph;
use atoms::Atoms;
use merit::Merit;
pub(super) use objective::MODULARITY;
use order::Forest;
use subgraph::Subgraph;
use tree::{Join, Slots};

/// The n − 1 merges, in order. The gain of each is what it adds to modularity.
fn dendrogram(graph: &Graph, control: &Control) -> Result<Vec<Merge>, Cancelled> {
    let (core, mut joins) = control.step("load", || pendants::absorb(graph));
    let merit = Merit::new(core.level.volume.iter().sum());
    let atoms = control.step("louvain", || Atoms::find(&core.level, merit, control))?;
    let dividing = || divide::divide(core, atoms, &mut joins, merit, &control.stage(0.5..1.0));
    let components = control.step("divide", dividing)?;
    Ok(control.step("order", || {
        let mut forest = Forest::new(graph.node_count(), joins, merit);
        components::join(graph, &mut forest, components);
        forest.merges()
    }))
}
