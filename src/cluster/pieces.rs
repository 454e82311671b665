//! The connected pieces of clusters.

use std::hint::select_unpredictable;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use rayon::prelude::*;

use super::level::Grouping;
use crate::graph::Adjacency;
use crate::parallel;

/// The labels of a row's targets are prefetched this many rows ahead.
const ROWS_AHEAD: u32 = 4;
/// One node in this many has a say in which piece is the main one.
const SAMPLE: usize = 8;

/// Splits each of the `k` clusters into its connected pieces, which are numbered by their first
/// nodes. `labels` may cover only the first nodes of `graph`, if no edge leaves those.
///
/// This is union-find with the shortcuts of Afforest (Sutton, Ben-Nun and Barak). Each node first hangs from its
/// first neighbour. Then only those outside their cluster's main piece read on, and only until they reach it: their
/// other edges lead there too, or are read from their other end.
pub(super) fn pieces(graph: &Adjacency, labels: &[u32], k: usize) -> Grouping {
    let inside = |node: u32| {
        let label = labels[node as usize];
        graph.row(node).iter().copied().filter(move |&other| labels[other as usize] == label)
    };
    let nodes = || parallel::nodes(labels.len());
    let hang = |node: u32| {
        graph.prefetch_targets(node.saturating_add(ROWS_AHEAD), labels);
        inside(node).next().map_or(node, |first| first.min(node))
    };
    let mut trees = Grouping { group: nodes().map(hang).collect(), count: 0 };
    for node in 0..labels.len() {
        let parent = trees.group[node] as usize;
        trees.group[node] =
            select_unpredictable(parent == node, trees.count as u32, trees.group[parent]);
        trees.count += usize::from(parent == node);
    }
    let (tree, main) =
        (|node: u32| trees.group[node as usize], main_trees(labels, &trees.group, k));

    let forest = Forest((0..trees.count as u32).map(AtomicU32::new).collect());
    let link = |node: u32, main: u32| {
        let mut own = tree(node);
        inside(node).any(|other| {
            own = forest.unite(own, tree(other));
            own == forest.root(main)
        })
    };
    // In leaf order a tree's nodes come in runs, and one look is enough for the rest of a run.
    nodes().for_each_with(None, |settled, node| {
        if *settled != Some(tree(node)) {
            let main = main[labels[node as usize] as usize];
            let is_settled = forest.root(tree(node)) == forest.root(main) || link(node, main);
            *settled = is_settled.then(|| tree(node));
        }
    });
    let roots = parallel::nodes(trees.count).map(|tree| forest.root(tree));
    trees.then(&Grouping::from_leaders(roots.collect()))
}

/// A union-find forest that threads share. A parent is never above its child, so in whatever order they work,
/// the root of a piece ends up being its first node.
struct Forest(Vec<AtomicU32>);

impl Forest {
    #[inline]
    fn root(&self, mut node: u32) -> u32 {
        let parent = |node: u32| self.0[node as usize].load(Relaxed);
        loop {
            let above = parent(node);
            let further = parent(above);
            if above == further {
                return above;
            }
            self.0[node as usize].store(further, Relaxed);
            node = further;
        }
    }

    /// Returns the root of the union.
    #[inline]
    fn unite(&self, mut one: u32, mut other: u32) -> u32 {
        loop {
            (one, other) = (self.root(one), self.root(other));
            let (low, high) = (one.min(other), one.max(other));
            if low == high
                || self.0[high as usize].compare_exchange(high, low, Relaxed, Relaxed).is_ok()
            {
                return low;
            }
        }
    }
}

/// One of the `trees` that is likely to lie in each cluster's main piece, by the majority vote of Boyer and Moore.
/// Any other would only cost time.
fn main_trees(labels: &[u32], trees: &[u32], k: usize) -> Vec<u32> {
    let (mut main, mut lead) = (vec![0; k], vec![0u32; k]);
    for (&label, &tree) in labels.iter().zip(trees).step_by(SAMPLE) {
        let (main, lead) = (&mut main[label as usize], &mut lead[label as usize]);
        *main = select_unpredictable(*lead == 0, tree, *main);
        *lead = *lead + 2 * u32::from(*main == tree) - 1;
    }
    main
}
