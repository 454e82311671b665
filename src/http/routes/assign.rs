//! The clusters of new points.

use axum::body::Body;
use axum::extract::Path;
use axum::http::HeaderMap;
use axum::response::Response;
use utoipa::IntoParams;

use super::documents::PointList;
use super::files::{Binary, BinaryExport, Form, TextExport};
use super::partitions::AtK;
use crate::cluster::Request;
use crate::http::body::File;
use crate::http::params::{Id, Wait};
use crate::http::problem::{Code, Problem};
use crate::http::query::from_query;
use crate::http::reply::Reply;
use crate::http::target::{OnGraph, PartParams};
use crate::input::{BadEdges, Decimal, Delimiter, ReadOptions};
use crate::options::{Cutting, Reading, values::boolean};
use crate::output::{AssignmentsJson, CutsFormat};

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Assigning {
    /// `json`, or `csv` or `parquet` with one row a point. `Accept` chooses among them by default.
    format: Option<CutsFormat>,
    /// The column of the new points' ids, or `none` to number their rows from 0.
    id: Option<String>,
    /// The columns of their coordinates, as on an upload. Columns with names are matched to the graph's by those.
    columns: Option<String>,
    /// Whether each column is a point. By default it is if that was so in the graph's file, and this one
    /// has the same format.
    transpose: Option<bool>,
    /// For a point that cannot be read: `reject` the file (the default), or `skip` the point.
    bad_edges: Option<BadEdges>,
    /// Whether a table's first row holds column names.
    header: Option<bool>,
    /// What separates a table's fields.
    delimiter: Option<Delimiter>,
    /// The decimal mark.
    decimal: Option<Decimal>,
    /// The text encoding.
    encoding: Option<String>,
    /// The sheet of a workbook that holds the points.
    sheet: Option<String>,
    /// The file in an archive that holds the points.
    member: Option<String>,
}
from_query!(Assigning {
    format: str::parse,
    id: str::parse,
    columns: str::parse,
    transpose: boolean,
    bad_edges: str::parse,
    header: boolean,
    delimiter: str::parse,
    decimal: str::parse,
    encoding: str::parse,
    sheet: str::parse,
    member: str::parse,
});

impl From<Assigning> for ReadOptions {
    fn from(given: Assigning) -> Self {
        let Assigning {
            id,
            columns,
            transpose,
            bad_edges,
            header,
            delimiter,
            decimal,
            encoding,
            sheet,
            member,
            ..
        } = given;
        Reading {
            id,
            columns,
            transpose,
            bad_edges,
            header,
            delimiter,
            decimal,
            encoding,
            sheet,
            member,
            ..Reading::default()
        }
        .into()
    }
}

/// Assign new points to clusters
///
/// The body is up to 100,000 points, in any format that an upload of points takes. Each joins the cluster that
/// has most of the weight of its nearest neighbours, and one that equals a stored point gets the same as that.
/// With `outliers=true`, a point that is far from all gets null. Nothing is stored, so a read key will do.
#[utoipa::path(post, path = "/v1/graphs/{id}/partitions/{k}/assign", tag = "results",
    params(Id, AtK, Cutting, Assigning, PartParams, Wait),
    request_body(description = "Points with the coordinates of the graph's. It may be compressed.", content(
        (PointList = "application/json", example = json!({"ids": ["new"], "points": [[0.1, 0.2]]})),
        (inline(Binary) = "application/octet-stream", example = "x,y\n0.1,0.2\n"),
        (Form = "multipart/form-data"),
    )),
    responses((status = 200, description = "The new points' clusters.", content(
        (AssignmentsJson = "application/json"),
        (TextExport = "text/csv", example = "node,k2,strength\nnew,0,0.93\n"),
        (BinaryExport = "application/vnd.apache.parquet"),
    ))),
)]
pub(super) async fn assign_points(
    reply: Reply,
    Path(at): Path<AtK>,
    OnGraph(target, (cutting, assigning)): OnGraph<(Cutting, Assigning)>,
    headers: HeaderMap,
    body: Body,
) -> Result<Response, Problem> {
    let format = AssignmentsJson::check("format", assigning.format.unwrap_or(reply.preferred()))
        .map_err(|why| Code::InvalidCombination.advising(why))?;
    let (graph, plan) = target.open_for(cutting.at(at.ks()?), Request::plan).await?;
    let (reading, content) =
        File::open(&headers, body, &target.app).await?.into_parts(assigning.into());
    let own = |points| AssignmentsJson::memory(points, format);
    let view = graph.assign(&plan, reading, content, own).await?;
    reply
        .send_once(&graph, format.into(), view, move |(all, _), out| {
            AssignmentsJson::write(all, format, out)
        })
        .await
}
