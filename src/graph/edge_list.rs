//! Edges in the order in which they were given.

/// Pairs of node numbers with finite weights of at least zero.
#[derive(Debug, Default)]
pub(crate) struct EdgeList {
    pairs: Vec<[u32; 2]>,
    /// `None` while every edge weighs 1.
    weights: Option<Vec<f64>>,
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

    /// Makes every edge so far weigh 1.
    pub(crate) fn forget_weights(&mut self) {
        self.weights = None;
    }

    /// Replaces each node `u` with `numbers[u]`.
    pub(crate) fn renumber(&mut self, numbers: &[u32]) {
        for node in self.pairs.as_flattened_mut() {
            *node = numbers[*node as usize];
        }
    }

    #[inline]
    fn weights_mut(&mut self) -> &mut Vec<f64> {
        self.weights.get_or_insert_with(|| vec![1.0; self.pairs.len()])
    }
}
