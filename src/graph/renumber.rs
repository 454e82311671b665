//! The same rows under other node numbers.

use rayon::prelude::*;

use super::Adjacency;
use super::group::split_off;

/// Rows for each task.
const BATCH: usize = 2048;

impl Adjacency {
    /// The same graph with node `order[i]` as node `i`, where `number` is the inverse of `order`.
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
        let mut tasks = Vec::new();
        for (nodes, first) in order.chunks(BATCH).zip((0..).step_by(BATCH)) {
            let arcs = (offsets[first + nodes.len()] - offsets[first]) as usize;
            tasks.push((
                nodes,
                split_off(&mut later_targets, arcs),
                split_off(&mut later_weights, arcs),
            ));
        }
        tasks.into_par_iter().for_each_init(Vec::new, |keys, (nodes, mut targets, mut weights)| {
            // In a loop of their own, the reads of many rows overlap.
            let arcs = nodes.iter().flat_map(|&node| self.row(node));
            let mut at = 0;
            arcs.for_each(|&other| {
                targets[at] = number[other as usize];
                at += 1;
            });
            for span in nodes.iter().map(|&node| self.span(node)) {
                let row = split_off(&mut targets, span.len());
                match self.weights() {
                    None => row.sort_unstable(),
                    Some(all) => {
                        sort_with(row, &all[span], split_off(&mut weights, row.len()), keys)
                    }
                }
            }
        });
        let loops = self.loops().map(|all| order.iter().map(|&node| all[node as usize]).collect());
        Self::new(offsets, targets, self.weights().map(|_| weights), loops)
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
