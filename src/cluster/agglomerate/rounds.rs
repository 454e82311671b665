//! Merges of positive gain, in parallel rounds.
//!
//! The gain obeys Ward's update, and a pair without an edge never gains. So while gains are
//! positive, the union of two clusters that are each other's best is no better a partner for a
//! third than the better of the two was. Such a pair is therefore merged by the greedy method too,
//! sooner or later, and all such pairs can be merged at once.

use rayon::prelude::*;

use super::forest::Seed;
use super::gain::{Mass, gain};
use super::{Join, Tuning};
use crate::cluster::tally::{Arc, Tally};
use crate::cluster::{Cancelled, Control};
use crate::graph::Adjacency;

const NONE: u32 = u32::MAX;
/// Clusters for each task, enough to outweigh handing it to another thread.
const BATCH: usize = 1024;

/// Merges mutually best pairs until that stops paying, and returns the clusters that are left.
pub(super) fn merge_mutual_pairs(
    graph: &Adjacency,
    tuning: Tuning,
    joins: &mut Vec<Join>,
    control: &Control,
) -> Result<Vec<Seed>, Cancelled> {
    let mut clusters = Clusters::singletons(graph);
    let mean_row = graph.targets().len() as f64 / graph.node_count() as f64;
    // A hub would be scanned every round for the sake of one merge.
    let longest_row = (tuning.round_cost * mean_row / 4.0) as u32;
    let mut unsure: Vec<u32> = graph.nodes().collect();
    let mut waiting = Vec::new();
    loop {
        control.report(joins.len(), graph.node_count())?;
        unsure.retain(|&cluster| clusters.row_length[cluster as usize] <= longest_row);
        let scanned: usize = unsure.iter().map(|&c| clusters.row_length[c as usize] as usize).sum();
        let before = joins.len();
        clusters.play_round(&unsure, &mut waiting, joins);
        let merged = &joins[before..];
        let cost = (scanned + waiting.len()) as f64;
        if cost >= tuning.round_cost * mean_row * merged.len() as f64 {
            return Ok(clusters.into_seeds());
        }
        clusters.find_unsure(merged, &mut waiting, &mut unsure);
    }
}

/// A cluster's best partner.
#[derive(Debug, Clone, Copy)]
struct Choice {
    partner: u32,
    weight: f64,
}

/// Clusters as lists of nodes. They stay small here, so their rows are read from the graph itself.
/// A cluster is named by the first node of its list, and all but `cluster` and `next` go by name.
struct Clusters<'a> {
    graph: &'a Adjacency,
    cluster: Vec<u32>,
    next: Vec<u32>,
    mass: Vec<Mass>,
    inner: Vec<f64>,
    row_length: Vec<u32>,
    /// The best partner, or `NONE` if that is unknown or gains nothing.
    partner: Vec<u32>,
    changed: Vec<bool>,
}

impl<'a> Clusters<'a> {
    fn singletons(graph: &'a Adjacency) -> Self {
        let n = graph.node_count();
        let mass = |node| Mass::new(graph.degree(node), graph.self_loop(node));
        Self {
            graph,
            cluster: graph.nodes().collect(),
            next: vec![NONE; n],
            mass: graph.nodes().into_par_iter().with_min_len(BATCH).map(mass).collect(),
            inner: graph.nodes().map(|node| graph.self_loop(node)).collect(),
            row_length: graph.nodes().map(|node| graph.span(node).len() as u32).collect(),
            partner: vec![NONE; n],
            changed: vec![false; n],
        }
    }

    /// Lets each `unsure` cluster choose. Those whose choice is not returned start `waiting`.
    fn play_round(&mut self, unsure: &[u32], waiting: &mut Vec<u32>, joins: &mut Vec<Join>) {
        let choices: Vec<Choice> = unsure
            .par_iter()
            .with_min_len(BATCH)
            .map_init(Tally::default, |tally, &cluster| self.choose(cluster, tally))
            .collect();
        for (&cluster, &Choice { partner, weight }) in unsure.iter().zip(&choices) {
            if partner == NONE {
                continue;
            }
            if self.partner[partner as usize] == cluster {
                joins.push(self.merge(cluster, partner, weight));
            } else {
                self.partner[cluster as usize] = partner;
                waiting.push(cluster);
            }
        }
    }

    fn choose(&self, cluster: u32, tally: &mut Tally) -> Choice {
        self.gather(cluster, tally, |neighbour| neighbour);
        let own = self.mass[cluster as usize];
        let mut best = Choice { partner: NONE, weight: 0.0 };
        let mut best_rank = (0.0, u64::MAX);
        for &Arc { target, weight } in tally.arcs() {
            let gain = gain(own, self.mass[target as usize], weight);
            if gain >= best_rank.0 {
                let rank = (gain, lot(cluster, target));
                if rank > best_rank {
                    (best, best_rank) = (Choice { partner: target, weight }, rank);
                }
            }
        }
        best
    }

    /// Tallies the weight from `cluster` to each other cluster, under the name that `rename` gives.
    fn gather(&self, cluster: u32, tally: &mut Tally, rename: impl Fn(u32) -> u32) {
        tally.start(self.row_length[cluster as usize] as usize);
        let mut member = cluster;
        while member != NONE {
            for (neighbour, weight) in self.graph.neighbours(member) {
                let other = self.cluster[neighbour as usize];
                if other != cluster {
                    tally.add(rename(other), weight);
                }
            }
            member = self.next[member as usize];
        }
    }

    fn merge(&mut self, u: u32, v: u32, weight: f64) -> Join {
        let longer = self.row_length[u as usize] >= self.row_length[v as usize];
        let (kept, absorbed) = if longer { (u, v) } else { (v, u) };
        let (k, a) = (kept as usize, absorbed as usize);
        let gain = gain(self.mass[k], self.mass[a], weight);

        let mut last = a;
        self.cluster[last] = kept;
        while self.next[last] != NONE {
            last = self.next[last] as usize;
            self.cluster[last] = kept;
        }
        self.next[last] = std::mem::replace(&mut self.next[k], absorbed);

        self.inner[k] += self.inner[a] + 2.0 * weight;
        self.mass[k] = Mass::new(self.mass[k].volume + self.mass[a].volume, self.inner[k]);
        self.row_length[k] += self.row_length[a];
        for part in [k, a] {
            self.partner[part] = NONE;
            self.changed[part] = true;
        }
        Join { kept, absorbed, gain }
    }

    /// A choice stands until the cluster or its partner merges.
    fn find_unsure(&mut self, merged: &[Join], waiting: &mut Vec<u32>, unsure: &mut Vec<u32>) {
        unsure.clear();
        waiting.retain(|&cluster| {
            if self.changed[cluster as usize] {
                return false;
            }
            let partner = &mut self.partner[cluster as usize];
            let jilted = self.changed[*partner as usize];
            if jilted {
                *partner = NONE;
                unsure.push(cluster);
            }
            !jilted
        });
        for join in merged {
            self.changed[join.kept as usize] = false;
            unsure.push(join.kept);
        }
    }

    /// Contracts the graph, numbering the clusters afresh.
    fn into_seeds(self) -> Vec<Seed> {
        let names: Vec<u32> =
            self.graph.nodes().filter(|&node| self.cluster[node as usize] == node).collect();
        let mut number = vec![NONE; self.cluster.len()];
        for (at, &name) in names.iter().enumerate() {
            number[name as usize] = at as u32;
        }
        let seed = |tally: &mut Tally, &name: &u32| {
            self.gather(name, tally, |other| number[other as usize]);
            let (mass, inner) = (self.mass[name as usize], self.inner[name as usize]);
            Seed { name, mass, inner, row: tally.arcs().into() }
        };
        names.par_iter().with_min_len(BATCH).map_init(Tally::default, seed).collect()
    }
}

/// Breaks ties alike from both ends, and without a pattern: an ordered rule would make every node
/// of a path choose the same side, and leave one mutual pair a round.
#[inline]
fn lot(u: u32, v: u32) -> u64 {
    let pair = u64::from(u.min(v)) << 32 | u64::from(u.max(v));
    let mixed = pair.wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed ^ mixed >> 32).wrapping_mul(0xD6E8_FEB8_6659_FD93) >> 1
}
