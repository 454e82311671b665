//! What the triggers on `graphs` and `jobs` announce.

use std::convert::Infallible;
use std::sync::Arc;
use std::time::Duration;

use sqlx::postgres::{PgConnectOptions, PgListener, PgPoolOptions};

use super::{Connector, PATIENCE, RETRY_PAUSE, within};
use crate::store::GraphId;

/// After so long without news, the connection has to show that it is alive.
const QUIET: Duration = Duration::from_secs(10);

pub(crate) struct Notifications(Arc<Connector>);

impl Notifications {
    pub(super) fn new(connector: Arc<Connector>) -> Self {
        Self(connector)
    }

    pub(crate) async fn relay(&self, changed: impl Fn(&GraphId)) {
        loop {
            let Err(error) = self.listen(&changed).await;
            tracing::debug!(%error, "notifications were interrupted");
            tokio::time::sleep(RETRY_PAUSE).await;
        }
    }

    async fn listen(&self, changed: impl Fn(&GraphId)) -> sqlx::Result<Infallible> {
        let mut listener = within(PATIENCE, self.0.negotiate(listener)).await?;
        within(PATIENCE, listener.listen("ganc_graphs")).await?;
        loop {
            match tokio::time::timeout(QUIET, listener.recv()).await {
                Ok(notification) => changed(&GraphId::from_stored(notification?.payload())),
                Err(_) => {
                    within(PATIENCE, sqlx::raw_sql("SELECT 1").execute(&mut listener)).await?;
                }
            }
        }
    }
}

async fn listener(options: &PgConnectOptions) -> sqlx::Result<PgListener> {
    // A pool of its own each time, since a silent connection would keep its place in the last.
    let pool = PgPoolOptions::new().max_connections(1).connect_lazy_with(options.clone());
    PgListener::connect_with(&pool).await
}
