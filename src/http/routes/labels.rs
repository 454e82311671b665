//! A partition from given labels.

use std::sync::Arc;

use axum::{body::Body, extract::Path, http::HeaderMap, response::Response};

use super::partitions::{Showing, prepare, sizes};
use super::upload::{Binary, Form};
use crate::{
    http::{
        App,
        body::File,
        params::{Id, Wait},
        problem::Problem,
        query::Params,
        reply::Reply,
    },
    input::ReadOptions,
    options::{Cutting, Ks, LabelReading},
    output::{Cuts, PartitionJson},
};

/// Refine or score given labels
///
/// The body is a partition in CSV, Parquet or JSON as this service gives it, of this or any other
/// graph, or any table of nodes and labels. With `refine=none` it is only scored. Labels from 0 to k-1
/// stay their clusters' ids, and nodes without a label join their neighbours. Nothing is stored, so a
/// read key will do.
#[utoipa::path(post, path = "/v1/graphs/{id}/partitions", tag = "results",
    params(Id, Cutting, Showing, LabelReading, Wait),
    request_body(description = "Nodes and their labels. It may be compressed.", content(
        (String = "text/csv", example = "node,k2\na,0\nb,0\nd,1\n"),
        (Object = "application/json", example = json!({"nodes": ["a", "b", "d"], "labels": [0, 0, 1]})),
        (inline(Binary) = "application/octet-stream"),
        (inline(Form) = "multipart/form-data"),
    )),
    responses((status = 200, description = "The partition.", content(
        (PartitionJson = "application/json"),
        (String = "text/csv", example = "node,k2\na,0\nb,0\nc,0\nd,1\ne,1\nf,1\n"),
        (inline(Binary) = "application/vnd.apache.parquet"),
    ))),
)]
pub(super) async fn refine_labels(
    app: App,
    reply: Reply,
    Path(Id { id }): Path<Id>,
    Params((cutting, showing, reading, wait)): Params<(Cutting, Showing, LabelReading, Wait)>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Problem> {
    let options = cutting.at(Ks::default()).plan_labels()?;
    let (format, detail) = showing.choose(&reply, false)?;
    let graph = wait.for_graph(&app, &id).await?;
    let file = File::open(&headers, body, &app).await?;
    let (reading, content) = file.into_parts(ReadOptions::from(reading));
    let own = |k| Cuts::memory(sizes(&graph), &[k], format, detail);
    let (partition, allowance) = graph.partition_from(reading, content, &options, own).await?;
    let view = (prepare(&graph, &options, vec![Arc::new(partition)], detail).await?, allowance);
    reply
        .send_once(&app.service, format.into(), view, move |(cuts, _), out| cuts.write(format, out))
        .await
}
