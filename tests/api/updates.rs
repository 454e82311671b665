//! Clusters and levels that last from day to day.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::support::graphs::ring_of_cliques;
use crate::{Served, assert_mentions, column, list, parquet_rows};

const FORMATS: [&str; 4] =
    ["format=csv", "format=parquet", "format=graphml", "include=clusters,nodes,labels"];

/// Four cliques of eight, of which the last has made way for a new one. The third has lost a node.
fn next_day() -> Served {
    let edges = ring_of_cliques(4, 8);
    let lasts = |line: &&str| line.split(' ').all(|node| node.parse::<u32>().unwrap() < 23);
    let old = edges.lines().filter(lasts).map(|line| format!("{line}\n"));
    let new = (0..8).flat_map(|u| (0..u).map(move |v| format!("x{u} x{v}\n")));
    Served::new(old.chain(new).collect::<String>() + "0 x0\n")
}

/// The `change` of each label.
fn changes(partition: &Value) -> BTreeMap<String, String> {
    let field = |name| column::<String>(&partition["clusters"], name);
    field("label").into_iter().zip(field("change")).collect()
}

#[test]
fn each_format_of_an_update_is_the_start_of_the_next() {
    let served = next_day();
    for labels in [["7", "-3", "900", "0"], ["=a", "'=a", "b,<\"c\">", "007"]] {
        let given = (0..32).map(|node| (node.to_string(), labels[node / 8]));
        let given = json!(given.collect::<BTreeMap<_, _>>()).to_string();
        let route = "partitions?update=true&objective=modularity";
        let first = served.post(route, given.clone()).json();
        assert_eq!(first["gone"], json!([labels[3]]));
        let mut found = changes(&first);
        let kept = labels.map(|label| found.remove(label).unwrap_or_default());
        assert_eq!(kept, ["same", "same", "changed", ""]);
        assert!(found.values().eq(["new"]), "{found:?}");

        let expected = served.post(&format!("{route}&format=csv"), given.clone()).body;
        for format in FORMATS {
            let body = served.post(&format!("{route}&{format}"), given.clone()).body;
            let second = served.post(route, body.clone()).json();
            assert!(changes(&second).keys().eq(changes(&first).keys()), "{format}: {second}");
            assert!(changes(&second).values().all(|change| change == "same"), "{format}");
            assert_eq!(second["gone"], json!([]), "{format}");
            assert_eq!(served.post(&format!("{route}&format=csv"), body).body, expected);
        }
    }
}

#[test]
fn labels_are_integers_in_typed_formats_only_if_all_are() {
    let served = Served::new(ring_of_cliques(2, 4));
    for (label, cell, kind) in [("5000000000", "5000000000", "long"), ("05", "\"05\"", "string")] {
        let given: String =
            (0..8).map(|node| format!("{node},{}\n", [label, "1"][node / 4])).collect();
        let post = |query| served.post(&format!("partitions?{query}"), given.clone());
        let rows = parquet_rows(post("update=true&format=parquet").body);
        assert_eq!(rows[0], format!(r#"{{node: "0", k2: {cell}}}"#));
        assert!(
            post("update=true&format=graphml")
                .text()
                .contains(&format!(r#""k2" attr.type="{kind}""#))
        );
        assert!(post("format=csv").text().starts_with("node,k2\n0,0\n"));
        let refined = post("update=false").json();
        assert!(refined.get("gone").is_none() && refined["clusters"][0].get("change").is_none());
    }
}

#[test]
fn one_cluster_of_an_update_tells_its_change_and_a_partial_answer_is_no_start() {
    let served = next_day();
    let given = Served::new(ring_of_cliques(4, 8)).get("partitions/4?objective=modularity").body;
    let post =
        |rest: &str| served.post(&format!("{rest}update=true&objective=modularity"), given.clone());
    let whole = post("partitions?").json();
    assert_eq!(list::<String>(&whole["gone"]).len(), 1, "figures of the JSON are no labels");
    for cluster in list::<Value>(&whole["clusters"]) {
        let alone = post(&format!("clusters/{}?", cluster["id"])).json();
        assert_eq!((&alone["label"], &alone["change"]), (&cluster["label"], &cluster["change"]));
    }
    let partial = served.post("partitions", post("partitions?top=2&").body);
    assert_mentions(&partial.problem(422, "malformed_file"), "all of its \"clusters\"");
    served.get("partitions/2?update=true").problem(400, "unknown_parameter");
}

#[test]
fn levels_last_through_each_format() {
    let (yesterday, served) = (Served::new(ring_of_cliques(4, 8)), next_day());
    let route = "levels?objective=modularity";
    let start = |format| yesterday.get(&format!("{route}&k=2,4&{format}")).body;
    let post = |query: &str, body| served.post(&format!("{route}&{query}"), body);
    let expected = post("format=csv", start("format=csv")).body;
    assert!(expected.starts_with(b"node,level0,level1\n"));
    for format in FORMATS {
        assert_eq!(post("format=csv", start(format)).body, expected, "{format}");
        let again = post("", post(format, start(format)).body);
        assert_eq!(again.json(), post("", expected.clone()).json(), "{format}");
    }

    let finest = post("", start("format=csv")).json()["partitions"][1].take();
    assert_eq!(list::<String>(&finest["gone"]).len(), 1);
    let (new, _) = changes(&finest).into_iter().find(|(_, change)| change == "new").unwrap();
    let moves = post("include=moves&format=csv", start("format=csv"));
    assert!(moves.text().starts_with("node,level,from,to\n"));
    assert!(moves.text().contains(&format!("\nx3,1,,{new}\n")), "{}", moves.text());
}

#[test]
fn levels_and_partitions_are_not_taken_for_each_other() {
    let served = Served::new(ring_of_cliques(4, 8));
    let levels = served.get("levels?k=2,4&format=csv").body;
    let refusal = served.post("partitions", levels.clone()).problem(422, "ambiguous_file");
    assert_eq!(refusal["remedies"], json!([{"parameter": "label", "value": "level0"}]));
    assert_eq!(served.post("partitions?label=level1", levels.clone()).json()["k"], 4);

    served.post("levels", served.get("partitions?k=2,4&format=csv").body).problem(422, "no_levels");
    served.post("levels", served.get("levels").body).problem(422, "malformed_file");
    for query in ["label=level1", "max_k=3"] {
        served.post(&format!("levels?{query}"), levels.clone()).problem(422, "invalid_combination");
    }
}
