//! A hierarchy that is not the graph's default one, among processes that come and go.

use reqwest::Method;

use crate::support::{Server, graphs};
use crate::{
    await_second, communities, execute, id_of, kill_and_restart, partition, settled, upload_slow,
};

/// A server with no worker, and a graph that has only its default hierarchy.
fn without_workers() -> (Server, String) {
    let mut builder = Server::start();
    let id = builder.upload(graphs::random(500, 2000, 1));
    builder.kill();
    (Server::on(builder.database(), &["--role", "api", "--worker-timeout", "1"]), id)
}

#[test]
fn with_no_worker_a_request_is_told_so_and_a_later_worker_builds_it() {
    let (mut api, id) = without_workers();
    let refused = api.get(&format!("/v1/graphs/{id}/curve?objective=modularity"));
    let problem = refused.problem(503, "no_worker");
    assert!(problem["detail"].as_str().unwrap().contains("--role worker"), "{problem}");
    assert!(refused.header("retry-after").is_some());
    assert_eq!(settled(&api, &id)["status"], "ready");

    let mut worker = Server::on(api.database(), &["--role", "worker"]);
    await_second(&api, &id);
    let before = communities(&api, &id);
    worker.kill();
    api.restart();
    assert_eq!(communities(&api, &id), before);
}

#[test]
fn balance_needs_no_worker_and_leaves_the_hierarchy_that_one_would_build() {
    let (mut api, id) = without_workers();
    let balanced = format!("/v1/graphs/{id}/partitions/auto?balance=0.25");
    let tree = format!("/v1/graphs/{id}/dendrogram?objective=modularity");
    let unaided = api.get(&balanced).json();
    await_second(&api, &id);
    api.restart();

    let other = Server::start();
    let upload =
        other.post("/v1/graphs?objective=modularity&wait=50", graphs::random(500, 2000, 1));
    assert_eq!((upload.status, id_of(&upload.json())), (201, id));
    assert_eq!(other.get(&balanced).json(), unaided);
    assert_eq!(other.get(&tree).json(), api.get(&tree).json());
}

#[test]
fn a_second_build_whose_worker_dies_is_taken_over() {
    let mut server = Server::start();
    let id = upload_slow(&server);
    settled(&server, &id);
    // The answer's head comes once the build has begun.
    let events = format!("/v1/graphs/{id}/events?objective=modularity");
    server.request(Method::GET, &events).send().unwrap();
    kill_and_restart(&mut server);
    await_second(&server, &id);
    assert_eq!(server.log().matches("build started").count(), 1);
    assert_eq!(communities(&server, &id)["k"], 4);
}

#[test]
fn three_deaths_fail_the_second_hierarchy_alone_until_an_upload() {
    let (server, body) = (Server::start(), graphs::ring_of_cliques(4, 5));
    let id = server.upload(body.clone());
    let third_death = "INSERT INTO jobs (graph_serial, kind, status, attempt, takeovers)
                       SELECT serial, 'modularity', 'building', 3, 2 FROM graphs";
    execute(server.database(), third_death);
    let curve = server.get(&format!("/v1/graphs/{id}/curve?objective=modularity"));
    let problem = curve.problem(409, "build_failed");
    assert!(problem["detail"].as_str().unwrap().contains("died 3 times"), "{problem}");
    assert_eq!(partition(&server, &id)["k"], 4);

    let again = server.post("/v1/graphs?objective=modularity&wait=50", body);
    assert_eq!(again.status, 200);
    assert_eq!(again.json()["hierarchies"]["modularity"]["status"], "ready");
}
