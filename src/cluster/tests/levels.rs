//! Nested levels, under every objective and limit.

use std::collections::BTreeMap;

use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::cluster::testing::{
    Shape, any_graph, build, graph_of, labels, naive, ring_of_cliques, seeded, shuffled,
    with_crumbs, with_threads,
};
use crate::{
    Control, CutError, Graph, Hierarchy, K, Objective, Partition, Refine, Request, Scope, Select,
};

/// Any request that leaves k open.
pub(super) fn any_request() -> impl Strategy<Value = Request> {
    let sizes = (prop::option::weighted(0.2, 1..4usize), prop::option::of(1..30usize));
    let balance = prop::option::weighted(0.1, Just(0.5));
    (select(Objective::ALL), select(&Refine::ALL[..3]), sizes, balance).prop_map(
        |(objective, refine, (min_size, max_size), balance)| Request {
            objective: Some(objective),
            refine: Some(refine),
            balance: balance.filter(|_| refine != Refine::None),
            min_size,
            max_size: max_size.map(|most| most.max(2 * min_size.unwrap_or(1) - 1)),
            ..Request::default()
        },
    )
}

pub(super) fn levels(hierarchy: &Hierarchy, request: &Request) -> Result<Vec<Partition>, CutError> {
    request.plan_levels().unwrap().run(hierarchy, &Control::new())
}

/// The invariants of [`nested`](crate::cluster::nested), which hold after an update too.
pub(super) fn check(graph: &Graph, levels: &[Partition]) -> Result<(), TestCaseError> {
    for (at, level) in levels.iter().enumerate() {
        let (options, own) = (level.options(), labels(level));
        let allowed = options.min_size.unwrap_or(1)..=options.max_size.unwrap_or(usize::MAX);
        prop_assert_eq!(level.level(), Some(at));
        prop_assert!(at + 1 == levels.len() || options.max_size.is_none());
        prop_assert!(level.clusters().iter().all(|it| allowed.contains(&it.size)), "{options:?}");
        if options.keeps_connected() && options.min_size.is_none() {
            prop_assert!(naive::is_connected(graph, &own), "level {at} with {options:?}");
        }
        let Some(above) = at.checked_sub(1).map(|above| &levels[above]) else { continue };
        prop_assert!(own.iter().map(|&id| level.parent(id)).eq(above.labels()));
        for cluster in level.clusters() {
            let parent = level.parent(cluster.id).unwrap();
            prop_assert_eq!(level.parent(parent), Some(parent));
            prop_assert!(level.clusters()[parent as usize].size >= cluster.size);
        }
    }
    Ok(())
}

/// Whether each cluster is one piece, and so lies in one component.
pub(super) fn are_whole(graph: &Graph, partition: &Partition) -> bool {
    let pieces = naive::pieces(graph, &labels(partition));
    (0..).zip(&pieces).filter(|&(node, &first)| node == first).count() == partition.k()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn levels_nest_and_keep_their_limits(graph in any_graph(150), request in any_request(), ks in prop::collection::vec(any::<Index>(), 0..4)) {
        let most_k = graph.node_count() / request.min_size.unwrap_or(1);
        prop_assume!(most_k > 0);
        let mut ks: Vec<usize> = ks.iter().map(|k| 1 + k.index(most_k.min(30))).collect();
        let request = Request { k: ks.iter().copied().map(K::Exactly).collect(), ..request };
        let hierarchy = build(graph);
        let (graph, levels) = (hierarchy.graph(), levels(&hierarchy, &request).unwrap());
        check(graph, &levels)?;
        prop_assert!(levels.is_sorted_by(|above, below| above.k() < below.k()));
        ks.sort_unstable();
        ks.dedup();
        prop_assert!(levels.iter().map(Partition::k).take(ks.len()).eq(ks.iter().copied()));

        let last = &levels[levels.len() - 1];
        prop_assert_eq!(last.options().max_size, request.max_size);
        let Some(most) = request.max_size else {
            prop_assert!(levels.len() == ks.len() || ks.is_empty() && levels.len() <= 6);
            return Ok(());
        };
        prop_assert!(request.min_size > Some(1) || are_whole(graph, last));
        for [above, below] in levels[ks.len().max(1) - 1..].array_windows() {
            let mut fitting = above.clusters().iter().filter(|it| it.size <= most && it.connected);
            prop_assert!(fitting.all(|it| below.clusters()[it.id as usize].size == it.size));
        }
    }
}

proptest! {
    #![proptest_config(seeded(60))]

    #[test]
    fn the_last_of_a_graph_s_own_scales_is_that_of_the_codelength(graph in any_graph(200), objective in select(Objective::ALL), scope in select(Scope::ALL)) {
        let request = Request { objective: Some(objective), components: Some(scope), ..Request::default() };
        let (hierarchy, plan) = (build(graph), Request { select: Some(Select::Codelength), ..request.clone() }.plan().unwrap());
        let (last, alone) = (levels(&hierarchy, &request).unwrap().pop().unwrap(), plan.run(&hierarchy, &Control::new()).unwrap().remove(0));
        prop_assert_eq!((last.k(), last.flows_to(&alone).len()), (alone.k(), alone.k()));
    }

    #[test]
    fn neither_the_order_of_rows_nor_the_threads_change_a_level(graph in any_graph(300), request in any_request(), seed: u64) {
        let by_id = |graph: Graph, threads| with_threads(threads, || {
            let hierarchy = build(graph);
            let named = |level: &Partition| -> BTreeMap<_, _> { hierarchy.graph().ids().iter().map(String::from).zip(level.labels()).collect() };
            levels(&hierarchy, &request).map(|levels| levels.iter().map(named).collect::<Vec<_>>())
        });
        prop_assert_eq!(by_id(shuffled(&graph, seed), 1), by_id(graph, 3));
    }
}

fn communities() -> Request {
    Request { objective: Some(Objective::Modularity), ..Request::default() }
}

#[test]
fn the_scales_of_groups_within_groups_are_found() {
    // Each of 8 large groups has 40 cliques, whose first nodes are tied to those of two others.
    let ring = ring_of_cliques(40);
    let inside = |group: usize| {
        let chords = (0..40).map(|at| (5 * at, (5 * at + 67) % 200));
        let edges = ring.edges().map(|(u, v, _)| (u as usize, v as usize)).chain(chords);
        edges.chain([(3, 203)]).map(move |(u, v)| (200 * group + u, (200 * group + v) % 1600))
    };
    // Ties go by the ids, and about one numbering in twenty leaves a quarter of a group with the next.
    let is_found = |&step: &usize| {
        let edges = (0..8).flat_map(inside).map(|(u, v)| (u * step % 1601, v * step % 1601));
        let levels = levels(&build(graph_of(edges)), &communities()).unwrap();
        assert_eq!(levels[levels.len() - 1].k(), 320);
        levels[0].k() == 8
    };
    assert!((1..=10).filter(is_found).count() >= 8);
}

#[test]
fn nesting_costs_little_modularity() {
    let request = Request { k: [5, 20, 80].map(K::Exactly).into(), ..communities() };
    for shape in [Shape::Planted, Shape::Grid, Shape::Hubs] {
        let hierarchy = build(shape.generate(3000, 0, 1));
        let separate = request.plan().unwrap().run(&hierarchy, &Control::new()).unwrap();
        let sum = |all: &[Partition]| all.iter().map(Partition::modularity).sum::<f64>();
        let share = sum(&levels(&hierarchy, &request).unwrap()) / sum(&separate);
        assert!(share >= 0.99, "{shape:?}: {share}");
    }
}

#[test]
fn small_components_share_a_cluster_only_above_the_last_level() {
    let hierarchy = build(with_crumbs(&ring_of_cliques(30), 6));
    let request = Request { max_size: Some(1000), ..communities() };
    let levels = levels(&hierarchy, &request).unwrap();
    assert!(levels.iter().map(|level| are_whole(hierarchy.graph(), level)).eq([false, true]));
}

#[test]
fn limits_under_which_a_cluster_could_not_be_divided_are_refused() {
    let request = |min_size| Request { min_size, max_size: Some(9), ..communities() };
    let refusal = request(Some(6)).plan_levels().unwrap_err().to_string();
    assert!(refusal.ends_with("allow min_size=5, or max_size=11"), "{refusal}");
    assert!(request(Some(5)).plan_levels().is_ok());
}
