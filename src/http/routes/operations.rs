//! Health, readiness and metrics.

use std::sync::Arc;

use axum::{Json, extract::State, http::header, response::IntoResponse};
use serde::Serialize;
use utoipa::ToSchema;

use crate::http::{
    App, Host,
    problem::{Code, Problem},
};
use crate::service;

#[derive(Serialize, ToSchema)]
#[schema(examples(json!({"status": "ok"})))]
pub(super) struct Health {
    status: &'static str,
}

const HEALTHY: Json<Health> = Json(Health { status: "ok" });

/// Check that the process runs
#[utoipa::path(get, path = "/healthz", tag = "operations",
    responses((status = 200, description = "It runs.", body = Health)))]
pub(super) async fn check_health() -> Json<Health> {
    HEALTHY
}

/// Check that the process can serve
#[utoipa::path(get, path = "/readyz", tag = "operations", responses(
    (status = 200, description = "The database answers.", body = Health),
    (status = 503, description = "The database does not answer or needs a newer version, or the process is starting or stopping.",
        body = Problem, content_type = "application/problem+json"),
))]
pub(super) async fn check_readiness(host: State<Arc<Host>>) -> Result<Json<Health>, Problem> {
    if host.leaving.is_cancelled() {
        return Err(service::Error::ShuttingDown.into());
    }
    host.service.get().ok_or(service::Error::Unavailable)?.check_ready().await?;
    Ok(HEALTHY)
}

/// Get the metrics
///
/// They count the work of all spaces, so a key must be of the default one.
#[utoipa::path(get, path = "/metrics", tag = "operations", responses(
    (status = 200, description = "In Prometheus's text format.", body = String,
        example = "ganc_http_connections 1\n"),
))]
pub(super) async fn get_metrics(app: App) -> Result<impl IntoResponse, Problem> {
    if !app.service.space().is_default() {
        return Err(Code::DefaultSpaceOnly.because(
            "the metrics count the work of all spaces, so they need a key of the default one; GET /v1/space tells what yours stores",
        ));
    }
    Ok((
        [(header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")],
        app.service.metrics(),
    ))
}
