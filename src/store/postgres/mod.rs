//! PostgreSQL: one database for any number of replicas.

mod notifications;
mod pooler;

use std::time::Duration;

use sqlx::any::AnyConnectOptions;
use sqlx::postgres::PgConnectOptions;
use sqlx::{ConnectOptions, Connection, PgConnection};
use tokio::time::timeout;

pub(super) use self::notifications::Notifications;
use super::pool::{Source, silent};
use super::{Engine, OpenError, Store};

const READERS: usize = 4;
const WRITERS: usize = 5;

/// How long the database may stay silent. A worker can lose one connection to it and still renew its lease.
const PATIENCE: Duration = Duration::from_secs(4);
/// How long a first try at the migrations may take. It doubles with each that takes longer.
const MIGRATION_PATIENCE: Duration = Duration::from_secs(10);
const RETRY_PAUSE: Duration = Duration::from_secs(1);

/// The locks of a replica that has frozen, or whose connection has, must go well before a lease ends.
const SESSION_SETTINGS: &str = "SET idle_in_transaction_session_timeout = '5s'";
/// The lock of the migrations outlives transactions, and must go too. The setting came with version 14.
const MIGRATION_SETTINGS: &str =
    "SELECT set_config(name, '5s', false) FROM pg_settings WHERE name = 'idle_session_timeout'";

/// The parameters of a URL that the driver heeds, without their hyphens.
const PARAMETERS: &str = "sslmode sslrootcert sslca sslcert sslkey host hostaddr port dbname user \
    password application_name options statementcachecapacity";

/// Waits for as long as the database is away.
pub(super) async fn open(url: &str) -> Result<Store, OpenError> {
    for (name, _) in url.parse::<AnyConnectOptions>()?.database_url.query_pairs() {
        // Hosting services add libpq's other parameters, so these are no reason to refuse.
        if !name.starts_with("options[")
            && !PARAMETERS.split(' ').any(|known| known == name.replace('-', ""))
        {
            tracing::warn!(?name, "ignoring an unknown parameter of the database URL");
        }
    }
    // PgBouncer refuses that setting. It is for numbers as text, and ours travel in binary.
    let options =
        url.parse::<PgConnectOptions>()?.extra_float_digits(None).disable_statement_logging();
    let mut patience = MIGRATION_PATIENCE;
    while let Err(error) = prepare(&options, &mut patience).await {
        if !error.is_transient() {
            return Err(error);
        }
        tracing::warn!(%error, "waiting for the database");
        tokio::time::sleep(RETRY_PAUSE).await;
    }
    let engine = Engine::Postgres(Notifications::new(options.clone()));
    let source = Source::new(Some(PATIENCE), move || {
        let options = options.clone();
        async move { Ok(Box::new(connect(&options).await?) as _) }
    });
    let [monitor, readers, writers] =
        [1, READERS, WRITERS].map(|size| source.pool(size, 2 * PATIENCE));
    Ok(Store::new(monitor, readers, writers, engine))
}

async fn prepare(options: &PgConnectOptions, patience: &mut Duration) -> Result<(), OpenError> {
    let mut connection = within(2 * PATIENCE, pooler::connect_for_session(options)).await?;
    let migrating = async {
        sqlx::raw_sql(SESSION_SETTINGS).execute(&mut connection).await?;
        sqlx::raw_sql(MIGRATION_SETTINGS).execute(&mut connection).await?;
        // The migrator takes an advisory lock, so replicas may start at the same moment.
        super::migrations::of("postgres").run_direct(None, &mut connection, false).await?;
        Ok(connection.close().await?)
    };
    timeout(*patience, migrating).await.unwrap_or_else(|_| {
        let error = silent(*patience);
        *patience *= 2;
        Err(error.into())
    })
}

async fn connect(options: &PgConnectOptions) -> sqlx::Result<PgConnection> {
    let mut connection = options.connect().await?;
    sqlx::raw_sql(SESSION_SETTINGS).execute(&mut connection).await?;
    Ok(connection)
}

async fn within<T, E: From<sqlx::Error>>(
    patience: Duration,
    work: impl Future<Output = Result<T, E>>,
) -> Result<T, E> {
    timeout(patience, work).await.unwrap_or_else(|_| Err(silent(patience).into()))
}
