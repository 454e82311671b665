//! Which clusters are connected, found with as little search as their refinement allows.

use std::collections::VecDeque;
use std::ops::Range;

use super::layout::Layout;
use super::pieces::pieces;
use crate::graph::root;

/// Whether a cluster is connected, and if not, why.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Cohesion {
    Connected,
    /// The cluster has one piece in each of several components, which no move could mend.
    SeveralComponents,
    /// The cluster has two pieces within one component.
    InPieces,
}

/// What the refinement has made sure of.
pub(super) enum Known<'a> {
    /// No cluster is [in pieces](Cohesion::InPieces).
    NoPieces,
    /// The refinement started from these clusters of the dendrogram.
    Start(&'a [Range<u32>]),
    Nothing,
}

/// The cohesion of each of the `k` clusters of `labels`.
pub(super) fn cohesion(
    layout: &Layout,
    labels: &[u32],
    k: usize,
    known: Known<'_>,
) -> Vec<Cohesion> {
    let components = || {
        let starts = std::iter::once(&0).chain(&layout.component_ends);
        let components = starts.zip(&layout.component_ends).zip(0..);
        components.flat_map(|((&start, &end), at)| (start..end).map(move |_| at))
    };
    let is_one_component = labels.len() == layout.component_ends[0] as usize;
    match known {
        Known::NoPieces if is_one_component => vec![Cohesion::Connected; k],
        Known::Start(start) if is_one_component => search_near_moves(layout, start, labels),
        Known::NoPieces => by_pieces(labels, k, components().zip(components())),
        _ => by_pieces(labels, k, components().zip(pieces(&layout.graph.edges, labels, k).group)),
    }
}

/// Finds each cluster's cohesion from `places`, the component and the piece of each position.
fn by_pieces(labels: &[u32], k: usize, places: impl Iterator<Item = (u32, u32)>) -> Vec<Cohesion> {
    let (mut last_place, mut found) = (vec![None; k], vec![Cohesion::Connected; k]);
    for (&label, place) in labels.iter().zip(places) {
        let own = &mut found[label as usize];
        // A component is a range of positions, so a cluster never comes back to one.
        match last_place[label as usize].replace(place) {
            Some(last) if last != place && last.0 == place.0 => *own = Cohesion::InPieces,
            Some(last) if last != place && *own == Cohesion::Connected => {
                *own = Cohesion::SeveralComponents;
            }
            _ => {}
        }
    }
    found
}

/// Within one component, a cluster of the dendrogram is connected. So every piece of a refined one
/// holds a *seed*: a node that moved, a neighbour of one, or the first node of an unrefined cluster.
/// Searches spread from all seeds at once and unite when they meet. A cluster is settled as soon as
/// one search is left in it, or one is exhausted beside others.
fn search_near_moves(layout: &Layout, unrefined: &[Range<u32>], labels: &[u32]) -> Vec<Cohesion> {
    let graph = &layout.graph.edges;
    let mut searches = Searches::new(labels, unrefined.len());
    for (cluster, id) in unrefined.iter().zip(0..) {
        searches.seed(cluster.start);
        let members = cluster.clone().zip(&labels[cluster.start as usize..]);
        for (moved, _) in members.filter(|&(_, &label)| label != id) {
            searches.seed(moved);
            for &neighbour in graph.row(moved) {
                if cluster.contains(&neighbour) {
                    searches.seed(neighbour);
                }
            }
        }
    }
    while let Some(node) = searches.queue.pop_front() {
        searches.spread(node, graph.row(node));
    }
    let of = |is_connected| if is_connected { Cohesion::Connected } else { Cohesion::InPieces };
    searches.connected.into_iter().map(of).collect()
}

struct Searches<'a> {
    labels: &'a [u32],
    /// The search that reached each node, counted from 1, or else 0.
    reached_by: Vec<u32>,
    queue: VecDeque<u32>,
    /// A union-find forest of the searches.
    parent: Vec<u32>,
    /// How many nodes each search has in the queue.
    pending: Vec<u32>,
    /// How many searches in each cluster have not yet met.
    apart: Vec<u32>,
    connected: Vec<bool>,
}

impl<'a> Searches<'a> {
    fn new(labels: &'a [u32], k: usize) -> Self {
        Self {
            labels,
            reached_by: vec![0; labels.len()],
            queue: VecDeque::new(),
            parent: vec![0],
            pending: vec![0],
            apart: vec![0; k],
            connected: vec![true; k],
        }
    }

    fn seed(&mut self, node: u32) {
        if self.reached_by[node as usize] == 0 {
            let search = self.parent.len() as u32;
            self.reached_by[node as usize] = search;
            self.queue.push_back(node);
            self.parent.push(search);
            self.pending.push(1);
            self.apart[self.labels[node as usize] as usize] += 1;
        }
    }

    fn spread(&mut self, node: u32, neighbours: &[u32]) {
        let label = self.labels[node as usize];
        let cluster = label as usize;
        if self.apart[cluster] == 1 || !self.connected[cluster] {
            return;
        }
        let search = root(&mut self.parent, self.reached_by[node as usize]);
        for &neighbour in neighbours.iter().filter(|&&other| self.labels[other as usize] == label) {
            let other = root(&mut self.parent, self.reached_by[neighbour as usize]);
            if other == 0 {
                self.reached_by[neighbour as usize] = search;
                self.queue.push_back(neighbour);
                self.pending[search as usize] += 1;
            } else if other != search {
                self.parent[other as usize] = search;
                self.pending[search as usize] += self.pending[other as usize];
                self.apart[cluster] -= 1;
            }
        }
        self.pending[search as usize] -= 1;
        self.connected[cluster] = self.pending[search as usize] > 0 || self.apart[cluster] == 1;
    }
}
