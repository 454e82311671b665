//! The graph between the clusters, as the steps of a build hand it on.

use rayon::prelude::*;

use super::gain::Mass;
use super::tuning::{ARCS_AHEAD, ROWS_AHEAD, ROWS_PER_TASK};
use super::{Join, pendants};
use crate::cluster::accumulator::WeightedArc;
use crate::graph::{Adjacency, Graph, RowSorter, id_order, inverse};
use crate::prefetch::prefetch;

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
        let (nodes, count) = name_nodes(graph);
        let (edges, names) = (graph.adjacency(), inverse(&nodes));
        let load = |keys: &mut Keys, joins: &mut Vec<Join>, name: usize| {
            let [far, mid, near] = ROWS_AHEAD.map(|ahead| nodes[(name + ahead).min(count - 1)]);
            prefetch(edges.offsets(), far as usize);
            prefetch(edges.targets(), edges.span(mid).start);
            edges.row(near).iter().take(ARCS_AHEAD).for_each(|&it| prefetch(&names, it as usize));

            let (mut row, own) = (named_row(edges, nodes[name], &names, keys), nodes[name]);
            let inner = edges.self_loop(own);
            let mut mass = Mass::new(row.iter().fold(inner, |sum, arc| sum + arc.weight), inner);
            if row.last().is_some_and(|arc| arc.target as usize >= count) {
                let stay = row.partition_point(|arc| (arc.target as usize) < count);
                pendants::absorb(name as u32, &mut mass, &mut row[stay..], joins);
                row.truncate(stay);
                row.shrink_to(2 * stay);
            }
            (mass, row)
        };

        let (mut masses, mut rows) = (vec![Mass::ZERO; count], vec![Row::new(); count]);
        let tasks = masses.par_chunks_mut(ROWS_PER_TASK).zip(rows.par_chunks_mut(ROWS_PER_TASK));
        let absorbed = tasks.enumerate().with_max_len(1).map(|(task, (masses, rows))| {
            let (mut keys, mut joins) = ((Vec::new(), RowSorter::new(names.len())), Vec::new());
            for ((mass, row), name) in masses.iter_mut().zip(rows).zip(task * ROWS_PER_TASK..) {
                (*mass, *row) = load(&mut keys, &mut joins, name);
            }
            joins
        });
        joins.extend(absorbed.collect::<Vec<_>>().into_iter().flatten());
        (Self { names: (0..count as u32).collect(), masses, rows }, nodes)
    }
}

/// The nodes in the order of their names, and how many come before the absorbed pendants.
///
/// Longer rows come first, by powers of two and then by id. So the clusters that most arcs lead to,
/// and that mostly outlive their merges, share the cache lines and pages at the front.
fn name_nodes(graph: &Graph) -> (Vec<u32>, usize) {
    const ABSORBED: usize = u32::BITS as usize + 1;
    let (edges, mut classes) = (graph.adjacency(), vec![Vec::new(); ABSORBED + 1]);
    let (by_id, is_absorbed) =
        rayon::join(|| id_order(graph.ids()), || pendants::find_absorbed(edges));
    for node in by_id {
        let by_length = (edges.span(node).len() as u32).leading_zeros() as usize;
        classes[if is_absorbed[node as usize] { ABSORBED } else { by_length }].push(node);
    }
    (classes.concat(), graph.node_count() - classes[ABSORBED].len())
}

/// Scratch space for the targets of a row without weights.
type Keys = (Vec<u32>, RowSorter);

/// A node's row under the `names`, ascending, so that the order of a file shows in no sum or tie.
fn named_row(edges: &Adjacency, node: u32, names: &[u32], (keys, sorter): &mut Keys) -> Row {
    if edges.weights().is_some() {
        let arc = |(other, weight)| WeightedArc { target: names[other as usize], weight };
        let mut row: Row = edges.neighbours(node).map(arc).collect();
        row.sort_unstable_by_key(|arc| arc.target);
        return row;
    }
    keys.clear();
    keys.extend(edges.row(node).iter().map(|&other| names[other as usize]));
    sorter.sort(keys);
    keys.iter().map(|&target| WeightedArc { target, weight: 1.0 }).collect()
}

/// For a loop over rows: asks for the first arcs of a coming one, and for the items of `table` that
/// a nearer one leads to. `row_after` gives the row so many places on, or an empty one.
#[inline]
pub(super) fn prefetch_rows<'a, T>(row_after: impl Fn(usize) -> &'a [WeightedArc], table: &[T]) {
    const ARCS_PER_LINE: usize = 64 / size_of::<WeightedArc>();
    let (coming, nearer) = (row_after(ROWS_AHEAD[1]), row_after(ROWS_AHEAD[2]));
    (0..ARCS_AHEAD).step_by(ARCS_PER_LINE).for_each(|at| prefetch(coming, at.min(coming.len())));
    nearer.iter().take(ARCS_AHEAD).for_each(|arc| prefetch(table, arc.target as usize));
}
