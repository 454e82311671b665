//! Single nodes.

use axum::extract::Path;
use axum::response::Response;
use futures_util::future::OptionFuture;
use serde::Deserialize;
use utoipa::IntoParams;

use crate::cluster::Request;
use crate::http::params::{Describing, Id, Wait};
use crate::http::problem::Problem;
use crate::http::query::from_query;
use crate::http::reply::{Media, Reply};
use crate::http::target::{OnGraph, PartParams};
use crate::options::values::whole;
use crate::options::{Cutting, Ks};
use crate::output::{self, Matches, MatchesJson, NodeJson};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub(super) struct Which {
    /// The node's id, percent-encoded.
    #[param(example = "d")]
    node: String,
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Across {
    /// Up to 64 values of k, with commas between them. The default is `auto`.
    #[param(inline, example = "2,4")]
    k: Option<Ks>,
}
from_query!(Across { k: str::parse });

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Search {
    /// A part of the id or name, in any letter case and with or without accents. Without it, every node matches.
    #[param(example = "d")]
    q: Option<String>,
    /// Search only among the neighbours of the node with this id, the heaviest edge first.
    neighbors_of: Option<String>,
    /// The most nodes to list.
    #[param(minimum = 1, maximum = 1000, default = 20)]
    limit: Option<u32>,
}
from_query!(Search { q: str::parse, neighbors_of: str::parse, limit: whole(1..=1000) });

/// Get a node's cluster at each k
#[utoipa::path(get, path = "/v1/graphs/{id}/nodes/{node}", tag = "results",
    params(Id, Which, Across, Cutting, Describing, PartParams, Wait),
    responses((status = 200, description = "The node.", body = NodeJson)))]
pub(super) async fn get_node(
    reply: Reply,
    Path(Which { node }): Path<Which>,
    OnGraph(target, (across, cutting, describing)): OnGraph<(Across, Cutting, Describing)>,
) -> Result<Response, Problem> {
    let request = cutting.at(across.k.unwrap_or_default());
    let target = target.showing_attributes(describing.lists_attributes());
    let (graph, plan) = target.open_for(request, Request::plan).await?;
    let found = || async {
        let index = graph.node(node).await?;
        let (partitions, permit) =
            graph.partitions(&graph.ks(&plan).await?, plan.options(), 0).await?;
        let attributes = describing.attributes(&graph).await?;
        Ok((graph.graph().await?, attributes, index, partitions, permit))
    };
    reply
        .send(&graph, Media::Json, found, |(nodes, attributes, index, partitions, _), out| {
            output::json(&NodeJson::new((nodes, attributes.as_deref()), *index, partitions), out)
        })
        .await
}

/// Search for nodes, or list the neighbours of one
#[utoipa::path(get, path = "/v1/graphs/{id}/nodes", tag = "results",
    params(Id, Search, Across, Cutting, Describing, PartParams, Wait),
    responses((status = 200, description = "The best matches.", body = MatchesJson)))]
pub(super) async fn search_nodes(
    reply: Reply,
    OnGraph(target, (search, across, cutting, describing)): OnGraph<(
        Search,
        Across,
        Cutting,
        Describing,
    )>,
) -> Result<Response, Problem> {
    let request = cutting.at(across.k.unwrap_or_default());
    let target = target.showing_attributes(describing.lists_attributes());
    let (graph, plan) = target.open_for(request, Request::plan).await?;
    let found = || async {
        let (text, limit) = (search.q.unwrap_or_default(), search.limit.unwrap_or(20) as usize);
        let centre =
            OptionFuture::from(search.neighbors_of.map(|id| graph.node(id))).await.transpose()?;
        let ks = graph.ks(&plan).await?;
        let (partitions, permit) =
            graph.partitions(&ks, plan.options(), Matches::memory(limit, ks.len())).await?;
        let (nodes, attributes) = (graph.graph().await?, describing.attributes(&graph).await?);
        let search = move || {
            (Matches::search(&nodes, &text, centre, limit), nodes, attributes, partitions, permit)
        };
        Ok(graph.compute(search).await?)
    };
    reply
        .send(&graph, Media::Json, found, |(found, nodes, attributes, partitions, _), out| {
            output::json(&found.json((nodes, attributes.as_deref()), partitions), out)
        })
        .await
}
