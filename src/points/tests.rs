//! The search against brute force, and what the graph promises.

use fastrand::Rng;

use super::*;
use crate::control::tallied;
use crate::graph::Components;

type Rows = Vec<Vec<f64>>;

fn normal(rng: &mut Rng) -> f64 {
    (0..4).map(|_| rng.f64() - 0.5).sum::<f64>() * 3_f64.sqrt()
}

/// Points around some centres.
fn blobs(len: usize, dimensions: usize, rng: &mut Rng) -> Rows {
    let centres: Rows = (0..12).map(|_| (0..dimensions).map(|_| normal(rng)).collect()).collect();
    (0..len)
        .map(|at| centres[at % 12].iter().map(|centre| centre + normal(rng)).collect())
        .collect()
}

/// Shapes that are hard on a tree or on rounding.
fn awkward(len: usize, dimensions: usize, rng: &mut Rng) -> Rows {
    let shapes: [fn(&mut Rng) -> f64; 7] = [
        normal,
        |rng| f64::from(rng.u8(..3)),
        |rng| f64::from(rng.u8(..30) == 0),
        |rng| (8.0 * normal(rng)).exp(),
        |rng| 1.7e9 * f64::from(rng.u8(..2)) + normal(rng) / 1000.0,
        |rng| 1e300 * normal(rng),
        |rng| 1e-300 * normal(rng),
    ];
    let shape = shapes[rng.usize(..shapes.len())];
    (0..len).map(|_| (0..dimensions).map(|_| shape(rng)).collect()).collect()
}

fn with(neighbors: usize) -> Neighborhood {
    Neighborhood { neighbors, ..Neighborhood::default() }
}

fn joined(rows: &Rows, how: Neighborhood) -> Joined {
    Points::from_rows(rows).unwrap().join(&how, &Control::new()).unwrap()
}

fn euclidean(one: &[f64], other: &[f64]) -> f64 {
    one.iter().zip(other).fold(0.0, |length: f64, (a, b)| length.hypot(a - b))
}

/// The distances from point `u` to all others, ascending.
fn ranked(rows: &Rows, u: usize, distance: impl Fn(&[f64], &[f64]) -> f64) -> Vec<(u32, f64)> {
    let others = (0..rows.len()).filter(|&v| v != u);
    let mut all: Vec<_> = others.map(|v| (v as u32, distance(&rows[u], &rows[v]))).collect();
    all.sort_by(|a, b| a.1.total_cmp(&b.1));
    all
}

/// The graph by definition, for points without ties.
fn naive(rows: &Rows, neighbors: usize, distance: impl Fn(&[f64], &[f64]) -> f64) -> Graph {
    let mut edges = Vec::new();
    for u in 0..rows.len() {
        let nearest = &ranked(rows, u, &distance)[..neighbors];
        let weight = |far: f64| (1.5 * nearest[neighbors / 7].1 / far).powi(2).clamp(0.25, 1.0);
        edges.extend(nearest.iter().map(|&(v, far)| (u as u32, v, weight(far))));
    }
    Graph::from_edges(rows.len(), edges, Duplicates::Sum).unwrap()
}

#[track_caller]
fn assert_alike(found: &Graph, expected: &Graph) {
    assert_eq!(found.edge_count(), expected.edge_count());
    for (one, other) in found.edges().zip(expected.edges()) {
        assert!(
            (one.0, one.1) == (other.0, other.1) && (one.2 - other.2).abs() < 1e-6,
            "{one:?} {other:?}"
        );
    }
}

#[test]
fn the_graph_is_that_of_brute_force_under_each_metric() {
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let (len, dimensions, neighbors) = (rng.usize(50..400), rng.usize(3..12), rng.usize(1..40));
        let rows = blobs(len, dimensions, &mut rng);
        assert_alike(&joined(&rows, with(neighbors)).graph, &naive(&rows, neighbors, euclidean));

        let chord = |one: &[f64], other: &[f64]| {
            let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
            (2.0 - 2.0 * dot(one, other) / (dot(one, one) * dot(other, other)).sqrt()).sqrt()
        };
        let cosine = Neighborhood { metric: Metric::Cosine, ..with(neighbors) };
        assert_alike(&joined(&rows, cosine).graph, &naive(&rows, neighbors, chord));

        let mut scores = rows.clone();
        for axis in 0..dimensions {
            let mean = rows.iter().map(|row| row[axis]).sum::<f64>() / len as f64;
            let squares = rows.iter().map(|row| (row[axis] - mean).powi(2)).sum::<f64>();
            scores.iter_mut().for_each(|row| row[axis] = (row[axis] - mean) / squares.sqrt());
        }
        // Another unit for one coordinate, and a constant one.
        let uneven = rows.iter().map(|row| [&[1e200 * row[0], 0.1], &row[1..]].concat()).collect();
        let standard = |how| joined(&uneven, Neighborhood { standardize: true, ..how }).graph;
        assert_alike(&standard(with(neighbors)), &naive(&scores, neighbors, euclidean));
        assert_alike(&standard(cosine), &naive(&scores, neighbors, chord));
    }
}

#[test]
fn a_small_search_is_exact_on_ties_equal_points_and_any_scale() {
    for seed in 0..60 {
        let mut rng = Rng::with_seed(seed);
        let (len, neighbors) = (rng.usize(1..[12, 700][seed as usize % 2]), rng.usize(1..25));
        let rows = awkward(len, rng.usize(1..6), &mut rng);
        let points = Points::from_rows(&rows).unwrap();
        let Chosen { choices, recall, .. } =
            choose::<f64>(points.coordinates, &points.ids, &with(neighbors), &Control::new())
                .unwrap();
        assert_eq!(recall, None);
        let mut chosen = vec![Vec::new(); len];
        choices.into_edges().pairs().iter().for_each(|&[u, v]| chosen[u as usize].push(v));
        for (u, chosen) in chosen.iter().enumerate() {
            let all = ranked(&rows, u, euclidean);
            let found: Vec<_> = all.iter().filter(|(v, _)| chosen.contains(v)).collect();
            assert_eq!([found.len(), chosen.len()], [neighbors.min(len - 1); 2], "seed {seed}");
            let is_as_near =
                found.iter().zip(&all).all(|(it, best)| it.1 <= best.1 * (1.0 + 1e-12));
            assert!(is_as_near, "seed {seed}, point {u}");
        }
    }
}

/// The share of the true neighbours of some points that they are joined to.
fn share_joined(rows: &Rows, graph: &Graph, neighbors: usize) -> f64 {
    let squared =
        |one: &[f64], other: &[f64]| one.iter().zip(other).map(|(a, b)| (a - b) * (a - b)).sum();
    let joined = |u: usize| {
        let is_joined = |(v, _): &&(u32, f64)| graph.neighbors(u as u32).any(|it| it.0 == *v);
        ranked(rows, u, squared)[..neighbors].iter().filter(is_joined).count()
    };
    (0..150).map(joined).sum::<usize>() as f64 / (150 * neighbors) as f64
}

#[test]
fn many_points_in_few_dimensions_are_searched_exactly() {
    let rows = blobs(12_000, 3, &mut Rng::with_seed(1));
    let Joined { graph, recall } = joined(&rows, with(15));
    assert_eq!((recall, share_joined(&rows, &graph, 15)), (None, 1.0));
}

#[test]
fn a_large_search_finds_nearly_all_and_the_same_on_any_threads() {
    let rows = blobs(24_000, 17, &mut Rng::with_seed(2));
    let [one, several] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| joined(&rows, with(10)))
    });
    assert!(one.recall.is_some_and(|recall| (0.99..1.0).contains(&recall)), "{:?}", one.recall);
    assert!(share_joined(&rows, &one.graph, 10) >= 0.98);
    assert!(one.graph == several.graph);
}

#[test]
fn the_order_of_the_rows_changes_no_edge() {
    for seed in 0..20 {
        let mut rng = Rng::with_seed(seed);
        let rows = awkward(300, 3, &mut rng);
        let how = Neighborhood { standardize: rng.bool(), ..with(6) };
        let mut order: Vec<usize> = (0..rows.len()).collect();
        rng.shuffle(&mut order);
        let shuffled = Points::from_rows(order.iter().map(|&at| &rows[at])).unwrap();
        let shuffled = shuffled.with_ids(order.iter().map(usize::to_string)).unwrap();
        let graph = shuffled.into_graph(&how, &Control::new()).unwrap();
        let by_id = |graph: &crate::Graph| {
            let nodes = crate::graph::id_order(graph.ids());
            graph.adjacency().renumbered(&nodes, &crate::graph::inverse(&nodes))
        };
        assert!(by_id(&graph) == by_id(&joined(&rows, how).graph), "seed {seed}");
    }
}

#[test]
fn equal_points_stay_in_one_piece_and_have_no_hub() {
    for neighbors in [1, 15] {
        let rows = (0..4000).map(|at| vec![f64::from(at % 2), 7.0]).collect();
        let graph = joined(&rows, with(neighbors)).graph;
        assert_eq!(Components::of(graph.adjacency()).count, 2);
        assert!((0..4000).all(|node| graph.degree(node) == 2.0 * neighbors as f64));
    }
}

#[test]
fn given_distances_make_the_graph_of_their_points() {
    let mut rng = Rng::with_seed(3);
    let rows = blobs(60, 4, &mut rng);
    let mut pairs: Vec<_> = (0..60).flat_map(|u| (0..u).map(move |v| [u, v])).collect();
    rng.shuffle(&mut pairs);
    let mut halves = [Nearest::new(8), Nearest::new(8)];
    for &[u, v] in &pairs {
        let distance = euclidean(&rows[u as usize], &rows[v as usize]);
        let mut listings = [([u, v], distance), ([v, u], distance * (1.0 + rng.f64()))];
        rng.shuffle(&mut listings);
        listings.into_iter().for_each(|(pair, far)| halves[rng.usize(..2)].add(pair, far, || 0));
    }
    let [mut nearest, other] = halves;
    nearest.merge(other);
    let (edges, _) = nearest.into_parts();
    let edges = edges.pairs().iter().enumerate().map(|(at, &[u, v])| (u, v, edges.weight(at)));
    assert_alike(
        &Graph::from_edges(60, edges, Duplicates::Sum).unwrap(),
        &naive(&rows, 8, euclidean),
    );
}

#[test]
fn the_work_grows_no_faster_than_the_neighbours() {
    let rows = blobs(3000, 2, &mut Rng::with_seed(6));
    let of_points = |neighbors| drop(joined(&rows, with(neighbors)));
    let of_distances = |neighbors| {
        let mut nearest = Nearest::new(neighbors);
        for [u, v] in (0..600).flat_map(|u| (0..u).map(move |v| [u, v])) {
            nearest.add([u, v], euclidean(&rows[u as usize], &rows[v as usize]), || 0);
        }
        drop(nearest.into_parts());
    };
    for join in [&of_points as &(dyn Fn(usize) + Sync), &of_distances] {
        let [few, many] = [25, 200].map(|neighbors| tallied(|| join(neighbors)).1);
        assert!((few + 1..10 * few).contains(&many), "{few} and then {many}");
    }
}

#[test]
fn bad_points_are_refused_by_their_number() {
    let refusal = |rows: &[&[f64]]| Points::from_rows(rows).unwrap_err();
    assert_eq!([refusal(&[]), refusal(&[&[]])], [PointsError::Empty, PointsError::Empty]);
    assert_eq!(refusal(&[&[1.0], &[1.0, 2.0]]), PointsError::Ragged(1));
    assert_eq!(refusal(&[&[1.0], &[0.1], &[f64::NAN]]), PointsError::NotFinite(2));

    let points = Points::from_rows([[1.0_f32], [0.0]]).unwrap();
    for ids in [&["a", "a"][..], &["a"], &["a", "b", "c"]] {
        assert_eq!(points.clone().with_ids(ids), Err(PointsError::BadIds));
    }
    let control = Control::new();
    let refusal = |how| points.clone().into_graph(&how, &control).unwrap_err();
    assert_eq!(refusal(with(0)), PointsError::BadNeighbors);
    assert_eq!(
        refusal(Neighborhood { metric: Metric::Cosine, ..with(1) }),
        PointsError::NoDirection(1)
    );
    control.cancel();
    assert_eq!(refusal(with(1)), PointsError::Cancelled(Cancelled));
}

/// Tight groups of `size` points around `centres`, of which point `i` is in group `i % centres.len()`.
fn groups(centres: &Rows, size: usize, rng: &mut Rng) -> Rows {
    let around = |centre: &Vec<f64>| centre.iter().map(|x| x + 1e-6 * rng.f64()).collect();
    centres.iter().cycle().take(centres.len() * size).map(around).collect()
}

#[test]
fn gaps_are_those_of_single_linkage() {
    for (seed, count, size) in [(1, 2, 20), (2, 9, 20), (3, 60, 4), (4, 12, 400)] {
        let mut rng = Rng::with_seed(seed);
        let centres = blobs(count, 3, &mut rng);
        let rows = groups(&centres, size, &mut rng);
        let of_points = joined(&rows, with(size.min(16) - 1)).graph;

        let mut nearest = Nearest::new(3);
        let few = 4 * count as u32;
        for [u, v] in (0..few).flat_map(|u| (0..u).map(move |v| [u, v])) {
            nearest.add([u, v], euclidean(&rows[u as usize], &rows[v as usize]), || 0);
        }
        let (edges, linkage) = nearest.into_parts();
        let edges = edges.pairs().iter().map(|&[u, v]| (u, v, 1.0));
        let of_distances =
            linkage.annotate(Graph::from_edges(few as usize, edges, Duplicates::Sum).unwrap());

        let mut pairs: Vec<_> = (0..count).flat_map(|u| (0..u).map(move |v| [u, v])).collect();
        let distance = |&[u, v]: &[usize; 2]| euclidean(&centres[u], &centres[v]);
        pairs.sort_by(|a, b| distance(a).total_cmp(&distance(b)));
        let stages = |pairs: &[[usize; 2]]| {
            let first = |len| pairs.iter().take(len).map(|pair| pair.map(|it| (it % count) as u32));
            let mut stages: Vec<_> =
                (0..=pairs.len()).map(|len| component_roots(count, first(len))).collect();
            stages.dedup();
            stages
        };
        for graph in [of_points, of_distances] {
            let gaps: Vec<_> =
                graph.gaps().unwrap().iter().map(|gap| gap.map(|node| node as usize)).collect();
            assert_eq!((gaps.len(), stages(&gaps)), (count - 1, stages(&pairs)), "seed {seed}");
        }
    }
}

#[test]
fn very_many_components_are_all_joined_by_gaps() {
    let mut rng = Rng::with_seed(5);
    let rows = groups(&blobs(6000, 2, &mut rng), 2, &mut rng);
    let graph = joined(&rows, with(1)).graph;
    let gaps = graph.gaps().unwrap().iter().copied();
    let roots = component_roots(rows.len(), graph.edges().map(|(u, v, _)| [u, v]).chain(gaps));
    assert_eq!((graph.gaps().unwrap().len(), roots), (5999, vec![0; 12_000]));
}
