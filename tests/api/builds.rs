//! Waiting for builds, following them, cancelling them, and restarts.

use std::io::{BufRead, BufReader};

use reqwest::Method;
use serde_json::Value;

use crate::{
    Served, TRIANGLES,
    support::{Server, eventually, graphs},
};

/// A server that builds nothing, and the path of a graph that therefore stays queued.
fn queued() -> Served {
    let server = Server::with(&["--role", "api"]);
    let path = server.post("/v1/graphs", TRIANGLES).header("location").unwrap().to_owned();
    Served { server, path }
}

fn worker(served: &Served) -> Server {
    Server::on(served.server.database(), &["--role", "worker"])
}

/// The data of each event, as it arrives.
fn events(served: &Served, query: &str) -> impl Iterator<Item = Value> + use<> {
    let request = served.server.request(Method::GET, &format!("{}/events{query}", served.path));
    let response = request.header("accept-encoding", "gzip").send().unwrap();
    assert_eq!(response.headers()["content-type"], "text/event-stream");
    let lines = BufReader::new(response).lines().map(Result::unwrap);
    lines.filter_map(|line| Some(serde_json::from_str(line.strip_prefix("data: ")?).unwrap()))
}

#[test]
fn a_result_asked_for_too_early_says_when_to_come_back() {
    let served = queued();
    for rest in ["partitions/2", "partitions?k=2", "curve?wait=0.01", "dendrogram", "nodes/a"] {
        let answer = served.get(rest);
        answer.problem(409, "not_ready");
        assert_eq!(answer.header("retry-after"), Some("1"));
    }
    let late = served.server.post("/v1/graphs?name=late&wait=0.01", TRIANGLES);
    assert_eq!((late.status, &late.json()["status"]), (202, &"queued".into()));
}

#[test]
fn wait_holds_a_request_until_the_build_ends() {
    let served = queued();
    std::thread::scope(|scope| {
        let waiting = scope.spawn(|| served.json("partitions/2?wait=60"));
        let _worker = worker(&served);
        assert_eq!(waiting.join().unwrap()["k"], 2);
    });
}

#[test]
fn events_follow_a_build_to_its_end() {
    let served = queued();
    let mut stream = events(&served, "");
    assert_eq!(stream.next().unwrap()["status"], "queued");
    let _worker = worker(&served);
    let last = stream.last().unwrap();
    assert_eq!(last, served.server.get(&served.path).json());
    assert_eq!(last["status"], "ready");
    assert_eq!(events(&served, "").collect::<Vec<_>>(), [last]);
}

#[test]
fn events_follow_a_second_hierarchy_only_if_asked_to() {
    let mut served = Served::new(TRIANGLES);
    served.server.kill();
    served.server = Server::on(served.server.database(), &["--role", "api"]);
    let mut stream = events(&served, "?objective=modularity");
    let first = stream.next().unwrap();
    assert_eq!(
        [&first["status"], &first["hierarchies"]["modularity"]["status"]],
        ["ready", "queued"]
    );
    assert_eq!(events(&served, "").count(), 1);
    let _worker = worker(&served);
    let second = &stream.last().unwrap()["hierarchies"]["modularity"];
    assert_eq!(second["suggested_k"], served.json("partitions/auto?objective=modularity")["k"]);
}

#[test]
fn events_end_with_a_problem_when_the_graph_is_deleted() {
    let served = queued();
    let mut stream = events(&served, "");
    stream.next().unwrap();
    served.server.delete(&served.path);
    assert_eq!(stream.last().unwrap()["code"], "graph_not_found");
    served.get("events").problem(404, "graph_not_found");
}

#[test]
fn shutdown_ends_waits_and_event_streams() {
    let mut served = queued();
    let mut stream = events(&served, "");
    stream.next().unwrap();
    let upload = served.server.request(Method::POST, "/v1/graphs?name=late&wait=600");
    let waiting = std::thread::spawn(|| crate::support::send(upload.body(TRIANGLES)));
    eventually("the upload waits", || {
        served.server.get("/v1/graphs").json()["graphs"].get(1).cloned()
    });

    assert!(served.server.terminate().success());
    assert_eq!(stream.count(), 0);
    assert_eq!(waiting.join().unwrap().status, 202);
    assert!(!served.server.log().contains("cut off"));
}

#[test]
fn deleting_a_graph_cancels_its_build_and_frees_the_worker() {
    let server = Server::with(&["--workers", "1", "--threads", "1"]);
    let answer = server.post("/v1/graphs", graphs::random(200_000, 800_000, 1));
    let path = answer.header("location").unwrap();
    eventually("it builds", || (server.get(path).json()["status"] == "building").then_some(()));

    assert_eq!(server.delete(path).status, 204);
    server.get(&format!("{path}/partitions/2?wait=60")).problem(404, "graph_not_found");
    server.delete(path).problem(404, "graph_not_found");
    let next = server.upload(TRIANGLES);
    assert!(server.log().contains("build dropped"), "the first build must not run to its end");
    assert_eq!(crate::column::<String>(&server.get("/v1/graphs").json()["graphs"], "id"), [next]);
}

#[test]
fn a_restart_on_other_threads_changes_no_byte_and_rebuilds_nothing() {
    let mut served = Served::new(graphs::random(3000, 9000, 2));
    let read = |served: &Served| {
        ["partitions/7", "partitions?k=2,9&refine=best&include=labels,links", "curve", "dendrogram"]
            .map(|rest| served.get(rest))
            .map(|answer| (answer.header("etag").unwrap().to_owned(), answer.body))
    };
    let (graph, results) = (served.server.get(&served.path).json(), read(&served));
    served.server.kill();
    served.server = Server::on(served.server.database(), &["--threads", "1"]);
    assert_eq!(served.server.get(&served.path).json(), graph);
    assert!(read(&served) == results);
}

#[test]
fn a_deleted_graph_leaves_no_cached_answer() {
    let served = Served::new(TRIANGLES);
    let tag = served.get("partitions/2").header("etag").unwrap().to_owned();
    served.server.delete(&served.path);
    served.get("partitions/2").problem(404, "graph_not_found");
    served.get_with("partitions/2", "if-none-match", &tag).problem(404, "graph_not_found");
}
