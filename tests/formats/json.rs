//! Graphs in JSON.

use crate::check::{all, cases, load, names};

#[test]
fn every_kind_of_document() {
    all(
        "a~b:2.5 c",
        &[
            r#"{"nodes": ["c"], "edges": [["a", "b", 2.5]]}"#,
            r#"{"edges": [["a", "b", "2.5"],], /* late */ "nodes": ["a", "b", "\u0063"]}"#,
            r#"{"directed": false, "graph": {"edges": 1}, "nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "links": [{"weight": 2.5, "source": "a", "target": "b", "key": 0}]}"#,
            r#"{"nodes": [{"name": "a"}, {"name": "b"}, {"name": "c"}], "links": [{"source": "a", "target": "b", "value": 2.5}]}"#,
            r#"{"nodes": [{"id": "a"}, {"id": "b"}, {"id": "c"}], "links": [{"source": {"id": "a", "x": 1}, "target": {"id": "b"}, "value": 2.5, "index": 0}]}"#,
            r#"{"nodes": [{"key": "a"}, {"key": "b"}, {"key": "c"}], "edges": [{"attributes": {"weight": 2.5, "source": "wiki"}, "source": "a", "target": "b"}]}"#,
            r#"{"data": {"name": "x"}, "elements": {"edges": [{"data": {"source": "a", "target": "b", "weight": 2.5}}], "nodes": [{"data": {"id": "a"}}, {"data": {"id": "b"}}, {"data": {"id": "c"}}]}}"#,
            r#"[{"data": {"id": "a", "x": 1, "y": 2}}, {"data": {"id": "e", "source": "a", "target": "b", "weight": 2.5}}, {"data": {"id": "b"}}, {"group": "nodes", "data": {"id": "c", "source": "x"}}]"#,
            r#"{"graphs": [{"nodes": {"a": {}, "b": {}, "c": {}}, "edges": [{"from": "a", "to": "b", "metadata": {"weight": 2.5}}]}]}"#,
        ],
    );
    all(
        "a~b:2.5 b~c:3",
        &[
            r#"[["a", "b", 2.5], ["b", "c", 3]]"#,
            r#"[{"from": "a", "to": "b", "w": 2.5, "data": [1]}, {"from": "b", "to": "c", "w": 3, "links": []}]"#,
            r#"[["a", "b", {"weight": 2.5}], ["b", "c", 0, {"weight": 3}]]"#,
            r#"[{"Src": "a", "Dst": "b", "w": 2.5}, {"Dst": "c", "Src": "b", "w": 3}]"#,
            "{\"u\": \"a\", \"v\": \"b\", \"count\": 2.5}\n{\"u\": \"b\", \"v\": \"c\", \"count\": 3}\n",
            "[\"a\", \"b\", 2.5]\n[\"b\", \"c\", 3]",
        ],
    );
}

#[test]
fn ids_are_kept_as_typed() {
    cases(&[
        (
            r#"[[123456789012345678901, 1.0], [1, "1"], [1e2, -0]]"#,
            "",
            "-0~1e2 1.0~123456789012345678901 1~1 !similar_ids",
        ),
        (r#"[["\ud83d\ude00", "a\"\\\/\n"]]"#, "", "a\"\\/\n~😀"),
        (r#"{"nodes": ["alone"], "edges": []}"#, "", "alone"),
    ]);
    let ids = |file| load(file, "").graph.ids().iter().collect::<String>();
    assert_eq!(ids(r#"{"edges": [["c", "a"]], "nodes": ["a", "b"]}"#), "abc");
}

#[test]
fn ends_may_be_positions_or_labels() {
    let d3 = r#"{"links": [{"source": 2, "target": 0}], "nodes": [{"name": "1"}, {"name": "2"}, {"name": "2"}]}"#;
    assert_eq!(names(d3), ["1", "2", "2"]);
    cases(&[
        (d3, "", "0~2 1"),
        (&d3.replace(": 2,", ": 3,"), "", "malformed_file"),
        (
            r#"{"nodes": [{"id": "a"}, {"id": "b"}], "links": [{"source": 0, "target": 1}]}"#,
            "",
            "a~b !assumed_ends",
        ),
        (
            r#"{"nodes": [{"id": 2}, {"id": 0}, {"id": 1}], "links": [{"source": 0, "target": 1}]}"#,
            "",
            "0~1 2",
        ),
        (
            r#"{"nodes": [{"id": 7, "name": "a"}, {"id": 8, "name": "b"}], "links": [{"source": "a", "target": "b"}]}"#,
            "",
            "7~8 !assumed_ends",
        ),
        (r#"{"nodes": [5, 6], "edges": [[0, 1]]}"#, "", "0~1 5 6"),
        (
            r#"{"nodes": [{"id": "a"}], "links": [{"source": "a", "target": "b"}]}"#,
            "",
            "a~b !undeclared_nodes",
        ),
    ]);
}

#[test]
fn faults_have_their_line() {
    let with = |edge: &str| format!("{{\"edges\": [\n[\"a\", \"b\", 2],\n{edge}\n]}}");
    for (edge, expected) in [
        (r#"["b", "c", -1]"#, "bad_weight@3"),
        (r#"["b", "c", NaN]"#, "bad_weight@3"),
        (r#"["b", "c", null]"#, "bad_weight@3"),
        (r#"["b", "c", [1]]"#, "bad_weight@3"),
        (r#"["b", null]"#, "bad_row@3"),
        (r#"["b"]"#, "bad_row@3"),
        (r#"["b", "c", 1, 2]"#, "bad_row@3"),
        (r#"{"source": "b"}"#, "bad_row@3"),
        ("7", "bad_row@3"),
    ] {
        cases(&[
            (with(edge), "", expected),
            (with(edge), "bad_edges=skip", "a~b:2 !skipped_edges"),
        ]);
    }
    all(
        "malformed_file@3",
        &[r#"["b" "c"]"#, r#"[b, c]"#, r#"{'source': 1}"#, r#"["\ud83d", "c"]"#].map(with),
    );
    cases(&[
        (r#"{"edges": [["a", "b"]"#, "", "truncated_file@1"),
        ("{\"edges\": []}\n{\"edges\": []}", "", "several_graphs@2"),
        (r#"{"nodes": [{"id": "a"}], "ties": [[{"id": "a"}]]}"#, "", "unsupported_format"),
        (r#"{"directed": true, "edges": [["a", "b"]]}"#, "", "a~b !ignored_directions"),
    ]);
}

#[test]
fn unknown_keys_can_be_named() {
    let file = r#"[{"giver": "a", "taker": "b", "sum": 2}]"#;
    cases(&[
        (file, "", "a~b !unused_column"),
        (file, "source=taker", "a~b !unused_column"),
        (file, "source=donor", "not_in_file"),
        (file, "source=giver&target=taker", "a~b !unused_column"),
        (file, "source=giver&target=taker&weight=sum", "a~b:2"),
    ]);
}

#[test]
fn a_weight_may_lie_in_any_object() {
    let with = |rest: &str| format!(r#"{{"edges": [{{"source": "a", "target": "b", {rest}}}]}}"#);
    all(
        "a~b:2.5",
        &[
            r#""attrs": {"weight": 2.5, "source": "wiki"}"#,
            r#""props": {"count": "2.5"}"#,
            r#""stats": {"Weight": 2.5}"#,
            r#""data": {"edgeInfo": {"of": {"weight": 2.5}}}"#,
            r#""weight": 2.5, "attrs": {"weight": 7}"#,
        ]
        .map(with),
    );
    let crowd: String = (0..100).map(|key| format!(r#""k{key}": "x", "#)).collect();
    cases(&[
        (with(&format!(r#""attrs": {{{crowd}"weight": 2}}"#)), "", "a~b:2"),
        (with(r#""distance": {"value": 70}"#), "", "a~b !unused_column"),
        (
            with(r#""distance": {"value": 70}"#),
            "weight=distance.value",
            "a~b:70 !distances_as_weights",
        ),
        (with(r#""stats": {"calls": 3}"#), "weight=calls", "a~b:3"),
        (with(r#""value": 2, "labelFont": {"weight": 700}"#), "", "a~b:2 !unused_column"),
        (with(r#""events": [{"weight": 2}, {"weight": 3}]"#), "", "a~b !unused_column"),
        (with(r#""attrs": {"weight": -1}"#), "", "bad_weight@1"),
        (with(r#""attrs": {"weight": [1]}"#), "", "bad_weight@1"),
        (with(r#""attrs": {"weight": 2}"#), "weight=none", "a~b"),
        (r#"[["a", "b", {"attrs": {"weight": 2}}], ["b", "c", 3]]"#.to_owned(), "", "a~b:2 b~c:3"),
    ]);
}

#[test]
fn items_are_nodes_if_the_edges_name_them() {
    let items = r#""items": [{"id": 1, "label": "Al", "x": 0.1, "y": 2, "weights": {"Links": 1}}, {"id": 2, "label": "Bo"}, {"id": 3}]"#;
    let links = r#""links": [{"source_id": 1, "target_id": 2, "strength": 4}]"#;
    for file in [
        format!(
            r#"{{"network": {{{items}, {links}, "clusters": [{{"cluster": 1}}]}}, "config": {{}}}}"#
        ),
        format!("{{{links}, {items}}}"),
    ] {
        cases(&[(&file, "", "1~2:4 3")]);
        assert_eq!(names(&file), ["Al", "Bo", "3"]);
    }
    all("1~2:4", &[format!(r#"{{"nodes": [1, 2], {items}, {links}}}"#)]);
    all("a~b", &[format!(r#"{{{items}, "edges": [["a", "b"]]}}"#)]);
}

#[test]
fn tuples_are_spelled_as_in_an_edge_list() {
    all(
        "(0, 1)~(1, 1):2",
        &[
            r#"{"nodes": [{"id": [0, 1]}, {"id": [1,1]}], "links": [{"source": [0,1], "target": [1, 1], "weight": 2}]}"#,
            r#"{"edges": [[[0, 1], [1, 1], 2]], "nodes": [[0, 1], [1, 1]]}"#,
            r#"[[[0, 1], [1, 1], {"weight": 2}]]"#,
            r#"{"source": {"0": [0, 1]}, "target": {"0": [1, 1]}, "weight": {"0": 2}}"#,
            r#"{"directed": false, "nodes": [{"id": [0, 1]}, {"id": [1, 1]}], "adjacency": [[{"id": [1, 1], "weight": 2}], [{"id": [0, 1], "weight": 2}]]}"#,
            "(0, 1) (1, 1) 2\n",
        ],
    );
    cases(&[
        (
            r#"[{"from": ["a", [true, null]], "to": ["it's"]}]"#,
            "",
            r#"("it's",)~('a', (True, None))"#,
        ),
        (
            r#"{"nodes": [{"id": "a"}, {"id": ["b", 1]}], "links": [{"source": "a", "target": ["b", 1]}]}"#,
            "",
            "('b', 1)~a",
        ),
        (r#"[{"source": "a", "target": ["b", "c"]}]"#, "", "bad_row@1"),
        (r#"{"nodes": [["a", "Al"], ["b", "Bo"]], "edges": [["a", "b"]]}"#, "", "malformed_file"),
        (r#"{"nodes": ["a", "b"], "edges": [{"from": ["a"], "to": ["b"]}]}"#, "", "malformed_file"),
    ]);
}

#[test]
fn two_kinds_of_node_are_not_merged_in_silence() {
    let file = r#"[{"userId": 1, "movieId": 2}, {"userId": 2, "movieId": 3}]"#;
    let keys = "source=userId&target=movieId";
    cases(&[
        (file, "", "ambiguous_file > two_mode=true > c2~r1 c3~r2 !two_mode"),
        (file, keys, "1~2 2~3 !shared_ids"),
        (file, &format!("{keys}&two_mode=true"), "c2~r1 c3~r2 !two_mode"),
        (file, &format!("{keys}&two_mode=false"), "1~2 2~3"),
        (&file.replace("2,", "9,"), keys, "1~2 3~9"),
        ("[[1, 1], [1, 2]]", "two_mode=true", "c1~r1 c2~r1 !two_mode"),
        (r#"{"source": [1], "target": [1]}"#, "two_mode=true", "c1~r1 !two_mode"),
        (r#"{"edges": [[1, 2]], "nodes": [1, 2]}"#, "two_mode=true", "not_in_file"),
    ]);
}
