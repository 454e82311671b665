//! Graphs in JSON.

use crate::check::{all, cases, load, names, refusal};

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
            "-0~1e2 1.0~123456789012345678901 1~1",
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
    refusal(file, "", &["giver", "source=KEY"]);
    cases(&[
        (file, "source=giver&target=taker", "a~b !unused_column"),
        (file, "source=giver&target=taker&weight=sum", "a~b:2"),
    ]);
}
