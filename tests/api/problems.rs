//! Refusals name their cause and the allowed values.

use reqwest::Method;

use crate::{
    Served, TRIANGLES, assert_mentions,
    support::{Server, send},
};

#[test]
fn a_bad_request_for_a_result_names_the_way_out() {
    let served = Served::new(TRIANGLES);
    let invalid = (400, "invalid_parameter");
    let clash = (422, "invalid_combination");
    for (rest, (status, code), words) in [
        ("partitions/0", invalid, "auto or a whole number from 1"),
        ("partitions/-1", invalid, "\"-1\""),
        ("partitions/2,3", invalid, "\"2,3\""),
        ("partitions/99999999999999999999", invalid, "number of nodes"),
        ("partitions/7", (422, "k_out_of_range"), "1 to 6"),
        ("partitions?k=2,7", (422, "k_out_of_range"), "1 to 6"),
        ("partitions?k=2,,3", invalid, "k: \"\""),
        ("partitions", (400, "missing_parameter"), "k=2,4,8"),
        ("partitions?k=2&k=3", (400, "repeated_parameter"), "commas"),
        ("partitions/2?refien=none", (400, "unknown_parameter"), "takes objective, refine, "),
        ("partitions/2?refine=hard", invalid, "none, nodes, multilevel, best"),
        ("partitions/2?balance=2", invalid, "0 to 1"),
        ("partitions/2?balance=NaN", invalid, "0 to 1"),
        ("partitions/2?components=some", invalid, "all, largest"),
        ("partitions/2?include=edges", invalid, "clusters, nodes, labels, names, links"),
        ("partitions/2?format=xml", invalid, "json, csv"),
        ("partitions/2?wait=601", invalid, "0 to 600"),
        ("partitions/2?top=0", invalid, "1 or more"),
        ("partitions/2?balance=0.5&refine=none", clash, "nodes, multilevel or best"),
        ("partitions/2?format=csv&include=links", clash, "JSON"),
        ("partitions/2?max_k=3", clash, "k=auto"),
        ("partitions/auto?min_k=4&max_k=3", clash, "max_k"),
        ("partitions/2/clusters/x", invalid, "0 to k-1"),
        ("partitions/2/clusters/0?after=x", invalid, "`next`"),
        ("curve?refine=best", invalid, "none, nodes"),
        ("dendrogram?format=csv", invalid, "json, scipy, newick"),
        ("dendrogram?components=largest", clash, "top="),
        ("nodes/%FF", invalid, "UTF-8"),
        ("nodes?q=caf%E9", invalid, "UTF-8"),
    ] {
        assert_mentions(&served.get(rest).problem(status, code), words);
    }
}

#[test]
fn the_framework_s_own_errors_are_problems_too() {
    let server = Server::start();
    server.get("/v1/missing").problem(404, "route_not_found");
    server.get("/docs/missing.js").problem(404, "route_not_found");
    server.get("/v1/graphs/missing").problem(404, "graph_not_found");
    server.get("/v1/graphs/a%00b").problem(404, "graph_not_found");

    let put = send(server.request(Method::PUT, "/v1/graphs"));
    put.problem(405, "method_not_allowed");
    assert!(
        put.header("allow").is_some_and(|allow| allow.contains("GET") && allow.contains("POST"))
    );

    let choosy = server.request(Method::GET, "/v1/graphs").header("accept-encoding", "*;q=0");
    send(choosy).problem(406, "not_acceptable");
}

#[test]
fn a_worker_serves_only_health_and_metrics() {
    let server = Server::with(&["--role", "worker"]);
    assert_eq!(["/healthz", "/readyz", "/metrics"].map(|path| server.get(path).status), [200; 3]);
    server.get("/v1/graphs").problem(404, "route_not_found");
}
