//! All SQL, and the stored byte formats.
//!
//! SQLite and PostgreSQL run the same statements. What differs between them is in their
//! migrations and in the two modules that bear their names.

mod aliases;
mod attributes;
mod blob;
mod catalogue;
mod chunks;
mod compatibility;
mod deletion;
mod error;
mod facts;
mod insertion;
mod jobs;
mod migrations;
mod names;
mod pool;
mod postgres;
mod record;
mod session;
mod spaces;
mod sqlite;
#[cfg(test)]
pub(crate) mod testing;
#[cfg(test)]
mod tests;

use std::sync::OnceLock;

use sqlx::{Any, Execute};
use tokio::sync::Semaphore;

pub(crate) use aliases::Alias;
pub(crate) use attributes::{AttributeFacts, EncodedAttributes};
use blob::Fingerprint;
pub(crate) use blob::{Blob, BlobError};
pub(crate) use chunks::BlobKind;
pub(crate) use deletion::Deletion;
pub(crate) use error::{OpenError, Refusal, StoreError};
pub(crate) use facts::{Facts, Parent};
pub(crate) use insertion::{EncodedGraph, Inserted, Keeping, NewGraph, id_of_upload};
pub(crate) use jobs::{Built, ClientTag, Job, JobId, JobKind, LEASE, Lease, Start, Status};
pub(crate) use names::{AliasName, BadName, GraphId, Space};
use pool::Pool;
pub(crate) use record::{BuildState, Cursor, GraphRecord, Page};
use session::Session;
pub(crate) use spaces::Usage;

type Result<T, E = StoreError> = std::result::Result<T, E>;

/// Blobs travel on only so many connections at once, which leaves the rest of each pool to the
/// small statements that keep leases and caches alive.
const BLOB_CONNECTIONS: usize = 2;

/// The database.
pub(crate) struct Store {
    /// This pool serves the checks that readiness and the cache depend on, which must not queue behind requests.
    monitor: Pool,
    readers: Pool,
    writers: Pool,
    blob_reads: Semaphore,
    blob_writes: Semaphore,
    engine: Engine,
    /// The most bytes that each space may store.
    quota: Option<u64>,
    outdated: OnceLock<Refusal>,
}

enum Engine {
    Sqlite(sqlite::Disk),
    Postgres(postgres::Notifications),
}

/// Where a database is, and how to reach it.
pub(crate) enum Location {
    Sqlite(String),
    Postgres(Box<postgres::Settings>),
}

impl Location {
    /// Reads `url`, and for PostgreSQL also the variables and files that libpq would.
    pub(crate) fn read(url: &str) -> Result<Self, OpenError> {
        match url.split_once(':').map(|(scheme, rest)| (scheme, rest, rest.strip_prefix("//"))) {
            Some(("sqlite", path, _)) => Ok(Self::Sqlite(path.to_owned())),
            Some(("postgres" | "postgresql", _, Some(rest))) => {
                Ok(Self::Postgres(postgres::Settings::read(rest)?.into()))
            }
            _ => Err(OpenError::UnknownScheme),
        }
    }

    /// Connects, and brings the schema up to date. It waits for a server that is away.
    pub(crate) async fn open(&self) -> Result<Store, OpenError> {
        match self {
            Self::Sqlite(path) => sqlite::open(path).await,
            Self::Postgres(settings) => postgres::open(settings).await,
        }
    }
}

impl Store {
    #[cfg(test)]
    async fn open(url: &str) -> Result<Self, OpenError> {
        Location::read(url)?.open().await
    }

    fn new(monitor: Pool, readers: Pool, writers: Pool, engine: Engine) -> Self {
        let [blob_reads, blob_writes] = [BLOB_CONNECTIONS; 2].map(Semaphore::new);
        let (quota, outdated) = Default::default();
        Self { monitor, readers, writers, blob_reads, blob_writes, engine, quota, outdated }
    }

    /// Passes on the id of each graph that is deleted, or whose attributes or jobs change, where the engine
    /// can tell. Some may be missed, so this only shortens polls. Never returns.
    pub(crate) async fn relay_changes(&self, changed: impl Fn(&GraphId)) {
        match &self.engine {
            Engine::Sqlite(_) => std::future::pending().await,
            Engine::Postgres(notifications) => notifications.relay(changed).await,
        }
    }

    /// Does the chores that are kept out of requests. It is called about once a second.
    pub(crate) async fn tidy(&self) -> Result<()> {
        let swept = self.sweep().await;
        match self.disk() {
            Some(disk) => disk.tidy(self).await.and(swept),
            None => swept,
        }
    }

    pub(crate) async fn close(&self) {
        if let Some(disk) = self.disk() {
            // What stays in the log is safe there.
            let _ = disk.checkpoint(self).await;
        }
        for pool in [&self.monitor, &self.readers, &self.writers] {
            pool.close().await;
        }
        if let Some(disk) = self.disk() {
            // The log is gone now, and the next start needs its room.
            disk.refill().await;
        }
    }

    fn disk(&self) -> Option<&sqlite::Disk> {
        match &self.engine {
            Engine::Sqlite(disk) => Some(disk),
            Engine::Postgres(_) => None,
        }
    }

    /// Runs one statement by itself, and tells whether it changed a row.
    async fn write<'q>(&self, query: impl Execute<'q, Any>) -> Result<bool> {
        self.writers.session().await?.execute(query).await
    }

    async fn begin(&self) -> Result<Session> {
        let statement = match self.engine {
            // A deferred transaction that turns to writing fails instead of waiting for the lock.
            Engine::Sqlite(_) => "BEGIN IMMEDIATE",
            // A stricter default would turn the races that the statements settle into errors.
            Engine::Postgres(_) => "BEGIN ISOLATION LEVEL READ COMMITTED",
        };
        let mut transaction = self.writers.session().await?.begin(statement).await?;
        self.check_schema(&mut transaction).await?;
        Ok(transaction)
    }

    /// Begins a transaction that holds the lock on a graph. `None` if the graph is gone.
    async fn begin_on(&self, serial: i64) -> Result<Option<Session>> {
        let mut transaction = self.begin().await?;
        // SQLite has no `SELECT FOR UPDATE`.
        let lock = sqlx::query("UPDATE graphs SET name = name WHERE serial = $1 AND deleted = 0");
        Ok(transaction.execute(lock.bind(serial)).await?.then_some(transaction))
    }

    /// Commits a transaction that adds data, if the disk has room for that for good.
    async fn commit(&self, mut transaction: Session) -> Result<()> {
        if let Some(disk) = self.disk() {
            disk.cover(&mut transaction).await?;
        }
        transaction.commit().await
    }

    /// Runs a `write` that frees space, which has to work on a full disk too.
    async fn freeing<T, F: Future<Output = Result<T>>>(&self, write: impl Fn() -> F) -> Result<T> {
        match self.disk() {
            Some(disk) => disk.freeing(self, write).await,
            None => write().await,
        }
    }
}

fn to_json(value: &impl serde::Serialize) -> sqlx::Result<String> {
    serde_json::to_string(value).map_err(|error| sqlx::Error::Encode(error.into()))
}
