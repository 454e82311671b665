//! One cluster and its members.

use std::sync::Arc;

use axum::{extract::Path, response::Response};
use serde::Deserialize;
use utoipa::IntoParams;

use super::partitions::AtK;
use crate::{
    cluster::{Partition, Plan},
    http::{
        App,
        params::{Id, Wait},
        problem::{Code, Problem},
        query::{Params, from_query, parse},
        reply::{Media, Reply},
    },
    options::{Cutting, values::whole},
    output::{Members, MembersJson},
    service::{Allowance, ReadyGraph},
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
    /// The one partition of `plan`, if it has this cluster, for an answer that takes `own` bytes beside it.
    pub(super) async fn find(
        self,
        graph: &ReadyGraph,
        plan: &Plan,
        own: usize,
    ) -> Result<(Arc<Partition>, Allowance), Problem> {
        let (mut partitions, allowance) =
            graph.partitions(&graph.ks(plan).await?, plan.options(), own).await?;
        partitions[0].cluster(self.0).map_err(|error| Code::ClusterNotFound.because(error))?;
        Ok((partitions.remove(0), allowance))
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
    app: App,
    reply: Reply,
    Path(Id { id }): Path<Id>,
    Path(at): Path<AtK>,
    Path(which): Path<Which>,
    Params((cutting, paging, wait)): Params<(Cutting, Paging, Wait)>,
) -> Result<Response, Problem> {
    let (plan, cluster) = (cutting.at(at.ks()?).plan()?, which.parse()?);
    let graph = wait.for_graph(&app, &id).await?;
    let members = async {
        let limit = paging.limit.unwrap_or(1000) as usize;
        let own = Members::memory(graph.record().facts.node_count, limit);
        let (partition, allowance) = cluster.find(&graph, &plan, own).await?;
        let hierarchy = graph.hierarchy_for(plan.options()).await?;
        let page = move || Members::page(hierarchy, partition, cluster.0, paging.after, limit);
        Ok((graph.compute(page).await?, allowance))
    };
    reply.send(&graph, Media::Json, members, |(members, _), out| members.write_json(out)).await
}
