//! Looking inside a cluster or around a node, without storing anything.

use reqwest::Method;
use serde_json::{Value, json};

use crate::{
    Served, TRIANGLES, assert_mentions, list,
    support::{Server, graphs, send},
};

const VIEWS: [&str; 9] = [
    "figures?",
    "edges?",
    "partitions/auto?objective=modularity&",
    "partitions/3?balance=0.25&include=labels,links,merges&",
    "partitions?k=2,4&format=csv&",
    "partitions/2/clusters/1?order=weight&links=3&",
    "nodes?q=1&k=2&",
    "curve?",
    "dendrogram?objective=modularity&top=5&",
];

#[test]
fn a_part_answers_as_the_same_cluster_does_once_it_is_stored() {
    let served = Served::new(graphs::random(900, 2700, 3));
    let (mut stored, mut steps) = (served.path.clone(), Vec::new());
    for (route, step) in [
        ("3/clusters/1/graph?objective=modularity", "k:3,cluster:1,objective:modularity"),
        ("2/clusters/0/graph?balance=0.5", "cluster:0,k:2,balance:0.5"),
    ] {
        let graph = served.server.post(&format!("{stored}/partitions/{route}&wait=60"), "").json();
        stored = format!("/v1/graphs/{}", graph["id"].as_str().unwrap());
        steps.push(step);
        for view in VIEWS {
            let inside = served.text(&format!("{view}within={}", steps.join("/")));
            assert_eq!(inside, served.server.get(&format!("{stored}/{view}")).text(), "{view}");
        }
    }
}

impl Served {
    #[track_caller]
    fn text(&self, rest: &str) -> String {
        let answer = self.get(rest);
        assert_eq!(answer.status, 200, "{}", answer.text());
        answer.text().to_owned()
    }
}

#[test]
fn around_a_node_are_its_neighbours_and_the_edges_among_them() {
    let served = Served::new(TRIANGLES);
    let expected = json!({
        "nodes": ["a", "b", "c", "d"],
        "edges": [[0, 1, 1.0], [0, 2, 1.0], [1, 2, 1.0], [2, 3, 1.0]],
    });
    assert_eq!(served.json("edges?around=c"), expected);
    assert_eq!(served.json("figures?around=c&within=k:4,cluster:3")["node_count"], 1);

    let stored = served.post("partitions/1/clusters/0/graph?around=c&within=k:1,cluster:0", "");
    let parent = &stored.json()["parent"];
    assert_eq!((&parent["around"], &parent["within"]), (&json!("c"), &json!("k:1,cluster:0")));
    assert_eq!(stored.json()["node_count"], 4);
}

#[test]
fn looking_needs_a_read_key_and_no_worker_and_stores_nothing() {
    let mut whole = Served::new(graphs::ring_of_cliques(8, 5));
    let path = format!("{}/partitions/auto?objective=modularity&within=k:2,cluster:0", whole.path);
    let expected = whole.server.get(&path).json();
    whole.server.kill();

    let mut command = crate::support::ganc();
    command.args(["serve", "--role", "api", "--read-keys", "reader"]);
    let server = Server::run(whole.server.database(), command);
    let read = |method, path: &str| server.request(method, path).bearer_auth("reader");
    assert_eq!(send(read(Method::GET, &path)).json(), expected);
    let labelled = read(Method::POST, &format!("{}/clusters/0?around=0", whole.path));
    assert_eq!(send(labelled.body("node,cluster\n0,a\n")).json()["size"], 6);
    let graphs: Vec<Value> = list(&send(read(Method::GET, "/v1/graphs")).json()["graphs"]);
    assert_eq!((graphs.len(), &graphs[0]["hierarchies"]["modularity"]), (1, &Value::Null));
}

#[test]
fn parts_that_outgrow_the_cache_are_made_again_and_go_with_their_graph() {
    let served = Served::on(Server::with(&["--memory", "24MiB"]), graphs::random(9000, 27_000, 1));
    let look = |k| served.json(&format!("partitions/2?include=labels&within=k:{k},cluster:0"));
    let first = look(1);
    (2..24).for_each(|k| drop(look(k)));
    let held =
        |kind| served.server.metric(&format!("ganc_cache_bytes{{kind=\"{kind}\"}}")).unwrap();
    assert!(held("graph") + held("hierarchy") <= f64::from(12 << 20));
    let within = "partitions/2?include=labels&within=cluster:0,k:1";
    assert_eq!(served.json(within), first);

    served.server.delete(&served.path);
    served.get(within).problem(404, "graph_not_found");
    crate::support::eventually("the cache is empty", || (held("graph") == 0.0).then_some(()));
}

#[test]
fn a_path_that_leads_nowhere_is_refused_with_the_cause() {
    let served = Served::new(TRIANGLES);
    for (query, status, code, words) in [
        ("within=", 400, "invalid_parameter", "k:20,cluster:3"),
        ("within=k:2", 400, "invalid_parameter", "k:20,cluster:3"),
        ("within=k:2,cluster:0,refin:best", 400, "invalid_parameter", "a step takes k, cluster,"),
        ("within=k:2,cluster:0,max_k:3", 400, "invalid_parameter", "leave out max_k"),
        (&format!("within={}", ["k:1,cluster:0"; 17].join("/")), 400, "invalid_parameter", "16"),
        ("within=k:2,cluster:2", 404, "cluster_not_found", "0 to 1"),
        ("within=k:2,cluster:0/k:4,cluster:0", 422, "k_out_of_range", "1 to 3"),
        ("around=nobody", 404, "node_not_found", "nobody"),
    ] {
        assert_mentions(&served.get(&format!("figures?{query}")).problem(status, code), words);
    }
    assert_eq!(
        served.json(&format!("figures?within={}", ["k:1,cluster:0"; 16].join("/")))["edge_count"],
        7
    );
}

#[test]
fn points_come_back_as_they_were_sent_also_for_a_part() {
    let server = Server::start();
    let upload = |table: String| {
        let graph = server.post("/v1/graphs?kind=points&wait=60", table).json();
        format!("/v1/graphs/{}", graph["id"].as_str().unwrap())
    };
    let table = graphs::two_clouds(60, 2);
    let graph = upload(table.clone());
    let rows = |query: &str| {
        let answer = server.get(&format!("{graph}/points{query}")).json();
        let rows =
            list::<String>(&answer["ids"]).into_iter().zip(list::<[f64; 2]>(&answer["points"]));
        rows.map(|(id, [x, y])| format!("{id},{x:.4},{y:.4}")).collect::<Vec<_>>()
    };
    let sent: Vec<_> = table.lines().skip(1).collect();
    assert_eq!(rows(""), sent);
    let cluster = &server.get(&format!("{graph}/nodes/p1?k=2")).json()["clusters"][0]["cluster"];
    let odd: Vec<_> = sent.into_iter().skip(1).step_by(2).collect();
    assert_eq!(rows(&format!("?within=k:2,cluster:{cluster}")), odd);

    for graph in
        [upload(graphs::two_clouds(60, 4)), format!("/v1/graphs/{}", server.upload(TRIANGLES))]
    {
        server.get(&format!("{graph}/points")).problem(422, "no_points");
    }
}
