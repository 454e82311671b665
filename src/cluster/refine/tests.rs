use proptest::prelude::*;
use proptest::sample::Index;

use super::{Assignment, Criterion, Search, fm, moves};
use crate::cluster::level::Level;
use crate::cluster::testing::naive::{self, Contracted};
use crate::cluster::testing::{
    Shape, any_graph, any_ordinary_graph, build, communities, cut, labels, seeded, with_crumbs,
    with_threads,
};
use crate::{
    Control, CutError, CutOptions, Duplicates, Graph, Hierarchy, Objective, Partition, Refine,
};

const REFINING: [Refine; 3] = [Refine::Nodes, Refine::Multilevel, Refine::Best];

fn volume_range(partition: &Partition) -> (f64, f64) {
    let volumes = partition.clusters().iter().map(|cluster| cluster.volume);
    let mean = volumes.clone().sum::<f64>() / partition.k() as f64;
    volumes.fold((f64::MAX, 0.0), |(low, high), volume| {
        (low.min(volume / mean), high.max(volume / mean))
    })
}

/// The least resolution, from 1, at which each of the first k − 1 splits pays.
fn resolution(hierarchy: &Hierarchy, k: usize) -> f64 {
    let clusters =
        |k| Contracted::new(hierarchy.graph(), &labels(&cut(hierarchy, k, Refine::None, 0.0)));
    let pays_from = |k| {
        // Modularity is linear in the resolution.
        let gain = |resolution| {
            clusters(k).modularity(resolution) - clusters(k - 1).modularity(resolution)
        };
        gain(0.0) / (gain(0.0) - gain(1.0))
    };
    (2..=k).map(pays_from).filter(|resolution| resolution.is_finite()).fold(1.0, f64::max)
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
            let labels = labels(&cut(&hierarchy, k, refine, 0.0));
            let gain = naive::best_move(hierarchy.graph(), &labels, |clusters| -clusters.ncut());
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
    fn every_mode_gives_k_connected_communities(graph in any_graph(60), k: Index, balance in prop::sample::select(&[0.0, 0.25, 1.0][..])) {
        let k = 1 + k.index(graph.node_count());
        let hierarchy = communities(graph);
        for refine in REFINING {
            let labels = labels(&cut(&hierarchy, k, refine, balance));
            prop_assert!((0..k as u32).all(|id| labels.contains(&id)), "{refine}");
            prop_assert!(naive::is_connected(hierarchy.graph(), &labels), "{refine}");
        }
    }

    #[test]
    fn no_mode_finds_worse_communities_than_the_one_before(graph in any_ordinary_graph(60), k: Index) {
        let (n, hierarchy) = (graph.node_count(), communities(graph));
        let (k, mut before) = (1 + k.index(n), f64::NEG_INFINITY);
        for &refine in Refine::ALL {
            let clusters = Contracted::new(hierarchy.graph(), &labels(&cut(&hierarchy, k, refine, 0.0)));
            let modularity = clusters.modularity(resolution(&hierarchy, k));
            prop_assert!(modularity >= before - 1e-7, "{refine} has {modularity}, down from {before}");
            before = modularity;
        }
    }

    #[test]
    fn communities_end_in_a_local_optimum_where_no_move_can_disconnect_them(n in 2..25u32, k: Index, seed: u64) {
        let (mut rng, k) = (fastrand::Rng::with_seed(seed), 1 + k.index(n as usize));
        let pairs = (0..n).flat_map(|u| (0..=u).map(move |v| (u, v)));
        let edges = pairs.map(|(u, v)| (u, v, 0.01 + rng.f64().powi(6)));
        let hierarchy = communities(Graph::from_edges(n as usize, edges, Duplicates::Sum).unwrap());
        let resolution = resolution(&hierarchy, k);
        for refine in REFINING {
            let labels = labels(&cut(&hierarchy, k, refine, 0.0));
            let gain = naive::best_move(hierarchy.graph(), &labels, |clusters| clusters.modularity(resolution));
            prop_assert!(gain < 1e-7, "{refine} leaves {gain}");
        }
    }

    #[test]
    fn any_labels_can_be_connected_and_the_totals_follow(graph in any_ordinary_graph(60), k: Index, seed: u64) {
        let (n, mut rng) = (graph.node_count() as u32, fastrand::Rng::with_seed(seed));
        let k = 1 + k.index(n as usize) as u32 / 3;
        let given = (0..n).map(|node| if node < k { node } else { rng.u32(..k) }).collect();
        let level = Level::new(graph.adjacency().clone());
        let mut assignment = Assignment::new(&level, Criterion::NCUT, given, k as usize, (0..n).collect());
        super::connect::connect(&mut assignment, super::Overflow::Allowed);
        prop_assert!(naive::is_connected(&graph, assignment.labels()));
        let truth = Contracted::new(&graph, assignment.labels());
        for (totals, id) in assignment.totals().iter().zip(0..) {
            prop_assert!(totals.size > 0 && (totals.cut - truth.cut(id)).abs() <= 1e-9 * graph.total_weight());
        }
    }

    #[test]
    fn the_guard_finds_just_the_nodes_that_hold_a_small_cluster_together(graph in any_graph(14), seed: u64) {
        let (n, mut rng) = (graph.node_count(), fastrand::Rng::with_seed(seed));
        let (labels, mut guard): (Vec<u32>, _) = ((0..n).map(|_| rng.u32(..2)).collect(), super::Guard::new(n));
        let count = |labels: &[u32]| (0..).zip(naive::pieces(&graph, labels)).filter(|(node, piece)| node == piece).count();
        for node in 0..n {
            let mut without = labels.clone();
            without[node] = 2;
            let splits = count(&without) > count(&labels) + 1;
            prop_assert_eq!(guard.may_disconnect(graph.adjacency(), &labels, node as u32, &mut Default::default()), splits);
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
fn best_finds_the_two_best_communities_of_small_graphs() {
    for seed in 0..12 {
        let hierarchy =
            communities([Shape::Grid, Shape::Hubs][seed % 2].generate(11, 1, seed as u64));
        let (graph, resolution) = (hierarchy.graph(), resolution(&hierarchy, 2));
        let score = |labels: &[u32]| Contracted::new(graph, labels).modularity(resolution);
        let all =
            (1..1 << 10).map(|bits: u32| (0..11).map(|node| bits >> node & 1).collect::<Vec<_>>());
        let connected = all.filter(|labels| naive::is_connected(graph, labels));
        let highest = connected.map(|labels| score(&labels)).fold(f64::MIN, f64::max);
        let found = score(&labels(&cut(&hierarchy, 2, Refine::Best, 0.0)));
        assert!(found > highest - 1e-9, "seed {seed}: {found} against {highest}");
    }
}

#[test]
fn most_nodes_keep_their_id_from_k_to_the_next() {
    let hierarchy = build(Shape::Planted.generate(6000, 0, 1));
    for (objective, balance) in [(Objective::Modularity, 0.0), (Objective::Ncut, 0.25)] {
        let options = CutOptions { objective: Some(objective), balance, ..CutOptions::default() };
        let at = |k| hierarchy.partition(k, &options, &Control::new()).unwrap();
        let flows = [4, 8, 16, 32].into_iter().flat_map(|k| at(k).flows_to(&at(k + 1)));
        let kept: usize = flows.filter(|flow| flow.from == flow.to).map(|flow| flow.size).sum();
        assert!(kept > 4 * 6000 * 4 / 5, "{objective}: {kept}");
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

/// All pairs of points on a line, the nearer the heavier.
fn dense(n: u32) -> Graph {
    let mut rng = fastrand::Rng::with_seed(1);
    let points: Vec<f64> = (0..n).map(|_| 6.0 * rng.f64()).collect();
    let weight = |u: u32, v: u32| (-(points[u as usize] - points[v as usize]).abs()).exp();
    let edges = (0..n).flat_map(|u| (0..u).map(move |v| (u, v))).map(|(u, v)| (u, v, weight(u, v)));
    Graph::from_edges(n as usize, edges, Duplicates::Sum).unwrap()
}

#[test]
fn long_rows_end_in_a_local_optimum_too() {
    let hierarchy = build(dense(75));
    for k in [2, 5, 12] {
        let partition = cut(&hierarchy, k, Refine::Nodes, 0.0);
        let (graph, labels) = (hierarchy.graph(), labels(&partition));
        assert!((partition.ncut() - Contracted::new(graph, &labels).ncut()).abs() < 1e-9);
        assert!(naive::best_move(graph, &labels, |clusters| -clusters.ncut()) < 1e-7, "k = {k}");
    }
}

#[test]
fn fm_reads_a_dense_graph_only_a_few_times() {
    let (level, control) = (Level::new(dense(1000).adjacency().clone()), Control::new());
    let (labels, all) = ((0..1000).map(|node| node % 8).collect(), (0..1000).collect());
    let mut assignment = Assignment::new(&level, Criterion::NCUT, labels, 8, all);
    moves::descend(&mut assignment, u32::MAX, &control).unwrap();
    let (before, pass) = (assignment.work.effort(), assignment.arc_count());
    fm::improve(&mut assignment, &mut Search::new(0, &control), pass).unwrap();
    let passes = (assignment.work.effort() - before) as f64 / pass as f64;
    assert!(passes < 3.0, "{passes}");
}
