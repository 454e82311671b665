//! The graphs of multilevel methods, whose nodes may stand for whole groups of nodes.

use std::ops::{AddAssign, Range};

use foldhash::HashMap;
use rayon::prelude::*;

use super::accumulator::NOWHERE;
use super::partition::{Flow, flows};
use crate::graph::{ARCS_AHEAD, Adjacency};
use crate::parallel;
use crate::prefetch::{is_large, prefetch};

/// A graph with a volume for each node. Edges within a node show only in that volume.
#[derive(Debug, Clone)]
pub(super) struct Level {
    pub(super) edges: Adjacency,
    pub(super) volume: Vec<f64>,
}

/// The group, from 0 to `count`, that each node belongs to.
#[derive(Clone, PartialEq)]
pub(super) struct Grouping {
    pub(super) group: Vec<u32>,
    pub(super) count: usize,
}

/// Nodes, listed group by group.
pub(super) struct Members {
    starts: Vec<u32>,
    nodes: Vec<u32>,
}

impl Grouping {
    /// Groups the nodes by their leaders, which lead themselves. Groups keep their leaders' order, so
    /// neighbours stay near each other.
    pub(super) fn from_leaders(leader: Vec<u32>) -> Self {
        let mut count = 0;
        let number = |(&leader, node): (&u32, u32)| {
            let number = count;
            count += u32::from(leader == node);
            number
        };
        let numbers: Vec<u32> = leader.iter().zip(0..).map(number).collect();
        Self { group: project(&leader, &numbers), count: count as usize }
    }

    /// Groups the nodes by labels, which must not be far above their number. Groups keep the order of their
    /// first nodes.
    pub(super) fn from_labels(mut labels: Vec<u32>) -> Self {
        let end = labels.iter().max().map_or(0, |&last| last as usize + 1);
        let (mut number, mut count) = (vec![u32::MAX; end], 0);
        for label in &mut labels {
            let number = &mut number[*label as usize];
            *number = count.min(*number);
            count += u32::from(*number == count);
            *label = *number;
        }
        Self { group: labels, count: count as usize }
    }

    /// A group for each pair of labels that occurs. The first such group within each of the `k`
    /// clusters of `first` keeps that one's label, so that little has to be counted again.
    pub(super) fn overlay(first: &[u32], second: &[u32], k: usize) -> Self {
        let (mut first_seen, mut others) = (vec![None; k], HashMap::default());
        let group = |(&a, &b): (&u32, &u32)| {
            if *first_seen[a as usize].get_or_insert(b) == b {
                return a;
            }
            let next = (k + others.len()) as u32;
            *others.entry((a, b)).or_insert(next)
        };
        let group = first.iter().zip(second).map(group).collect();
        Self { group, count: k + others.len() }
    }

    /// Gives each node the value of its group.
    pub(super) fn project(&self, values: &[u32]) -> Vec<u32> {
        project(&self.group, values)
    }

    /// Gives each group the value of its nodes, which must agree.
    pub(super) fn lift(&self, values: &[u32]) -> Vec<u32> {
        let mut lifted = vec![0; self.count];
        self.group.iter().zip(values).for_each(|(&group, &value)| lifted[group as usize] = value);
        lifted
    }

    /// Gives each group the value that most of its nodes have. [`NOWHERE`] counts only where there is no other.
    pub(super) fn majority(&self, values: &[u32]) -> Vec<u32> {
        let mut leading = vec![(0, NOWHERE); self.count];
        for Flow { from, to, size } in flows(&self.group, values) {
            if to != NOWHERE && size > leading[from as usize].0 {
                leading[from as usize] = (size, to);
            }
        }
        leading.into_iter().map(|(_, value)| value).collect()
    }

    /// The nodes, in order.
    pub(super) fn nodes(&self) -> Range<u32> {
        0..self.group.len() as u32
    }

    /// The number of nodes in each group.
    pub(super) fn counts(&self) -> Vec<u32> {
        self.sums(|_| 1)
    }

    /// For each group, the sum of its nodes' values.
    pub(super) fn sums<T: Copy + Default + AddAssign>(&self, value: impl Fn(u32) -> T) -> Vec<T> {
        let mut sums = vec![T::default(); self.count];
        self.group.iter().zip(0..).for_each(|(&group, node)| sums[group as usize] += value(node));
        sums
    }

    /// The groups that result when these groups are grouped in turn.
    pub(super) fn then(&self, coarser: &Self) -> Self {
        Self { group: self.project(&coarser.group), count: coarser.count }
    }

    /// Sorts `nodes` by group, and keeps their order within each.
    pub(super) fn members(&self, nodes: impl Iterator<Item = u32> + Clone) -> Members {
        // Entry g + 1 serves as group g's cursor, and so finishes as its end.
        let mut starts = vec![0u32; self.count + 2];
        nodes.clone().for_each(|node| starts[self.group[node as usize] as usize + 2] += 1);
        (0..self.count).for_each(|at| starts[at + 2] += starts[at + 1]);
        let mut sorted = vec![0; starts[self.count + 1] as usize];
        for node in nodes {
            let cursor = &mut starts[self.group[node as usize] as usize + 1];
            sorted[*cursor as usize] = node;
            *cursor += 1;
        }
        Members { starts, nodes: sorted }
    }
}

/// The entry of `values` for each of the `labels`.
pub(super) fn project(labels: &[u32], values: &[u32]) -> Vec<u32> {
    parallel::items(labels).map(|&label| values[label as usize]).collect()
}

impl Members {
    /// The nodes of all groups.
    pub(super) fn nodes(&self) -> &[u32] {
        &self.nodes
    }

    pub(super) fn of(&self, group: usize) -> &[u32] {
        &self.nodes[self.span(group)]
    }

    /// Where a group lies among the [`nodes`](Self::nodes).
    pub(super) fn span(&self, group: usize) -> Range<usize> {
        self.start(group)..self.start(group + 1)
    }

    /// The number of nodes in the groups before this one, which may be one past the last.
    pub(super) fn start(&self, group: usize) -> usize {
        self.starts[group] as usize
    }
}

impl Level {
    pub(super) fn new(edges: Adjacency) -> Self {
        let degrees = parallel::nodes(edges.node_count()).map(|u| edges.degree(u));
        Self { volume: degrees.collect(), edges }
    }

    /// The volume of each of `k` clusters.
    pub(super) fn volumes(&self, labels: &[u32], k: usize) -> Vec<f64> {
        let mut volumes = vec![0.0; k];
        labels.iter().zip(&self.volume).for_each(|(&label, own)| volumes[label as usize] += own);
        volumes
    }

    /// The length from which a row is far above the average.
    pub(super) fn hub_row(&self) -> usize {
        16 + 4 * self.edges.targets().len() / self.edges.node_count()
    }

    /// Calls `visit` with the label that each arc of `node` leads to, and its weight.
    ///
    /// In leaf order a long row leads to one cluster after another. So a block of arcs with one label
    /// is visited as a single arc, which spares each addition from waiting for the last.
    #[inline(always)]
    pub(super) fn for_labelled_arcs(
        &self,
        node: u32,
        labels: &[u32],
        mut visit: impl FnMut(u32, f64),
    ) {
        const BLOCK: usize = 8;
        let (row, label) = (self.edges.row(node), |other: u32| labels[other as usize]);
        let weights = self.edges.row_weights(node);
        let blocks = if row.len() >= 4 * BLOCK { row.as_chunks::<BLOCK>().0 } else { &[] };
        for (at, block) in blocks.iter().enumerate() {
            let found = block.map(label);
            let own = weights.map_or([1.0; BLOCK], |all| all.as_chunks().0[at]);
            if found == [found[0]; BLOCK] {
                visit(found[0], own.iter().sum());
            } else {
                found.into_iter().zip(own).for_each(|(label, weight)| visit(label, weight));
            }
        }
        for at in BLOCK * blocks.len()..row.len() {
            visit(label(row[at]), weights.map_or(1.0, |all| all[at]));
        }
    }

    /// The weight from `node` to other clusters. Stored graphs keep their cuts only while its sum keeps this order.
    #[inline]
    pub(super) fn outward_weight(&self, node: u32, labels: &[u32]) -> f64 {
        if self.edges.weights().is_none() {
            return self.split_weight(node, labels).1;
        }
        let (own, mut outward) = (labels[node as usize], 0.0);
        self.for_labelled_arcs(node, labels, |label, weight| {
            outward += weight * f64::from(u8::from(label != own));
        });
        outward
    }

    /// The weight from `node` to its own cluster, and that to others.
    #[inline(always)]
    pub(super) fn split_weight(&self, node: u32, labels: &[u32]) -> (f64, f64) {
        let (row, own) = (self.edges.row(node), labels[node as usize]);
        let is_inside = |other: u32| labels[other as usize] == own;
        if is_large(labels) {
            let ahead = self.edges.targets_ahead(node, ARCS_AHEAD).iter().take(ARCS_AHEAD);
            ahead.for_each(|&other| prefetch(labels, other as usize));
        }
        let Some(weights) = self.edges.row_weights(node) else {
            let inside = row.iter().filter(|&&other| is_inside(other)).count();
            return (inside as u32 as f64, (row.len() - inside) as u32 as f64);
        };
        row.iter().zip(weights).fold((0.0, 0.0), |sums, (&other, weight)| {
            let inside =
                f64::from_bits(weight.to_bits() & u64::from(is_inside(other)).wrapping_neg());
            (sums.0 + inside, sums.1 + (weight - inside))
        })
    }

    pub(super) fn heap_size(&self) -> usize {
        self.edges.heap_size() + size_of_val(&*self.volume)
    }
}
