//! The aliases of a space.

use axum::body::Body;
use axum::extract::Path;
use axum::http::StatusCode;
use axum::response::Response;
use serde::{Deserialize, Serialize};
use utoipa::{IntoParams, ToSchema};

use super::graphs::send;
use crate::http::params::Wait;
use crate::http::problem::{Code, Problem};
use crate::http::query::{self, Params, from_query};
use crate::http::{App, body};
use crate::options::values::whole;
use crate::output;
use crate::service::{Alias, AliasName};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub(super) struct Which {
    /// The alias, without an `@`.
    #[param(example = "nightly", pattern = "^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$")]
    alias: String,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Paging {
    /// The most aliases to list.
    #[param(minimum = 1, maximum = 1000, default = 100)]
    limit: Option<u32>,
    /// The `next` of the page before.
    #[param(value_type = Option<String>)]
    after: Option<AliasName>,
}
from_query!(Paging { limit: whole(1..=1000), after: str::parse });

/// A name for a ready graph.
#[derive(Serialize, ToSchema)]
#[schema(as = Alias, examples(json!({
    "name": "nightly", "graph": "5c1f0e9a7b3d4c62a8e1f04b9d27c3e5", "previous": null,
    "moved_at": "2026-01-15T09:30:00.000Z"
})))]
struct AliasJson<'a> {
    name: &'a str,
    /// The id of the graph that it points to.
    graph: &'a str,
    /// The id of the graph that it pointed to before, or null. That graph may since have been deleted.
    #[schema(required)]
    previous: Option<&'a str>,
    #[schema(format = DateTime)]
    moved_at: String,
}

impl<'a> From<&'a Alias> for AliasJson<'a> {
    fn from(Alias { name, graph, previous, moved_at }: &'a Alias) -> Self {
        let previous = previous.as_ref().map(|id| id.public());
        Self { name, graph: graph.public(), previous, moved_at: moved_at.to_string() }
    }
}

/// A page of aliases.
#[derive(Serialize, ToSchema)]
struct Aliases<'a> {
    /// In the order of their names.
    aliases: Vec<AliasJson<'a>>,
    /// The `after` of the next page; null on the last.
    #[schema(required)]
    next: Option<&'a str>,
}

/// Where an alias is to point.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct AliasTarget {
    /// The graph's id, or `@` and another alias for the graph that this points to now.
    #[schema(example = "5c1f0e9a7b3d4c62a8e1f04b9d27c3e5")]
    graph: String,
}

/// List the aliases
#[utoipa::path(get, path = "/v1/aliases", tag = "spaces", params(Paging),
    responses((status = 200, description = "A page of aliases.", body = Aliases)))]
pub(super) async fn list_aliases(
    app: App,
    Params(paging): Params<Paging>,
) -> Result<Response, Problem> {
    let limit = paging.limit.unwrap_or(100);
    // One more tells whether another page follows.
    let found = app.service.aliases(limit + 1, paging.after.as_ref()).await?;
    send(&app, found, move |(found, _), out| {
        let aliases: Vec<_> = found.iter().take(limit as usize).map(AliasJson::from).collect();
        let next = aliases.last().map(|last| last.name).filter(|_| found.len() > aliases.len());
        output::json(&Aliases { aliases, next }, out)
    })
    .await
}

/// Point an alias at a graph
///
/// The graph must be ready. The alias is created or moved at once on all replicas, and no earlier upload will move
/// it any more. The body may have up to 1 KiB.
#[utoipa::path(put, path = "/v1/aliases/{alias}", tag = "spaces", params(Which, Wait), request_body = AliasTarget,
    responses((status = 200, description = "It points there, durably.", body = AliasJson)))]
pub(super) async fn set_alias(
    app: App,
    Path(Which { alias }): Path<Which>,
    Params(wait): Params<Wait>,
    body: Body,
) -> Result<Response, Problem> {
    let name = query::parse("alias", &alias, str::parse)?;
    let text = body::short(body, &app).await?;
    let AliasTarget { graph } = serde_json::from_slice(&text).map_err(|error| {
        Code::InvalidBody
            .because(format!(r#"the body must be JSON like {{"graph": "ID"}}: {error}"#))
    })?;
    let id = match graph.strip_prefix('@') {
        Some(other) => app.service.alias(other).await?.graph.public().to_owned(),
        None => graph,
    };
    answer(&app, app.service.set_alias(&name, &id, wait.duration()).await?).await
}

/// Get an alias
#[utoipa::path(get, path = "/v1/aliases/{alias}", tag = "spaces", params(Which),
    responses((status = 200, description = "The alias.", body = AliasJson)))]
pub(super) async fn get_alias(
    app: App,
    Path(Which { alias }): Path<Which>,
    Params(()): Params<()>,
) -> Result<Response, Problem> {
    answer(&app, app.service.alias(&alias).await?).await
}

/// Remove an alias
///
/// Its graph stays, unless that has expired. No earlier upload will bring the alias back.
#[utoipa::path(delete, path = "/v1/aliases/{alias}", tag = "spaces", params(Which),
    responses((status = 204, description = "It is gone.")))]
pub(super) async fn remove_alias(
    app: App,
    Path(Which { alias }): Path<Which>,
    Params(()): Params<()>,
) -> Result<StatusCode, Problem> {
    app.service.remove_alias(&alias).await?;
    Ok(StatusCode::NO_CONTENT)
}

async fn answer(app: &App, alias: Alias) -> Result<Response, Problem> {
    send(app, alias, |alias, out| output::json(&AliasJson::from(alias), out)).await
}
