//! Size limits, connectedness and given labels, under every objective and mode.

use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::cluster::refine::with_budgets_of;
use crate::cluster::testing::naive::{self, Contracted};
use crate::cluster::testing::{Shape, any_graph, build, graph_of, labels, ring_of_cliques, seeded};
use crate::cluster::testing::{shuffled, with_crumbs, with_threads};
use crate::{
    Control, CutError, CutOptions, Duplicates, Graph, Hierarchy, K, Labels, Objective, Partition,
    Refine, Request, Scope,
};

fn any_options() -> impl Strategy<Value = CutOptions> {
    let connected = select(&[None, Some(true), Some(false)][..]);
    (select(Objective::ALL), connected, select(&[0.0, 0.0, 0.5][..])).prop_map(
        |(objective, connected, balance)| CutOptions {
            objective: Some(objective),
            connected,
            balance,
            ..CutOptions::default()
        },
    )
}

/// `options` in each mode that they go with.
fn in_every_mode(options: CutOptions) -> impl Iterator<Item = CutOptions> {
    let modes = Refine::ALL.iter().skip(usize::from(options.balance > 0.0));
    modes.map(move |&refine| CutOptions { refine, ..options })
}

fn warns(partition: &Partition, code: &str) -> bool {
    partition.warnings().iter().any(|warning| warning.code == code)
}

/// The sizes are within the limits, and a cluster is in pieces only with a warning and a reason.
fn check(hierarchy: &Hierarchy, partition: &Partition) -> Result<(), TestCaseError> {
    let (options, labels) = (partition.options(), labels(partition));
    let allowed = options.min_size.unwrap_or(1)..=options.max_size.unwrap_or(usize::MAX);
    for cluster in partition.clusters() {
        let size = labels.iter().filter(|&&label| label == cluster.id).count();
        prop_assert!(size == cluster.size && allowed.contains(&size), "{size} with {options:?}");
    }
    let is_connected = naive::is_connected(hierarchy.graph(), &labels);
    prop_assert_eq!(warns(partition, "disconnected_clusters"), !is_connected, "{:?}", options);
    prop_assert!(is_connected || !options.keeps_connected() || options.has_size_limits());
    Ok(())
}

fn auto(hierarchy: &Hierarchy, request: Request) -> Result<Partition, CutError> {
    request.plan().unwrap().run(hierarchy, &Control::new()).map(|mut all| all.remove(0))
}

fn given(labels: impl IntoIterator<Item = Option<u32>>) -> Labels {
    labels.into_iter().map(|label| label.map(|label| label.to_string())).collect()
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn limits_that_can_be_met_are(graph in any_graph(60), options in any_options(), k: Index, slack in (0..4usize, 0..4usize)) {
        let (n, hierarchy) = (graph.node_count(), build(graph));
        let k = 1 + k.index(n.min(12));
        let min_size = (slack.0 < 3).then(|| (n / k).saturating_sub(slack.0 * slack.0).max(1));
        let max_size = (slack.1 < 3).then(|| n.div_ceil(k) + slack.1 * slack.1);
        for options in in_every_mode(CutOptions { min_size, max_size, ..options }) {
            let partition = hierarchy.partition(k, &options, &Control::new()).unwrap();
            prop_assert_eq!(partition.k(), k);
            check(&hierarchy, &partition)?;
        }
    }

    #[test]
    fn constraints_hold_wherever_the_budgets_run_out(graph in any_graph(60), options in any_options(), k: Index, is_limited: bool, budget in 0..30usize) {
        let (n, hierarchy, control) = (graph.node_count(), build(graph), &Control::new());
        let k = 1 + k.index(n.min(12));
        let [min_size, max_size] = [n / k, n.div_ceil(k)].map(|size| is_limited.then_some(size));
        let start = given((0..n).map(|node| Some(node.min(k - 1) as u32)));
        with_budgets_of(budget * budget, || {
            let modes = in_every_mode(CutOptions { min_size, max_size, ..options });
            // `best` takes the same steps as `multilevel`, for a hundred times as long.
            for options in modes.filter(|options| options.refine != Refine::Best) {
                for partition in [hierarchy.partition(k, &options, control), hierarchy.partition_from(&start, &options, control)] {
                    let partition = partition.unwrap();
                    prop_assert_eq!(partition.k(), k);
                    check(&hierarchy, &partition)?;
                }
            }
            let request = Request { objective: options.objective, min_size, max_size, ..Request::default() };
            check(&hierarchy, &auto(&hierarchy, request).unwrap())
        })?;
    }

    #[test]
    fn auto_follows_from_the_limits(graph in any_graph(90), objective in select(Objective::ALL), least in 1..6usize, span in 0..20usize) {
        let (n, hierarchy) = (graph.node_count(), build(graph));
        let (min_size, max_size) = (Some(least), Some(least + span));
        let request = Request { objective: Some(objective), min_size, max_size, ..Request::default() };
        let is_possible = (1..=n).any(|k| (k * least..=k * (least + span)).contains(&n));
        match auto(&hierarchy, request) {
            Ok(partition) => check(&hierarchy, &partition)?,
            Err(error) => prop_assert!(!is_possible, "{error}"),
        }
    }

    #[test]
    fn communities_under_a_most_size_stay_connected(graph in any_graph(200), most in 1..40usize, refine in select(&Refine::ALL[..3])) {
        let hierarchy = build(graph);
        let request = Request { objective: Some(Objective::Modularity), max_size: Some(most), refine: Some(refine), ..Request::default() };
        let partition = auto(&hierarchy, request).unwrap();
        check(&hierarchy, &partition)?;
        prop_assert!(!warns(&partition, "disconnected_clusters"));
    }

    #[test]
    fn clusters_are_connected_on_request_and_else_warned_of(graph in any_graph(60), options in any_options(), k: Index) {
        let (k, hierarchy) = (1 + k.index(graph.node_count()), build(graph));
        for options in in_every_mode(options) {
            check(&hierarchy, &hierarchy.partition(k, &options, &Control::new()).unwrap())?;
        }
    }

    #[test]
    fn given_labels_are_scored_as_they_are_and_refined_within_the_constraints(graph in any_graph(50), options in any_options(), k: Index, is_capped: bool, seed: u64) {
        let (n, mut rng) = (graph.node_count() as u32, fastrand::Rng::with_seed(seed));
        let (k, hierarchy) = (1 + k.index(n.min(8) as usize) as u32, build(graph));
        let start: Vec<_> = (0..n).map(|node| if node < k { Some(node) } else { rng.bool().then(|| rng.u32(..k)) }).collect();
        let from = |options| hierarchy.partition_from(&given(start.clone()), &options, &Control::new()).unwrap();

        let scoring = Request { objective: options.objective, refine: Some(Refine::None), ..Request::default() };
        let scored = from(scoring.plan_labels().unwrap());
        prop_assert!(start.iter().zip(scored.labels()).all(|(&given, now)| given.is_none() || given == now));
        prop_assert!((scored.ncut() - Contracted::new(hierarchy.graph(), &labels(&scored)).ncut()).abs() < 1e-9);

        for options in in_every_mode(CutOptions { max_size: is_capped.then(|| n.div_ceil(k) as usize), ..options }) {
            let partition = from(options);
            check(&hierarchy, &partition)?;
            let moved = start.iter().zip(partition.labels()).filter(|&(&given, now)| given.is_some() && given != now);
            prop_assert_eq!((partition.k(), partition.moved()), (k as usize, Some(moved.count())));
        }
    }
}

/// Two graphs side by side, so that the largest component is only a part of the whole.
fn any_two_graphs() -> impl Strategy<Value = Graph> {
    (any_graph(40), any_graph(40)).prop_map(|(one, other)| {
        let (first, n) = (one.node_count() as u32, one.node_count() + other.node_count());
        let later = other.edges().map(|(u, v, weight)| (first + u, first + v, weight));
        Graph::from_edges(n, one.edges().chain(later), Duplicates::Sum).unwrap()
    })
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn a_limit_that_cannot_bind_changes_nothing(graph in any_two_graphs(), options in any_options(), scope in select(Scope::ALL), refine in select(&Refine::ALL[..3]), k: Index, slack in 0..3usize) {
        let (n, hierarchy, control) = (graph.node_count(), build(graph), &Control::new());
        let nodes = hierarchy.nodes_in(scope);
        let free = Request {
            objective: options.objective,
            connected: options.connected,
            balance: Some(options.balance).filter(|_| refine != Refine::None),
            components: Some(scope),
            refine: Some(refine),
            ..Request::default()
        };
        let k = 1 + k.index(nodes);
        let start = given((0..n).map(|node| Some((node % k) as u32)));
        let answers: [&dyn Fn(Request) -> Result<Partition, CutError>; 3] = [
            &|request| auto(&hierarchy, request),
            &|request| auto(&hierarchy, Request { k: vec![K::Exactly(k)], ..request }),
            &|request| hierarchy.partition_from(&start, &request.plan_labels().unwrap(), control),
        ];
        for answer in answers {
            let expected = answer(free.clone()).unwrap();
            // Every other cluster keeps a node, and a single cluster has them all.
            let max_size = Some(nodes - (expected.k() - 1) + slack * slack);
            let min_size = Some(if expected.k() == 1 { nodes } else { 1 });
            for (min_size, max_size) in [(min_size, None), (None, max_size)] {
                let mut found = answer(Request { min_size, max_size, ..free.clone() }).unwrap();
                // A cluster can be exactly full all the same.
                found.warnings.retain(|warning| warning.code != "single_nodes");
                prop_assert_eq!(&Partition { options: expected.options, ..found }, &expected, "{:?} to {:?}", min_size, max_size);
            }
        }
    }
}

#[test]
fn surplus_leaves_are_warned_of_with_remedies_that_work() {
    let star = build(Shape::Star.generate(100, 0, 1));
    let request = Request {
        objective: Some(Objective::Modularity),
        max_size: Some(30),
        ..Request::default()
    };
    let partition = auto(&star, request.clone()).unwrap();
    let warning = partition.warnings().iter().find(|it| it.code == "single_nodes").unwrap();
    assert!(warning.message.starts_with("70 of the 71 clusters"), "{}", warning.message);
    let [max_size, min_size] =
        [0, 1].map(|at| warning.remedies[at].value.as_ref().map(|it| it.parse().unwrap()));
    for request in [Request { max_size, ..request.clone() }, Request { min_size, ..request }] {
        assert!(auto(&star, request).unwrap().clusters().iter().all(|cluster| cluster.size > 1));
    }
}

#[test]
fn limits_are_weighed_against_the_nodes_that_are_clustered() {
    let alone = Shape::Planted.generate(500, 0, 1);
    let [alone, whole] = [alone.clone(), with_crumbs(&alone, 170)].map(build);
    for (min_size, max_size, dendrogram) in [
        (None, Some(600), Objective::Ncut),
        (None, Some(400), Objective::Ncut),
        (None, Some(300), Objective::Modularity),
        (Some(40), None, Objective::Modularity),
    ] {
        let (k, components) = (vec![K::Exactly(4)], Some(Scope::Largest));
        let request = Request { k, components, min_size, max_size, ..Request::default() };
        for hierarchy in [&alone, &whole] {
            let plan = request.plan().unwrap();
            let cut = hierarchy.for_cut(4, plan.options(), &Control::new()).unwrap();
            assert_eq!([plan.dendrogram(hierarchy.graph()), cut.objective()], [dendrogram; 2]);
        }
    }
}

#[test]
fn limits_that_bind_nowhere_change_nothing() {
    let hierarchy = build(ring_of_cliques(12));
    for &objective in Objective::ALL {
        let free = Request { objective: Some(objective), ..Request::default() };
        let loose = Request { min_size: Some(2), max_size: Some(59), ..free.clone() };
        let [free, loose] =
            [free, loose].map(|request| labels(&auto(&hierarchy, request).unwrap()));
        assert_eq!(free, loose, "{objective}");
    }
}

#[test]
fn crumbs_join_their_neighbours_and_giants_fall_into_their_communities() {
    let ring = ring_of_cliques(12);
    let pairs = ring.edges().map(|(u, v, _)| (u as usize, v as usize));
    let tails = (0..6).flat_map(|at| [(10 * at, 60 + 2 * at), (60 + 2 * at, 61 + 2 * at)]);
    let hierarchy = build(graph_of(pairs.chain(tails)));
    let sizes = |k, min_size, max_size| {
        let request = Request { k: vec![k], min_size, max_size, ..Request::default() };
        let partition = auto(&hierarchy, request).unwrap();
        assert!(partition.clusters().iter().all(|cluster| cluster.cut == 2.0), "{partition:?}");
        partition.clusters().iter().map(|cluster| cluster.size).collect::<Vec<_>>()
    };
    assert!(sizes(K::Exactly(12), Some(3), None).iter().all(|size| [5, 7].contains(size)));
    assert_eq!(sizes(K::Exactly(6), None, Some(12)), [12; 6]);
}

#[test]
fn even_parts_of_a_grid_are_cut_nearly_straight() {
    let hierarchy = build(Shape::Grid.generate(60 * 60, 0, 0));
    let (min_size, max_size) = (Some(873), Some(927));
    let options = CutOptions { min_size, max_size, refine: Refine::Best, ..CutOptions::default() };
    let on = |threads| with_threads(threads, || hierarchy.partition(4, &options, &Control::new()));
    let cut: f64 = on(1).unwrap().clusters().iter().map(|cluster| cluster.cut).sum();
    assert!(cut / 2.0 <= 1.1 * 120.0, "{cut}");
    assert_eq!(on(1), on(3));
}

#[test]
fn a_large_star_is_shared_out_evenly() {
    let hierarchy = build(Shape::Star.generate(60_000, 0, 0));
    for &objective in Objective::ALL {
        let request = Request { objective: Some(objective), ..Request::default() };
        let partition =
            auto(&hierarchy, Request { min_size: Some(50), max_size: Some(100), ..request });
        let partition = partition.unwrap();
        assert!(partition.clusters().iter().all(|cluster| (50..=100).contains(&cluster.size)));
        assert!(partition.k() < 700 && warns(&partition, "disconnected_clusters"));
    }
}

#[test]
fn limited_cuts_do_not_depend_on_the_order_of_rows() {
    let graph = Shape::Planted.generate(900, 1, 4);
    let [given, other] = [graph.clone(), shuffled(&graph, 1)].map(|graph| {
        let hierarchy = build(graph);
        let request = Request { min_size: Some(20), max_size: Some(30), ..Request::default() };
        let labels = labels(&auto(&hierarchy, request).unwrap());
        let mut by_id: Vec<_> =
            hierarchy.graph().ids().iter().map(String::from).zip(labels).collect();
        by_id.sort();
        by_id
    });
    assert_eq!(given, other);
}

#[test]
fn labels_that_are_ids_stay_and_the_others_fill_the_gaps() {
    let hierarchy = build(graph_of([(0, 1), (1, 2), (2, 3), (3, 4), (5, 6)]));
    let from = |texts: [&str; 7], scope| {
        let given: Labels =
            texts.map(|text| Some(text).filter(|it| !it.is_empty())).into_iter().collect();
        let options = CutOptions { refine: Refine::None, scope, ..CutOptions::default() };
        let partition = hierarchy.partition_from(&given, &options, &Control::new())?;
        let texts = (0..partition.k() as u32).map(|id| partition.given_label(id).unwrap());
        Ok((texts.collect::<Vec<_>>().join(" "), partition.labels().flatten().collect::<Vec<_>>()))
    };
    let found = from(["2", "", "b", "7", "7", "", ""], Scope::All);
    assert_eq!(found.unwrap().0, "7 b 2");
    let found = from(["1", "", "", "", "2", "", ""], Scope::All).unwrap().1;
    assert_eq!((found[1], found[3], found[5]), (1, 0, found[6]));
    assert_eq!(from(["x", "", "", "", "", "y", ""], Scope::Largest), Ok(("x".into(), vec![0; 5])));
    let outside = from(["", "", "", "", "", "y", ""], Scope::Largest);
    assert!(matches!(outside, Err(CutError::Impossible(_))));
}
