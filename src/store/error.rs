//! Database failures, sorted by what can be done about them.

use std::io;
use std::path::PathBuf;

use sqlx::error::DatabaseError;
use sqlx::migrate::MigrateError;
use sqlx::sqlite::SqliteError;

/// Why a statement failed.
#[derive(Debug, thiserror::Error)]
pub(crate) enum StoreError {
    #[error("the database's disk is full: {0}")]
    Full(sqlx::Error),
    #[error("the database is unavailable: {0}")]
    Unavailable(sqlx::Error),
    #[error("the database failed: {0}")]
    Unexpected(sqlx::Error),
}

impl StoreError {
    /// Whether the same statement may well succeed later.
    pub(crate) fn is_transient(&self) -> bool {
        !matches!(self, Self::Unexpected(_))
    }
}

impl From<sqlx::Error> for StoreError {
    fn from(error: sqlx::Error) -> Self {
        use sqlx::Error::{Database, Io, PoolClosed, PoolTimedOut, Protocol, WorkerCrashed};
        let variant = match &error {
            Database(reported) => variant_for(reported.as_ref()),
            // A certificate that is not trusted.
            Io(cause) if cause.kind() == io::ErrorKind::InvalidData => Self::Unexpected,
            Io(_) | Protocol(_) | PoolTimedOut | PoolClosed | WorkerCrashed => Self::Unavailable,
            _ => Self::Unexpected,
        };
        variant(error)
    }
}

fn variant_for(error: &dyn DatabaseError) -> fn(sqlx::Error) -> StoreError {
    let code = error.code().unwrap_or_default();
    if error.try_downcast_ref::<SqliteError>().is_some() {
        return match code.parse().map(|extended: u32| extended & 0xff) {
            Ok(13) => StoreError::Full,
            // Busy, locked, read-only, I/O error, cannot open.
            Ok(5 | 6 | 8 | 10 | 14) => StoreError::Unavailable,
            _ => StoreError::Unexpected,
        };
    }
    match code.get(..2) {
        _ if code == "53100" => StoreError::Full,
        // Connection, transaction state (a standby), rollback, resources, shutdown, system.
        Some("08" | "25" | "40" | "53" | "57" | "58") => StoreError::Unavailable,
        _ => StoreError::Unexpected,
    }
}

/// Why the database could not be opened. No message repeats the URL, which may hold a password.
#[derive(Debug, thiserror::Error)]
pub(crate) enum OpenError {
    #[error("the database URL must be sqlite://PATH or postgres://USER:PASSWORD@HOST/DATABASE")]
    UnknownScheme,
    #[error("a SQLite URL is the path of a file and takes no options, as in sqlite://ganc.db")]
    NotAFile,
    #[error("cannot use {}: {source}; the folder must exist and be writable", path.display())]
    File { path: PathBuf, source: io::Error },
    #[error("cannot open the database: {0}")]
    Connect(#[from] sqlx::Error),
    #[error(
        "the database was written by a newer version of ganc (schema {0}); run that version, or \
         restore a backup made before the upgrade"
    )]
    Newer(i64),
    #[error("cannot prepare the database, which ganc needs to itself: {0}")]
    Migrate(MigrateError),
}

impl From<MigrateError> for OpenError {
    fn from(error: MigrateError) -> Self {
        match error {
            MigrateError::VersionMissing(version) => Self::Newer(version),
            other => Self::Migrate(other),
        }
    }
}
