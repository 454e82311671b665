//! The coordinates of points, for drawing.

use axum::response::Response;

use super::edges::MAX_NODES;
use crate::http::params::{Id, Wait};
use crate::http::problem::{Code, Problem};
use crate::http::reply::{Media, Reply};
use crate::http::target::{OnGraph, PartParams};
use crate::output::{self, PointsJson};

const MAX_DIMENSIONS: usize = 3;

/// Get the coordinates of the nodes
///
/// For graphs that were uploaded as points of up to 3 dimensions, and for up to 100,000 of those.
#[utoipa::path(get, path = "/v1/graphs/{id}/points", tag = "results", params(Id, PartParams, Wait),
    responses((status = 200, description = "The points.", body = PointsJson)))]
pub(super) async fn get_points(
    reply: Reply,
    OnGraph(target, ()): OnGraph<()>,
) -> Result<Response, Problem> {
    let graph = target.open().await?;
    let (whole, nodes) = (&graph.record().facts, graph.facts().node_count);
    let Some(dimensions @ ..=MAX_DIMENSIONS) = whole.search.as_ref().and(whole.input.dimensions)
    else {
        return Err(Code::NoPoints.because(format!(
            "only a graph that was uploaded with kind=points, in up to {MAX_DIMENSIONS} dimensions, \
             has coordinates to draw; ask for its edges instead"
        )));
    };
    if nodes > MAX_NODES {
        return Err(Code::GraphTooLarge.because(format!(
            "the graph has {nodes} points, and at most {MAX_NODES} are listed; ask for those of one \
             cluster with within=k:20,cluster:3"
        )));
    }
    let points = || async { Ok((graph.graph().await?, graph.coordinates().await?)) };
    reply
        .send(&graph, Media::Json, points, move |(nodes, (coordinates, _)), out| {
            output::json(&PointsJson::new(nodes, coordinates, dimensions), out)
        })
        .await
}
