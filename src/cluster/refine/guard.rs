//! Whether a node holds its cluster together.
//!
//! Without size limits, clusters are [connected](super::connect) again after the moves. With them, a
//! fragment may find every neighbour full, so a move that could leave one is not made.

use super::tuning::{GUARD_ARCS, GUARD_ROW};
use crate::graph::{Adjacency, root};

/// Searches spread from all of a node's neighbours in its cluster at once, and unite when they meet.
#[derive(Debug, Clone)]
pub(super) struct Guard {
    /// By node: the search that reached it, or 0. All are 0 between two questions.
    reached_by: Vec<u32>,
    reached: Vec<u32>,
    /// By search, from 1: a union-find forest, and how many of its nodes have yet to spread.
    parent: Vec<u32>,
    pending: Vec<u32>,
}

impl Guard {
    pub(super) fn new(nodes: usize) -> Self {
        let (reached, parent, pending) = Default::default();
        Self { reached_by: vec![0; nodes], reached, parent, pending }
    }

    /// False only if the neighbours of `node` in its cluster surely reach each other without it.
    pub(super) fn may_disconnect(&mut self, graph: &Adjacency, labels: &[u32], node: u32) -> bool {
        let is_inside =
            |other: u32| other != node && labels[other as usize] == labels[node as usize];
        self.reached.extend(graph.row(node).iter().filter(|&&other| is_inside(other)));
        let may = self.reached.len() > 1 && !self.all_meet(graph, is_inside);
        self.reached.drain(..).for_each(|other| self.reached_by[other as usize] = 0);
        may
    }

    fn all_meet(&mut self, graph: &Adjacency, is_inside: impl Fn(u32) -> bool) -> bool {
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
