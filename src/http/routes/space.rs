//! What the caller's space stores.

use axum::Json;
use axum::http::header;
use axum::response::IntoResponse;
use serde::Serialize;
use utoipa::ToSchema;

use crate::http::App;
use crate::http::problem::Problem;
use crate::http::query::Params;
use crate::http::reply::REVALIDATE;
use crate::service::Usage;

/// A space, and what it stores.
#[derive(Serialize, ToSchema)]
#[schema(as = Space, examples(json!({
    "name": "search-team", "stored_bytes": 48213, "quota_bytes": 1073741824, "graph_count": 3, "alias_count": 1
})))]
struct SpaceJson {
    /// It is `default` for a key without a space, and on a server without keys.
    name: String,
    /// The sum of its graphs' `stored_bytes`, and 256 for each alias.
    stored_bytes: u64,
    /// The most that it may store, or null if there is no limit.
    #[schema(required)]
    quota_bytes: Option<u64>,
    graph_count: u64,
    alias_count: u64,
}

/// Get what the key's space stores
#[utoipa::path(get, path = "/v1/space", tag = "spaces",
    responses((status = 200, description = "The space.", body = SpaceJson)))]
pub(super) async fn get_space(
    app: App,
    Params(()): Params<()>,
) -> Result<impl IntoResponse, Problem> {
    let Usage { bytes, quota, graphs, aliases } = app.service.usage().await?;
    let name = app.service.space().as_str().to_owned();
    let space = SpaceJson {
        name,
        stored_bytes: bytes,
        quota_bytes: quota,
        graph_count: graphs,
        alias_count: aliases,
    };
    Ok(([(header::CACHE_CONTROL, REVALIDATE)], Json(space)))
}
