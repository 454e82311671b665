//! The size of a graph, or of a part of it.

use axum::{extract::Path, response::Response};
use serde::Serialize;
use utoipa::ToSchema;

use crate::{
    http::{
        App,
        params::{Id, Wait},
        part::PartParams,
        problem::Problem,
        query::Params,
        reply::{Media, Reply},
    },
    output,
    service::Facts,
};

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
    app: App,
    reply: Reply,
    Path(Id { id }): Path<Id>,
    Params((part, wait)): Params<(PartParams, Wait)>,
) -> Result<Response, Problem> {
    let graph = part.open(&app, &id, &wait).await?;
    let &Facts {
        node_count,
        edge_count,
        total_weight,
        self_loops,
        components,
        largest_component,
        ..
    } = graph.facts();
    let figures = FiguresJson {
        node_count,
        edge_count,
        total_weight,
        self_loops,
        components,
        largest_component,
    };
    reply.send(&graph, Media::Json, async { Ok(figures) }, output::json).await
}
