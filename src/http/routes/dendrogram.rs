//! The tree of merges.

use axum::response::Response;
use utoipa::{IntoParams, ToSchema};

use super::files::TextExport;
use crate::cluster::{Objective, Request, Scope, TreePlan};
use crate::http::params::{Id, Wait};
use crate::http::problem::Problem;
use crate::http::query::from_query;
use crate::http::reply::{Media, Reply};
use crate::http::target::{OnGraph, PartParams};
use crate::options::values::{choice, positive};
use crate::output::{DendrogramJson, LinkageJson, Tree, TreeFormat};
use crate::service::{Permit, ReadyGraph};

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Export {
    /// The dendrogram for `ncut` or for `modularity`. The default is the graph's own.
    objective: Option<Objective>,
    /// `json` (the default), `scipy` for a linkage matrix, or `newick`.
    format: Option<TreeFormat>,
    /// Keep only the tree above this many clusters. Leaf i is then cluster i of the unrefined cut.
    #[param(minimum = 1)]
    top: Option<usize>,
    /// With `top`, this chooses the tree of `all` of the graph (the default) or of its `largest` component.
    components: Option<Scope>,
}
from_query!(Export { objective: choice, format: str::parse, top: positive, components: choice });

/// Get the dendrogram
#[utoipa::path(get, path = "/v1/graphs/{id}/dendrogram", tag = "results", params(Id, Export, PartParams, Wait),
    responses((status = 200, description = "The tree, in the format asked for.", content(
        (inline(EitherJson) = "application/json"),
        (TextExport = "text/plain", example = "(c:2,(a:1,b:1):1);\n"),
    ))),
)]
pub(super) async fn get_dendrogram(
    reply: Reply,
    OnGraph(target, export): OnGraph<Export>,
) -> Result<Response, Problem> {
    let Export { objective, format, top, components } = export;
    let request = Request { objective, components, ..Request::default() };
    let format = format.unwrap_or(TreeFormat::Json);
    let media = if matches!(format, TreeFormat::Newick) { Media::Text } else { Media::Json };
    let (graph, plan) = target.open_for(request, |it| it.plan_tree(top)).await?;
    let tree = || tree(&graph, plan, format);
    reply.send(&graph, media, tree, move |(tree, _), out| tree.write(format, out)).await
}

async fn tree(
    graph: &ReadyGraph,
    plan: TreePlan,
    format: TreeFormat,
) -> Result<(Tree, Permit), Problem> {
    let hierarchy = graph.hierarchy(plan.tree).await?;
    let leaves = plan.leaves(&hierarchy);
    let own = Tree::memory(graph.facts().node_count, leaves.map(|(k, _)| k), format);
    let Some((k, options)) = leaves else {
        let permit = graph.admit_answer(own, hierarchy.bytes()).await?;
        return Ok((Tree::whole(Box::new(hierarchy)), permit));
    };
    let (cuts, permit) = graph.partitions(&[k], &options, own).await?;
    Ok(graph.compute(move || (Tree::above(Box::new(hierarchy), &cuts[0]), permit)).await?)
}

/// The tree as `json` or as `scipy`.
#[derive(serde::Serialize, ToSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "only its schema is used")]
enum EitherJson<'a> {
    Merges(DendrogramJson<'a>),
    Linkage(LinkageJson<'a>),
}
