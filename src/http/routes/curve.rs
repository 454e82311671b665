//! The curve that guides the choice of k.

use axum::response::Response;
use strum::{Display, EnumString, VariantArray};
use utoipa::{IntoParams, ToSchema};

use crate::advice::UnknownValue;
use crate::cluster::{Objective, Request, Scope, Select, leave_out};
use crate::http::params::{Id, Wait};
use crate::http::problem::Problem;
use crate::http::query::from_query;
use crate::http::reply::{Media, Reply};
use crate::http::target::{OnGraph, PartParams};
use crate::options::values::{choice, positive};
use crate::output::CurveJson;

/// The refinements that are quick enough for every k of a curve.
#[derive(Clone, Copy, PartialEq, Display, EnumString, VariantArray, ToSchema)]
#[strum(serialize_all = "lowercase")]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[schema(rename_all = "lowercase")]
enum Refinement {
    None,
    Nodes,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Range {
    /// The curve of the dendrogram for `ncut` or for `modularity`. The default is the graph's own.
    objective: Option<Objective>,
    /// The first k. The default range is that of `auto`.
    #[param(minimum = 1)]
    min_k: Option<usize>,
    /// The last k.
    #[param(minimum = 1)]
    max_k: Option<usize>,
    /// The curve of `all` of the graph (the default) or of its `largest` component.
    components: Option<Scope>,
    /// `none` (the default), or `nodes` to refine each k first, which bounds the range.
    #[param(inline)]
    refine: Option<Refinement>,
    /// What `auto` would go by. With `codelength` the default range reaches past the shortest description,
    /// which is the `suggested_k`. `refined` is the same as `refine=nodes`.
    select: Option<Select>,
}
from_query!(Range {
    objective: choice,
    min_k: positive,
    max_k: positive,
    components: choice,
    refine: str::parse,
    select: str::parse,
});

/// Get the scores by k, and the ranked peaks
#[utoipa::path(get, path = "/v1/graphs/{id}/curve", tag = "results", params(Id, Range, PartParams, Wait),
    responses((status = 200, description = "The curve.", body = CurveJson)))]
pub(super) async fn get_curve(
    reply: Reply,
    OnGraph(target, range): OnGraph<Range>,
) -> Result<Response, Problem> {
    let Range { objective, min_k, max_k, components, refine, select } = range;
    leave_out([("refine", refine.is_some() && select.is_some())], "select decides the curve")?;
    let select = select.or((refine == Some(Refinement::Nodes)).then_some(Select::Refined));
    let request = Request { objective, min_k, max_k, components, select, ..Request::default() };
    let (graph, options) = target.open_for(request, Request::plan_curve).await?;
    let curve = || async {
        let curve = graph.curve(&options).await?;
        Ok((graph.admit_answer(curve.heap_size(), curve.bytes()).await?, curve))
    };
    reply
        .send(&graph, Media::Json, curve, move |(_, curve), out| {
            CurveJson::write(curve, &options, out)
        })
        .await
}
