//! From a tree to a dendrogram, in which the splits of most merit come first.

use rayon::prelude::*;

use super::{Join, Merit};
use crate::cluster::Merge;
use crate::cluster::ordered::ordered;

/// Makes each split wait for the one above it.
pub(super) fn cap_merits(joins: &mut [Join], leaves: usize) {
    for at in (0..joins.len()).rev() {
        let Join { left, right, merit, .. } = joins[at];
        for below in [left, right].iter().filter_map(|&side| (side as usize).checked_sub(leaves)) {
            joins[below].merit = joins[below].merit.min(merit);
        }
    }
}

/// Sorts and numbers the joins. `volumes` are those of the leaves.
pub(super) fn merges(joins: &[Join], volumes: Vec<f64>, merit: Merit) -> Vec<Merge> {
    let leaves = volumes.len();
    let mut order: Vec<(u64, u32)> =
        joins.iter().map(|join| ordered(join.merit)).zip(0..).collect();
    order.par_sort_unstable();
    let mut subtrees: Vec<Subtree> = Vec::with_capacity(leaves + joins.len());
    subtrees.extend(volumes.into_iter().zip(0..).map(|(volume, number)| Subtree {
        number,
        size: 1,
        volume,
    }));
    subtrees.resize(leaves + joins.len(), Subtree::default());
    let merge = |((_, at), number): ((u64, u32), u32)| {
        let join = joins[at as usize];
        let (left, right) = (subtrees[join.left as usize], subtrees[join.right as usize]);
        let (size, volume) = (left.size + right.size, left.volume + right.volume);
        subtrees[leaves + at as usize] = Subtree { number, size, volume };
        let gain = merit.gain(left.volume, right.volume, join.weight);
        Merge { left: left.number, right: right.number, size, gain }
    };
    order.into_iter().zip(leaves as u32..).map(merge).collect()
}

#[derive(Clone, Copy, Default)]
struct Subtree {
    number: u32,
    size: u32,
    volume: f64,
}
