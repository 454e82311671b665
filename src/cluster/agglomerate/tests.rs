use proptest::prelude::*;

use super::tuning::SPLIT_SAMPLES;
use super::*;
use crate::cluster::dendrogram::Dendrogram;
use crate::cluster::testing::{Shape, any_graph, naive, seeded, with_threads};
use crate::{Duplicates, GraphBuilder};

/// Nothing but the queue and its scans.
const PLAIN: Tuning = Tuning { arcs_per_merge: 0, min_hub_row: usize::MAX / 4, ..Tuning::FASTEST };
const EAGER: Tuning =
    Tuning { arcs_per_merge: 0, min_hub_row: 2, lopsided: 1, streak: 1, min_split: SPLIT_SAMPLES };

/// From "no rounds, and parking at every merge" to "rounds to the end, and hardly any parking".
pub(super) fn any_tuning() -> impl Strategy<Value = Tuning> {
    let rounds = prop::sample::select(vec![0, 40, 100_000]);
    (rounds, 0..8usize, 0..3usize, 0..4u8).prop_map(
        |(arcs_per_merge, min_hub_row, lopsided, streak)| Tuning {
            arcs_per_merge,
            min_hub_row,
            lopsided,
            streak,
            ..EAGER
        },
    )
}

proptest! {
    #![proptest_config(seeded(1500))]

    #[test]
    fn every_merge_is_a_best_one(graph in any_graph(70), tuning in any_tuning()) {
        let merges = agglomerate_with(&graph, tuning, &Control::new()).unwrap();
        prop_assert_eq!(naive::check_greedy(&graph, &merges), Ok(()));
    }
}

#[test]
fn the_real_settings_are_exact_where_hubs_grow() {
    for (seed, shape) in (0..).zip(Shape::ALL) {
        let graph = shape.generate(500, seed % 3, seed);
        let merges = agglomerate(&graph, &Control::new()).unwrap();
        assert_eq!(naive::check_greedy(&graph, &merges), Ok(()), "{shape:?}");
    }
}

/// Too large for the naive method, so the shortcuts are checked against the plain queue.
#[test]
fn without_ties_every_tuning_finds_the_same_gains() {
    for (seed, shape) in (0..).zip(Shape::ALL) {
        let graph = shape.generate(4000, 2 + seed % 2, seed);
        let [expected, others @ ..] = [PLAIN, EAGER, Tuning::FASTEST]
            .map(|tuning| agglomerate_with(&graph, tuning, &Control::new()).unwrap());
        for (a, b) in others.iter().flat_map(|merges| merges.iter().zip(&expected)) {
            assert!((a.gain - b.gain).abs() < 1e-10, "{shape:?}: {a:?} against {b:?}");
        }
    }
}

/// Such weights have few digits, so gains are far from exact, and no check may take that for a bug.
#[test]
fn subnormal_weights_give_a_hierarchy() {
    for (seed, shape) in (0..64).zip(Shape::ALL.into_iter().cycle()) {
        let mut builder = GraphBuilder::new();
        for (u, v, weight) in shape.generate(60, 1, seed).edges() {
            builder.add_edge(&u.to_string(), &v.to_string(), weight * 5e-324).unwrap();
        }
        let graph = builder.build(Duplicates::Max).unwrap();
        for tuning in [EAGER, Tuning::FASTEST] {
            let merges = agglomerate_with(&graph, tuning, &Control::new()).unwrap();
            assert_eq!(Dendrogram::validate(graph.node_count(), &merges), Ok(()), "{shape:?}");
        }
    }
}

#[test]
fn the_merges_are_the_same_on_any_number_of_threads() {
    let graph = Shape::PowerLaw.generate(20_000, 1, 7);
    let on = |threads| with_threads(threads, || agglomerate(&graph, &Control::new()));
    assert_eq!(on(1), on(4));
}

#[test]
fn a_cancelled_build_stops() {
    let control = Control::new();
    control.cancel();
    assert_eq!(agglomerate(&Shape::Grid.generate(50, 0, 1), &control), Err(Cancelled));
}
