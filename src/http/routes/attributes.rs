//! The attributes of a graph's nodes.

use std::time::Duration;

use axum::body::Body;
use axum::http::{HeaderMap, StatusCode};
use axum::response::Response;
use serde::Serialize;
use utoipa::ToSchema;

use super::documents::NodeList;
use super::files::{Binary, Form};
use super::graphs::send;
use crate::Warning;
use crate::http::App;
use crate::http::body::File;
use crate::http::params::Id;
use crate::http::problem::{Problem, refusal};
use crate::http::query::Params;
use crate::input::Summary;
use crate::options::AttributeReading;
use crate::output;
use crate::service::{GraphRecord, Held};

/// The attributes of a graph's nodes, without their values.
#[derive(Serialize, ToSchema)]
#[schema(as = Attributes, examples(json!({
    "matched": 115, "unmatched": 0, "warnings": [],
    "columns": [{"name": "team", "type": "category", "missing": 0, "distinct": 12},
                {"name": "age", "type": "number", "missing": 3}]
})))]
struct AttributesJson<'a> {
    #[serde(flatten)]
    #[schema(inline)]
    summary: &'a Summary,
    /// What reading their table assumed or left out. Those of an upload are the graph's.
    #[schema(value_type = Vec<Warning>)]
    warnings: &'a [Warning],
}

/// Replace the nodes' attributes
///
/// The body is any table with one row a node: text, a workbook, Parquet, JSON or GraphML. It may have 256 columns,
/// and fewer beyond a million nodes. Its rows are matched with the nodes as labels are, and those that match none are
/// counted. A bad table is refused, and the old attributes stay. The graph keeps its id, and need not be ready.
#[utoipa::path(put, path = "/v1/graphs/{id}/attributes", tag = "graphs",
    params(Id, AttributeReading),
    request_body(description = "Nodes and their attributes. It may be compressed.", content(
        (NodeList = "application/json",
            example = json!({"nodes": [{"id": "a", "team": "red"}, {"id": "d", "age": 52}]})),
        (inline(Binary) = "application/octet-stream", example = "id,team,age\na,red,31\nb,red,45\nc,red,28\nd,blue,52\ne,blue,\nf,blue,60\n"),
        (Form = "multipart/form-data"),
    )),
    responses((status = 200, description = "They are durable.", body = AttributesJson)),
)]
pub(super) async fn replace_attributes(
    app: App,
    Id { id }: Id,
    Params(reading): Params<AttributeReading>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Problem> {
    let graph = app.service.get(&id, Duration::ZERO).await?;
    let (options, content) = File::open(&headers, body, &app).await?.into_parts(reading.into());
    answer(&app, app.service.replace_attributes(graph, options, content).await.map_err(refusal)?)
        .await
}

/// Get the names and types of the nodes' attributes
///
/// Their values come with partitions, members and nodes, by `include=attributes`.
#[utoipa::path(get, path = "/v1/graphs/{id}/attributes", tag = "graphs", params(Id),
    responses((status = 200, description = "The attributes, of which there may be none.", body = AttributesJson)))]
pub(super) async fn get_attributes(
    app: App,
    Id { id }: Id,
    Params(()): Params<()>,
) -> Result<Response, Problem> {
    answer(&app, app.service.get(&id, Duration::ZERO).await?).await
}

/// Remove the nodes' attributes
#[utoipa::path(delete, path = "/v1/graphs/{id}/attributes", tag = "graphs", params(Id),
    responses((status = 204, description = "The graph has none now.")))]
pub(super) async fn remove_attributes(
    app: App,
    Id { id }: Id,
    Params(()): Params<()>,
) -> Result<StatusCode, Problem> {
    app.service.remove_attributes(app.service.get(&id, Duration::ZERO).await?).await?;
    Ok(StatusCode::NO_CONTENT)
}

async fn answer(app: &App, record: Held<GraphRecord>) -> Result<Response, Problem> {
    send(app, record, |record, out| {
        let warnings = record.attributes.as_ref().map_or(&[][..], |it| &it.warnings);
        output::json(&AttributesJson { summary: record.summary(), warnings }, out)
    })
    .await
}
