//! Upgrades without a stop: a newer schema under running processes, and replicas that are replaced under load.

use std::io::{self, Write};
use std::net::TcpStream;
use std::sync::RwLock;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::thread;
use std::time::Duration;

use reqwest::Method;
use reqwest::blocking::Client;
use serde_json::Value;

use crate::support::{Database, PATIENCE, Server, eventually, ganc, graphs, send};
use crate::{await_log, behind, execute, id_of, partition, upload_slow};

/// What the rules allow a later version to do.
const ADDITIONS: &str = "
    ALTER TABLE graphs ADD COLUMN later TEXT;
    ALTER TABLE jobs ADD COLUMN priority INTEGER NOT NULL DEFAULT 0;
    ALTER TABLE aliases ADD COLUMN note TEXT;
    CREATE TABLE novelties (name TEXT);";
const BREAK: &str = "
    UPDATE compatibility SET oldest_schema = 9999, oldest_version = '7.0.0';
    ALTER TABLE graphs RENAME COLUMN facts TO findings;";

fn migrate(database: &Database, statements: &str) {
    let note =
        "INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time)
                SELECT 9999, 'from the future', success, checksum, 0 FROM _sqlx_migrations LIMIT 1";
    let begin = if database.sqlite_path().is_some() {
        "BEGIN IMMEDIATE"
    } else {
        "BEGIN; LOCK TABLE compatibility"
    };
    execute(database, &format!("{begin}; {statements} {note}; COMMIT"));
}

#[test]
fn a_process_serves_on_a_newer_schema_that_allows_it() {
    let running = Server::start();
    // This prepares the statements on several connections, and those must outlive the migration.
    let exercise = |server: &Server, name: &str| {
        for size in 4..9 {
            let upload = format!("/v1/graphs?name={name}&alias=live&ttl=999&wait=50");
            let id = id_of(&server.post(&upload, graphs::ring_of_cliques(4, size)).json());
            assert_eq!(partition(server, "@live"), partition(server, &id));
            assert_eq!(server.get("/v1/graphs").json()["graphs"][0]["id"], *id);
        }
        assert_eq!(server.get("/readyz").status, 200);
    };
    exercise(&running, "before");
    migrate(running.database(), ADDITIONS);
    exercise(&running, "after");
    exercise(&Server::on(running.database(), &[]), "restarted");
    assert!(!running.log().contains("ERROR"));
}

#[test]
fn a_process_on_a_schema_that_is_too_new_says_so_and_touches_nothing() {
    let api = Server::with(&["--role", "api"]);
    let id = id_of(&api.post("/v1/graphs", "a b").json());
    migrate(api.database(), BREAK);
    let started = Server::on(api.database(), &[]);
    for server in [&api, &started] {
        let path = format!("/v1/graphs/{id}");
        let answers = [
            server.get(&path),
            server.post("/v1/graphs", "a c"),
            server.delete(&path),
            server.get("/readyz"),
        ];
        for answer in answers {
            let problem = answer.problem(503, "outdated_server");
            assert!(
                problem["detail"].as_str().unwrap().contains("needs ganc 7.0.0 or newer"),
                "{problem}"
            );
        }
        await_log(server, "serves no more");
        assert_eq!(
            (server.get("/healthz").status, server.metric("ganc_database_up")),
            (200, Some(0.0))
        );
    }
    let attempts = sqlx::query_scalar("SELECT attempt FROM jobs");
    let attempts: Vec<i64> =
        behind(api.database(), async |connection| attempts.fetch_all(connection).await);
    assert_eq!(attempts, [0]);
}

#[test]
fn a_worker_that_has_become_too_old_hands_its_build_back() {
    let server = Server::start();
    upload_slow(&server);
    migrate(server.database(), BREAK);
    let status = || {
        let query = sqlx::query_scalar::<_, String>("SELECT status FROM jobs");
        behind(server.database(), async |connection| query.fetch_one(connection).await)
    };
    eventually("the job is queued", || (status() == "queued").then_some(()));
}

#[test]
fn a_replica_that_is_told_to_stop_fails_its_probe_and_goes_on_serving() {
    let server = Server::with(&["--shutdown-delay", "600"]);
    server.signal("TERM");
    await_log(&server, "stopping");
    server.get("/readyz").problem(503, "shutting_down");
    let answer = server.post("/v1/graphs?wait=50", "a b");
    assert_eq!((answer.status, answer.header("connection")), (201, Some("close")));
}

#[test]
fn a_wait_that_a_stop_cuts_short_gets_503() {
    let mut command = ganc();
    command.args(["serve", "--role", "api"]).env_remove("GANC_SHUTDOWN_DELAY");
    let mut api = Server::run(&Database::fresh(), command);
    let id = id_of(&api.post("/v1/graphs", "a b").json());
    let mut waiting = TcpStream::connect(api.address()).unwrap();
    write!(waiting, "GET /v1/graphs/{id}/partitions/2?wait=50 HTTP/1.1\r\n\r\n").unwrap();
    assert!(api.terminate().success() && api.log().contains("delay_s=2"));
    let answer = io::read_to_string(waiting).unwrap();
    assert!(answer.starts_with("HTTP/1.1 503") && answer.contains("shutting_down"), "{answer}");
}

/// Sends each request to one of the replicas that passed their last probe.
struct Balancer {
    client: Client,
    replicas: RwLock<Vec<String>>,
    ready: RwLock<Vec<String>>,
    requests: AtomicUsize,
}

impl Balancer {
    fn probe(&self) {
        let mut replicas = self.replicas.read().unwrap().clone();
        replicas.retain(|url| {
            self.client.get(format!("{url}/readyz")).send().is_ok_and(|it| it.status() == 200)
        });
        *self.ready.write().unwrap() = replicas;
        thread::sleep(Duration::from_millis(100));
    }

    /// Tries again after a 503, and panics at any other failure, of the connection too.
    fn call(&self, method: &Method, path: &str, body: &str) -> Value {
        eventually("a replica answers", || {
            let ready = self.ready.read().unwrap().clone();
            let url = ready.get(self.requests.fetch_add(1, Relaxed) % ready.len().max(1))?;
            let answer = send(
                self.client.request(method.clone(), format!("{url}{path}")).body(body.to_owned()),
            );
            (answer.status != 503).then(|| answer.json())
        })
    }
}

#[test]
fn three_replicas_are_replaced_one_by_one_under_load_and_no_request_fails() {
    let database = Database::fresh();
    let start = || Server::on(&database, &["--shutdown-delay", "3"]);
    let old = [(); 3].map(|()| start());
    old[0].post("/v1/graphs?alias=live&wait=50", graphs::ring_of_cliques(4, 5)).json();
    let balancer = Balancer {
        client: Client::builder().no_proxy().timeout(PATIENCE).build().unwrap(),
        replicas: RwLock::new(old.iter().map(Server::url).collect()),
        ready: RwLock::default(),
        requests: AtomicUsize::new(0),
    };
    let (is_done, uploads) = (AtomicBool::new(false), AtomicUsize::new(0));
    let probe = || balancer.probe();
    let read =
        || assert_eq!(balancer.call(&Method::GET, "/v1/graphs/@live/partitions/4", "")["k"], 4);
    let write = || {
        let body = graphs::random(2000, 6000, uploads.fetch_add(1, Relaxed) as u64);
        let id = id_of(&balancer.call(&Method::POST, "/v1/graphs?alias=live", &body));
        let path = format!("/v1/graphs/{id}/partitions/3?objective=modularity&wait=50");
        assert_eq!(balancer.call(&Method::GET, &path, "")["k"], 3);
    };
    let replace = || {
        migrate(&database, ADDITIONS);
        old.map(|mut replica| {
            let next = start();
            balancer.replicas.write().unwrap().push(next.url());
            assert!(replica.terminate().success());
            balancer.replicas.write().unwrap().retain(|url| *url != replica.url());
            assert!(!replica.log().contains("ERROR"));
            next
        })
    };
    let new = thread::scope(|scope| {
        for work in [&probe as &(dyn Fn() + Sync), &read, &read, &write] {
            scope.spawn(|| {
                while !is_done.load(Relaxed) {
                    work();
                }
            });
        }
        let replaced = scope.spawn(replace).join();
        is_done.store(true, Relaxed);
        replaced.unwrap()
    });
    let (uploads, requests) = (uploads.into_inner(), balancer.requests.into_inner());
    assert!(uploads > 3 && requests > 30, "{uploads} uploads among {requests} requests");
    assert_eq!(new[0].get("/v1/space").json()["graph_count"], 1 + uploads);
}
