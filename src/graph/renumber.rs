//! The same rows under other node numbers.

use rayon::prelude::*;

use super::Adjacency;
use super::group::split_off;
use crate::prefetch::prefetch;

/// Each task copies this many arcs, give or take a row.
const BATCH: u32 = 1 << 14;
/// Rows are prefetched this many ahead.
const ROWS_AHEAD: usize = 8;

impl Adjacency {
    /// A copy with node `order[i]` as node `i`, where `number` is the inverse of `order`.
    ///
    /// Its rows ascend, so neither they nor sums over them depend on the old numbers.
    pub(crate) fn renumbered(&self, order: &[u32], number: &[u32]) -> Self {
        let mut offsets = Vec::with_capacity(order.len() + 1);
        offsets.push(0);
        offsets.extend(order.iter().scan(0, |end, &node| {
            *end += self.span(node).len() as u32;
            Some(*end)
        }));
        let mut targets = vec![0; self.targets().len()];
        let mut weights = vec![0.0; self.weights().map_or(0, <[f64]>::len)];

        let (mut later_targets, mut later_weights) = (&mut *targets, &mut *weights);
        let (mut tasks, mut first) = (Vec::new(), 0);
        while first < order.len() {
            let starts = &offsets[first..order.len()];
            let end = first + starts.partition_point(|start| start - starts[0] < BATCH);
            let arcs = (offsets[end] - offsets[first]) as usize;
            let own = (split_off(&mut later_targets, arcs), split_off(&mut later_weights, arcs));
            tasks.push((&order[first..end], own));
            first = end;
        }
        tasks.into_par_iter().with_max_len(1).for_each(|(nodes, (targets, weights))| {
            self.copy_targets(nodes, number, targets);
            self.sort_rows(nodes, targets, weights);
        });
        let loops = self.loops().map(|all| order.iter().map(|&node| all[node as usize]).collect());
        Self::new(offsets, targets, self.weights().map(|_| weights), loops)
    }

    /// Copies the rows of `nodes` under their new numbers. In a loop of their own, the reads overlap.
    fn copy_targets(&self, nodes: &[u32], number: &[u32], mut targets: &mut [u32]) {
        for (at, &node) in nodes.iter().enumerate() {
            if let Some(&later) = nodes.get(at + 2 * ROWS_AHEAD) {
                prefetch(self.offsets(), later as usize);
                prefetch(self.targets(), self.span(nodes[at + ROWS_AHEAD]).start);
            }
            let row = self.row(node);
            let copies = split_off(&mut targets, row.len()).iter_mut().zip(row);
            copies.for_each(|(target, &other)| *target = number[other as usize]);
        }
    }

    /// Sorts the copied rows of `nodes`, and writes their weights in the same order.
    fn sort_rows(&self, nodes: &[u32], mut targets: &mut [u32], mut weights: &mut [f64]) {
        let mut keys = Vec::new();
        for span in nodes.iter().map(|&node| self.span(node)) {
            let row = split_off(&mut targets, span.len());
            match self.weights() {
                None => row.sort_unstable(),
                Some(all) => {
                    sort_with(row, &all[span], split_off(&mut weights, row.len()), &mut keys)
                }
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

/// Sorts `row`, and writes its `weights` to `sorted` in the same order. `keys` is scratch.
fn sort_with(row: &mut [u32], weights: &[f64], sorted: &mut [f64], keys: &mut Vec<u64>) {
    keys.clear();
    keys.extend(row.iter().zip(0..).map(|(&target, at)| u64::from(target) << 32 | at));
    keys.sort_unstable();
    for ((target, weight), &key) in row.iter_mut().zip(sorted).zip(&*keys) {
        (*target, *weight) = ((key >> 32) as u32, weights[key as u32 as usize]);
    }
}
