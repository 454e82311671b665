//! The graph between the clusters, as the stages hand it on.

use rayon::prelude::*;

use super::gain::Mass;
use super::tuning::ROWS_PER_TASK;
use super::{Join, pendants};
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::prefetch::prefetch;
use crate::graph::{Graph, id_order, inverse};

/// A cluster's weight to each of its neighbours.
pub(super) type Row = Vec<WeightedArc>;

pub(super) struct Clusters {
    /// What a [`Join`] calls each cluster.
    pub(super) names: Vec<u32>,
    pub(super) masses: Vec<Mass>,
    pub(super) rows: Vec<Row>,
}

impl Clusters {
    /// Each node with the [`pendants`] that it absorbs, and the node that each name stands for.
    pub(super) fn load(graph: &Graph, joins: &mut Vec<Join>) -> (Self, Vec<u32>) {
        let (by_id, graph) = (id_order(graph.ids()), graph.adjacency());
        let is_absorbed = pendants::find_absorbed(graph);
        let mut classes = vec![Vec::new(); 34];
        for node in by_id {
            let class = if is_absorbed[node as usize] {
                33
            } else {
                (graph.span(node).len() as u32).leading_zeros()
            };
            classes[class as usize].push(node);
        }
        let count = graph.node_count() - classes[33].len();
        let nodes = classes.concat();
        drop(classes);
        let names = inverse(&nodes);

        let (mut masses, mut rows) = (vec![Mass::ZERO; count], vec![Row::new(); count]);
        let tasks = masses.par_chunks_mut(ROWS_PER_TASK).zip(rows.par_chunks_mut(ROWS_PER_TASK));
        let absorbed: Vec<Vec<Join>> = tasks
            .enumerate()
            .map_init(Vec::new, |keys: &mut Vec<u32>, (task, (masses, rows))| {
                let mut joins = Vec::new();
                for ((mass, row), name) in masses.iter_mut().zip(rows).zip(task * ROWS_PER_TASK..) {
                    let node = nodes[name];
                    if let Some(&later) = nodes.get(name + 12) {
                        prefetch(graph.offsets(), later as usize);
                    }
                    if let Some(&later) = nodes.get(name + 6) {
                        prefetch(graph.targets(), graph.span(later).start);
                    }
                    if let Some(&later) = nodes.get(name + 2) {
                        for &other in graph.row(later).iter().take(16) {
                            prefetch(&names, other as usize);
                        }
                    }
                    if graph.weights().is_some() {
                        *row = graph
                            .neighbours(node)
                            .map(|(other, weight)| WeightedArc {
                                target: names[other as usize],
                                weight,
                            })
                            .collect();
                        row.sort_unstable_by_key(|arc| arc.target);
                    } else {
                        keys.clear();
                        keys.extend(graph.row(node).iter().map(|&other| names[other as usize]));
                        keys.sort_unstable();
                        *row = keys
                            .iter()
                            .map(|&target| WeightedArc { target, weight: 1.0 })
                            .collect();
                    }
                    let own = graph.self_loop(node);
                    *mass = Mass::new(row.iter().fold(own, |sum, arc| sum + arc.weight), own);
                    if row.last().is_some_and(|arc| arc.target as usize >= count) {
                        let stay = row.partition_point(|arc| (arc.target as usize) < count);
                        pendants::absorb(name as u32, mass, &mut row[stay..], &mut joins);
                        row.truncate(stay);
                        if row.capacity() > 2 * stay + 4 {
                            row.shrink_to_fit();
                        }
                    }
                }
                joins
            })
            .collect();
        joins.extend(absorbed.into_iter().flatten());
        (Self { names: (0..count as u32).collect(), masses, rows }, nodes)
    }
}
