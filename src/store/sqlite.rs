//! SQLite: one file, for the processes of one machine.

use std::fs::{File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use sqlx::any::{AnyConnectOptions, AnyPoolOptions};
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{AnyPool, ConnectOptions};

use super::{Engine, OpenError, Result, Store};

/// The first two take effect only in a new file. Checkpoints are left to [`tidy`].
const FILE_SETTINGS: &str = "
    PRAGMA page_size = 16384;
    PRAGMA auto_vacuum = INCREMENTAL;
    PRAGMA journal_mode = WAL;";
const CONNECTION_SETTINGS: &str = "
    PRAGMA busy_timeout = 30000;
    PRAGMA synchronous = FULL;
    PRAGMA fullfsync = ON;
    PRAGMA wal_autocheckpoint = 0;
    PRAGMA journal_size_limit = 4194304;";

const READERS: u32 = 4;

/// Deleting writes to the log before it frees anything, so a full disk needs this much put aside.
const RESERVE_BYTES: usize = 1 << 20;

/// The files that are kept beside the database.
pub(super) struct Files {
    /// Every running process holds a shared lock on it.
    presence: File,
    reserve: PathBuf,
}

pub(super) async fn open(location: &str) -> Result<Store, OpenError> {
    let location = location.strip_prefix("//").unwrap_or(location);
    if location.is_empty() || location == ":memory:" || location.contains(['?', '#']) {
        return Err(OpenError::NotAFile);
    }
    let url = format!("sqlite:{location}?mode=rwc");
    let path = url.parse::<SqliteConnectOptions>()?.get_filename().to_owned();
    let unusable = |source| OpenError::File { path: path.clone(), source };
    let (files, alone) = Files::join(&path).map_err(unusable)?;

    let options = url.parse::<AnyConnectOptions>()?.disable_statement_logging();
    // SQLite has one writer at a time, and a pool is a fairer queue than its busy handler.
    let writers = pool(&options, 1);
    prepare(&writers).await?;
    let store = Store { readers: pool(&options, READERS), writers, engine: Engine::Sqlite(files) };
    if let (true, Engine::Sqlite(files)) = (alone, &store.engine) {
        // Failing only delays the interrupted builds, and a full disk must not stop the start.
        if let Err(error) = store.expire_leases().await {
            tracing::warn!(%error, "interrupted builds must wait for their leases to end");
        }
        files.admit_others().map_err(unusable)?;
    }
    Ok(store)
}

async fn prepare(writers: &AnyPool) -> Result<(), OpenError> {
    let mut connection = writers.acquire().await?;
    let mode: String =
        sqlx::query_scalar("PRAGMA journal_mode").fetch_one(&mut *connection).await?;
    if mode != "wal" {
        sqlx::raw_sql(FILE_SETTINGS).execute(&mut *connection).await?;
    }
    Ok(sqlx::migrate!("migrations/sqlite").run_direct(None, &mut *connection, false).await?)
}

fn pool(options: &AnyConnectOptions, size: u32) -> AnyPool {
    AnyPoolOptions::new()
        .max_connections(size)
        .acquire_timeout(Duration::from_secs(60))
        .test_before_acquire(false)
        .idle_timeout(None)
        .max_lifetime(None)
        .after_connect(|connection, _| {
            let settings = sqlx::raw_sql(CONNECTION_SETTINGS);
            Box::pin(async { settings.execute(connection).await.map(drop) })
        })
        .connect_lazy_with(options.clone())
}

/// Moves the log into the database, and gives the pages of deleted graphs back to the system.
pub(super) async fn tidy(store: &Store, files: &Files) -> Result<()> {
    // Small steps, so that writers get their turn and the log stays short.
    while free_pages(store).await? > 0 {
        sqlx::raw_sql("PRAGMA incremental_vacuum(32)").execute(&store.writers).await?;
        checkpoint(store).await?;
    }
    checkpoint(store).await?;
    files.restore_reserve().await;
    Ok(())
}

async fn free_pages(store: &Store) -> sqlx::Result<i64> {
    // A file that was not created with incremental vacuum has none that can be given back.
    let sql =
        "SELECT freelist_count * (auto_vacuum = 2) FROM pragma_freelist_count, pragma_auto_vacuum";
    sqlx::query_scalar(sql).fetch_one(&store.readers).await
}

/// A reader copies the bulk while writing goes on. The writer copies what came meanwhile, since
/// the log starts over only when all of it is in the database.
async fn checkpoint(store: &Store) -> sqlx::Result<()> {
    for pool in [&store.readers, &store.writers] {
        sqlx::raw_sql("PRAGMA wal_checkpoint(PASSIVE)").execute(pool).await?;
    }
    Ok(())
}

impl Files {
    /// Registers this process and tells whether it is the only one. If so, others wait to start
    /// until [`admit_others`](Self::admit_others), which keeps them out of the migrations.
    fn join(database: &Path) -> io::Result<(Self, bool)> {
        let beside = |suffix| {
            let mut name = database.as_os_str().to_owned();
            name.push(suffix);
            PathBuf::from(name)
        };
        let presence = File::create(beside("-lock"))?;
        let alone = match presence.try_lock() {
            Ok(()) => true,
            Err(TryLockError::WouldBlock) => presence.lock_shared().map(|()| false)?,
            Err(TryLockError::Error(error)) => return Err(error),
        };
        Ok((Self { presence, reserve: beside("-reserve") }, alone))
    }

    fn admit_others(&self) -> io::Result<()> {
        self.presence.unlock()?;
        self.presence.lock_shared()
    }

    pub(super) async fn release_reserve(&self) {
        // If it is gone already, there is nothing more to give.
        let _ = tokio::fs::remove_file(&self.reserve).await;
    }

    async fn restore_reserve(&self) {
        if !tokio::fs::try_exists(&self.reserve).await.unwrap_or(true)
            && tokio::fs::write(&self.reserve, vec![0xff; RESERVE_BYTES]).await.is_err()
        {
            self.release_reserve().await;
        }
    }
}
