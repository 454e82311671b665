//! Connections to PostgreSQL that stay open and fall silent, and an outage that outlasts a lease.

use std::io::Write;
use std::net::TcpStream;
use std::thread;
use std::time::{Duration, Instant};

use crate::relay::Relay;
use crate::support::{Database, Server, eventually, graphs};
use crate::{await_log, catalogue, id_of, metric, partition, settled, upload_slow};

fn builds(server: &Server) -> usize {
    server.log().matches("build started").count()
}

#[test]
#[ignore = "needs PostgreSQL"]
fn uploads_that_are_caught_get_503_and_block_no_later_one() {
    let relay = Relay::to(&Database::fresh());
    let server = relay.serve("all");
    // It is of several chunks.
    let body: String = (0..3000).map(|leaf| format!("0 {leaf:01000}\n")).collect();
    let upload = |name: &str| server.post(&format!("/v1/graphs?wait=50&name={name}"), body.clone());
    (0..2).for_each(|_| relay.trap("INSERT INTO chunks", false));
    thread::scope(|scope| {
        for name in ["a", "b"] {
            scope.spawn(move || upload(name).problem(503, "database_unavailable"));
        }
    });
    assert!(catalogue(&server).is_empty());
    assert_eq!(upload("c").status, 201);
    // The database itself ends the transaction that holds this one's id.
    eventually("the first is stored at last", || (upload("a").status == 201).then_some(()));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_commit_without_an_answer_is_never_acknowledged() {
    for arrives in [false, true] {
        let relay = Relay::to(&Database::fresh());
        let server = relay.serve("all");
        relay.trap("COMMIT\0", arrives);
        server.post("/v1/graphs", "a b").problem(503, "database_unavailable");
        assert_eq!(catalogue(&server).len(), usize::from(arrives));
        assert_eq!(
            settled(&server, &id_of(&server.post("/v1/graphs", "a b").json()))["status"],
            "ready"
        );
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_worker_outlives_a_silence_at_each_step_and_builds_once() {
    let steps = [
        ("attempt = attempt + 1, takeovers", false),
        ("SELECT bytes FROM chunks", true),
        ("SET lease_until = (SELECT now FROM clock) + $4", false),
        ("INSERT INTO chunks", false),
        ("COMMIT\0", false),
        ("COMMIT\0", true),
    ];
    let run = |(text, arrives)| {
        let database = Database::fresh();
        let (api, relay) = (Server::on(&database, &["--role", "api"]), Relay::to(&database));
        let worker = relay.serve("worker");
        relay.trap(text, arrives);
        let id = upload_slow(&api);
        relay.await_traps();
        assert_eq!(settled(&api, &id)["status"], "ready", "{text}");
        assert_eq!((builds(&worker), worker.get("/readyz").status), (1, 200), "{text}");
    };
    thread::scope(|scope| steps.into_iter().for_each(|step| drop(scope.spawn(move || run(step)))));
}

#[test]
#[ignore = "needs PostgreSQL"]
fn after_a_failover_every_dead_connection_is_replaced() {
    let relay = Relay::to(&Database::fresh());
    let server = relay.serve("all");
    let id = server.upload(graphs::ring_of_cliques(4, 5));
    let before = partition(&server, &id);
    for name in 0..3 {
        relay.fail_over();
        let upload = || server.post(&format!("/v1/graphs?wait=50&name={name}"), "a b").status;
        eventually("an upload is built", || (upload() == 201).then_some(()));
        eventually("it is ready", || (server.get("/readyz").status == 200).then_some(()));
        assert_eq!(partition(&server, &id), before);
    }
}

#[test]
#[ignore = "needs PostgreSQL"]
fn a_start_that_is_caught_in_the_migrations_begins_again() {
    let database = Database::fresh();
    let relay = Relay::to(&database);
    relay.trap("CREATE TABLE hierarchies", true);
    relay.serve("all").upload("a b");
    relay.await_traps();
}

#[test]
#[ignore = "needs PostgreSQL"]
fn an_outage_longer_than_a_lease_is_no_death() {
    let database = Database::fresh();
    let (api, relays) =
        (Server::on(&database, &["--role", "api"]), [(); 2].map(|()| Relay::to(&database)));
    let [builder, rival] = [relays[0].serve("worker"), relays[1].serve("worker")];
    relays[1].set_down(true);
    let id = upload_slow(&api);
    await_log(&builder, "build started");
    relays[0].set_down(true);
    eventually("the lease has run out", || {
        (metric(&api, "ganc_queue_length") == 1.0).then_some(())
    });

    // The rival is back first, and has had time to look at the queue.
    relays[1].set_down(false);
    await_log(&rival, "reading the database works again");
    thread::sleep(Duration::from_secs(2));
    relays[0].set_down(false);
    assert_eq!(settled(&api, &id)["status"], "ready");
    assert_eq!([builds(&builder), builds(&rival)], [1, 0]);
}

#[test]
#[ignore = "needs PostgreSQL"]
fn waiting_requests_share_their_looks_at_the_database() {
    let relay = Relay::to(&Database::fresh());
    let server = relay.serve("api");
    let wait = |name: usize| {
        let id = id_of(&server.post(&format!("/v1/graphs?name={}", name % 50), "a b").json());
        let mut stream = TcpStream::connect(server.address()).unwrap();
        write!(stream, "GET /v1/graphs/{id}?wait=600 HTTP/1.1\r\n\r\n").unwrap();
        stream
    };
    let _waiting: Vec<_> = (0..200).map(wait).collect();
    eventually("the server sends fewer messages a second than it has waiting requests", || {
        let (before, began) = (relay.messages(), Instant::now());
        thread::sleep(Duration::from_secs(1));
        ((relay.messages() - before) as f64 <= 100.0 * began.elapsed().as_secs_f64()).then_some(())
    });
}
