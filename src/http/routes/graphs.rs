//! The catalogue.

use std::io;

use axum::body::Body;
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use serde::Serialize;
use utoipa::{IntoParams, ToSchema};

use super::resource::GraphJson;
use super::upload;
use crate::http::App;
use crate::http::params::{Id, Wait};
use crate::http::problem::Problem;
use crate::http::query::{Params, from_query};
use crate::http::reply::REVALIDATE;
use crate::http::streaming::{self, Chunks};
use crate::options::values::whole;
use crate::output;
use crate::service::Cursor;

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Paging {
    /// List only the graphs that have exactly this name.
    #[param(max_length = 255)]
    name: Option<String>,
    /// The most graphs to list.
    #[param(minimum = 1, maximum = 1000, default = 100)]
    limit: Option<u32>,
    /// The `next` of the page before.
    #[param(value_type = Option<String>)]
    after: Option<Cursor>,
}
from_query!(Paging { name: upload::name, limit: whole(1..=1000), after: str::parse });

/// A page of graphs.
#[derive(Serialize, ToSchema)]
struct Catalogue<'a> {
    /// The newest first.
    graphs: Vec<GraphJson<'a>>,
    /// The `after` of the next page; null on the last.
    #[schema(required)]
    next: Option<String>,
}

/// List the graphs of the key's space
#[utoipa::path(get, path = "/v1/graphs", tag = "graphs", params(Paging),
    responses((status = 200, description = "A page of graphs.", body = Catalogue)))]
pub(super) async fn list_graphs(
    app: App,
    Params(paging): Params<Paging>,
) -> Result<Response, Problem> {
    let page =
        app.service.list(paging.name.as_deref(), paging.limit.unwrap_or(100), paging.after).await?;
    send(&app, page, |(page, _), out| {
        let graphs = page.graphs.iter().map(GraphJson::from).collect();
        output::json(&Catalogue { graphs, next: page.next.map(|cursor| cursor.to_string()) }, out)
    })
    .await
}

/// Get a graph's figures and status
#[utoipa::path(get, path = "/v1/graphs/{id}", tag = "graphs", params(Id, Wait),
    responses((status = 200, description = "The graph, built or not.", body = GraphJson)))]
pub(super) async fn get_graph(
    app: App,
    Id { id }: Id,
    Params(wait): Params<Wait>,
) -> Result<Response, Problem> {
    let record = app.service.get(&id, wait.duration()).await?;
    send(&app, record, |record, out| output::json(&GraphJson::from(&**record), out)).await
}

/// Even one record may be a large answer, if its table had many columns.
pub(super) async fn send<V: Send + 'static>(
    app: &App,
    view: V,
    write: impl Fn(&V, &mut Chunks) -> io::Result<()> + Send + 'static,
) -> Result<Response, Problem> {
    let body = Body::from(streaming::body(app.service.download(), view, write).await?);
    Ok(([(header::CONTENT_TYPE, "application/json")], [(header::CACHE_CONTROL, REVALIDATE)], body)
        .into_response())
}

/// Delete a graph
///
/// Stops its build, and frees its storage and caches. It is refused while an alias points to the graph.
#[utoipa::path(delete, path = "/v1/graphs/{id}", tag = "graphs", params(Id),
    responses((status = 204, description = "It is gone.")))]
pub(super) async fn delete_graph(
    app: App,
    Id { id }: Id,
    Params(()): Params<()>,
) -> Result<StatusCode, Problem> {
    app.service.delete(&id).await?;
    Ok(StatusCode::NO_CONTENT)
}
