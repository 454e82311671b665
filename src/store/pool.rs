//! Connections that are kept for reuse, and dropped once they are in doubt.
//!
//! sqlx's own pool will not do. It pings each connection that comes back, with no deadline, so one that has
//! fallen silent keeps its place for ever.

use std::io;
use std::sync::Arc;
use std::time::{Duration, Instant};

use deadpool::Runtime;
use deadpool::managed::{self, Metrics, PoolError, RecycleError, RecycleResult};
use futures_util::future::BoxFuture;
use parking_lot::Mutex;
use sqlx_core::any::AnyConnectionBackend;

use super::Result;
use super::session::Session;

/// How long an idle connection may take to show that it is alive.
const PING: Duration = Duration::from_secs(1);

/// A connection of either engine. Unlike `AnyConnection`, it can be opened with the engine's own options.
pub(super) type Connection = Box<dyn AnyConnectionBackend>;
pub(super) type Pooled = managed::Object<Source>;

/// Where the connections of one store come from.
#[derive(Clone)]
pub(super) struct Source {
    connect: Arc<dyn Fn() -> BoxFuture<'static, sqlx::Result<Connection>> + Send + Sync>,
    /// How long the database may stay silent, if a network lies in between.
    pub(super) patience: Option<Duration>,
    /// When a connection last fell silent. After a failover all older ones are dead too.
    silence: Arc<Mutex<Option<Instant>>>,
}

impl Source {
    pub(super) fn new<F>(
        patience: Option<Duration>,
        connect: impl Fn() -> F + Send + Sync + 'static,
    ) -> Self
    where
        F: Future<Output = sqlx::Result<Connection>> + Send + 'static,
    {
        Self { connect: Arc::new(move || Box::pin(connect())), patience, silence: Arc::default() }
    }

    /// A pool of up to `size` connections, for one of which a caller waits as long as `wait`.
    pub(super) fn pool(&self, size: usize, wait: Duration) -> Pool {
        let builder = managed::Pool::builder(self.clone()).max_size(size).runtime(Runtime::Tokio1);
        let pool = builder.wait_timeout(Some(wait)).create_timeout(self.patience).build();
        Pool(pool.expect("the timeouts have a runtime"))
    }

    pub(super) fn note_silence(&self) {
        *self.silence.lock() = Some(Instant::now());
    }
}

impl managed::Manager for Source {
    type Type = Connection;
    type Error = sqlx::Error;

    async fn create(&self) -> sqlx::Result<Connection> {
        (self.connect)().await
    }

    async fn recycle(
        &self,
        connection: &mut Connection,
        age: &Metrics,
    ) -> RecycleResult<sqlx::Error> {
        if self.silence.lock().is_some_and(|silence| age.created < silence) {
            return Err(RecycleError::message("it is older than the last silence"));
        }
        if self.patience.is_some() {
            let ping = tokio::time::timeout(PING, connection.ping()).await;
            ping.inspect_err(|_| self.note_silence()).map_err(|_| silent(PING))??;
        }
        Ok(())
    }
}

pub(super) struct Pool(managed::Pool<Source>);

impl Pool {
    pub(super) async fn session(&self) -> Result<Session> {
        let connection = self.0.get().await.map_err(|error| match error {
            PoolError::Backend(error) => error,
            PoolError::Timeout(_) => sqlx::Error::PoolTimedOut,
            _ => sqlx::Error::PoolClosed,
        })?;
        Ok(Session::new(connection, self.0.manager().clone()))
    }

    /// Waits for the connections that are in use, and closes all.
    pub(super) async fn close(&self) {
        while self.0.status().size > 0 {
            for connection in self.0.retain(|_, _| false).removed {
                // There is nothing else to do with one that will not close.
                let _ = connection.close().await;
            }
            tokio::time::sleep(Duration::from_millis(1)).await;
        }
        self.0.close();
    }
}

pub(super) fn silent(patience: Duration) -> sqlx::Error {
    sqlx::Error::Io(io::Error::new(
        io::ErrorKind::TimedOut,
        format!("no answer for {patience:.0?}"),
    ))
}
