use proptest::prelude::*;
use proptest::sample::Index;

use crate::cluster::testing::naive::{self, Contracted};
use crate::cluster::testing::{
    Shape, any_graph, any_ordinary_graph, build, cut, labels, seeded, with_threads,
};
use crate::{Control, CutError, CutOptions, Duplicates, Graph, GraphBuilder, Partition, Refine};

const REFINING: [Refine; 3] = [Refine::Nodes, Refine::Multilevel, Refine::Best];

fn volume_range(partition: &Partition) -> (f64, f64) {
    let volumes = partition.clusters().iter().map(|cluster| cluster.volume);
    let mean = volumes.clone().sum::<f64>() / partition.k() as f64;
    volumes.fold((f64::MAX, 0.0), |(low, high), volume| {
        (low.min(volume / mean), high.max(volume / mean))
    })
}

/// `graph` and, apart from it, `pairs` single edges and as many isolated nodes.
fn with_crumbs(graph: &Graph, pairs: usize) -> Graph {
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

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn no_mode_cuts_more_than_the_one_before_or_empties_a_cluster(graph in any_graph(50), k: Index) {
        let k = 1 + k.index(graph.node_count());
        let hierarchy = build(graph);
        let mut before = f64::INFINITY;
        for &refine in Refine::ALL {
            let partition = cut(&hierarchy, k, refine, 0.0);
            let labels = labels(&partition);
            prop_assert!((0..k as u32).all(|id| labels.contains(&id)), "{refine}");
            let ncut = Contracted::new(hierarchy.graph(), &labels).ncut();
            prop_assert!(ncut <= before + 1e-9, "{refine} cuts {ncut}, up from {before}");
            before = ncut;
        }
    }

    #[test]
    fn every_mode_ends_in_a_local_optimum(graph in any_ordinary_graph(40), k in 1..12usize) {
        let k = k.min(graph.node_count());
        let hierarchy = build(graph);
        for refine in REFINING {
            let gain = naive::best_move(hierarchy.graph(), &labels(&cut(&hierarchy, k, refine, 0.0)));
            prop_assert!(gain < 1e-7, "{refine} leaves {gain}");
        }
    }

    #[test]
    fn a_balanced_partition_has_k_clusters(graph in any_graph(50), k: Index, balance in 0.0..=1.0) {
        let k = 1 + k.index(graph.node_count());
        let hierarchy = build(graph);
        for refine in REFINING {
            let partition = cut(&hierarchy, k, refine, balance);
            prop_assert_eq!(partition.k(), k);
            prop_assert!(partition.clusters().iter().all(|cluster| cluster.size > 0));
        }
    }

    #[test]
    fn an_id_stays_with_the_bulk_of_its_nodes(graph in any_graph(60), k in 1..8usize) {
        let k = k.min(graph.node_count());
        let hierarchy = build(graph);
        let (plain, best) = (cut(&hierarchy, k, Refine::None, 0.0), cut(&hierarchy, k, Refine::Best, 0.0));
        for flow in plain.flows_to(&best) {
            let sizes = [&plain.clusters()[flow.from as usize], &best.clusters()[flow.to as usize]];
            let is_bulk = sizes.iter().all(|cluster| 2 * flow.size > cluster.size);
            prop_assert!(!is_bulk || flow.from == flow.to, "{flow:?}");
        }
    }
}

#[test]
fn best_finds_the_lowest_cut_of_small_graphs() {
    for (seed, shape) in (0..24).zip(Shape::ALL.into_iter().cycle()) {
        let hierarchy = build(shape.generate(11, seed % 3, seed));
        let bisection = |bits: u32| (0..11).map(|node| bits >> node & 1).collect::<Vec<_>>();
        let cuts =
            (1..1 << 10).map(|bits| Contracted::new(hierarchy.graph(), &bisection(bits)).ncut());
        let (lowest, found) =
            (cuts.fold(2.0, f64::min), cut(&hierarchy, 2, Refine::Best, 0.0).ncut());
        assert!(found < lowest + 1e-9, "{shape:?} with seed {seed}: {found} against {lowest}");
    }
}

#[test]
fn groups_of_nodes_straighten_the_cuts_of_a_grid() {
    // Large enough for a band around the boundary.
    let side = 150;
    let hierarchy = build(Shape::Grid.generate(side * side, 0, 0));
    let ncut = |k, refine| cut(&hierarchy, k, refine, 0.0).ncut();
    assert!(ncut(16, Refine::Multilevel) < 0.97 * ncut(16, Refine::Nodes));
    let straight = 1.0 / (side - 1) as f64;
    assert!(ncut(2, Refine::Best) < 1.02 * straight);
}

#[test]
fn balance_keeps_volumes_near_the_mean() {
    for shape in [Shape::PowerLaw, Shape::Planted, Shape::Hubs, Shape::Scattered] {
        for crumbs in [0, 3, 400] {
            let hierarchy = build(with_crumbs(&shape.generate(3000, 0, 5), crumbs));
            let (low, high) = volume_range(&cut(&hierarchy, 8, Refine::Multilevel, 0.25));
            assert!(low >= 0.25 && high <= 3.0, "{shape:?} with {crumbs} crumbs: {low} to {high}");
        }
    }
}

#[test]
fn more_balance_gives_more_even_volumes() {
    let hierarchy = build(Shape::PowerLaw.generate(1500, 0, 2));
    let [none, full] =
        [0.0, 1.0].map(|balance| volume_range(&cut(&hierarchy, 6, Refine::Multilevel, balance)));
    assert!(none.0 < 0.1 && full.0 > 0.6 && full.1 < 1.5, "{none:?} and {full:?}");
}

#[test]
fn best_is_the_same_on_any_number_of_threads() {
    let hierarchy = build(Shape::Planted.generate(400, 2, 3));
    for balance in [0.0, 0.25] {
        let on = |threads| with_threads(threads, || cut(&hierarchy, 7, Refine::Best, balance));
        assert_eq!(on(1), on(4));
    }
}

#[test]
fn max_iterations_caps_the_passes() {
    let hierarchy = build(Shape::Uniform.generate(3000, 0, 1));
    let ncut = |max_iterations| {
        let options = CutOptions { max_iterations, ..CutOptions::default() };
        hierarchy.partition(200, &options, &Control::new()).unwrap().ncut()
    };
    assert_eq!(ncut(Some(0)), cut(&hierarchy, 200, Refine::None, 0.0).ncut());
    assert!(ncut(Some(0)) > ncut(Some(1)) && ncut(Some(1)) > ncut(None));
}

#[test]
fn a_cancelled_refinement_stops() {
    let (hierarchy, control) = (build(Shape::Grid.generate(100, 0, 0)), Control::new());
    control.cancel();
    for refine in REFINING {
        let options = CutOptions { refine, ..CutOptions::default() };
        assert_eq!(hierarchy.partition(4, &options, &control), Err(CutError::Cancelled));
    }
}
