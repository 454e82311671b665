//! Profiles of seeded tables with missing values, against naive methods.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;

use super::chance::Draw;
use super::*;
use crate::graph::{AttributeType, Value};
use crate::{Control, CutOptions, Duplicates, Hierarchy, Labels, Refine, Scope};

/// A path, and then so many `lone` nodes in no cluster.
struct Case {
    graph: Graph,
    partition: Partition,
    labels: Vec<Option<u32>>,
}

impl Case {
    fn new(labels: &[u32], lone: usize) -> Self {
        let edges = (1..labels.len() as u32).map(|node| (node - 1, node, 1.0));
        let graph = Graph::from_edges(labels.len() + lone, edges, Duplicates::Sum).unwrap();
        let given: Labels = labels.iter().map(|label| Some(label.to_string())).collect();
        let options =
            CutOptions { refine: Refine::None, scope: Scope::Largest, ..Default::default() };
        let hierarchy = Hierarchy::build(graph.clone(), &Control::new()).unwrap();
        let partition = hierarchy.partition_from(&given, &options, &Control::new()).unwrap();
        Self { graph, labels: partition.labels().collect(), partition }
    }

    /// Clusters of unequal sizes.
    fn random(nodes: usize, k: u32, lone: usize, rng: &mut Rng) -> Self {
        let label = |node: u32| if node < k { node } else { rng.u32(..k).min(rng.u32(..k)) };
        Self::new(&(0..nodes as u32).map(label).collect::<Vec<_>>(), lone)
    }

    /// A column in which a tenth of the values are missing.
    fn column(
        &self,
        r#type: AttributeType,
        rng: &mut Rng,
        mut value: impl FnMut(u32, &mut Rng) -> String,
    ) -> Attribute {
        let cell =
            |label: &Option<u32>| (rng.u8(..10) > 0).then(|| value(label.unwrap_or(99), rng));
        let cells: Vec<Option<String>> = self.labels.iter().map(cell).collect();
        let name = format!("{type} {}", rng.u64(..));
        Attribute::of(name, r#type, cells.iter().map(|cell| cell.as_deref().map(Value::Text)))
    }

    /// The cluster and the value of each node that has both.
    fn rows<'a>(&self, column: &'a Attribute) -> Vec<(u32, Value<'a>)> {
        self.labels
            .iter()
            .zip(column.iter())
            .filter_map(|(&label, value)| label.zip(value))
            .collect()
    }

    fn profile(&self, attributes: &Attributes) -> (Profile, Profiler) {
        let profiler = Profiler::new(&self.graph, attributes);
        (profiler.profile(&self.partition, 100), profiler)
    }

    fn shows_anything(&self, columns: Vec<Attribute>) -> bool {
        let (profile, profiler) = self.profile(&Attributes::new(columns));
        (0..self.partition.k() as u32).any(|id| profile.traits(&profiler, id).next().is_some())
    }
}

fn ln_factorials(most: usize) -> Vec<f64> {
    let sums = (1..=most).scan(0.0, |sum, n| {
        *sum += (n as f64).ln();
        Some(*sum)
    });
    [0.0].into_iter().chain(sums).collect()
}

/// The probability of each count of `marked` among `drawn` of `all`.
fn hypergeometric(
    [all, marked, drawn]: [usize; 3],
    ln: &[f64],
) -> impl Iterator<Item = (usize, f64)> {
    let choose = |n: usize, k: usize| ln[n] - ln[k] - ln[n - k];
    let counts = (marked + drawn).saturating_sub(all)..=marked.min(drawn);
    counts.map(move |it| {
        (it, (choose(marked, it) + choose(all - marked, drawn - it) - choose(all, drawn)).exp())
    })
}

fn tally<T: Ord>(items: impl Iterator<Item = T>) -> BTreeMap<T, usize> {
    let mut counts = BTreeMap::new();
    items.for_each(|item| *counts.entry(item).or_default() += 1);
    counts
}

/// The adjusted mutual information as its paper defines it.
fn naive_agreement(rows: &[(u32, String)]) -> f64 {
    let (n, ln) = (rows.len() as f64, ln_factorials(rows.len()));
    let (a, b) = (tally(rows.iter().map(|it| it.0)), tally(rows.iter().map(|it| &it.1)));
    let term = |cell: usize, a: usize, b: usize| {
        cell as f64 / n * (n * cell.max(1) as f64 / (a * b) as f64).ln()
    };
    let mutual: f64 =
        tally(rows.iter()).iter().map(|(it, &cell)| term(cell, a[&it.0], b[&it.1])).sum();
    let mut expected = 0.0;
    for (&a, &b) in a.values().flat_map(|a| b.values().map(move |b| (a, b))) {
        expected += hypergeometric([rows.len(), a, b], &ln)
            .map(|(cell, p)| p * term(cell, a, b))
            .sum::<f64>();
    }
    let entropies: f64 = a.values().chain(b.values()).map(|&size| term(size, size, size)).sum();
    (mutual - expected) / (entropies / 2.0 - expected)
}

/// The mean inside and overall of the second figure of each pair, and its correlation with the first.
fn naive_figures(pairs: &[(bool, f64)]) -> [f64; 3] {
    let mean = |values: Vec<f64>| values.iter().sum::<f64>() / values.len() as f64;
    let over = |term: &dyn Fn(f64, f64) -> f64| {
        mean(pairs.iter().map(|it| term(f64::from(it.0), it.1)).collect())
    };
    let (share, overall) = (over(&|x, _| x), over(&|_, y| y));
    let spread = over(&|x, _| (x - share).powi(2)) * over(&|_, y| (y - overall).powi(2));
    let score = over(&|x, y| (x - share) * (y - overall)).abs() / spread.sqrt();
    [mean(pairs.iter().filter(|it| it.0).map(|it| it.1).collect()), overall, score]
}

#[test]
fn every_figure_is_the_naive_one() {
    let (mut rng, mut checked) = (Rng::with_seed(1), [0; 3]);
    for (nodes, k, lone) in [(60, 3, 0), (203, 2, 9), (500, 12, 0), (3001, 5, 40), (4000, 300, 3)] {
        let case = Case::random(nodes, k, lone, &mut rng);
        let follow = |label: u32, rng: &mut Rng, count: u32| {
            if rng.u8(..4) > 0 { label % count } else { rng.u32(..count) }
        };
        let attributes = Attributes::new(vec![
            case.column(AttributeType::Category, &mut rng, |it, rng| {
                follow(it, rng, 3).to_string()
            }),
            case.column(AttributeType::Category, &mut rng, |it, rng| {
                follow(it, rng, 40).to_string()
            }),
            case.column(AttributeType::Number, &mut rng, |it, rng| {
                (1e6 + f64::from(it % 3) + rng.f64()).to_string()
            }),
            case.column(AttributeType::Number, &mut rng, |it, rng| {
                (-1e90 * f64::from(follow(it, rng, 4))).to_string()
            }),
            case.column(AttributeType::Text, &mut rng, |it, rng| {
                format!("word{} word{} word{}", follow(it, rng, 9), rng.u8(..30), rng.u8(..30))
            }),
        ]);
        let (profile, profiler) = case.profile(&attributes);
        for (name, agreement) in profile.agreement(&profiler) {
            let rows = case.rows(attributes.column(name).unwrap());
            let naive =
                naive_agreement(&Vec::from_iter(rows.iter().map(|it| (it.0, it.1.text().into()))));
            assert!(
                (agreement - naive).abs() < 1e-6,
                "{nodes}, {name}: {agreement} is not {naive}"
            );
        }
        assert_eq!(profile.agreement(&profiler).count(), 2);
        for id in 0..k {
            let traits: Vec<Trait> = profile.traits(&profiler, id).collect();
            assert!(traits.is_sorted_by(|a, b| a.score >= b.score));
            for it in traits {
                let (kind, figure): (_, &dyn Fn(Value) -> f64) = match it.kind {
                    TraitKind::Category(own) => (0, &move |value| f64::from(value.text() == own)),
                    TraitKind::Mean => (1, &|value| value.number().unwrap()),
                    TraitKind::Word(own) => {
                        (2, &move |value| f64::from(value.text().split(' ').any(|it| it == own)))
                    }
                };
                let rows = case.rows(attributes.column(it.column.unwrap()).unwrap());
                let pairs: Vec<_> =
                    rows.iter().map(|&(label, value)| (label == id, figure(value))).collect();
                for (own, naive) in
                    [it.inside, it.overall, it.score].into_iter().zip(naive_figures(&pairs))
                {
                    assert!((own - naive).abs() <= 1e-7 * naive.abs(), "{it:?} has not {naive}");
                }
                let counted = pairs.iter().filter(|pair| pair.0 && (kind == 1 || pair.1 == 1.0));
                assert_eq!(it.count as usize, counted.count());
                checked[kind] += 1;
            }
        }
    }
    assert!(checked.iter().all(|&count| count > 20), "{checked:?}");
}

#[test]
fn the_categories_that_are_listed_are_those_beyond_chance() {
    let (mut rng, mut lowered) = (Rng::with_seed(2), 0);
    for round in 0..60 {
        let (k, values) = (2 + round % 7, 2 + round % 9);
        let case = Case::random(40 + 8 * round as usize, k, round as usize % 3, &mut rng);
        let column = case.column(AttributeType::Category, &mut rng, |label, rng| {
            if rng.u8(..5) < 2 { label % values } else { rng.u32(..values).min(rng.u32(..values)) }
                .to_string()
        });
        let rows: Vec<(u32, String)> =
            case.rows(&column).iter().map(|it| (it.0, it.1.text().into())).collect();
        let (sizes, totals) =
            (tally(rows.iter().map(|it| it.0)), tally(rows.iter().map(|it| &it.1)));
        let (ln, cells) = (ln_factorials(rows.len()), tally(rows.iter()));
        let below = |most: f64| -> BTreeSet<(u32, String)> {
            let is_rare = |&(it, &count): &(&&(u32, String), &usize)| {
                let all = hypergeometric([rows.len(), totals[&it.1], sizes[&it.0]], &ln);
                count > 1 && all.filter(|it| it.0 >= count).map(|it| it.1).sum::<f64>() < most
            };
            cells.iter().filter(is_rare).map(|(&it, _)| it.clone()).collect()
        };
        let distinct = BTreeSet::from_iter(column.iter().flatten().map(Value::text)).len();
        let bonferroni = 0.01 / f64::from(k) / distinct as f64;
        let sure = below(bonferroni);
        let expected = below(bonferroni * (1 + tally(sure.iter().map(|it| it.0)).len()) as f64);
        lowered += expected.len() - sure.len();

        let (profile, profiler) = case.profile(&Attributes::new(vec![column.clone()]));
        let listed = |id| {
            profile.traits(&profiler, id).map(move |it| match it.kind {
                TraitKind::Category(value) => (id, value.to_owned()),
                other => panic!("{other:?}"),
            })
        };
        assert_eq!((0..k).flat_map(listed).collect::<BTreeSet<_>>(), expected, "round {round}");
    }
    assert!(lowered > 0);
}

#[test]
fn a_surprise_is_below_the_bound_that_spares_computing_it() {
    for (all, marked, drawn) in (0..8000).map(|at| (1 + at / 400, at / 20 % 20, at % 20)) {
        let [all, marked, drawn] = [all, marked, drawn].map(|it: i32| f64::from(it * it));
        let draw = Draw { all, marked, drawn };
        let counts = (2..=marked.min(drawn) as u32).map(f64::from);
        for count in counts.filter(|&it| marked.max(drawn) < all && it > draw.mean()) {
            let spread = marked * (all - marked) * drawn * (all - drawn);
            let chi_squared = all * (count * all - marked * drawn).powi(2) / spread;
            assert!(
                draw.surprise(count) < chi_squared + 2.0,
                "{count} of {all}, {marked}, {drawn}"
            );
        }
    }
}

#[test]
fn columns_that_owe_nothing_to_the_clusters_hardly_ever_show() {
    type Noise = fn(&mut Rng) -> String;
    let noises: [(AttributeType, Noise); 7] = [
        (AttributeType::Category, |rng| rng.bool().to_string()),
        (AttributeType::Category, |rng| (1.0 / rng.f64()).floor().to_string()),
        (AttributeType::Number, |rng| rng.f64().to_string()),
        (AttributeType::Number, |rng| rng.f64().powi(-3).to_string()),
        (AttributeType::Number, |rng| u8::from(rng.u8(..50) == 0).to_string()),
        (AttributeType::Number, |rng| {
            (i32::from(rng.u8(..60) == 0) - i32::from(rng.u8(..60) == 0)).to_string()
        }),
        (AttributeType::Text, |rng| {
            format!("word{} word{}", (1.0 / rng.f64()).floor(), rng.u8(..))
        }),
    ];
    let mut rng = Rng::with_seed(3);
    let cases =
        [(30, 2), (400, 5), (1000, 100)].map(|(nodes, k)| Case::random(nodes, k, 2, &mut rng));
    for (at, (r#type, noise)) in noises.into_iter().enumerate() {
        let mut shows = |case: &&Case| {
            case.shows_anything(vec![case.column(r#type, &mut rng, |_, rng| noise(rng))])
        };
        let alarms = cases.iter().cycle().take(600).filter(&mut shows).count();
        assert!(alarms <= 9, "noise {at} has {alarms} false alarms in 600");
    }
}

#[test]
fn one_huge_value_shifts_no_mean_and_hides_none() {
    let case = Case::new(&Vec::from_iter((0..400).map(|node| node / 20)), 0);
    let column = |shift: f64| {
        let value = |node: u32| match node {
            0 => 1e300,
            _ => f64::from(node % 20) + if node / 20 == 7 { shift } else { 0.0 },
        };
        Attribute::of(
            "income".into(),
            AttributeType::Number,
            (0..400).map(|it| Some(Value::Number(value(it)))),
        )
    };
    assert!(!case.shows_anything(vec![column(0.0)]));
    assert!(case.shows_anything(vec![column(-15.0)]));
}

#[test]
fn a_column_without_variety_has_no_traits_and_a_plain_agreement() {
    let constant =
        |r#type| Attribute::of(format!("{type}"), r#type, (0..9).map(|_| Some(Value::Number(0.1))));
    let empty = Attribute::of("empty".into(), AttributeType::Category, (0..9).map(|_| None));
    let columns = vec![constant(AttributeType::Category), constant(AttributeType::Number), empty];
    for (labels, agreement) in [([0; 9], 1.0), ([0, 0, 0, 1, 1, 1, 2, 2, 2], 0.0)] {
        let case = Case::new(&labels, 0);
        assert!(!case.shows_anything(columns.clone()));
        let (profile, profiler) = case.profile(&Attributes::new(columns.clone()));
        assert!(profile.agreement(&profiler).eq([("category", agreement), ("empty", 0.0)]));
    }
}
