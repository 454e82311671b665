//! A partition from given labels, and its clusters.

use axum::body::Body;
use axum::extract::Path;
use axum::http::HeaderMap;
use axum::response::Response;

use super::documents::LabelsBody;
use super::files::{Binary, BinaryExport, Form, TextExport};
use super::members::{self, Paging, Which};
use super::outline::Outline;
use super::partitions::Showing;
use crate::cluster::Request;
use crate::http::body::File;
use crate::http::params::{Describing, Id, Wait};
use crate::http::problem::Problem;
use crate::http::reply::{Media, Reply};
use crate::http::target::{OnGraph, PartParams};
use crate::input::ReadOptions;
use crate::options::{Cutting, Ks, LabelReading, Updating};
use crate::output::{MembersJson, Origin, Page, PartitionJson};

/// Refine, score or update given labels
///
/// The body is a partition in any format that this service gives, of this or any other graph, or any
/// table of nodes and labels. With `refine=none` it is only scored. Labels from 0 to k-1 stay their
/// clusters' ids, and nodes without a label join their neighbours. After an `update`, CSV, Parquet and
/// GraphML hold the labels in place of the ids. Nothing is stored, so a read key will do.
#[utoipa::path(post, path = "/v1/graphs/{id}/partitions", tag = "results",
    params(Id, Cutting, Updating, Showing, LabelReading, PartParams, Wait),
    request_body(description = "Nodes and their labels. It may be compressed.", content(
        (inline(LabelsBody) = "application/json", example = json!({"nodes": ["a", "b", "d"], "labels": [0, 0, 1]})),
        (inline(Binary) = "application/octet-stream", example = "node,k2\na,0\nb,0\nd,1\n"),
        (Form = "multipart/form-data"),
    )),
    responses((status = 200, description = "The partition.", content(
        (PartitionJson = "application/json"),
        (TextExport = "text/csv", example = "node,k2\na,0\nb,0\nc,0\nd,1\ne,1\nf,1\n"),
        (BinaryExport = "application/vnd.apache.parquet"),
        (TextExport = "application/graphml+xml"),
    ))),
)]
pub(super) async fn refine_labels(
    reply: Reply,
    OnGraph(target, (cutting, updating, showing, reading)): OnGraph<(
        Cutting,
        Updating,
        Showing,
        LabelReading,
    )>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Problem> {
    let request = updating.of(cutting.at(Ks::default()));
    let detail = showing.choose(&reply, Origin::Labels)?;
    let target = target.showing_attributes(detail.uses_attributes());
    let (graph, options) = target.open_for(request, Request::plan_labels).await?;
    let file = File::open(&headers, body, &target.app).await?;
    let (reading, content) = file.into_parts(ReadOptions::from(reading));
    let outline = Outline::new(&graph, detail).await?;
    let own = |k| outline.memory(&[k]);
    let (partition, permit) = outline.graph.partition_from(reading, content, &options, own).await?;
    let hierarchy = graph.hierarchy_for(partition.k(), &options).await?;
    let view = (outline.finish(hierarchy, vec![partition]).await?, permit);
    reply.send_once(&graph, detail.format.into(), view, |(cuts, _), out| cuts.write(out)).await
}

/// Get a cluster of the partition from given labels
///
/// The body and the options of the cut are those of `POST partitions`. A read key will do.
#[utoipa::path(post, path = "/v1/graphs/{id}/clusters/{c}", tag = "results",
    params(Id, Which, Cutting, Updating, Paging, Describing, LabelReading, PartParams, Wait),
    request_body(description = "Nodes and their labels. It may be compressed.", content(
        (inline(LabelsBody) = "application/json", example = json!({"nodes": ["a", "b", "d"], "labels": [0, 0, 1]})),
        (inline(Binary) = "application/octet-stream", example = "node,k2\na,0\nb,0\nd,1\n"),
        (Form = "multipart/form-data"),
    )),
    responses((status = 200, description = "The cluster.", body = MembersJson)),
)]
pub(super) async fn get_labelled_cluster(
    reply: Reply,
    Path(which): Path<Which>,
    OnGraph(target, (cutting, updating, paging, describing, reading)): OnGraph<(
        Cutting,
        Updating,
        Paging,
        Describing,
        LabelReading,
    )>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Problem> {
    let request = updating.of(cutting.at(Ks::default()));
    let (cluster, page) = (which.parse()?, Page::from(paging));
    let target = target.showing_attributes(describing.lists_attributes());
    let (graph, options) = target.open_for(request, Request::plan_labels).await?;
    let file = File::open(&headers, body, &target.app).await?;
    let (reading, content) = file.into_parts(ReadOptions::from(reading));
    let own = |_| page.memory(graph.facts().node_count);
    let (partition, permit) = graph.partition_from(reading, content, &options, own).await?;
    let view = (members::list(&graph, partition, cluster, (page, &describing)).await?, permit);
    reply.send_once(&graph, Media::Json, view, |(members, _), out| members.write_json(out)).await
}
