//! The first release's schema, with a graph in each status, on either engine.

use sqlx::{AnyConnection, Connection};

use super::*;

/// Returns the connection, and the graphs' ids from the oldest to the newest.
async fn first_schema(database: &Database) -> (AnyConnection, Vec<GraphId>) {
    sqlx::any::install_default_drivers();
    let migrator = match database.sqlite_path() {
        Some(path) => std::fs::write(path, "").map(|()| migrations::of("sqlite")).unwrap(),
        None => migrations::of("postgres"),
    };
    let mut connection = AnyConnection::connect(&database.url()).await.unwrap();
    migrator.run_direct(Some(1), &mut connection, false).await.unwrap();
    let mut ids = Vec::new();
    for status in ["ready", "failed", "building", "queued"] {
        let graph = new_graph(status, &path(3));
        let row = sqlx::query(
            "INSERT INTO graphs (id, name, facts, created_at, status, attempt, strikes)
             VALUES ($1, $2, $3, 7, $2, 2, 1)",
        );
        let facts = serde_json::to_string(&graph.facts).unwrap();
        row.bind(graph.id().qualified())
            .bind(status)
            .bind(facts)
            .execute(&mut connection)
            .await
            .unwrap();
        let chunk = sqlx::query("INSERT INTO chunks VALUES ($1, 'graph', 0, $2)")
            .bind(graph.id().qualified());
        chunk.bind(graph.encoded.blob.as_bytes()).execute(&mut connection).await.unwrap();
        ids.push(graph.id());
    }
    let details = sqlx::raw_sql(
        "UPDATE graphs SET progress = 1, suggested_k = 2, build_ms = 1.5 WHERE status = 'ready';
         UPDATE graphs SET error = 'no luck' WHERE status = 'failed'",
    );
    details.execute(&mut connection).await.unwrap();
    (connection, ids)
}

async fn assert_whole(store: &Store, ids: &[GraphId]) {
    let graphs = store.listed(10, None).await.graphs;
    assert!(graphs.iter().rev().map(|graph| &graph.id).eq(ids));
    for graph in &graphs {
        assert_eq!(graph.name, Some(graph.status().to_string()));
        let blob = store.read(&graph.id, BlobKind::Graph).await.unwrap();
        assert_eq!(blob.into_graph().unwrap().node_count(), 3);
    }
    let (ready, failed) = (graphs[3].default_job(), &graphs[2]);
    assert_eq!((ready.progress, ready.suggested_k, ready.build_ms), (1.0, Some(2), Some(1.5)));
    assert_eq!(failed.state().error, Some("no luck"));
    let queue = store.claimable(10).await.unwrap();
    let deaths: Vec<_> =
        queue.iter().map(|graph| (&graph.id, graph.default_job().deaths())).collect();
    assert_eq!(deaths, [(&ids[2], 2), (&ids[3], 1)]);
    assert!(claim(store, &queue[0]).await.is_some());
    let new = store.add("new", 3).await;
    assert!(new.serial > graphs[0].serial && new.size.abs_diff(graphs[0].size) < 100);
    assert_eq!(store.listed(1, None).await.graphs[0].id, new.id);
}

#[test]
fn graphs_of_every_status_come_through() {
    on(Database::fresh(), async |database| {
        let (connection, ids) = first_schema(database).await;
        connection.close().await.unwrap();
        assert_whole(&Store::on(database).await, &ids).await;
    });
}

#[test]
fn a_migration_that_stops_at_its_last_statement_loses_nothing() {
    on(Database::fresh(), async |database| {
        let (mut connection, ids) = first_schema(database).await;
        let mut execute = async |sql| sqlx::raw_sql(sql).execute(&mut connection).await.unwrap();
        execute("CREATE TABLE due_jobs (obstacle text)").await;
        assert!(matches!(Store::open(&database.url()).await, Err(OpenError::Migrate(_))));
        execute("DROP TABLE due_jobs").await;
        connection.close().await.unwrap();
        assert_whole(&Store::on(database).await, &ids).await;
    });
}
