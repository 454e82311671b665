//! From merges in the order of their discovery to a dendrogram.

use rayon::prelude::*;

use super::Join;
use crate::Graph;
use crate::cluster::Merge;
use crate::cluster::components::{is_leading, join_across_gaps};

/// The gain of joining two whole components, each of which has association 1.
const COMPONENT_GAIN: f64 = -1.0;

/// Orders and numbers the joins, then joins the components: across any gaps, and else from the smallest up.
///
/// The first `out_of_turn` joins gain, or would but for underflow. The others are in greedy order.
pub(super) fn in_greedy_order(
    graph: &Graph,
    nodes: &[u32],
    mut joins: Vec<Join>,
    out_of_turn: usize,
) -> Vec<Merge> {
    let node_count = nodes.len();
    let positive =
        out_of_turn + joins[out_of_turn..].iter().take_while(|join| join.gain > 0.0).count();
    sort_by_gain(node_count, &mut joins[..positive]);

    let mut roots: Vec<Root> = nodes.iter().map(|&id| Root { id, size: 1 }).collect();
    let mut merges = Vec::with_capacity(node_count - 1);
    let mut merge = |left: Root, right: Root, gain| {
        let union = Root { id: (node_count + merges.len()) as u32, size: left.size + right.size };
        merges.push(Merge { left: left.id, right: right.id, size: union.size, gain });
        union
    };
    for Join { kept, absorbed, gain } in joins {
        let (a, b) = (roots[kept as usize], std::mem::take(&mut roots[absorbed as usize]));
        roots[kept as usize] = if a.size >= b.size { merge(a, b, gain) } else { merge(b, a, gain) };
    }

    // The side with the larger component goes to the left, so the largest leads the leaf order.
    let all = nodes.iter().copied().zip(roots).rev();
    let mut components: Vec<_> = all.filter(|(_, root)| root.size > 0).collect();
    let is_leading = is_leading(graph);
    components.sort_by_key(|&(node, root)| (is_leading(node), root.size));
    let mut join = |smaller, larger| merge(larger, smaller, COMPONENT_GAIN);
    join_across_gaps(graph, components, &mut join).into_iter().reduce(join);
    merges
}

/// A cluster that is not merged yet, by its number in the dendrogram.
#[derive(Clone, Copy, Default)]
struct Root {
    id: u32,
    size: u32,
}

/// Positive gains only fall toward the root, so their order is the greedy one.
fn sort_by_gain(node_count: usize, joins: &mut [Join]) {
    // Rounding can lift a gain above that of a merge it builds on, which must still come first.
    let mut ceiling = vec![f64::INFINITY; node_count];
    for join in joins.iter_mut() {
        let below = ceiling[join.kept as usize].min(ceiling[join.absorbed as usize]);
        join.gain = join.gain.min(below);
        ceiling[join.kept as usize] = join.gain;
    }
    joins.par_sort_by_key(|join| std::cmp::Reverse(join.gain.to_bits()));
}
