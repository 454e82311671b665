//! Adding, finding and deleting graphs.

use std::collections::HashSet;

use sqlx::{AnyConnection, AssertSqlSafe};

use super::{
    Blob, Cursor, Engine, Facts, GraphRecord, Kind, Lease, Page, Result, Store, chunks, jobs,
    promptly,
};

const BY_ID: &str = "SELECT * FROM graphs WHERE id = $1";

/// A graph on its way into the catalogue.
pub(crate) struct NewGraph {
    pub(crate) name: Option<String>,
    pub(crate) facts: Facts,
    pub(crate) blob: Blob,
}

impl NewGraph {
    fn id(&self) -> String {
        let mut hasher = blake3::Hasher::new();
        hasher.update(self.blob.checksum());
        hasher.update(self.name.as_deref().unwrap_or_default().as_bytes());
        hasher.finalize().to_hex()[..ID_LENGTH].to_owned()
    }
}

const ID_LENGTH: usize = 32;

/// Other text is kept from the database, since PostgreSQL takes a NUL for an error.
fn is_id(text: &str) -> bool {
    text.len() == ID_LENGTH && text.bytes().all(|byte| byte.is_ascii_hexdigit())
}

/// How the build of a new graph begins.
#[derive(Clone, Copy)]
pub(crate) enum Start {
    /// The caller builds it, and is given the lease.
    Claimed,
    /// It joins the queue, which holds at most `capacity` graphs.
    Queued { capacity: u32 },
}

/// What came of adding a graph.
pub(crate) enum Insertion {
    Stored { record: Box<GraphRecord>, repeated: bool, lease: Option<Lease> },
    QueueFull,
}

impl Store {
    /// Stores a graph durably and whole, or not at all. If it is there already nothing changes,
    /// unless it had failed: then it is stored afresh and built again.
    pub(crate) async fn insert(&self, graph: &NewGraph, start: Start) -> Result<Insertion> {
        let id = graph.id();
        let _turn = self.inserts.acquire().await;
        let mut transaction = self.begin().await?;
        let Some(mut record) = enqueue(&mut transaction, &id, graph).await? else {
            let record = sqlx::query_as(BY_ID).bind(id).fetch_one(&mut *transaction).await?;
            return Ok(Insertion::Stored { record: Box::new(record), repeated: true, lease: None });
        };
        if let Start::Queued { capacity } = start
            && jobs::queue_length(&mut *transaction).await? > capacity.into()
        {
            return Ok(Insertion::QueueFull);
        }
        let repeated = record.attempt > 0;
        chunks::write(&mut transaction, &id, Kind::Graph, &graph.blob).await?;
        // Claimed last, so that a slow write does not use up the lease.
        let lease = match start {
            Start::Claimed => jobs::claim(&mut *transaction, &mut record).await?,
            Start::Queued { .. } => None,
        };
        transaction.commit().await?;
        Ok(Insertion::Stored { record: Box::new(record), repeated, lease })
    }

    pub(crate) async fn get(&self, id: &str) -> Result<Option<GraphRecord>> {
        if !is_id(id) {
            return Ok(None);
        }
        promptly(sqlx::query_as(BY_ID).bind(id).fetch_optional(&self.readers)).await
    }

    pub(crate) async fn list(&self, limit: u32, after: Option<Cursor>) -> Result<Page> {
        let query =
            sqlx::query_as("SELECT * FROM graphs WHERE serial < $1 ORDER BY serial DESC LIMIT $2")
                .bind(after.map_or(i64::MAX, |cursor| cursor.0))
                .bind(i64::from(limit) + 1);
        let mut graphs: Vec<GraphRecord> = promptly(query.fetch_all(&self.readers)).await?;
        let more = graphs.len() > limit as usize;
        graphs.truncate(limit as usize);
        let next = graphs.last().filter(|_| more).map(|last| Cursor(last.serial));
        Ok(Page { graphs, next })
    }

    /// The ids of those among `serials` that still exist and are ready.
    pub(crate) async fn still_ready(&self, serials: &[i64]) -> Result<HashSet<String>> {
        if serials.is_empty() {
            return Ok(HashSet::new());
        }
        let list = serials.iter().map(i64::to_string).collect::<Vec<_>>().join(",");
        let sql = format!("SELECT id FROM graphs WHERE status = 'ready' AND serial IN ({list})");
        let query = sqlx::query_scalar(AssertSqlSafe(sql)).persistent(false);
        Ok(promptly(query.fetch_all(&self.readers)).await?.into_iter().collect())
    }

    /// Deletes a graph with its blobs, and returns the serial that it had.
    pub(crate) async fn delete(&self, id: &str) -> Result<Option<i64>> {
        if !is_id(id) {
            return Ok(None);
        }
        match &self.engine {
            Engine::Sqlite(files) => files.drawing_on_reserve(|| self.try_delete(id)).await,
            Engine::Postgres(_) => self.try_delete(id).await,
        }
    }

    async fn try_delete(&self, id: &str) -> Result<Option<i64>> {
        let mut transaction = self.begin().await?;
        let query = sqlx::query_scalar("DELETE FROM graphs WHERE id = $1 RETURNING serial");
        let serial = query.bind(id).fetch_optional(&mut *transaction).await?;
        transaction.commit().await?;
        Ok(serial)
    }
}

/// Adds a queued row or revives a failed one. Any other row is left as it is, but locked.
async fn enqueue(
    connection: &mut AnyConnection,
    id: &str,
    graph: &NewGraph,
) -> sqlx::Result<Option<GraphRecord>> {
    let facts = serde_json::to_string(&graph.facts).map_err(|e| sqlx::Error::Encode(e.into()))?;
    sqlx::query_as(
        "INSERT INTO graphs (id, name, facts, created_at)
         VALUES ($1, $2, $3, (SELECT now FROM clock))
         ON CONFLICT (id) DO UPDATE SET status = 'queued', strikes = 0, error = NULL
         WHERE graphs.status = 'failed'
         RETURNING *",
    )
    .bind(id)
    .bind(graph.name.clone())
    .bind(facts)
    .fetch_optional(connection)
    .await
}
