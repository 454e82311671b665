//! Databases from other versions.
//!
//! Each file in `data` was written by the release that names it, and is never written again. A release
//! that changes the schema or a blob format adds its own to [`RELEASES`], with the same graphs.

use std::fs::File;
use std::io;
use std::path::Path;

use flate2::read::GzDecoder;
use serde_json::{Value, json};
use sqlx::migrate::Migrator;
use sqlx::{AssertSqlSafe, Connection, PgConnection, SqliteConnection};

use crate::support::{Database, Server};
use crate::{await_second, communities, id_of, settled};

/// The SQLite file of a release.
///
/// All have the ready graphs `plain`, `whole` and `named`, which are the triangles abc and def joined by
/// one edge. Points lie in two clouds, the even and the odd.
struct Release {
    file: &'static [u8],
    /// The graphs whose first job is still queued.
    queued: &'static [&'static str],
    /// The graphs whose hierarchy of communities is stored.
    with_communities: &'static [&'static str],
    points: &'static [&'static str],
}

const RELEASES: [Release; 2] = [
    Release {
        file: include_bytes!("data/0.1.db.gz"),
        queued: &["queued"],
        with_communities: &[],
        points: &[],
    },
    Release {
        file: include_bytes!("data/0.2.db.gz"),
        queued: &["queued", "queued-points", "queued-communities"],
        with_communities: &["named", "points"],
        points: &["points", "queued-points"],
    },
];

impl Release {
    /// The kept file, or on PostgreSQL its rows in the release's schema.
    fn database(&self) -> Database {
        let (database, file) = (Database::fresh(), Database::sqlite());
        let path = database.sqlite_path().or(file.sqlite_path()).unwrap();
        io::copy(&mut GzDecoder::new(self.file), &mut File::create(path).unwrap()).unwrap();
        if database.sqlite_path().is_none() {
            tokio::runtime::Runtime::new().unwrap().block_on(copy(&file, &database)).unwrap();
        }
        database
    }

    fn serve(&self) -> Server {
        Server::on(&self.database(), &[])
    }
}

/// The database that has every migration ahead of it.
pub fn kept_database() -> Database {
    RELEASES[0].database()
}

async fn copy(sqlite: &Database, postgres: &Database) -> sqlx::Result<()> {
    const VERSION: &str = "SELECT max(version) FROM _sqlx_migrations";
    // For each table, a query whose rows are the statements that insert the table's rows.
    const QUERIES: &str = r"
        SELECT format('SELECT ''INSERT INTO %s (%s) OVERRIDING SYSTEM VALUE VALUES ('' || %s || '');'' FROM %s',
                      t.name, group_concat(c.name),
                      group_concat(format(iif(c.type = 'BLOB', 'quote(''\x'' || hex(%s))', 'quote(%s)'), c.name),
                                   ' || '','' || '),
                      t.name)
        FROM sqlite_schema AS t, pragma_table_info(t.name) AS c
        WHERE t.type = 'table' AND t.name NOT IN ('_sqlx_migrations', 'sqlite_sequence')
        GROUP BY t.name ORDER BY t.name != 'graphs'";
    const NEXT_SERIAL: &str =
        "SELECT setval(pg_get_serial_sequence('graphs', 'serial'), max(serial)) FROM graphs";

    let mut from = SqliteConnection::connect(&sqlite.url()).await?;
    let mut to = PgConnection::connect(&postgres.url()).await?;
    let version = sqlx::query_scalar(VERSION).fetch_one(&mut from).await?;
    let migrations = Path::new(env!("CARGO_MANIFEST_DIR")).join("migrations/postgres");
    Migrator::new(migrations).await?.run_to(version, &mut to).await?;
    for query in sqlx::query_scalar::<_, String>(QUERIES).fetch_all(&mut from).await? {
        let inserts: Vec<String> =
            sqlx::query_scalar(AssertSqlSafe(query)).fetch_all(&mut from).await?;
        sqlx::raw_sql(AssertSqlSafe(inserts.concat())).execute(&mut to).await?;
    }
    sqlx::raw_sql(NEXT_SERIAL).execute(&mut to).await?;
    to.close().await
}

fn named(server: &Server, name: &str) -> Value {
    let page = server.get("/v1/graphs").json();
    page["graphs"].as_array().unwrap().iter().find(|graph| graph["name"] == name).unwrap().clone()
}

fn halves(server: &Server, name: &str, query: &str) -> Value {
    let id = id_of(&named(server, name));
    server.get(&format!("/v1/graphs/{id}/partitions/2?wait=50&{query}")).json()
}

#[test]
fn the_graphs_of_every_release_open() {
    for release in RELEASES {
        let server = release.serve();
        let graphs = [("plain", 1.0, 7.0), ("whole", 1.0, 19.0), ("named", 0.25, 11.25)];
        for (name, cut, volume) in graphs {
            let halves = halves(&server, name, "");
            assert_eq!(halves["nodes"], json!(["a", "b", "c", "d", "e", "f"]));
            let side = &halves["clusters"][halves["labels"][0].as_u64().unwrap() as usize];
            let found = [&side["size"], &side["cut"], &side["volume"]];
            assert_eq!(found, [3.0, cut, volume], "{name}");
        }
        assert_eq!(halves(&server, "named", "include=names")["names"][0], "Zoë");

        for name in release.points {
            for objective in ["objective=ncut", "objective=modularity"] {
                let halves = halves(&server, name, objective);
                let labels = halves["labels"].as_array().unwrap();
                assert!(labels[0] != labels[1] && labels.chunks(2).all(|it| *it == labels[..2]));
            }
        }
    }
}

#[test]
fn stored_hierarchies_are_kept_and_queued_jobs_are_run() {
    for release in RELEASES {
        // It has no worker, so it shows what the migrations have left.
        let api = Server::on(&release.database(), &["--role", "api"]);
        let hierarchy = |(name, objective)| named(&api, name)["hierarchies"][objective].take();
        let lowest_cuts = ["plain", "whole", "named"].map(|name| (name, "ncut"));
        let communities = release.with_communities.iter().map(|&name| (name, "modularity"));
        let stored = || communities.clone().chain(lowest_cuts).map(hierarchy).collect::<Vec<_>>();
        let before = stored();
        assert!(before.iter().all(|it| it["status"] == "ready"), "{before:?}");
        for name in release.queued {
            assert_eq!(named(&api, name)["status"], "queued", "{name}");
        }

        let server = Server::on(api.database(), &[]);
        for &name in release.queued {
            let graph = settled(&server, &id_of(&named(&server, name)));
            assert_eq!(graph["status"], "ready", "{name}");
            if name == "queued-communities" {
                assert_eq!(graph["hierarchies"]["modularity"]["status"], "ready");
            }
        }
        // A second build would have changed `build_ms`.
        assert_eq!(stored(), before);
    }
}

#[test]
fn a_graph_of_every_release_gains_a_second_hierarchy() {
    for release in RELEASES {
        let mut server = release.serve();
        let id = id_of(&named(&server, "whole"));
        let lowest = |server: &Server| server.get(&format!("/v1/graphs/{id}/dendrogram")).json();
        let before = (lowest(&server), communities(&server, &id));
        await_second(&server, &id);
        server.kill();
        let api = Server::on(server.database(), &["--role", "api"]);
        assert_eq!((lowest(&api), communities(&api, &id)), before);
    }
}

#[test]
fn a_graph_of_every_release_is_still_known_when_uploaded_again() {
    for release in RELEASES {
        let server = release.serve();
        let again = server.post("/v1/graphs?name=plain", "a b\nb c\na c\nc d\nd e\ne f\nd f\n");
        assert_eq!((again.status, again.json()), (200, named(&server, "plain")));
        assert_ne!(server.upload("x y\ny z\n"), id_of(&again.json()));
    }
}
