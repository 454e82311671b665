//! The graph between groups of nodes.

use std::hint::select_unpredictable;
use std::ops::Range;

use rayon::prelude::*;

use super::accumulator::{NOWHERE, WeightedArc};
use super::level::{Grouping, Level};
use super::scratch::Scratch;
use crate::graph::{ARCS_AHEAD, Adjacency};
use crate::parallel;
use crate::prefetch::{is_large, prefetch};

/// Each task reads this many arcs, which outweighs handing it to another thread.
const BATCH: usize = 1 << 15;
/// The arcs within a group are summed in turn into so many spare entries, so that no addition waits for the last.
const SPARE: usize = 4;
/// Beyond so many arcs, their new targets are listed before the row ends.
const UNLISTED: usize = 1024;
/// The threads' [`Sums`] may take so many bytes for each node, and one for each arc.
const ROOM_PER_NODE: usize = 32;

/// The rows of a level, as they are written one by one.
#[derive(Default)]
pub(super) struct RowWriter {
    ends: Vec<u32>,
    targets: Vec<u32>,
    weights: Vec<f64>,
}

impl RowWriter {
    pub(super) fn with_capacity(arcs: usize) -> Self {
        Self {
            ends: Vec::new(),
            targets: Vec::with_capacity(arcs),
            weights: Vec::with_capacity(arcs),
        }
    }

    pub(super) fn push(&mut self, row: &[WeightedArc]) {
        self.targets.extend(row.iter().map(|arc| arc.target));
        self.weights.extend(row.iter().map(|arc| arc.weight));
        self.ends.push(self.targets.len() as u32);
    }

    fn append(&mut self, later: Vec<Self>) {
        for Self { ends, targets, weights } in later {
            self.ends.extend(ends.iter().map(|end| end + self.targets.len() as u32));
            self.targets.extend(targets);
            self.weights.extend(weights);
        }
    }

    pub(super) fn into_level(mut self, volume: Vec<f64>) -> Level {
        self.ends.insert(0, 0);
        Level { edges: Adjacency::new(self.ends, self.targets, Some(self.weights), None), volume }
    }
}

impl Level {
    /// The graph between the groups. `nodes` must list every node with an edge to another group. A row has its
    /// targets in the order of their first appearance.
    pub(super) fn contract(
        &self,
        grouping: &Grouping,
        nodes: impl Iterator<Item = u32> + Clone + Send,
    ) -> Self {
        let Grouping { group, count } = grouping;
        let listed = nodes.clone();
        let totals = move || {
            let mut arcs = vec![0; *count];
            listed.for_each(|it| {
                arcs[group[it as usize] as usize] += self.edges.span(it).len() as u32
            });
            (self.volumes(group, *count), arcs)
        };
        let ((volume, arcs), members) =
            parallel::join(group.len(), totals, move || grouping.members(nodes));
        let most_arcs =
            |groups: &[u32]| groups.iter().map(|&arcs| (*count).min(arcs as usize)).sum();
        let write = |sums: &mut Sums, batch: &Range<usize>, rows: &mut RowWriter| {
            for own in batch.clone() {
                for coming in members.span(own).map(|at| &members.nodes()[at..]) {
                    sums.prefetch(&self.edges, coming, group);
                    sums.add(&self.edges, coming[0], group, own as u32, rows);
                }
                sums.finish(rows);
            }
        };
        let (mut rows, batches) = (RowWriter::with_capacity(most_arcs(&arcs)), batches(&arcs));
        if let [all] = &*batches {
            write(&mut Sums::new(*count), all, &mut rows);
            return rows.into_level(volume);
        }
        let room = ROOM_PER_NODE * group.len() + self.edges.targets().len();
        let scratch = Scratch::new(size_of::<f64>() * count, room);
        let write = |batch: &Range<usize>| {
            let mut rows = RowWriter::with_capacity(most_arcs(&arcs[batch.clone()]));
            scratch.with(|| Sums::new(*count), |sums| write(sums, batch, &mut rows));
            rows
        };
        // In waves, so that the arcs are never in memory twice.
        let mut written = Vec::new();
        for wave in batches.chunks(4 * rayon::current_num_threads()) {
            let next = || wave.par_iter().with_max_len(1).map(write).collect();
            (written, ()) = rayon::join(next, || rows.append(written));
        }
        rows.append(written);
        rows.into_level(volume)
    }
}

/// The weight from the group in hand to each other.
///
/// Where a store goes never depends on the sums. Processors that keep loads from passing stores, as those in
/// clouds do, would else wait out every cache miss in turn.
struct Sums {
    /// They are 0 between two rows, but for the [`SPARE`] ones at the end.
    weights: Vec<f64>,
    /// For each arc that was added lately, its target if that was new, and else [`NOWHERE`].
    firsts: Vec<u32>,
}

impl Sums {
    fn new(groups: usize) -> Self {
        let mut weights = vec![0.0; groups + SPARE];
        weights[groups..].fill(1.0);
        Self { weights, firsts: Vec::with_capacity(UNLISTED / 4) }
    }

    /// Asks for what the `coming` nodes will read.
    #[inline]
    fn prefetch(&self, edges: &Adjacency, coming: &[u32], group: &[u32]) {
        edges.prefetch_coming(coming, group);
        if let Some(&next) = coming.get(1).filter(|_| is_large(&self.weights)) {
            let targets = edges.row(next).iter().take(ARCS_AHEAD);
            targets.for_each(|&to| prefetch(&self.weights, group[to as usize] as usize));
        }
    }

    /// Adds the arcs of a `node` of the group `own`.
    #[inline]
    fn add(&mut self, edges: &Adjacency, node: u32, group: &[u32], own: u32, rows: &mut RowWriter) {
        let (sums, mut turn) = (&mut *self.weights, 0);
        let spare = (sums.len() - SPARE) as u32;
        let mut add = |other: u32, weight: f64| {
            let target = group[other as usize];
            turn = (turn + 1) % SPARE as u32;
            let sum = &mut sums[select_unpredictable(target == own, spare + turn, target) as usize];
            let is_new = sum.to_bits() == 0;
            *sum += weight;
            select_unpredictable(is_new, target, NOWHERE)
        };
        let row = edges.row(node).iter();
        match edges.row_weights(node) {
            None => self.firsts.extend(row.map(move |&other| add(other, 1.0))),
            Some(weights) => {
                self.firsts.extend(row.zip(weights).map(move |(&to, &weight)| add(to, weight)))
            }
        }
        if self.firsts.len() > UNLISTED {
            self.list_targets(rows);
        }
    }

    /// Moves the new targets to the row. Each block is read before any of it is written.
    #[inline]
    fn list_targets(&mut self, rows: &mut RowWriter) {
        const BLOCK: usize = 8;
        self.firsts.extend([NOWHERE; BLOCK - 1]);
        let mut len = 0;
        for at in 0..self.firsts.len() / BLOCK {
            for target in self.firsts.as_chunks::<BLOCK>().0[at] {
                self.firsts[len] = target;
                len += usize::from(target != NOWHERE);
            }
        }
        rows.targets.extend(&self.firsts[..len]);
        self.firsts.clear();
    }

    #[inline]
    fn finish(&mut self, rows: &mut RowWriter) {
        self.list_targets(rows);
        let (targets, sums) = (&rows.targets[rows.weights.len()..], &mut *self.weights);
        rows.weights.extend(targets.iter().map(|&to| std::mem::take(&mut sums[to as usize])));
        rows.ends.push(rows.targets.len() as u32);
    }
}

/// Runs of groups that have about [`BATCH`] arcs each.
fn batches(arcs: &[u32]) -> Vec<Range<usize>> {
    let (mut batches, mut start, mut sum) = (Vec::new(), 0, 0);
    for (&own, end) in arcs.iter().zip(1..) {
        sum += own as usize + 1;
        if sum >= BATCH || end == arcs.len() {
            batches.push(start..end);
            (start, sum) = (end, 0);
        }
    }
    batches
}
