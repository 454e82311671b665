//! Health, readiness and metrics.

use axum::{Json, http::header, response::IntoResponse};
use serde::Serialize;
use utoipa::ToSchema;

use crate::http::{State, problem::Problem};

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
    (status = 503, description = "The database does not answer, or the process is stopping.",
        body = Problem, content_type = "application/problem+json"),
))]
pub(super) async fn check_readiness(app: State) -> Result<Json<Health>, Problem> {
    app.service.check_ready().await?;
    Ok(HEALTHY)
}

/// Get the metrics
#[utoipa::path(get, path = "/metrics", tag = "operations", responses(
    (status = 200, description = "In Prometheus's text format.", body = String,
        example = "ganc_http_connections 1\n"),
))]
pub(super) async fn get_metrics(app: State) -> impl IntoResponse {
    ([(header::CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")], app.service.metrics())
}
