//! One cluster and its members.

use std::sync::Arc;

use axum::{extract::Path, response::Response};
use serde::Deserialize;
use utoipa::IntoParams;

use super::partitions::AtK;
use crate::{
    cluster::{Partition, Plan, Request},
    http::{
        App,
        params::{Id, Wait},
        part::PartParams,
        problem::{Code, Problem},
        query::{Params, from_query, parse},
        reply::{Media, Reply},
    },
    options::{
        Cutting,
        values::{positive, whole},
    },
    output::{Members, MembersJson, Order, Page},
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
    async fn find(
        self,
        graph: &ReadyGraph,
        plan: &Plan,
        own: usize,
    ) -> Result<(Arc<Partition>, Allowance), Problem> {
        let (mut partitions, allowance) =
            graph.partitions(&graph.ks(plan).await?, plan.options(), own).await?;
        self.check(&partitions[0])?;
        Ok((partitions.remove(0), allowance))
    }

    pub(super) fn check(self, partition: &Partition) -> Result<(), Problem> {
        partition.cluster(self.0).map(drop).map_err(|error| Code::ClusterNotFound.because(error))
    }
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Paging {
    /// List them in the order of the graph's `nodes` (the default), or by the `weight` of a member's edges to the others, the
    /// best connected first.
    #[param(inline)]
    order: Option<Order>,
    /// Also list up to this many of the cluster's links to others, the heaviest first.
    #[param(minimum = 1)]
    links: Option<usize>,
    /// The most members to list.
    #[param(minimum = 1, maximum = 1_000_000, default = 1000)]
    limit: Option<u32>,
    /// The `next` of the page before.
    #[param(value_type = Option<String>)]
    after: Option<u32>,
}
from_query!(Paging {
    order: str::parse,
    links: positive,
    limit: whole(1..=1_000_000),
    after: |text| text.parse().map_err(|_| format!("{text:?} is not the `next` of a page")),
});

impl From<Paging> for Page {
    fn from(Paging { order, links, limit, after }: Paging) -> Self {
        Self {
            order: order.unwrap_or_default(),
            after,
            limit: limit.unwrap_or(1000) as usize,
            links,
        }
    }
}

/// Get a cluster and its members
#[utoipa::path(get, path = "/v1/graphs/{id}/partitions/{k}/clusters/{c}", tag = "results",
    params(Id, AtK, Which, Cutting, Paging, PartParams, Wait),
    responses((status = 200, description = "The cluster.", body = MembersJson)))]
pub(super) async fn get_cluster(
    app: App,
    reply: Reply,
    Path(Id { id }): Path<Id>,
    Path(at): Path<AtK>,
    Path(which): Path<Which>,
    Params((cutting, paging, part, wait)): Params<(Cutting, Paging, PartParams, Wait)>,
) -> Result<Response, Problem> {
    let (request, cluster) = (cutting.at(at.ks()?), which.parse()?);
    let (graph, plan) = part.open_for(&app, &id, &wait, request, Request::plan).await?;
    let members = async {
        let page = Page::from(paging);
        let own = page.memory(graph.facts().node_count);
        let (partition, allowance) = cluster.find(&graph, &plan, own).await?;
        let nodes = graph.graph().await?;
        Ok((
            graph.compute(move || Members::new(nodes, partition, cluster.0, page)).await?,
            allowance,
        ))
    };
    reply.send(&graph, Media::Json, members, |(members, _), out| members.write_json(out)).await
}
