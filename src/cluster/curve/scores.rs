//! The scores of a dendrogram's cuts at every k.

use std::ops::RangeInclusive;

use rayon::prelude::*;

use super::envelope::{NEAR, envelope};
use super::{MapEquation, Separation};
use crate::cluster::cut_index::CutIndex;
use crate::cluster::refine::{Criterion, Task};
use crate::cluster::{Cancelled, Control, CutOptions};

/// Entry k − 1 of each list belongs to the cut into k clusters.
pub(crate) struct Scores {
    pub(crate) nassoc: Vec<f64>,
    /// Refined lowest cuts have their peaks found on this, the [`envelope`] of `nassoc`.
    pub(crate) envelope: Option<Vec<f64>>,
    /// Only communities have their modularity scored, and it then chooses k.
    pub(crate) modularity: Option<Vec<f64>>,
    /// Logarithms are dear, so this is empty until it is [measured](Self::measure_codelength).
    pub(crate) codelength: Vec<f64>,
    /// Whether there is a contrast, as for the lowest cut of a graph of nearest neighbours. It then has the peaks,
    /// unless there is a separation.
    pub(crate) by_contrast: bool,
    pub(crate) separation: Option<Separation>,
    pub(crate) components: usize,
    /// For the lowest cut, this k parts a few large components from each other and from the rest.
    pub(crate) components_k: Option<usize>,
    /// The least k at which no community still has the small components attached.
    pub(crate) unmixed_k: usize,
}

impl Scores {
    /// NAssoc among the first `nodes` positions, from what each split in turn takes from it.
    pub(crate) fn new(index: &CutIndex, nodes: usize, gains: impl Iterator<Item = f64>) -> Self {
        Self {
            nassoc: undo(1.0, gains),
            envelope: None,
            modularity: None,
            codelength: Vec::new(),
            by_contrast: false,
            separation: None,
            components: index.layout.component_ends.partition_point(|&end| end as usize <= nodes),
            components_k: None,
            unmixed_k: 1,
        }
    }

    pub(super) fn measure_codelength(&mut self, index: &CutIndex, last_k: usize) {
        self.codelength = MapEquation::new(index, self.nassoc.len(), last_k).lengths();
    }

    /// Puts in the scores after `refine=nodes`, over `range` and the k beside it that its curvature
    /// and its envelope need.
    pub(super) fn refine(
        &mut self,
        index: &CutIndex,
        range: &RangeInclusive<usize>,
        control: &Control,
    ) -> Result<(), Cancelled> {
        let nodes = self.nassoc.len();
        let objective = Some(index.tree.objective());
        let options = CutOptions { objective, ..CutOptions::default() };
        let map = MapEquation::new(index, nodes, 1);
        let score = |k: usize| {
            let refined = Task::new(index, nodes, k, options, control).run()?;
            let modularity = Criterion::modularity(refined.volume(), 1.0);
            let modularity =
                if refined.volume() > 0.0 { 1.0 - refined.cost_by(modularity) } else { 0.0 };
            let saving = map.saving(refined.totals().iter().map(|it| (it.cut, it.volume)));
            Ok((k, k as f64 - refined.cost_by(Criterion::NCUT), modularity, saving))
        };
        let needs_envelope = self.modularity.is_none();
        let beyond = if needs_envelope { NEAR } else { 1 };
        let ks = (range.start() - 1).max(1)..=(range.end() + beyond).min(nodes);
        let entropy = map.entropy();
        for (k, nassoc, modularity, saving) in
            ks.clone().into_par_iter().map(score).collect::<Result<Vec<_>, _>>()?
        {
            self.nassoc[k - 1] = nassoc;
            self.modularity.iter_mut().for_each(|all| all[k - 1] = modularity);
            self.codelength.get_mut(k - 1).into_iter().for_each(|own| *own = entropy - saving);
        }
        if needs_envelope {
            self.envelope = Some(envelope(index, &self.nassoc, ks, *range.end(), control)?);
        }
        Ok(())
    }
}

/// A score at k = 1, 2, ..., from the gains of the merges that those cuts undo.
pub(crate) fn undo(at_first: f64, gains: impl Iterator<Item = f64>) -> Vec<f64> {
    let rest = gains.scan(at_first, |score, gain| {
        *score -= gain;
        Some(*score)
    });
    std::iter::once(at_first).chain(rest).collect()
}
