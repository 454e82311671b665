use fastrand::Rng;

use crate::{Duplicates, Graph, GraphBuilder};

/// The number of ways to weigh edges: equal, small integers, six decades, huge, tiny, 500 decades.
pub(super) const WEIGHTINGS: u64 = 6;

#[derive(Debug, Clone, Copy)]
pub(crate) enum Shape {
    /// Many components and isolated nodes.
    Scattered,
    /// Random pairs, some of them self-loops.
    Uniform,
    PowerLaw,
    Star,
    /// Linked hubs that share out the other nodes, some in pairs.
    Hubs,
    Grid,
    /// Groups of twelve with few edges between them.
    Planted,
    Bipartite,
}

impl Shape {
    pub(crate) const ALL: [Self; 8] = [
        Self::Scattered,
        Self::Uniform,
        Self::PowerLaw,
        Self::Star,
        Self::Hubs,
        Self::Grid,
        Self::Planted,
        Self::Bipartite,
    ];

    /// Node `i` has the id `i`.
    pub(crate) fn generate(self, nodes: usize, weighting: u64, seed: u64) -> Graph {
        let mut rng = Rng::with_seed(seed);
        let mut builder = GraphBuilder::new();
        for node in 0..nodes {
            let id = node.to_string();
            builder.add_edge(&id, &id, 0.0).unwrap();
        }
        for (u, v) in self.pairs(nodes, &mut rng) {
            let weight = match weighting {
                0 => 1.0,
                1 => f64::from(rng.u8(1..4)),
                2 => 10f64.powf(6.0 * rng.f64() - 3.0),
                3 => 1e280 * (1.0 + rng.f64()),
                4 => 1e-280 * (1.0 + rng.f64()),
                _ => 10f64.powf(500.0 * rng.f64() - 250.0),
            };
            builder.add_edge(&u.to_string(), &v.to_string(), weight).unwrap();
        }
        builder.build(Duplicates::Max).unwrap()
    }

    fn pairs(self, n: usize, rng: &mut Rng) -> Vec<(usize, usize)> {
        let side = n.isqrt();
        let skewed = |rng: &mut Rng| (rng.f64().powi(3) * n as f64) as usize;
        match self {
            Self::Scattered => (0..n / 2).map(|_| (rng.usize(..n), rng.usize(..n))).collect(),
            Self::Uniform => (0..3 * n).map(|_| (rng.usize(..n), rng.usize(..n))).collect(),
            Self::PowerLaw => (0..3 * n).map(|_| (skewed(rng), rng.usize(..n))).collect(),
            Self::Star => (1..n).map(|leaf| (0, leaf)).collect(),
            Self::Hubs => {
                let hubs = side.div_ceil(3);
                let core = (0..hubs).flat_map(|u| (0..u).map(move |v| (u, v)));
                let twins = (hubs + 1..n).step_by(3).map(|leaf| (leaf - 1, leaf));
                core.chain(twins).chain((hubs..n).map(|leaf| (rng.usize(..hubs), leaf))).collect()
            }
            Self::Grid => {
                let across = (1..n).filter(|node| node % side > 0).map(|node| (node - 1, node));
                across.chain((side..n).map(|node| (node - side, node))).collect()
            }
            Self::Planted => {
                let near = |u: usize, rng: &mut Rng| (u / 12 * 12 + rng.usize(..12)).min(n - 1);
                let far_or_near =
                    |u| (u, if rng.u8(..8) == 0 { rng.usize(..n) } else { near(u, rng) });
                (0..4 * n).map(|edge| edge % n).map(far_or_near).collect()
            }
            Self::Bipartite => {
                let few = side.div_ceil(4);
                (0..few).flat_map(|u| (few..n).map(move |v| (u, v))).collect()
            }
        }
    }
}

pub(crate) fn graph_of(pairs: impl IntoIterator<Item = (usize, usize)>) -> Graph {
    let mut builder = GraphBuilder::new();
    for (u, v) in pairs {
        builder.add_edge(&u.to_string(), &v.to_string(), 1.0).unwrap();
    }
    builder.build(Duplicates::Sum).unwrap()
}

pub(crate) fn ring_of_cliques(cliques: usize) -> Graph {
    let clique = |first| (0..5).flat_map(move |u| (0..u).map(move |v| (first + u, first + v)));
    let ring = (0..cliques).map(|at| (5 * at, (5 * at + 6) % (5 * cliques)));
    graph_of((0..cliques).flat_map(|at| clique(5 * at)).chain(ring))
}

/// Random pairs, of which the share `inside` is drawn within a block. Node `i` is in block `i % count`.
pub(crate) fn blocks(nodes: u32, degree: u32, count: u32, inside: f64) -> Graph {
    let mut rng = Rng::with_seed(1);
    let pair = |_| {
        let (u, v) = (rng.u32(..nodes), rng.u32(..nodes));
        (u, if rng.f64() < inside { v - v % count + u % count } else { v }, 1.0)
    };
    Graph::from_edges(nodes as usize, (0..nodes * degree / 2).map(pair), Duplicates::Max).unwrap()
}

/// `graph` and, apart from it, `pairs` single edges and as many isolated nodes.
pub(crate) fn with_crumbs(graph: &Graph, pairs: usize) -> Graph {
    let mut builder = GraphBuilder::new();
    for (u, v, weight) in graph.edges() {
        builder.add_edge(graph.ids().get(u), graph.ids().get(v), weight).unwrap();
    }
    for pair in 0..pairs {
        builder.add_edge(&format!("a{pair}"), &format!("b{pair}"), 1.0).unwrap();
        builder.add_edge(&format!("c{pair}"), &format!("c{pair}"), 0.0).unwrap();
    }
    builder.build(Duplicates::Sum).unwrap()
}

/// The same graph from a file with its rows in another order, and some of their ends swapped.
pub(crate) fn shuffled(graph: &Graph, seed: u64) -> Graph {
    let (mut rng, mut builder) = (Rng::with_seed(seed), GraphBuilder::new());
    let nodes = graph.adjacency().nodes().map(|node| (node, node, 0.0));
    let mut rows: Vec<_> = graph.edges().chain(nodes).collect();
    rng.shuffle(&mut rows);
    for (u, v, weight) in rows {
        let (u, v) = if rng.bool() { (u, v) } else { (v, u) };
        builder.add_edge(graph.ids().get(u), graph.ids().get(v), weight).unwrap();
    }
    builder.build(Duplicates::Sum).unwrap()
}
