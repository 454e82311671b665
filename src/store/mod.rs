//! All SQL, and the stored byte formats.
//!
//! SQLite and PostgreSQL run the same statements. What differs between them is in their
//! migrations and in the two modules that bear their names.

mod blob;
mod catalogue;
mod chunks;
mod error;
mod facts;
mod jobs;
mod postgres;
mod record;
mod sqlite;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

use std::time::Duration;

use sqlx::{Any, AnyPool, Transaction};
use tokio::sync::Semaphore;

pub(crate) use blob::BlobError;
use blob::{Blob, Fingerprint};
pub(crate) use catalogue::{EncodedGraph, Inserted, NewGraph};
pub(crate) use chunks::Part;
pub(crate) use error::{OpenError, StoreError};
pub(crate) use facts::{Facts, Parent};
pub(crate) use jobs::{Built, Job, JobId, Lease, QueueFull, Searched, Start, Status};
pub(crate) use record::{Cursor, GraphRecord, Page};

type Result<T, E = StoreError> = std::result::Result<T, E>;

/// Blobs travel on only so many connections at once, which leaves the rest of each pool to the
/// small statements that keep leases and caches alive.
const BLOB_CONNECTIONS: usize = 2;

/// The database.
pub(crate) struct Store {
    readers: AnyPool,
    writers: AnyPool,
    blob_reads: Semaphore,
    inserts: Semaphore,
    engine: Engine,
}

enum Engine {
    Sqlite(sqlite::Files),
    Postgres(postgres::Notifications),
}

impl Store {
    /// Connects to `url` and brings the schema up to date.
    pub(crate) async fn open(url: &str) -> Result<Self, OpenError> {
        sqlx::any::install_default_drivers();
        match url.split_once(':') {
            Some(("sqlite", location)) => sqlite::open(location).await,
            Some(("postgres" | "postgresql", _)) => postgres::open(url).await,
            _ => Err(OpenError::UnknownScheme),
        }
    }

    fn new(readers: AnyPool, writers: AnyPool, engine: Engine) -> Self {
        let [blob_reads, inserts] = [BLOB_CONNECTIONS; 2].map(Semaphore::new);
        Self { readers, writers, blob_reads, inserts, engine }
    }

    /// Succeeds if the catalogue can be read right now.
    pub(crate) async fn ping(&self) -> Result<()> {
        promptly(sqlx::query("SELECT serial FROM graphs LIMIT 1").execute(&self.readers)).await?;
        Ok(())
    }

    /// Passes on the id of each graph that is deleted or whose jobs change status, where the engine
    /// can tell. Some may be missed, so this only shortens polls. Never returns.
    pub(crate) async fn relay_changes(&self, changed: impl Fn(&str)) {
        match &self.engine {
            Engine::Sqlite(_) => std::future::pending().await,
            Engine::Postgres(notifications) => notifications.relay(changed).await,
        }
    }

    /// Does the chores that are kept out of requests. To be called about once a second.
    pub(crate) async fn tidy(&self) -> Result<()> {
        match &self.engine {
            Engine::Sqlite(files) => sqlite::tidy(self, files).await,
            Engine::Postgres(_) => Ok(()),
        }
    }

    pub(crate) async fn close(&self) {
        self.readers.close().await;
        self.writers.close().await;
    }

    async fn begin(&self) -> Result<Transaction<'static, Any>> {
        let statement = match self.engine {
            // A deferred transaction that turns to writing fails instead of waiting for the lock.
            Engine::Sqlite(_) => "BEGIN IMMEDIATE",
            // A stricter default would turn the races that the statements settle into errors.
            Engine::Postgres(_) => "BEGIN ISOLATION LEVEL READ COMMITTED",
        };
        Ok(self.writers.begin_with(statement).await?)
    }

    /// Begins a transaction that holds the lock on a graph. `None` if the graph is gone.
    async fn begin_on(&self, serial: i64) -> Result<Option<Transaction<'static, Any>>> {
        let mut transaction = self.begin().await?;
        // SQLite has no `SELECT FOR UPDATE`.
        let lock = sqlx::query("UPDATE graphs SET name = name WHERE serial = $1").bind(serial);
        let exists = lock.execute(&mut *transaction).await?.rows_affected() > 0;
        Ok(exists.then_some(transaction))
    }
}

/// Bounds a small read, which would otherwise hang for as long as a silent network does.
async fn promptly<T>(query: impl Future<Output = sqlx::Result<T>>) -> Result<T> {
    const PATIENCE: Duration = Duration::from_secs(5);
    let outcome = tokio::time::timeout(PATIENCE, query).await;
    Ok(outcome.unwrap_or_else(|elapsed| Err(sqlx::Error::Io(elapsed.into())))?)
}
