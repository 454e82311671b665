//! One cluster as a graph of its own.

use axum::{extract::Path, response::Response};

use super::members::Which;
use super::partitions::AtK;
use super::resource::GraphJson;
use super::upload::{Naming, acknowledge};
use crate::{
    http::{
        App,
        params::{Id, Wait},
        part::Part,
        problem::Problem,
        query::Params,
    },
    options::Cutting,
};

/// Store a cluster as a graph
///
/// The new graph has the cluster's nodes with their names, and the edges among them with their weights.
/// It names its `parent`, and outlives it. `objective=modularity` also has its dendrogram of
/// communities built before it is `ready`.
#[utoipa::path(post, path = "/v1/graphs/{id}/partitions/{k}/clusters/{c}/graph", tag = "graphs",
    params(Id, AtK, Which, Cutting, Naming, Part, Wait),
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
    app: App,
    Path(Id { id }): Path<Id>,
    Path(at): Path<AtK>,
    Path(which): Path<Which>,
    Params((cutting, naming, part, wait)): Params<(Cutting, Naming, Part, Wait)>,
) -> Result<Response, Problem> {
    let (plan, cluster) = (cutting.at(at.ks()?).plan()?, which.parse()?);
    let (inside, k) = part.open(&app, &id, &wait).await?.inside(&plan, cluster.0).await?;
    let objective = plan.options().objective.unwrap_or_default();
    let name = naming.name.filter(|name| !name.is_empty());
    let stored = inside.store(name, objective, part.into_parent(id, k, cluster.0)).await?;
    acknowledge(&app, stored, objective, &wait).await
}
