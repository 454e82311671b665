//! One cluster and its members.

use axum::extract::Path;
use axum::response::Response;
use serde::Deserialize;
use utoipa::IntoParams;

use super::partitions::AtK;
use crate::cluster::{Partition, Request};
use crate::http::params::{Describing, Id, Wait};
use crate::http::problem::{Code, Problem};
use crate::http::query::{from_query, parse};
use crate::http::reply::{Media, Reply};
use crate::http::target::{OnGraph, PartParams};
use crate::options::Cutting;
use crate::options::values::{positive, whole};
use crate::output::{Members, MembersJson, Order, Page};
use crate::service::{Held, ReadyGraph};

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub(super) struct Which {
    /// The cluster's id, from 0 to k-1.
    #[param(value_type = u32, example = 0)]
    c: String,
}

impl Which {
    pub(super) fn parse(&self) -> Result<u32, Problem> {
        parse("cluster", &self.c, |text| {
            text.parse().map_err(|_| format!("{text:?} is not a whole number from 0 to k-1"))
        })
    }
}

/// Lists a `page` of the members of one `cluster`, if the partition has that.
pub(super) async fn list(
    graph: &ReadyGraph,
    partition: Held<Partition>,
    cluster: u32,
    (page, describing): (Page, &Describing),
) -> Result<Members, Problem> {
    partition.cluster(cluster).map_err(|error| Code::ClusterNotFound.because(error))?;
    let nodes = graph.graph().await?;
    let attributes = describing.attributes(graph).await?.map(|it| Box::new(it) as _);
    Ok(graph
        .compute(move || {
            Members::new((Box::new(nodes), Box::new(partition)), attributes, cluster, page)
        })
        .await?)
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Paging {
    /// List them in the order of the graph's `nodes` (the default), or by the `weight` of a member's edges to the others, the
    /// best connected first.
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
    params(Id, AtK, Which, Cutting, Paging, Describing, PartParams, Wait),
    responses((status = 200, description = "The cluster.", body = MembersJson)))]
pub(super) async fn get_cluster(
    reply: Reply,
    Path(at): Path<AtK>,
    Path(which): Path<Which>,
    OnGraph(target, (cutting, paging, describing)): OnGraph<(Cutting, Paging, Describing)>,
) -> Result<Response, Problem> {
    let (request, cluster) = (cutting.at(at.ks()?), which.parse()?);
    let target = target.showing_attributes(describing.lists_attributes());
    let (graph, plan) = target.open_for(request, Request::plan).await?;
    let members = || async {
        let page = Page::from(paging);
        let own = page.memory(graph.facts().node_count);
        let ks = graph.ks(&plan).await?;
        let (mut partitions, permit) = graph.partitions(&ks, plan.options(), own).await?;
        Ok((list(&graph, partitions.remove(0), cluster, (page, &describing)).await?, permit))
    };
    reply.send(&graph, Media::Json, members, |(members, _), out| members.write_json(out)).await
}
