//! What a handler works with: the service, on behalf of the request's client and space.

use std::{sync::Arc, time::Duration};

use axum::{extract::FromRequestParts, http::request::Parts};
use tokio::{sync::SetOnce, time::timeout};
use tokio_util::sync::CancellationToken;

use super::access::Caller;
use super::problem::Problem;
use crate::service::{self, Service};

/// How long a request waits for a process that has only just started.
const START_PATIENCE: Duration = Duration::from_secs(5);

/// What all requests share.
pub(super) struct Host {
    /// There is no service until the database is open. Probes are answered all the same.
    pub(super) service: SetOnce<Service>,
    /// This fires when the process is told to stop. It is then no longer ready, but still serves for a moment.
    pub(super) leaving: CancellationToken,
    pub(super) client_timeout: Duration,
}

pub(super) struct App {
    pub(super) service: Service,
    pub(super) client_timeout: Duration,
}

impl FromRequestParts<Arc<Host>> for App {
    type Rejection = Problem;

    async fn from_request_parts(parts: &mut Parts, host: &Arc<Host>) -> Result<Self, Problem> {
        let service = timeout(START_PATIENCE, host.service.wait())
            .await
            .map_err(|_| service::Error::Unavailable)?;
        // So a route that is left outside the guard gets no space at all.
        let caller = parts.extensions.get().cloned();
        let Caller { space, client } =
            caller.ok_or_else(|| service::Error::internal("a route lacks its guard"))?;
        let service = service.on_behalf_of(space, client);
        Ok(Self { service, client_timeout: host.client_timeout })
    }
}
