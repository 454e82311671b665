//! The choice of k on hard graphs, and the warning where there is none to make.

use fastrand::Rng;

use crate::cluster::testing::{Shape, build, communities, cut, graph_of, ring_of_cliques};
use crate::{Control, CurveOptions, Duplicates, Graph, Refine};

/// `groups` of 32 nodes with about 25 edges each, of which the share `mixing` lead anywhere.
fn planted(groups: u32, mixing: f64, seed: u64) -> Graph {
    let (n, mut rng) = (32 * groups, Rng::with_seed(seed));
    let (inside, outside) = (25.0 * (1.0 - mixing) / 31.0, 25.0 * mixing / f64::from(n - 32));
    let pairs = (0..n).flat_map(|u| (0..u).map(move |v| (u, v, 1.0)));
    let edges =
        pairs.filter(|&(u, v, _)| rng.f64() < if u / 32 == v / 32 { inside } else { outside });
    Graph::from_edges(n as usize, edges, Duplicates::Sum).unwrap()
}

fn codes(graph: Graph) -> [Vec<String>; 2] {
    [build(graph.clone()), communities(graph)].map(|hierarchy| {
        let partition = cut(&hierarchy, hierarchy.suggested_k(), Refine::Nodes, 0.0);
        partition.warnings().iter().map(|warning| warning.code.clone()).collect()
    })
}

#[test]
fn the_refined_curve_finds_faint_planted_groups() {
    let refined = CurveOptions { refined: true, ..CurveOptions::default() };
    let best_k =
        |seed| build(planted(24, 0.56, seed)).curve(&refined, &Control::new()).unwrap().best_k();
    let found: Vec<usize> = (0..8).map(best_k).collect();
    assert!(found.iter().filter(|&&k| k == 24).count() >= 7, "{found:?}");
}

#[test]
fn the_codelength_sees_groups_that_are_too_small_for_modularity() {
    let hierarchy = communities(ring_of_cliques(400));
    let by_codelength = CurveOptions { by_codelength: true, ..CurveOptions::default() };
    assert_eq!(hierarchy.curve(&by_codelength, &Control::new()).unwrap().best_k(), 400);
    assert!(hierarchy.suggested_k() < 100);
}

#[test]
fn a_few_large_components_are_the_answer_and_none_is_to_be_dropped() {
    for (sizes, k) in [(&[9000, 4000][..], 2), (&[400, 100, 100], 3), (&[400, 225, 2, 3], 3)] {
        let (mut edges, mut n) = (Vec::new(), 0);
        for &size in sizes {
            let grid = Shape::Grid.generate(size, 0, 0);
            edges.extend(grid.edges().map(|(u, v, weight)| (n + u, n + v, weight)));
            n += size as u32;
        }
        let hierarchy = build(Graph::from_edges(n as usize, edges, Duplicates::Sum).unwrap());
        let curve = hierarchy.curve(&CurveOptions::default(), &Control::new()).unwrap();
        assert_eq!((hierarchy.suggested_k(), curve.best_k()), (k, k), "{sizes:?}");
        let partition = cut(&hierarchy, k, Refine::Nodes, 0.0);
        let mut remedies = partition.warnings().iter().flat_map(|warning| &warning.remedies);
        assert!(partition.ncut() == 0.0 && remedies.all(|it| it.parameter != "components"));
    }
}

#[test]
fn only_graphs_without_structure_are_warned_of() {
    let warned = |graph| codes(graph).map(|codes| codes.contains(&"no_structure".into()));
    let clique = graph_of((0..40).flat_map(|u| (0..u).map(move |v| (u, v))));
    let random = [Shape::Uniform.generate(2000, 0, 1), Shape::PowerLaw.generate(2000, 1, 1)];
    for graph in random.into_iter().chain([clique, planted(20, 0.95, 1)]) {
        assert_eq!(warned(graph), [true; 2]);
    }
    let (path, grid) = (graph_of((0..500).map(|u| (u, u + 1))), Shape::Grid.generate(900, 2, 1));
    let clear = [path, grid, ring_of_cliques(2), graph_of([(0, 1)])];
    for graph in clear.into_iter().chain([planted(2, 0.15, 1), planted(30, 0.6, 1)]) {
        assert_eq!(warned(graph), [false; 2]);
    }
}
