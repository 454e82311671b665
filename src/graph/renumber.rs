//! The same rows under other node numbers.

use std::ops::Range;

use rayon::prelude::*;

use super::group::split_off;
use super::{Adjacency, RowSorter};
use crate::parallel;

/// Each task copies this many arcs, give or take a row.
const BATCH: usize = 1 << 14;

impl Adjacency {
    /// A copy with node `order[i]` as node `i`, where `number` is the inverse of `order`.
    ///
    /// Its rows ascend, so neither they nor sums over them depend on the old numbers.
    pub(crate) fn renumbered(&self, order: &[u32], number: &[u32]) -> Self {
        self.restricted(order, number, |node| self.span(node).len() as u32)
    }

    /// The same for an `order` that leaves some nodes out. Those have a later `number`, and `length` tells how
    /// long a node's row is without them.
    pub(crate) fn restricted(
        &self,
        order: &[u32],
        number: &[u32],
        length: impl Fn(u32) -> u32 + Sync,
    ) -> Self {
        let mut offsets = Vec::with_capacity(order.len() + 1);
        offsets.push(0);
        offsets.par_extend(parallel::items(order).map(|&node| length(node)));
        (0..order.len()).for_each(|at| offsets[at + 1] += offsets[at]);
        let arcs = offsets[order.len()] as usize;
        let mut targets = vec![0; arcs];
        let mut weights = vec![0.0; self.weights().map_or(0, |_| arcs)];

        let (mut later_targets, mut later_weights) = (&mut *targets, &mut *weights);
        let task = |nodes: Range<usize>| {
            let arcs = (offsets[nodes.end] - offsets[nodes.start]) as usize;
            (
                &order[nodes],
                (split_off(&mut later_targets, arcs), split_off(&mut later_weights, arcs)),
            )
        };
        let tasks: Vec<_> = parallel::ranges(order.len(), BATCH, |at| offsets[at] as usize + at)
            .map(task)
            .collect();
        tasks.into_par_iter().with_max_len(1).for_each(|(nodes, (targets, weights))| {
            let copied = self.copy_targets(nodes, number, targets.len());
            self.sort_rows(nodes, copied, order.len() as u32, targets, weights);
        });
        let loops = self.loops().map(|all| order.iter().map(|&node| all[node as usize]).collect());
        Self::new(offsets, targets, self.weights().map(|_| weights), loops)
    }

    /// The rows of `nodes` under their new numbers. In a loop of their own, the reads overlap.
    fn copy_targets(&self, nodes: &[u32], number: &[u32], capacity: usize) -> Vec<u32> {
        let mut targets = Vec::with_capacity(capacity);
        for (at, &node) in nodes.iter().enumerate() {
            self.prefetch_coming(&nodes[at..], number);
            targets.extend(self.row(node).iter().map(|&other| number[other as usize]));
        }
        targets
    }

    /// Writes the `copied` rows of `nodes` in ascending order and with their weights, as far as they are `below` a number.
    fn sort_rows(
        &self,
        nodes: &[u32],
        mut copied: Vec<u32>,
        below: u32,
        mut targets: &mut [u32],
        mut weights: &mut [f64],
    ) {
        let (mut copied, mut keys) = (&mut *copied, Vec::new());
        let mut sorter = RowSorter::new(below as usize);
        for span in nodes.iter().map(|&node| self.span(node)) {
            let row = split_off(&mut copied, span.len());
            let Some(all) = self.weights() else {
                let mut len = 0;
                for at in 0..row.len() {
                    row[len] = row[at];
                    len += usize::from(row[len] < below);
                }
                sorter.sort(&mut row[..len]);
                split_off(&mut targets, len).copy_from_slice(&row[..len]);
                continue;
            };
            keys.clear();
            let kept = row.iter().zip(0..).filter(|&(&target, _)| target < below);
            keys.extend(kept.map(|(&target, at)| u64::from(target) << 32 | at));
            keys.sort_unstable();
            let arcs = split_off(&mut targets, keys.len())
                .iter_mut()
                .zip(split_off(&mut weights, keys.len()));
            for ((target, weight), &key) in arcs.zip(&keys) {
                (*target, *weight) = ((key >> 32) as u32, all[span.start + key as u32 as usize]);
            }
        }
    }
}

/// The place of each number in `order`, which holds those below its length once each.
pub(crate) fn inverse(order: &[u32]) -> Vec<u32> {
    let mut place = vec![0; order.len()];
    order.iter().zip(0..).for_each(|(&number, at)| place[number as usize] = at);
    place
}
