//! Nested levels of clusters, and their update.

use axum::body::Body;
use axum::http::HeaderMap;
use axum::response::Response;
use utoipa::IntoParams;

use super::documents::LevelsBody;
use super::files::{Binary, BinaryExport, Form, TextExport};
use super::outline::Outline;
use super::partitions::Showing;
use crate::cluster::Request;
use crate::http::body::File;
use crate::http::params::{Id, Wait};
use crate::http::problem::Problem;
use crate::http::query::from_query;
use crate::http::reply::Reply;
use crate::http::target::{OnGraph, PartParams};
use crate::input::ReadOptions;
use crate::options::{Cutting, Ks, LabelReading};
use crate::output::{Origin, PartitionsJson};
use crate::service::Levels;

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Scales {
    /// The number of clusters on each of up to 64 levels, with commas between them. The default is the
    /// graph's own scales, or with `max_size` as many levels below `auto` as that takes.
    #[param(inline, value_type = Option<Ks>, example = "2,4")]
    k: Option<Ks>,
}
from_query!(Scales { k: str::parse });

/// Get nested levels of clusters
///
/// The levels go from coarse to fine, and each cluster lies within its `parent` on the level before.
#[utoipa::path(get, path = "/v1/graphs/{id}/levels", tag = "results",
    params(Id, Scales, Cutting, Showing, PartParams, Wait),
    responses((status = 200, description = "The levels.", content(
        (PartitionsJson = "application/json"),
        (TextExport = "text/csv", example = "node,level0,level1\na,0,0\nb,0,0\nc,0,0\nd,0,1\ne,0,1\nf,0,1\n"),
        (BinaryExport = "application/vnd.apache.parquet"),
        (TextExport = "application/graphml+xml"),
    ))),
)]
pub(super) async fn get_levels(
    reply: Reply,
    OnGraph(target, (scales, cutting, showing)): OnGraph<(Scales, Cutting, Showing)>,
) -> Result<Response, Problem> {
    let request = cutting.at(scales.k.unwrap_or_default());
    let detail = showing.choose(&reply, Origin::SeveralKs)?;
    let target = target.showing_attributes(detail.uses_attributes());
    let (graph, plan) = target.open_for(request, Request::plan_levels).await?;
    let cuts = || async {
        let outline = Outline::new(&graph, detail).await?;
        let Levels { hierarchy, partitions, permit } =
            outline.graph.levels(&plan, |ks| outline.memory(ks)).await?;
        Ok((outline.finish(hierarchy, partitions).await?, permit))
    };
    reply.send(&graph, detail.format.into(), cuts, |(cuts, _), out| cuts.write(out)).await
}

/// Update given levels
///
/// The body is an earlier answer of `levels`, of this or any other graph, with up to 80 levels. Its clusters
/// are carried forward with as few changes as can be, and keep their labels. CSV, Parquet and GraphML hold
/// those labels, so that each answer can be the next body. Nothing is stored, so a read key will do.
#[utoipa::path(post, path = "/v1/graphs/{id}/levels", tag = "results",
    params(Id, Cutting, Showing, LabelReading, PartParams, Wait),
    request_body(description = "Nodes and their labels on each level. It may be compressed.", content(
        (inline(LevelsBody) = "application/json", example = json!({"partitions": [
            {"level": 0, "nodes": ["a", "b", "d"], "labels": [0, 0, 1]}]})),
        (inline(Binary) = "application/octet-stream", example = "node,level0,level1\na,0,0\nb,0,0\nd,0,1\n"),
        (Form = "multipart/form-data"),
    )),
    responses((status = 200, description = "The levels.", content(
        (PartitionsJson = "application/json"),
        (TextExport = "text/csv", example = "node,level0,level1\na,0,0\nb,0,0\nc,0,0\nd,0,1\ne,0,1\nf,0,1\n"),
        (BinaryExport = "application/vnd.apache.parquet"),
        (TextExport = "application/graphml+xml"),
    ))),
)]
pub(super) async fn update_levels(
    reply: Reply,
    OnGraph(target, (cutting, showing, reading)): OnGraph<(Cutting, Showing, LabelReading)>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Problem> {
    let detail = showing.choose(&reply, Origin::GivenLevels)?;
    let target = target.showing_attributes(detail.uses_attributes());
    let (graph, options) = target.open_for(cutting.at(Ks::default()), Request::plan_update).await?;
    let file = File::open(&headers, body, &target.app).await?;
    let (reading, content) = file.into_parts(ReadOptions::from(reading));
    let outline = Outline::new(&graph, detail).await?;
    let Levels { hierarchy, partitions, permit } =
        outline.graph.levels_from(reading, content, &options, |ks| outline.memory(ks)).await?;
    let view = (outline.finish(hierarchy, partitions).await?, permit);
    reply.send_once(&graph, detail.format.into(), view, |(cuts, _), out| cuts.write(out)).await
}
