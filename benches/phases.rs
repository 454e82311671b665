//! Each phase of clustering, on generated graphs of about a million edges.
//!
//!     cargo bench --bench phases
//!     cargo bench --bench phases -- social/build
//!     GANC_BENCH_FILE=graph.csv cargo bench --bench phases

use std::fmt::Write;
use std::sync::Arc;
use std::time::Duration;

use criterion::{Criterion, criterion_group, criterion_main};
use fastrand::Rng;
use ganc::input::{ReadOptions, read};
use ganc::{Control, CurveOptions, CutOptions, Hierarchy, Objective, Refine};

const K: usize = 32;

fn edge_list(pairs: impl Iterator<Item = (usize, usize)>) -> Vec<u8> {
    let mut text = String::new();
    for (u, v) in pairs {
        writeln!(text, "{u}\t{v}").unwrap();
    }
    text.into_bytes()
}

fn mesh() -> Vec<u8> {
    const SIDE: usize = 70;
    let along = |step: usize| {
        let inner = (0..SIDE.pow(3)).filter(move |node| node / step % SIDE < SIDE - 1);
        inner.map(move |node| (node, node + step))
    };
    edge_list([1, SIDE, SIDE * SIDE].into_iter().flat_map(along))
}

/// Communities of a hundred, with one edge in four to anywhere and most of those to hubs.
fn social() -> Vec<u8> {
    const NODES: usize = 250_000;
    let mut rng = Rng::with_seed(1);
    edge_list((0..4 * NODES).map(|edge| match (edge / 4, edge % 4) {
        (node, 0) => (node, (rng.f64().powi(4) * NODES as f64) as usize),
        (node, _) => (node, node - node % 100 + rng.usize(..100)),
    }))
}

fn phases(criterion: &mut Criterion) {
    let files = match std::env::var_os("GANC_BENCH_FILE") {
        Some(path) => vec![("file", std::fs::read(path).expect("GANC_BENCH_FILE can be read"))],
        None => vec![("mesh", mesh()), ("social", social())],
    };
    let control = Control::new();
    for (name, file) in files {
        let mut group = criterion.benchmark_group(name);
        group.sample_size(10).warm_up_time(Duration::from_millis(500));

        let load = || read(file.as_slice(), &ReadOptions::default()).unwrap().graph;
        group.bench_function("read", |bencher| bencher.iter(load));

        let graph = Arc::new(load());
        for &objective in Objective::ALL {
            let build = || Hierarchy::build_for(graph.clone(), objective, &control).unwrap();
            group.bench_function(format!("build/{objective}"), |bencher| bencher.iter(build));

            let hierarchy = build();
            let curve = || hierarchy.curve(&CurveOptions::default(), &control).unwrap();
            group.bench_function(format!("curve/{objective}"), |bencher| bencher.iter(curve));

            let mut options = CutOptions::default();
            for &refine in Refine::ALL {
                options.refine = refine;
                let cut = || hierarchy.partition(K, &options, &control).unwrap();
                group.bench_function(format!("cut/{objective}/{refine}"), |bencher| {
                    bencher.iter(cut)
                });
            }
        }
    }
}

criterion_group!(benches, phases);
criterion_main!(benches);
