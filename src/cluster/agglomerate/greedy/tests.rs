use fastrand::Rng;
use proptest::prelude::*;

use super::invariants::{Violation, check};
use super::*;
use crate::cluster::accumulator::WeightedArc;
use crate::cluster::agglomerate::clusters::Row;
use crate::cluster::agglomerate::gain::Mass;
use crate::cluster::agglomerate::tests::any_tuning;
use crate::cluster::testing::{any_graph, seeded};
use crate::{Duplicates, Graph};

/// The start of the greedy method with no shortcuts before it, so that node `i` is cluster `i`.
fn start(graph: &Graph, tuning: Tuning) -> Greedy {
    let edges = graph.adjacency();
    let mass = |node| Mass::new(edges.degree(node), edges.self_loop(node));
    let row = |node| -> Row {
        edges.neighbours(node).map(|(target, weight)| WeightedArc { target, weight }).collect()
    };
    let (masses, rows) = edges.nodes().map(|node| (mass(node), row(node))).unzip();
    Greedy::new(Clusters { names: edges.nodes().collect(), masses, rows }, tuning)
}

fn path() -> Greedy {
    let edges = [(0, 1, 6.0), (1, 2, 4.0), (2, 3, 1.0)];
    start(&Graph::from_edges(4, edges, Duplicates::Max).unwrap(), Tuning::FASTEST)
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn every_step_keeps_the_invariants(graph in any_graph(80), tuning in any_tuning()) {
        let mut greedy = start(&graph, tuning);
        while let Some(pair) = greedy.pop() {
            greedy.step(pair);
            prop_assert_eq!(check(&greedy), Ok(()));
        }
    }
}

/// Shapes on which a plain greedy method reads each arc once for each node, by their edges' ends.
type Ends = fn(edge: u32, edges: u32, &mut Rng) -> (u32, u32);
const AWKWARD: [(&str, Ends); 6] = [
    ("star", |edge, _, _| (0, edge + 1)),
    ("ten hubs", |edge, _, _| (edge % 10, 10 + edge / 10)),
    ("two-mode clique", |edge, edges, _| (edge % edges.isqrt(), edges / 40 + edge / edges.isqrt())),
    ("clique", |edge, edges, _| (edge % edges.isqrt(), edge / edges.isqrt())),
    ("fan", |edge, _, _| (if edge % 2 == 0 { 0 } else { edge / 2 }, edge / 2 + 1)),
    ("power law", |_, edges, rng| {
        ((rng.f64().powi(5) * f64::from(edges / 6)) as u32, rng.u32(..edges / 6))
    }),
];

#[test]
fn the_arcs_read_grow_about_as_the_graph_does() {
    for ((name, ends), spread) in AWKWARD.into_iter().flat_map(|it| [(it, 0.0), (it, 9.0)]) {
        let [small, large] = [20_000, 160_000].map(|edges| {
            let mut rng = Rng::with_seed(1);
            let edge = |edge| {
                let (u, v) = ends(edge, edges, &mut rng);
                (u, v, 1.0 + spread * rng.f64())
            };
            let all: Vec<_> = (0..edges).map(edge).collect();
            let nodes = all.iter().map(|&(u, v, _)| u.max(v) as usize + 1).max().unwrap();
            let graph = Graph::from_edges(nodes, all, Duplicates::Max).unwrap();
            let mut greedy = start(&graph, Tuning::FASTEST);
            greedy.run(&mut Vec::new(), &Control::new()).unwrap();
            greedy.forest.reads.into_inner() as f64 / f64::from(edges)
        });
        let case = format!("{name}, weights up to {}: {small}, then {large} an edge", 1.0 + spread);
        assert!(large < 1.6 * small && large < 100.0, "{case}");
    }
}

#[test]
fn the_example_goes_as_the_documentation_says() {
    let queue = |Greedy { forest, queue, .. }: &Greedy| {
        let mut pairs: Vec<_> = queue.pairs().filter(|pair| pair.has_owner(forest)).collect();
        pairs.sort_by(|a, b| b.cmp(a));
        let entry = |&Pair { owner, gain, .. }: &Pair| {
            let nodes = forest.parent.iter().zip('a'..).filter(|&(&parent, _)| parent == owner);
            format!("{} {gain:.2}", nodes.map(|(_, letter)| letter).collect::<String>())
        };
        pairs.into_iter().map(entry).collect::<Vec<_>>().join(", ")
    };
    let mut greedy = path();
    assert_eq!(queue(&greedy), "b 0.75, c 0.53, d 0.33");
    for (merges, afterwards) in [
        (true, "c 0.53, d 0.33, ab 0.20"),
        (false, "d 0.33, ab 0.20"),
        (true, "ab 0.20, cd -0.08"),
        (false, "cd -0.08"),
        (true, ""),
    ] {
        let pair = greedy.pop().unwrap();
        assert_eq!(greedy.step(pair).is_some(), merges);
        assert_eq!(queue(&greedy), afterwards);
    }
}

#[test]
fn the_check_finds_a_row_that_has_lost_weight() {
    let mut greedy = path();
    greedy.rows[3].row[0].weight = 0.5;
    assert_eq!(check(&greedy), Err(Violation::Rows(2, 3)));
}

#[test]
fn the_check_finds_a_shortlist_that_lacks_a_better_arc() {
    let spokes = (0..100).map(|leaf| (leaf, 100, f64::from(leaf + 1)));
    let mut greedy =
        start(&Graph::from_edges(101, spokes, Duplicates::Max).unwrap(), Tuning::FASTEST);
    assert_eq!(check(&greedy), Ok(()));
    greedy.rows[100].row.reverse();
    assert!(matches!(check(&greedy), Err(Violation::Shortlists(100, _))));
}

#[test]
fn the_check_finds_a_parked_arc_that_is_in_no_tier() {
    let mut greedy = path();
    greedy.rows.park(&mut greedy.forest, 3, 3, Tuning::FASTEST);
    greedy.scan.start(Query::older(&greedy.forest, 3), &[]);
    let nearest = greedy.rows[3].nearest(&greedy.forest, 3, &mut greedy.scan);
    assert_eq!((greedy.rows[3].row.len(), nearest.cluster, check(&greedy)), (0, 2, Ok(())));
    greedy.rows[3].hub.as_mut().unwrap().tiers.drain().for_each(drop);
    assert_eq!(check(&greedy), Err(Violation::Tiers(3, 2)));
}

#[test]
fn the_check_finds_a_pair_that_is_not_covered() {
    let mut greedy = path();
    greedy.pop();
    assert_eq!(check(&greedy), Err(Violation::Cover(1, 0)));
}
