//! Dividing a graph into its communities, and each of those again, down to single nodes.
//!
//! A resolution γ is given as its *scale* V / γ, which no weights can make overflow.

use std::cmp::Reverse;
use std::ops::Range;

use rayon::prelude::*;

use super::atoms::Atoms;
use super::components::Bundle;
use super::subgraph::Part;
use super::tuning::{
    BETWEEN_ATOMS, EXACT_LINKAGE, FIRST_BOOST, MAX_DEPTH, MINOR_SHARE, NODES_PER_TASK,
    RESOLUTION_STEP, Shortcuts, TINY_SUBGRAPH, WITHIN_ATOMS,
};
use super::{Join, Merit, Slots, Subgraph, chain, linkage, louvain};
use crate::cluster::level::{Grouping, Level};
use crate::cluster::pieces::pieces;
use crate::cluster::{Cancelled, Control};
use crate::graph::inverse;
use crate::parallel;

/// Adds the joins within the components of the `core` to those of its pendants, each after those below it, and
/// returns those components.
pub(super) fn divide(
    core: Subgraph,
    Atoms { of_nodes: atoms, communities }: Atoms,
    joins: &mut Vec<Join>,
    merit: Merit,
    control: &Control,
) -> Result<Vec<Bundle>, Cancelled> {
    control.report(0, communities.len())?;
    let top = Division { merit, scale: merit.total(), shortcuts: BETWEEN_ATOMS, depth: 0, control };
    let atoms = atoms.map(|atoms| (core.level.contract(&atoms, atoms.nodes()), atoms));
    let level = atoms.as_ref().map_or(&core.level, |(level, _)| level);
    let (communities, between) = top.tidy(level, &communities);
    let components = pieces(&between.edges, &vec![0; communities.count], 1);
    let volumes = between.volumes(&components.group, components.count);

    let (pendants, n) = (joins.len(), core.subtrees.len());
    joins.par_extend(parallel::nodes(n - components.count).map(|_| Join::default()));
    // The leaves are the nodes of the core and the pendants, each of which has made a join.
    let mut slots = Slots { joins: &mut joins[pendants..], first: (n + 2 * pendants) as u32 };
    let uncounted = Division { control: &control.aside(), ..top };

    // The tree grows from the atoms up, since their roots are the leaves of what comes next.
    let within = Division { scale: top.scale / FIRST_BOOST, shortcuts: WITHIN_ATOMS, ..uncounted };
    let whole = match atoms {
        None => core,
        Some((level, atoms)) => {
            let own = slots.take(n - atoms.count);
            Subgraph { level, subtrees: within.each(core, atoms, own)? }
        }
    };

    let own = slots.take(whole.subtrees.len() - communities.count);
    let subtrees = top.next().each(whole, communities, own)?;

    // The communities of each component go straight to linkage.
    let linking = Division { depth: MAX_DEPTH, ..uncounted };
    let roots = linking.each(Subgraph { level: between, subtrees }, components, slots)?;
    Ok(roots.into_iter().zip(volumes).map(|(root, volume)| Bundle { root, volume }).collect())
}

/// One step down the tree.
#[derive(Clone, Copy)]
struct Division<'a> {
    merit: Merit,
    /// The most that the scale of this step may be.
    scale: f64,
    shortcuts: Shortcuts,
    /// The number of steps above it.
    depth: u32,
    /// It counts each node once its subtree is built.
    control: &'a Control,
}

impl Division<'_> {
    fn next(self) -> Self {
        Self { scale: self.scale / RESOLUTION_STEP, depth: self.depth + 1, ..self }
    }

    /// Builds the subtree of each group of `whole`, all of them connected, and returns their roots.
    fn each(
        self,
        whole: Subgraph,
        grouping: Grouping,
        mut slots: Slots<'_>,
    ) -> Result<Vec<u32>, Cancelled> {
        if grouping.count == 1 && whole.subtrees.len() > self.shortcuts.chain {
            let root = slots.root();
            return self.build(whole, slots).map(|()| vec![root]);
        }
        let members = grouping.members(grouping.nodes());
        let places = inverse(members.nodes());
        // A group has one join fewer than it has nodes.
        let joins_before = |group: usize| members.start(group) - group;
        let root = |group: u32| match *members.of(group as usize) {
            [node] => whole.subtrees[node as usize],
            _ => slots.first + joins_before(group as usize + 1) as u32 - 1,
        };
        let roots = parallel::nodes(grouping.count).map(root).collect();

        let with_slots = |groups: Range<usize>| {
            let own = slots.take(joins_before(groups.end) - joins_before(groups.start));
            (groups.map(|group| Part::new(&whole, &members, &places, group)), own)
        };
        let tasks = parallel::ranges(grouping.count, NODES_PER_TASK, |group| members.start(group));
        let tasks = tasks.map(with_slots).collect::<Vec<_>>().into_par_iter().with_max_len(1);
        let large = tasks.map(|(parts, slots)| self.build_small(parts, slots));
        let large = large.collect::<Result<Vec<_>, _>>()?;

        // Small subgraphs never exist all at once, and large ones go on only when the whole is freed.
        drop((whole, places, grouping, members));
        let mut large: Vec<_> = large.into_iter().flatten().collect();
        if large.is_empty() {
            return Ok(roots);
        }
        // The largest starts first, so that none is left to one thread at the end.
        large.sort_by_key(|(subgraph, _)| Reverse(subgraph.level.edges.targets().len()));
        large
            .into_iter()
            .par_bridge()
            .try_for_each(|(subgraph, slots)| self.build(subgraph, slots))?;
        Ok(roots)
    }

    /// Builds the subtrees of the small `parts`, and returns the others with their slots.
    fn build_small<'p, 's>(
        self,
        parts: impl Iterator<Item = Part<'p>>,
        mut slots: Slots<'s>,
    ) -> Result<Vec<(Subgraph, Slots<'s>)>, Cancelled> {
        let (mut large, mut chained) = (Vec::new(), 0);
        for part in parts {
            let (n, own) = (part.nodes.len(), slots.take(part.nodes.len() - 1));
            if n <= self.shortcuts.chain {
                chain::join_all(part, own);
                chained += n;
            } else if n <= NODES_PER_TASK {
                self.build(part.extract(), own)?;
            } else {
                large.push((part.extract(), own));
            }
        }
        self.control.advance(chained).map(|()| large)
    }

    /// Builds the subtree of a connected subgraph.
    fn build(mut self, subgraph: Subgraph, mut slots: Slots<'_>) -> Result<(), Cancelled> {
        let (n, volume) = (subgraph.subtrees.len(), subgraph.level.volume.iter().sum::<f64>());
        let is_minor = n <= self.shortcuts.linkage && volume < MINOR_SHARE * self.merit.total();
        if n <= TINY_SUBGRAPH || is_minor || self.depth == MAX_DEPTH || subgraph.is_star() {
            let exact_below = if is_minor { 0 } else { EXACT_LINKAGE };
            let tree = linkage::join_all(subgraph.level, self.merit, exact_below);
            slots.fill(tree, &subgraph.subtrees);
            return self.control.advance(n);
        }
        // At its own scale a subgraph is expected to hold just the weight that it does.
        self.scale = self.scale.min(volume / subgraph.inner_weight() * volume);
        let labels = louvain::quick(&subgraph.level, self.scale, self.control)?;
        let (communities, between) = self.tidy(&subgraph.level, &labels);
        // A subgraph that stays whole is simply tried again there, at the higher resolution.
        let below = slots.take(n - communities.count);
        let roots = self.next().each(subgraph, communities, below)?;
        slots.fill(linkage::join_all(between, self.merit, EXACT_LINKAGE), &roots);
        Ok(())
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
