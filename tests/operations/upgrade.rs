//! Databases from other versions.
//!
//! `data/0.1.0.db.gz` was written by that version and is never written again. A release that
//! changes the schema or a blob format adds a file of its own.

use std::fs::File;
use std::io;

use flate2::read::GzDecoder;
use serde_json::{Value, json};
use sqlx::{AssertSqlSafe, Connection, PgConnection, SqliteConnection};

use crate::support::{Database, Server};
use crate::{await_second, communities, execute, id_of, refusal, settled};

/// The kept file, or on PostgreSQL its rows in that version's schema.
pub fn kept_database() -> Database {
    let (database, file) = (Database::fresh(), Database::sqlite());
    let path = database.sqlite_path().or(file.sqlite_path()).unwrap();
    let mut kept = GzDecoder::new(&include_bytes!("data/0.1.0.db.gz")[..]);
    io::copy(&mut kept, &mut File::create(path).unwrap()).unwrap();
    if database.sqlite_path().is_none() {
        tokio::runtime::Runtime::new().unwrap().block_on(copy(&file, &database)).unwrap();
    }
    database
}

async fn copy(sqlite: &Database, postgres: &Database) -> sqlx::Result<()> {
    const AS_STATEMENTS: &str = "
        SELECT format('INSERT INTO graphs (id, name, facts, created_at, status, progress, suggested_k, build_ms)
                       VALUES (%Q, %Q, %Q, %d, %Q, %f, %Q, %Q);',
                      id, name, facts, created_at, status, progress, suggested_k, build_ms) FROM graphs
        UNION ALL
        SELECT format('INSERT INTO chunks VALUES (%Q, %Q, %d, decode(%Q, ''hex''));',
                      graph_id, kind, ordinal, hex(bytes)) FROM chunks";
    let mut from = SqliteConnection::connect(&sqlite.url()).await?;
    let statements: Vec<String> = sqlx::query_scalar(AS_STATEMENTS).fetch_all(&mut from).await?;
    let mut to = PgConnection::connect(&postgres.url()).await?;
    sqlx::migrate!("migrations/postgres").run_direct(Some(1), &mut to, false).await?;
    sqlx::raw_sql(AssertSqlSafe(statements.concat())).execute(&mut to).await?;
    to.close().await
}

fn serve_kept_database() -> Server {
    Server::on(&kept_database(), &[])
}

fn named(server: &Server, name: &str) -> Value {
    let page = server.get("/v1/graphs").json();
    page["graphs"].as_array().unwrap().iter().find(|graph| graph["name"] == name).unwrap().clone()
}

#[test]
fn the_database_of_the_first_version_opens() {
    let server = serve_kept_database();
    // Each is the triangles abc and def, joined by one edge.
    for (name, cut, volume) in [("plain", 1.0, 7.0), ("whole", 1.0, 19.0), ("named", 0.25, 11.25)] {
        let id = id_of(&named(&server, name));
        let halves = server.get(&format!("/v1/graphs/{id}/partitions/2")).json();
        assert_eq!(halves["nodes"], json!(["a", "b", "c", "d", "e", "f"]));
        let side = &halves["clusters"][halves["labels"][0].as_u64().unwrap() as usize];
        assert_eq!([&side["size"], &side["cut"], &side["volume"]], [3.0, cut, volume], "{name}");
    }
    let id = id_of(&named(&server, "named"));
    let names = server.get(&format!("/v1/graphs/{id}/partitions/2?include=names")).json();
    assert_eq!(names["names"][0], "Zoë");

    assert_eq!(settled(&server, &id_of(&named(&server, "queued")))["status"], "ready");
    assert_eq!(server.log().matches("build started").count(), 1);
}

#[test]
fn a_graph_from_the_first_version_gains_a_second_hierarchy() {
    let mut server = serve_kept_database();
    let id = id_of(&named(&server, "named"));
    let first_tree = |server: &Server| server.get(&format!("/v1/graphs/{id}/dendrogram")).json();
    let before = (first_tree(&server), communities(&server, &id));
    await_second(&server, &id);
    server.kill();
    let api = Server::on(server.database(), &["--role", "api"]);
    assert_eq!((first_tree(&api), communities(&api, &id)), before);
}

#[test]
fn a_graph_from_the_first_version_is_still_known_when_uploaded_again() {
    let server = serve_kept_database();
    let again = server.post("/v1/graphs?name=plain", "a b\nb c\na c\nc d\nd e\ne f\nd f\n");
    assert_eq!((again.status, again.json()), (200, named(&server, "plain")));
}

#[test]
fn a_database_from_a_newer_version_is_refused() {
    let mut server = Server::start();
    server.kill();
    execute(
        server.database(),
        "INSERT INTO _sqlx_migrations (version, description, success, checksum, execution_time)
         SELECT 9999, 'from the future', success, checksum, 0 FROM _sqlx_migrations LIMIT 1",
    );
    let message = refusal(&server.database().url());
    assert!(message.contains("newer version of ganc (schema 9999)"), "{message}");
}
