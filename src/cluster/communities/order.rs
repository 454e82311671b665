//! From a tree to a dendrogram, in which the splits of most merit come first.

use rayon::prelude::*;

use super::{Join, Merit};
use crate::cluster::Merge;
use crate::cluster::ordered::ordered;
use crate::parallel;

/// Trees over some leaves. All lists have an entry for each join.
pub(super) struct Forest {
    pub(super) leaves: usize,
    pub(super) joins: Vec<Join>,
    /// The leaves below it.
    pub(super) sizes: Vec<u32>,
    /// The merit of splitting it, but no more than that of the join above.
    pub(super) merits: Vec<f64>,
    pub(super) merit: Merit,
}

impl Forest {
    /// Each of the `joins` must come after those below it.
    pub(super) fn new(leaves: usize, joins: Vec<Join>, merit: Merit) -> Self {
        let below = |side: u32| (side as usize).checked_sub(leaves);
        let sizes = || {
            let mut sizes = Vec::with_capacity(leaves);
            for &Join { left, right, .. } in &joins {
                let size = |side| below(side).map_or(1, |at| sizes[at]);
                sizes.push(size(left) + size(right));
            }
            sizes
        };
        let merits = || {
            let mut merits = Vec::with_capacity(leaves);
            let own = |join: &Join| merit.of(join.volumes[0], join.volumes[1], join.weight);
            merits.par_extend(parallel::items(&joins).map(own));
            for (at, join) in joins.iter().enumerate().rev() {
                let most: f64 = merits[at];
                for side in [join.left, join.right] {
                    let side = &mut merits[below(side).unwrap_or(at)];
                    *side = most.min(*side);
                }
            }
            merits
        };
        let (merits, sizes) = parallel::join(leaves, merits, sizes);
        Self { leaves, joins, sizes, merits, merit }
    }

    /// The join that makes `subtree`, unless that is a leaf.
    pub(super) fn top(&self, subtree: u32) -> Option<usize> {
        (subtree as usize).checked_sub(self.leaves)
    }

    pub(super) fn size(&self, subtree: u32) -> u32 {
        self.top(subtree).map_or(1, |at| self.sizes[at])
    }

    /// Sorts and numbers the joins, which must form one tree.
    pub(super) fn merges(self) -> Vec<Merge> {
        let key = |at: u32| u64::from(rank(self.merits[at as usize])) << 32 | u64::from(at);
        let mut order: Vec<u64> = parallel::nodes(self.joins.len()).map(key).collect();
        order.par_sort();
        let mut number = vec![0; order.len()];
        let unions = order.iter().zip(self.leaves as u32..);
        unions.for_each(|(&key, union)| number[key as u32 as usize] = union);
        let merge = |&key: &u64| {
            let Join { left, right, weight, volumes: [a, b] } = self.joins[key as u32 as usize];
            let [left, right] = [left, right].map(|it| self.top(it).map_or(it, |at| number[at]));
            let (size, gain) = (self.sizes[key as u32 as usize], self.merit.gain(a, b, weight));
            Merge { left, right, size, gain }
        };
        parallel::items(&order).map(merge).collect()
    }
}

/// A merit to six digits, which leaves room in a key for the join. Of equals, the one that was made first comes
/// first.
pub(super) fn rank(merit: f64) -> u32 {
    (ordered(merit) >> 32) as u32
}
