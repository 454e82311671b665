//! One cluster and its members.

use std::sync::Arc;

use axum::{extract::Path, response::Response};
use serde::Deserialize;
use utoipa::IntoParams;

use super::partitions::AtK;
use crate::{
    cluster::{Partition, Plan},
    http::{
        State,
        params::{Id, Wait},
        problem::{Code, Problem},
        query::{Params, from_query, parse},
        reply::{Media, Reply},
    },
    options::{Cutting, values::whole},
    output::{Members, MembersJson},
    service::ReadyGraph,
};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub(super) struct Which {
    /// The cluster's id, from 0 to k-1.
    #[param(value_type = u32, example = 0)]
    c: String,
}

#[derive(Clone, Copy)]
pub(super) struct ClusterId(pub u32);

impl Which {
    pub(super) fn parse(&self) -> Result<ClusterId, Problem> {
        parse("cluster", &self.c, |text| {
            let id = text.parse().map(ClusterId);
            id.map_err(|_| format!("{text:?} is not a whole number from 0 to k-1"))
        })
    }
}

impl ClusterId {
    /// The one partition of `plan`, if it has this cluster.
    pub(super) async fn find(
        self,
        graph: &ReadyGraph,
        plan: &Plan,
    ) -> Result<Arc<Partition>, Problem> {
        let partition = graph.partitions(plan).await?.remove(0);
        partition.cluster(self.0).map_err(|error| Code::ClusterNotFound.because(error))?;
        Ok(partition)
    }
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Paging {
    /// The most members to list.
    #[param(minimum = 1, maximum = 1_000_000, default = 1000)]
    limit: Option<u32>,
    /// The `next` of the page before.
    #[param(value_type = Option<String>)]
    after: Option<u32>,
}
from_query!(Paging {
    limit: whole(1..=1_000_000),
    after: |text| text.parse().map_err(|_| format!("{text:?} is not the `next` of a page")),
});

/// Get a cluster and its members
#[utoipa::path(get, path = "/v1/graphs/{id}/partitions/{k}/clusters/{c}", tag = "results",
    params(Id, AtK, Which, Cutting, Paging, Wait),
    responses((status = 200, description = "The cluster.", body = MembersJson)))]
pub(super) async fn get_cluster(
    app: State,
    reply: Reply,
    Path(Id { id }): Path<Id>,
    Path(at): Path<AtK>,
    Path(which): Path<Which>,
    Params((cutting, paging, wait)): Params<(Cutting, Paging, Wait)>,
) -> Result<Response, Problem> {
    let (plan, cluster) = (cutting.at(at.ks()?).plan()?, which.parse()?);
    let graph = wait.for_graph(&app, &id).await?;
    let members = async {
        let partition = cluster.find(&graph, &plan).await?;
        let hierarchy = graph.hierarchy_for(plan.options()).await?;
        let limit = paging.limit.unwrap_or(1000) as usize;
        let page = move || Members::page(hierarchy, partition, cluster.0, paging.after, limit);
        Ok(graph.compute(page).await?)
    };
    reply.send(&graph, Media::Json, members, Members::write_json).await
}
