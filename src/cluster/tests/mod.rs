mod advice;
mod constraints;
mod gaps;
mod large;
mod levels;
mod loads;
mod points;
mod updates;
mod work;

use std::collections::{BTreeMap, HashSet};

use proptest::prelude::*;
use proptest::sample::Index;

use super::testing::naive::{self, Contracted};
use super::testing::{
    Shape, any_graph, any_ordinary_graph, build, communities, cut, graph_of, labels,
    ring_of_cliques, seeded, shuffled,
};
use super::*;
use crate::Graph;
use crate::graph::Components;

fn is_close(a: f64, b: f64) -> bool {
    (a - b).abs() <= 1e-9 * a.abs().max(b.abs())
}

fn any_builder() -> impl Strategy<Value = fn(Graph) -> Hierarchy> {
    prop::sample::select(vec![build as fn(Graph) -> Hierarchy, communities])
}

fn curve(hierarchy: &Hierarchy, options: CurveOptions) -> Result<Curve, CutError> {
    hierarchy.curve(&options, &Control::new())
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn the_figures_of_a_partition_are_true(
        graph in any_graph(60),
        build in any_builder(),
        k: Index,
        refine in prop::sample::select(&Refine::ALL[..3]),
        balance in prop::sample::select(&[0.0, 0.5][..]),
    ) {
        let k = 1 + k.index(graph.node_count());
        let hierarchy = build(graph);
        let graph = hierarchy.graph();
        let partition = cut(&hierarchy, k, refine, if refine == Refine::None { 0.0 } else { balance });
        let labels = labels(&partition);
        let (truth, pieces) = (Contracted::new(graph, &labels), naive::pieces(graph, &labels));
        prop_assert!((partition.ncut() - truth.ncut()).abs() < 1e-9);
        for (cluster, id) in partition.clusters().iter().zip(0..) {
            let mut members: Vec<u32> = (0..).zip(&labels).filter(|&(_, &own)| own == id).map(|(node, _)| node).collect();
            prop_assert_eq!((cluster.id, cluster.size), (id, members.len()));
            prop_assert!(is_close(cluster.volume, truth.volume[id as usize]));
            prop_assert!(is_close(cluster.cut, truth.cut(id)));
            prop_assert!((cluster.association - truth.association(id as usize)).abs() < 1e-9);
            prop_assert_eq!(cluster.connected, members.iter().all(|&node| pieces[node as usize] == members[0]));
            members.sort_by(|&u, &v| graph.degree(v).total_cmp(&graph.degree(u)));
            prop_assert_eq!(cluster.top_nodes().len(), members.len().min(5));
            for (&found, &expected) in cluster.top_nodes().iter().zip(&members) {
                prop_assert!(labels[found as usize] == id && is_close(graph.degree(found), graph.degree(expected)));
            }
        }
        let links = hierarchy.links(&partition);
        prop_assert_eq!(links.len(), truth.between.len());
        for (link, (&pair, &weight)) in links.iter().zip(&truth.between) {
            prop_assert!((link.from, link.to) == pair && is_close(link.weight, weight));
        }
    }

    #[test]
    fn from_k_to_the_next_only_the_smaller_part_of_one_cluster_changes_id(graph in any_graph(40), build in any_builder()) {
        let hierarchy = build(graph);
        for k in 1..hierarchy.graph().node_count() {
            let [coarse, fine] = [k, k + 1].map(|k| cut(&hierarchy, k, Refine::None, 0.0));
            let moved: Vec<Flow> = coarse.flows_to(&fine).into_iter().filter(|flow| flow.from != flow.to).collect();
            prop_assert_eq!(moved.len(), 1);
            prop_assert_eq!(moved[0].to as usize, k);
            prop_assert!(2 * moved[0].size <= coarse.clusters()[moved[0].from as usize].size);
        }
    }

    #[test]
    fn flows_and_links_hold_across_hierarchies_and_scopes(graph in any_graph(50), ks: [Index; 2], largest: [bool; 2]) {
        let hierarchies = [build(graph.clone()), communities(graph)];
        let [first, second] = [0, 1].map(|at| {
            let scope = if largest[at] { Scope::Largest } else { Scope::All };
            let k = 1 + ks[at].index(hierarchies[at].nodes_in(scope));
            hierarchies[at].partition(k, &CutOptions { scope, ..CutOptions::default() }, &Control::new()).unwrap()
        });
        let mut expected = BTreeMap::new();
        for pair in first.labels().zip(second.labels()).filter_map(|(from, to)| from.zip(to)) {
            *expected.entry(pair).or_insert(0) += 1;
        }
        prop_assert!(first.flows_to(&second).iter().map(|flow| ((flow.from, flow.to), flow.size)).eq(expected));

        let [foreign, own] = hierarchies.map(|hierarchy| hierarchy.links(&second));
        prop_assert_eq!(foreign.len(), own.len());
        prop_assert!(foreign.iter().zip(own).all(|(a, b)| (a.from, a.to) == (b.from, b.to) && is_close(a.weight, b.weight)));
    }

    #[test]
    fn pieces_are_those_of_a_naive_search(graph in any_graph(80), k in 1..5u32, seed: u64) {
        let mut rng = fastrand::Rng::with_seed(seed);
        let labels: Vec<u32> = graph.adjacency().nodes().map(|_| rng.u32(..k)).collect();
        let expected = level::Grouping::from_leaders(naive::pieces(&graph, &labels));
        prop_assert_eq!(pieces::pieces(graph.adjacency(), &labels, k as usize).group, expected.group);
    }

    #[test]
    fn the_curve_is_that_of_the_partitions(graph in any_ordinary_graph(40), refined: bool) {
        let n = graph.node_count();
        let hierarchy = build(graph);
        let options = CurveOptions { min_k: Some(1), max_k: Some(n), refined, ..CurveOptions::default() };
        let curve = curve(&hierarchy, options).unwrap();
        let refine = if refined { Refine::Nodes } else { Refine::None };
        let nassoc: Vec<f64> = (1..=n).map(|k| cut(&hierarchy, k, refine, 0.0).nassoc()).collect();
        prop_assert!(curve.nassoc.iter().zip(&nassoc).all(|(a, b)| (a - b).abs() < 1e-9));
        prop_assert_eq!((curve.curvature[0], curve.curvature[n - 1]), (None, None));
        for (found, near) in curve.curvature[1..].iter().zip(nassoc.windows(3)) {
            prop_assert!((found.unwrap() - (2.0 * near[1] - near[0] - near[2])).abs() < 1e-9);
        }
        prop_assert!((1..=n).contains(&hierarchy.suggested_k()));
    }

    #[test]
    fn the_codelength_is_that_of_the_partitions(graph in any_graph(40), build in any_builder(), refined: bool) {
        let (n, hierarchy) = (graph.node_count(), build(graph));
        let graph = hierarchy.graph();
        let degrees: Vec<f64> = graph.adjacency().nodes().map(|node| graph.degree(node)).collect();
        let length = |k| {
            let options = CutOptions { refine: if refined { Refine::Nodes } else { Refine::None }, ..CutOptions::default() };
            let labels = labels(&hierarchy.partition(k, &options, &Control::new()).unwrap());
            Contracted::new(graph, &labels).codelength(&labels, &degrees)
        };
        let lengths: Vec<f64> = (1..=n).map(length).collect();
        let options = CurveOptions { min_k: Some(1), max_k: Some(n), refined, ..CurveOptions::default() };
        for (found, expected) in curve(&hierarchy, options).unwrap().codelength.iter().zip(&lengths) {
            prop_assert!((found - expected).abs() < 1e-9, "{found} for {expected}");
        }
        let best = curve(&hierarchy, CurveOptions { refined, by_codelength: true, ..CurveOptions::default() }).unwrap().best_k();
        prop_assert!(lengths.iter().all(|&other| lengths[best - 1] <= other + 1e-8));
    }

    #[test]
    fn the_largest_scope_is_one_largest_component(graph in any_graph(50), build in any_builder(), k: Index) {
        let pieces = naive::pieces(&graph, &vec![0; graph.node_count()]);
        let size = |piece| pieces.iter().filter(|&&own| own == piece).count();
        let largest = pieces.iter().map(|&piece| size(piece)).max().unwrap();
        let count = pieces.iter().collect::<HashSet<_>>().len();
        prop_assert_eq!(Components::of(graph.adjacency()), Components { count, largest });

        let options = CutOptions { scope: Scope::Largest, refine: Refine::Multilevel, ..CutOptions::default() };
        let hierarchy = build(graph);
        let partition = |k| hierarchy.partition(k, &options, &Control::new());
        let inside = partition(1 + k.index(largest)).unwrap();
        let labelled: Vec<_> = inside.labels().zip(&pieces).filter_map(|(label, piece)| label.and(Some(piece))).collect();
        prop_assert!(labelled.len() == largest && labelled.iter().all(|&piece| piece == labelled[0]));
        prop_assert_eq!(partition(largest + 1), Err(CutError::KOutOfRange { k: largest + 1, max: largest }));
    }
}

proptest! {
    #![proptest_config(seeded(80))]

    #[test]
    fn the_order_of_rows_and_of_ends_changes_no_label(graph in any_graph(300), build in any_builder(), k: Index, seed: u64) {
        let k = 1 + k.index(graph.node_count().min(20));
        let [given, other] = [graph.clone(), shuffled(&graph, seed)].map(build);
        prop_assert_eq!(given.suggested_k(), other.suggested_k());
        for (refine, balance) in [(Refine::None, 0.0), (Refine::Nodes, 0.0), (Refine::Multilevel, 0.0), (Refine::Multilevel, 0.25)] {
            let by_id = |hierarchy: &Hierarchy| -> BTreeMap<String, u32> {
                hierarchy.graph().ids().iter().map(String::from).zip(labels(&cut(hierarchy, k, refine, balance))).collect()
            };
            prop_assert_eq!(by_id(&given), by_id(&other), "{}, balance {}", refine, balance);
        }
    }
}

#[test]
fn a_ring_of_cliques_suggests_its_cliques() {
    let hierarchy = build(ring_of_cliques(24));
    assert_eq!(hierarchy.suggested_k(), 24);
    let partition = cut(&hierarchy, 24, Refine::Nodes, 0.0);
    assert!(partition.clusters().iter().all(|cluster| (cluster.size, cluster.cut) == (5, 2.0)));
    assert!(is_close(partition.modularity(), 20.0 / 22.0 - 1.0 / 24.0));
}

#[test]
fn a_hierarchy_builds_the_other_dendrogram_when_it_is_needed() {
    let graph = Shape::Planted.generate(300, 1, 2);
    let [lowest_cuts, communities] = [build(graph.clone()), communities(graph)];
    for (&objective, balance) in Objective::ALL.iter().flat_map(|it| [(it, 0.0), (it, 0.5)]) {
        let options = CutOptions { objective: Some(objective), balance, ..CutOptions::default() };
        let cut = |hierarchy: &Hierarchy| hierarchy.partition(7, &options, &Control::new());
        assert_eq!(cut(&lowest_cuts), cut(&communities));
        let options = CurveOptions { objective: Some(objective), ..CurveOptions::default() };
        assert_eq!(curve(&lowest_cuts, options), curve(&communities, options));
    }
}

#[test]
fn the_range_of_a_curve_follows_the_options() {
    let hierarchy = build(ring_of_cliques(80));
    let range = |min_k, max_k, refined| {
        let curve =
            curve(&hierarchy, CurveOptions { min_k, max_k, refined, ..CurveOptions::default() })?;
        Ok((curve.k[0], curve.k[curve.k.len() - 1], curve.best_k()))
    };
    assert_eq!(range(None, None, false), Ok((2, 80, 80)));
    assert_eq!(range(Some(80), Some(90), false), Ok((80, 90, 80)));
    assert_eq!(range(None, Some(1), false), Ok((1, 1, 1)));
    assert!(matches!(range(Some(350), None, false), Ok((350, 400, _))));
    assert_eq!(range(None, Some(401), false), Err(CutError::KOutOfRange { k: 401, max: 400 }));
    assert!(matches!(range(Some(9), Some(8), false), Err(CutError::InvalidOption { .. })));
    assert!(matches!(range(None, Some(300), true), Err(CutError::InvalidOption { .. })));
}

#[test]
fn warnings_name_a_dominant_cluster_and_a_disconnected_graph() {
    let codes = |graph: Graph| {
        let partition = cut(&build(graph), 2, Refine::Nodes, 0.0);
        partition.warnings().iter().map(|warning| warning.code.clone()).collect::<Vec<_>>()
    };
    let path = (0..30).map(|node| (node, node + 1));
    assert!(codes(graph_of(path.clone())).is_empty());
    assert_eq!(codes(graph_of(path.chain([(40, 41)]))), ["disconnected_graph", "dominant_cluster"]);
}

#[test]
fn a_dendrogram_as_deep_as_its_graph_is_large_needs_no_stack() {
    let hierarchy = build(Shape::Star.generate(200_000, 2, 1));
    assert_eq!(cut(&hierarchy, 100_000, Refine::Nodes, 0.0).k(), 100_000);
}

#[test]
fn only_a_tree_over_the_nodes_is_restored() {
    let built = build(Shape::Uniform.generate(30, 1, 4));
    let restore = |change: fn(&mut Vec<Merge>)| {
        let mut merges = built.merges().to_vec();
        change(&mut merges);
        Hierarchy::restore(built.shared_graph(), Objective::Ncut.tree(), merges, None)
            .map(|again| cut(&again, 5, Refine::Nodes, 0.0))
    };
    assert_eq!(restore(|_| ()), Ok(cut(&built, 5, Refine::Nodes, 0.0)));
    assert_eq!(restore(|merges| merges.truncate(3)), Err(InvalidMerges));
    assert_eq!(restore(|merges| merges[4].left = merges[4].right), Err(InvalidMerges));
    assert_eq!(restore(|merges| merges[0].right = 58), Err(InvalidMerges));
    assert_eq!(restore(|merges| merges[9].size += 1), Err(InvalidMerges));
    assert_eq!(restore(|merges| merges[9].gain = f64::NAN), Err(InvalidMerges));
}
