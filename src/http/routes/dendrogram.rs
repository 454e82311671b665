//! The tree of merges.

use axum::{extract::Path, response::Response};
use utoipa::{
    IntoParams, PartialSchema, ToSchema,
    openapi::{OneOfBuilder, RefOr, Schema},
};

use crate::{
    cluster::{CutOptions, Objective, Refine, Scope},
    http::{
        State,
        params::{Id, Wait, scope},
        problem::{Code, Problem},
        query::{Params, from_query},
        reply::{Media, Reply},
    },
    options::{
        Scopes,
        values::{choices, positive},
    },
    output::{DendrogramJson, LinkageJson, Tree},
    service::ReadyGraph,
};

choices! {
    enum Format {
        Json = "json",
        Scipy = "scipy",
        Newick = "newick",
    }
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Export {
    /// `json` (the default), `scipy` for a linkage matrix, or `newick`.
    #[param(inline)]
    format: Option<Format>,
    /// Keep only the tree above this many clusters. Leaf i is then cluster i of the unrefined cut.
    #[param(minimum = 1)]
    top: Option<usize>,
    /// With `top`: the tree of `all` of the graph (the default) or of its `largest` component.
    #[param(inline, value_type = Option<Scopes>)]
    components: Option<Scope>,
}
from_query!(Export { format: str::parse, top: positive, components: scope });

/// Get the dendrogram
#[utoipa::path(get, path = "/v1/graphs/{id}/dendrogram", tag = "results", params(Id, Export, Wait),
    responses((status = 200, description = "The tree, in the format asked for.", content(
        (inline(EitherJson) = "application/json"),
        (String = "text/plain", example = "(c:2,(a:1,b:1):1);\n"),
    ))),
)]
pub(super) async fn get_dendrogram(
    app: State,
    reply: Reply,
    Path(Id { id }): Path<Id>,
    Params((export, wait)): Params<(Export, Wait)>,
) -> Result<Response, Problem> {
    let graph = wait.for_graph(&app, &id).await?;
    let tree = tree(&graph, export.top, export.components.unwrap_or_default());
    match export.format.unwrap_or(Format::Json) {
        Format::Json => reply.send(&graph, Media::Json, tree, Tree::write_json).await,
        Format::Scipy => reply.send(&graph, Media::Json, tree, Tree::write_linkage).await,
        Format::Newick => reply.send(&graph, Media::Text, tree, Tree::write_newick).await,
    }
}

async fn tree(graph: &ReadyGraph, top: Option<usize>, scope: Scope) -> Result<Tree, Problem> {
    let facts = &graph.record().facts;
    let k = match (top, scope) {
        (None, Scope::All) => return Ok(Tree::Whole(graph.hierarchy(Objective::Ncut).await?)),
        (None, Scope::Largest) => Err(Code::InvalidCombination
            .because("components=largest needs top, as in top=50, or must be left out"))?,
        (Some(top), Scope::All) => top.min(facts.node_count),
        (Some(top), Scope::Largest) => top.min(facts.largest_component),
    };
    let unrefined = CutOptions { refine: Refine::None, scope, ..CutOptions::default() };
    let cut = graph.partition(k, &unrefined).await?;
    let hierarchy = graph.hierarchy_for(&unrefined).await?;
    Ok(graph.compute(move || Tree::above(&hierarchy, &cut)).await?)
}

/// The schema of the two JSON formats.
enum EitherJson {}

impl PartialSchema for EitherJson {
    fn schema() -> RefOr<Schema> {
        OneOfBuilder::new().item(DendrogramJson::schema()).item(LinkageJson::schema()).into()
    }
}

impl ToSchema for EitherJson {
    fn schemas(schemas: &mut Vec<(String, RefOr<Schema>)>) {
        DendrogramJson::schemas(schemas);
    }
}
