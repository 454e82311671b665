//! From a list of edges to sorted symmetric rows, by counting alone, in O(n + m).
//!
//! Transposing a matrix sorts its rows. So the edges are grouped by their lower ends, and transposed
//! into the lower triangle, where repeated pairs lie side by side and are merged once. That triangle
//! and its transpose are both halves in ascending order, with the very same weights.

use std::ops::Range;

use super::group::{Arcs, Blocks, Rows};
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

/// Lays out the rows of a graph of `n` nodes.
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
    let upper = group(n, edges);
    let mut lower = group(n, Transpose::<false>(upper));
    let listed = lower.targets.len();
    let (loops, plain_sums) = lower.merge_repeats(duplicates, errors);
    let loop_weights = loops.iter().flatten().filter(|&&weight| weight > 0.0);
    let merged = listed - lower.targets.len() - loop_weights.clone().count();
    if 2.0 * lower.weights.iter().flatten().sum::<f64>() + loop_weights.sum::<f64>() > MAX_VOLUME {
        return Err(GraphError::TooHeavy);
    }
    let Rows { offsets, targets, weights } = group(n, Transpose::<true>(lower));
    Ok(Assembled {
        adjacency: Adjacency::new(offsets, targets, weights, loops),
        merged,
        plain_sums,
    })
}

fn group(n: usize, arcs: impl Arcs) -> Rows {
    let blocks = Blocks::new(n, &arcs);
    drop(arcs);
    blocks.into_rows()
}

/// Each edge is an arc from its lower end, unless its weight is zero.
impl Arcs for EdgeList {
    fn items(&self) -> usize {
        self.len()
    }

    fn arcs(&self) -> usize {
        self.len()
    }

    fn is_weighted(&self) -> bool {
        self.weights().is_some()
    }

    #[inline]
    fn visit(&self, edges: Range<usize>, mut visit: impl FnMut(u32, u32, f64)) {
        let weights = self.weights();
        for (&[u, v], edge) in self.pairs()[edges.clone()].iter().zip(edges) {
            let weight = weights.map_or(1.0, |all| all[edge]);
            if weight > 0.0 {
                visit(u.min(v), u.max(v), weight);
            }
        }
    }
}

/// The arcs of some rows backwards, and if `AND_ITSELF` also as they are.
struct Transpose<const AND_ITSELF: bool>(Rows);

impl<const AND_ITSELF: bool> Arcs for Transpose<AND_ITSELF> {
    fn items(&self) -> usize {
        self.0.targets.len()
    }

    fn arcs(&self) -> usize {
        self.items() << usize::from(AND_ITSELF)
    }

    fn is_weighted(&self) -> bool {
        self.0.weights.is_some()
    }

    #[inline]
    fn visit(&self, arcs: Range<usize>, mut visit: impl FnMut(u32, u32, f64)) {
        let rows = &self.0;
        let mut u = rows.offsets[1..].partition_point(|&end| end as usize <= arcs.start);
        for at in arcs {
            // The first step needs no branch, and only an empty row takes a second.
            u += usize::from(rows.offsets[u + 1] as usize <= at);
            while rows.offsets[u + 1] as usize <= at {
                u += 1;
            }
            let (v, weight) = (rows.targets[at], rows.weight(at));
            visit(v, u as u32, weight);
            if AND_ITSELF {
                visit(u as u32, v, weight);
            }
        }
    }
}

impl Rows {
    /// Leaves each pair of the sorted lower triangle once, and returns the diagonal and the
    /// [plain sums](Assembled::plain_sums).
    fn merge_repeats(
        &mut self,
        duplicates: Duplicates,
        mut earlier_errors: Vec<PairWeight>,
    ) -> (Option<Vec<f64>>, Vec<PairWeight>) {
        rounding::add_up(&mut earlier_errors);
        let mut earlier_errors = earlier_errors.into_iter().peekable();
        let (n, mut loops, mut plain_sums) = (self.offsets.len() - 1, None, Vec::new());
        let (mut at, mut kept) = (0, 0);
        for u in 0..n {
            let end = self.offsets[u + 1] as usize;
            while at < end {
                let (v, mut plain, mut error) = (self.targets[at], self.weight(at), 0.0);
                at += 1;
                while at < end && self.targets[at] == v {
                    let (merged, lost) = rounding::merge(duplicates, plain, self.weight(at));
                    (plain, error, at) = (merged, error + lost, at + 1);
                }
                let pair = [u as u32, v];
                error += earlier_errors.next_if(|it| it.0 == pair).map_or(0.0, |it| it.1);
                let weight = plain + error;
                if weight != plain {
                    plain_sums.push((pair, plain));
                }
                if v as usize == u {
                    loops.get_or_insert_with(|| vec![0.0; n])[u] = weight;
                } else {
                    self.targets[kept] = v;
                    self.set_weight(kept, weight);
                    kept += 1;
                }
            }
            self.offsets[u + 1] = kept as u32;
        }
        self.targets.truncate(kept);
        self.weights.iter_mut().for_each(|all| all.truncate(kept));
        self.weights.take_if(|all| all.iter().all(|&weight| weight == 1.0));
        (loops, plain_sums)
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
