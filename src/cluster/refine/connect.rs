//! Making clusters connected again, after moves that took a bridge out of one.

use std::collections::VecDeque;

use super::Assignment;
use crate::cluster::accumulator::{Accumulator, WeightedArc};
use crate::cluster::level::Members;
use crate::cluster::pieces::pieces;

/// Leaves no cluster with two pieces in one component. Each cluster keeps its heaviest piece, and
/// its *fragments* join the neighbouring cluster where they cost least.
pub(super) fn connect(assignment: &mut Assignment<'_>) {
    let (level, k) = (assignment.level(), assignment.k());
    let pieces = pieces(&level.edges, assignment.labels(), k);
    assignment.work += 4 * pieces.group.len();
    if pieces.count == k {
        return;
    }
    let mut volume = vec![0.0; pieces.count];
    for (&piece, own) in pieces.group.iter().zip(&level.volume) {
        volume[piece as usize] += own;
    }
    // A piece without a boundary is a whole component, which stays where it is.
    let mut is_fragment = vec![false; pieces.count];
    let mut heaviest: Vec<Option<usize>> = vec![None; k];
    for &node in assignment.boundary() {
        let (piece, label) = (pieces.group[node as usize] as usize, assignment.label(node));
        let is_exposed = || level.edges.row(node).iter().any(|&to| assignment.label(to) != label);
        if !is_fragment[piece] && is_exposed() {
            is_fragment[piece] = true;
            let heaviest = &mut heaviest[label as usize];
            *heaviest = heaviest.filter(|&other| volume[other] >= volume[piece]).or(Some(piece));
        }
    }
    heaviest.into_iter().flatten().for_each(|piece| is_fragment[piece] = false);

    let fragments: Vec<usize> = (0..pieces.count).filter(|&piece| is_fragment[piece]).collect();
    let nodes = (0..).zip(&pieces.group).filter(|&(_, &piece)| is_fragment[piece as usize]);
    let members = pieces.members(nodes.map(|(node, _)| node));
    let piece = pieces.group;
    Repair { assignment, piece, members, volume, is_fragment, row: Accumulator::default() }
        .run(fragments);
}

struct Repair<'r, 'a> {
    assignment: &'r mut Assignment<'a>,
    /// By node.
    piece: Vec<u32>,
    /// By piece.
    members: Members,
    volume: Vec<f64>,
    is_fragment: Vec<bool>,
    row: Accumulator,
}

impl Repair<'_, '_> {
    fn run(&mut self, mut fragments: Vec<usize>) {
        let mut queue = VecDeque::from(fragments.clone());
        fragments.sort_by(|&a, &b| self.volume[a].total_cmp(&self.volume[b]));
        loop {
            while let Some(piece) = queue.pop_front() {
                if self.is_fragment[piece]
                    && let Some(cluster) = self.best_cluster(piece)
                {
                    for &node in self.members.of(piece) {
                        self.assignment.transfer(node, cluster);
                    }
                    self.settle(piece, &mut queue);
                }
            }
            // What is left fills components in which no cluster has settled, so one piece may stay.
            match fragments.pop() {
                Some(piece) if self.is_fragment[piece] => self.settle(piece, &mut queue),
                Some(_) => {}
                None => return,
            }
        }
    }

    /// Fragments beside a settled piece have somewhere to go.
    fn settle(&mut self, piece: usize, queue: &mut VecDeque<usize>) {
        self.is_fragment[piece] = false;
        let edges = &self.assignment.level().edges;
        let beside = self.members.of(piece).iter().flat_map(|&node| edges.row(node));
        let beside = beside.map(|&node| self.piece[node as usize] as usize);
        queue.extend(beside.filter(|&other| self.is_fragment[other]));
    }

    /// The cheapest of the clusters whose settled pieces touch `piece`.
    fn best_cluster(&mut self, piece: usize) -> Option<u32> {
        let (assignment, nodes) = (&*self.assignment, self.members.of(piece));
        let arcs = nodes.iter().flat_map(|&node| assignment.level().edges.neighbours(node));
        let outward = arcs.filter(|&(to, _)| self.piece[to as usize] as usize != piece);
        let (mut cut, mut count) = (0.0, 0);
        for (_, weight) in outward.clone() {
            (cut, count) = (cut + weight, count + 1);
        }
        let settled =
            outward.filter(|&(to, _)| !self.is_fragment[self.piece[to as usize] as usize]);
        // The row belongs to no cluster, so that none is left out of it.
        self.row.start(assignment.k() as u32, count);
        self.row.extend(
            settled.map(|(to, weight)| WeightedArc { target: assignment.label(to), weight }),
        );
        let price = |arc: &&WeightedArc| {
            if { arc.target } == assignment.label(nodes[0]) {
                return f64::NEG_INFINITY;
            }
            assignment.price(arc.target, cut - 2.0 * arc.weight, self.volume[piece])
        };
        let cheapest = self.row.arcs().iter().min_by(|a, b| price(a).total_cmp(&price(b)));
        cheapest.map(|arc| arc.target)
    }
}
