//! PostgreSQL: one database for any number of replicas.

use std::time::{Duration, Instant};

use sqlx::any::{AnyConnectOptions, AnyPoolOptions};
use sqlx::postgres::{PgListener, PgPoolOptions};
use sqlx::{AnyConnection, AnyPool, ConnectOptions, Connection, PgPool};

use super::{Engine, OpenError, Store, StoreError};

const READERS: u32 = 4;
const WRITERS: u32 = 5;

/// How long a database that is starting alongside this process may take.
const STARTUP_PATIENCE: Duration = Duration::from_secs(30);
const CONNECT_PATIENCE: Duration = Duration::from_secs(3);
const RETRY_PAUSE: Duration = Duration::from_secs(1);

/// A replica that freezes in a transaction must not keep a row locked beyond its lease.
const SESSION_SETTINGS: &str = "SET idle_in_transaction_session_timeout = '10s'";

/// The parameters of a URL that the driver heeds, without their hyphens.
const PARAMETERS: &str = "sslmode sslrootcert sslca sslcert sslkey host hostaddr port dbname user \
    password application_name options statementcachecapacity";

pub(super) async fn open(url: &str) -> Result<Store, OpenError> {
    let options = url.parse::<AnyConnectOptions>()?.disable_statement_logging();
    for (name, _) in options.database_url.query_pairs() {
        // Hosting services add libpq's other parameters, so these are no reason to refuse.
        if !name.starts_with("options[")
            && !PARAMETERS.split(' ').any(|known| known == name.replace('-', ""))
        {
            tracing::warn!(?name, "ignoring an unknown parameter of the database URL");
        }
    }
    let mut connection = connect_patiently(&options).await?;
    // The migrator takes an advisory lock, so replicas may start at the same moment.
    sqlx::migrate!("migrations/postgres").run_direct(None, &mut connection, false).await?;
    connection.close().await?;
    let listeners = PgPoolOptions::new().max_connections(1).connect_lazy(url)?;
    let engine = Engine::Postgres(Notifications(listeners));
    Ok(Store::new(pool(&options, READERS), pool(&options, WRITERS), engine))
}

async fn connect_patiently(options: &AnyConnectOptions) -> sqlx::Result<AnyConnection> {
    let began = Instant::now();
    loop {
        let attempt = tokio::time::timeout(STARTUP_PATIENCE, options.connect()).await;
        match attempt.map_err(|elapsed| sqlx::Error::Io(elapsed.into()))?.map_err(StoreError::from)
        {
            Ok(connection) => return Ok(connection),
            Err(StoreError::Unavailable(error)) if began.elapsed() < STARTUP_PATIENCE => {
                tracing::warn!(%error, "waiting for the database");
                tokio::time::sleep(RETRY_PAUSE).await;
            }
            Err(
                StoreError::Unavailable(error)
                | StoreError::Full(error)
                | StoreError::Unexpected(error),
            ) => return Err(error),
        }
    }
}

fn pool(options: &AnyConnectOptions, size: u32) -> AnyPool {
    AnyPoolOptions::new()
        .max_connections(size)
        .acquire_timeout(CONNECT_PATIENCE)
        .after_connect(|connection, _| {
            Box::pin(async { sqlx::raw_sql(SESSION_SETTINGS).execute(connection).await.map(drop) })
        })
        .connect_lazy_with(options.clone())
}

/// What the triggers on `graphs` and `hierarchies` announce.
pub(super) struct Notifications(PgPool);

impl Notifications {
    pub(super) async fn relay(&self, changed: impl Fn(&str)) {
        loop {
            let Err(error) = self.listen(&changed).await;
            tracing::debug!(%error, "notifications were interrupted");
            tokio::time::sleep(RETRY_PAUSE).await;
        }
    }

    async fn listen(&self, changed: impl Fn(&str)) -> sqlx::Result<std::convert::Infallible> {
        let mut listener = PgListener::connect_with(&self.0).await?;
        listener.listen("ganc_graphs").await?;
        loop {
            changed(listener.recv().await?.payload());
        }
    }
}
