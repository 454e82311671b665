//! Listening, and draining at shutdown.

use std::{net::SocketAddr, time::Duration};

use axum::serve::Listener;
use tokio::net::TcpListener;
use tokio_util::{sync::CancellationToken, task::TaskTracker};

use super::{
    App, Routes,
    access::Access,
    config::{Config, StartError},
    connection, router,
};
use crate::service::Service;

/// How long requests in flight get to finish at shutdown.
const DRAIN: Duration = Duration::from_secs(5);

pub(crate) struct Server {
    listener: TcpListener,
    address: SocketAddr,
    access: Access,
    client_timeout: Duration,
}

impl Server {
    /// Reads the keys and takes the address, unless that would expose the server.
    pub(crate) async fn bind(config: Config) -> Result<Self, StartError> {
        let access = Access::new(&config)?;
        let failed = |cause| StartError::Bind { address: config.listen, cause };
        let listener = TcpListener::bind(config.listen).await.map_err(failed)?;
        let address = listener.local_addr().map_err(failed)?;
        let client_timeout = Duration::from_secs(config.client_timeout.into());
        Ok(Self { listener, address, access, client_timeout })
    }

    /// Serves until `shutdown` fires and the requests in flight have ended.
    pub(crate) async fn serve(self, service: Service, routes: Routes, shutdown: CancellationToken) {
        let Self { mut listener, address, access, client_timeout } = self;
        let router = router(App { service, client_timeout }, access, routes);
        let connections = TaskTracker::new();
        tracing::info!("listening on http://{address}");
        // Unlike tokio's own, this `accept` waits out errors such as too many open files.
        while let Some((stream, _)) =
            shutdown.run_until_cancelled(Listener::accept(&mut listener)).await
        {
            let shutdown = shutdown.child_token();
            connections.spawn(connection::serve(stream, router.clone(), client_timeout, shutdown));
        }
        drop(listener);
        connections.close();
        if tokio::time::timeout(DRAIN, connections.wait()).await.is_err() {
            tracing::warn!(connections = connections.len(), "cut off unfinished requests");
        }
    }
}
