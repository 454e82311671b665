//! Joining the trees of a graph's components into one.
//!
//! Large components are parted first: at their widest gaps if the graph has any, and else as modularity
//! would have it. Small ones must not use up k, so they form one *pool*. At the coarsest cuts it stays with a
//! community. It comes off when the large components have given their communities, and only then is it
//! split itself.

use std::collections::VecDeque;

use super::Join;
use super::order::{Forest, rank};
use super::tuning::{POOL_MERIT, SMALL_COMPONENT};
use crate::Graph;
use crate::cluster::components::{is_leading, join_across_gaps};

/// Makes positive merits lower than any others, and keeps their order.
const DEMOTION: f64 = 1e-30;

/// A subtree of one or more whole components.
#[derive(Clone, Copy)]
pub(super) struct Bundle {
    pub(super) root: u32,
    pub(super) volume: f64,
}

/// Joins the trees of a `forest`, which are the `graph`'s `components`.
pub(super) fn join(graph: &Graph, forest: &mut Forest, mut components: Vec<Bundle>) {
    let heaviest = components.iter().fold(0.0, |most, component| component.volume.max(most));
    let is_leading = is_leading(graph);
    let rank = |it: &&Bundle| (is_leading(first_leaf(forest, it.root)), forest.size(it.root));
    let largest = components.iter().rev().max_by_key(rank);
    let largest = largest.map_or(0, |component| component.root);
    components.sort_by(|a, b| a.volume.total_cmp(&b.volume));
    let (small, large): (Vec<_>, Vec<_>) = components.into_iter().partition(|component| {
        component.volume <= SMALL_COMPONENT * heaviest && component.root != largest
    });
    let mut joiner = Joiner { forest, first: largest };
    let large = large.into_iter().map(|it| (first_leaf(joiner.forest, it.root), it)).collect();
    let mut large = join_across_gaps(graph, large, |one, other| joiner.unite(one, other));
    large.sort_by(|a, b| a.volume.total_cmp(&b.volume));
    if let (Some(main), Some(pool)) = (joiner.bundle(large), joiner.bundle(small)) {
        joiner.demote(pool.root);
        joiner.graft(main, pool);
    }
}

fn first_leaf(forest: &Forest, mut subtree: u32) -> u32 {
    while let Some(at) = forest.top(subtree) {
        subtree = forest.joins[at].left;
    }
    subtree
}

struct Joiner<'a> {
    forest: &'a mut Forest,
    /// The subtree with the largest component, which stays leftmost.
    first: u32,
}

impl Joiner<'_> {
    fn push(&mut self, left: Bundle, right: Bundle, merit: f64) -> u32 {
        let (forest, volumes) = (&mut *self.forest, [left.volume, right.volume]);
        forest.joins.push(Join { left: left.root, right: right.root, weight: 0.0, volumes });
        forest.sizes.push(forest.size(left.root) + forest.size(right.root));
        forest.merits.push(merit);
        (forest.leaves + forest.joins.len() - 1) as u32
    }

    /// Joins the two lightest again and again, as Huffman's code does. That loses the least
    /// modularity each time.
    fn bundle(&mut self, ascending: Vec<Bundle>) -> Option<Bundle> {
        let (mut single, mut joined) = (VecDeque::from(ascending), VecDeque::<Bundle>::new());
        loop {
            let mut lightest = || match (single.front(), joined.front()) {
                (Some(one), Some(other)) if other.volume < one.volume => joined.pop_front(),
                _ => single.pop_front().or_else(|| joined.pop_front()),
            };
            let light = lightest()?;
            let Some(heavy) = lightest() else { return Some(light) };
            joined.push_back(self.unite(light, heavy));
        }
    }

    fn unite(&mut self, one: Bundle, other: Bundle) -> Bundle {
        let [left, right] = if one.root == self.first { [one, other] } else { [other, one] };
        // No split within a component should wait because parting components is worth less.
        let mut merit = self.forest.merit.of(left.volume, right.volume, 0.0);
        for side in [left, right] {
            merit =
                self.forest.top(side.root).map_or(merit, |at| self.forest.merits[at].max(merit));
        }
        let root = self.push(left, right, merit);
        if left.root == self.first {
            self.first = root;
        }
        Bundle { root, volume: left.volume + right.volume }
    }

    /// Puts the splits below `root` that raise modularity after all others that do.
    fn demote(&mut self, root: u32) {
        let (forest, mut pending) = (&mut *self.forest, vec![root]);
        while let Some(subtree) = pending.pop() {
            if let Some(at) = forest.top(subtree).filter(|&at| forest.merits[at] > 0.0) {
                forest.merits[at] *= DEMOTION;
                pending.extend([forest.joins[at].left, forest.joins[at].right]);
            }
        }
    }

    /// Joins the `pool` to the last community of `main` in the leaf order, where it parts no
    /// component. The joins above it have more merit, so they still sort after it.
    fn graft(&mut self, main: Bundle, pool: Bundle) {
        let (mut above, mut community, forest) = (None, main, &mut *self.forest);
        while let Some(at) = forest.top(community.root)
            && rank(forest.merits[at]) > rank(POOL_MERIT)
        {
            forest.sizes[at] += forest.size(pool.root);
            let Join { right, volumes: [_, volume], .. } = &mut forest.joins[at];
            (above, community) = (Some(at), Bundle { root: *right, volume: *volume });
            *volume += pool.volume;
        }
        let union = self.push(community, pool, POOL_MERIT);
        above.into_iter().for_each(|at| self.forest.joins[at].right = union);
    }
}
