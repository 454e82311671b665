use super::invariants::{Violation, check};
use super::*;
use crate::cluster::agglomerate::gain::Mass;
use crate::cluster::agglomerate::node_lists::NodeLists;
use crate::{Duplicates, GraphBuilder};

/// The start of the greedy method, with no rounds before it. Nodes are numbered as they appear.
fn start(edges: &[(&str, &str, f64)]) -> Greedy {
    let mut builder = GraphBuilder::new();
    for &(u, v, weight) in edges {
        builder.add_edge(u, v, weight).unwrap();
    }
    let graph = builder.build(Duplicates::Max).unwrap();
    Greedy::new(Forest::new(NodeLists::singletons(graph.adjacency())), Tuning::FASTEST)
}

fn path() -> Greedy {
    start(&[("a", "b", 6.0), ("b", "c", 4.0), ("c", "d", 1.0)])
}

/// The hub 0, with the candidate 1 and with bounds at 2 and 3.
fn star() -> (Greedy, HubIndex) {
    let mut greedy = start(&[("hub", "a", 4.0), ("hub", "b", 2.0), ("hub", "c", 1.0)]);
    greedy.top = 0.5;
    greedy.forest.read_rows(0, [greedy.forest[0].span()], &mut greedy.accumulator);
    greedy.promote(0);
    assert_eq!(check(&greedy), Ok(()));
    let (index, _) = greedy.forest[0].as_hub().unwrap();
    (greedy, index)
}

#[test]
fn the_example_goes_as_the_documentation_says() {
    let queue = |greedy: &Greedy| {
        let mut queued: Vec<u32> = greedy.queue.clusters(&greedy.forest).collect();
        queued.sort_by(|&u, &v| greedy.forest[v].priority.total_cmp(&greedy.forest[u].priority));
        queued.dedup();
        let entry = |&cluster: &u32| {
            let nodes = (0..).zip('a'..='d').filter(|&(at, _)| greedy.forest.find(at) == cluster);
            let name: String = nodes.map(|(_, letter)| letter).collect();
            format!("{name} {:.2}", greedy.forest[cluster].priority)
        };
        queued.iter().map(entry).collect::<Vec<_>>().join(", ")
    };
    let mut greedy = path();
    assert_eq!(queue(&greedy), "b 0.75, c 0.53, d 0.33");
    for (merges, reducible, afterwards) in [
        (true, true, "c 0.53, d 0.33, ab 0.20"),
        (false, true, "d 0.33, ab 0.20"),
        (true, true, "ab 0.20, cd -0.08"),
        (false, true, "cd -0.08"),
        (false, false, "cd -0.08"),
        (true, false, ""),
    ] {
        let cluster = greedy.pop().unwrap();
        assert_eq!(greedy.step(cluster).is_some(), merges);
        assert_eq!((greedy.reducible, queue(&greedy).as_str()), (reducible, afterwards));
    }
}

#[test]
fn the_check_finds_a_row_that_has_lost_an_arc() {
    let (mut greedy, hub) = star();
    greedy.hubs[hub].row.pop();
    assert_eq!(check(&greedy), Err(Violation::Rows(0, 3)));
}

#[test]
fn the_check_finds_a_hub_outside_its_envelope() {
    let (mut greedy, index) = star();
    let envelope = Envelope::new(Mass::new(1.0, 0.0), Slack::INITIAL);
    greedy.forest[0].kind = Kind::Hub { index, envelope };
    assert_eq!(check(&greedy), Err(Violation::Envelope(0)));
}

#[test]
fn the_check_finds_a_pair_that_is_not_covered() {
    let mut greedy = path();
    greedy.pop();
    assert_eq!(check(&greedy), Err(Violation::Cover(0, 1)));

    let (mut greedy, _) = star();
    greedy.forest[2].hub_bound -= 1e-9;
    assert_eq!(check(&greedy), Err(Violation::Cover(0, 2)));

    let (mut greedy, hub) = star();
    greedy.hubs[hub].candidates.update(greedy.forest[1].stamp, |entry| entry.weight = 3.0);
    assert_eq!(check(&greedy), Err(Violation::Cover(0, 1)));
}

#[test]
fn the_check_finds_a_tournament_that_follows_the_wrong_mass() {
    let (mut greedy, hub) = star();
    greedy.hubs[hub].candidates.advance(Mass::new(8.0, 0.0));
    assert_eq!(check(&greedy), Err(Violation::Tournament(0)));
}

#[test]
fn the_check_finds_a_priority_that_is_too_low_or_not_queued() {
    let (mut greedy, _) = star();
    greedy.forest[3].hub_bound = 0.9;
    assert_eq!(check(&greedy), Err(Violation::Priority(3)));

    let mut greedy = path();
    greedy.queue = Queue::new(4);
    assert_eq!(check(&greedy), Err(Violation::Priority(1)));
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "Cover(0, 1)")]
fn a_step_checks_the_invariants() {
    let mut greedy = path();
    greedy.pop();
    // The wrong cluster takes the step, so nobody covers the pair of the popped one.
    greedy.step(0);
}
