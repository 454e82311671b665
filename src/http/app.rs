//! What a handler works with: the service, on behalf of the request's client.

use std::{sync::Arc, time::Duration};

use axum::{extract::FromRequestParts, http::request::Parts};
use tokio::{sync::SetOnce, time::timeout};

use super::problem::Problem;
use crate::service::{self, Service};

/// How long a request waits for a process that has only just started.
const START_PATIENCE: Duration = Duration::from_secs(5);

/// What all requests share.
pub(super) struct Host {
    /// There is no service until the database is open. Probes are answered all the same.
    pub(super) service: SetOnce<Service>,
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
        let service = service.on_behalf_of(parts.extensions.get().copied().unwrap_or_default());
        Ok(Self { service, client_timeout: host.client_timeout })
    }
}
