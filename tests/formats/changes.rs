//! Changes to a graph of edges. Those to points go through the service, which keeps the points.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex};

use ganc::input::{
    BadEdges, ErrorKind, FileKind, Format, Loaded, MemoryHook, ReadError, ReadOptions, read,
    read_changes,
};
use ganc::{Duplicates, Graph};
use serde_json::json;

const TRIANGLE: &str = "a b\nb c\nc a\n";

fn options(set: impl FnOnce(&mut ReadOptions)) -> ReadOptions {
    let mut options = ReadOptions::default();
    set(&mut options);
    options
}

#[track_caller]
fn loaded(file: &str, set: impl FnOnce(&mut ReadOptions)) -> Loaded {
    read(file.as_bytes(), &options(set)).unwrap()
}

fn plain(file: &str) -> Loaded {
    loaded(file, |_| {})
}

#[track_caller]
fn changed(previous: &Loaded, changes: &str) -> Loaded {
    read_changes(changes.as_bytes(), previous, &ReadOptions::default()).unwrap()
}

/// The refusal of some `changes`. Its first choice, if it has one, must get past it.
#[track_caller]
fn refusal(previous: &Loaded, changes: &str, set: impl FnOnce(&mut ReadOptions)) -> ReadError {
    let mut options = options(set);
    let error = read_changes(changes.as_bytes(), previous, &options).unwrap_err();
    if let Some(choice) = crate::check::first_choice(&error) {
        assert_eq!(choice, "bad_edges=skip", "{changes}: {error}");
        options.bad_edges = ganc::input::BadEdges::Skip;
        let skipped = read_changes(changes.as_bytes(), previous, &options).unwrap();
        assert!(codes(&skipped).contains(&"skipped_edges"), "{changes}");
    }
    error
}

/// The nodes and edges, in no file's order.
fn content(graph: &Graph) -> (BTreeSet<&str>, BTreeMap<[&str; 2], f64>) {
    let edges = graph.edges().map(|(u, v, weight)| {
        let [u, v] = [u, v].map(|node| graph.ids().get(node));
        ([u.min(v), u.max(v)], weight)
    });
    (graph.ids().iter().collect(), edges.collect())
}

fn codes(loaded: &Loaded) -> Vec<&str> {
    loaded.warnings.iter().map(|warning| warning.code.as_str()).collect()
}

#[test]
fn each_day_equals_the_whole_changed_file() {
    for seed in 0..200 {
        let mut rng = fastrand::Rng::with_seed(seed);
        let duplicates = Duplicates::ALL[rng.usize(..2)];
        let weights = &[1.0, 0.5, 3.0, 0.0][..rng.usize(1..=4)];
        let mut random_edges = |count: usize, nodes: u32| -> Vec<(u32, u32, f64)> {
            let mut edge = || (rng.u32(..nodes), rng.u32(..nodes), *rng.choice(weights).unwrap());
            (0..count).map(|_| edge()).collect()
        };
        let whole = |nodes: &BTreeSet<u32>, edges: &[(u32, u32, f64)]| {
            let file = json!({"nodes": nodes, "edges": edges}).to_string();
            loaded(&file, |it| (it.duplicates, it.format) = (duplicates, Some(Format::Json)))
        };
        let (mut nodes, mut edges) = ((0..12).collect::<BTreeSet<_>>(), random_edges(30, 12));
        let mut today = whole(&nodes, &edges);
        for day in 0..4 {
            let added = random_edges(4 + day, 16);
            let changes = if (seed as usize + day).is_multiple_of(2) {
                let rows = added.iter().map(|(u, v, weight)| format!("{u},{v},{weight}\n"));
                format!("from,to,weight\n{}", rows.collect::<String>())
            } else {
                let gone = *nodes.iter().nth(seed as usize % nodes.len()).unwrap();
                let ties = edges.iter().filter(|edge| edge.2 > 0.0);
                let cut: Vec<_> = ties.step_by(7).map(|&(u, v, _)| [v, u]).collect();
                let is_cut = |u, v| cut.contains(&[u, v]) || cut.contains(&[v, u]);
                edges.retain(|&(u, v, _)| u != gone && v != gone && !is_cut(u, v));
                nodes.remove(&gone);
                nodes.insert(99);
                let (add, remove) = (
                    json!({"edges": added, "nodes": [99]}),
                    json!({"edges": cut, "nodes": [gone.to_string()]}),
                );
                match day < 2 {
                    true => format!(r#"{{"add": {add}, "remove": {remove}}}"#),
                    false => format!(r#"{{"remove": {remove}, "add": {add}}}"#),
                }
            };
            nodes.extend(added.iter().flat_map(|&(u, v, _)| [u, v]));
            edges.extend(added);
            today = changed(&today, &changes);
            let expected = whole(&nodes, &edges);
            assert_eq!(content(&today.graph), content(&expected.graph), "seed {seed}: {changes}");
        }
    }
}

#[test]
fn a_few_rows_are_read_as_the_original_file_was() {
    type Set = fn(&mut ReadOptions);
    let cases: [(&str, &str, &str, Set); 9] = [
        ("a,b,buyer,seller,eur\n", "p,q,x,y,2\nq,p,y,z,3\n", "p,q,z,x,4\n", |it| {
            (it.source, it.target) = (Some("buyer".into()), Some("seller".into()));
            it.weight = Some("eur".into());
        }),
        ("from,to,weight\n", "a,b,2\n", "b,c,5\n", |it| it.weight = Some("none".into())),
        ("", "0 1 1\n1 2 4\n2 3 1\n3 0 2\n", "0 1 1\n1 0 1\n1 1 0\n", |_| {}),
        ("", "a b 5\nb c 7\n", "c d 20200131\nd e 20200201\n", |_| {}),
        ("", "ann,bob\nbob,cy\ncy,ann\n", "Big Al,Old Jo\nann,dee\ndee,eve\neve,fay\n", |_| {}),
        ("", "7 a b\n8 b c\n", "9 1 2\n", |it| {
            (it.source, it.target, it.weight) =
                (Some("2".into()), Some("3".into()), Some("1".into()))
        }),
        ("", "1 2 3 4\n2 3\n", "5 1 2\n", |it| it.format = Some(Format::AdjList)),
        ("user,item\n", "1,1\n2,1\n", "1,2\n", |it| it.two_mode = Some(true)),
        (
            "",
            "{\"p\": \"a\", \"q\": \"b\", \"cost\": 2, \"weight\": 9}\n",
            "{\"p\": \"b\", \"q\": \"c\", \"cost\": 3, \"weight\": 9}\n",
            |it| {
                (it.source, it.target) = (Some("p".into()), Some("q".into()));
                it.weight = Some("cost".into());
            },
        ),
    ];
    for (header, old, new, set) in cases {
        // A document in between must not make it forget.
        let previous = changed(&loaded(&[header, old].concat(), set), "{}");
        let today = changed(&previous, &[header, new].concat());
        let whole = loaded(&[header, old, new].concat(), set);
        assert_eq!(content(&today.graph), content(&whole.graph), "{new}");
    }
}

#[test]
fn what_may_be_read_otherwise_than_before_is_told() {
    let (weighted, unweighted) = (plain("from,to,weight\na,b,2\n"), plain(TRIANGLE));
    for (previous, changes, expected) in [
        (&weighted, "b c\n", &["missing_weights"][..]),
        (&weighted, r#"{"add": {"edges": [["b", "c"]]}}"#, &["missing_weights"]),
        (&weighted, "b,c,3\n", &["assumed_columns"]),
        (&weighted, "b c 3\n", &[]),
        (&weighted, r#"{"add": {"nodes": ["c"]}}"#, &[]),
        (&weighted, r#"{"remove": {"edges": [["b", "a", 2]]}}"#, &["no_edges"]),
        (&unweighted, "c d 2\n", &["missing_weights"]),
        (&unweighted, r#"{"add": {"edges": [["c", "d", 2]]}}"#, &[]),
        (&unweighted, "source target\nc d\n", &["assumed_columns"]),
        (&unweighted, "b a\n", &["merged_duplicates"]),
    ] {
        assert_eq!(codes(&changed(previous, changes)), expected, "{changes}");
    }
    let skipping = options(|it| it.bad_edges = BadEdges::Skip);
    let bad = r#"{"add": {"edges": [["c", "d", -1]]}}"#;
    let today = read_changes(bad.as_bytes(), &unweighted, &skipping).unwrap();
    assert_eq!((codes(&today), &today.graph), (vec!["skipped_edges"], &unweighted.graph));
}

#[test]
fn names_stay_unless_the_changes_give_others() {
    let nodes =
        json!([{"id": 1, "label": "Ann"}, {"id": 2, "label": "Bob"}, {"id": 3, "label": "Cy"}]);
    let previous = plain(&json!({"nodes": nodes, "edges": [[1, 2], [2, 3]]}).to_string());
    let add = json!({"nodes": [{"id": 2, "label": "Rob"}], "edges": [[1, 3], [3, 4]]});
    let today = changed(&previous, &json!({"add": add, "remove": {"nodes": [3]}}).to_string());
    assert!(today.graph.names().unwrap().iter().eq(["Ann", "Rob", "3", "4"]));
}

#[test]
fn two_kinds_of_node_keep_their_prefixes() {
    let previous = loaded("user,item\n1,1\n2,1\n", |it| it.two_mode = Some(true));
    let expected = changed(&previous, r#"{"add": {"edges": [["user:1", "item:2"]]}}"#).graph;
    assert_eq!(expected.node_count(), 4);
    for changes in ["1 2\n", "item,user\n2,1\n", "[[1, 2]]"] {
        assert_eq!(content(&changed(&previous, changes).graph), content(&expected), "{changes}");
    }
    for changes in [r#"{"add": {"edges": [[1, 2]]}}"#, "graph { 1 -- 2 }"] {
        assert_eq!(refusal(&previous, changes, |_| {}).code(), "incompatible_changes");
    }
    let rectangle = "%%MatrixMarket matrix coordinate pattern general\n2 3 1\n1 3\n";
    assert_eq!(refusal(&plain(TRIANGLE), rectangle, |_| {}).code(), "incompatible_changes");
}

#[test]
fn a_faulty_document_is_refused_with_its_place() {
    let previous = plain("a b\nb c\n");
    for (changes, code, words) in [
        (
            r#"{"remove": {"nodes": ["a", 7]}}"#,
            "not_in_graph",
            r#"remove.nodes[1]: the graph has no node "7""#,
        ),
        (
            "{\"remove\": {\"edges\": [\n[\"a\", \"c\"]]}}",
            "not_in_graph",
            "line 2: remove.edges[0]",
        ),
        (
            r#"{"remove": {"edges": [["a", "a"]]}}"#,
            "not_in_graph",
            r#"no edge between "a" and "a""#,
        ),
        (r#"{"remove": {"edges": [["a", "b", 2]]}}"#, "not_in_graph", "weighs 1, not 2"),
        (r#"{"add": {"nodes": ["z"]}, "remove": {"nodes": ["z"]}}"#, "not_in_graph", "\"z\""),
        (r#"{"remove": {"nodes": ["a", "b", "c"]}}"#, "no_nodes_left", "no node"),
        (r#"{"remove": {"edges": [["a"]]}}"#, "malformed_file", "[source, target]"),
        (r#"{"remove": {"nodes": [null]}}"#, "malformed_file", "remove.nodes[0]"),
        (r#"{"add": {"edges": [["a", "b"], ["a", "z", "x"]]}}"#, "bad_weight", "add.edges[1]"),
        (r#"{"add": {"links": []}}"#, "malformed_file", "unknown key \"links\""),
        (r#"{"add": {}, "delete": {}}"#, "malformed_file", "unknown key \"delete\""),
        (r#"{"add": [["a", "z"]]}"#, "malformed_file", "add is not an object"),
        (r#"{"add": {"nodes": "z"}}"#, "malformed_file", "add.nodes must be an array"),
        (r#"{"edges": [["a", "z"]], "remove": {"nodes": ["a"]}}"#, "malformed_file", "other keys"),
        (r#"{"add": {}} {"add": {}}"#, "malformed_file", "more follows"),
        (r#"{"add": {"edges": [["a", "#, "truncated_file", "ends"),
        ("", "empty_file", "empty"),
    ] {
        let error = refusal(&previous, changes, |_| {});
        assert!(error.code() == code && error.to_string().contains(words), "{changes}: {error}");
    }
}

#[test]
fn options_that_contradict_the_graph_or_have_no_effect_are_refused() {
    type Set = fn(&mut ReadOptions);
    let cases: [(&str, Set); 5] = [
        ("kind", |it| it.kind = Some(FileKind::Points)),
        ("two_mode", |it| it.two_mode = Some(true)),
        ("neighbors", |it| it.neighbors = Some(3)),
        ("header", |it| it.header = Some(true)),
        ("weight", |it| it.weight = Some("cost".into())),
    ];
    for (parameter, set) in cases {
        let error = refusal(&plain(TRIANGLE), r#"{"remove": {"nodes": ["a"]}}"#, set);
        assert_eq!(error.remedies()[0].parameter, parameter, "{error}");
    }
    let distances = loaded("a b 1\nb c 2\n", |it| it.kind = Some(FileKind::Distances));
    assert_eq!(refusal(&distances, "c d 1\n", |_| {}).code(), "incompatible_changes");
}

#[test]
fn the_limits_and_the_memory_hook_hold_for_the_changed_graph() {
    let previous = plain(TRIANGLE);
    assert_eq!(refusal(&previous, "c d\n", |it| it.limits.nodes = 3).code(), "too_many_nodes");
    assert_eq!(refusal(&previous, "c d\n", |it| it.limits.edges = 3).code(), "too_many_edges");
    let swap = r#"{"add": {"edges": [["c", "d"]]}, "remove": {"nodes": ["a"]}}"#;
    let tight = options(|it| (it.limits.nodes, it.limits.edges) = (3, 2));
    assert!(read_changes(swap.as_bytes(), &previous, &tight).is_ok());

    let path: String = (0..50_000).map(|node| format!("{node} {}\n", node + 1)).collect();
    let asked = Arc::new(Mutex::new(Vec::new()));
    let noted = asked.clone();
    let hook = MemoryHook::new(move |bytes| {
        noted.lock().unwrap().push(bytes);
        bytes < 8 << 20
    });
    let error = refusal(&plain(&path), "0 7\n", |it| it.memory = Some(hook));
    assert!(error.kind() == ErrorKind::OutOfMemory && asked.lock().unwrap().is_sorted());
}

#[test]
fn a_new_id_that_is_another_spelling_of_an_old_one_is_warned_of() {
    let previous = plain("1 2\n2 Anna\n");
    let warns = |changes| {
        let warnings = changed(&previous, changes).warnings;
        warnings.iter().filter(|warning| warning.code == "similar_ids").count()
    };
    let renaming = r#"{"remove": {"nodes": ["Anna"]}, "add": {"edges": [["ANNA", 2]]}}"#;
    assert_eq!(["1.0 3.0\n", "ANNA 1\n", "Anna 3\n", renaming].map(warns), [1, 1, 0, 0]);
}
