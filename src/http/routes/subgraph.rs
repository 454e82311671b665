//! One cluster as a graph of its own.

use axum::extract::Path;
use axum::response::Response;

use super::members::Which;
use super::partitions::AtK;
use super::resource::GraphJson;
use super::upload::{Naming, acknowledge};
use crate::cluster::Request;
use crate::http::params::{Id, Wait};
use crate::http::problem::Problem;
use crate::http::target::{OnGraph, PartParams};
use crate::options::Cutting;

/// Store a cluster as a graph
///
/// The new graph has the cluster's nodes with their names and attributes, and the edges among them with their weights.
/// It names its `parent`, has the same `default_objective`, and outlives it. The hierarchy of another
/// `objective` is also built before it is `ready`.
#[utoipa::path(post, path = "/v1/graphs/{id}/partitions/{k}/clusters/{c}/graph", tag = "graphs",
    params(Id, AtK, Which, Cutting, Naming, PartParams, Wait),
    responses(
        (status = 200, description = "It was stored before. A failed build is queued again.",
            body = GraphJson, headers(("Location" = String, description = "The new graph's path."))),
        (status = 201, description = "It is stored, and became ready within `wait`.",
            body = GraphJson, headers(("Location" = String, description = "The new graph's path."))),
        (status = 202, description = "It is stored. `status` tells how its build is doing.",
            body = GraphJson, headers(("Location" = String, description = "The new graph's path."))),
    ),
)]
pub(super) async fn store_cluster(
    Path(at): Path<AtK>,
    Path(which): Path<Which>,
    OnGraph(target, (cutting, naming)): OnGraph<(Cutting, Naming)>,
) -> Result<Response, Problem> {
    let (request, cluster) = (cutting.at(at.ks()?), which.parse()?);
    let target = target.showing_attributes(true);
    let (graph, plan) = target.open_for(request, Request::plan).await?;
    let (inside, k) = graph.inside(&plan, cluster).await?;
    let upfront = plan.options().objective().tree();
    let (keeping, name) = (naming.keeping(), naming.name.filter(|name| !name.is_empty()));
    let stored = inside.store(name, keeping, upfront, target.parent(k, cluster)).await?;
    acknowledge(&target.app, stored, upfront, &target.wait).await
}
