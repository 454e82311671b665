//! CSV, Parquet, and the dendrogram in each format.

use serde_json::{Value, json};

use crate::{Served, TRIANGLES, column, list, parquet_rows, support::graphs};

type Row = (usize, usize, f64, usize);

#[test]
fn csv_has_a_row_for_each_node_and_a_column_for_each_k() {
    let ids = ["=1+1", "a,\"b\"", "-7", "two\nlines", "x", "y"];
    let edges = [[ids[0], ids[1]], [ids[1], ids[2]], [ids[2], ids[3]], [ids[4], ids[5]]];
    let served = Served::new(json!({"edges": edges}).to_string());
    let answer = served.get("partitions?k=1,3&format=csv&components=largest");
    assert_eq!(answer.header("content-type"), Some("text/csv; charset=utf-8"));

    let mut table = csv::Reader::from_reader(&answer.body[..]);
    assert_eq!(table.headers().unwrap(), vec!["node", "k1", "k3"]);
    let rows: Vec<(String, Option<u32>, Option<u32>)> =
        table.deserialize().map(Result::unwrap).collect();
    let labels = &served.json("partitions/3?components=largest")["labels"];
    assert_eq!(rows.iter().map(|row| row.2).collect::<Vec<_>>(), list::<Option<u32>>(labels));
    assert_eq!(rows[0].0, "'=1+1");
    assert_eq!(rows[1..].iter().map(|row| &row.0).collect::<Vec<_>>(), ids[1..]);
}

#[test]
fn accept_chooses_csv_unless_format_says_otherwise() {
    let served = Served::new(TRIANGLES);
    let is_csv =
        |rest, accept| served.get_with(rest, "accept", accept).text().starts_with("node,k2\n");
    assert!(is_csv("partitions/2", "text/csv"));
    assert!(is_csv("partitions?k=2", "application/json;q=0.5, TEXT/CSV; charset=utf-8"));
    assert!(!is_csv("partitions/2", "text/csv;q=0.5, application/json"));
    assert!(!is_csv("partitions/2", "text/html,*/*;q=0.8"));
    assert!(!is_csv("partitions/2?format=json", "text/csv"));
}

#[test]
fn parquet_has_exact_ids_and_nulls_and_reads_back_as_labels() {
    let edges = [["=1+1", " 007"], [" 007", "7"], ["7", "z"], ["x", "y"]];
    let served = Served::new(json!({"edges": edges}).to_string());
    let (route, media) =
        ("partitions?k=1,2,2&components=largest", "application/vnd.apache.parquet");
    let answer = served.get(&format!("{route}&format=parquet"));
    assert_eq!(answer.header("content-type"), Some(media));
    assert_eq!(
        served.get_with(route, "accept", &format!("text/csv;q=0.5, {media}")).body,
        answer.body
    );

    let rows = parquet_rows(answer.body.clone());
    let cut = served.json("partitions/2?components=largest");
    assert_eq!(rows[0], format!(r#"{{node: "=1+1", k1: 0, k2: {}}}"#, cut["labels"][0]));
    assert_eq!(rows[5], r#"{node: "y", k1: null, k2: null}"#);

    let back = format!("{}/partitions?label=k2&refine=none&components=largest", served.path);
    assert_eq!(served.server.post(&back, answer.body).json()["labels"], cut["labels"]);
    served.get("partitions/2?format=parquet&top=1").problem(422, "invalid_combination");
}

#[test]
fn parquet_of_several_row_groups_is_streamed_whole() {
    let served = Served::new((0..140_000).map(|u| format!("{u} {}\n", u / 2)).collect::<String>());
    let file = served.get("partitions/3?refine=none&format=parquet").body;
    let back =
        served.server.post(&format!("{}/partitions?refine=none&format=csv", served.path), file);
    assert!(back.body == served.get("partitions/3?refine=none&format=csv").body);
}

/// The leaves under each root once all but the last `k - 1` merges are made, sorted.
fn groups(rows: &[Row], leaves: Vec<Vec<usize>>, k: usize) -> Vec<Vec<usize>> {
    let mut subtrees = leaves;
    for &(left, right, ..) in &rows[..rows.len() + 1 - k] {
        let joined = [left, right].map(|side| std::mem::take(&mut subtrees[side])).concat();
        subtrees.push(joined);
    }
    subtrees.retain(|group| !group.is_empty());
    subtrees.iter_mut().for_each(|group| group.sort());
    subtrees.sort();
    subtrees
}

/// The nodes of each cluster, by id.
fn clusters(served: &Served, k: usize, query: &str) -> Vec<Vec<usize>> {
    let labels: Vec<Option<usize>> =
        list(&served.json(&format!("partitions/{k}?refine=none{query}"))["labels"]);
    (0..k).map(|id| (0..labels.len()).filter(|&node| labels[node] == Some(id)).collect()).collect()
}

fn sorted<T: Ord>(mut items: Vec<T>) -> Vec<T> {
    items.sort();
    items
}

#[test]
fn the_merges_and_the_linkage_replay_to_the_unrefined_cuts() {
    let served = Served::new(graphs::random(60, 150, 7));
    let merges: Vec<Row> = list(&served.json("dendrogram")["merges"]);
    for k in [1, 2, 17, 60] {
        let singles = (0..60).map(|node| vec![node]).collect();
        assert_eq!(groups(&merges, singles, k), sorted(clusters(&served, k, "")));
    }
    let ranked = (1..).zip(merges).map(|(rank, row)| (row.0, row.1, f64::from(rank), row.3));
    let linkage: Vec<Row> = list(&served.json("dendrogram?format=scipy")["linkage"]);
    assert_eq!(linkage, ranked.collect::<Vec<_>>());
}

#[test]
fn the_leaves_of_a_top_are_the_clusters_of_its_cut() {
    let served = Served::new(format!("100 101\n{}", graphs::random(60, 150, 8)));
    for (scope, nodes) in [("", 62), ("&components=largest", 60)] {
        let top = served.json(&format!("dendrogram?top=9{scope}"));
        let leaves = clusters(&served, 9, scope);
        assert_eq!(column::<usize>(&top["leaves"], "cluster"), Vec::from_iter(0..9));
        assert_eq!(
            column::<usize>(&top["leaves"], "size"),
            Vec::from_iter(leaves.iter().map(Vec::len))
        );
        assert_eq!(list::<String>(&top["nodes"]).len(), 9);
        let merges: Vec<Row> = list(&top["merges"]);
        assert_eq!(merges[7].3, nodes);
        for k in 1..9 {
            assert_eq!(groups(&merges, leaves.clone(), k), sorted(clusters(&served, k, scope)));
        }
        let beyond = served.json(&format!("dendrogram?top=1000{scope}"));
        assert_eq!(list::<Value>(&beyond["leaves"]).len(), nodes);
    }
    assert_eq!(served.json("dendrogram?top=9&format=scipy")["linkage"][7][3], 9);
    let newick = served.get("dendrogram?top=2&format=newick");
    assert!(["(0:1,1:1);\n", "(1:1,0:1);\n"].contains(&newick.text()));
}

#[test]
fn a_deep_dendrogram_exports_as_newick() {
    let star: String = (1..=50_000).map(|leaf| format!("hub {leaf}\n")).collect();
    let answer = Served::new(star).get("dendrogram?format=newick");
    let depths = answer.text().bytes().scan(0, |depth, byte| {
        *depth += i32::from(byte == b'(') - i32::from(byte == b')');
        Some(*depth)
    });
    assert_eq!((depths.clone().max(), depths.last()), (Some(50_000), Some(0)));
    assert_eq!(answer.text().matches(',').count(), 50_000);
}

#[test]
fn graphml_reads_back_as_the_same_graph_and_has_each_node_s_clusters() {
    let ids = ["<b>&amp;\"'", "007", "two\nlines\tand a tab", "]]>", "x", "y"];
    let nodes = ids.map(|id| json!({"id": id, "label": format!("</data>{id}.")}));
    let edges = json!([
        [ids[0], ids[1], 1e-300],
        [ids[1], ids[2], 2.5],
        [ids[3], ids[2], 1],
        [ids[0], ids[0], 3],
        ["x", "y", 1]
    ]);
    let served = Served::new(json!({"nodes": nodes, "edges": edges}).to_string());
    let answer = served.get("partitions?k=2,1,2&format=graphml&components=largest");
    assert_eq!(answer.header("content-type"), Some("application/graphml+xml"));
    assert_eq!(Served::new(answer.text()).json("edges"), served.json("edges"));

    assert_eq!(answer.text().matches(r#"attr.name="k2" attr.type="int""#).count(), 1);
    let label =
        |line: &str| line.split_once(r#"<data key="k2">"#).map(|it| it.1[..1].parse().unwrap());
    let labels: Vec<_> =
        answer.text().lines().filter(|it| it.starts_with("<node")).map(label).collect();
    assert_eq!(
        labels,
        list::<Option<u32>>(&served.json("partitions/2?components=largest")["labels"])
    );
}

#[test]
fn ids_that_xml_cannot_hold_stay_apart_in_graphml() {
    let served = Served::new(
        json!({"edges": [["a\u{1}", "a\u{2}"], ["a\u{2}", "a\u{fffd}#0"]]}).to_string(),
    );
    let again = Served::new(served.get("partitions/1?format=graphml").text()).json("edges");
    assert_eq!(again["nodes"], json!(["a\u{fffd}#0", "a\u{fffd}#1", "a\u{fffd}#0#2"]));
}
