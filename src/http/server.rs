//! Listening, and draining at shutdown.

use std::net::SocketAddr;
use std::sync::Arc;
use std::time::Duration;

use axum::serve::Listener;
use tokio::net::TcpListener;
use tokio::sync::Semaphore;
use tokio_util::sync::CancellationToken;
use tokio_util::task::{AbortOnDropHandle, TaskTracker};

use super::access::Access;
use super::app::Host;
use super::config::{Config, StartError};
use super::connection::{self, Timeouts};
use super::peers::Peers;
use super::{Routes, observe, router};
use crate::service::Service;

/// How long requests in flight get to finish at shutdown.
const DRAIN: Duration = Duration::from_secs(5);
/// The most connections, however many files the process may open.
pub(crate) const MAX_CONNECTIONS: usize = 16_384;
/// So many connections may be on their way out, to make room for new ones.
const LEAVING: usize = 16;

pub(crate) struct Server {
    listener: TcpListener,
    access: Access,
    timeouts: Timeouts,
    entrance: Entrance,
}

/// Lets requests through to the service, once there is one.
#[derive(Clone)]
pub(crate) struct Entrance {
    host: Arc<Host>,
    pub(crate) address: SocketAddr,
    routes: Routes,
}

impl Entrance {
    pub(crate) fn open(&self, service: Service) {
        observe::declare_metrics(self.routes);
        assert!(self.host.service.set(service).is_ok(), "a process has one service");
        tracing::info!("listening on http://{}", self.address);
    }
}

impl Server {
    /// Reads the keys and takes the address, unless that would expose the server. Once `leaving` fires, it tells its
    /// clients to go elsewhere.
    pub(crate) async fn bind(
        config: Config,
        routes: Routes,
        leaving: CancellationToken,
    ) -> Result<Self, StartError> {
        let access = Access::new(&config)?;
        let failed = |cause| StartError::Bind { address: config.listen, cause };
        let listener = TcpListener::bind(config.listen).await.map_err(failed)?;
        let address = listener.local_addr().map_err(failed)?;
        let [stall, idle] =
            [config.client_timeout, config.keep_alive].map(|it| Duration::from_secs(it.into()));
        let host = Arc::new(Host { service: Default::default(), leaving, client_timeout: stall });
        tracing::info!("answering probes on http://{address}");
        Ok(Self {
            listener,
            access,
            timeouts: Timeouts { stall, idle },
            entrance: Entrance { host, address, routes },
        })
    }

    pub(crate) fn entrance(&self) -> Entrance {
        self.entrance.clone()
    }

    /// Serves until `shutdown` fires and the requests in flight have ended. The process may open so many
    /// `files`, and needs some of them for its database and for uploads.
    pub(crate) async fn serve(self, files: usize, shutdown: CancellationToken) {
        let Self { mut listener, access, timeouts, entrance } = self;
        let (access, host) = (Arc::new(access), entrance.host);
        let router = router(host.clone(), access.clone(), entrance.routes);
        let leaving = host.leaving.clone();
        let _following = AbortOnDropHandle::new(tokio::spawn(async move {
            // The metrics begin with the service.
            host.service.wait().await;
            access.follow_keys().await;
        }));
        let most = (files - files / 8).saturating_sub(32).clamp(2 * LEAVING, MAX_CONNECTIONS);
        let (peers, sockets) = (Peers::new(most - LEAVING), Arc::new(Semaphore::new(most)));
        let connections = TaskTracker::new();
        // Unlike tokio's own, this `accept` waits out errors such as too many open files.
        let mut accept =
            async || (sockets.clone().acquire_owned().await, Listener::accept(&mut listener).await);
        while let Some((socket, (stream, address))) = shutdown.run_until_cancelled(accept()).await {
            let registration = peers.admit(address.ip());
            let serving = connection::serve(
                stream,
                registration,
                router.clone(),
                timeouts,
                (leaving.clone(), shutdown.child_token()),
            );
            connections.spawn(async move { (serving.await, drop(socket)) });
        }
        drop(listener);
        connections.close();
        if tokio::time::timeout(DRAIN, connections.wait()).await.is_err() {
            tracing::warn!(connections = connections.len(), "cut off unfinished requests");
            peers.dismiss_all();
            connections.wait().await;
        }
    }
}
