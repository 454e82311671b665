//! Compressed sparse rows.

use std::ops::Range;

use crate::prefetch::{is_large, prefetch};

/// Rows that are read out of order are prefetched this many ahead.
const ROWS_AHEAD: usize = 8;
/// The cache has room for this many reads that are under way.
pub(crate) const ARCS_AHEAD: usize = 32;

/// A symmetric matrix of positive weights, with the diagonal kept apart from the rows.
///
/// Every edge is listed in the rows of both its ends, and no row repeats a target. The rows of a
/// [`Graph`](super::Graph) ascend, which makes equal graphs equal byte for byte.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Adjacency {
    offsets: Vec<u32>,
    targets: Vec<u32>,
    /// The weights are left out when all are 1, which saves two thirds of the memory.
    weights: Option<Vec<f64>>,
    /// The weight of each node's self-loop, if any node has one.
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

    /// The same edges with these self-`loops`.
    pub(crate) fn with_loops(self, loops: Vec<f64>) -> Self {
        let loops = Some(loops).filter(|all| all.iter().any(|&weight| weight > 0.0));
        Self::new(self.offsets, self.targets, self.weights, loops)
    }

    pub(crate) fn node_count(&self) -> usize {
        self.offsets.len() - 1
    }

    pub(crate) fn nodes(&self) -> Range<u32> {
        0..self.node_count() as u32
    }

    /// The number of nodes with an edge to another.
    pub(crate) fn linked_nodes(&self) -> usize {
        self.offsets.windows(2).filter(|ends| ends[0] < ends[1]).count()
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

    /// The weights of that [`row`](Self::row), unless all of the graph's are 1.
    #[inline]
    pub(crate) fn row_weights(&self, node: u32) -> Option<&[f64]> {
        self.weights.as_ref().map(|all| &all[self.span(node)])
    }

    /// The other nodes that `node` shares an edge with, each with that edge's weight.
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

    /// Starts loading the first arcs of `node`.
    #[inline]
    fn prefetch_row(&self, node: u32) {
        let start = self.offsets[node as usize] as usize;
        prefetch(&self.targets, start);
        self.weights.iter().for_each(|all| prefetch(all, start));
    }

    /// Starts loading the entries of a `table` that the first arcs of `node` lead to, if there is such a node.
    #[inline]
    pub(crate) fn prefetch_targets<T>(&self, node: u32, table: &[T]) {
        if is_large(table) && self.nodes().contains(&node) {
            self.row(node).iter().take(ARCS_AHEAD).for_each(|&to| prefetch(table, to as usize));
        }
    }

    /// As many targets as `node` has, from so many arcs `ahead` on, for a loop that takes the rows in order.
    #[inline]
    pub(crate) fn targets_ahead(&self, node: u32, ahead: usize) -> &[u32] {
        let span = self.span(node);
        self.targets.get(span.start + ahead..span.end + ahead).unwrap_or_default()
    }

    /// For a loop over scattered nodes, which reads the `table` at their targets: asks for what the `coming` ones need.
    #[inline]
    pub(crate) fn prefetch_coming<T>(&self, coming: &[u32], table: &[T]) {
        if let Some(coming) = coming.first_chunk::<{ 2 * ROWS_AHEAD }>() {
            prefetch(&self.offsets, coming[2 * ROWS_AHEAD - 1] as usize);
            self.prefetch_row(coming[ROWS_AHEAD]);
            self.prefetch_targets(coming[ROWS_AHEAD / 2], table);
        }
    }

    #[inline]
    pub(crate) fn self_loop(&self, node: u32) -> f64 {
        self.loops.as_ref().map_or(0.0, |all| all[node as usize])
    }

    /// Whether `node` has one edge, and that to another node.
    #[inline]
    pub(crate) fn is_pendant(&self, node: u32) -> bool {
        self.span(node).len() == 1 && self.self_loop(node) == 0.0
    }

    /// The weight of the edge between `u` and `v`, if there is one. The row of `u` has to ascend.
    pub(crate) fn weight_between(&self, u: u32, v: u32) -> Option<f64> {
        if u == v {
            return Some(self.self_loop(u)).filter(|&weight| weight > 0.0);
        }
        let at = self.span(u).start + self.row(u).binary_search(&v).ok()?;
        Some(self.weights().map_or(1.0, |all| all[at]))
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

    /// The rows of some `members` among themselves. They have consecutive `places`, in their order.
    pub(crate) fn induced(&self, members: &[u32], places: &[u32]) -> Self {
        let first = members.first().map_or(0, |&node| places[node as usize]);
        let (mut offsets, mut targets) = (Vec::with_capacity(members.len() + 1), Vec::new());
        let most = members.iter().map(|&node| self.span(node).len()).sum();
        targets.reserve_exact(most);
        // In a loop of their own, the reads overlap.
        for (at, &node) in members.iter().enumerate() {
            self.prefetch_coming(&members[at..], places);
            targets.extend(
                self.row(node).iter().map(|&other| places[other as usize].wrapping_sub(first)),
            );
        }
        let is_member = |target: u32| (target as usize) < members.len();
        let kept = targets.iter().filter(|&&target| is_member(target)).count();
        let mut weights = self.weights().map(|_| vec![0.0; kept + 1]);
        let (mut read, mut len) = (0, 0);
        offsets.push(0);
        for &node in members {
            for (_, weight) in self.neighbours(node) {
                // An arc that leaves is written too, and then written over. That saves a branch.
                let target = targets[read];
                targets[len] = target;
                weights.iter_mut().for_each(|all| all[len] = weight);
                (read, len) = (read + 1, len + usize::from(is_member(target)));
            }
            offsets.push(len as u32);
        }
        targets.truncate(len);
        weights.iter_mut().for_each(|all| all.truncate(len));
        let loops =
            self.loops().map(|all| members.iter().map(|&node| all[node as usize]).collect());
        Self::new(offsets, targets, weights, loops)
    }

    pub(crate) fn heap_size(&self) -> usize {
        let floats = self.weights().map_or(0, size_of_val) + self.loops().map_or(0, size_of_val);
        size_of_val(self.offsets()) + size_of_val(self.targets()) + floats
    }
}
