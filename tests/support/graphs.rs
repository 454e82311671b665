//! Graphs as edge lists.

use std::fmt::Write;

/// `count` cliques of `size` nodes, each joined to the next by one edge.
///
/// Node `i` is in clique `i / size`.
pub fn ring_of_cliques(count: usize, size: usize) -> String {
    let mut text = String::new();
    for first in (0..count * size).step_by(size) {
        for u in first..first + size {
            (first..u).for_each(|v| writeln!(text, "{v} {u}").unwrap());
        }
        writeln!(text, "{first} {}", (first + size + 1) % (count * size)).unwrap();
    }
    text
}

/// A path through all `nodes`, and random edges up to `edges` lines in all.
pub fn random(nodes: usize, edges: usize, seed: u64) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let path = (1..nodes).map(|v| (v - 1, v));
    let chords = std::iter::repeat_with(|| (random.usize(..nodes), random.usize(..nodes)));
    path.chain(chords).take(edges.max(nodes - 1)).fold(String::new(), |mut text, (u, v)| {
        writeln!(text, "{u} {v}").unwrap();
        text
    })
}
