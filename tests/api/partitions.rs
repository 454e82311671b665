//! Partitions and the curve.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::{
    Served, TRIANGLES, assert_mentions, column, list,
    support::{Server, graphs},
};

fn assert_near(value: &Value, expected: f64) {
    assert!((value.as_f64().unwrap() - expected).abs() < 1e-12, "{value} is not {expected}");
}

fn keys(object: &Value) -> Vec<&str> {
    let optional = ["clusters", "labels", "links", "names", "nodes", "rest"];
    optional.into_iter().filter(|key| object.get(key).is_some()).collect()
}

#[test]
fn two_triangles_are_cut_at_their_bridge() {
    let partition = Served::new(TRIANGLES).json("partitions/2?include=clusters,nodes,labels,links");
    assert_eq!(partition["nodes"], json!(["a", "b", "c", "d", "e", "f"]));
    let labels: Vec<usize> = list(&partition["labels"]);
    assert!(labels == [0, 0, 0, 1, 1, 1] || labels == [1, 1, 1, 0, 0, 0]);
    assert_near(&partition["nassoc"], 12.0 / 7.0);
    assert_near(&partition["ncut"], 2.0 / 7.0);
    assert_near(&partition["modularity"], 6.0 / 7.0 - 0.5);
    let left = &partition["clusters"][labels[0]];
    assert_eq!(
        [&left["size"], &left["volume"], &left["cut"]],
        [&json!(3), &json!(7.0), &json!(1.0)]
    );
    assert_eq!((&left["connected"], &left["top_nodes"][0]), (&json!(true), &json!("c")));
    assert_eq!(partition["links"], json!([{"from": 0, "to": 1, "weight": 1.0}]));
}

#[test]
fn include_chooses_the_parts() {
    let served = Served::new(TRIANGLES);
    assert_eq!(keys(&served.json("partitions/2")), ["clusters", "labels", "nodes"]);
    assert_eq!(keys(&served.json("partitions/2?include=names,links")), ["links", "names"]);
    assert_eq!(keys(&served.json("partitions/2?include=")), [""; 0]);
    assert_eq!(keys(&served.json("partitions?k=2")["partitions"][0]), ["clusters"]);
}

#[test]
fn balance_makes_best_the_default_refinement() {
    let served = Served::new(TRIANGLES);
    let refine = |query: &str| served.json(&format!("partitions/2?{query}"))["refine"].clone();
    assert_eq!(refine(""), "nodes");
    assert_eq!(refine("balance=0"), "nodes");
    assert_eq!(refine("balance=0.25"), "best");
    assert_eq!(refine("balance=0.25&refine=multilevel"), "multilevel");
}

#[test]
fn max_iterations_caps_the_refinement() {
    let served = Served::new(graphs::random(500, 1500, 3));
    let labels = |query: &str| served.json(&format!("partitions/8?{query}"))["labels"].clone();
    assert_eq!(labels("max_iterations=0"), labels("refine=none"));
    assert_ne!(labels("max_iterations=1"), labels("refine=none"));
}

#[test]
fn auto_takes_the_first_peak_of_its_range() {
    let served = Served::new(graphs::ring_of_cliques(12, 5));
    assert_eq!(served.json("partitions/auto"), served.json("partitions/12"));
    assert_eq!(served.json("partitions/auto?select=refined")["k"], 12);
    assert_eq!(served.json("curve?refine=nodes")["peaks"][0]["k"], 12);

    let curve = served.json("curve?min_k=3&max_k=8");
    assert_eq!(curve["k"], json!([3, 4, 5, 6, 7, 8]));
    assert_near(
        &curve["nassoc"][1],
        served.json("partitions/4?refine=none")["nassoc"].as_f64().unwrap(),
    );
    assert_eq!(served.json("partitions/auto?min_k=3&max_k=8")["k"], curve["peaks"][0]["k"]);
}

#[test]
fn several_k_are_their_single_requests_and_the_flows_between_them() {
    let served = Served::new(graphs::random(300, 900, 4));
    let several = served.json("partitions?k=12,3,auto&include=clusters,nodes,labels");
    let alone = ["12", "3", "auto"].map(|k| served.json(&format!("partitions/{k}")));
    assert_eq!(several["partitions"], json!(alone));

    let mut expected = Vec::new();
    for pair in alone.windows(2) {
        let mut sizes = BTreeMap::<(u32, u32), usize>::new();
        for step in list(&pair[0]["labels"]).into_iter().zip(list(&pair[1]["labels"])) {
            *sizes.entry(step).or_default() += 1;
        }
        expected.extend(sizes.iter().map(|((from, to), size)| {
            json!({"from_k": pair[0]["k"], "to_k": pair[1]["k"], "from": from, "to": to, "size": size})
        }));
    }
    assert_eq!(several["flows"], json!(expected));
}

#[test]
fn up_to_64_values_of_k_go_in_one_request() {
    let served = Served::new(graphs::ring_of_cliques(20, 4));
    let up_to = |last: usize| {
        let ks: Vec<_> = (1..=last).map(|k| k.to_string()).collect();
        served.get(&format!("partitions?k={}", ks.join(",")))
    };
    assert_eq!(column::<usize>(&up_to(64).json()["partitions"], "k"), Vec::from_iter(1..=64));
    assert_mentions(&up_to(65).problem(400, "invalid_parameter"), "1 to 64");
}

#[test]
fn top_lists_the_largest_clusters_and_folds_the_rest() {
    let served = Served::new(graphs::random(300, 900, 5));
    let all = served.json("partitions/20?include=clusters,links");
    let mut largest: Vec<Value> = list(&all["clusters"]);
    largest.sort_by_key(|cluster| -cluster["size"].as_i64().unwrap());
    let folded = json!(largest.split_off(5));
    largest.sort_by_key(|cluster| cluster["id"].as_u64());
    let listed = |id: &Value| largest.iter().any(|cluster| cluster["id"] == *id);

    let top = served.json("partitions/20?include=clusters,links&top=5");
    assert_eq!(top["clusters"], json!(largest));
    let size: usize = column::<usize>(&folded, "size").iter().sum();
    let volume: f64 = column::<f64>(&folded, "volume").iter().sum();
    assert_eq!(top["rest"], json!({"clusters": 15, "size": size, "volume": volume}));
    let mut links: Vec<Value> = list(&all["links"]);
    links.retain(|link| listed(&link["from"]) && listed(&link["to"]));
    assert_eq!(top["links"], json!(links));
    assert_eq!(served.json("partitions/20?include=clusters,links&top=20"), all);

    let flows = &served.json("partitions?k=1,20&top=5")["flows"];
    assert_eq!(flows[0], json!({"from_k": 1, "to_k": 20, "from": 0, "to": null, "size": size}));
    assert_eq!(list::<Value>(flows).len(), 6);
}

#[test]
fn a_disconnected_graph_is_warned_of_and_can_be_cut_in_its_largest_component() {
    let served = Served::new(graphs::ring_of_cliques(6, 5) + "x y\n");
    let warnings = &served.json("partitions/2")["warnings"];
    assert_eq!(column::<String>(warnings, "code"), ["disconnected_graph", "dominant_cluster"]);
    let messages = column::<String>(warnings, "message").concat();
    assert!(messages.contains("components=largest") && messages.contains("balance"), "{messages}");

    let largest = served.json("partitions/auto?components=largest");
    assert_eq!(column::<usize>(&largest["clusters"], "size"), [5; 6]);
    assert_eq!(list::<Option<u32>>(&largest["labels"])[30..], [None, None]);
    let too_many = served.get("partitions/31?components=largest");
    assert_mentions(&too_many.problem(422, "k_out_of_range"), "1 to 30");
}

#[test]
fn a_graph_of_one_node_has_every_view() {
    let served = Served::new(r#"{"nodes": ["only"], "edges": []}"#);
    assert_eq!(served.json("partitions/auto")["labels"], json!([0]));
    assert_eq!(served.json("curve")["k"], json!([1]));
    assert_eq!(served.json("dendrogram?top=5")["merges"], json!([]));
    assert_eq!(served.get("dendrogram?format=newick").text(), "only;\n");
    assert_eq!(served.json("nodes/only")["clusters"], json!([{"k": 1, "cluster": 0, "size": 1}]));
}

#[test]
fn links_and_flows_that_can_never_fit_in_memory_are_refused() {
    let served = Served::on(Server::with(&["--memory", "64MiB"]), graphs::random(5000, 50_000, 1));
    let ks = ["4000"; 64].join(",");
    let answer = served.get(&format!("partitions?k={ks}&include=links"));
    assert_mentions(&answer.problem(422, "exceeds_memory"), "--memory");
    assert_eq!(served.get("partitions?k=4000,4000&include=links").status, 200);
}
