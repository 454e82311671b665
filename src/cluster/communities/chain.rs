//! The quickest tree over a handful of nodes: one cluster that takes them in one by one.

use std::hint::select_unpredictable;

use super::subgraph::Part;
use super::tuning::WITHIN_ATOMS;
use super::{Join, Slots};

/// There is an entry for each node, and one for all that lie outside.
const ENTRIES: usize = WITHIN_ATOMS.chain + 1;

/// Fills the `slots` with the tree of a connected `part`. It starts from the longest row, and goes on with the
/// neighbour that has the greatest share of its volume in the cluster.
pub(super) fn join_all(part: Part<'_>, slots: Slots<'_>) {
    let (level, n) = (&part.whole.level, part.nodes.len());
    part.prefetch_coming();
    if n == 1 {
        return;
    }
    let (mut volumes, mut inward) = ([0.0; ENTRIES], [0.0; ENTRIES]);
    volumes.iter_mut().zip(part.nodes).for_each(|(own, &node)| *own = level.volume[node as usize]);
    let subtree = |at: usize| part.whole.subtrees[part.nodes[at] as usize];
    let (mut newest, mut root, mut volume) = (n - 1, subtree(n - 1), volumes[n - 1]);
    for (join, union) in slots.joins.iter_mut().zip(slots.first..) {
        inward[newest] = f64::NEG_INFINITY;
        for (other, weight) in level.edges.neighbours(part.nodes[newest]) {
            inward[part.number(other).min(n as u32) as usize] += weight;
        }
        let mut best = (false, 0);
        for at in 0..n {
            // A share may underflow, and that neighbour must still beat all other nodes.
            let share = (inward[at] > 0.0, (inward[at] / volumes[at]).to_bits());
            (best, newest) = select_unpredictable(share > best, (share, at), (best, newest));
        }
        let sides = [(root, volume), (subtree(newest), volumes[newest])];
        *join = Join::of(sides, inward[newest]);
        (root, volume) = (union, volume + volumes[newest]);
    }
}
