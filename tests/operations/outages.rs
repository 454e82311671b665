//! A database that goes away, cannot be trusted, or runs out of disk.

use std::process::Command;
use std::{env, fs};

use crate::support::{Database, Server, eventually, ganc, graphs};
use crate::{await_log, catalogue, metric, partition, refusal, settled, upload_slow};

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
    let (liveness, up) = (server.get("/healthz"), metric(&server, "ganc_database_up"));
    cluster("start");

    readiness.problem(503, "database_unavailable");
    upload.problem(503, "database_unavailable");
    assert!(upload.header("retry-after").is_some());
    assert_eq!((probe.unwrap().status.code(), liveness.status, up), (Some(1), 200, 0.0));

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
    let log = tempfile::NamedTempFile::new().unwrap();
    let await_line = |text| {
        eventually(text, || fs::read_to_string(&log).unwrap().contains(text).then_some(()));
    };
    cluster("stop");
    let mut command = ganc();
    command.args(["serve", "--listen", "127.0.0.1:0", "--database-url", &database.url()]);
    let mut process = command.stderr(log.reopen().unwrap()).spawn().unwrap();
    await_line("waiting for the database");
    cluster("start");
    await_line("listening on");
    process.kill().unwrap();
    process.wait().unwrap();
}

#[test]
#[ignore = "needs PostgreSQL with TLS"]
fn a_certificate_that_is_not_trusted_is_refused() {
    let database = Database::fresh();
    let url = database.url();
    let (without_root, _) = url.split_once("&sslrootcert=").unwrap();
    let message = refusal(&format!("{without_root}&sslroot=misspelt"));
    assert!(message.contains("certificate") && message.contains("\"sslroot\""), "{message}");
}

/// A server whose database is on a disk of 8 MiB, and that disk's path from outside.
fn serve_on_small_disk() -> (Server, String) {
    let database = Database::sqlite();
    let folder = database.sqlite_path().unwrap().parent().unwrap().to_owned();
    let mut command = Command::new("unshare");
    let script = r#"mount -t tmpfs -o size=8m none "$1" && exec "$0" serve"#;
    command.args(["--map-root-user", "--mount", "sh", "-c", script]);
    command.arg(ganc().get_program()).arg(&folder);
    let server = Server::run(&database, command);
    let disk = format!("/proc/{}/root{}", server.pid(), folder.display());
    await_reserve(&disk);
    (server, disk)
}

fn await_reserve(disk: &str) {
    let reserve = || fs::metadata(format!("{disk}/ganc.db-reserve")).ok();
    eventually("the reserve is whole", || reserve().filter(|file| file.len() == 1 << 20));
}

#[test]
#[ignore = "needs a mount namespace"]
fn graphs_too_large_for_the_disk_do_not_block_it() {
    let (server, disk) = serve_on_small_disk();
    // A star whose ids take about so many thousand bytes.
    let star = |size: usize| (0..size).map(|leaf| format!("0 {leaf:01000}\n")).collect::<String>();
    let log_is_trimmed = || fs::metadata(format!("{disk}/ganc.db-wal")).unwrap().len() <= 4 << 20;
    let await_room = || eventually("the log is trimmed", || log_is_trimmed().then_some(()));

    server.post("/v1/graphs", star(9000)).problem(507, "storage_full");
    await_room();

    // This one fits into the log, but not into the database as well.
    let id = server.upload(star(5000));
    await_log(&server, "tidying the database fails");
    assert_eq!(server.delete(&format!("/v1/graphs/{id}")).status, 204);
    await_room();
    server.upload(star(2000));
}

#[test]
#[ignore = "needs a mount namespace"]
fn a_full_disk_gives_507_and_a_delete_makes_room() {
    let (server, disk) = serve_on_small_disk();
    let large = server.upload(graphs::random(20_000, 200_000, 1));
    let kept = server.upload(graphs::ring_of_cliques(4, 5));
    let before = partition(&server, &kept);
    fs::write(format!("{disk}/filler"), vec![1; 8 << 20]).unwrap_err();

    // Small graphs use up what room the database's own files had left.
    let small = |name: u32| server.post(&format!("/v1/graphs?name={name}"), "a b");
    let refused = (0..1000).map(small).find(|answer| answer.status > 202).unwrap();
    refused.problem(507, "storage_full");
    assert_eq!(server.get("/readyz").status, 200);
    assert_eq!(partition(&server, &kept), before);
    assert_eq!(server.get(&format!("/v1/graphs/{kept}/partitions/4?balance=1")).json()["k"], 4);

    assert_eq!(server.delete(&format!("/v1/graphs/{large}")).status, 204);
    let id = eventually("there is room", || {
        let answer = server.post("/v1/graphs", "b c");
        (answer.status != 507).then(|| crate::id_of(&answer.json()))
    });
    fs::remove_file(format!("{disk}/filler")).unwrap();
    assert!(catalogue(&server).contains(&id));
    assert!(catalogue(&server).iter().all(|id| settled(&server, id)["status"] == "ready"));
    await_reserve(&disk);
}
