//! Components that are known to lie next to each other.

use fastrand::Rng;

use crate::cluster::testing::{Shape, build, communities, cut, labels};
use crate::graph::{Gap, component_roots};
use crate::{Duplicates, Graph, Objective, Refine, Scope};

/// Grids of like size, with gaps that join them all in a random order.
fn islands(rng: &mut Rng) -> Graph {
    let (mut edges, mut gaps, mut n) = (Vec::new(), Vec::<Gap>::new(), 0);
    for _ in 0..rng.usize(2..9) {
        let size = rng.u32(5..8).pow(2);
        let grid = Shape::Grid.generate(size as usize, 0, 0);
        edges.extend(grid.edges().map(|(u, v, weight)| (n + u, n + v, weight)));
        gaps.extend((n > 0).then(|| [rng.u32(..n), n + rng.u32(..size)]));
        n += size;
    }
    rng.shuffle(&mut gaps);
    Graph::from_edges(n as usize, edges, Duplicates::Sum).unwrap().with_gaps(gaps)
}

/// For each node, the first with the same label.
fn firsts(labels: &[u32]) -> Vec<u32> {
    labels.iter().map(|own| labels.iter().position(|it| it == own).unwrap() as u32).collect()
}

#[test]
fn fewer_clusters_than_components_part_them_at_the_widest_gaps() {
    for seed in 0..30 {
        let graph = islands(&mut Rng::with_seed(seed));
        let gaps = graph.gaps().unwrap();
        for hierarchy in [build(graph.clone()), communities(graph.clone())] {
            for k in 1..=gaps.len() + 1 {
                let bridged = gaps[..gaps.len() + 1 - k].iter().copied();
                let pairs = graph.edges().map(|(u, v, _)| [u, v]).chain(bridged);
                let expected = component_roots(graph.node_count(), pairs);
                // `best` may leave the dendrogram for a higher modularity. No cut is lower than this one.
                let modes = if hierarchy.objective() == Objective::Ncut { 4 } else { 3 };
                for &refine in &Refine::ALL[..modes] {
                    let partition = cut(&hierarchy, k, refine, 0.0);
                    let case = (seed, hierarchy.objective(), k, refine);
                    assert_eq!(firsts(&labels(&partition)), expected, "{case:?}");
                    assert_eq!(partition.warnings(), [], "{case:?}");
                }
            }
        }
    }
}

#[test]
fn the_largest_component_leads_the_leaf_order_wherever_it_lies() {
    for seed in 0..30 {
        let graph = islands(&mut Rng::with_seed(seed));
        let roots = graph.component_roots();
        let largest = roots.chunk_by(u32::eq).map(<[_]>::len).max().unwrap();
        for hierarchy in [build(graph.clone()), communities(graph)] {
            assert_eq!(hierarchy.nodes_in(Scope::Largest), largest, "seed {seed}");
        }
    }
}
