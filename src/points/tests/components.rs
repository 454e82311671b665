//! The gaps between the components of a graph of points.

use super::*;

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

        let of_sparse = sparse(&rows).into_graph(&with(size.min(16) - 1), &Control::new()).unwrap();
        let [of_distances, former] = of_distances(all_distances(&rows[..4 * count], 3), 4 * count);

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
        for graph in [of_points, of_sparse, of_distances, former] {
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
