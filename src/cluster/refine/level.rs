//! A graph whose nodes may stand for whole groups of nodes.

use rayon::prelude::*;

use crate::cluster::accumulator::{Accumulator, WeightedArc};
use crate::graph::Adjacency;

/// Groups for each task.
const BATCH: usize = 2048;

/// Edges within a node show only in its volume.
#[derive(Debug)]
pub(in crate::cluster) struct Level {
    pub(in crate::cluster) edges: Adjacency,
    pub(in crate::cluster) volume: Vec<f64>,
}

/// The node of a coarser level that each node belongs to.
pub(super) struct Grouping {
    pub(super) group: Vec<u32>,
    pub(super) count: usize,
}

impl Grouping {
    /// From each node's leader, which leads itself. Groups keep their leaders' order, so neighbours
    /// stay near each other.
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
}

/// The rows of a level, as they are written one by one.
#[derive(Default)]
pub(super) struct RowWriter {
    ends: Vec<u32>,
    targets: Vec<u32>,
    weights: Vec<f64>,
}

impl RowWriter {
    pub(super) fn push(&mut self, row: &[WeightedArc]) {
        self.targets.extend(row.iter().map(|arc| arc.target));
        self.weights.extend(row.iter().map(|arc| arc.weight));
        self.ends.push(self.targets.len() as u32);
    }

    fn concat(parts: Vec<Self>) -> Self {
        let arcs = parts.iter().map(|part| part.targets.len()).sum();
        let mut all = Self {
            ends: Vec::new(),
            targets: Vec::with_capacity(arcs),
            weights: Vec::with_capacity(arcs),
        };
        for part in parts {
            all.ends.extend(part.ends.iter().map(|end| end + all.targets.len() as u32));
            all.targets.extend(part.targets);
            all.weights.extend(part.weights);
        }
        all
    }

    pub(super) fn into_level(mut self, volume: Vec<f64>) -> Level {
        self.ends.insert(0, 0);
        Level { edges: Adjacency::new(self.ends, self.targets, Some(self.weights), None), volume }
    }
}

impl Level {
    /// The length from which a row is far above the average.
    pub(super) fn hub_row(&self) -> usize {
        16 + 4 * self.edges.targets().len() / self.edges.node_count()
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

        let mut ends = vec![0u32; count + 1];
        nodes.clone().for_each(|node| ends[group[node as usize] as usize + 1] += 1);
        (0..*count).for_each(|at| ends[at + 1] += ends[at]);
        let mut members = vec![0; ends[*count] as usize];
        for node in nodes {
            let end = &mut ends[group[node as usize] as usize];
            members[*end as usize] = node;
            *end += 1;
        }

        let batch = |accumulator: &mut Accumulator, first: usize| {
            let mut rows = RowWriter::default();
            for own in first..(first + BATCH).min(*count) {
                let start = own.checked_sub(1).map_or(0, |before| ends[before]);
                let members = &members[start as usize..ends[own] as usize];
                let arcs: usize = members.iter().map(|&node| self.edges.span(node).len()).sum();
                accumulator.start(own as u32, arcs.min(*count));
                for &node in members {
                    let arcs = self.edges.neighbours(node);
                    accumulator.extend(arcs.map(|(other, weight)| WeightedArc {
                        target: group[other as usize],
                        weight,
                    }));
                }
                rows.push(accumulator.arcs());
            }
            rows
        };
        let batches =
            (0..*count).into_par_iter().step_by(BATCH).map_init(Accumulator::default, batch);
        RowWriter::concat(batches.collect()).into_level(volume)
    }

    pub(in crate::cluster) fn heap_size(&self) -> usize {
        self.edges.heap_size() + size_of_val(&*self.volume)
    }
}
