//! A partition under refinement, and what moving one node would gain.
//!
//! Every mode lowers the same cost, `Σ (cut + λ) / (volume + λ)` over the clusters. With λ = 0
//! that is the normalized cut. A positive λ makes small clusters dear, which balances them.

use super::Level;

/// Gains below this are taken for rounding.
const MIN_GAIN: f64 = 1e-11;
/// The error of a running total, as a share of the largest value that it has had.
const ROUNDING: f64 = 16.0 * f64::EPSILON;

/// The running figures of one cluster.
#[derive(Debug, Clone, Copy, Default)]
pub(in crate::cluster) struct Totals {
    pub(in crate::cluster) cut: f64,
    pub(in crate::cluster) volume: f64,
    pub(in crate::cluster) size: u32,
    peak_volume: f64,
}

impl Totals {
    /// A cluster without edges cuts nothing.
    #[inline]
    pub(in crate::cluster) fn cost(&self, lambda: f64) -> f64 {
        let volume = self.volume + lambda;
        if volume > 0.0 { (self.cut + lambda) / volume } else { 0.0 }
    }
}

/// One node's way to another cluster.
#[derive(Debug, Clone, Copy)]
pub(super) struct Move {
    pub(super) node: u32,
    pub(super) to: u32,
    /// By how much the cost falls, less what rounding could have faked.
    pub(super) gain: f64,
    /// What is added to the cut of the cluster left, and to that of the cluster joined.
    cut_changes: (f64, f64),
}

#[derive(Debug, Clone)]
pub(in crate::cluster) struct Assignment<'a> {
    level: &'a Level,
    labels: Vec<u32>,
    totals: Vec<Totals>,
    lambda: f64,
    /// Every node with a neighbour in another cluster, and some that once had one.
    boundary: Vec<u32>,
    on_boundary: Vec<bool>,
    /// Scratch: the weight from one node to each cluster, and the clusters where it is not 0.
    pull: Vec<f64>,
    pulling: Vec<u32>,
}

impl<'a> Assignment<'a> {
    /// `labels` may cover only the first nodes of `level`, if no edge leaves those. `boundary` must
    /// list, once, each node with a neighbour in another cluster, and may list more.
    pub(in crate::cluster) fn new(
        level: &'a Level,
        labels: Vec<u32>,
        k: usize,
        boundary: Vec<u32>,
    ) -> Self {
        let mut on_boundary = vec![false; labels.len()];
        for &node in &boundary {
            on_boundary[node as usize] = true;
        }
        let mut assignment = Self {
            level,
            labels,
            totals: vec![Totals::default(); k],
            lambda: 0.0,
            boundary,
            on_boundary,
            pull: vec![0.0; k],
            pulling: Vec::new(),
        };
        assignment.recount();
        assignment
    }

    /// Sets λ to `balance` times the mean volume of a cluster.
    pub(super) fn set_balance(&mut self, balance: f64) {
        let volume: f64 = self.totals.iter().map(|totals| totals.volume).sum();
        self.lambda = balance * volume / self.totals.len() as f64;
    }

    pub(super) fn level(&self) -> &'a Level {
        self.level
    }

    pub(in crate::cluster) fn labels(&self) -> &[u32] {
        &self.labels
    }

    pub(in crate::cluster) fn into_labels(self) -> Vec<u32> {
        self.labels
    }

    pub(in crate::cluster) fn totals(&self) -> &[Totals] {
        &self.totals
    }

    pub(super) fn boundary(&self) -> &[u32] {
        &self.boundary
    }

    pub(in crate::cluster) fn cost(&self) -> f64 {
        self.totals.iter().map(|totals| totals.cost(self.lambda)).sum()
    }

    /// Counts the totals afresh, and drops from the boundary what no longer lies on it.
    pub(in crate::cluster) fn recount(&mut self) {
        self.totals.fill(Totals::default());
        let mut volumes = self.level.volume.as_slice();
        for run in self.labels.chunk_by(|a, b| a == b) {
            let (own, later) = volumes.split_at(run.len());
            let totals = &mut self.totals[run[0] as usize];
            totals.volume += own.iter().sum::<f64>();
            totals.peak_volume = totals.volume;
            totals.size += run.len() as u32;
            volumes = later;
        }
        self.boundary.retain(|&node| {
            let label = self.labels[node as usize];
            let leaving =
                |(other, weight)| if self.labels[other as usize] == label { 0.0 } else { weight };
            let cut: f64 = self.level.edges.neighbours(node).map(leaving).sum();
            self.totals[label as usize].cut += cut;
            self.on_boundary[node as usize] = cut > 0.0;
            cut > 0.0
        });
    }

    /// The best move of `node` to a neighbouring cluster, good or bad. None empties a cluster.
    #[inline]
    pub(super) fn best_move(&mut self, node: u32) -> Option<Move> {
        let from = self.labels[node as usize];
        let source = self.totals[from as usize];
        if source.size == 1 {
            return None;
        }
        let (mut inside, mut outside) = (0.0, 0.0);
        for (other, weight) in self.level.edges.neighbours(node) {
            let label = self.labels[other as usize];
            if label == from {
                inside += weight;
                continue;
            }
            outside += weight;
            if self.pull[label as usize] == 0.0 {
                self.pulling.push(label);
            }
            self.pull[label as usize] += weight;
        }
        if self.pulling.is_empty() {
            return None;
        }

        let volume = self.level.volume[node as usize];
        let rest = source.volume - volume + self.lambda;
        let leaving = source.cost(self.lambda)
            - (source.cut + inside - outside + self.lambda + ROUNDING * source.peak_volume) / rest;
        let mut best: Option<Move> = None;
        for to in self.pulling.drain(..) {
            let change = inside + outside - 2.0 * std::mem::take(&mut self.pull[to as usize]);
            let target = &self.totals[to as usize];
            let joined =
                (target.cut + change + self.lambda) / (target.volume + volume + self.lambda);
            let gain = leaving + target.cost(self.lambda) - joined - MIN_GAIN;
            if best.is_none_or(|best| gain > best.gain) {
                best = Some(Move { node, to, gain, cut_changes: (inside - outside, change) });
            }
        }
        best.filter(|_| rest > 0.0)
    }

    pub(super) fn apply(&mut self, step: Move) {
        let node = step.node as usize;
        let volume = self.level.volume[node];
        let from = std::mem::replace(&mut self.labels[node], step.to);
        let source = &mut self.totals[from as usize];
        source.cut += step.cut_changes.0;
        source.volume -= volume;
        source.size -= 1;
        let target = &mut self.totals[step.to as usize];
        target.cut += step.cut_changes.1;
        target.volume += volume;
        target.size += 1;
        target.peak_volume = target.peak_volume.max(target.volume);
        for &other in self.level.edges.row(step.node) {
            if !std::mem::replace(&mut self.on_boundary[other as usize], true) {
                self.boundary.push(other);
            }
        }
    }
}
