//! The top of the lowest cut's dendrogram for points, which is built again from above.
//!
//! Greedy merges find the small groups of a cloud, but join those along ragged borders that no single move can
//! straighten. So the last merges are undone, and the *atoms* below them are [bisected](bisect) again and again.
//! That is the work of `refine=best`, done once for every k.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rayon::prelude::*;

use super::agglomerate::agglomerate;
use super::level::{Grouping, Level};
use super::ordered::ordered;
use super::refine::{Bisection, bisect};
use super::{Cancelled, Control, Merge};
use crate::graph::{Graph, component_roots, inverse};

/// The most merges that are undone. With more, a build takes longer and borders get hardly straighter.
const MOST_UNDONE: usize = 2048;
/// Bisections that peel off a few atoms at a time give way to even ones at this depth, which bounds the work.
const DEEPEST: usize = 64;

/// The n − 1 merges of a graph of sites, in order.
pub(super) fn merges(graph: Graph, control: &Control) -> Result<Vec<Merge>, Cancelled> {
    let mut merges = agglomerate(&graph, &control.stage(0.0..0.7))?;
    let (n, component) = (graph.node_count(), Grouping::from_labels(graph.component_roots()));
    let across = merges.split_off(n - component.count);
    let gaining = merges.iter().take_while(|merge| merge.gain > 0.0).count();
    let kept = gaining.max(merges.len().saturating_sub(MOST_UNDONE));
    // Each cluster of the greedy dendrogram has a node that tells where it lies.
    let mut witness: Vec<u32> = (0..n as u32).collect();
    merges.iter().for_each(|merge| witness.push(witness[merge.left as usize]));
    merges.truncate(kept);

    let trees = control.step("bisect", || {
        let atoms = Atoms::of(Level::new(graph.into_adjacency()), &merges, &witness);
        let first_node = |atom: &Cluster| witness[atom.number as usize];
        let group =
            atoms.clusters.iter().map(|it| component.group[first_node(it) as usize]).collect();
        atoms.divide_each(&Grouping { group, count: component.count }, 0, control)
    })?;
    let roots = append(&trees, n, &mut merges);
    let renumber = |cluster: u32| match witness.get(cluster as usize) {
        Some(&node) => roots[component.group[node as usize] as usize],
        None => cluster,
    };
    merges.extend(across.iter().map(|&it| Merge {
        left: renumber(it.left),
        right: renumber(it.right),
        ..it
    }));
    Ok(merges)
}

/// An atom, or a union of atoms with the way that it is divided.
struct Cluster {
    /// An atom's number in the dendrogram.
    number: u32,
    size: u32,
    volume: f64,
    inner: f64,
    /// Of the clusters of a cut, that of the lowest price is divided next.
    price: f64,
    sides: Option<Box<[Cluster; 2]>>,
}

impl Cluster {
    fn association(&self) -> f64 {
        if self.volume > 0.0 { self.inner / self.volume } else { 1.0 }
    }

    /// Large clusters go first among those whose cuts are alike, and those that are all but a clique go last.
    fn union(mut sides: [Self; 2], &Bisection { weight, cost, .. }: &Bisection) -> Self {
        sides.sort_by_key(|side| Reverse(side.size));
        let [a, b] = &sides;
        let (volume, inner) = (a.volume + b.volume, a.inner + b.inner + 2.0 * weight);
        let by_chance = inner / volume;
        let saved = (1.0 - (weight / a.volume + weight / b.volume) / by_chance).max(1e-3);
        let price = cost / (volume.sqrt() * saved * saved);
        Self { number: 0, size: a.size + b.size, volume, inner, price, sides: Some(sides.into()) }
    }
}

/// Some atoms and the graph between them.
struct Atoms {
    level: Level,
    clusters: Vec<Cluster>,
}

impl Atoms {
    /// The clusters that the first `merges` leave of the `nodes`.
    fn of(nodes: Level, merges: &[Merge], witness: &[u32]) -> Self {
        let n = nodes.volume.len();
        let joined = merges.iter().map(|it| [it.left, it.right].map(|side| witness[side as usize]));
        let atoms = Grouping::from_labels(component_roots(n, joined));
        let (level, mut numbers) = (nodes.contract(&atoms, atoms.nodes()), vec![0; atoms.count]);
        for (&node, cluster) in witness[..n + merges.len()].iter().zip(0..) {
            numbers[atoms.group[node as usize] as usize] = cluster;
        }
        let cluster = |(atom, (number, size)): (u32, (u32, u32))| {
            let volume = level.volume[atom as usize];
            let inner = (volume - level.edges.degree(atom)).max(0.0);
            Cluster { number, size, volume, inner, price: 0.0, sides: None }
        };
        let clusters = (0..).zip(numbers.into_iter().zip(atoms.counts())).map(cluster).collect();
        Self { level, clusters }
    }

    /// The tree of each of the `groups`.
    fn divide_each(
        self,
        groups: &Grouping,
        depth: usize,
        control: &Control,
    ) -> Result<Vec<Cluster>, Cancelled> {
        self.into_parts(groups).into_par_iter().map(|part| part.divide(depth, control)).collect()
    }

    fn divide(mut self, depth: usize, control: &Control) -> Result<Cluster, Cancelled> {
        if self.clusters.len() == 1 {
            return Ok(self.clusters.remove(0));
        }
        let points = self.clusters.iter().map(|atom| atom.size).sum();
        let bisection = bisect(&self.level, points, depth >= DEEPEST, control)?;
        let sides = self.divide_each(&bisection.sides, depth + 1, control)?;
        Ok(Cluster::union(sides.try_into().ok().expect("there are two sides"), &bisection))
    }

    /// The atoms of each of the `groups`. Their own graph is given up, so that a deep recursion holds only one.
    fn into_parts(self, groups: &Grouping) -> Vec<Self> {
        let members = groups.members(groups.nodes());
        let places = inverse(members.nodes());
        let part = |group: usize| {
            let own = members.of(group);
            let volume = own.iter().map(|&atom| self.level.volume[atom as usize]).collect();
            let level = Level { edges: self.level.edges.induced(own, &places), volume };
            Self { level, clusters: Vec::with_capacity(own.len()) }
        };
        let mut parts: Vec<Self> = (0..groups.count).map(part).collect();
        for (atom, &group) in self.clusters.into_iter().zip(&groups.group) {
            parts[group as usize].clusters.push(atom);
        }
        parts
    }
}

/// Appends the merges of some `trees` to those of a dendrogram of `n` nodes, and returns the number of each root.
fn append(trees: &[Cluster], n: usize, merges: &mut Vec<Merge>) -> Vec<u32> {
    let mut clusters: Vec<&Cluster> = trees.iter().collect();
    let entry = |at: usize, cluster: &Cluster| Reverse((ordered(cluster.price), at));
    let mut next: BinaryHeap<_> = trees.iter().enumerate().map(|(at, it)| entry(at, it)).collect();
    // Each cluster that is divided, and the first of its sides.
    let mut divisions = Vec::new();
    while let Some(Reverse((_, at))) = next.pop() {
        for (side, cluster) in clusters[at].sides.iter().flat_map(|sides| sides.iter().enumerate())
        {
            divisions.extend((side == 0).then_some((at, clusters.len())));
            next.push(entry(clusters.len(), cluster));
            clusters.push(cluster);
        }
    }
    let mut numbers: Vec<u32> = clusters.iter().map(|cluster| cluster.number).collect();
    for (at, left) in divisions.into_iter().rev() {
        let [both, a, b] = [at, left, left + 1].map(|it| clusters[it].association());
        numbers[at] = (n + merges.len()) as u32;
        let size = clusters[at].size;
        merges.push(Merge {
            left: numbers[left],
            right: numbers[left + 1],
            size,
            gain: both - a - b,
        });
    }
    numbers.truncate(trees.len());
    numbers
}
