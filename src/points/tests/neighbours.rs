//! The search for neighbours, against brute force.

use super::*;

#[test]
fn a_small_search_is_exact_on_ties_equal_points_and_any_scale() {
    for seed in 0..90 {
        let mut rng = Rng::with_seed(seed);
        let (len, neighbors) = (rng.usize(1..[12, 500][seed as usize % 2]), rng.usize(1..25));
        let rows = awkward(len, rng.usize(1..6), &mut rng);
        let points = if seed % 3 == 0 { sparse(&rows) } else { Points::from_rows(&rows).unwrap() };
        let placed = Space::of(&points.coordinates, &with(neighbors)).place(&points.coordinates);
        let sites = Sites::of((0..len as u32).collect(), |one, other| placed.compare(one, other));
        let distinct: Rows =
            sites.firsts().iter().map(|&first| rows[first as usize].clone()).collect();
        assert!(
            rows.iter().zip(sites.numbers()).all(|(row, site)| *row == distinct[site as usize]),
            "seed {seed}"
        );

        let neighbors = neighbors.min(sites.len() - 1);
        let Chosen { arcs, recall, .. } =
            placed.choose(&sites.firsts(), neighbors, &Control::new()).unwrap();
        assert_eq!(recall, None);
        for site in arcs.sites() {
            let (all, chosen) = (ranked(&distinct, site as usize, euclidean), arcs.of(site));
            let found: Vec<_> = all.iter().filter(|(v, _)| chosen.contains(v)).collect();
            assert_eq!([found.len(), chosen.len()], [neighbors; 2], "seed {seed}");
            let is_as_near =
                found.iter().zip(&all).all(|(it, best)| it.1 <= best.1 * (1.0 + 1e-12));
            assert!(is_as_near, "seed {seed}, site {site}");
        }
    }
}

#[test]
fn single_precision_is_used_only_where_it_tells_neighbours_apart() {
    let plain = blobs(5100, 17, &mut Rng::with_seed(1));
    type Change = fn(usize, &mut Vec<f64>);
    let changes: [(Change, bool); 5] = [
        (|_, row| row[0] += 1.7e9, false),
        (|at, row| row[3] = if at == 200 { 9.96921e36 } else { row[3] }, true),
        (|at, row| row[3] = if at == 200 { f64::MAX } else { row[3] }, true),
        (|at, row| row.iter_mut().for_each(|it| *it += 1e9 * (at % 2) as f64), true),
        (|at, row| row.iter_mut().for_each(|it| *it *= if at < 30 { 1e-35 } else { 1.0 }), true),
    ];
    for (case, (change, is_precise)) in changes.into_iter().enumerate() {
        let mut rows = plain.clone();
        rows.iter_mut().enumerate().for_each(|(at, row)| change(at, row));
        let space = Space::of(Points::from_rows(&rows).unwrap().coordinates(), &with(5));
        assert_eq!(space.is_precise, is_precise, "case {case}");
        // Beside so far a group, the small one is as one point to all others.
        let checked = if case == 4 { 30 } else { 150 };
        assert_eq!(
            share_joined(&rows, &joined(&rows, with(5)).graph, 5, checked),
            1.0,
            "case {case}"
        );
    }
}

#[test]
fn a_new_point_finds_its_true_neighbours() {
    for seed in 0..40 {
        let mut rng = Rng::with_seed(seed);
        let (len, count) = (rng.usize(1..[12, 3000][seed as usize % 2]), rng.usize(1..20));
        let mut rows = blobs(len + 10, rng.usize(1..9), &mut rng);
        let new = rows.split_off(len);
        let points = if seed % 3 == 0 { sparse(&rows) } else { Points::from_rows(&rows).unwrap() };
        let (space, firsts) =
            (Space::of(&points.coordinates, &with(count)), Vec::from_iter(0..len as u32));
        let index =
            space.place(&points.coordinates).index(&firsts, count, &Control::new()).unwrap();
        let sites =
            |nearby: &[(u32, f64)]| nearby.iter().take(count).map(|it| it.0).collect::<Vec<_>>();
        for point in new {
            let found = index.near_point(&space, Point::dense(&point), count);
            let with_new = [&rows[..], &[point]].concat();
            assert_eq!(sites(&found), sites(&ranked(&with_new, len, euclidean)), "seed {seed}");
            let theirs = index.near_site(found[0].0, count + 1);
            assert_eq!(
                sites(&theirs[1..]),
                sites(&ranked(&rows, found[0].0 as usize, euclidean)),
                "seed {seed}"
            );
        }
        let far = index.near_point(&space, Point::dense(&vec![-f64::MAX; rows[0].len()]), count);
        assert!(far.iter().all(|&(site, distance)| (site as usize) < len && distance.is_finite()));
    }
}

/// The share of the true neighbours of the first `checked` points that they are joined to.
fn share_joined(rows: &Rows, graph: &Graph, neighbors: usize, checked: usize) -> f64 {
    let squared =
        |one: &[f64], other: &[f64]| one.iter().zip(other).map(|(a, b)| (a - b) * (a - b)).sum();
    let joined = |u: usize| {
        let is_joined = |(v, _): &&(u32, f64)| graph.neighbors(u as u32).any(|it| it.0 == *v);
        ranked(rows, u, squared)[..neighbors].iter().filter(is_joined).count()
    };
    (0..checked).map(joined).sum::<usize>() as f64 / (checked * neighbors) as f64
}

#[test]
fn many_points_in_few_dimensions_are_searched_exactly() {
    let rows = blobs(12_000, 3, &mut Rng::with_seed(1));
    let Joined { graph, recall } = joined(&rows, with(15));
    assert_eq!((recall, share_joined(&rows, &graph, 15, 150)), (None, 1.0));
}

#[test]
fn a_large_search_finds_nearly_all_and_the_same_on_any_threads() {
    let rows = blobs(24_000, 17, &mut Rng::with_seed(2));
    let [one, several] = [1, 3].map(|threads| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| joined(&rows, with(10)))
    });
    assert!(one.recall.is_some_and(|recall| (0.99..1.0).contains(&recall)), "{:?}", one.recall);
    assert!(share_joined(&rows, &one.graph, 10, 150) >= 0.98);
    assert!(one.graph == several.graph);
}

#[test]
fn the_work_grows_no_faster_than_the_neighbours() {
    let rows = blobs(3000, 2, &mut Rng::with_seed(6));
    let of_points = |neighbors| drop(joined(&rows, with(neighbors)));
    let of_distances = |neighbors| drop(of_distances(all_distances(&rows[..600], neighbors), 600));
    for join in [&of_points as &(dyn Fn(usize) + Sync), &of_distances] {
        let [few, many] = [25, 200].map(|neighbors| tallied(|| join(neighbors)).1);
        assert!((few + 1..10 * few).contains(&many), "{few} and then {many}");
    }
}
