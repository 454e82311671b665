//! Keeping clusters connected.
//!
//! Without size limits, moves may break a cluster into pieces, and [`connect`] repairs it afterwards.
//! With them, a fragment may find every neighbour full, so a [`Guard`] bars the moves that could
//! leave one.

use std::collections::VecDeque;

use super::tuning::{GUARD_ARCS, GUARD_ROW};
use super::{Assignment, Budget, Work};
use crate::cluster::accumulator::{Accumulator, WeightedArc};
use crate::cluster::level::{Grouping, Members};
use crate::cluster::ordered::ordered;
use crate::cluster::pieces::pieces;
use crate::graph::{Adjacency, root};

/// Whether a fragment may break a size limit, if it has no other place to go.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Overflow {
    Allowed,
    /// The fragment stays where it is, and the assignment [has fragments](Assignment::has_fragments).
    Forbidden,
}

/// Leaves no cluster with two pieces in one component. Each cluster keeps its heaviest piece, and
/// its *fragments* join the neighbouring cluster where they cost least.
pub(super) fn connect(assignment: &mut Assignment<'_>, overflow: Overflow) {
    assignment.has_fragments = false;
    assignment.work.add(4 * assignment.labels().len());
    let Some(Fragments { pieces, volume, is_fragment }) = Fragments::of(assignment) else { return };
    let fragments: Vec<usize> = (0..pieces.count).filter(|&piece| is_fragment[piece]).collect();
    let nodes = (0..).zip(&pieces.group).filter(|&(_, &piece)| is_fragment[piece as usize]);
    let members = pieces.members(nodes.map(|(node, _)| node));
    let piece = pieces.group;
    let row = Accumulator::default();
    Repair { assignment, overflow, piece, members, volume, is_fragment, settled: 0, row }
        .run(fragments);
}

/// The pieces of clusters, with the volume of each and whether it is a fragment.
pub(crate) struct Fragments {
    pieces: Grouping,
    volume: Vec<f64>,
    is_fragment: Vec<bool>,
}

impl Fragments {
    /// There are none if each cluster is one piece.
    pub(crate) fn of(assignment: &Assignment<'_>) -> Option<Self> {
        let (level, k) = (assignment.level(), assignment.k());
        let pieces = pieces(&level.edges, assignment.labels(), k);
        if pieces.count == k {
            return None;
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
            let is_on_boundary =
                || level.edges.row(node).iter().any(|&to| assignment.label(to) != label);
            if !is_fragment[piece] && is_on_boundary() {
                is_fragment[piece] = true;
                let heaviest = &mut heaviest[label as usize];
                *heaviest =
                    heaviest.filter(|&other| volume[other] >= volume[piece]).or(Some(piece));
            }
        }
        heaviest.into_iter().flatten().for_each(|piece| is_fragment[piece] = false);
        Some(Self { pieces, volume, is_fragment })
    }

    pub(crate) fn contain(&self, node: u32) -> bool {
        self.is_fragment[self.pieces.group[node as usize] as usize]
    }
}

struct Repair<'r, 'a> {
    assignment: &'r mut Assignment<'a>,
    overflow: Overflow,
    /// The piece of each node.
    piece: Vec<u32>,
    /// The nodes of each fragment.
    members: Members,
    /// The volume of each piece.
    volume: Vec<f64>,
    /// Whether each piece has yet to be settled in a cluster.
    is_fragment: Vec<bool>,
    /// How many fragments have been settled.
    settled: u32,
    row: Accumulator,
}

impl Repair<'_, '_> {
    fn run(&mut self, mut fragments: Vec<usize>) {
        let mut queue = VecDeque::from(fragments.clone());
        fragments.sort_by(|&a, &b| self.volume[a].total_cmp(&self.volume[b]));
        let budget = Budget::for_repairs(self.assignment);
        let mut tried_at = vec![None; self.is_fragment.len()];
        loop {
            while let Some(piece) = queue.pop_front() {
                // A fragment that finds no room is queued again by each neighbour that settles, and tried
                // if anything has changed. One that may overflow goes with the first, so needs no budget.
                if self.is_fragment[piece]
                    && tried_at[piece].replace(self.settled) != Some(self.settled)
                    && (self.overflow == Overflow::Allowed || !budget.is_spent(self.assignment))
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

    /// Settles `piece`, and queues the fragments beside it, which now have somewhere to go.
    fn settle(&mut self, piece: usize, queue: &mut VecDeque<usize>) {
        self.is_fragment[piece] = false;
        self.settled += 1;
        let edges = &self.assignment.level().edges;
        let beside = self.members.of(piece).iter().flat_map(|&node| edges.row(node));
        let beside = beside.map(|&node| self.piece[node as usize] as usize);
        queue.extend(beside.filter(|&other| self.is_fragment[other]));
    }

    /// The cheapest of the clusters whose settled pieces touch `piece`, which are left in `row`.
    fn best_cluster(&mut self, piece: usize) -> Option<u32> {
        let (edges, nodes) = (&self.assignment.level().edges, self.members.of(piece));
        self.assignment.work.add_overhead(nodes.iter().map(|&node| edges.span(node).len()).sum());
        let assignment = &*self.assignment;
        let arcs = nodes.iter().flat_map(|&node| edges.neighbours(node));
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
        let size: u64 = nodes.iter().map(|&node| assignment.size(node)).sum();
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

/// A bounded test for whether a node is an articulation point of its cluster. Breadth-first searches
/// start from all its neighbours there at once, and unite when they meet.
#[derive(Debug, Clone)]
pub(super) struct Guard {
    /// The search that reached each node, counted from 1. All are 0 between two tests.
    reached_by: Vec<u32>,
    reached: Vec<u32>,
    /// A union-find forest of the searches.
    parent: Vec<u32>,
    /// How many nodes each search has yet to expand.
    pending: Vec<u32>,
}

impl Guard {
    pub(super) fn new(nodes: usize) -> Self {
        let (reached, parent, pending) = Default::default();
        Self { reached_by: vec![0; nodes], reached, parent, pending }
    }

    /// Returns false only if the neighbours of `node` in its cluster surely reach each other without it.
    pub(super) fn may_disconnect(
        &mut self,
        graph: &Adjacency,
        labels: &[u32],
        node: u32,
        work: &mut Work,
    ) -> bool {
        let is_inside =
            |other: u32| other != node && labels[other as usize] == labels[node as usize];
        self.reached.extend(graph.row(node).iter().filter(|&&other| is_inside(other)));
        let may = self.reached.len() > 1 && !self.all_meet(graph, is_inside, work);
        self.reached.drain(..).for_each(|other| self.reached_by[other as usize] = 0);
        may
    }

    fn all_meet(
        &mut self,
        graph: &Adjacency,
        is_inside: impl Fn(u32) -> bool,
        work: &mut Work,
    ) -> bool {
        let Self { reached_by, reached, parent, pending } = self;
        let mut apart = reached.len();
        parent.splice(.., 0..=apart as u32);
        pending.splice(.., std::iter::repeat_n(1, apart + 1));
        reached.iter().zip(1..).for_each(|(&seed, search)| reached_by[seed as usize] = search);

        let (mut arcs_left, mut next) = (GUARD_ARCS * apart, 0);
        while let Some(&node) = reached.get(next).filter(|_| arcs_left > 0) {
            next += 1;
            // A hub waits for the others to come to it.
            let Some(row) = Some(graph.row(node)).filter(|row| row.len() <= GUARD_ROW) else {
                continue;
            };
            arcs_left = arcs_left.saturating_sub(row.len());
            work.add_overhead(row.len());
            let search = root(parent, reached_by[node as usize]);
            for &neighbour in row.iter().filter(|&&other| is_inside(other)) {
                let other = root(parent, reached_by[neighbour as usize]);
                if other == 0 {
                    reached_by[neighbour as usize] = search;
                    reached.push(neighbour);
                    pending[search as usize] += 1;
                } else if other != search {
                    parent[other as usize] = search;
                    pending[search as usize] += pending[other as usize];
                    apart -= 1;
                }
            }
            pending[search as usize] -= 1;
            if apart == 1 || pending[search as usize] == 0 {
                break;
            }
        }
        apart == 1
    }
}
