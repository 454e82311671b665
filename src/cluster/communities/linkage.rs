//! Joining the nodes of a graph into a binary tree: the neighbours whose split has least merit first.
//!
//! The work goes in rounds, in which every cluster finds its nearest neighbour. Two that are each
//! other's nearest always merge, and since [`Merit`] is reducible the greedy method would merge them
//! too. That alone would take a round for each leaf of a star. So the nearest pairs of all merge as
//! well, until a fixed share of the clusters is gone, and the rounds are about log n.

use std::hint::select_unpredictable;
use std::ops::Range;

use super::tuning::{EXACT_LINKAGE, ROUND_SHARE};
use super::{Join, Merit};
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::contraction::RowWriter;
use crate::cluster::level::{Grouping, Level};
use crate::cluster::ordered::ordered;
use crate::graph::root;

const NONE: u32 = u32::MAX;

/// The tree over the nodes of a connected graph, with the heavier side of each join on the left. From
/// `exact_below` clusters on it is that of the greedy method.
pub(super) fn join_all(graph: Level, merit: Merit, exact_below: usize) -> Vec<Join> {
    Linkage::run(graph, merit, f64::INFINITY, exact_below, 0).joins
}

/// The groups that are left when only a `few` have neighbours.
pub(super) fn join_down_to(graph: Level, merit: Merit, few: usize) -> Grouping {
    Linkage::run(graph, merit, f64::INFINITY, EXACT_LINKAGE, few).groups()
}

/// The groups that are left when no more neighbours can merge at `most_merit` or less, and the graph
/// between them.
pub(super) fn join_up_to(graph: Level, merit: Merit, most_merit: f64) -> (Grouping, Level) {
    let mut linkage = Linkage::run(graph, merit, most_merit, 0, 0);
    linkage.next_arcs = Vec::new();
    let groups = linkage.groups();
    linkage.arcs.iter_mut().for_each(|arc| arc.target = groups.group[arc.target as usize]);
    let (mut rows, mut volume) = (RowWriter::with_capacity(linkage.arcs.len()), Vec::new());
    for cluster in groups.nodes().filter(|&node| linkage.clusters[node as usize].leader == node) {
        rows.push(linkage.row(cluster));
        volume.push(linkage.clusters[cluster as usize].volume);
    }
    (groups, rows.into_level(volume))
}

/// A cluster is numbered by one of its nodes.
#[derive(Clone)]
struct State {
    volume: f64,
    subtree: u32,
    /// The place of its arcs in [`Linkage::arcs`], as of the start of the round.
    row: Range<u32>,
    nearest: u32,
    /// The cluster that has absorbed it, or itself.
    leader: u32,
    /// Links a leader to those that it has absorbed in this round.
    next: u32,
    /// Scratch space that tells where an arc to it was last written.
    slot: u32,
}

/// Most graphs here have a few dozen nodes, so rounds reuse their memory.
struct Linkage {
    merit: Merit,
    most_merit: f64,
    clusters: Vec<State>,
    arcs: Vec<WeightedArc>,
    next_arcs: Vec<WeightedArc>,
    joins: Vec<Join>,
}

impl Linkage {
    fn run(graph: Level, merit: Merit, most_merit: f64, exact_below: usize, few: usize) -> Self {
        let mut alive: Vec<u32> = graph.edges.nodes().collect();
        let mut linkage = Self::new(graph, merit, most_merit);
        let mut ranking = Vec::with_capacity(alive.len());
        loop {
            ranking.clear();
            ranking.extend(alive.iter().filter_map(|&cluster| {
                linkage.find_nearest(cluster).map(|merit| (ordered(merit), cluster))
            }));
            if ranking.len() <= few {
                return linkage;
            }
            ranking.sort_unstable();
            let quota =
                if alive.len() > exact_below { alive.len().div_ceil(ROUND_SHARE) } else { 1 };
            let enough = linkage.joins.len() + quota;
            for &(_, cluster) in &ranking {
                if linkage.joins.len() < enough || linkage.is_reciprocal(cluster) {
                    linkage.merge(cluster);
                }
            }
            alive.retain(|&cluster| linkage.clusters[cluster as usize].leader == cluster);
            linkage.contract(&alive);
        }
    }

    /// This consumes the `graph`, so that the arcs are in memory twice at most.
    fn new(graph: Level, merit: Merit, most_merit: f64) -> Self {
        let mut arcs = Vec::with_capacity(graph.edges.targets().len());
        let single = |(node, &volume): (u32, &f64)| {
            let (start, row) = (arcs.len() as u32, graph.edges.neighbours(node));
            arcs.extend(row.map(|(target, weight)| WeightedArc { target, weight }));
            let row = start..arcs.len() as u32;
            State {
                volume,
                subtree: node,
                row,
                nearest: NONE,
                leader: node,
                next: NONE,
                slot: NONE,
            }
        };
        let clusters: Vec<State> = (0..).zip(&graph.volume).map(single).collect();
        let joins = Vec::with_capacity(clusters.len());
        Self { merit, most_merit, clusters, arcs, next_arcs: Vec::new(), joins }
    }

    fn groups(&self) -> Grouping {
        let mut leader: Vec<u32> = self.clusters.iter().map(|cluster| cluster.leader).collect();
        let nodes = 0..leader.len() as u32;
        Grouping::from_leaders(nodes.map(|node| root(&mut leader, node)).collect())
    }

    fn row(&self, cluster: u32) -> &[WeightedArc] {
        let Range { start, end } = self.clusters[cluster as usize].row;
        &self.arcs[start as usize..end as usize]
    }

    /// Notes the neighbour of least merit, and returns that merit if it is low enough.
    fn find_nearest(&mut self, cluster: u32) -> Option<f64> {
        let own = self.clusters[cluster as usize].volume;
        let (mut least, mut nearest) = (f64::INFINITY, NONE);
        for &WeightedArc { target, weight } in self.row(cluster) {
            let merit = self.merit.of(own, self.clusters[target as usize].volume, weight);
            (least, nearest) =
                select_unpredictable(merit < least, (merit, target), (least, nearest));
        }
        self.clusters[cluster as usize].nearest = nearest;
        (nearest != NONE && least <= self.most_merit).then_some(least)
    }

    fn is_reciprocal(&self, cluster: u32) -> bool {
        self.clusters[self.clusters[cluster as usize].nearest as usize].nearest == cluster
    }

    fn has_merged(&self, cluster: u32) -> bool {
        let State { leader, next, .. } = self.clusters[cluster as usize];
        leader != cluster || next != NONE
    }

    /// Merges `cluster` into its nearest neighbour, unless this round has outdated that choice. A
    /// heavier neighbour may have merged meanwhile, or else a hub could absorb only one a round.
    fn merge(&mut self, cluster: u32) {
        let own = self.clusters[cluster as usize].clone();
        let nearest = &self.clusters[own.nearest as usize];
        if self.has_merged(cluster) || self.has_merged(own.nearest) && nearest.volume < own.volume {
            return;
        }
        let leader = nearest.leader;
        let is_inward = |arc: &&WeightedArc| self.clusters[arc.target as usize].leader == leader;
        let weight = self.row(cluster).iter().filter(is_inward).map(|arc| arc.weight).sum();
        let subtree = (self.clusters.len() + self.joins.len()) as u32;
        let union = &mut self.clusters[leader as usize];
        let merit = self.merit.of(own.volume, union.volume, weight);
        if merit > self.most_merit {
            return;
        }
        self.joins
            .push(Join::of([(union.subtree, union.volume), (own.subtree, own.volume)], weight));
        (union.subtree, union.volume) = (subtree, union.volume + own.volume);
        let next = std::mem::replace(&mut union.next, cluster);
        self.clusters[cluster as usize] = State { leader, next, ..own };
    }

    /// Writes the rows of the clusters that are `alive` anew, with one arc for each neighbour.
    fn contract(&mut self, alive: &[u32]) {
        let Self { clusters, arcs, next_arcs, .. } = self;
        next_arcs.clear();
        next_arcs.reserve_exact(arcs.len().min(alive.len().saturating_pow(2)));
        for &cluster in alive {
            let (first, mut member) = (next_arcs.len() as u32, cluster);
            while let Some(&State { row: Range { start, end }, next, .. }) =
                clusters.get(member as usize)
            {
                for &WeightedArc { target, weight } in &arcs[start as usize..end as usize] {
                    let target = clusters[target as usize].leader;
                    let slot = &mut clusters[target as usize].slot;
                    match next_arcs.get_mut(*slot as usize) {
                        Some(arc) if *slot >= first && { arc.target } == target => {
                            arc.weight += weight
                        }
                        _ if target == cluster => {}
                        _ => {
                            *slot = next_arcs.len() as u32;
                            next_arcs.push(WeightedArc { target, weight });
                        }
                    }
                }
                member = next;
            }
            let own = &mut clusters[cluster as usize];
            (own.row, own.next) = (first..next_arcs.len() as u32, NONE);
        }
        std::mem::swap(arcs, next_arcs);
    }
}
