//! The graphs of multilevel methods, whose nodes may stand for whole groups of nodes.

use std::ops::Range;

use foldhash::HashMap;
use rayon::prelude::*;

use super::accumulator::{Accumulator, NOWHERE, WeightedArc};
use super::partition::{Flow, flows};
use crate::graph::Adjacency;

/// Each task of a contraction reads this many arcs, which outweighs handing it to another thread.
const BATCH: usize = 1 << 15;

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
    pub(super) fn from_leaders(mut leader: Vec<u32>) -> Self {
        let mut count = 0;
        let number = |(&leader, node): (&u32, u32)| {
            let number = count;
            count += u32::from(leader == node);
            number
        };
        let numbers: Vec<u32> = leader.iter().zip(0..).map(number).collect();
        leader.iter_mut().for_each(|leader| *leader = numbers[*leader as usize]);
        Self { group: leader, count: count as usize }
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
        self.group.iter().map(|&group| values[group as usize]).collect()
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
    pub(super) fn sizes(&self) -> Vec<u32> {
        self.sums(|_| 1)
    }

    /// For each group, the sum of its nodes' values.
    pub(super) fn sums(&self, value: impl Fn(u32) -> u32) -> Vec<u32> {
        let mut sums = vec![0; self.count];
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

impl Members {
    /// The nodes of all groups.
    pub(super) fn nodes(&self) -> &[u32] {
        &self.nodes
    }

    pub(super) fn of(&self, group: usize) -> &[u32] {
        &self.nodes[self.starts[group] as usize..self.starts[group + 1] as usize]
    }
}

/// The rows of a level, as they are written one by one.
#[derive(Default)]
pub(super) struct RowWriter {
    ends: Vec<u32>,
    targets: Vec<u32>,
    weights: Vec<f64>,
}

impl RowWriter {
    pub(super) fn with_capacity(arcs: usize) -> Self {
        Self {
            ends: Vec::new(),
            targets: Vec::with_capacity(arcs),
            weights: Vec::with_capacity(arcs),
        }
    }

    pub(super) fn push(&mut self, row: &[WeightedArc]) {
        self.targets.extend(row.iter().map(|arc| arc.target));
        self.weights.extend(row.iter().map(|arc| arc.weight));
        self.ends.push(self.targets.len() as u32);
    }

    fn append(&mut self, later: Self) {
        self.ends.extend(later.ends.iter().map(|end| end + self.targets.len() as u32));
        self.targets.extend(later.targets);
        self.weights.extend(later.weights);
    }

    pub(super) fn into_level(mut self, volume: Vec<f64>) -> Level {
        self.ends.insert(0, 0);
        Level { edges: Adjacency::new(self.ends, self.targets, Some(self.weights), None), volume }
    }
}

impl Level {
    pub(super) fn new(edges: Adjacency) -> Self {
        let degrees = edges.nodes().into_par_iter().with_min_len(4096).map(|u| edges.degree(u));
        Self { volume: degrees.collect(), edges }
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
        let weights = self.edges.weights().map(|all| &all[self.edges.span(node)]);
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

    /// The graph between the groups. `nodes` must list every node with an edge to another group.
    pub(super) fn contract(
        &self,
        grouping: &Grouping,
        nodes: impl Iterator<Item = u32> + Clone,
    ) -> Self {
        let Grouping { group, count } = grouping;
        let mut volume = vec![0.0; *count];
        for (&group, own) in group.iter().zip(&self.volume) {
            volume[group as usize] += own;
        }
        let mut arcs = vec![0; *count];
        for node in nodes.clone() {
            arcs[group[node as usize] as usize] += self.edges.span(node).len();
        }
        let members = grouping.members(nodes);
        let most_arcs = |groups: &[usize]| groups.iter().map(|&arcs| arcs.min(*count)).sum();
        let write = |row: &mut Accumulator, batch: &Range<usize>| {
            let mut rows = RowWriter::with_capacity(most_arcs(&arcs[batch.clone()]));
            for own in batch.clone() {
                row.start(own as u32, arcs[own].min(*count));
                for &node in members.of(own) {
                    row.extend(self.edges.neighbours(node).map(|(other, weight)| WeightedArc {
                        target: group[other as usize],
                        weight,
                    }));
                }
                rows.push(row.arcs());
            }
            rows
        };
        let mut rows = RowWriter::with_capacity(most_arcs(&arcs));
        // In waves, so that the arcs are never in memory twice.
        for wave in batches(&arcs).chunks(4 * rayon::current_num_threads()) {
            let written: Vec<_> = wave.par_iter().map_init(Accumulator::default, write).collect();
            written.into_iter().for_each(|later| rows.append(later));
        }
        rows.into_level(volume)
    }

    pub(super) fn heap_size(&self) -> usize {
        self.edges.heap_size() + size_of_val(&*self.volume)
    }
}

/// Runs of groups that have about [`BATCH`] arcs each.
fn batches(arcs: &[usize]) -> Vec<Range<usize>> {
    let (mut batches, mut start, mut sum) = (Vec::new(), 0, 0);
    for (own, end) in arcs.iter().zip(1..) {
        sum += own + 1;
        if sum >= BATCH || end == arcs.len() {
            batches.push(start..end);
            (start, sum) = (end, 0);
        }
    }
    batches
}
