//! Components that are known to lie next to each other.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::cluster::testing::{Shape, build, communities, cut, labels};
use crate::graph::{Gap, component_roots};
use crate::{Duplicates, Graph, Hierarchy, Refine, Scope};

/// Grids of like size, with gaps that join them all in a random order.
fn separate_groups(rng: &mut Rng) -> Graph {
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

type Clusters = BTreeSet<Vec<u32>>;

fn clusters(labels: &[u32]) -> Clusters {
    let members =
        |own| (0..).zip(labels).filter(|&(_, it)| it == own).map(|(node, _)| node).collect();
    labels.iter().map(members).collect()
}

/// The clusters of single linkage, for k from 1 to the number of components.
fn linked(graph: &Graph) -> Vec<Clusters> {
    let gaps = graph.gaps().unwrap();
    let bridging = |count: usize| {
        let pairs = graph.edges().map(|(u, v, _)| [u, v]).chain(gaps[..count].iter().copied());
        clusters(&component_roots(graph.node_count(), pairs))
    };
    (0..=gaps.len()).rev().map(bridging).collect()
}

/// The clusters of a cut that is not warned of for its components.
fn found(hierarchy: &Hierarchy, k: usize, refine: Refine) -> Clusters {
    let partition = cut(hierarchy, k, refine, 0.0);
    assert!(partition.warnings().iter().all(|warning| warning.code != "disconnected_graph"));
    clusters(&labels(&partition))
}

#[test]
fn the_lowest_cut_parts_components_at_the_widest_gaps() {
    for seed in 0..20 {
        let hierarchy = build(separate_groups(&mut Rng::with_seed(seed)));
        for (k, expected) in (1..).zip(linked(hierarchy.graph())) {
            for &refine in Refine::ALL {
                assert_eq!(found(&hierarchy, k, refine), expected, "seed {seed}, {k}, {refine}");
            }
        }
    }
}

#[test]
fn components_share_a_community_only_with_their_nearest() {
    for seed in 0..20 {
        let hierarchy = communities(separate_groups(&mut Rng::with_seed(seed)));
        let (levels, roots) = (linked(hierarchy.graph()), hierarchy.graph().component_roots());
        // A large component may be split before two small ones are parted.
        for cluster in (1..=levels.len()).flat_map(|k| found(&hierarchy, k, Refine::Nodes)) {
            let is_inside =
                cluster.iter().all(|&node| roots[node as usize] == roots[cluster[0] as usize]);
            assert!(
                is_inside || levels.iter().any(|level| level.contains(&cluster)),
                "seed {seed}"
            );
        }
    }
}

#[test]
fn the_largest_component_leads_the_leaf_order_wherever_it_lies() {
    for seed in 0..30 {
        let graph = separate_groups(&mut Rng::with_seed(seed));
        let roots = graph.component_roots();
        let largest = roots.chunk_by(u32::eq).map(<[_]>::len).max().unwrap();
        for hierarchy in [build(graph.clone()), communities(graph)] {
            assert_eq!(hierarchy.nodes_in(Scope::Largest), largest, "seed {seed}");
        }
    }
}
