//! From a list of edges to sorted symmetric rows, by counting alone, in O(n + m).
//!
//! The edges are first grouped into the lower triangle of the matrix, where repeated pairs meet
//! and are merged once. Transposing a triangle sorts its rows, so doing it
//! twice gives both halves in ascending order, with the very same weights.

use std::iter::from_fn;

use super::rounding::{self, PairWeight};
use super::{Adjacency, Duplicates, EdgeList, GraphError};

/// Beyond this total, sums of a few volumes could overflow.
pub(super) const MAX_VOLUME: f64 = 1e300;

pub(crate) struct Assembled {
    pub(crate) adjacency: Adjacency,
    /// How many edges were merged into an earlier one.
    pub(crate) merged: usize,
    /// The pairs whose weights come out differently when added in the order given, ascending.
    pub(crate) plain_sums: Vec<PairWeight>,
}

/// The rows of a graph of `n` nodes.
pub(crate) fn assemble(
    n: usize,
    mut edges: EdgeList,
    duplicates: Duplicates,
) -> Result<Assembled, GraphError> {
    if n == 0 {
        return Err(GraphError::Empty);
    }
    if edges.len() > EdgeList::MAX_LEN || n >= u32::MAX as usize {
        return Err(GraphError::TooLarge);
    }
    let errors = std::mem::take(&mut edges.errors);
    let mut lower = Triangle::group(n, edges);
    let listed = lower.targets.len();
    let (loops, plain_sums) = lower.merge_repeats(duplicates, errors);
    let loop_weights = loops.iter().flatten().filter(|&&weight| weight > 0.0);
    let merged = listed - lower.targets.len() - loop_weights.clone().count();
    if 2.0 * lower.weights.iter().flatten().sum::<f64>() + loop_weights.sum::<f64>() > MAX_VOLUME {
        return Err(GraphError::TooHeavy);
    }
    Ok(Assembled { adjacency: lower.mirror(loops), merged, plain_sums })
}

/// For each node, its neighbours of no higher number, in any order.
struct Triangle {
    offsets: Vec<u32>,
    targets: Vec<u32>,
    weights: Option<Vec<f64>>,
}

impl Triangle {
    /// A stable counting sort by each edge's higher node, which drops the edges of weight zero.
    fn group(n: usize, edges: EdgeList) -> Self {
        let given = edges.weights();
        let kept = || {
            let all = edges.pairs().iter().enumerate();
            all.filter(|&(edge, _)| given.is_none_or(|all| all[edge] > 0.0))
        };
        // Entry u + 1 serves as row u's cursor, and so finishes as its end.
        let mut offsets = vec![0; n + 1];
        kept().for_each(|(_, &[u, v])| offsets[u.max(v) as usize + 1] += 1);
        let len = starts_from_counts(&mut offsets);
        let mut targets = vec![0; len];
        let mut weights = given.map(|_| vec![0.0; len]);
        for (edge, &[u, v]) in kept() {
            let at = advance(&mut offsets[u.max(v) as usize + 1]);
            targets[at] = u.min(v);
            if let (Some(weights), Some(given)) = (&mut weights, given) {
                weights[at] = given[edge];
            }
        }
        Self { offsets, targets, weights }
    }

    /// Leaves each pair once, and returns the diagonal and the [plain sums](Assembled::plain_sums).
    fn merge_repeats(
        &mut self,
        duplicates: Duplicates,
        mut earlier_errors: Vec<PairWeight>,
    ) -> (Option<Vec<f64>>, Vec<PairWeight>) {
        rounding::add_up(&mut earlier_errors);
        let mut earlier_errors = earlier_errors.into_iter().peekable();
        let (mut errors, mut plain_sums) = (Vec::new(), Vec::new());
        let n = self.offsets.len() - 1;
        let mut loops: Option<Vec<f64>> = None;
        // One past where each node was last kept as a target.
        let mut kept_until = vec![0u32; n];
        let (mut start, mut kept) = (0, 0);
        for u in 0..n {
            let (row_start, end) = (kept as u32, self.offsets[u + 1] as usize);
            for at in start..end {
                let (v, weight) = (self.targets[at] as usize, self.weight(at));
                let mut merge = |earlier| {
                    let (merged, error) = rounding::merge(duplicates, earlier, weight);
                    errors.extend((error != 0.0).then_some(([u as u32, v as u32], error)));
                    merged
                };
                if v == u {
                    let own = &mut loops.get_or_insert_with(|| vec![0.0; n])[u];
                    *own = merge(*own);
                } else if kept_until[v] > row_start {
                    let first = kept_until[v] as usize - 1;
                    self.set_weight(first, merge(self.weight(first)));
                } else {
                    self.targets[kept] = v as u32;
                    self.set_weight(kept, weight);
                    kept += 1;
                    kept_until[v] = kept as u32;
                }
            }
            (start, self.offsets[u + 1]) = (end, kept as u32);

            errors.extend(from_fn(|| earlier_errors.next_if(|(pair, _)| pair[0] as usize == u)));
            rounding::add_up(&mut errors);
            for (pair @ [_, v], error) in errors.drain(..) {
                let sum = match &mut loops {
                    Some(loops) if v as usize == u => &mut loops[u],
                    _ => &mut self.weights_mut()[kept_until[v as usize] as usize - 1],
                };
                let plain = std::mem::replace(sum, *sum + error);
                plain_sums.extend((plain != *sum).then_some((pair, plain)));
            }
        }
        self.truncate(kept);
        (loops, plain_sums)
    }

    #[inline]
    fn weight(&self, at: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |all| all[at])
    }

    #[inline]
    fn set_weight(&mut self, at: usize, weight: f64) {
        if weight != 1.0 || self.weights.is_some() {
            self.weights_mut()[at] = weight;
        }
    }

    #[inline]
    fn weights_mut(&mut self) -> &mut [f64] {
        self.weights.get_or_insert_with(|| vec![1.0; self.targets.len()])
    }

    fn truncate(&mut self, len: usize) {
        self.targets.truncate(len);
        self.weights.iter_mut().for_each(|all| all.truncate(len));
        self.weights.take_if(|all| all.iter().all(|&weight| weight == 1.0));
    }

    /// Lays out each row as its lower neighbours followed by its higher ones.
    fn mirror(self, loops: Option<Vec<f64>>) -> Adjacency {
        let n = self.offsets.len() - 1;
        let lower_len = |u: usize| self.offsets[u + 1] - self.offsets[u];
        let mut offsets: Vec<u32> = (0..n).map(lower_len).chain([0]).collect();
        self.targets.iter().for_each(|&v| offsets[v as usize] += 1);
        let len = starts_from_counts(&mut offsets);
        let mut targets = vec![0; len];
        let mut weights = self.weights.as_ref().map(|_| vec![0.0; len]);

        let mut cursors: Vec<u32> = (0..n).map(|u| offsets[u] + lower_len(u)).collect();
        for u in 0..n {
            for from in self.offsets[u] as usize..self.offsets[u + 1] as usize {
                let to = advance(&mut cursors[self.targets[from] as usize]);
                targets[to] = u as u32;
                if let Some(weights) = &mut weights {
                    weights[to] = self.weight(from);
                }
            }
        }
        // By a row's turn its lower half is full, so its cursor stands at the higher half.
        cursors.copy_from_slice(&offsets[..n]);
        for u in 0..n {
            for from in cursors[u] as usize..offsets[u + 1] as usize {
                let to = advance(&mut cursors[targets[from] as usize]);
                targets[to] = u as u32;
                if let Some(weights) = &mut weights {
                    weights[to] = weights[from];
                }
            }
        }
        Adjacency::new(offsets, targets, weights, loops)
    }
}

/// Replaces each count with the sum of those before it, and returns the sum of all.
fn starts_from_counts(counts: &mut [u32]) -> usize {
    counts.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start)) as usize
}

#[inline]
fn advance(cursor: &mut u32) -> usize {
    *cursor += 1;
    *cursor as usize - 1
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;

    /// In fixed point, which holds these weights without rounding.
    fn exact_sum(weights: &[f64]) -> f64 {
        let unit = 2f64.powi(64);
        weights.iter().map(|weight| (weight * unit) as u128).sum::<u128>() as f64 / unit
    }

    #[test]
    fn equals_a_sorted_map_of_pairs() {
        for seed in 0..400 {
            let mut random = fastrand::Rng::with_seed(seed);
            let duplicates = [Duplicates::Sum, Duplicates::Max][random.usize(..2)];
            let choices = &[1.0, 0.0, 0.1, 0.7, 3e10][..random.usize(1..=5)];
            let n = random.u32(1..20);
            let (mut edges, mut listed, mut merged) = (EdgeList::default(), BTreeMap::new(), 0);
            for _ in 0..random.usize(..80) {
                let (u, v) = (random.u32(..n), random.u32(..n));
                let weight = choices[random.usize(..choices.len())];
                edges.push(u, v, weight);
                if weight > 0.0 {
                    listed.entry([u.max(v), u.min(v)]).or_insert_with(Vec::new).push(weight);
                }
                merged += if random.u8(..30) == 0 { edges.merge_repeats(duplicates) } else { 0 };
            }
            let (mut expected, mut plain_sums) = (BTreeMap::new(), Vec::new());
            for (&[u, v], weights) in &listed {
                let plain = weights.iter().fold(0.0, |sum, &next| duplicates.merge(sum, next));
                let weight = if duplicates == Duplicates::Sum { exact_sum(weights) } else { plain };
                expected.extend([((u, v), weight), ((v, u), weight)]);
                plain_sums.extend((plain != weight).then_some(([u, v], plain)));
            }
            let found = assemble(n as usize, edges, duplicates).unwrap();
            assert_eq!(
                merged + found.merged,
                listed.values().map(|all| all.len() - 1).sum::<usize>()
            );
            assert_eq!(found.plain_sums, plain_sums);
            let rows = found.adjacency;
            for u in 0..n {
                assert_eq!(rows.self_loop(u), expected.remove(&(u, u)).unwrap_or(0.0));
                let row = expected.range((u, 0)..(u + 1, 0)).map(|(&(_, v), &weight)| (v, weight));
                assert!(rows.neighbours(u).eq(row), "seed {seed}, row {u}");
            }
            assert_eq!(rows.weights().is_none(), expected.values().all(|&weight| weight == 1.0));
        }
    }
}
