//! PostgreSQL: one database for any number of replicas.

mod connector;
mod notifications;
mod parameters;
mod passfile;
mod pooler;
mod settings;
#[cfg(test)]
mod tests;
mod tls;
mod url;

use std::sync::Arc;
use std::time::Duration;

use sqlx::{Connection, PgConnection};
use tokio::time::timeout;

use self::connector::Connector;
pub(super) use self::notifications::Notifications;
pub(super) use self::settings::Settings;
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

/// Waits for as long as the database is away.
pub(super) async fn open(settings: &Settings) -> Result<Store, OpenError> {
    let connector = Arc::new(Connector::new(settings)?);
    let mut patience = MIGRATION_PATIENCE;
    while let Err(error) = prepare(&connector, &mut patience).await {
        if !error.is_transient() {
            return Err(error.explain_tls(settings.tls.demands()));
        }
        tracing::warn!(%error, "waiting for the database");
        tokio::time::sleep(RETRY_PAUSE).await;
    }
    let engine = Engine::Postgres(Notifications::new(connector.clone()));
    let source = Source::new(Some(PATIENCE), move || {
        let connector = connector.clone();
        async move { Ok(Box::new(connect(&connector).await?) as _) }
    });
    let [monitor, readers, writers] =
        [1, READERS, WRITERS].map(|size| source.pool(size, 2 * PATIENCE));
    let store = Store::new(monitor, readers, writers, engine);
    // It notes a schema that is too new. An outage may pass.
    let _ = store.ping().await;
    Ok(store)
}

async fn prepare(connector: &Connector, patience: &mut Duration) -> Result<(), OpenError> {
    let mut connection = within(2 * PATIENCE, pooler::connect_for_session(connector)).await?;
    let migrating = async {
        check_encoding(&mut connection).await?;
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

async fn check_encoding(connection: &mut PgConnection) -> Result<(), OpenError> {
    let query = sqlx::query_scalar("SELECT current_setting('server_encoding')");
    let encoding: String = query.fetch_one(connection).await?;
    match encoding.as_str() {
        // SQL_ASCII keeps any bytes as they are, and no statement looks into a text.
        "UTF8" | "SQL_ASCII" => Ok(()),
        _ => Err(OpenError::Encoding(encoding)),
    }
}

async fn connect(connector: &Connector) -> sqlx::Result<PgConnection> {
    let mut connection = connector.connect().await?;
    sqlx::raw_sql(SESSION_SETTINGS).execute(&mut connection).await?;
    Ok(connection)
}

async fn within<T, E: From<sqlx::Error>>(
    patience: Duration,
    work: impl Future<Output = Result<T, E>>,
) -> Result<T, E> {
    timeout(patience, work).await.unwrap_or_else(|_| Err(silent(patience).into()))
}
