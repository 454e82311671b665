//! From a list of edges to sorted symmetric rows, by counting alone, in O(n + m).
//!
//! The edges are first grouped into the lower triangle of the matrix, where repeated pairs meet
//! and are merged once, in the order given. Transposing a triangle sorts its rows, so doing it
//! twice gives both halves in ascending order, with the very same weights.

use super::{Adjacency, Duplicates, EdgeList, GraphError};

/// Beyond this total, sums of a few volumes could overflow.
pub(super) const MAX_VOLUME: f64 = 1e300;

/// The rows of a graph of `n` nodes, and how many edges were merged into an earlier one.
pub(crate) fn assemble(
    n: usize,
    edges: EdgeList,
    duplicates: Duplicates,
) -> Result<(Adjacency, usize), GraphError> {
    if n == 0 {
        return Err(GraphError::Empty);
    }
    if edges.len() > EdgeList::MAX_LEN || n >= u32::MAX as usize {
        return Err(GraphError::TooLarge);
    }
    let mut lower = Triangle::group(n, edges);
    let listed = lower.targets.len();
    let loops = lower.merge_repeats(duplicates);
    let loop_weights = loops.iter().flatten().filter(|&&weight| weight > 0.0);
    let merged = listed - lower.targets.len() - loop_weights.clone().count();
    if 2.0 * lower.weights.iter().flatten().sum::<f64>() + loop_weights.sum::<f64>() > MAX_VOLUME {
        return Err(GraphError::TooHeavy);
    }
    Ok((lower.mirror(loops), merged))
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

    /// Leaves each pair once, and takes out the diagonal.
    fn merge_repeats(&mut self, duplicates: Duplicates) -> Option<Vec<f64>> {
        let n = self.offsets.len() - 1;
        let mut loops: Option<Vec<f64>> = None;
        // One past where each node was last kept as a target.
        let mut kept_until = vec![0u32; n];
        let (mut start, mut kept) = (0, 0);
        for u in 0..n {
            let (row_start, end) = (kept as u32, self.offsets[u + 1] as usize);
            for at in start..end {
                let (v, weight) = (self.targets[at] as usize, self.weight(at));
                if v == u {
                    let own = &mut loops.get_or_insert_with(|| vec![0.0; n])[u];
                    *own = duplicates.merge(*own, weight);
                } else if kept_until[v] > row_start {
                    let first = kept_until[v] as usize - 1;
                    self.set_weight(first, duplicates.merge(self.weight(first), weight));
                } else {
                    self.targets[kept] = v as u32;
                    self.set_weight(kept, weight);
                    kept += 1;
                    kept_until[v] = kept as u32;
                }
            }
            (start, self.offsets[u + 1]) = (end, kept as u32);
        }
        self.truncate(kept);
        loops
    }

    #[inline]
    fn weight(&self, at: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |all| all[at])
    }

    #[inline]
    fn set_weight(&mut self, at: usize, weight: f64) {
        if weight != 1.0 || self.weights.is_some() {
            self.weights.get_or_insert_with(|| vec![1.0; self.targets.len()])[at] = weight;
        }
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

    #[test]
    fn equals_a_sorted_map_of_pairs() {
        for seed in 0..400 {
            let mut random = fastrand::Rng::with_seed(seed);
            let duplicates = [Duplicates::Sum, Duplicates::Max][random.usize(..2)];
            let choices = &[1.0, 0.0, 0.1, 0.7, 3e10][..random.usize(1..=5)];
            let n = random.u32(1..20);
            let (mut edges, mut expected, mut positive) = (EdgeList::default(), BTreeMap::new(), 0);
            for _ in 0..random.usize(..80) {
                let (u, v) = (random.u32(..n), random.u32(..n));
                let weight = choices[random.usize(..choices.len())];
                edges.push(u, v, weight);
                if weight > 0.0 {
                    positive += 1;
                    let merged = duplicates.merge(*expected.get(&(u, v)).unwrap_or(&0.0), weight);
                    expected.extend([((u, v), merged), ((v, u), merged)]);
                }
            }
            let (rows, merged) = assemble(n as usize, edges, duplicates).unwrap();
            assert_eq!(merged, positive - expected.keys().filter(|(u, v)| u <= v).count());
            for u in 0..n {
                assert_eq!(rows.self_loop(u), expected.remove(&(u, u)).unwrap_or(0.0));
                let row = expected.range((u, 0)..(u + 1, 0)).map(|(&(_, v), &weight)| (v, weight));
                assert!(rows.neighbours(u).eq(row), "seed {seed}, row {u}");
            }
            assert_eq!(rows.weights().is_none(), expected.values().all(|&weight| weight == 1.0));
        }
    }
}
