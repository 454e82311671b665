//! The nearest neighbours among distances that are given, in memory that grows with the nodes alone.

use std::cmp::Ordering;

use super::Linkage;
use super::choices::Choices;
use crate::control::tally;
use crate::graph::EdgeList;

/// For each node, the others that are nearest so far.
pub(crate) struct Nearest {
    neighbors: usize,
    lists: Vec<List>,
    /// The linkage keeps what the gaps need of the longer distances.
    linkage: Linkage,
}

/// The candidates for one node's neighbours, in any order until they are [pruned](Self::prune).
#[derive(Clone)]
struct List {
    entries: Vec<Entry>,
    /// No longer distance can be among the nearest.
    limit: f64,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct Entry {
    distance: f64,
    /// A number that ranks entries of equal distance.
    tie_break: u32,
    node: u32,
}

impl Nearest {
    /// The most memory that one node takes, with so many `neighbors`.
    pub(crate) fn bytes_per_node(neighbors: usize) -> usize {
        2 * (size_of::<List>() + neighbors * size_of::<Entry>()) + Linkage::BYTES_PER_NODE
    }

    pub(crate) fn new(neighbors: usize) -> Self {
        Self { neighbors, lists: Vec::new(), linkage: Linkage::default() }
    }

    /// Notes the `distance` of two different nodes. Of several, the least counts. `tie_break` ranks
    /// the pair among those of the same distance.
    #[inline]
    pub(crate) fn add(&mut self, [u, v]: [u32; 2], distance: f64, tie_break: impl Fn() -> u32) {
        if self.lists.len() <= u.max(v) as usize {
            self.lists.resize(u.max(v) as usize + 1, List::EMPTY);
        }
        self.linkage.add([u, v], distance);
        for (own, node) in [(u, v), (v, u)] {
            let list = &mut self.lists[own as usize];
            if distance <= list.limit {
                list.push(Entry { distance, tie_break: tie_break(), node }, self.neighbors);
            }
        }
    }

    /// Takes in the distances of `other` too.
    pub(crate) fn merge(&mut self, other: Self) {
        self.linkage.merge(&other.linkage);
        self.lists.resize(self.lists.len().max(other.lists.len()), List::EMPTY);
        for (own, list) in self.lists.iter_mut().zip(other.lists) {
            list.entries.into_iter().for_each(|entry| own.push(entry, self.neighbors));
        }
    }

    /// The number of [edges](Self::into_parts).
    pub(crate) fn choices(&mut self) -> usize {
        self.lists.iter_mut().for_each(|list| list.prune(self.neighbors));
        self.lists.iter().map(|list| list.entries.len()).sum()
    }

    /// Each node's choices, in which a pair that is there twice is to be added up, and the linkage of all.
    pub(crate) fn into_parts(self) -> (EdgeList, Linkage) {
        let (mut choices, mut chosen) = (Choices::default(), Vec::new());
        for (mut list, node) in self.lists.into_iter().zip(0..) {
            list.prune(self.neighbors);
            chosen.clear();
            chosen.extend(list.entries.iter().map(|entry| (entry.node, entry.distance)));
            choices.add(node, &chosen);
        }
        (choices.into_edges(), self.linkage)
    }
}

impl List {
    const EMPTY: Self = Self { entries: Vec::new(), limit: f64::INFINITY };

    /// Entries are only collected until they are twice the `neighbors`. To put each in its place would
    /// take a scan of them all.
    fn push(&mut self, new: Entry, neighbors: usize) {
        let (len, room) = (self.entries.len(), 2 * neighbors - self.entries.len());
        if len == self.entries.capacity() {
            self.entries.reserve_exact(len.max(2).min(room));
        }
        self.entries.push(new);
        if room == 1 {
            self.prune(neighbors);
        }
    }

    /// Keeps the nearest `neighbors` in their order, each with its least distance.
    fn prune(&mut self, neighbors: usize) {
        tally(self.entries.len());
        let order = |one: &Entry, other: &Entry| one.partial_cmp(other).unwrap_or(Ordering::Equal);
        self.entries.sort_unstable_by(|a, b| a.node.cmp(&b.node).then_with(|| order(a, b)));
        self.entries.dedup_by_key(|entry| entry.node);
        self.entries.sort_unstable_by(order);
        self.entries.truncate(neighbors);
        self.limit = self.entries.get(neighbors - 1).map_or(f64::INFINITY, |last| last.distance);
    }
}
