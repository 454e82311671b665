use std::collections::BTreeSet;

use proptest::prelude::*;

use super::*;
use crate::cluster::level::Level;
use crate::cluster::testing::naive::{self, Contracted};
use crate::cluster::testing::{
    Shape, any_graph, any_ordinary_graph, communities, cut, graph_of, labels, ring_of_cliques,
    seeded, with_crumbs,
};
use crate::{CurveOptions, CutOptions, Duplicates, Hierarchy, Partition, Refine, Scope};

fn auto(hierarchy: &Hierarchy) -> Partition {
    cut(hierarchy, hierarchy.suggested_k(), Refine::Nodes, 0.0)
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn every_cut_is_connected_and_every_gain_is_true(graph in any_graph(70)) {
        let (n, hierarchy) = (graph.node_count(), communities(graph));
        let (graph, mut before) = (hierarchy.graph(), None);
        for (k, undone) in (1..=n).zip(hierarchy.merges().iter().rev().map(Some).chain([None])) {
            let labels = labels(&cut(&hierarchy, k, Refine::None, 0.0));
            prop_assert!(naive::is_connected(graph, &labels), "k = {k}");
            let modularity = Contracted::new(graph, &labels).modularity(1.0);
            prop_assert!(before.is_none_or(|expected: f64| (modularity - expected).abs() < 1e-9), "k = {k}");
            before = undone.map(|merge| modularity - merge.gain);
        }
        let merges = hierarchy.merges().to_vec();
        prop_assert!(Hierarchy::restore(hierarchy.shared_graph(), hierarchy.objective().tree(), merges, None).is_ok());
    }

    #[test]
    fn exact_linkage_makes_the_joins_of_the_greedy_method(nodes in 2..40usize, seed: u64) {
        // Connected, and with weights that leave no ties.
        let shape = [Shape::Grid, Shape::Hubs, Shape::Bipartite][seed as usize % 3];
        let graph = shape.generate(nodes, 2, seed);
        let level = Level::new(graph.adjacency().clone());
        let merit = Merit::new(level.volume.iter().sum());
        let mut members: Vec<BTreeSet<u32>> = (0..nodes as u32).map(|node| [node].into()).collect();
        for join in linkage::join_all(level, merit, nodes) {
            members.push(&members[join.left as usize] | &members[join.right as usize]);
        }

        let mut labels: Vec<u32> = (0..nodes as u32).collect();
        for _ in 1..nodes {
            let Contracted { volume, between, .. } = Contracted::new(&graph, &labels);
            let merit = |&(a, b): &(u32, u32)| merit.of(volume[a as usize], volume[b as usize], between[&(a, b)]);
            let &(kept, gone) = between.keys().min_by(|a, b| merit(a).total_cmp(&merit(b))).unwrap();
            labels.iter_mut().filter(|label| **label == gone).for_each(|label| *label = kept);
            let union = (0..).zip(&labels).filter(|&(_, &label)| label == kept).map(|(node, _)| node);
            prop_assert!(members.contains(&union.collect()));
        }
    }

    #[test]
    fn sweeps_end_where_no_move_raises_modularity(graph in any_ordinary_graph(30), resolution in 0.5..4.0) {
        let level = Level::new(graph.adjacency().clone());
        let scale = level.volume.iter().sum::<f64>() / resolution;
        let (mut labels, mut before) = (level.edges.nodes().collect::<Vec<_>>(), f64::NEG_INFINITY);
        while let modularity = Contracted::new(&graph, &labels).modularity(resolution) && modularity > before {
            before = modularity;
            labels = sweep::Mover::new(&level, labels, scale, &Control::new()).settle(1).unwrap();
        }
        let score = |clusters: &Contracted| clusters.modularity(resolution);
        prop_assert!(score(&Contracted::new(&graph, &labels)) > before - 1e-12);
        prop_assert!(naive::best_move(&graph, &labels, score) < 1e-9);
    }

    #[test]
    fn the_best_community_is_that_of_a_naive_search(graph in any_ordinary_graph(30), k in 1..8u32, seed: u64) {
        let (level, mut rng) = (Level::new(graph.adjacency().clone()), fastrand::Rng::with_seed(seed));
        let labels: &Vec<u32> = &level.edges.nodes().map(|_| rng.u32(..k)).collect();
        let (volumes, scale) = (level.volumes(labels, k as usize), level.volume.iter().sum::<f64>());
        let mut membership = membership::Membership::new(labels.clone(), &volumes);
        for node in level.edges.nodes() {
            let (own, volume) = (labels[node as usize], level.volume[node as usize]);
            let arcs_to = |label| level.edges.neighbours(node).filter(move |&(to, _)| labels[to as usize] == label);
            let weight = |label| arcs_to(label).map(|(_, weight)| weight).sum::<f64>();
            let worth = |label: u32| weight(label) - volume / scale * volumes[label as usize];
            let others = (0..k).filter(|&label| label != own && arcs_to(label).next().is_some());
            let (best, more) = membership.best(&level, node, scale);
            prop_assert_eq!(best == own, others.clone().next().is_none());
            prop_assert!(others.into_iter().all(|other| worth(other) <= worth(best) + 1e-9 * volume));
            prop_assert!((more - (weight(best) - weight(own))).abs() <= 1e-9 * volume);
        }
    }

    #[test]
    fn the_curve_is_that_of_the_partitions(graph in any_ordinary_graph(40), refined: bool, largest: bool) {
        let (hierarchy, control) = (communities(graph), &Control::new());
        let scope = if largest { Scope::Largest } else { Scope::All };
        let range = CurveOptions { max_k: Some(hierarchy.nodes_in(scope)), scope, refined, ..CurveOptions::default() };
        let curve = hierarchy.curve(&range, control).unwrap();
        let refine = if refined { Refine::Nodes } else { Refine::None };
        let modularity = curve.modularity.as_ref().unwrap();
        for (at, &k) in curve.k.iter().enumerate() {
            let partition = hierarchy.partition(k, &CutOptions { refine, scope, ..CutOptions::default() }, control).unwrap();
            prop_assert!((partition.modularity() - modularity[at]).abs() < 1e-9, "k = {k}");
            prop_assert!((partition.nassoc() - curve.nassoc[at]).abs() < 1e-7, "k = {k}");
        }
        let highest = modularity.iter().copied().fold(0.0, f64::max);
        prop_assert!(modularity[curve.best_k() - 1] >= 0.998 * highest - 1e-9);
        prop_assert_eq!(hierarchy.suggested_k(), hierarchy.curve(&CurveOptions::default(), control).unwrap().best_k());
    }
}

#[test]
fn auto_finds_the_cliques_of_a_ring_and_the_groups_that_were_planted() {
    let cliques = auto(&communities(ring_of_cliques(12)));
    assert!(cliques.k() == 12 && cliques.clusters().iter().all(|cluster| cluster.size == 5));

    let hierarchy = communities(Shape::Planted.generate(240, 0, 3));
    let planted: Vec<u32> = (0..240).map(|node| node / 12).collect();
    let planted = Contracted::new(hierarchy.graph(), &planted).modularity(1.0);
    assert!(auto(&hierarchy).modularity() >= 0.999 * planted);
}

#[test]
fn finer_cuts_find_the_communities_within_communities() {
    // At this size modularity prefers several cliques in each community.
    let hierarchy = communities(ring_of_cliques(400));
    assert!(hierarchy.suggested_k() < 150);
    let fine = cut(&hierarchy, 400, Refine::Nodes, 0.0);
    assert!(fine.clusters().iter().all(|cluster| (cluster.size, cluster.cut) == (5, 2.0)));
}

#[test]
fn faint_communities_are_consolidated() {
    let graph = Shape::Uniform.generate(20_000, 0, 1);
    let dense =
        graph.edges().chain(Shape::Uniform.generate(20_000, 0, 2).edges()).collect::<Vec<_>>();
    let graph = Graph::from_edges(20_000, dense, Duplicates::Max).unwrap();
    let level = Level::new(graph.adjacency().clone());
    let (plain, _) = louvain::thorough(&level, level.volume.iter().sum(), &Control::new()).unwrap();
    let plain = Contracted::new(&graph, &plain).modularity(1.0);
    assert!(auto(&communities(graph)).modularity() > 1.02 * plain);
}

#[test]
fn small_components_wait_for_the_communities_of_a_large_one() {
    for pairs in [1, 20, 100] {
        let hierarchy = communities(with_crumbs(&ring_of_cliques(12), pairs));
        for k in 1..=12 {
            let labels = labels(&cut(&hierarchy, k, Refine::Nodes, 0.0));
            let in_ring = labels[..60].iter().collect::<BTreeSet<_>>().len();
            assert!(
                in_ring + usize::from(pairs > 1) >= k,
                "{in_ring} of {k}, beside {pairs} pairs"
            );
        }
        let labels = labels(&auto(&hierarchy));
        assert!(labels[60..].iter().all(|label| !labels[..60].contains(label)), "{pairs} pairs");
    }
}

#[test]
fn large_components_come_apart_before_their_communities() {
    let ring = ring_of_cliques(8);
    let copy = |first: u32| ring.edges().map(move |(u, v, weight)| (first + u, first + v, weight));
    let graph = Graph::from_edges(120, [0, 40, 80].into_iter().flat_map(copy), Duplicates::Sum);
    let thirds = cut(&communities(graph.unwrap()), 3, Refine::Nodes, 0.0);
    assert!(thirds.clusters().iter().all(|cluster| cluster.size == 40 && cluster.connected));
}

#[test]
fn graphs_without_communities_have_one_and_can_be_cut_anywhere() {
    let clique = graph_of((0..60).flat_map(|u| (0..u).map(move |v| (u, v))));
    let no_edges = Graph::from_edges(50, [], Duplicates::Sum).unwrap();
    let bipartite = Shape::Bipartite.generate(2000, 0, 0);
    for graph in [clique, no_edges, bipartite, Shape::Star.generate(100_000, 0, 0)] {
        let (n, hierarchy) = (graph.node_count(), communities(graph));
        assert_eq!(hierarchy.suggested_k(), 1);
        for k in [7, n / 2, n] {
            assert_eq!(cut(&hierarchy, k, Refine::Nodes, 0.0).k(), k);
        }
    }
}

#[test]
fn weights_that_double_along_a_path_need_no_stack() {
    let edges = (0..1900).map(|node| (node, node + 1, 2f64.powi(node as i32 - 950)));
    let hierarchy = communities(Graph::from_edges(1901, edges, Duplicates::Sum).unwrap());
    let partition = cut(&hierarchy, 900, Refine::Multilevel, 0.0);
    assert!(partition.clusters().iter().all(|cluster| cluster.connected));
}

#[test]
fn a_build_counts_all_its_work_and_stops_when_cancelled() {
    let (graph, control) = (Shape::Planted.generate(3000, 0, 1), Control::new());
    dendrogram(&graph, &control).unwrap();
    assert!(control.progress() > 0.99);
    control.cancel();
    assert_eq!(dendrogram(&graph, &control), Err(Cancelled));
}
