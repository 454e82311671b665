//! Several processes on one database.

use std::thread;

use reqwest::Method;

use crate::support::{Database, Server, eventually, graphs, send};
use crate::{await_log, execute, id_of, metric, partition, settled, upload_slow};

/// Starts one server for each role, all at the same moment.
fn start<const N: usize>(roles: [&str; N]) -> [Server; N] {
    let database = &Database::fresh();
    thread::scope(|scope| {
        let starting =
            roles.map(|role| scope.spawn(move || Server::on(database, &["--role", role])));
        starting.map(|server| server.join().unwrap())
    })
}

#[test]
fn each_graph_is_built_once_and_every_replica_gives_the_same_bytes() {
    let [first, second, workers @ ..] = start(["api", "api", "worker", "worker", "worker"]);
    let upload = |seed| id_of(&first.post("/v1/graphs", graphs::random(500, 2000, seed)).json());
    for id in (0..12).map(upload).collect::<Vec<_>>() {
        let path = format!("/v1/graphs/{id}/partitions/8?wait=50");
        let (one, other) = (second.get(&path), first.get(&path));
        assert_eq!(one.json()["k"], 8);
        assert!(one.body == other.body && one.header("etag") == other.header("etag"));
    }
    let builds = |server: &Server| server.log().matches("build started").count();
    assert_eq!(workers.iter().map(builds).sum::<usize>(), 12);
    assert_eq!(builds(&first) + builds(&second), 0);
    assert_eq!(workers[0].get("/v1/graphs").status, 404);
    assert_eq!(workers[0].get("/readyz").status, 200);
}

#[test]
fn a_delete_empties_the_caches_of_other_replicas() {
    let [first, second] = start(["all", "api"]);
    let id = first.upload(graphs::ring_of_cliques(4, 5));
    partition(&second, &id);
    let reserved = || metric(&second, "ganc_memory_reserved_bytes");
    assert!(reserved() > 0.0);
    assert_eq!(first.delete(&format!("/v1/graphs/{id}")).status, 204);
    eventually("the cache is empty", || (reserved() == 0.0).then_some(()));
    second.get(&format!("/v1/graphs/{id}/partitions/4")).problem(404, "graph_not_found");
}

#[test]
fn new_attributes_reach_the_caches_and_tags_of_other_replicas() {
    let [first, second] = start(["all", "api"]);
    let graph = format!("/v1/graphs/{}", first.upload(graphs::ring_of_cliques(4, 5)));
    let (path, mut tag) = (format!("{graph}/partitions/4/profile"), String::from("\"none\""));
    for name in ["team", "site", "team"] {
        first
            .put(&format!("{graph}/attributes"), format!("id,{name}\n0,a\n1,a\n5,b\n6,b\n"))
            .json();
        let own = first.get(&path);
        assert_eq!(own.json()["agreement"][name], 1.0);
        let other = eventually("the tag is outdated", || {
            Some(send(second.request(Method::GET, &path).header("if-none-match", &tag)))
                .filter(|it| it.status != 304)
        });
        assert!(other.body == own.body && other.header("etag") == own.header("etag"));
        tag = other.header("etag").unwrap().to_owned();
    }
}

#[test]
fn another_worker_takes_over_from_one_that_died() {
    let [api, mut doomed] = start(["api", "worker"]);
    let id = upload_slow(&api);
    await_log(&doomed, "build started");
    doomed.kill();
    let heir = Server::on(api.database(), &["--role", "worker"]);
    assert_eq!(settled(&api, &id)["status"], "ready");
    await_log(&heir, "build finished");
}

#[test]
#[ignore = "needs PostgreSQL: a process frozen in a SQLite write would lock the others out"]
fn a_worker_that_wakes_from_a_freeze_does_not_write() {
    let [api, frozen] = start(["api", "worker"]);
    let id = upload_slow(&api);
    await_log(&frozen, "build started");
    frozen.signal("STOP");
    execute(api.database(), "UPDATE jobs SET lease_until = 0");
    let _heir = Server::on(api.database(), &["--role", "worker"]);
    let built = settled(&api, &id);
    assert_eq!(built["status"], "ready");
    frozen.signal("CONT");
    await_log(&frozen, "taken over");
    assert_eq!(settled(&Server::on(api.database(), &["--role", "api"]), &id), built);
}

#[test]
fn a_graph_whose_only_worker_died_counts_as_waiting() {
    let [api, mut doomed] = start(["api", "worker"]);
    upload_slow(&api);
    await_log(&doomed, "build started");
    doomed.kill();
    execute(api.database(), "UPDATE jobs SET lease_until = 1");
    eventually("it is counted", || (metric(&api, "ganc_queue_length") == 1.0).then_some(()));
}
