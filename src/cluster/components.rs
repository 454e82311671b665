//! A graph's components: when they are themselves the answer, and which lie next to each other.

use foldhash::HashMap;

use crate::graph::{Graph, root};

/// A large component has at least one in this many of the largest one's nodes.
const LARGE_SHARE: u32 = 10;
/// A component with fewer nodes than this is never large.
const LEAST_NODES: u32 = 4;
/// More large components than this are no answer that a person can read.
const FEW: usize = 100;

/// The number of large components, or 0 if they are many. `ends` are the running totals of all
/// components' sizes, of which the first is the largest.
pub(super) fn large_components(ends: &[u32]) -> usize {
    let least = ends[0].div_ceil(LARGE_SHARE).max(LEAST_NODES);
    let sizes = std::iter::once(&0).chain(ends).zip(ends).map(|(start, end)| end - start);
    let large = sizes.filter(|&size| size >= least).count();
    if large <= FEW { large } else { 0 }
}

/// Tells whether a node is in the component that is [to lead](crate::graph::Proximity::leading) whatever its size.
pub(super) fn is_leading(graph: &Graph) -> impl Fn(u32) -> bool {
    let leading = graph.proximity().and_then(|it| it.leading);
    let known = leading.map(|node| (graph.component_roots(), node));
    move |node| {
        known.as_ref().is_some_and(|(roots, it)| roots[node as usize] == roots[*it as usize])
    }
}

/// Has `join` unite the `trees` of some components across the graph's [gaps](Graph::gaps), the
/// narrowest first, and returns those that are left. Each comes with one of its nodes. Two are handed
/// to `join` in their order, and their union takes the place of the later.
pub(super) fn join_across_gaps<T>(
    graph: &Graph,
    trees: Vec<(u32, T)>,
    mut join: impl FnMut(T, T) -> T,
) -> Vec<T> {
    let Some(gaps @ [_, ..]) = graph.gaps() else {
        return trees.into_iter().map(|(_, tree)| tree).collect();
    };
    let mut parent = graph.component_roots();
    let placed = trees.into_iter().enumerate();
    let mut by_root: HashMap<u32, (usize, T)> =
        placed.map(|(place, (node, tree))| (parent[node as usize], (place, tree))).collect();
    for gap in gaps {
        let [u, v] = gap.map(|node| root(&mut parent, node));
        parent[v as usize] = u;
        let union = [u, v].into_iter().filter_map(|root| by_root.remove(&root)).reduce(|a, b| {
            let (earlier, later) = if a.0 < b.0 { (a, b) } else { (b, a) };
            (later.0, join(earlier.1, later.1))
        });
        by_root.extend(union.map(|union| (u, union)));
    }
    let mut left: Vec<_> = by_root.into_values().collect();
    left.sort_unstable_by_key(|&(place, _)| place);
    left.into_iter().map(|(_, tree)| tree).collect()
}
