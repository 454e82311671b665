//! Builds and searches stay within the memory that the service sets aside for them.

use std::sync::{Arc, Mutex};

use fastrand::Rng;
use ganc::{Control, Duplicates, Graph, Hierarchy, Neighborhood, Objective, Points};
use peak_alloc::PeakAlloc;

#[global_allocator]
static HEAP: PeakAlloc = PeakAlloc;

/// The allocator counts the whole process, so the tests take turns.
static TURN: Mutex<()> = Mutex::new(());

/// Up to this many edges, the build of a lowest cut may also compute communities, to judge the structure.
const EDGES: u32 = 250_000;

/// Both ends of an edge, from its number.
type Shape = fn(u32, &mut Rng) -> (u32, u32);

/// Those that contraction shrinks least, whose arcs wait at hubs, or that have most nodes to an edge.
const SHAPES: [(&str, Shape); 9] = [
    ("path", |edge, _| (edge, edge + 1)),
    ("pairs", |edge, _| (2 * edge, 2 * edge + 1)),
    ("random", |_, rng| (rng.u32(..EDGES / 5), rng.u32(..EDGES / 5))),
    ("hubs", |_, rng| ((rng.f64().powi(4) * 4e4) as u32, rng.u32(..40_000))),
    ("star", |edge, _| (0, edge + 1)),
    ("two hubs", |edge, _| (edge % 2, 2 + edge / 2)),
    ("ten hubs", |edge, _| (edge % 10, 10 + edge / 10)),
    ("35 hubs", |edge, _| (edge % 35, 35 + edge / 35)),
    ("two-mode clique", |edge, _| (edge % 500, 500 + edge / 500)),
];

#[test]
fn the_peak_is_within_200_bytes_a_node_and_70_an_edge() {
    let _turn = TURN.lock();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    for ((name, shape), spread) in SHAPES.into_iter().flat_map(|it| [(it, 0.0), (it, 9.0)]) {
        let mut rng = Rng::with_seed(1);
        let edge = |number| {
            let (u, v) = shape(number, &mut rng);
            (u, v, 1.0 + spread * rng.f64())
        };
        let edges: Vec<_> = (0..EDGES).map(edge).collect();
        let nodes = edges.iter().map(|&(u, v, _)| u.max(v) as usize + 1).max().unwrap();
        let graph = Arc::new(Graph::from_edges(nodes, edges, Duplicates::Max).unwrap());
        let allowed = 200 * nodes + 70 * graph.edge_count();

        for &objective in Objective::ALL {
            HEAP.reset_peak_usage();
            let before = HEAP.current_usage();
            pool.install(|| Hierarchy::build_for(graph.clone(), objective, &Control::new()))
                .unwrap();
            let (peak, heaviest) = (HEAP.peak_usage() - before, 1.0 + spread);
            assert!(peak <= allowed, "{objective} of {name} up to {heaviest}: {peak} of {allowed}");
        }
    }
}

#[test]
fn a_search_takes_three_times_its_coordinates_or_less_than_the_build_after_it() {
    let _turn = TURN.lock();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
    for (count, dimensions) in [(50_000, 2), (6000, 400)] {
        let (before, mut rng) = (HEAP.current_usage(), Rng::with_seed(1));
        // They lie on a line, which makes the search quick.
        let rows = (0..count).map(|_| vec![rng.f32(); dimensions]);
        let points = Points::from_rows(rows).unwrap();
        HEAP.reset_peak_usage();
        pool.install(|| points.into_graph(&Neighborhood::default(), &Control::new())).unwrap();
        let (peak, allowed) =
            (HEAP.peak_usage() - before, count * (3 * 4 * dimensions).max(15 * 70));
        assert!(peak <= allowed, "{count} points of {dimensions}: {peak} of {allowed}");
    }
}
