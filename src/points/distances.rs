//! The nearest neighbours among distances that are given, in memory that grows with the nodes alone.

use super::Linkage;
use super::choices::Choices;
use crate::graph::EdgeList;

/// For each node, the others that are nearest so far.
pub(crate) struct Nearest {
    neighbors: usize,
    /// Each node's list is sorted, and names no node twice.
    lists: Vec<Vec<Entry>>,
    /// The linkage keeps what the gaps need of the longer distances.
    linkage: Linkage,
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
        2 * (size_of::<Vec<Entry>>() + neighbors * size_of::<Entry>()) + Linkage::BYTES_PER_NODE
    }

    pub(crate) fn new(neighbors: usize) -> Self {
        Self { neighbors, lists: Vec::new(), linkage: Linkage::default() }
    }

    /// Notes the `distance` of two different nodes. Of several, the least counts. `tie_break` ranks
    /// the pair among those of the same distance.
    #[inline]
    pub(crate) fn add(&mut self, [u, v]: [u32; 2], distance: f64, tie_break: impl Fn() -> u32) {
        if self.lists.len() <= u.max(v) as usize {
            self.lists.resize(u.max(v) as usize + 1, Vec::new());
        }
        self.linkage.add([u, v], distance);
        for (own, node) in [(u, v), (v, u)] {
            let last = self.lists[own as usize].get(self.neighbors - 1);
            if last.is_none_or(|last| distance <= last.distance) {
                self.insert(own, Entry { distance, tie_break: tie_break(), node });
            }
        }
    }

    /// Takes in the distances of `other` too.
    pub(crate) fn merge(&mut self, other: Self) {
        self.linkage.merge(&other.linkage);
        self.lists.resize(self.lists.len().max(other.lists.len()), Vec::new());
        for (list, own) in other.lists.into_iter().zip(0..) {
            list.into_iter().for_each(|entry| self.insert(own, entry));
        }
    }

    fn insert(&mut self, own: u32, new: Entry) {
        let list = &mut self.lists[own as usize];
        match list.iter().position(|entry| entry.node == new.node) {
            Some(at) if list[at] <= new => return,
            Some(at) => drop(list.remove(at)),
            None => {}
        }
        list.insert(list.partition_point(|entry| *entry < new), new);
        list.truncate(self.neighbors);
    }

    /// The number of [edges](Self::into_parts).
    pub(crate) fn choices(&self) -> usize {
        self.lists.iter().map(Vec::len).sum()
    }

    /// Each node's choices, in which a pair that is there twice is to be added up, and the linkage of all.
    pub(crate) fn into_parts(self) -> (EdgeList, Linkage) {
        let (mut choices, mut chosen) = (Choices::default(), Vec::new());
        for (list, node) in self.lists.into_iter().zip(0..) {
            chosen.clear();
            chosen.extend(list.iter().map(|entry| (entry.node, entry.distance)));
            choices.add(node, &chosen);
        }
        (choices.into_edges(), self.linkage)
    }
}
