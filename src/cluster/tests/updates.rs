//! Clusters that are carried forward to a graph that has changed.

use std::collections::{BTreeMap, BTreeSet};

use fastrand::Rng;
use proptest::prelude::*;
use proptest::sample::Index;

use super::levels::{self, any_request, are_whole};
use crate::cluster::testing::{
    any_graph, build, graph_of, labels, naive, seeded, shuffled, with_threads,
};
use crate::{
    Change, Control, CutError, Duplicates, Graph, GraphBuilder, Hierarchy, K, Labels, Objective,
    Partition, Refine, Request,
};

/// The label of each node by its id, as a file would have it.
type Table = BTreeMap<String, String>;

fn table(graph: &Graph, partition: &Partition) -> Table {
    let label = |id| partition.given_label(id).map_or_else(|| id.to_string(), String::from);
    graph.ids().iter().map(String::from).zip(labels(partition).into_iter().map(label)).collect()
}

fn given(graph: &Graph, table: &Table) -> Labels {
    let mut labels: Labels = graph.ids().iter().map(|id| table.get(id)).collect();
    let ids: BTreeSet<&str> = graph.ids().iter().collect();
    labels.note_lost(table.iter().filter(|(id, _)| !ids.contains(&***id)).map(|(_, label)| label));
    labels
}

fn update(hierarchy: &Hierarchy, before: &Table, request: &Request) -> Result<Partition, CutError> {
    let options = Request { update: Some(true), ..request.clone() }.plan_labels().unwrap();
    hierarchy.partition_from(&given(hierarchy.graph(), before), &options, &Control::new())
}

fn update_levels(
    hierarchy: &Hierarchy,
    before: &[Table],
    request: &Request,
) -> Result<Vec<Partition>, CutError> {
    let given: Vec<_> = before.iter().map(|table| given(hierarchy.graph(), table)).collect();
    hierarchy.levels_from(&given, &request.plan_update().unwrap(), &Control::new())
}

/// The graph without some of its nodes and edges, and with new ones. Its first four nodes stay.
fn next_day(graph: &Graph, seed: u64) -> Graph {
    let (mut rng, mut builder) = (Rng::with_seed(seed), GraphBuilder::new());
    let (n, odds) = (graph.node_count(), rng.u8(2..40));
    let stays: Vec<bool> = (0..n).map(|node| node < 4 || rng.u8(..odds) > 0).collect();
    let id = |node: u32| graph.ids().get(node);
    let mut ids: Vec<String> =
        (0..n as u32).filter(|&node| stays[node as usize]).map(|node| id(node).into()).collect();
    ids.extend((0..rng.usize(..n / 3 + 2)).map(|new| format!("{seed} {new}")));
    ids.iter().for_each(|id| builder.add_edge(id, id, 0.0).unwrap());
    let mut weight = 1.0;
    for (u, v, own) in graph.edges().filter(|it| stays[it.0 as usize] && stays[it.1 as usize]) {
        weight = own;
        if rng.u8(..odds) > 0 {
            builder.add_edge(id(u), id(v), own).unwrap();
        }
    }
    for _ in 0..rng.usize(..=n) {
        // New nodes are last, and get more than their share.
        let [u, v] =
            [0; 2].map(|_| ids.len() - 1 - (rng.f64().powi(2) * ids.len() as f64) as usize);
        builder.add_edge(&ids[u], &ids[v], weight).unwrap();
    }
    builder.build(Duplicates::Max).unwrap()
}

fn members(table: &Table) -> BTreeMap<&str, BTreeSet<&str>> {
    let mut members = BTreeMap::<_, BTreeSet<_>>::new();
    table.iter().for_each(|(id, label)| _ = members.entry(&**label).or_default().insert(&**id));
    members
}

/// What the partition says of its changes is what the two tables show.
fn check_changes(graph: &Graph, before: &Table, now: &Partition) -> Result<(), TestCaseError> {
    let after = table(graph, now);
    let [old, new] = [before, &after].map(members);
    prop_assert_eq!(new.len(), now.k());
    for id in 0..now.k() as u32 {
        let label = now.given_label(id).unwrap();
        let expected = match old.get(label) {
            None => Change::New,
            Some(nodes) if *nodes == new[label] => Change::Same,
            Some(_) => Change::Changed,
        };
        prop_assert_eq!(now.change(id), Some(expected));
    }
    let gone: BTreeSet<&str> = old.keys().copied().filter(|it| !new.contains_key(it)).collect();
    prop_assert_eq!(now.gone().unwrap().iter().collect::<BTreeSet<_>>(), gone);
    let all = (0..).zip(graph.ids().iter());
    let all = all.map(|(node, id)| (node, before.get(id).map(|it| &**it), &*after[id]));
    prop_assert!(now.moved_nodes().eq(all.filter(|&(_, from, to)| from != Some(to))));
    Ok(())
}

fn can_be_met(request: &Request, graph: &Graph) -> bool {
    request.min_size.unwrap_or(1) <= graph.node_count().min(4)
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn an_update_keeps_its_constraints_and_tells_what_it_changed(graph in any_graph(120), request in any_request(), is_random: bool, seed: u64) {
        prop_assume!(can_be_met(&request, &graph));
        let (mut hierarchy, mut rng) = (build(graph), Rng::with_seed(seed));
        let first = request.plan().unwrap().run(&hierarchy, &Control::new()).unwrap().remove(0);
        let mut before = table(hierarchy.graph(), &first);
        if is_random {
            before.values_mut().for_each(|label| *label = format!("c{}", rng.usize(..=first.k())));
        }
        let mut used: BTreeSet<String> = before.values().cloned().collect();
        for day in 0..3 {
            hierarchy = build(next_day(hierarchy.graph(), seed ^ day));
            let (graph, now) = (hierarchy.graph(), update(&hierarchy, &before, &request).unwrap());
            check_changes(graph, &before, &now)?;
            let options = now.options();
            let allowed = options.min_size.unwrap_or(1)..=options.max_size.unwrap_or(usize::MAX);
            prop_assert!(now.clusters().iter().all(|cluster| allowed.contains(&cluster.size)));
            if options.keeps_connected() && options.min_size.is_none() {
                prop_assert!(naive::is_connected(graph, &labels(&now)));
            }
            let fits = members(&before).values().all(|nodes| allowed.contains(&nodes.len()));
            if options.refine == Refine::None && options.min_size.is_none() && fits {
                prop_assert_eq!(now.moved(), Some(0));
            }
            for id in (0..now.k() as u32).filter(|&id| now.change(id) == Some(Change::New)) {
                prop_assert!(used.insert(now.given_label(id).unwrap().into()));
            }
            before = table(graph, &now);
        }
    }

    #[test]
    fn updated_levels_still_nest(graph in any_graph(120), request in any_request(), seed: u64) {
        prop_assume!(can_be_met(&request, &graph));
        let mut hierarchy = build(graph);
        let mut levels = levels::levels(&hierarchy, &request).unwrap();
        for day in 0..3 {
            let before: Vec<_> = levels.iter().map(|level| table(hierarchy.graph(), level)).collect();
            hierarchy = build(next_day(hierarchy.graph(), seed ^ day));
            levels = update_levels(&hierarchy, &before, &request).unwrap();
            let graph = hierarchy.graph();
            prop_assert_eq!(levels.len(), before.len());
            levels::check(graph, &levels)?;
            before.iter().zip(&levels).try_for_each(|(before, now)| check_changes(graph, before, now))?;
            if request.max_size.is_some() && request.min_size.is_none() && request.refine != Some(Refine::None) {
                prop_assert!(are_whole(graph, &levels[levels.len() - 1]));
            }
        }
    }

    #[test]
    fn on_an_unchanged_graph_nothing_changes(graph in any_graph(150), request in any_request(), ks in prop::collection::vec(any::<Index>(), 0..3)) {
        prop_assume!(can_be_met(&request, &graph));
        let ks = ks.iter().filter(|_| request.min_size.is_none());
        let asked = Request { k: ks.map(|k| K::Exactly(1 + k.index(graph.node_count()))).collect(), ..request.clone() };
        let hierarchy = build(graph);
        let graph = hierarchy.graph();
        let flat = if request.max_size.is_some() { &request } else { &asked };
        let cut = flat.plan().unwrap().run(&hierarchy, &Control::new()).unwrap().remove(0);
        let again = update(&hierarchy, &table(graph, &cut), &request).unwrap();
        let levels = levels::levels(&hierarchy, &asked).unwrap();
        let before: Vec<_> = levels.iter().map(|level| table(graph, level)).collect();
        for (old, new) in [(vec![cut], vec![again]), (levels, update_levels(&hierarchy, &before, &request).unwrap())] {
            // A k that was asked for, just below that of `auto`, looks like clusters that have grown apart.
            let has_split = !asked.k.is_empty() && old.iter().zip(&new).any(|(old, new)| new.k() > old.k());
            prop_assert!(has_split || new.iter().all(|level| level.moved() == Some(0)));
        }
    }

    #[test]
    fn repeated_updates_come_to_rest(graph in any_graph(150), request in any_request(), seed: u64) {
        prop_assume!(can_be_met(&request, &graph));
        let (today, yesterday) = (build(next_day(&graph, seed)), build(graph));
        let first = request.plan().unwrap().run(&yesterday, &Control::new()).unwrap().remove(0);
        let next = |before: &Table| Some(table(today.graph(), &update(&today, before, &request).unwrap()));
        let tables: Vec<Table> = std::iter::successors(Some(table(yesterday.graph(), &first)), next).take(7).collect();
        prop_assert_eq!(&tables[5], &tables[6]);
    }
}

proptest! {
    #![proptest_config(seeded(50))]

    #[test]
    fn neither_the_order_of_rows_nor_the_threads_change_an_update(graph in any_graph(200), request in any_request(), seed: u64) {
        prop_assume!(can_be_met(&request, &graph));
        let (today, yesterday) = (next_day(&graph, seed), build(graph));
        let before: Vec<_> = levels::levels(&yesterday, &request).unwrap().iter().map(|level| table(yesterday.graph(), level)).collect();
        let tables = |graph: Graph, threads| with_threads(threads, || {
            let hierarchy = build(graph);
            let mut all = update_levels(&hierarchy, &before, &request).unwrap();
            all.push(update(&hierarchy, &before[before.len() - 1], &request).unwrap());
            all.iter().map(|partition| table(hierarchy.graph(), partition)).collect::<Vec<_>>()
        });
        prop_assert_eq!(tables(shuffled(&today, seed), 1), tables(today, 3));
    }
}

/// The nodes of a topic, of which each has five edges to others.
const TOPIC: usize = 40;

/// A ring of topics in which single edges tie each to the next. Those in one list are mixed.
fn topics(mixed: &[&[usize]]) -> Hierarchy {
    let (mut rng, mut pairs) = (Rng::with_seed(1), Vec::new());
    for (at, topics) in mixed.iter().enumerate() {
        let nodes: Vec<usize> = topics.iter().flat_map(|it| it * TOPIC..(it + 1) * TOPIC).collect();
        pairs.extend(nodes.repeat(5).into_iter().map(|u| (u, nodes[rng.usize(..nodes.len())])));
        pairs.push((nodes[0], mixed[(at + 1) % mixed.len()][0] * TOPIC + 1));
    }
    build(graph_of(pairs))
}

/// How the clusters that are the topics of `before` become those of `after`: their changes, and the number gone.
fn changes(before: &[&[usize]], after: &[&[usize]], objective: Objective) -> (Vec<Change>, usize) {
    let label = |topics: &[&[usize]], id: &str| {
        topics.iter().position(|it| it.contains(&(id.parse::<usize>().unwrap() / TOPIC))).unwrap()
    };
    let (yesterday, today) = (topics(before), topics(after));
    let ids = yesterday.graph().ids().iter();
    let given = ids.map(|id| (id.to_owned(), label(before, id).to_string())).collect();
    let request = Request { objective: Some(objective), ..Request::default() };
    let now = update(&today, &given, &request).unwrap();
    let topics = today.graph().ids().iter().map(|id| label(after, id));
    let clusters: BTreeSet<(usize, u32)> = topics.zip(labels(&now)).collect();
    assert_eq!((clusters.len(), now.k()), (after.len(), after.len()), "{objective}: {clusters:?}");
    (clusters.iter().map(|&(_, id)| now.change(id).unwrap()).collect(), now.gone().unwrap().len())
}

#[test]
fn topics_appear_vanish_split_and_merge_and_the_others_stay() {
    use Change::{Changed, New, Same};
    let five: &[&[usize]] = &[&[0], &[1], &[2], &[3], &[4]];
    let (four, mixed): (_, &[&[usize]]) = (&five[..4], &[&[0], &[1], &[2], &[3, 4]]);
    for &objective in Objective::ALL {
        assert_eq!(changes(four, five, objective), (vec![Same, Same, Same, Same, New], 0));
        assert_eq!(changes(five, four, objective), (vec![Same; 4], 1));
        assert_eq!(changes(five, mixed, objective), (vec![Same, Same, Same, Changed], 1));
        let (mut split, gone) = changes(mixed, five, objective);
        split.sort_by_key(|&change| change as u8);
        assert_eq!((split, gone), (vec![Same, Same, Same, Changed, New], 0));
    }
}

#[test]
fn a_topic_that_comes_a_few_nodes_a_day_gets_a_cluster_in_the_end() {
    let large: Vec<Vec<usize>> = (0..4).map(|at| (10 * at..10 * at + 10).collect()).collect();
    let mut hierarchy = topics(&large.iter().map(|it| &it[..]).collect::<Vec<_>>());
    let id = |graph: &Graph, node| graph.ids().get(node).parse::<usize>().unwrap();
    let old = hierarchy.graph();
    let mut pairs: Vec<_> = old.edges().map(|(u, v, _)| (id(old, u), id(old, v))).collect();
    let request = Request { objective: Some(Objective::Modularity), ..Request::default() };
    let mut table = (0..1600).map(|node| (node.to_string(), (node / 400).to_string())).collect();
    pairs.push((0, 1600));
    for day in 1..=12 {
        let newcomers = 1596 + 5 * day..1601 + 5 * day;
        pairs.extend(newcomers.flat_map(|u| (1600.max(u - 6)..u).map(move |v| (u, v))));
        hierarchy = build(graph_of(pairs.iter().copied()));
        table = self::table(hierarchy.graph(), &update(&hierarchy, &table, &request).unwrap());
    }
    let sizes: Vec<_> = members(&table).values().map(BTreeSet::len).collect();
    assert_eq!((sizes.len(), members(&table)[&*table["1630"]].len()), (5, 61), "{sizes:?}");
}

#[test]
fn levels_that_do_not_nest_are_refused() {
    let hierarchy = build(graph_of([(0, 1), (1, 2)]));
    let levels = [["a", "b", "b"], ["x", "x", "y"]].map(|it| it.map(Some).into_iter().collect());
    let refusal = hierarchy.levels_from(&levels, &Default::default(), &Control::new()).unwrap_err();
    assert!(refusal.to_string().contains(r#""x" of level1 lies in both "a" and "b""#), "{refusal}");
}
