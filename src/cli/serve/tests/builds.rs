//! Builds and searches stay within their estimates, on the shapes that take most.

use std::sync::Arc;

use fastrand::Rng;

use super::{HEAP, alone};
use crate::input::{self, FileKind, Parsed, ReadOptions};
use crate::store::{Facts, JobKind};
use crate::{Control, Duplicates, Graph, Hierarchy, Objective};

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

/// The most that `work` adds to the heap. Some tables exist once for each thread, so there are many.
fn peak_of<T: Send>(work: impl FnOnce() -> T + Send) -> usize {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(8).build().unwrap();
    HEAP.tare();
    HEAP.excess_during(|| drop(pool.install(work)))
}

#[test]
fn a_build_stays_within_its_estimate() {
    alone(|| {
        HEAP.watch(|| 0);
        for ((name, shape), spread) in SHAPES.into_iter().flat_map(|it| [(it, 0.0), (it, 9.0)]) {
            let mut rng = Rng::with_seed(1);
            let edge = |number| {
                let (u, v) = shape(number, &mut rng);
                (u, v, 1.0 + spread * rng.f64())
            };
            let edges: Vec<_> = (0..EDGES).map(edge).collect();
            let nodes = edges.iter().map(|&(u, v, _)| u.max(v) as usize + 1).max().unwrap();
            let graph = Arc::new(Graph::from_edges(nodes, edges, Duplicates::Max).unwrap());
            let allowed = Hierarchy::build_memory(nodes, graph.edge_count(), false);
            for &objective in Objective::ALL {
                let peak = peak_of(|| {
                    Hierarchy::build_for(graph.clone(), objective, &Control::new()).unwrap()
                });
                assert!(
                    (allowed / 20..=allowed).contains(&peak),
                    "{objective} of {name}, {spread}: {peak} of {allowed}"
                );
            }
        }
    });
}

#[test]
fn a_search_and_the_builds_after_it_stay_within_their_estimates() {
    alone(|| {
        HEAP.watch(|| 0);
        for (count, dimensions) in [(50_000, 2), (6000, 400)] {
            // They lie on a line, which makes the search quick.
            let mut rng = Rng::with_seed(1);
            let rows: Vec<_> = (0..count).map(|_| vec![rng.u16(..); dimensions]).collect();
            let options = ReadOptions { kind: Some(FileKind::Points), ..ReadOptions::default() };
            let parsed = input::parse(format!("{rows:?}").as_bytes(), &options).unwrap();
            let allowed = Facts::of(&parsed, 0.0).job_peak(JobKind::Search);
            let Parsed::Points(loaded) = parsed else { unreachable!("points were asked for") };
            let mut joined = None;
            let peak =
                loaded.points.heap_size() + peak_of(|| joined = loaded.join(&Control::new()).ok());
            assert!(peak <= allowed, "{count} points of {dimensions}: {peak} of {allowed}");

            let graph = Arc::new(joined.unwrap().graph);
            let allowed = Hierarchy::build_memory(count, graph.edge_count(), true);
            for &objective in Objective::ALL {
                let peak = peak_of(|| {
                    Hierarchy::build_for(graph.clone(), objective, &Control::new()).unwrap()
                });
                assert!(peak <= allowed, "{objective} of {count} points: {peak} of {allowed}");
            }
        }
    });
}
