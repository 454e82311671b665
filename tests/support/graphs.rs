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

/// A table of points with ids, in which the even and the odd ones lie far apart.
pub fn two_clouds(points: usize, dimensions: usize) -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut table = (0..dimensions).fold("id".to_owned(), |names, axis| format!("{names},x{axis}"));
    for point in 0..points {
        table += &format!("\np{point}");
        (0..dimensions)
            .for_each(|_| table += &format!(",{:.4}", 9.0 * (point % 2) as f64 + rng.f64()));
    }
    table + "\n"
}
