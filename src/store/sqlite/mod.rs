//! SQLite: one file, for the processes of one machine.

mod files;

use std::time::Duration;

use sqlx::any::{AnyConnectOptions, AnyPoolOptions};
use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{AnyPool, ConnectOptions};

pub(super) use self::files::Files;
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

/// The `journal_size_limit` above. A log that is overwritten syncs faster than one that grows.
const LOG_BYTES: u64 = 4 << 20;

const READERS: u32 = 4;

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
    let store = Store::new(pool(&options, READERS), writers, Engine::Sqlite(files));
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

/// Moves the log into the database, and gives the space of deleted graphs back to the system.
pub(super) async fn tidy(store: &Store, files: &Files) -> Result<()> {
    while free_pages(store).await? > 0 {
        let vacuum = match checkpoint(store).await {
            // Small steps, so that writers get their turn and the log stays short.
            Ok(()) => "PRAGMA incremental_vacuum(32)",
            // The log does not fit on the disk a second time, but may once all that is free is gone.
            Err(_) => "PRAGMA incremental_vacuum",
        };
        let step = || async { Ok(sqlx::raw_sql(vacuum).execute(&store.writers).await?) };
        files.drawing_on_reserve(step).await?;
    }
    checkpoint(store).await?;
    if files.log_size().await > LOG_BYTES {
        // The first write after a checkpoint trims the log. Truncating would wait for readers.
        sqlx::raw_sql("PRAGMA user_version = 0").execute(&store.writers).await?;
    }
    // On a full disk it takes what there is, and the rest another time.
    let _ = files.refill_reserve().await;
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
