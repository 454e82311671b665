//! A database that goes away, comes late, or cannot be trusted.

use std::env;
use std::net::TcpListener;
use std::process::Command;

use crate::support::{Database, Server, eventually, ganc, graphs};
use crate::{await_log, metric, partition, refusal, settled, upload_slow};

/// Runs the script that starts and stops the test cluster.
fn cluster(action: &str) {
    let script = env::var_os("GANC_TEST_POSTGRES_CONTROL").expect("set by .ci/postgres");
    assert!(Command::new(script).arg(action).status().unwrap().success());
}

fn await_readiness(server: &Server, status: u16) {
    eventually("readiness changes", || (server.get("/readyz").status == status).then_some(()));
}

#[test]
#[ignore = "stops the PostgreSQL cluster, so it must run alone"]
fn a_database_restart_gives_503_and_loses_no_work() {
    let server = Server::start();
    let id = server.upload(graphs::ring_of_cliques(4, 5));
    let before = partition(&server, &id);
    let building = upload_slow(&server);

    cluster("stop");
    let (readiness, upload) = (server.get("/readyz"), server.post("/v1/graphs", "a b"));
    let probe = ganc().args(["healthcheck", "--listen", &server.address().to_string()]).output();
    let liveness = server.get("/healthz");
    eventually("the next check fails", || {
        (metric(&server, "ganc_database_up") == 0.0).then_some(())
    });
    cluster("start");

    readiness.problem(503, "database_unavailable");
    upload.problem(503, "database_unavailable");
    assert!(upload.header("retry-after").is_some());
    assert_eq!((probe.unwrap().status.code(), liveness.status), (Some(1), 200));

    await_readiness(&server, 200);
    await_log(&server, "works again");
    assert_eq!(partition(&server, &id), before);
    assert_eq!(settled(&server, &building)["status"], "ready");
    assert_eq!(server.log().matches("build started").count(), 2);
    server.upload("a b");
}

#[test]
#[ignore = "stops the PostgreSQL cluster, so it must run alone"]
fn a_server_waits_for_a_database_that_starts_after_it() {
    let database = Database::fresh();
    cluster("stop");
    let server = Server::starting(&database, &database.url());
    await_log(&server, "waiting for the database");
    cluster("start");
    await_readiness(&server, 200);
    server.upload("a b");
}

#[test]
fn probes_are_answered_while_the_database_is_awaited() {
    // It accepts connections and never answers.
    let silent = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("postgres://ganc@{}/ganc", silent.local_addr().unwrap());
    let mut server = Server::starting(&Database::sqlite(), &url);
    assert_eq!(server.get("/healthz").status, 200);
    server.get("/readyz").problem(503, "database_unavailable");
    server.get("/v1/graphs").problem(503, "database_unavailable");
    assert!(server.terminate().success());
}

#[test]
#[ignore = "needs PostgreSQL with TLS"]
fn a_certificate_that_is_not_trusted_is_refused() {
    let database = Database::fresh();
    let url = database.url();
    let (without_root, _) = url.split_once("&sslrootcert=").unwrap();
    let message = refusal(&format!("{without_root}&schema=public"));
    assert!(message.contains("certificate") && message.contains("\"schema\""), "{message}");
}
