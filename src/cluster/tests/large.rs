//! The methods that only a large graph reaches: batches, atoms, and tasks on several threads.

use fastrand::Rng;

use super::is_close;
use crate::cluster::level::{Grouping, Level};
use crate::cluster::pieces::pieces;
use crate::cluster::testing::naive::{self, Contracted};
use crate::cluster::testing::{Shape, blocks, communities, cut, labels, shuffled, with_threads};
use crate::control::tallied;
use crate::{Control, CutOptions, Duplicates, Graph, Hierarchy, Refine};

/// Each shape once, with weights of another kind.
fn graphs() -> impl Iterator<Item = (Shape, Graph)> {
    let nodes = |shape| if matches!(shape, Shape::Bipartite) { 4000 } else { 20_000 };
    let weightings = [1, 2, 0, 2, 3, 5, 4, 0];
    let all = Shape::ALL.into_iter().zip(weightings);
    all.map(move |(shape, weighting)| (shape, shape.generate(nodes(shape), weighting, 1)))
}

fn random_labels(graph: &Graph, k: u32) -> Vec<u32> {
    let mut rng = Rng::with_seed(k.into());
    graph.adjacency().nodes().map(|_| rng.u32(..k)).collect()
}

#[test]
fn pieces_are_those_of_a_naive_search_on_any_threads() {
    for ((shape, graph), k) in graphs().zip([1, 2, 3, 5].into_iter().cycle()) {
        let labels = random_labels(&graph, k);
        let found = with_threads(4, || pieces(graph.adjacency(), &labels, k as usize));
        assert!(found == Grouping::from_leaders(naive::pieces(&graph, &labels)), "{shape:?}");
    }
}

#[test]
fn a_contraction_has_the_weights_between_the_groups() {
    for ((shape, graph), k) in graphs().zip([3000, 7].into_iter().cycle()) {
        let groups = Grouping::from_labels(random_labels(&graph, k));
        let level = Level::new(graph.adjacency().clone());
        let found = with_threads(4, || level.contract(&groups, groups.nodes()));
        let Contracted { volume, between, .. } = Contracted::new(&graph, &groups.group);
        assert_eq!(found.edges.targets().len(), 2 * between.len(), "{shape:?}");
        for group in found.edges.nodes() {
            assert!(is_close(found.volume[group as usize], volume[group as usize]), "{shape:?}");
            let is_true = |(to, weight): (u32, f64)| {
                is_close(weight, between[&(group.min(to), group.max(to))])
            };
            assert!(found.edges.neighbours(group).all(is_true), "{shape:?}");
        }
    }
}

#[test]
fn cuts_of_communities_are_connected_and_their_gains_are_true() {
    for (shape, graph) in graphs() {
        let (n, hierarchy) = (graph.node_count(), communities(graph));
        let (graph, merges) = (hierarchy.graph(), hierarchy.merges());
        for k in [9, n / 20, n / 2] {
            let labels = labels(&cut(&hierarchy, k, Refine::None, 0.0));
            assert!(naive::is_connected(graph, &labels), "{shape:?} at {k}");
            let undone: f64 = merges.iter().rev().take(k - 1).map(|merge| merge.gain).sum();
            let modularity = Contracted::new(graph, &labels).modularity(1.0);
            assert!((modularity + undone).abs() < 1e-9, "{shape:?} at {k}");
        }
        let tree = hierarchy.objective().tree();
        assert!(Hierarchy::restore(hierarchy.shared_graph(), tree, merges.to_vec(), None).is_ok());
    }
}

#[test]
fn neither_the_threads_nor_the_order_of_rows_change_communities() {
    let faint =
        [(Shape::Uniform, blocks(6000, 24, 5, 0.3)), (Shape::Uniform, blocks(900, 200, 5, 0.1))];
    for (shape, graph) in graphs().chain(faint) {
        let found = |threads, graph: Graph| {
            with_threads(threads, || {
                let hierarchy = communities(graph);
                let gains: Vec<u64> =
                    hierarchy.merges().iter().map(|it| it.gain.to_bits()).collect();
                let labels = labels(&cut(&hierarchy, 40, Refine::Nodes, 0.0));
                let mut by_id: Vec<_> =
                    hierarchy.graph().ids().iter().map(str::to_owned).zip(labels).collect();
                by_id.sort();
                (gains, by_id)
            })
        };
        assert!(found(5, shuffled(&graph, 1)) == found(1, graph), "{shape:?}");
    }
}

#[test]
fn moves_in_batches_lower_the_cut_and_keep_the_size_limits() {
    let hierarchy = communities(blocks(1200, 200, 4, 0.1));
    for max_size in [None, Some(110)] {
        let [plain, refined] = [Refine::None, Refine::Nodes].map(|refine| {
            let options = CutOptions { refine, max_size, ..CutOptions::default() };
            hierarchy.partition(12, &options, &Control::new()).unwrap()
        });
        let truth = Contracted::new(hierarchy.graph(), &labels(&refined));
        assert!(is_close(refined.modularity(), truth.modularity(1.0)));
        assert!(refined.nassoc() > plain.nassoc(), "{max_size:?}");
        let sizes = 1..=max_size.unwrap_or(usize::MAX);
        assert!(refined.clusters().iter().all(|it| it.connected && sizes.contains(&it.size)));
    }
}

#[test]
fn a_cut_of_a_dense_graph_reads_it_only_a_few_times() {
    let hierarchy = communities(blocks(2000, 200, 4, 0.1));
    for k in [3, 9, 33, 129] {
        let (_, work) = tallied(|| cut(&hierarchy, k, Refine::Nodes, 0.0));
        let passes = work as f64 / (2 * hierarchy.graph().edge_count()) as f64;
        assert!((0.5..4.5).contains(&passes), "{passes} passes at {k}");
    }
}

#[test]
fn pendants_cost_no_sweep_and_stay_with_their_neighbours() {
    let core = Shape::Planted.generate(600, 0, 1);
    let pendants = (600..60_000).map(|pendant| (pendant % 600, pendant, 1.0));
    let graph = Graph::from_edges(60_000, core.edges().chain(pendants), Duplicates::Sum).unwrap();
    let (hierarchy, work) = tallied(|| communities(graph));
    assert!((1..200 * core.edge_count()).contains(&work), "{work} arcs");
    let labels = labels(&cut(&hierarchy, 50, Refine::None, 0.0));
    assert!((600..60_000).all(|pendant| labels[pendant] == labels[pendant % 600]));
}

#[test]
fn faint_and_dense_blocks_are_found() {
    for (nodes, degree, count, inside) in [(12_000, 24, 5, 0.33), (1500, 200, 10, 0.2)] {
        let hierarchy = communities(blocks(nodes, degree, count, inside));
        let planted: Vec<u32> = (0..nodes).map(|node| node % count).collect();
        let planted = Contracted::new(hierarchy.graph(), &planted).modularity(1.0);
        let found = cut(&hierarchy, hierarchy.suggested_k(), Refine::Nodes, 0.0);
        assert_eq!(found.k(), count as usize, "{nodes} nodes");
        assert!(found.modularity() > 0.99 * planted, "{nodes} nodes");
    }
}
