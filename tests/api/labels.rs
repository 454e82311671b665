//! Partitions from given labels, and clusters as graphs of their own.

use serde_json::{Value, json};

use crate::{
    Served, TRIANGLES, column, list, parquet_rows,
    support::{Server, graphs, send},
};

#[test]
fn our_own_exports_come_back_unharmed() {
    let ids = [
        "007",
        "7",
        "=1+1",
        "'=1+1",
        "-",
        "-7",
        "# a",
        "%b",
        "//",
        " pad ",
        "pad",
        "a,b",
        "a;b",
        "\"q\"",
        "x\\\"",
        "two\nlines",
        "cr\r\nlf",
        "(1",
        "node",
        "NA",
        "'",
        "Zoë",
        "\ttab",
    ];
    let ring = ids.iter().zip(ids.iter().cycle().skip(1));
    let served = Served::new(json!({"edges": ring.collect::<Vec<_>>()}).to_string());
    let before = served.json("partitions/7");
    assert_eq!(list::<String>(&before["nodes"]), ids);
    for format in ["csv", "json", "parquet", "graphml"] {
        let exported = served.get(&format!("partitions/7?format={format}")).body;
        let again = served.post("partitions?refine=none", exported.clone()).json();
        assert_eq!((&again["labels"], &again["ncut"]), (&before["labels"], &before["ncut"]));
        assert!(again["moved"] == 0 && again["warnings"] == json!([]), "{format}: {again}");
        if format == "csv" {
            assert_eq!(
                served.post("partitions?refine=none&format=csv", exported.clone()).body,
                exported
            );
        }
    }
}

#[test]
fn labels_are_completed_and_refined_and_keep_their_names() {
    let served = Served::new(TRIANGLES);
    let given = "who,team\na,red\nb,red\nc,blue\nd,blue\ne,blue\ngone,red\n";
    for objective in ["ncut", "modularity"] {
        let partition = served.post(&format!("partitions?objective={objective}"), given).json();
        assert_eq!(
            (&partition["labels"], &partition["moved"]),
            (&json!([0, 0, 0, 1, 1, 1]), &json!(1))
        );
        assert_eq!(column::<String>(&partition["clusters"], "label"), ["red", "blue"]);
        assert_eq!(column::<String>(&partition["warnings"], "code"), ["unknown_nodes"]);
    }
    assert_eq!(
        served.post("partitions", "a 0\nb 1\na 1\n").problem(422, "conflicting_labels")["line"],
        3
    );
    served.post("partitions?max_k=3", given).problem(422, "invalid_combination");
    served.post("partitions?max_size=2", given).problem(422, "impossible_request");
}

#[test]
fn a_read_key_may_post_labels_or_levels_and_may_not_store_a_cluster() {
    let (writer, reader) = ("w".repeat(32), "r".repeat(32));
    let server = Server::with(&["--write-keys", &writer, "--read-keys", &reader]);
    let post = |key: &str, path: &str, body: &'static str| {
        send(server.request(reqwest::Method::POST, path).bearer_auth(key).body(body))
    };
    let graph =
        post(&writer, "/v1/graphs?wait=60", TRIANGLES).header("location").unwrap().to_owned();
    assert_eq!(post(&reader, &format!("{graph}/partitions"), "a 0\nf 1\n").json()["k"], 2);
    let levels = post(&reader, &format!("{graph}/levels"), "node,level0\na,0\nf,1\n").json();
    assert_eq!(levels["partitions"][0]["level"], 0);
    post(&reader, &format!("{graph}/partitions/2/clusters/0/graph"), "")
        .problem(403, "read_only_key");
}

#[test]
fn a_cluster_becomes_a_graph_with_its_weights_and_names_and_outlives_its_parent() {
    let served = Served::new(
        "*Vertices 5\n1 \"Ash\"\n2 \"Elm\"\n3 \"Fir\"\n4 \"Oak\"\n5 \"Yew\"\n\
         *Edges\n1 2 9\n2 3 0.1\n3 4 2.5\n4 5 3\n5 5 7\n",
    );
    let cluster = served.json("partitions/2")["labels"][4].take();
    let route = format!("partitions/2/clusters/{cluster}/graph?wait=60");
    let answer = served.post(&route, "");
    let (graph, path) = (answer.json(), answer.header("location").unwrap());
    let parent = json!({"graph": served.path.rsplit('/').next(), "k": 2, "cluster": cluster});
    assert_eq!((answer.status, &graph["parent"]), (201, &parent));
    assert_eq!(graph["input"]["first_edges"], json!([]));
    let again = served.post(&route, "");
    assert_eq!((again.status, &again.json()["id"]), (200, &graph["id"]));
    served.post("partitions/2/clusters/2/graph", "").problem(404, "cluster_not_found");

    assert_eq!(served.server.delete(&served.path).status, 204);
    let expected = json!({"nodes": ["3", "4", "5"], "names": ["Fir", "Oak", "Yew"],
        "edges": [[0, 1, 2.5], [1, 2, 3.0], [2, 2, 7.0]]});
    assert_eq!(served.server.get(&format!("{path}/edges")).json(), expected);
    assert_eq!(served.server.get(path).json()["parent"], parent);
}

#[test]
fn equal_clusters_of_two_graphs_each_name_their_own_parent() {
    let server = Server::start();
    for cliques in [4, 5] {
        let id = server.upload(graphs::ring_of_cliques(cliques, 5));
        let at = format!("/v1/graphs/{id}/partitions/{cliques}");
        let cluster: Value = server.get(&at).json()["labels"][0].take();
        let graph = server.post(&format!("{at}/clusters/{cluster}/graph?name=first"), "").json();
        assert_eq!(graph["parent"]["graph"], id);
    }
}

#[test]
fn the_moves_tell_who_went_where_and_a_cluster_lists_its_members() {
    let served = Served::new(graphs::ring_of_cliques(3, 6));
    let label = |node| match node {
        2 | 3 => 1,
        8 => 2,
        _ => node / 6,
    };
    let rows = (0..18).map(|node| format!("{node},{}\n", ["a", "b", "c"][label(node)]));
    let labels = format!("node,cluster\n{}", rows.collect::<String>());
    let expected = json!([
        {"from": 1, "to": 0, "size": 2, "top_nodes": ["2", "3"]},
        {"from": 2, "to": 1, "size": 1, "top_nodes": ["8"]},
    ]);
    assert_eq!(served.post("partitions", labels.clone()).json()["moves"], expected);

    let members = |query| served.post(&format!("clusters/2?{query}"), labels.clone()).json();
    assert_eq!((&members("")["size"], &members("")["label"]), (&json!(6), &json!("c")));
    assert_eq!(members("refine=none&order=weight")["members"][6], "8");
    served.post("clusters/3", labels).problem(404, "cluster_not_found");
}

/// Three cliques of six in GML, whose node `n` is called `name(n)` and has the id `id(n)`.
fn cliques_in_gml(id: impl Fn(usize) -> usize, name: impl Fn(usize) -> String) -> String {
    let nodes = (0..18).map(|node| format!("node [ id {} label \"{}\" ]\n", id(node), name(node)));
    let edges = graphs::ring_of_cliques(3, 6);
    let edges = edges.lines().filter_map(|line| line.split_once(' ')).map(|(u, v)| {
        let [u, v] = [u, v].map(|node| id(node.parse().unwrap()));
        format!("edge [ source {u} target {v} ]\n")
    });
    format!("graph [\n{}]", nodes.chain(edges).collect::<String>())
}

#[test]
fn labels_never_land_on_renumbered_nodes_in_silence() {
    let renumbered = Served::new(cliques_in_gml(|node| node * 5 % 18, |node| node.to_string()));
    let named = cliques_in_gml(|node| node + 1, |node| node.to_string());
    for before in [graphs::ring_of_cliques(3, 6), named].map(Served::new) {
        for query in
            ["format=csv", "format=parquet", "format=graphml", "include=nodes,names,labels"]
        {
            let labels = before.get(&format!("partitions/3?{query}")).body;
            let post = |query| renumbered.post(&format!("partitions?{query}"), labels.clone());
            let remedies = post("").problem(422, "mismatched_names")["remedies"].take();
            assert_eq!(column::<String>(&remedies, "parameter"), ["match", "match"]);
            assert_eq!(column::<String>(&remedies, "value"), ["name", "id"]);
            let by_name = post("match=name").json();
            assert!(by_name["moved"] == 0 && by_name["warnings"] == json!([]), "{by_name}");
            assert_ne!(post("match=id").json()["moved"], 0);
        }
        let plain = before.get("partitions/3").body;
        renumbered.post("clusters/0", plain.clone()).problem(422, "mismatched_names");
        assert_eq!(before.post("partitions", plain).json()["warnings"], json!([]));
    }
}

#[test]
fn a_renamed_node_and_a_shared_name_are_warned_of() {
    let name = |node| format!("n{node}");
    let labels = Served::new(cliques_in_gml(|node| node, name)).get("partitions/3?format=csv").body;
    let served = Served::new(cliques_in_gml(|node| node, |node| name(node.max(1))));
    for (query, warnings) in [
        ("", &["renamed_nodes"][..]),
        ("match=id", &[]),
        ("match=name", &["unknown_nodes", "shared_names"]),
    ] {
        let partition = served.post(&format!("partitions?{query}"), labels.clone()).json();
        assert_eq!(column::<String>(&partition["warnings"], "code"), warnings);
        assert_eq!(partition["moved"], 0);
    }
    // So many nodes have gone that few of the old ids are left as names.
    let thinned = Served::new(cliques_in_gml(|node| node, |node| (3 * node).to_string()));
    let by_old_ids: String = (0..54).map(|node| format!("{node},c{}\n", node / 18)).collect();
    let warnings = thinned.post("partitions", by_old_ids).json()["warnings"].take();
    assert_eq!(column::<String>(&warnings, "code"), ["unknown_nodes", "renamed_nodes"]);
    served.post("partitions?match=label", labels).problem(400, "invalid_parameter");
}

#[test]
fn every_node_that_moved_or_had_no_label_can_be_listed() {
    let served = Served::new(cliques_in_gml(|node| node, |node| format!("n{node}")));
    let label = |node: usize| ["=a", "b", "c"][if node == 2 { 1 } else { node / 6 }];
    let labels: String = (0..17).map(|node| format!("{node},{}\n", label(node))).collect();
    let post = |query| served.post(&format!("partitions?{query}"), labels.clone());
    let expected = json!([
        {"node": "2", "name": "n2", "from": "b", "to": "=a"},
        {"node": "17", "name": "n17", "from": null, "to": "c"},
    ]);
    assert_eq!(post("include=moves").json()["moved_nodes"], expected);
    assert_eq!(
        post("include=moves&format=csv").text(),
        "node,name,from,to\n2,n2,b,\"'=a\"\n17,n17,,c\n"
    );
    let rows = parquet_rows(post("include=moves&format=parquet").body);
    assert_eq!(rows[1..], [r#"{node: "17", name: "n17", from: null, to: "c"}"#]);

    assert!(post("").json().get("moved_nodes").is_none());
    post("include=moves&format=graphml").problem(422, "invalid_combination");
    for route in ["partitions/3?", "partitions?k=2,3&", "levels?"] {
        served.get(&format!("{route}include=moves")).problem(422, "invalid_combination");
    }
}
