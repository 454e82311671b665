//! Joining the trees of a graph's components into one.
//!
//! Large components are parted first: at their widest gaps if the graph has any, and else as modularity
//! would have it. Small ones must not use up k, so they form one *pool*. At the coarsest cuts it stays with a
//! community. It comes off when the large components have given their communities, and only then is it
//! split itself.

use std::collections::VecDeque;

use super::tuning::{POOL_MERIT, SMALL_COMPONENT};
use super::{Join, Merit};
use crate::Graph;
use crate::cluster::components::join_across_gaps;

/// Makes positive merits lower than any others, and keeps their order.
const DEMOTION: f64 = 1e-30;

/// A subtree of one or more whole components.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Bundle {
    pub(super) root: u32,
    pub(super) size: u32,
    pub(super) volume: f64,
}

/// Adds the joins between `components` to those within them, whose merits must be capped.
pub(super) fn join(
    graph: &Graph,
    joins: &mut Vec<Join>,
    mut components: Vec<Bundle>,
    merit: Merit,
) {
    let heaviest = components.iter().fold(0.0, |most, component| component.volume.max(most));
    let largest = components.iter().rev().max_by_key(|component| component.size);
    let largest = largest.map_or(0, |component| component.root);
    components.sort_by(|a, b| a.volume.total_cmp(&b.volume));
    let (small, large): (Vec<_>, Vec<_>) = components.into_iter().partition(|component| {
        component.volume <= SMALL_COMPONENT * heaviest && component.root != largest
    });
    let mut forest = Forest { joins, leaves: graph.node_count(), merit, first: largest };
    let large = large.into_iter().map(|it| (forest.first_leaf(it.root), it)).collect();
    let mut large = join_across_gaps(graph, large, |one, other| forest.unite(one, other));
    large.sort_by(|a, b| a.volume.total_cmp(&b.volume));
    if let (Some(main), Some(pool)) = (forest.bundle(large), forest.bundle(small)) {
        forest.demote(pool.root);
        forest.graft(main.root, pool.root);
    }
}

struct Forest<'a> {
    joins: &'a mut Vec<Join>,
    leaves: usize,
    merit: Merit,
    /// The subtree with the largest component, which stays leftmost.
    first: u32,
}

impl Forest<'_> {
    /// The join that makes `subtree`, unless that is a leaf.
    fn top(&mut self, subtree: u32) -> Option<&mut Join> {
        self.joins.get_mut((subtree as usize).checked_sub(self.leaves)?)
    }

    fn first_leaf(&mut self, mut subtree: u32) -> u32 {
        while let Some(join) = self.top(subtree) {
            subtree = join.left;
        }
        subtree
    }

    fn push(&mut self, left: u32, right: u32, merit: f64) -> u32 {
        self.joins.push(Join { left, right, weight: 0.0, merit });
        (self.leaves + self.joins.len() - 1) as u32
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
        let mut merit = self.merit.of(left.volume, right.volume, 0.0);
        for side in [left, right] {
            merit = self.top(side.root).map_or(merit, |below| below.merit.max(merit));
        }
        let root = self.push(left.root, right.root, merit);
        if left.root == self.first {
            self.first = root;
        }
        Bundle { root, size: left.size + right.size, volume: left.volume + right.volume }
    }

    /// Puts the splits below `root` that raise modularity after all others that do.
    fn demote(&mut self, root: u32) {
        let mut pending = vec![root];
        while let Some(subtree) = pending.pop() {
            if let Some(join) = self.top(subtree).filter(|join| join.merit > 0.0) {
                join.merit *= DEMOTION;
                pending.extend([join.left, join.right]);
            }
        }
    }

    /// Joins the `pool` to the last community of `main` in the leaf order, where it parts no
    /// component. The joins above it have more merit, so they still sort after it.
    fn graft(&mut self, main: u32, pool: u32) {
        let (mut above, mut community) = (None, main);
        while let Some(join) = self.top(community).filter(|join| join.merit > POOL_MERIT) {
            (above, community) = (Some(community), join.right);
        }
        let union = self.push(community, pool, POOL_MERIT);
        if let Some(join) = above.and_then(|subtree| self.top(subtree)) {
            join.right = union;
        }
    }
}
