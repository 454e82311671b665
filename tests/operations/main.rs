//! Real processes that crash, share a database and meet broken storage.
//!
//! The ignored tests need a PostgreSQL cluster of their own or a mount namespace. `.ci/postgres`
//! provides both and runs them.

#![cfg(all(unix, feature = "server"))]

#[path = "../support/mod.rs"]
pub mod support;

mod backup;
mod crashes;
mod damage;
mod disk;
mod failover;
mod kills;
mod kubernetes;
mod others;
mod outages;
mod points;
mod pooler;
mod process;
mod relay;
mod replicas;
mod rolling;
mod teams;
mod upgrade;
mod urls;

use std::process::Stdio;
use std::sync::LazyLock;

use serde_json::Value;
use sqlx::{AnyConnection, AssertSqlSafe, Connection};
use support::{Database, Server, eventually, ganc, graphs};

/// Starts a build that lasts long enough to be interrupted, and returns the graph's id.
fn upload_slow(server: &Server) -> String {
    static BODY: LazyLock<String> = LazyLock::new(|| graphs::random(100_000, 500_000, 1));
    id_of(&server.post("/v1/graphs", BODY.as_str()).json())
}

/// Stands for the ten seconds that a lease on PostgreSQL outlasts its worker.
fn kill_and_restart(server: &mut Server) {
    server.kill();
    if server.database().sqlite_path().is_none() {
        execute(server.database(), "UPDATE jobs SET lease_until = 0");
    }
    server.restart();
}

fn id_of(graph: &Value) -> String {
    graph["id"].as_str().unwrap().to_owned()
}

/// The graph once its build has ended.
fn settled(server: &Server, id: &str) -> Value {
    server.get(&format!("/v1/graphs/{id}?wait=50")).json()
}

fn partition(server: &Server, id: &str) -> Value {
    server.get(&format!("/v1/graphs/{id}/partitions/4?wait=50")).json()
}

/// A partition from the second hierarchy, asked for with no `wait`.
fn communities(server: &Server, id: &str) -> Value {
    server.get(&format!("/v1/graphs/{id}/partitions/4?objective=modularity")).json()
}

/// Waits until the second hierarchy is stored, which its first answer does not.
fn await_second(server: &Server, id: &str) {
    let status = || settled(server, id)["hierarchies"]["modularity"]["status"].take();
    eventually("the second hierarchy is stored", || (status() == "ready").then_some(()));
}

fn catalogue(server: &Server) -> Vec<String> {
    let page = server.get("/v1/graphs?limit=100").json();
    page["graphs"].as_array().unwrap().iter().map(id_of).collect()
}

#[track_caller]
fn await_log(server: &Server, text: &str) {
    eventually(&format!("the log says {text:?}"), || server.log().contains(text).then_some(()));
}

/// The value of a series, or 0 if it has none yet.
fn metric(server: &Server, series: &str) -> f64 {
    server.metric(series).unwrap_or(0.0)
}

/// Does something with a database behind the servers' backs.
fn behind<T>(
    database: &Database,
    work: impl AsyncFnOnce(&mut AnyConnection) -> sqlx::Result<T>,
) -> T {
    sqlx::any::install_default_drivers();
    tokio::runtime::Runtime::new().unwrap().block_on(async {
        let mut connection = AnyConnection::connect(&database.url()).await.unwrap();
        let result = work(&mut connection).await.unwrap();
        connection.close().await.unwrap();
        result
    })
}

fn execute(database: &Database, sql: &str) {
    behind(database, async |connection| {
        sqlx::raw_sql(AssertSqlSafe(sql)).execute(connection).await
    });
}

fn stored_chunks(database: &Database) -> i64 {
    let count = sqlx::query_scalar("SELECT count(*) FROM chunks");
    behind(database, async |connection| count.fetch_one(connection).await)
}

/// What a server says as it refuses to start on `url`.
fn refusal(url: &str) -> String {
    let mut command = ganc();
    command.args(["serve", "--listen", "127.0.0.1:0", "--database-url", url]);
    let mut process = command.stderr(Stdio::piped()).spawn().unwrap();
    let status = eventually("the server gives up", || process.try_wait().unwrap());
    assert_eq!(status.code(), Some(1));
    std::io::read_to_string(process.stderr.unwrap()).unwrap()
}
