//! Which clusters are connected, found with as little search as their refinement allows.

use std::collections::VecDeque;
use std::ops::Range;

use super::CutOptions;
use super::layout::Layout;
use super::pieces::pieces;
use crate::graph::root;

/// For each cluster of `labels`, which were refined from `unrefined`, whether it is connected.
pub(super) fn connected_clusters(
    layout: &Layout,
    unrefined: &[Range<u32>],
    labels: &[u32],
    options: &CutOptions,
) -> Vec<bool> {
    let k = unrefined.len();
    if options.keeps_connected() {
        let starts = std::iter::once(&0).chain(&layout.component_ends);
        let components = starts.zip(&layout.component_ends).zip(0..);
        let components = components.flat_map(|((&start, &end), at)| (start..end).map(move |_| at));
        lie_in_one(labels, components, k)
    } else if options.balance > 0.0 {
        lie_in_one(labels, pieces(&layout.graph.edges, labels, k).group, k)
    } else {
        search_near_moves(layout, unrefined, labels)
    }
}

/// For each of `k` clusters, whether all its nodes have the same of the `places`.
fn lie_in_one(labels: &[u32], places: impl IntoIterator<Item = u32>, k: usize) -> Vec<bool> {
    let (mut first_place, mut is_whole) = (vec![None; k], vec![true; k]);
    for (&label, place) in labels.iter().zip(places) {
        is_whole[label as usize] &= *first_place[label as usize].get_or_insert(place) == place;
    }
    is_whole
}

/// A cluster of the dendrogram is connected within each component. So every piece of a refined one
/// holds a *seed*: a node that moved, a neighbour of one, or the first node of an unrefined cluster
/// or of a component. Searches spread from all seeds at once and unite when they meet. A cluster is
/// settled as soon as one search is left in it, or one has run dry beside others.
fn search_near_moves(layout: &Layout, unrefined: &[Range<u32>], labels: &[u32]) -> Vec<bool> {
    let graph = &layout.graph.edges;
    let mut searches = Searches::new(labels, unrefined.len());
    for &start in layout.component_ends.iter().take_while(|&&end| (end as usize) < labels.len()) {
        searches.seed(start);
    }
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
    while let Some(node) = searches.frontier.pop_front() {
        searches.spread(node, graph.row(node));
    }
    searches.connected
}

struct Searches<'a> {
    labels: &'a [u32],
    /// By node: the search that reached it, or 0.
    reached_by: Vec<u32>,
    frontier: VecDeque<u32>,
    /// By search, from 1: a union-find forest, and the number of its nodes on the frontier.
    parent: Vec<u32>,
    pending: Vec<u32>,
    /// By cluster.
    apart: Vec<u32>,
    connected: Vec<bool>,
}

impl<'a> Searches<'a> {
    fn new(labels: &'a [u32], k: usize) -> Self {
        Self {
            labels,
            reached_by: vec![0; labels.len()],
            frontier: VecDeque::new(),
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
            self.frontier.push_back(node);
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
                self.frontier.push_back(neighbour);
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
