//! Random graphs, and slow methods to check the fast ones against.

pub(super) mod naive;
mod shapes;

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
pub(super) use shapes::{Shape, blocks, graph_of, ring_of_cliques, shuffled, with_crumbs};

use crate::{Control, CutOptions, Graph, Hierarchy, Objective, Partition, Refine};

/// Settings that give the same `cases` on every run.
pub(super) fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..Config::default() }
}

pub(super) fn any_graph(max_nodes: usize) -> impl Strategy<Value = Graph> {
    graphs(max_nodes, shapes::WEIGHTINGS)
}

/// Any graph without weights so far apart that their sums lose the smaller ones.
pub(super) fn any_ordinary_graph(max_nodes: usize) -> impl Strategy<Value = Graph> {
    graphs(max_nodes, shapes::WEIGHTINGS - 1)
}

fn graphs(max_nodes: usize, weightings: u64) -> impl Strategy<Value = Graph> {
    (prop::sample::select(&Shape::ALL), 1..=max_nodes, 0..weightings, any::<u64>())
        .prop_map(|(shape, nodes, weighting, seed)| shape.generate(nodes, weighting, seed))
}

pub(super) fn with_threads<T: Send>(threads: usize, work: impl FnOnce() -> T + Send) -> T {
    rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap().install(work)
}

pub(super) fn build(graph: Graph) -> Hierarchy {
    Hierarchy::build(graph, &Control::new()).unwrap()
}

pub(super) fn communities(graph: Graph) -> Hierarchy {
    Hierarchy::build_for(graph, Objective::Modularity, &Control::new()).unwrap()
}

pub(super) fn cut(hierarchy: &Hierarchy, k: usize, refine: Refine, balance: f64) -> Partition {
    let options = CutOptions { refine, balance, ..CutOptions::default() };
    hierarchy.partition(k, &options, &Control::new()).unwrap()
}

pub(super) fn labels(partition: &Partition) -> Vec<u32> {
    partition.labels().map(Option::unwrap).collect()
}
