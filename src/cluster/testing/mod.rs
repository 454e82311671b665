//! Random graphs, and slow methods to check the fast ones against.

pub(super) mod naive;
mod shapes;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
pub(super) use shapes::Shape;

use crate::Graph;

/// The same `cases` on every run.
pub(super) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(super) fn any_graph(max_nodes: usize) -> impl Strategy<Value = Graph> {
    (prop::sample::select(&Shape::ALL), 1..=max_nodes, 0..shapes::WEIGHTINGS, any::<u64>())
        .prop_map(|(shape, nodes, weighting, seed)| shape.generate(nodes, weighting, seed))
}

pub(super) fn with_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}
