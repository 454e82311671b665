//! The work of a request grows with the graph and no faster, whatever its options.
//!
//! Work is given in *passes* over the graph, so linear work is the same at every size.

use fastrand::Rng;

use crate::cluster::testing::build;
use crate::control::tallied;
use crate::{
    Control, CurveOptions, Duplicates, Graph, Hierarchy, K, Labels, Objective, Request, Scope,
    Select,
};

#[derive(Debug, Clone, Copy)]
enum Shape {
    Path,
    Star,
    /// A star with legs of three nodes.
    Spider,
    Tree,
    Grid,
}

#[derive(Debug, Clone, Copy)]
enum Weights {
    Unit,
    /// 1, 2, 3 and so on.
    Rising,
    /// Rising evenly over 20 decades.
    Steep,
    /// At random over 20 decades.
    Scattered,
}

/// A graph of `n` nodes with both its dendrograms, so that a request has only to cut.
fn hierarchy(shape: Shape, weights: Weights, n: u32) -> Hierarchy {
    let (mut rng, side) = (Rng::with_seed(1), n.isqrt());
    // The last node stays alone, so that the largest component is not the whole.
    let ends = |node: u32| match shape {
        Shape::Path => [Some(node - 1), None],
        Shape::Star => [Some(0), None],
        Shape::Spider => [Some(if node % 3 == 1 { 0 } else { node - 1 }), None],
        Shape::Tree => [Some(rng.u32(..node)), None],
        Shape::Grid => [(!node.is_multiple_of(side)).then(|| node - 1), node.checked_sub(side)],
    };
    let ends: Vec<_> = (1..n - 1).map(ends).collect();
    let pairs = ends
        .into_iter()
        .zip(1..)
        .flat_map(|(ends, v)| ends.into_iter().flatten().map(move |u| (u, v)));
    let edges = pairs.map(|(u, v)| {
        let weight = match weights {
            Weights::Unit => 1.0,
            Weights::Rising => f64::from(v),
            Weights::Steep => 10f64.powf(20.0 * f64::from(v) / f64::from(n)),
            Weights::Scattered => 10f64.powf(20.0 * rng.f64()),
        };
        (u, v, weight)
    });
    let hierarchy = build(Graph::from_edges(n as usize, edges, Duplicates::Sum).unwrap());
    let communities = CurveOptions { objective: Some(Objective::Modularity), ..Default::default() };
    hierarchy.curve(&communities, &Control::new()).unwrap();
    hierarchy
}

/// The passes that a request takes, which is written as in `k=n/10 refine=nodes`.
fn passes(hierarchy: &Hierarchy, query: &str) -> usize {
    let (n, mut rng) = (hierarchy.graph().node_count(), Rng::with_seed(2));
    let (mut request, mut labels) = (Request::default(), None::<Labels>);
    let mut wants_levels = false;
    let number = |text: &str| match text.strip_prefix("n/") {
        Some(divisor) => n / divisor.parse::<usize>().unwrap(),
        None => text.parse().unwrap(),
    };
    for parameter in query.split(' ') {
        match parameter.split_once('=').unwrap() {
            ("k", "auto") => {}
            ("k", k) => request.k.push(K::Exactly(number(k))),
            ("objective", objective) => request.objective = Some(objective.parse().unwrap()),
            ("refine", refine) => request.refine = Some(refine.parse().unwrap()),
            ("balance", balance) => request.balance = Some(balance.parse().unwrap()),
            ("min_size", size) => request.min_size = Some(number(size)),
            ("max_size", size) => request.max_size = Some(number(size)),
            ("max_k", k) => request.max_k = Some(number(k)),
            ("connected", "true") => request.connected = Some(true),
            ("components", "largest") => request.components = Some(Scope::Largest),
            ("select", "refined") => request.select = Some(Select::Refined),
            ("select", "codelength") => request.select = Some(Select::Codelength),
            ("update", "true") => request.update = Some(true),
            ("levels", "true") => wants_levels = true,
            ("labels", "half") => {
                let label = |node: usize| (node < n / 2).then(|| (node / 50).to_string());
                labels = Some((0..n).map(label).collect());
            }
            ("labels", "random") => {
                labels = Some((0..n).map(|_| Some(rng.usize(..n / 10).to_string())).collect());
            }
            _ => panic!("{parameter} is unknown"),
        }
    }
    let control = &Control::new();
    let (answered, work) = tallied(|| match (labels, wants_levels) {
        (None, false) => request.plan()?.run(hierarchy, control).map(drop),
        (None, true) => request.plan_levels()?.run(hierarchy, control).map(drop),
        (Some(labels), false) => {
            hierarchy.partition_from(&labels, &request.plan_labels()?, control).map(drop)
        }
        (Some(labels), true) => {
            let levels = [(0..n).map(|_| Some("all")).collect(), labels];
            hierarchy.levels_from(&levels, &request.plan_update()?, control).map(drop)
        }
    });
    answered.unwrap();
    work.div_ceil(2 * hierarchy.graph().edge_count() + 4 * n)
}

#[test]
fn boundaries_do_not_drift_along_a_path_for_long() {
    for (weights, n, query) in [
        (Weights::Rising, 16_000, "k=auto objective=modularity max_size=10"),
        (Weights::Steep, 16_000, "k=n/10 balance=1 refine=nodes"),
        (Weights::Unit, 40_000, "labels=half"),
    ] {
        let passes = passes(&hierarchy(Shape::Path, weights, n), query);
        assert!((1..80).contains(&passes), "{query} takes {passes} passes");
    }
}

/// `best` searches for half a second on any graph, which hides its growth on small ones. So it has a bound
/// instead, on a shape whose hub takes few legs with each batch of merges.
#[test]
fn the_best_of_many_starts_does_not_merge_for_long() {
    let spider = hierarchy(Shape::Spider, Weights::Unit, 32_000);
    let passes = passes(&spider, "k=n/50 refine=best objective=modularity");
    assert!((1..600).contains(&passes), "{passes} passes");
}

#[test]
fn every_option_takes_linear_work() {
    let queries = [
        "k=auto",
        "k=auto select=refined max_k=8",
        "k=n/10 refine=none max_size=11",
        "k=n/10 components=largest",
        "k=n/10 objective=modularity",
        "k=n/100 refine=multilevel",
        "k=n/100 refine=multilevel objective=modularity",
        "k=n/10 balance=1 refine=nodes",
        "k=8 balance=0.25 refine=multilevel",
        "k=n/10 min_size=5 connected=true",
        "k=n/20 min_size=18 max_size=22 objective=modularity",
        "k=auto objective=modularity max_size=10",
        "k=auto min_size=20",
        "labels=half",
        "labels=half max_size=110 connected=true",
        "labels=random objective=modularity",
        "k=auto select=codelength objective=modularity",
        "levels=true objective=modularity",
        "levels=true max_size=20",
        "levels=true k=5 k=n/100 k=n/10 objective=modularity",
        "labels=half update=true",
        "labels=random update=true objective=modularity max_size=8",
        "labels=half levels=true objective=modularity max_size=40",
    ];
    for shape in [Shape::Path, Shape::Star, Shape::Tree, Shape::Grid] {
        for weights in [Weights::Unit, Weights::Rising, Weights::Steep, Weights::Scattered] {
            let hierarchies = [1000, 4000].map(|n| hierarchy(shape, weights, n));
            for query in queries {
                let [small, large] = hierarchies.each_ref().map(|it| passes(it, query));
                // A run of moves that ends by itself in the small graph may spend its budget in the large.
                assert!(
                    small > 0 && large <= small * 3 / 2 + 90,
                    "{shape:?} with {weights:?} weights, {query}: {small} passes and then {large}"
                );
            }
        }
    }
}
