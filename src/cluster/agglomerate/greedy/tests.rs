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
    fn every_step_keeps_the_invariants(graph in any_graph(60), tuning in any_tuning()) {
        let mut greedy = start(&graph, tuning);
        while let Some(pair) = greedy.pop() {
            greedy.step(pair);
            prop_assert_eq!(check(&greedy), Ok(()));
        }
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
fn the_check_finds_a_row_that_has_lost_an_arc() {
    let mut greedy = path();
    greedy.rows[3].row.clear();
    assert_eq!(check(&greedy), Err(Violation::Rows(2, 3)));
}

#[test]
fn the_check_finds_a_parked_arc_that_is_in_no_tier() {
    let mut greedy = path();
    greedy.rows.park(&mut greedy.forest, 3, 3, Tuning::FASTEST);
    assert_eq!((greedy.rows[3].row.len(), check(&greedy)), (0, Ok(())));
    greedy.rows[3].hub.as_mut().unwrap().tiers.drain().for_each(drop);
    assert_eq!(check(&greedy), Err(Violation::Tiers(3, 2)));
}

#[test]
fn the_check_finds_a_pair_that_is_not_covered() {
    let mut greedy = path();
    greedy.pop();
    assert_eq!(check(&greedy), Err(Violation::Cover(1, 0)));
}
