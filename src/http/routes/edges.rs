//! The graph itself, for drawing.

use axum::response::Response;

use crate::http::params::{Id, Wait};
use crate::http::problem::{Code, Problem};
use crate::http::reply::{Media, Reply};
use crate::http::target::{OnGraph, PartParams};
use crate::output::{self, EdgesJson};

pub(super) const MAX_NODES: usize = 100_000;
const MAX_EDGES: usize = 1_000_000;

/// Get the nodes and edges
///
/// For graphs of up to 100,000 nodes and 1,000,000 edges.
#[utoipa::path(get, path = "/v1/graphs/{id}/edges", tag = "results", params(Id, PartParams, Wait),
    responses((status = 200, description = "The graph.", body = EdgesJson)))]
pub(super) async fn get_edges(
    reply: Reply,
    OnGraph(target, ()): OnGraph<()>,
) -> Result<Response, Problem> {
    let graph = target.open().await?;
    let (nodes, edges) = (graph.facts().node_count, graph.facts().edge_count);
    if nodes > MAX_NODES || edges > MAX_EDGES {
        return Err(Code::GraphTooLarge.because(format!(
            "the graph has {nodes} nodes and {edges} edges, and at most {MAX_NODES} and \
             {MAX_EDGES} are listed; ask for a partition with include=links instead"
        )));
    }
    let loaded = || async { Ok(graph.graph().await?) };
    reply
        .send(&graph, Media::Json, loaded, |it, out| output::json(&EdgesJson::from(&**it), out))
        .await
}
