//! The size of a graph, or of a part of it.

use axum::response::Response;
use serde::Serialize;
use utoipa::ToSchema;

use crate::http::params::{Id, Wait};
use crate::http::problem::Problem;
use crate::http::reply::{Media, Reply};
use crate::http::target::{OnGraph, PartParams};
use crate::output;

/// Each figure means the same as in the graph resource.
#[derive(Serialize, ToSchema)]
#[schema(as = Figures, examples(json!({
    "node_count": 17, "edge_count": 35, "total_weight": 35.0, "self_loops": 0, "components": 1,
    "largest_component": 17
})))]
struct FiguresJson {
    node_count: usize,
    edge_count: usize,
    total_weight: f64,
    self_loops: usize,
    components: usize,
    largest_component: usize,
}

/// Get the figures of a part of the graph
#[utoipa::path(get, path = "/v1/graphs/{id}/figures", tag = "results", params(Id, PartParams, Wait),
    responses((status = 200, description = "The figures.", body = FiguresJson)))]
pub(super) async fn get_figures(
    reply: Reply,
    OnGraph(target, ()): OnGraph<()>,
) -> Result<Response, Problem> {
    let graph = target.open().await?;
    let facts = graph.facts();
    let figures = FiguresJson {
        node_count: facts.node_count,
        edge_count: facts.edge_count,
        total_weight: facts.total_weight,
        self_loops: facts.self_loops,
        components: facts.components,
        largest_component: facts.largest_component,
    };
    reply.send(&graph, Media::Json, || async { Ok(figures) }, output::json).await
}
