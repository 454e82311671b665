//! What the graph of some points promises, and the points that all these tests use.

mod components;
mod neighbours;

use fastrand::Rng;

use super::*;
use crate::Duplicates;
use crate::control::tallied;
use crate::graph::component_roots;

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
    let shapes: [fn(&mut Rng) -> f64; 9] = [
        normal,
        |rng| f64::from(rng.u8(..3)),
        |rng| f64::from(rng.u8(..30) == 0),
        |rng| (8.0 * normal(rng)).exp(),
        |rng| 1.7e9 * f64::from(rng.u8(..2)) + normal(rng) / 1000.0,
        |rng| 1e300 * normal(rng),
        |rng| 1e-300 * normal(rng),
        |rng| if rng.u8(..40) == 0 { f64::MAX / 4.0 } else { normal(rng) },
        |rng| [1e-300, 1.0, 1e300][rng.usize(..3)] * normal(rng),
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
    let lists: Vec<_> =
        (0..rows.len()).map(|u| ranked(rows, u, &distance)[..neighbors].to_vec()).collect();
    let scale = |u: u32| lists[u as usize][(neighbors - 1) * 3 / 7].1;
    let around = |u: u32| lists[u as usize].iter().map(|it| it.0).chain([u]);
    let mut growths: Vec<f64> =
        lists.iter().map(|it| it[neighbors - 1].1 / it[(neighbors - 1) / 3].1).collect();
    growths.sort_by(f64::total_cmp);
    let flatness = ((growths[rows.len() / 2] - 1.3) / 0.25).clamp(0.0, 1.0);
    let kernel = |far: f64, area: f64| (1.0 + far * far / area / 256.0).powi(-256) + 1e-3;
    let mut edges = Vec::new();
    for (u, list) in (0..).zip(&lists) {
        for &(v, far) in list {
            let (denser, looser) = (scale(u).min(scale(v)), scale(u).max(scale(v)));
            let common = around(u).filter(|&it| around(v).any(|other| other == it)).count();
            let in_few = kernel(far, denser * denser) * common as f64 / (neighbors + 1) as f64;
            edges.push((
                u,
                v,
                flatness * in_few
                    + (1.0 - flatness) * kernel(far, denser.powf(1.5) * looser.sqrt()),
            ));
        }
    }
    Graph::from_edges(rows.len(), edges, Duplicates::Sum).unwrap()
}

/// The same points, kept sparse.
fn sparse(rows: &Rows) -> Points {
    let mut coordinates = Coordinates::default();
    for row in rows {
        let (columns, values): (Vec<_>, Vec<_>) = Point::dense(row).entries().unzip();
        coordinates
            .push(Point { dimensions: row.len(), values: &values, columns: Some(&columns) })
            .unwrap();
    }
    Points::new(None, coordinates).unwrap()
}

/// The graph of the `distances` between some `rows`, and the one that version 2 of the stored format had.
fn of_distances(mut distances: Nearest, len: usize) -> [Graph; 2] {
    distances.arcs();
    let edges = distances.former_edges();
    let edges = edges.pairs().iter().enumerate().map(|(at, &[u, v])| (u, v, edges.weight(at)));
    distances.into_graphs(Graph::from_edges(len, edges, Duplicates::Sum).unwrap()).unwrap()
}

fn all_distances(rows: &[Vec<f64>], neighbors: usize) -> Nearest {
    let mut nearest = Nearest::new(neighbors);
    for [u, v] in (0..rows.len() as u32).flat_map(|u| (0..u).map(move |v| [u, v])) {
        nearest.add([u, v], euclidean(&rows[u as usize], &rows[v as usize]), || 0);
    }
    nearest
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
        let (len, dimensions, neighbors) = (rng.usize(50..400), rng.usize(3..12), rng.usize(1..32));
        let rows = blobs(len, dimensions, &mut rng);
        assert_alike(&joined(&rows, with(neighbors)).graph, &naive(&rows, neighbors, euclidean));

        let chord = |one: &[f64], other: &[f64]| {
            let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
            (2.0 - 2.0 * dot(one, other) / (dot(one, one) * dot(other, other)).sqrt()).sqrt()
        };
        let cosine = Neighborhood { metric: Metric::Cosine, ..with(neighbors) };
        assert_alike(&joined(&rows, cosine).graph, &naive(&rows, neighbors, chord));

        let mut thin = rows.clone();
        thin.iter_mut()
            .flat_map(|row| &mut row[2..])
            .for_each(|it| *it *= f64::from(rng.u8(..3) == 0));
        let of_sparse = |how| sparse(&thin).into_graph(&how, &Control::new()).unwrap();
        assert_alike(&of_sparse(with(neighbors)), &naive(&thin, neighbors, euclidean));
        assert_alike(&of_sparse(cosine), &naive(&thin, neighbors, chord));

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
fn copies_of_a_point_change_no_other_edge() {
    let rows = blobs(200, 3, &mut Rng::with_seed(1));
    let with_copies = [rows.clone(), vec![rows[7].clone(); 300]].concat();
    let (plain, graph) = (joined(&rows, with(8)).graph, joined(&with_copies, with(8)).graph);
    assert_alike(&graph.subgraph(0..200).unwrap(), &plain);
    assert!((200..500).all(|copy| graph.neighbors(copy).map(|it| it.0).eq([7])));

    let [graph, _] = of_distances(all_distances(&with_copies, 8), 500);
    let places = graph.places().unwrap();
    assert!(
        (0..500).all(|node| (places[node].site == places[7].site) == (node == 7 || node >= 200))
    );
    assert_eq!(graph.component_roots(), vec![0; 500]);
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
    let [graph, former] = of_distances(nearest, 60);
    assert_alike(&graph, &naive(&rows, 8, euclidean));

    let arcs = (0..60).flat_map(|u| {
        let nearest = ranked(&rows, u, euclidean);
        let scale = 1.5 * nearest[1].1;
        nearest
            .into_iter()
            .take(8)
            .map(move |(v, far)| (u as u32, v, (scale / far).powi(2).clamp(0.25, 1.0)))
    });
    assert_alike(&former, &Graph::from_edges(60, arcs, Duplicates::Sum).unwrap());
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

#[test]
fn the_strength_of_a_heap_of_equal_points_is_summed_once() {
    let rows = (0..2000).map(|at| [f64::from(at.min(20))]);
    let points = Points::from_rows(rows).unwrap();
    let graph = points.into_graph(&Neighborhood::default(), &Control::new()).unwrap();
    let asked = std::cell::Cell::new(0);
    let strengths = crate::graph::Strengths::new(&graph, |node| {
        asked.set(asked.get() + 1);
        Some(u32::from(node < 15))
    });
    let all: Vec<f64> = (20..2000).map(|node| strengths.of(node).unwrap()).collect();
    assert!(all.iter().all(|&strength| strength == all[0] && strength < 1.0));
    assert!(asked.get() < 10_000, "{}", asked.get());
}
