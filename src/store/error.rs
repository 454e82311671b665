//! Database failures, sorted by what can be done about them.

use std::io;
use std::path::PathBuf;

use indicatif::HumanBytes;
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
    #[error(transparent)]
    Refused(#[from] Refusal),
}

/// Why a sound database takes no part in something. Nothing has changed. It displays as the cause and the way out.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
pub(crate) enum Refusal {
    #[error("the queue of builds is full")]
    QueueFull,
    #[error(
        "this needs {}, and the space already stores {} of its quota of {}; delete graphs, or raise the server's \
         --space-quota",
        HumanBytes(*added),
        HumanBytes(*used),
        HumanBytes(*quota)
    )]
    OverQuota { used: u64, added: u64, quota: u64 },
    #[error(
        "the graph is in use as @{}; first point each alias at another graph by PUT /v1/aliases/{{alias}}, or DELETE it there",
        aliases.join(", @")
    )]
    Aliased { aliases: Vec<String> },
    #[error(
        "the database has been migrated so that it needs ganc {oldest} or newer, and this is {}; run that version, \
         or restore a backup made before the upgrade",
        env!("CARGO_PKG_VERSION")
    )]
    Outdated { oldest: String },
}

/// What a failure says of the database.
#[derive(Clone, Copy, PartialEq)]
enum State {
    Full,
    Unavailable,
    Unexpected,
}

impl StoreError {
    /// Whether the same statement may well succeed later.
    pub(crate) fn is_transient(&self) -> bool {
        matches!(self, Self::Full(_) | Self::Unavailable(_))
    }
}

impl From<sqlx::Error> for StoreError {
    fn from(error: sqlx::Error) -> Self {
        match state_of(&error) {
            State::Full => Self::Full(error),
            State::Unavailable => Self::Unavailable(error),
            State::Unexpected => Self::Unexpected(error),
        }
    }
}

fn state_of(error: &sqlx::Error) -> State {
    use sqlx::Error::{Database, Io, PoolClosed, PoolTimedOut, Protocol, WorkerCrashed};
    match error {
        Database(reported) => reported_state(reported.as_ref()),
        Io(cause) => match cause.kind() {
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => State::Full,
            // A certificate that is not trusted.
            io::ErrorKind::InvalidData => State::Unexpected,
            _ => State::Unavailable,
        },
        Protocol(_) | PoolTimedOut | PoolClosed | WorkerCrashed => State::Unavailable,
        _ => State::Unexpected,
    }
}

fn reported_state(error: &dyn DatabaseError) -> State {
    let code = error.code().unwrap_or_default();
    if error.try_downcast_ref::<SqliteError>().is_some() {
        return match code.parse().map(|extended: u32| (extended & 0xff, extended >> 8)) {
            // Full, or no room for the index of the log.
            Ok((13, _) | (10, 19)) => State::Full,
            // Busy, locked, read-only, I/O error, cannot open.
            Ok((5 | 6 | 8 | 10 | 14, _)) => State::Unavailable,
            _ => State::Unexpected,
        };
    }
    match code.get(..2) {
        _ if code == "53100" => State::Full,
        // Connection, transaction state (a standby), rollback, resources, shutdown, system.
        Some("08" | "25" | "40" | "53" | "57" | "58") => State::Unavailable,
        _ => State::Unexpected,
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
    Connect(#[source] sqlx::Error),
    #[error(transparent)]
    Use(#[from] StoreError),
    #[error("cannot use {origin}: {why}")]
    Setting { origin: String, why: String },
    #[error("cannot open the database: {cause}; {demands}")]
    Tls { cause: sqlx::Error, demands: String },
    #[error(
        "cannot open the database: the server asks for a way to sign in that ganc lacks, such as GSSAPI \
         or OAuth; allow scram-sha-256 or cert for this user in pg_hba.conf"
    )]
    Authentication,
    #[error(
        "the database's encoding is {0}, which cannot hold all text; use one made by CREATE DATABASE \
         ganc ENCODING 'UTF8' TEMPLATE template0, and move any graphs there with pg_dump"
    )]
    Encoding(String),
    #[error("cannot prepare the database, which ganc needs to itself: {0}")]
    Migrate(#[from] MigrateError),
    #[error(
        "the database is behind a pooler in transaction mode, where prepared statements, notifications and \
         the lock of the migrations do not last; set its pool_mode to session, or connect directly"
    )]
    TransactionPooling,
}

impl OpenError {
    pub(super) fn setting(origin: impl ToString, why: impl Into<String>) -> Self {
        Self::Setting { origin: origin.to_string(), why: why.into() }
    }

    /// Adds the `demands` of a handshake to the failure of one.
    pub(super) fn explain_tls(self, demands: String) -> Self {
        let is_tls = |cause: &sqlx::Error| match cause {
            sqlx::Error::Io(cause) => cause.kind() == io::ErrorKind::InvalidData,
            other => matches!(other, sqlx::Error::Tls(_)),
        };
        match self {
            Self::Connect(cause) if is_tls(&cause) => Self::Tls { cause, demands },
            other => other,
        }
    }

    /// Whether opening may well succeed later.
    pub(super) fn is_transient(&self) -> bool {
        self.state() != State::Unexpected
    }

    pub(super) fn is_full(&self) -> bool {
        self.state() == State::Full
    }

    fn state(&self) -> State {
        match self {
            Self::Connect(cause)
            | Self::Migrate(
                MigrateError::Execute(cause) | MigrateError::ExecuteMigration(cause, _),
            ) => state_of(cause),
            _ => State::Unexpected,
        }
    }
}

impl From<sqlx::Error> for OpenError {
    fn from(error: sqlx::Error) -> Self {
        match error {
            // Other breaches of the protocol are waited out, as they may come from a proxy that starts.
            sqlx::Error::Protocol(text) if text.contains("authentication method") => {
                Self::Authentication
            }
            other => Self::Connect(other),
        }
    }
}
