//! A partition under refinement: its labels, the totals of its clusters, and its boundary.

mod single_move;

use std::cmp::Reverse;

use rayon::prelude::*;

pub(super) use single_move::{Move, WeightsTo};

use super::tuning::{ARCS_PER_TASK, CONTESTED};
use super::{Criterion, Guard, Work};
use crate::cluster::cut_index::CutIndex;
use crate::cluster::level::{Grouping, Level};
use crate::cluster::partition::flows;

/// The running figures of one cluster.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Totals {
    pub(crate) cut: f64,
    pub(crate) volume: f64,
    pub(crate) size: u64,
    cost: f64,
    peak_volume: f64,
}

/// The labels of a level's nodes, with the totals of their clusters and the boundary.
#[derive(Debug, Clone)]
pub(crate) struct Assignment<'a> {
    level: &'a Level,
    /// What each node of `level` counts against the size limits. Without them, each counts once.
    sizes: Option<&'a [u64]>,
    criterion: Criterion,
    /// The guard is present if no move may disconnect a cluster.
    pub(super) guard: Option<Guard>,
    /// Whether size limits have left a cluster in pieces that should be connected.
    pub(crate) has_fragments: bool,
    /// What a move must gain for each unit of volume that it takes along.
    pub(super) move_penalty: f64,
    /// What any move must gain beside that.
    pub(super) move_fee: f64,
    /// Whether a node may only move to a cluster that has at least as much of its weight as its own.
    pub(super) follows_weight: bool,
    labels: Vec<u32>,
    totals: Vec<Totals>,
    /// Every node with a neighbour in another cluster, and some that once had one.
    boundary: Vec<u32>,
    on_boundary: Vec<bool>,
    /// The boundary nodes with much of their weight in other clusters, as of the last count.
    contested: Vec<u32>,
    weights: WeightsTo,
    /// Whether anything has moved since the totals were last counted.
    has_moved: bool,
    pub(super) work: Work,
}

impl<'a> Assignment<'a> {
    /// `labels` may cover only the first nodes of `level`, if no edge leaves those. `boundary` must
    /// list, once, each node with a neighbour in another cluster, and may list more.
    pub(super) fn new(
        level: &'a Level,
        criterion: Criterion,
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
            sizes: None,
            criterion,
            guard: None,
            has_fragments: false,
            move_penalty: 0.0,
            move_fee: 0.0,
            follows_weight: false,
            labels,
            totals: vec![Totals::default(); k],
            boundary,
            on_boundary,
            contested: Vec::new(),
            weights: WeightsTo::new(k),
            has_moved: false,
            work: Work::default(),
        };
        assignment.recount();
        assignment
    }

    /// The `clusters` of the first nodes of `level`, whose boundary is not known.
    pub(crate) fn of(level: &'a Level, criterion: Criterion, clusters: &Grouping) -> Self {
        let Grouping { group, count } = clusters;
        Self::new(level, criterion, group.clone(), *count, clusters.nodes().collect())
    }

    /// The `clusters` of the first positions of `index`.
    pub(super) fn in_leaf_order(
        index: &'a CutIndex,
        criterion: Criterion,
        clusters: &Grouping,
    ) -> Self {
        Self::of(&index.layout.graph, criterion, clusters).with_sizes_of(index)
    }

    pub(crate) fn with_sizes(mut self, sizes: &'a [u64]) -> Self {
        self.sizes = Some(sizes);
        self.count_sizes();
        self
    }

    pub(super) fn with_sizes_of(self, index: &'a CutIndex) -> Self {
        match &index.sizes {
            Some(sizes) => self.with_sizes(sizes.each()),
            None => self,
        }
    }

    /// Makes the size of each cluster its number of nodes.
    pub(crate) fn count_nodes(&mut self) {
        if self.sizes.take().is_some() {
            self.recount();
        }
    }

    /// By how much the clusters together are above or below their size limits.
    pub(super) fn violation(&self) -> u128 {
        self.totals.iter().map(|it| u128::from(self.criterion.sizes.violation(it.size))).sum()
    }

    #[inline]
    pub(super) fn size(&self, node: u32) -> u64 {
        self.sizes.map_or(1, |all| all[node as usize])
    }

    /// The size of the cluster that `node` is in.
    #[inline]
    pub(super) fn cluster_size(&self, node: u32) -> u64 {
        self.totals[self.label(node) as usize].size
    }

    pub(super) fn level(&self) -> &'a Level {
        self.level
    }

    pub(super) fn criterion(&self) -> Criterion {
        self.criterion
    }

    pub(crate) fn k(&self) -> usize {
        self.totals.len()
    }

    pub(crate) fn labels(&self) -> &[u32] {
        &self.labels
    }

    #[inline]
    pub(super) fn label(&self, node: u32) -> u32 {
        self.labels[node as usize]
    }

    pub(crate) fn into_labels(self) -> Vec<u32> {
        self.labels
    }

    pub(crate) fn into_clusters(self) -> Grouping {
        Grouping { count: self.k(), group: self.labels }
    }

    pub(crate) fn totals(&self) -> &[Totals] {
        &self.totals
    }

    pub(crate) fn boundary(&self) -> &[u32] {
        &self.boundary
    }

    /// The number of arcs from the nodes that have a label.
    pub(super) fn arc_count(&self) -> usize {
        self.level.edges.offsets()[self.labels.len()] as usize
    }

    pub(super) fn contested(&self) -> &[u32] {
        &self.contested
    }

    pub(crate) fn cost(&self) -> f64 {
        self.totals.iter().map(|totals| totals.cost).sum()
    }

    /// Whether it is nearer to the size limits than `other`, or else is connected and `other` is not, or else costs
    /// less by more than the `share`.
    pub(super) fn beats(&self, other: &Self, share: f64) -> bool {
        let faults = |it: &Self| (it.violation(), it.has_fragments);
        (faults(self), self.cost()) < (faults(other), other.cost() * (1.0 - share))
    }

    /// The cost under another criterion.
    pub(crate) fn cost_by(&self, criterion: Criterion) -> f64 {
        self.totals.iter().map(|totals| criterion.cost(totals.cut, totals.volume)).sum()
    }

    /// The cost without balance, which savings are weighed against.
    pub(super) fn plain_cost(&self) -> f64 {
        self.cost_by(self.criterion.without_balance())
    }

    pub(crate) fn volume(&self) -> f64 {
        self.totals.iter().map(|totals| totals.volume).sum()
    }

    /// A copy to try something on, which counts its own work.
    pub(super) fn fork(&self) -> Self {
        Self { work: Work::default(), ..self.clone() }
    }

    /// Gives nodes new labels below `k`, under another criterion.
    pub(super) fn reassign(
        &mut self,
        criterion: Criterion,
        k: usize,
        labels: impl IntoIterator<Item = (u32, u32)>,
    ) {
        for (node, label) in labels {
            if std::mem::replace(&mut self.labels[node as usize], label) != label {
                self.extend_boundary(node);
            }
        }
        self.criterion = criterion;
        self.resize(k);
    }

    /// Renames whole clusters, which may thereby merge, to labels below `k`.
    pub(super) fn rename(&mut self, k: usize, new_label: &[u32]) {
        self.labels.iter_mut().for_each(|label| *label = new_label[*label as usize]);
        self.resize(k);
    }

    /// Gives each cluster the id of one in the `earlier` labels, the largest overlaps first, so that
    /// ids stay comparable across k and modes.
    pub(super) fn follow_ids(&mut self, earlier: &[u32]) {
        let k = self.k();
        let mut overlaps = flows(self.labels(), earlier);
        overlaps.sort_by_key(|overlap| (Reverse(overlap.size), overlap.from != overlap.to));
        let (mut id_of, mut is_taken) = (vec![None; k], vec![false; k]);
        for overlap in overlaps {
            if id_of[overlap.from as usize].is_none() && !is_taken[overlap.to as usize] {
                id_of[overlap.from as usize] = Some(overlap.to);
                is_taken[overlap.to as usize] = true;
            }
        }
        let mut free = (0..k as u32).filter(|&id| !is_taken[id as usize]);
        let ids: Vec<u32> = id_of.into_iter().filter_map(|id| id.or_else(|| free.next())).collect();
        if !ids.is_sorted() {
            self.rename(k, &ids);
        }
    }

    fn resize(&mut self, k: usize) {
        self.totals.resize(k, Totals::default());
        self.weights = WeightsTo::new(k);
        self.recount();
    }

    /// Rids the totals of the rounding errors that moves have left in them.
    pub(crate) fn settle(&mut self) {
        let edges = &self.level.edges;
        let sums_are_exact = edges.weights().is_none() && edges.loops().is_none();
        if self.has_moved && !sums_are_exact {
            self.recount();
        }
    }

    /// Counts the totals afresh, and drops from the boundary what no longer lies on it.
    pub(super) fn recount(&mut self) {
        self.has_moved = false;
        self.totals.fill(Totals::default());
        let mut volumes = self.level.volume.as_slice();
        for run in self.labels.chunk_by(|a, b| a == b) {
            let (own, later) = volumes.split_at(run.len());
            let totals = &mut self.totals[run[0] as usize];
            totals.volume += own.iter().sum::<f64>();
            totals.size += run.len() as u64;
            volumes = later;
        }
        self.count_sizes();
        // In order, the boundary is read with few cache misses. Most of it is in order already.
        self.boundary.sort();
        self.work.add(self.labels.len() / 4);
        self.contested.clear();
        let (level, labels) = (self.level, &self.labels);
        let cut_of = |&node: &u32| level.outward_weight(node, labels);
        let least = (ARCS_PER_TASK * labels.len() / self.arc_count().max(1)).max(1);
        let cuts: Vec<f64> = self.boundary.par_iter().with_min_len(least).map(cut_of).collect();
        let mut cuts = cuts.into_iter();
        self.boundary.retain(|&node| {
            let (label, cut) = (labels[node as usize], cuts.next().unwrap_or_default());
            self.work.add(level.edges.span(node).len());
            self.totals[label as usize].cut += cut;
            self.on_boundary[node as usize] = cut > 0.0;
            if cut > CONTESTED * self.level.volume[node as usize] {
                self.contested.push(node);
            }
            cut > 0.0
        });
        for totals in &mut self.totals {
            totals.cost = self.criterion.cost(totals.cut, totals.volume);
            totals.peak_volume = totals.volume;
        }
    }

    /// Corrects the sizes of the clusters, if some nodes count more than once.
    fn count_sizes(&mut self) {
        let Some(sizes) = self.sizes else { return };
        self.totals.iter_mut().for_each(|totals| totals.size = 0);
        for (&label, size) in self.labels.iter().zip(sizes) {
            self.totals[label as usize].size += size;
        }
    }

    /// Adds a node that has moved, and its neighbours, to the boundary.
    pub(super) fn extend_boundary(&mut self, node: u32) {
        for &other in self.level.edges.row(node).iter().chain([&node]) {
            if !self.on_boundary[other as usize] {
                self.on_boundary[other as usize] = true;
                self.boundary.push(other);
            }
        }
    }
}
