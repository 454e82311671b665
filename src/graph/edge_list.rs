//! Edges in the order in which they were given.

use std::collections::hash_map::Entry;

use foldhash::HashMap;

use super::Duplicates;
use super::rounding::{self, PairWeight};

/// Pairs of node numbers with weights of at least zero.
#[derive(Debug, Default)]
pub(crate) struct EdgeList {
    pairs: Vec<[u32; 2]>,
    /// The weights are left out while all are 1.
    weights: Option<Vec<f64>>,
    /// What [`merge_repeats`](Self::merge_repeats) has rounded away.
    pub(super) errors: Vec<PairWeight>,
}

impl EdgeList {
    /// Rows are indexed by `u32`, and each edge stands in two of them.
    pub(crate) const MAX_LEN: usize = u32::MAX as usize / 2;

    pub(crate) fn len(&self) -> usize {
        self.pairs.len()
    }

    pub(crate) fn pairs(&self) -> &[[u32; 2]] {
        &self.pairs
    }

    pub(crate) fn weight(&self, edge: usize) -> f64 {
        self.weights.as_ref().map_or(1.0, |weights| weights[edge])
    }

    pub(super) fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    #[inline]
    pub(crate) fn push(&mut self, u: u32, v: u32, weight: f64) {
        if weight != 1.0 || self.weights.is_some() {
            self.weights_mut().push(weight);
        }
        self.pairs.push([u, v]);
    }

    pub(crate) fn set_weight(&mut self, edge: usize, weight: f64) {
        self.weights_mut()[edge] = weight;
    }

    /// Merges repeated pairs into their first edge, just as building the graph would, and says how
    /// many there were. It suits lists that have far more edges than pairs.
    pub(crate) fn merge_repeats(&mut self, duplicates: Duplicates) -> usize {
        let (mut places, mut kept, mut merged) = (HashMap::default(), Self::default(), 0);
        let mut errors: HashMap<_, _> = self.errors.drain(..).collect();
        for (edge, &[u, v]) in self.pairs.iter().enumerate() {
            let weight = self.weights.as_ref().map_or(1.0, |all| all[edge]);
            match places.entry((u.min(v), u.max(v))) {
                _ if weight == 0.0 => {}
                Entry::Occupied(first) => {
                    let sum = &mut kept.weights_mut()[*first.get()];
                    let error;
                    (*sum, error) = rounding::merge(duplicates, *sum, weight);
                    if error != 0.0 {
                        *errors.entry([u.max(v), u.min(v)]).or_default() += error;
                    }
                    merged += 1;
                }
                Entry::Vacant(place) => {
                    place.insert(kept.len());
                    kept.push(u, v, weight);
                }
            }
        }
        *self = Self { errors: errors.into_iter().collect(), ..kept };
        merged
    }

    /// Makes every edge so far weigh 1.
    pub(crate) fn forget_weights(&mut self) {
        self.weights = None;
    }

    /// Replaces each node `u` with `numbers[u]`.
    pub(crate) fn renumber(&mut self, numbers: &[u32]) {
        for node in self.pairs.as_flattened_mut() {
            *node = numbers[*node as usize];
        }
        for (pair, _) in &mut self.errors {
            let [u, v] = pair.map(|node| numbers[node as usize]);
            *pair = [u.max(v), u.min(v)];
        }
        rounding::add_up(&mut self.errors);
    }

    #[inline]
    fn weights_mut(&mut self) -> &mut Vec<f64> {
        self.weights.get_or_insert_with(|| vec![1.0; self.pairs.len()])
    }
}
