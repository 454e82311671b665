//! The curve that guides the choice of k.

use axum::{extract::Path, response::Response};
use utoipa::IntoParams;

use crate::{
    cluster::{CurveOptions, Refine, Scope},
    http::{
        State,
        params::{Id, Wait, scope},
        problem::Problem,
        query::{Params, from_query},
        reply::{Media, Reply},
    },
    options::{
        Scopes,
        values::{one_of, positive, words},
    },
    output::CurveJson,
};

const REFINEMENTS: [Refine; 2] = [Refine::None, Refine::Nodes];
words!(enum Refinements = REFINEMENTS);

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Range {
    /// The first k. The default range is that of `auto`.
    #[param(minimum = 1)]
    min_k: Option<usize>,
    /// The last k.
    #[param(minimum = 1)]
    max_k: Option<usize>,
    /// The curve of `all` of the graph (the default) or of its `largest` component.
    #[param(inline, value_type = Option<Scopes>)]
    components: Option<Scope>,
    /// `none` (the default), or `nodes` to refine each k first, which bounds the range.
    #[param(inline, value_type = Option<Refinements>)]
    refine: Option<Refine>,
}
from_query!(Range {
    min_k: positive,
    max_k: positive,
    components: scope,
    refine: |text| one_of(&REFINEMENTS, text),
});

/// Get NAssoc and curvature by k, and the ranked peaks
#[utoipa::path(get, path = "/v1/graphs/{id}/curve", tag = "results", params(Id, Range, Wait),
    responses((status = 200, description = "The curve.", body = CurveJson)))]
pub(super) async fn get_curve(
    app: State,
    reply: Reply,
    Path(Id { id }): Path<Id>,
    Params((range, wait)): Params<(Range, Wait)>,
) -> Result<Response, Problem> {
    let options = CurveOptions {
        objective: None,
        min_k: range.min_k,
        max_k: range.max_k,
        scope: range.components.unwrap_or_default(),
        refined: range.refine == Some(Refine::Nodes),
    };
    let graph = wait.for_graph(&app, &id).await?;
    let curve = async { Ok(graph.curve(&options).await?) };
    reply.send(&graph, Media::Json, curve, |curve, out| CurveJson::write(curve, out)).await
}
