//! The nearest neighbours among distances that are given, in memory that grows with the nodes alone.

use std::cmp::Ordering;

use super::PointsError;
use super::arcs::Arcs;
use super::linkage::Linkage;
use super::sites::Sites;
use crate::control::{Control, tally};
use crate::graph::{EdgeList, Graph, component_roots, id_order, inverse};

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

    /// The number of arcs that the nodes have.
    pub(crate) fn arcs(&mut self) -> usize {
        self.lists.iter_mut().for_each(|list| list.prune(self.neighbors));
        self.lists.iter().map(|list| list.entries.len()).sum()
    }

    /// The edges that version 2 of the stored format had for the [arcs](Self::arcs), of which a pair that is
    /// there twice is to be added up. The ids of such graphs derive from them, so this is frozen.
    pub(crate) fn former_edges(&self) -> EdgeList {
        let mut edges = EdgeList::default();
        for (List { entries, .. }, node) in self.lists.iter().zip(0..) {
            for entry in entries {
                let scale = entries[entries.len() / 7].distance;
                let ratio = if entry.distance > scale { scale / entry.distance * 1.5 } else { 1.0 };
                edges.push(node, entry.node, (ratio * ratio).clamp(0.25, 1.0));
            }
        }
        edges
    }

    /// The graph of the [arcs](Self::arcs), and that of the [former edges](Self::former_edges) with its gaps.
    pub(crate) fn into_graphs(mut self, former: Graph) -> Result<[Graph; 2], PointsError> {
        self.lists.resize(former.node_count(), List::EMPTY);
        let by_id = id_order(former.ids());
        let former_gaps = self.linkage.gaps(&former.component_roots(), by_id.iter().copied());

        let sites = self.sites(by_id);
        let site_of = sites.numbers();
        let arcs = self.arcs_of(&sites, &site_of);
        let (firsts, roots) = (sites.firsts(), arcs.component_roots());
        let roots: Vec<u32> = site_of.iter().map(|&site| roots[site as usize]).collect();
        let mut gaps = self.linkage.gaps(&roots, firsts);
        gaps.as_flattened_mut().iter_mut().for_each(|node| *node = site_of[*node as usize]);
        drop(self.lists);
        let (adjacency, proximity) =
            arcs.into_graph(&sites, &gaps, self.neighbors, &Control::new())?;
        let graph = Graph::new(former.ids().clone(), former.names().cloned(), adjacency);
        Ok([graph.with_proximity(proximity), former.with_gaps(former_gaps)])
    }

    /// Nodes at a distance of 0 share a site. Sites are ordered by their distances, and then `by_id`.
    fn sites(&self, by_id: Vec<u32>) -> Sites {
        let (n, rank) = (self.lists.len(), inverse(&by_id));
        let lists = self.lists.iter().zip(&rank);
        let equal = lists.flat_map(|(list, &own)| {
            let zeros = list.entries.iter().take_while(|entry| entry.distance == 0.0);
            zeros.map(move |entry| (own, entry.node))
        });
        let first_ranks = component_roots(n, equal.map(|(own, other)| [own, rank[other as usize]]));
        let sum =
            |&node: &u32| self.lists[node as usize].entries.iter().map(|it| it.distance).sum();
        let sums: Vec<f64> = by_id.iter().map(sum).collect();
        let first_rank = |node: u32| first_ranks[rank[node as usize] as usize] as usize;
        Sites::of(by_id, |a, b| {
            let [a, b] = [a, b].map(first_rank);
            sums[a].total_cmp(&sums[b]).then(a.cmp(&b))
        })
    }

    /// Equal nodes may have filled their lists with each other, so their site also chooses among those that chose it.
    fn arcs_of(&mut self, sites: &Sites, site_of: &[u32]) -> Arcs {
        let (mut lists, neighbors) = (vec![List::EMPTY; sites.len()], self.neighbors);
        for (list, &site) in self.lists.iter_mut().zip(site_of) {
            for entry in std::mem::take(&mut list.entries) {
                let other = site_of[entry.node as usize];
                if other != site {
                    lists[site as usize].push(Entry { node: other, ..entry }, neighbors);
                    if sites.members(other).len() > 1 {
                        lists[other as usize].push(Entry { node: site, ..entry }, neighbors);
                    }
                }
            }
        }
        lists.iter_mut().for_each(|list| list.prune(neighbors));
        let mut arcs = Arcs::with_capacity(lists.iter().map(|list| list.entries.len()).sum());
        for list in lists {
            arcs.push(list.entries.iter().map(|entry| (entry.node, entry.distance)));
        }
        arcs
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
