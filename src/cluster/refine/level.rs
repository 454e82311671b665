//! A graph whose nodes may stand for whole groups of nodes.

use crate::cluster::tally::{Arc, Tally};
use crate::graph::Adjacency;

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
    pub(super) fn push(&mut self, row: &[Arc]) {
        self.targets.extend(row.iter().map(|arc| arc.target));
        self.weights.extend(row.iter().map(|arc| arc.weight));
        self.ends.push(self.targets.len() as u32);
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

        let (mut rows, mut tally, mut start) = (RowWriter::default(), Tally::default(), 0);
        for (&end, own) in ends[..*count].iter().zip(0..) {
            let members = &members[start as usize..end as usize];
            let arcs: usize = members.iter().map(|&node| self.edges.span(node).len()).sum();
            tally.start(own, arcs.min(*count));
            for &node in members {
                let arcs = self.edges.neighbours(node);
                tally.extend(
                    arcs.map(|(other, weight)| Arc { target: group[other as usize], weight }),
                );
            }
            rows.push(tally.arcs());
            start = end;
        }
        rows.into_level(volume)
    }

    pub(in crate::cluster) fn heap_size(&self) -> usize {
        self.edges.heap_size() + size_of_val(&*self.volume)
    }
}
