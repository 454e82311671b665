//! One partition, or several.

use axum::extract::Path;
use axum::response::Response;
use serde::Deserialize;
use utoipa::openapi::{ObjectBuilder, RefOr, Schema, Type, schema::SchemaType};
use utoipa::{IntoParams, PartialSchema, ToSchema};

use super::files::{BinaryExport, TextExport};
use super::outline::Outline;
use crate::advice::Message;
use crate::cluster::{Plan, Request};
use crate::http::params::{Id, Wait};
use crate::http::problem::{Code, Problem};
use crate::http::query::{from_query, parse};
use crate::http::reply::Reply;
use crate::http::target::{OnGraph, PartParams};
use crate::options::values::{positive, traits};
use crate::options::{self, Cutting, Ks};
use crate::output::{CutsFormat, Detail, Include, Origin, PartitionJson, PartitionsJson};
use crate::service::ReadyGraph;

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Path)]
pub(super) struct AtK {
    /// The number of clusters, from 1 to the number of nodes, or `auto`.
    #[param(inline, value_type = NumberOrAuto, example = "2")]
    k: String,
}

/// The schema of one k. In a path a number and its digits are the same, so a generated client may take either.
enum NumberOrAuto {}

impl ToSchema for NumberOrAuto {}

impl PartialSchema for NumberOrAuto {
    fn schema() -> RefOr<Schema> {
        ObjectBuilder::new()
            .schema_type(SchemaType::Array(vec![Type::Integer, Type::String]))
            .minimum(Some(1))
            .pattern(Some("^(auto|[1-9][0-9]{0,8})$"))
            .into()
    }
}

impl AtK {
    pub(super) fn ks(&self) -> Result<Ks, Problem> {
        parse("k", &self.k, options::k).map(|k| Ks(vec![k]))
    }
}

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Several {
    /// Up to 64 values of k, with commas between them. Any may be `auto`.
    #[param(inline, value_type = Ks, example = "2,4")]
    k: Option<Ks>,
}
from_query!(Several { k: str::parse });

#[derive(IntoParams)]
#[into_params(parameter_in = Query)]
pub(super) struct Showing {
    /// Any of `clusters,nodes,labels,names,links,merges,strength,attributes,profile`. The default is `clusters,nodes,labels` for one k
    /// and `clusters` for several. The other formats have the nodes, their labels, and by default any names.
    /// `strength` tells how firmly each node is in its cluster, and gives `clusters` their most central nodes.
    /// `attributes` are those of each node, and `profile` tells what sets each cluster apart.
    /// From given labels, `moves` lists every node that has moved or had no label, and CSV and Parquet then have
    /// only those.
    #[param(value_type = Option<String>,
        pattern = "^((clusters|nodes|labels|names|links|merges|moves|strength|attributes|profile)(,(clusters|nodes|labels|names|links|merges|moves|strength|attributes|profile))*)?$")]
    include: Option<Include>,
    /// List only this many clusters, those with the most nodes, and the links among them. The
    /// others are summed up in `rest`, and are null in `flows`.
    #[param(minimum = 1)]
    top: Option<usize>,
    /// The most traits that a `profile` lists for each cluster. The default is 10.
    #[param(minimum = 1, maximum = 100)]
    traits: Option<usize>,
    /// `json`, `csv` or `parquet` with one row a node and one column a k, or `graphml` with the edges too.
    /// `Accept` chooses among them by default.
    format: Option<CutsFormat>,
}
from_query!(Showing { include: str::parse, top: positive, traits: traits, format: str::parse });

/// Get a partition
#[utoipa::path(get, path = "/v1/graphs/{id}/partitions/{k}", tag = "results",
    params(Id, AtK, Cutting, Showing, PartParams, Wait),
    responses((status = 200, description = "The partition.", content(
        (PartitionJson = "application/json"),
        (TextExport = "text/csv", example = "node,k2\na,0\nb,0\nc,0\nd,1\ne,1\nf,1\n"),
        (BinaryExport = "application/vnd.apache.parquet"),
        (TextExport = "application/graphml+xml"),
    ))),
)]
pub(super) async fn get_partition(
    reply: Reply,
    Path(at): Path<AtK>,
    OnGraph(target, (cutting, showing)): OnGraph<(Cutting, Showing)>,
) -> Result<Response, Problem> {
    let (request, detail) = (cutting.at(at.ks()?), showing.choose(&reply, Origin::OneK)?);
    let target = target.showing_attributes(detail.uses_attributes());
    let (graph, plan) = target.open_for(request, Request::plan).await?;
    answer(reply, &graph, &plan, detail).await
}

/// Get several partitions, and the flows between them
#[utoipa::path(get, path = "/v1/graphs/{id}/partitions", tag = "results",
    params(Id, Several, Cutting, Showing, PartParams, Wait),
    responses((status = 200, description = "The partitions.", content(
        (PartitionsJson = "application/json"),
        (TextExport = "text/csv", example = "node,k1,k2\na,0,0\nb,0,0\nc,0,0\nd,0,1\ne,0,1\nf,0,1\n"),
        (BinaryExport = "application/vnd.apache.parquet"),
        (TextExport = "application/graphml+xml"),
    ))),
)]
pub(super) async fn get_partitions(
    reply: Reply,
    OnGraph(target, (several, cutting, showing)): OnGraph<(Several, Cutting, Showing)>,
) -> Result<Response, Problem> {
    let ks = several.k.ok_or_else(|| {
        let message = Message::new("k is missing; give 1 to 64 values, as in ").ask("k", "2,4,8");
        Code::MissingParameter.advising(message)
    })?;
    let (request, detail) = (cutting.at(ks), showing.choose(&reply, Origin::SeveralKs)?);
    let target = target.showing_attributes(detail.uses_attributes());
    let (graph, plan) = target.open_for(request, Request::plan).await?;
    answer(reply, &graph, &plan, detail).await
}

impl Showing {
    pub(super) fn choose(&self, reply: &Reply, origin: Origin) -> Result<Detail, Problem> {
        let format = ("format", self.format.unwrap_or(reply.preferred()));
        Detail::new(format, self.include, [self.top, self.traits], origin)
            .map_err(|why| Code::InvalidCombination.advising(why))
    }
}

pub(super) async fn answer(
    reply: Reply,
    graph: &ReadyGraph,
    plan: &Plan,
    detail: Detail,
) -> Result<Response, Problem> {
    let cuts = || async {
        let (ks, outline) = (graph.ks(plan).await?, Outline::new(graph, detail).await?);
        let (partitions, permit) =
            outline.graph.partitions(&ks, plan.options(), outline.memory(&ks)).await?;
        let hierarchy = graph.hierarchy_for(ks[0], plan.options()).await?;
        Ok((outline.finish(hierarchy, partitions).await?, permit))
    };
    reply.send(graph, detail.format.into(), cuts, |(cuts, _), out| cuts.write(out)).await
}
