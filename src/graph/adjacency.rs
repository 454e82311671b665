//! Compressed sparse rows.

use std::ops::Range;

/// A symmetric matrix of positive weights, with the diagonal kept apart from the rows.
///
/// Every edge is listed in the rows of both its ends, and no row repeats a target. The rows of a
/// [`Graph`](super::Graph) ascend, which makes equal graphs equal byte for byte.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Adjacency {
    offsets: Vec<u32>,
    targets: Vec<u32>,
    /// `None` when every edge weighs 1, which saves two thirds of the memory.
    weights: Option<Vec<f64>>,
    /// `None` when no node has a self-loop.
    loops: Option<Vec<f64>>,
}

impl Adjacency {
    pub(crate) fn new(
        offsets: Vec<u32>,
        targets: Vec<u32>,
        weights: Option<Vec<f64>>,
        loops: Option<Vec<f64>>,
    ) -> Self {
        debug_assert_eq!(offsets.last().map(|&end| end as usize), Some(targets.len()));
        debug_assert!(weights.as_ref().is_none_or(|all| all.len() == targets.len()));
        debug_assert!(loops.as_ref().is_none_or(|all| all.len() + 1 == offsets.len()));
        Self { offsets, targets, weights, loops }
    }

    pub(crate) fn node_count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn nodes(&self) -> Range<u32> {
        0..self.node_count() as u32
    }

    pub(crate) fn offsets(&self) -> &[u32] {
        &self.offsets
    }

    pub(crate) fn targets(&self) -> &[u32] {
        &self.targets
    }

    pub(crate) fn weights(&self) -> Option<&[f64]> {
        self.weights.as_deref()
    }

    pub(crate) fn loops(&self) -> Option<&[f64]> {
        self.loops.as_deref()
    }

    /// Where `node`'s row lies in [`targets`](Self::targets) and [`weights`](Self::weights).
    #[inline]
    pub(crate) fn span(&self, node: u32) -> Range<usize> {
        self.offsets[node as usize] as usize..self.offsets[node as usize + 1] as usize
    }

    /// The other nodes that `node` shares an edge with.
    #[inline]
    pub(crate) fn row(&self, node: u32) -> &[u32] {
        &self.targets[self.span(node)]
    }

    /// [`row`](Self::row), with each edge's weight.
    #[inline]
    pub(crate) fn neighbours(
        &self,
        node: u32,
    ) -> impl ExactSizeIterator<Item = (u32, f64)> + Clone {
        let span = self.span(node);
        let weights = self.weights.as_ref().map(|all| &all[span.clone()]);
        let targets = self.targets[span].iter().enumerate();
        targets.map(move |(at, &target)| (target, weights.map_or(1.0, |row| row[at])))
    }

    #[inline]
    pub(crate) fn self_loop(&self, node: u32) -> f64 {
        self.loops.as_ref().map_or(0.0, |all| all[node as usize])
    }

    /// The weight of all of `node`'s edges, in which a self-loop counts once.
    #[inline]
    pub(crate) fn degree(&self, node: u32) -> f64 {
        let span = self.span(node);
        let outward = match &self.weights {
            Some(all) => all[span].iter().sum(),
            None => span.len() as f64,
        };
        outward + self.self_loop(node)
    }

    /// The same graph with node `order[i]` as node `i`, where `number` is the inverse of `order`.
    ///
    /// Its rows ascend, so neither they nor sums over them depend on the old numbers.
    pub(crate) fn renumbered(&self, order: &[u32], number: &[u32]) -> Self {
        // Entry u + 1 serves as row u's cursor, and so finishes as its end.
        let mut offsets = vec![0; order.len() + 1];
        for (at, &node) in order[..order.len() - 1].iter().enumerate() {
            offsets[at + 2] = offsets[at + 1] + self.span(node).len() as u32;
        }
        let mut targets = vec![0; self.targets.len()];
        let mut weights = self.weights.as_ref().map(|all| vec![0.0; all.len()]);
        for (&node, new) in order.iter().zip(0..) {
            for (other, weight) in self.neighbours(node) {
                let cursor = &mut offsets[number[other as usize] as usize + 1];
                targets[*cursor as usize] = new;
                if let Some(weights) = &mut weights {
                    weights[*cursor as usize] = weight;
                }
                *cursor += 1;
            }
        }
        let loops = self.loops().map(|all| order.iter().map(|&node| all[node as usize]).collect());
        Self::new(offsets, targets, weights, loops)
    }

    pub(crate) fn heap_size(&self) -> usize {
        let floats = self.weights().map_or(0, size_of_val) + self.loops().map_or(0, size_of_val);
        size_of_val(self.offsets()) + size_of_val(self.targets()) + floats
    }
}
