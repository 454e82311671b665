//! `POST /v1/graphs/{id}/changes`.

use std::collections::BTreeMap;
use std::io::Write;

use fastrand::Rng;
use reqwest::{Method, blocking::Body};
use serde_json::{Value, json};

use crate::support::{Answer, Database, Server, graphs, send};
use crate::{TRIANGLES, assert_mentions, column, list};

const REMOVE_A: &str = r#"{"remove": {"nodes": ["a"]}}"#;
const POINTS: &str = "id,x,y\na,0,0\nb,0,1\nc,9,9\nd,9,8\n";

fn path(graph: &Value) -> String {
    format!("/v1/graphs/{}", graph["id"].as_str().unwrap())
}

#[track_caller]
fn upload(server: &Server, query: &str, file: impl Into<Body>) -> Value {
    server.post(&format!("/v1/graphs?wait=60&{query}"), file).json()
}

fn change(server: &Server, graph: &Value, query: &str, changes: impl Into<Body>) -> Answer {
    server.post(&format!("{}/changes?wait=60&{query}", path(graph)), changes)
}

#[track_caller]
fn assert_same_clusters(server: &Server, changed: &Value, whole: &Value) {
    for figure in ["node_count", "edge_count", "self_loops", "components", "suggested_k"] {
        assert_eq!(changed[figure], whole[figure], "{figure}");
    }
    for cut in ["5?objective=ncut", "5?objective=modularity", "auto?objective=modularity"] {
        let [found, expected] = [changed, whole].map(|graph| {
            let partition = server.get(&format!("{}/partitions/{cut}", path(graph))).json();
            let labels = list::<u32>(&partition["labels"]);
            list::<String>(&partition["nodes"]).into_iter().zip(labels).collect::<BTreeMap<_, _>>()
        });
        assert_eq!(found, expected, "{cut}");
    }
}

#[test]
fn changed_edges_have_the_clusters_of_a_whole_upload() {
    let server = Server::start();
    for seed in 0..8 {
        let mut rng = Rng::with_seed(seed);
        let query = ["duplicates=sum", "duplicates=max"][seed as usize % 2];
        let mut edge = |nodes| (rng.u32(..nodes), rng.u32(..nodes), f64::from(rng.u8(1..9)) / 4.0);
        let mut edges: Vec<_> = (0..500).map(|_| edge(100)).collect();
        let added: Vec<_> = (0..150).map(|_| edge(110)).collect();
        let mut nodes: Vec<u32> = (0..100).collect();
        let old = upload(&server, query, json!({"nodes": nodes, "edges": edges}).to_string());

        let cut: Vec<_> = edges.iter().step_by(20).map(|&(u, v, _)| [v, u]).collect();
        let changes = json!({"add": {"edges": added}, "remove": {"nodes": [3, 4], "edges": cut}});
        let changed = change(&server, &old, "", changes.to_string()).json();

        nodes.retain(|node| ![3, 4].contains(node));
        let is_cut = |u, v| cut.contains(&[u, v]) || cut.contains(&[v, u]);
        edges.retain(|&(u, v, _)| nodes.contains(&u) && nodes.contains(&v) && !is_cut(u, v));
        edges.extend(added);
        rng.shuffle(&mut edges);
        let whole = upload(&server, query, json!({"nodes": nodes, "edges": edges}).to_string());
        assert_same_clusters(&server, &changed, &whole);
    }
}

#[test]
fn changed_points_have_the_clusters_of_a_whole_upload() {
    let server = Server::start();
    let queries = ["", "neighbors=4&standardize=true", "metric=cosine", "neighbors=100"];
    for (query, seed) in queries.into_iter().zip(0..) {
        let (mut rng, query) = (Rng::with_seed(seed), format!("kind=points&{query}"));
        let mut point = |id: u32| (id, rng.f64() + f64::from(id % 3), f64::from(id) * rng.f64());
        let points: Vec<_> = (0..120).map(&mut point).collect();
        let table = |points: &[(u32, f64, f64)]| {
            let rows = points.iter().map(|(id, x, y)| format!("p{id},{x},{y}\n"));
            format!("name,x,y\n{}", rows.collect::<String>())
        };
        let old = upload(&server, &query, table(&points[..80]));
        let fewer = change(&server, &old, "", r#"{"remove": {"nodes": ["p0", "p1"]}}"#).json();
        let rows = points[80..].iter().map(|(id, x, y)| format!("{y},p{id},{x}\n"));
        let reordered = format!("y,name,x\n{}", rows.collect::<String>());
        let changed = change(&server, &fewer, "", reordered).json();

        let whole = upload(&server, &query, table(&points[2..]));
        assert_same_clusters(&server, &changed, &whole);
        let [found, expected] =
            [changed, whole].map(|graph| server.get(&format!("{}/edges", path(&graph))).json());
        assert_eq!(found, expected, "{query}");
    }
}

#[test]
fn row_numbers_go_on_and_are_not_used_again() {
    let server = Server::start();
    let mut graph = upload(&server, "kind=points", "x,y,sort\n0,0,u\n0,1,u\n9,9,u\n9,8,u\n");
    // In so few rows, `sort` would pass for the ids.
    let days = ["x,y,sort\n5,5,v\n", r#"{"remove": {"nodes": [1, 4]}}"#, "[[1, 1], [2, 2]]"];
    for changes in days {
        graph = change(&server, &graph, "", changes).json();
    }
    let partition = server.get(&format!("{}/partitions/1", path(&graph))).json();
    assert_eq!(partition["nodes"], json!(["0", "2", "3", "5", "6"]));
    assert_eq!(column::<String>(&graph["warnings"], "code"), ["assumed_columns"]);
}

#[test]
fn it_answers_like_an_upload_and_outlives_the_previous_graph_and_the_process() {
    let mut server = Server::start();
    let old = upload(&server, "name=kg&default_objective=modularity", TRIANGLES);
    assert!(old["previous"].is_null());
    let first = change(&server, &old, "", REMOVE_A);
    let new = first.json();
    assert_eq!((first.status, first.header("location")), (201, Some(&*path(&new))));
    assert_eq!([&new["previous"], &new["name"]], [&old["id"], &old["name"]]);
    assert!(new["default_objective"] == "modularity" && new["node_count"] == 5, "{new}");
    let again = change(&server, &old, "", REMOVE_A);
    assert_eq!((again.status, again.json()), (200, new.clone()));

    // The same nodes and edges, by another way.
    let other =
        upload(&server, "name=kg&default_objective=modularity", format!("{TRIANGLES}a f\n"));
    let twin = change(&server, &other, "", REMOVE_A).json();
    assert!(twin["id"] != new["id"] && twin["previous"] == other["id"], "{twin}");
    let renamed = change(&server, &old, "name=next&default_objective=ncut", REMOVE_A).json();
    assert!(renamed["name"] == "next" && renamed["default_objective"] == "ncut", "{renamed}");

    assert_eq!(server.get(&path(&old)).json(), old);
    assert_eq!(server.delete(&path(&old)).status, 204);
    change(&server, &old, "", REMOVE_A).problem(404, "graph_not_found");
    server.restart();
    assert_eq!(server.get(&path(&new)).json(), new);
    assert_eq!(change(&server, &new, "", "f g\n").json()["node_count"], 6);
}

#[test]
fn the_previous_graph_need_not_be_built() {
    let database = Database::fresh();
    let server = Server::on(&database, &["--role", "api"]);
    let mut changed = Vec::new();
    for (query, file) in [("", TRIANGLES), ("kind=points", POINTS)] {
        let old = server.post(&format!("/v1/graphs?{query}"), file).json();
        let answer = server.post(&format!("{}/changes", path(&old)), REMOVE_A);
        assert_eq!((answer.status, &answer.json()["status"]), (202, &json!("queued")));
        changed.push(answer.json());
    }
    let _worker = Server::on(&database, &[]);
    for graph in changed {
        assert_eq!(server.get(&format!("{}/partitions/2?wait=60", path(&graph))).json()["k"], 2);
    }
}

#[test]
fn the_body_may_be_a_compressed_file_in_a_form() {
    let server = Server::start();
    let old = upload(&server, "", TRIANGLES);
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    packer.write_all(REMOVE_A.as_bytes()).unwrap();
    let head =
        b"--cut\r\nContent-Disposition: form-data; name=\"file\"; filename=\"day.gz\"\r\n\r\n";
    let form = [&head[..], &packer.finish().unwrap(), b"\r\n--cut--\r\n"].concat();
    let request = server.request(Method::POST, &format!("{}/changes", path(&old)));
    let request = request.header("content-type", "multipart/form-data; boundary=cut").body(form);
    assert_eq!(send(request).json()["id"], change(&server, &old, "", REMOVE_A).json()["id"]);
}

#[test]
fn a_stored_cluster_changes_like_any_graph_unless_it_is_of_points() {
    let server = Server::start();
    let store = |graph: &Value| {
        server.post(&format!("{}/partitions/2/clusters/0/graph", path(graph)), "").json()
    };
    let part = store(&upload(&server, "", TRIANGLES));
    let changed = change(&server, &part, "", "x y\n").json();
    assert!(changed["node_count"] == 5 && changed["parent"].is_null(), "{changed}");
    let part = store(&upload(&server, "kind=points", POINTS));
    let problem =
        change(&server, &part, "", "id,x,y\ne,1,1\n").problem(422, "incompatible_changes");
    assert_mentions(&problem, "the graph that holds the points");
}

#[test]
fn refused_changes_store_nothing() {
    let server = Server::with(&["--max-nodes", "7"]);
    let (edges, points) = (upload(&server, "", TRIANGLES), upload(&server, "kind=points", POINTS));
    let absent = change(&server, &edges, "", "{\"remove\": {\"nodes\": [\"a\",\n\"q\"]}}");
    let problem = absent.problem(422, "not_in_graph");
    assert_mentions(&problem, "remove.nodes[1]: the graph has no node \"q\"");
    assert_eq!(problem["line"], 2);
    let incompatible = (422, "incompatible_changes");
    for (graph, query, changes, (status, code)) in [
        (&edges, "", "x y\n", (413, "too_many_nodes")),
        (&edges, "kind=points", "x y\n", (422, "invalid_combination")),
        (&points, "", "id,x,y\ne,1,1\nf,1,2\ng,1,3\nh,1,4\n", (413, "too_many_nodes")),
        (&points, "kind=edges", "a b\n", (422, "invalid_combination")),
        (&points, "duplicates=max", REMOVE_A, (422, "invalid_combination")),
        (&points, "metric=cosine", "id,x,y\ne,1,1\n", (422, "invalid_combination")),
        (&points, "", "id,x,y\na,1,1\n", (422, "bad_id")),
        (&points, "", "x,y\n1,1\n", (422, "bad_id")),
        (&points, "", "id,x\ne,1\n", incompatible),
        (&points, "", "id,x,y,z\ne,1,1,1\n", incompatible),
        (&points, "", "id,x,z\ne,1,1\n", incompatible),
        (&points, "", r#"{"add": {"nodes": ["e"]}}"#, incompatible),
        (&points, "", r#"{"add": {"edges": [["a", "c"]]}}"#, incompatible),
        (&points, "", r#"{"remove": {"edges": [["a", "b"]]}}"#, incompatible),
        (&points, "", r#"{"remove": {"nodes": ["e"]}}"#, (422, "not_in_graph")),
        (&points, "", r#"{"remove": {"nodes": ["a", "b", "c", "d"]}}"#, (422, "no_nodes_left")),
    ] {
        change(&server, graph, query, changes).problem(status, code);
    }
    assert_eq!(list::<Value>(&server.get("/v1/graphs").json()["graphs"]).len(), 2);
    // Two of the ways out.
    for (query, changes) in [("columns=x,z", "id,x,z\ne,1,1\n"), ("id=none", "x,y\n1,1\n")] {
        assert_eq!(change(&server, &points, query, changes).json()["node_count"], 5);
    }
}

#[test]
fn the_previous_graph_counts_against_the_memory() {
    let database = Database::fresh();
    let old = upload(&Server::on(&database, &[]), "", graphs::random(100_000, 400_000, 1));
    let small = Server::on(&database, &["--memory", "16MiB"]);
    change(&small, &old, "", "0 7\n").problem(413, "exceeds_memory");
}

#[test]
fn it_takes_a_write_key() {
    let mut command = crate::support::ganc();
    command.env("GANC_WRITE_KEYS", "the-writer").env("GANC_READ_KEYS", "the-reader");
    let server = Server::run(&Database::fresh(), command);
    let post = |path: &str, key, body| {
        send(server.request(Method::POST, path).bearer_auth(key).body(body))
    };
    let changes = format!("{}/changes", path(&post("/v1/graphs", "the-writer", TRIANGLES).json()));
    post(&changes, "the-reader", REMOVE_A).problem(403, "read_only_key");
    assert_eq!(post(&changes, "the-writer", REMOVE_A).status, 202);
}
