//! SQLite: one file, for the processes of one machine.

mod disk;
mod presence;
mod reserve;

use std::path::PathBuf;
use std::time::Duration;

use sqlx::sqlite::SqliteConnectOptions;
use sqlx::{ConnectOptions, SqliteConnection};

pub(super) use self::disk::Disk;
use self::presence::Presence;
use self::reserve::Reserve;
use super::pool::Source;
use super::{Engine, OpenError, Store, StoreError};

/// The first two take effect only in a new file. Checkpoints are left to [`Disk::tidy`].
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

const READERS: usize = 4;
/// A write may have to wait for that of a large graph.
const WAIT: Duration = Duration::from_secs(60);

pub(super) async fn open(location: &str) -> Result<Store, OpenError> {
    let location = location.strip_prefix("//").unwrap_or(location);
    if location.is_empty() || location == ":memory:" || location.contains(['?', '#']) {
        return Err(OpenError::NotAFile);
    }
    let options: SqliteConnectOptions = format!("sqlite:{location}?mode=rwc").parse()?;
    let (database, options) =
        (options.get_filename().to_owned(), options.disable_statement_logging());
    let beside = |suffix| {
        let mut name = database.as_os_str().to_owned();
        name.push(suffix);
        PathBuf::from(name)
    };
    let unusable = |source| OpenError::File { path: database.clone(), source };
    let lock = beside("-lock");
    let joined = tokio::task::spawn_blocking(move || Presence::join(&lock)).await;
    let (presence, alone) = joined.map_err(Into::into).flatten().map_err(unusable)?;

    let reserve = Reserve(beside("-reserve"));
    // Even reading takes a file of its own, and a migration takes a log. Both last while it is open.
    let _prepared = loop {
        match prepare(&options).await {
            Err(error) if error.is_full() && reserve.release_slice(0).await => {}
            outcome => break outcome?,
        }
    };
    let source = Source::new(None, move || {
        let options = options.clone();
        async move { Ok(Box::new(connect(&options).await?) as _) }
    });
    // SQLite has one writer at a time, and a pool is a fairer queue than its busy handler.
    let [monitor, readers, writers] = [1, READERS, 1].map(|size| source.pool(size, WAIT));
    let disk = Disk { database: database.clone(), log: beside("-wal"), reserve, presence };
    let store = Store::new(monitor, readers, writers, Engine::Sqlite(disk));
    let is_compatible = match store.ping().await {
        Err(StoreError::Refused(_)) => false,
        outcome => outcome.map(|()| true)?,
    };
    if let (true, Engine::Sqlite(disk)) = (alone, &store.engine) {
        // Failing only delays the interrupted builds, and a full disk must not stop the start.
        if is_compatible && let Err(error) = store.expire_leases().await {
            tracing::warn!(%error, "interrupted builds must wait for their leases to end");
        }
        disk.presence.admit_others().map_err(unusable)?;
    }
    Ok(store)
}

async fn prepare(options: &SqliteConnectOptions) -> Result<SqliteConnection, OpenError> {
    let mut connection = connect(options).await?;
    let mode: String = sqlx::query_scalar("PRAGMA journal_mode").fetch_one(&mut connection).await?;
    if mode != "wal" {
        sqlx::raw_sql(FILE_SETTINGS).execute(&mut connection).await?;
    }
    super::migrations::of("sqlite").run_direct(None, &mut connection, false).await?;
    Ok(connection)
}

async fn connect(options: &SqliteConnectOptions) -> sqlx::Result<SqliteConnection> {
    let mut connection = options.connect().await?;
    sqlx::raw_sql(CONNECTION_SETTINGS).execute(&mut connection).await?;
    Ok(connection)
}
