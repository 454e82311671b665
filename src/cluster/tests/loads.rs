//! Size limits that count loads.

use fastrand::Rng;
use proptest::prelude::*;

use crate::cluster::testing::*;
use crate::cluster::*;
use crate::{Attributes, Graph, Labels};

/// Loads of several kinds, some of which are 0.
fn loads(graph: &Graph, kind: u8, seed: u64) -> Vec<f64> {
    let mut rng = Rng::with_seed(seed);
    let load = |node: u32| match kind % 4 {
        0 => graph.neighbors(node).len() as f64,
        1 => f64::from(rng.u8(..10)),
        2 => f64::from(rng.u8(1..100)) / 10.0,
        _ => (1e9 / (0.02 + rng.f64())).floor(),
    };
    (0..graph.node_count() as u32).map(load).collect()
}

fn weighed(graph: Graph, loads: &[f64]) -> Hierarchy {
    let loads = Loads::new(&graph, loads.iter().copied()).unwrap();
    build(graph).with_loads(loads)
}

/// The loads are the naive sums, and keep the partition's own limits.
#[track_caller]
fn check(partition: &Partition, loads: &[f64]) {
    let CutOptions { min_size, max_size, .. } = *partition.options();
    for cluster in partition.clusters() {
        let (load, members) = (cluster.load.unwrap(), partition.members(cluster.id));
        let naive: f64 = members.clone().map(|node| loads[node as usize]).sum();
        assert!((load - naive).abs() <= 1e-12 * naive, "{load} is not {naive}");
        assert!(cluster.size > 0 && cluster.size == members.count());
        assert!(
            min_size.unwrap_or(0) as f64 <= load && load <= max_size.unwrap_or(usize::MAX) as f64
        );
    }
}

/// Whether any `k` clusters have whole `loads` within the `limits`.
fn can_fit(loads: &[f64], k: usize, limits: [usize; 2]) -> bool {
    (0..k.pow(loads.len() as u32)).any(|mut code| {
        let mut sums = vec![None; k];
        for &load in loads {
            *sums[code % k].get_or_insert(0) += load as usize;
            code /= k;
        }
        sums.iter().all(|sum| sum.is_some_and(|sum| (limits[0]..=limits[1]).contains(&sum)))
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    /// Room for the heaviest node on either side of the mean is always enough.
    #[test]
    fn limits_with_room_for_any_node_are_met_in_every_mode(
        graph in any_ordinary_graph(120),
        (kind, seed, k, has_least) in (any::<u8>(), any::<u64>(), 1..9usize, any::<bool>()),
        refine in prop::sample::select(&[Refine::None, Refine::Nodes, Refine::Multilevel, Refine::Best]),
        objective in prop::sample::select(Objective::ALL),
    ) {
        let (loads, k) = (loads(&graph, kind, seed), k.min(graph.node_count()));
        let (mean, heaviest) = (loads.iter().sum::<f64>() / k as f64, loads.iter().fold(1.0, |a: f64, &b| a.max(b)));
        let min_size = Some((mean - heaviest) as usize).filter(|&least| has_least && least > 0);
        let max_size = Some((mean + heaviest).ceil() as usize);
        let options = CutOptions { objective: Some(objective), refine, min_size, max_size, ..Default::default() };
        let (hierarchy, control) = (weighed(graph, &loads), &Control::new());
        let partition = hierarchy.partition(k, &options, control).unwrap();
        prop_assert_eq!(partition.k(), k);
        check(&partition, &loads);

        let mut rng = Rng::with_seed(seed);
        let given: Labels = (0..loads.len()).map(|node| Some(if node < k { node } else { rng.usize(..k) / 2 }.to_string())).collect();
        for update in [false, true] {
            match hierarchy.partition_from(&given, &CutOptions { update, ..options }, control) {
                Ok(partition) => check(&partition, &loads),
                // An update chooses its own k.
                Err(error) => prop_assert!(update && min_size.is_some(), "{error}"),
            }
        }
    }

    #[test]
    fn auto_and_levels_come_down_to_a_most_load(
        graph in any_ordinary_graph(150),
        (kind, seed, times) in (any::<u8>(), any::<u64>(), 1..6usize),
        objective in prop::sample::select(Objective::ALL),
    ) {
        let loads = loads(&graph, kind, seed);
        let most = times * loads.iter().fold(1.0, |a: f64, &b| a.max(b)).ceil() as usize;
        let request = Request { objective: Some(objective), max_size: Some(most), ..Request::default() };
        let (hierarchy, control) = (weighed(graph, &loads), &Control::new());
        check(&request.plan().unwrap().run(&hierarchy, control).unwrap()[0], &loads);

        let levels = request.plan_levels().unwrap().run(&hierarchy, control).unwrap();
        let forgetful = |level: &Partition| {
            level.labels().enumerate().map(|(node, id)| id.filter(|_| node % 5 < 4).map(|id| id.to_string())).collect()
        };
        let given: Vec<Labels> = levels.iter().map(forgetful).collect();
        let updated = hierarchy.levels_from(&given, &request.plan_update().unwrap(), control).unwrap();
        for levels in [levels, updated] {
            levels.iter().for_each(|level| check(level, &loads));
            prop_assert_eq!(levels.last().unwrap().options().max_size, Some(most));
        }
    }

    #[test]
    fn among_a_few_nodes_limits_are_refused_only_if_no_partition_meets_them(
        graph in any_ordinary_graph(9),
        (seed, k, above, below) in (any::<u64>(), 2..4usize, 0..3usize, prop::option::of(0..3usize)),
    ) {
        let (loads, k) = (loads(&graph, 1, seed), k.min(graph.node_count()));
        let total = loads.iter().sum::<f64>() as usize;
        let (least, most) = (below.map_or(0, |it| (total / k).saturating_sub(it)), total.div_ceil(k).max(1) + above);
        let options = CutOptions { min_size: Some(least).filter(|&it| it > 0), max_size: Some(most), ..Default::default() };
        match weighed(graph, &loads).partition(k, &options, &Control::new()) {
            Ok(partition) => check(&partition, &loads),
            Err(error) => {
                prop_assert!(matches!(error, CutError::Impossible(_)));
                prop_assert!(!can_fit(&loads, k, [least, most]), "{loads:?}: {error}");
            }
        }
    }

    #[test]
    fn loads_without_limits_change_no_cluster(graph in any_graph(60), k in 1..9usize, seed: u64) {
        let (loads, k) = (loads(&graph, 2, seed), k.min(graph.node_count()));
        let plain = cut(&build(graph.clone()), k, Refine::Multilevel, 0.0);
        let weighed = cut(&weighed(graph, &loads), k, Refine::Multilevel, 0.0);
        prop_assert_eq!(labels(&plain), labels(&weighed));
        check(&weighed, &loads);
    }
}

fn path(nodes: u32) -> Graph {
    Graph::from_edges(nodes as usize, (1..nodes).map(|it| (it - 1, it, 1.0)), Default::default())
        .unwrap()
}

fn within(
    loads: &[f64],
    k: usize,
    [min_size, max_size]: [Option<usize>; 2],
) -> Result<Partition, String> {
    let options = CutOptions { min_size, max_size, ..Default::default() };
    let hierarchy = weighed(path(loads.len() as u32), loads);
    hierarchy.partition(k, &options, &Control::new()).map_err(|error| error.to_string())
}

#[test]
fn a_limit_is_met_exactly_where_the_loads_add_up_to_it() {
    let mut rng = Rng::with_seed(1);
    let mut many: Vec<f64> = (0..3000).map(|_| rng.u8(1..100).into()).collect();
    many[0] += 16.0 - many.iter().sum::<f64>() % 16.0;
    let mean = many.iter().sum::<f64>() as usize / 16;
    for (loads, k, each) in
        [(&[0.1; 30][..], 3, 1), (&[5.0, 3.0, 3.0, 4.0, 3.0], 2, 9), (&many, 16, mean)]
    {
        let partition = within(loads, k, [Some(each); 2]).unwrap();
        assert!(partition.clusters().iter().all(|cluster| cluster.load == Some(each as f64)));
    }
}

#[test]
fn a_refusal_has_the_arithmetic_or_the_nearest_that_was_reached() {
    let refusal = |loads: &[f64], limits| within(loads, 2, limits).unwrap_err();
    assert_eq!(
        refusal(&[1.0, 7.5, 1.0], [None, Some(6)]),
        "the node \"1\" alone has a load of 7.5, over max_size=6; allow max_size=8"
    );
    assert_eq!(
        refusal(&[4.0, 4.0, 4.5], [None, Some(6)]),
        "2 clusters of max_size=6 hold at most a load of 12, and the nodes have 12.5; allow max_size=7, or ask for k=3"
    );
    assert_eq!(
        refusal(&[4.0; 3], [Some(5), Some(7)]),
        "no 2 clusters were found whose loads meet the size limits, and there may be none; the nearest have \
         loads from 4 to 8; allow min_size=4 and max_size=8"
    );
}

#[test]
fn a_request_for_loads_is_never_answered_in_nodes() {
    let (graph, size_by) = (path(4), SizeBy::Column("traffic".into()));
    let plan = Request { size_by: Some(size_by.clone()), ..Request::default() }.plan().unwrap();
    let error = plan.run(&build(graph.clone()), &Control::new()).unwrap_err();
    assert!(error.to_string().contains("the hierarchy has no loads"), "{error}");
    assert!(size_by.loads(&graph, &Attributes::default()).is_err());
    for bad in [&[1.0; 3][..], &[1.0, -1.0, 1.0, 1.0], &[1.0, f64::NAN, 1.0, 1.0], &[f64::MAX; 4]] {
        assert!(Loads::new(&graph, bad.iter().copied()).is_err(), "{bad:?}");
    }
}
