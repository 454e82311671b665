//! The hierarchies of points: their groups, their equal points and their outliers.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use crate::cluster::testing::naive::Contracted;
use crate::cluster::testing::{build, communities, cut, labels, with_threads};
use crate::cluster::{Agreement, partition::flows};
use crate::*;

type Rows = Vec<Vec<f64>>;

fn normal(rng: &mut Rng) -> f64 {
    (-2.0 * (1.0 - rng.f64()).ln()).sqrt() * (std::f64::consts::TAU * rng.f64()).cos()
}

fn cloud(len: usize, dimensions: usize, rng: &mut Rng) -> Rows {
    (0..len).map(|_| (0..dimensions).map(|_| normal(rng)).collect()).collect()
}

/// Points with this `spread` around the centres of their `classes`.
fn around(centres: &[Vec<f64>], classes: &[u32], spread: f64, rng: &mut Rng) -> Rows {
    let point =
        |&class: &u32| centres[class as usize].iter().map(|it| it + spread * normal(rng)).collect();
    classes.iter().map(point).collect()
}

fn classes(sizes: impl IntoIterator<Item = usize>) -> Vec<u32> {
    (0..).zip(sizes).flat_map(|(class, size)| vec![class; size]).collect()
}

/// Four groups of 300 points at the corners of a square.
fn corners(side: f64, rng: &mut Rng) -> (Rows, Vec<u32>) {
    let centres = [[0.0, 0.0], [side, 0.0], [0.0, side], [side, side]].map(Vec::from);
    (around(&centres, &classes([300; 4]), 1.0, rng), classes([300; 4]))
}

fn graph_by(rows: &Rows, how: Neighborhood) -> Graph {
    Points::from_rows(rows).unwrap().into_graph(&how, &Control::new()).unwrap()
}

fn graph(rows: &Rows) -> Graph {
    graph_by(rows, Neighborhood::default())
}

/// Points on a small lattice, so that many are equal and more are tied, in a few groups and with some strays.
fn rounded(rng: &mut Rng) -> (Rows, Neighborhood) {
    let (len, step) = (rng.usize(1..150), [0.01, 0.5, 2.0][rng.usize(..3)]);
    let mut point = |_| {
        let (shift, spread) =
            (20.0 * f64::from(rng.u8(..3)), if rng.u8(..20) == 0 { 9.0 } else { 1.0 });
        vec![
            (normal(rng) * spread / step).round() * step + shift,
            (normal(rng) / step).round() * step,
        ]
    };
    let rows = (0..len).map(&mut point).collect();
    (
        rows,
        Neighborhood { neighbors: rng.usize(1..16), standardize: rng.bool(), ..Default::default() },
    )
}

fn auto(hierarchy: &Hierarchy) -> Partition {
    cut(hierarchy, hierarchy.suggested_k(), Refine::Nodes, 0.0)
}

fn ari(classes: &[u32], partition: &Partition) -> f64 {
    Agreement::of(&flows(classes, &labels(partition)[..classes.len()])).ari
}

fn is_warned(partition: &Partition) -> bool {
    partition.warnings().iter().any(|warning| warning.code == "no_structure")
}

#[test]
fn the_curve_has_the_true_scores_and_the_largest_component_leads() {
    for seed in 0..60 {
        let (rows, how) = rounded(&mut Rng::with_seed(seed));
        let whole = graph_by(&rows, how);
        let graph = if seed % 2 == 0 { whole } else { whole.without_outliers().unwrap() };
        let kept: Vec<u32> = (0..rows.len() as u32).filter(|&it| !graph.is_set_aside(it)).collect();
        let inliers = graph.subgraph(kept.iter().copied()).unwrap();
        for hierarchy in [build(graph.clone()), communities(graph)] {
            let all =
                CurveOptions { min_k: Some(1), max_k: Some(kept.len()), ..CurveOptions::default() };
            let curve = hierarchy.curve(&all, &Control::new()).unwrap();
            for k in 1..=kept.len() {
                let partition = cut(&hierarchy, k, Refine::None, 0.0);
                let labels: Vec<u32> = partition.labels().flatten().collect();
                assert!(
                    kept.iter().all(|&node| partition.label(node).is_some())
                        && labels.len() == kept.len()
                );
                let naive = Contracted::new(&inliers, &labels);
                assert!(
                    (k as f64 - naive.ncut() - curve.nassoc[k - 1]).abs() < 1e-6,
                    "seed {seed}, {k}"
                );
                let modularity = curve.modularity.as_ref().map(|all| all[k - 1]);
                assert!(
                    modularity.is_none_or(|it| (it - naive.modularity(1.0)).abs() < 1e-6),
                    "seed {seed}, {k}"
                );
            }
            let largest = graph::Components::of(inliers.adjacency()).largest;
            assert_eq!(hierarchy.nodes_in(Scope::Largest), largest, "seed {seed}");
        }
    }
}

#[test]
fn neither_the_order_of_the_rows_nor_the_threads_change_a_cluster() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let (rows, how) = rounded(&mut rng);
        let mut shuffled = rows.clone();
        rng.shuffle(&mut shuffled);
        let results = [(1, &rows), (3, &shuffled)].map(|(threads, rows)| {
            let mut results = Vec::new();
            with_threads(threads, || {
                let whole = graph_by(rows, how);
                let graphs = [whole.without_outliers().unwrap(), whole];
                for hierarchy in
                    graphs.into_iter().flat_map(|it| [build(it.clone()), communities(it)])
                {
                    let request =
                        Request { objective: Some(hierarchy.objective()), ..Request::default() };
                    let capped = Request { max_size: Some(20), ..request };
                    let mut all =
                        capped.plan_levels().unwrap().run(&hierarchy, &Control::new()).unwrap();
                    all.extend([
                        auto(&hierarchy),
                        cut(&hierarchy, 3.min(hierarchy.nodes_in(Scope::All)), Refine::Best, 0.0),
                    ]);
                    for partition in all {
                        let mut labelled: Vec<_> =
                            rows.iter().cloned().zip(partition.labels()).collect();
                        labelled.sort_by(|a, b| a.partial_cmp(b).unwrap());
                        results.push(labelled);
                    }
                }
            });
            results
        });
        assert!(results[0] == results[1], "seed {seed}");
    }
}

#[test]
fn equal_points_stay_together_for_as_long_as_k_allows() {
    for seed in 0..30 {
        let (rows, how) = rounded(&mut Rng::with_seed(seed));
        let key = |row: &Vec<f64>| row.iter().map(|it| (it + 0.0).to_bits()).collect::<Vec<_>>();
        let distinct = rows.iter().map(key).collect::<BTreeSet<_>>().len();
        for hierarchy in [build(graph_by(&rows, how)), communities(graph_by(&rows, how))] {
            for (k, &refine) in (1..=distinct).rev().step_by(3).zip(Refine::ALL[..3].iter().cycle())
            {
                let partition = cut(&hierarchy, k, refine, 0.0);
                let mut seen = BTreeMap::new();
                for (row, node) in rows.iter().zip(0..) {
                    let own = (partition.label(node), partition.strength(hierarchy.graph(), node));
                    assert_eq!(
                        *seen.entry(key(row)).or_insert(own),
                        own,
                        "seed {seed}, {k}, {refine}"
                    );
                }
            }
        }
    }
}

#[test]
fn a_heap_of_equal_points_is_no_group_unless_all_points_are_in_heaps() {
    let (mut rows, classes) = corners(7.0, &mut Rng::with_seed(1));
    rows.extend(vec![vec![1.0, 1.0]; 2000]);
    let hierarchy = build(graph(&rows));
    assert!(hierarchy.suggested_k() == 4 && ari(&classes, &auto(&hierarchy)) > 0.98);
    let found = auto(&communities(graph(&rows)));
    assert!(found.clusters().iter().all(|cluster| cluster.size < 2000 || cluster.size > 2020));

    let heaps: Rows = (0..500).map(|at| vec![f64::from(at % 5).powi(2)]).collect();
    let found = auto(&build(graph(&heaps)));
    assert!(found.k() == 5 && !is_warned(&found));
}

#[test]
fn rounded_measurements_keep_their_density() {
    let (mut rng, classes) = (Rng::with_seed(1), classes([9000, 3000]));
    let mut rows = around(&[vec![0.0, 0.0], vec![5.0, 0.0]], &classes, 1.0, &mut rng);
    rows.iter_mut().flatten().for_each(|it| *it = (2.0 * *it).round());
    assert!(ari(&classes, &cut(&build(graph(&rows)), 2, Refine::Nodes, 0.0)) > 0.9);
}

#[test]
fn auto_finds_rings_and_clouds_that_overlap() {
    let mut rng = Rng::with_seed(1);
    let four = classes([1000; 4]);
    let ring = |&class: &u32| {
        let (y, x) = (std::f64::consts::TAU * rng.f64()).sin_cos();
        vec![x + 3.0 * f64::from(class), y]
    };
    assert_eq!(ari(&four, &auto(&build(graph(&four.iter().map(ring).collect())))), 1.0);

    let two = classes([1500; 2]);
    let found =
        auto(&build(graph(&around(&[vec![0.0, 0.0], vec![4.0, 0.0]], &two, 1.0, &mut rng))));
    assert!(ari(&two, &found) > 0.8 && !is_warned(&found));
}

#[test]
fn auto_finds_groups_that_are_smaller_than_a_neighbourhood() {
    let cosine = Neighborhood { metric: Metric::Cosine, ..Neighborhood::default() };
    for seed in 0..5 {
        let mut rng = Rng::with_seed(seed);
        for classes in [classes([8; 5]), classes((0..200).map(|_| rng.usize(2..9)))] {
            let rows = around(&cloud(200, 64, &mut rng), &classes, 0.35, &mut rng);
            let found = auto(&build(graph_by(&rows, cosine)));
            assert!(ari(&classes, &found) > 0.95 && !is_warned(&found), "seed {seed}");
        }
    }
}

#[test]
fn one_cloud_is_warned_of_and_is_one_cluster_where_that_is_allowed() {
    let mut rng = Rng::with_seed(1);
    let clouds = [2, 3, 10, 50].map(|dimensions| (cloud(1500, dimensions, &mut rng), true));
    for (rows, is_one) in clouds.into_iter().chain([(corners(6.0, &mut rng).0, false)]) {
        for hierarchy in [build(graph(&rows)), communities(graph(&rows))] {
            let from_one = CurveOptions { min_k: Some(1), ..CurveOptions::default() };
            let k = hierarchy.curve(&from_one, &Control::new()).unwrap().best_k();
            assert_eq!([is_warned(&auto(&hierarchy)), k == 1], [is_one; 2], "{}", rows[0].len());
            assert!(hierarchy.suggested_k() > 1);
        }
    }
}

#[test]
fn strays_are_outliers_in_few_dimensions_and_in_many() {
    for (dimensions, spreads) in [(2, [0.3, 1.0]), (40, [0.5, 2.0])] {
        let mut rng = Rng::with_seed(1);
        let centres: Rows = [-9.0, 9.0].map(|it| vec![it; dimensions]).into();
        let mut rows = around(&centres, &[0; 700], spreads[0], &mut rng);
        rows.extend(around(&centres, &[1; 700], spreads[1], &mut rng));
        let is_far =
            |row: &Vec<f64>| (row[0].abs() - 9.0).abs() > 5.0 || (row[0] - row[1]).abs() > 7.0;
        let strays = (0..200).map(|_| (0..dimensions).map(|_| 40.0 * rng.f64() - 20.0).collect());
        rows.extend(strays.filter(is_far));

        let found = auto(&build(graph(&rows).without_outliers().unwrap()));
        let unlabelled = |nodes: std::ops::Range<usize>| {
            nodes.clone().filter(|&it| found.label(it as u32).is_none()).count() as f64
                / nodes.len() as f64
        };
        let [lost, caught] = [0..1400, 1400..rows.len()].map(unlabelled);
        assert!(found.k() == 2 && lost < 0.02 && caught > 0.9, "{dimensions}: {lost}, {caught}");
        assert_eq!(found.warnings(), []);
    }
}

#[test]
fn groups_that_only_outliers_joined_stay_next_to_each_other() {
    let (mut rng, classes) = (Rng::with_seed(1), classes([200, 100, 400, 50]));
    let mut rows =
        around(&[0.0, 20.0, 300.0, 320.0].map(|x| vec![x, 0.0]), &classes, 1.0, &mut rng);
    rows.extend([10.0, 310.0].into_iter().flat_map(|x| [-4.0, 0.0, 4.0].map(|y| vec![x, y])));
    // Each point has a copy, whose id comes first.
    let twice = Points::from_rows([&rows[..], &rows[..]].concat()).unwrap();
    let twice = twice.with_ids((0..2 * rows.len()).rev().map(|id| id.to_string())).unwrap();
    let whole = twice.into_graph(&Neighborhood::default(), &Control::new()).unwrap();
    assert_eq!(graph::Components::of(whole.adjacency()).count, 2);
    let halves = cut(&build(whole.without_outliers().unwrap()), 2, Refine::Nodes, 0.0);
    assert!(
        halves
            .labels()
            .zip(classes)
            .all(|(label, class)| label.is_none_or(|it| it == u32::from(class < 2)))
    );
}

#[test]
fn a_request_for_outliers_gets_what_the_graph_without_them_gives() {
    let (mut rows, _) = corners(7.0, &mut Rng::with_seed(1));
    rows.push(vec![50.0, 50.0]);
    let (whole, control) = (graph(&rows), &Control::new());
    let [asked, expected] =
        [(Some(true), whole.clone()), (None, whole.without_outliers().unwrap())].map(
            |(outliers, graph)| {
                let hierarchy = build(graph);
                let request = Request { outliers, max_size: Some(200), ..Request::default() };
                let mut all = request.plan().unwrap().run(&hierarchy, control).unwrap();
                all.extend(request.plan_levels().unwrap().run(&hierarchy, control).unwrap());
                let given: Labels =
                    (0..rows.len()).map(|at| Some((at / 150).to_string())).collect();
                all.push(
                    hierarchy
                        .partition_from(&given, &request.plan_labels().unwrap(), control)
                        .unwrap(),
                );
                all.iter().map(|partition| partition.labels().collect()).collect::<Vec<Vec<_>>>()
            },
        );
    assert!(asked == expected && asked.iter().all(|labels| labels[1200].is_none()));
}

#[test]
fn only_measured_points_have_outliers() {
    let plain = Graph::from_edges(2, [(0, 1, 1.0)], Duplicates::Sum).unwrap();
    assert_eq!(plain.without_outliers(), Err(OutliersError::NoDistances));
    assert_eq!(plain.with_gaps(Vec::new()).without_outliers(), Err(OutliersError::Unmeasured));
    let line: Rows = (0..50).chain([900]).map(|at| vec![f64::from(at)]).collect();
    assert_eq!(graph(&line).without_outliers().unwrap().set_aside_count(), 1);
    assert_eq!(
        graph(&line).subgraph([50]).unwrap().without_outliers(),
        Err(OutliersError::NoneLeft)
    );
}

#[test]
fn the_central_point_lies_in_the_middle_of_its_cluster() {
    let (rows, _) = corners(9.0, &mut Rng::with_seed(1));
    let hierarchy = build(graph(&rows));
    let partition = cut(&hierarchy, 4, Refine::Nodes, 0.0);
    for (node, cluster) in hierarchy.central_nodes(&partition).into_iter().zip(0..) {
        let off =
            |axis: usize| rows[node as usize][axis].min((rows[node as usize][axis] - 9.0).abs());
        assert!(partition.label(node) == Some(cluster) && off(0).hypot(off(1)) < 0.7, "{node}");
    }
    let path =
        build(Graph::from_edges(49, (1..49).map(|it| (it - 1, it, 1.0)), Duplicates::Sum).unwrap());
    assert!((22..=26).contains(&path.central_nodes(&cut(&path, 1, Refine::None, 0.0))[0]));
}
