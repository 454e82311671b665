//! Dividing a graph into its communities, and each of those again, down to single nodes.
//!
//! A resolution γ is given as its *scale* V / γ, which no weights can make overflow.

use rayon::prelude::*;

use super::components::Bundle;
use super::tuning::{
    EXACT_LINKAGE, MAX_DEPTH, MINOR_SHARE, RESOLUTION_STEP, SMALL_SUBGRAPH, TINY_SUBGRAPH,
};
use super::{Join, Merit, Subgraph, faint, linkage, louvain};
use crate::cluster::level::{Grouping, Level};
use crate::cluster::pieces::pieces;
use crate::cluster::{Cancelled, Control};

/// The joins within the components of `graph`, each after those below it, and those components.
pub(super) fn divide(
    graph: Subgraph,
    merit: Merit,
    control: &Control,
) -> Result<(Vec<Join>, Vec<Bundle>), Cancelled> {
    let n = graph.nodes.len();
    // A node counts once when its component is divided, which is half the work, and once at the end.
    control.report(0, 2 * n)?;
    let grouping = pieces(&graph.level.edges, &vec![0; n], 1);
    let mut components = vec![Bundle::default(); grouping.count];
    for (&group, volume) in grouping.group.iter().zip(&graph.level.volume) {
        components[group as usize].size += 1;
        components[group as usize].volume += volume;
    }
    let mut joins = Vec::with_capacity(n);
    joins.resize(n - grouping.count, Join::default());
    let slots = Slots { joins: &mut joins, first: n as u32 };
    let division = Division { merit, scale: merit.total(), depth: 0, control };
    let roots = division.each(graph, grouping, slots)?;
    components.iter_mut().zip(roots).for_each(|(component, root)| component.root = root);
    Ok((joins, components))
}

/// One step down the tree.
#[derive(Clone, Copy)]
struct Division<'a> {
    merit: Merit,
    /// The most that the scale of this step may be.
    scale: f64,
    /// The number of steps above it, which is 0 for components.
    depth: u32,
    control: &'a Control,
}

impl Division<'_> {
    /// Builds the subtree of each group of `whole`, all of them connected, and returns their roots.
    fn each(
        self,
        whole: Subgraph,
        grouping: Grouping,
        mut slots: Slots<'_>,
    ) -> Result<Vec<u32>, Cancelled> {
        if grouping.count == 1 && whole.nodes.len() > 1 {
            let root = slots.root();
            return self.build(whole, slots).map(|()| vec![root]);
        }
        let members = grouping.members(whole.level.edges.nodes());
        let mut local = vec![0; whole.nodes.len()];
        let (mut roots, mut small, mut large) = (Vec::new(), Vec::new(), Vec::new());
        for nodes in (0..grouping.count).map(|group| members.of(group)) {
            nodes.iter().zip(0..).for_each(|(&node, at)| local[node as usize] = at);
            if let &[node] = nodes {
                roots.push(whole.nodes[node as usize]);
            } else {
                let own = slots.take(nodes.len() - 1);
                roots.push(own.root());
                if nodes.len() <= SMALL_SUBGRAPH { &mut small } else { &mut large }
                    .push((nodes, own));
            }
        }
        self.control.advance(roots.len() - small.len() - large.len())?;

        // Small subgraphs never exist all at once, and large ones go on only when the whole is freed.
        let extract = |nodes| whole.extract(nodes, &grouping.group, &local);
        small.into_par_iter().try_for_each(|(nodes, slots)| self.build(extract(nodes), slots))?;
        let large: Vec<_> =
            large.into_par_iter().map(|(nodes, own)| (extract(nodes), own)).collect();
        drop((whole, local, grouping, members));
        large
            .into_par_iter()
            .with_max_len(1)
            .try_for_each(|(subgraph, slots)| self.build(subgraph, slots))?;
        Ok(roots)
    }

    /// Builds the subtree of a connected subgraph.
    fn build(mut self, subgraph: Subgraph, mut slots: Slots<'_>) -> Result<(), Cancelled> {
        let (n, volume) = (subgraph.nodes.len(), subgraph.level.volume.iter().sum::<f64>());
        let is_minor = n <= SMALL_SUBGRAPH && volume < MINOR_SHARE * self.merit.total();
        if n <= TINY_SUBGRAPH || is_minor || self.depth == MAX_DEPTH {
            slots.fill(linkage::join_all(subgraph.level, self.merit, 0), &subgraph.nodes);
            return self.control.advance(if self.depth == 0 { 2 * n } else { n });
        }
        let (communities, between) = if self.depth == 0 {
            self.communities_of_component(&subgraph.level)?
        } else {
            // At its own scale a subgraph is expected to hold just the weight that it does.
            let own_scale = volume / subgraph.inner_weight() * volume;
            self.scale = self.scale.min(own_scale);
            let labels = louvain::quick(&subgraph.level, self.scale, self.control)?;
            self.tidy(&subgraph.level, &labels)
        };
        // A subgraph that stays whole is simply tried again there, at the higher resolution.
        let next = Self { scale: self.scale / RESOLUTION_STEP, depth: self.depth + 1, ..self };
        let below = slots.take(n - communities.count);
        let roots = next.each(subgraph, communities, below)?;
        slots.fill(linkage::join_all(between, self.merit, EXACT_LINKAGE), &roots);
        Ok(())
    }

    fn communities_of_component(self, graph: &Level) -> Result<(Grouping, Level), Cancelled> {
        let labels = louvain::thorough(graph, self.scale, self.control)?;
        let (communities, between) = self.tidy(graph, &labels);
        let fewer = faint::consolidate(graph, &communities, &between, self.merit, self.control)?;
        self.control.advance(labels.len())?;
        Ok(fewer.map_or((communities, between), |labels| self.tidy(graph, &labels)))
    }

    /// Connected communities without crumbs, and the graph between them.
    fn tidy(self, graph: &Level, labels: &[u32]) -> (Grouping, Level) {
        let pieces = pieces(&graph.edges, labels, labels.len());
        let between_pieces = || graph.contract(&pieces, graph.edges.nodes());
        let most_merit = self.merit.at_scale(self.scale);
        let (joined, between) = linkage::join_up_to(between_pieces(), self.merit, most_merit);
        // A star has nothing but crumbs, and would never come apart.
        if joined.count == 1 && pieces.count > 1 {
            drop(between);
            let between = between_pieces();
            return (pieces, between);
        }
        (pieces.then(&joined), between)
    }
}

/// The places for the joins of one subtree. Each task has its own, so none waits for another.
struct Slots<'a> {
    joins: &'a mut [Join],
    /// The subtree that the first join makes.
    first: u32,
}

impl Slots<'_> {
    fn root(&self) -> u32 {
        self.first + self.joins.len() as u32 - 1
    }

    /// Gives away the first `count` places.
    fn take(&mut self, count: usize) -> Self {
        let (taken, rest) = std::mem::take(&mut self.joins).split_at_mut(count);
        let first = self.first;
        *self = Self { joins: rest, first: first + count as u32 };
        Self { joins: taken, first }
    }

    /// Stores a tree whose leaf `i` stands for the subtree `leaves[i]`.
    fn fill(self, tree: Vec<Join>, leaves: &[u32]) {
        debug_assert_eq!(tree.len(), self.joins.len(), "a subgraph is not connected");
        let subtree = |own: u32| match own.checked_sub(leaves.len() as u32) {
            Some(join) => self.first + join,
            None => leaves[own as usize],
        };
        for (slot, join) in self.joins.iter_mut().zip(tree) {
            *slot = Join { left: subtree(join.left), right: subtree(join.right), ..join };
        }
    }
}
