//! Making clusters connected again, after moves that took a bridge out of one.

use std::collections::VecDeque;

use super::Assignment;
use crate::cluster::accumulator::{Accumulator, WeightedArc};
use crate::cluster::level::Members;
use crate::cluster::ordered::ordered;
use crate::cluster::pieces::pieces;

/// Whether a fragment may break a size limit, if it has no other place to go.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Overflow {
    Allowed,
    /// It stays instead, and the assignment [has fragments](Assignment::has_fragments).
    Forbidden,
}

/// Leaves no cluster with two pieces in one component. Each cluster keeps its heaviest piece, and
/// its *fragments* join the neighbouring cluster where they cost least.
pub(super) fn connect(assignment: &mut Assignment<'_>, overflow: Overflow) {
    assignment.has_fragments = false;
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
    let row = Accumulator::default();
    Repair { assignment, overflow, piece, members, volume, is_fragment, row }.run(fragments);
}

struct Repair<'r, 'a> {
    assignment: &'r mut Assignment<'a>,
    overflow: Overflow,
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
            // Or else it has settled neighbours, and none of them has room.
            match fragments.pop() {
                Some(piece) if self.is_fragment[piece] => {
                    self.best_cluster(piece);
                    self.assignment.has_fragments |= !self.row.arcs().is_empty();
                    self.settle(piece, &mut queue);
                }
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

    /// The cheapest of the clusters whose settled pieces touch `piece`, which are left in `row`.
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
        let size: u32 = nodes.iter().map(|&node| assignment.size(node)).sum();
        let limits = assignment.criterion().sizes;
        let leaves_too_few = assignment.cluster_size(nodes[0]) - size < limits.least;
        let offer = |&WeightedArc { target, weight }: &WeightedArc| {
            if target == assignment.label(nodes[0]) {
                return (false, 0, target);
            }
            let is_full = assignment.totals()[target as usize].size + size > limits.most;
            let price = assignment.price(target, cut - 2.0 * weight, self.volume[piece]);
            (is_full || leaves_too_few, ordered(price), target)
        };
        let offers = self.row.arcs().iter().map(offer);
        let (overflows, _, cheapest) =
            offers.min_by_key(|&(overflows, price, _)| (overflows, price))?;
        (!overflows || self.overflow == Overflow::Allowed).then_some(cheapest)
    }
}
