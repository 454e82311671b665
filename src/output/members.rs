//! One cluster and a page of its members.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::io::{self, Write};

use serde::Serialize;
use strum::{Display, EnumString, VariantArray};
use utoipa::ToSchema;

use super::attributes::ColumnsJson;
use super::partition::{ClusterJson, LinkJson, Picked};
use super::{Source, json};
use crate::advice::UnknownValue;
use crate::cluster::Partition;
use crate::{Attributes, Graph};

#[derive(Clone, Copy, Default, PartialEq, Display, EnumString, VariantArray, ToSchema)]
#[strum(serialize_all = "lowercase")]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[schema(rename_all = "lowercase")]
pub(crate) enum Order {
    #[default]
    Nodes,
    Weight,
}

/// What is wanted of a cluster.
#[derive(Clone, Copy)]
pub(crate) struct Page {
    pub(crate) order: Order,
    /// The last node of the page before.
    pub(crate) after: Option<u32>,
    pub(crate) limit: usize,
    /// How many of its heaviest links are listed.
    pub(crate) links: Option<usize>,
}

impl Page {
    /// The most bytes that it takes, in a graph with so many `nodes`.
    pub(crate) fn memory(&self, nodes: usize) -> usize {
        let links =
            self.links.map_or(0, |_| nodes * (size_of::<f64>() + 2 * size_of::<LinkJson>()));
        self.limit.min(nodes) * (2 * size_of::<Rank>() + size_of::<f64>()) + links
    }
}

/// A member's place in a listing. Weights are not negative, so their bits are in the same order as they are.
type Rank = (Reverse<u64>, u32);

/// Some members of a cluster.
pub(crate) struct Members {
    graph: Source<Graph>,
    partition: Source<Partition>,
    attributes: Option<Source<Attributes>>,
    cluster: u32,
    nodes: Vec<u32>,
    weights: Option<Vec<f64>>,
    more: bool,
    links: Option<Vec<LinkJson>>,
}

impl Members {
    pub(crate) fn new(
        sources: (Source<Graph>, Source<Partition>),
        attributes: Option<Source<Attributes>>,
        cluster: u32,
        page: Page,
    ) -> Self {
        let (graph, partition) = (&**sources.0, &**sources.1);
        let is_member = |node| partition.label(node) == Some(cluster);
        let inner_weight = |node| {
            let inside = graph.neighbors(node).filter(|&(other, _)| is_member(other));
            inside.fold(0.0, |sum, (_, weight)| sum + weight)
        };
        let (count, by_weight) = (graph.node_count() as u32, page.order == Order::Weight);
        let mut nodes: Vec<u32> = if by_weight {
            let rank = |node| (Reverse(f64::to_bits(inner_weight(node))), node);
            let after =
                page.after.map(|node| if node < count { rank(node) } else { (Reverse(0), node) });
            let later = partition.members(cluster).map(rank).filter(|&rank| Some(rank) > after);
            lowest(later, page.limit + 1).map(|(_, node)| node).collect()
        } else {
            let start = page.after.map_or(0, |node| node.saturating_add(1));
            (start..count).filter(|&node| is_member(node)).take(page.limit + 1).collect()
        };
        let more = nodes.len() > page.limit;
        nodes.truncate(page.limit);
        let weights = by_weight.then(|| nodes.iter().copied().map(inner_weight).collect());
        let links = page.links.map(|most| heaviest_links(graph, partition, cluster, most));
        let (graph, partition) = sources;
        Self { graph, partition, attributes, cluster, nodes, weights, more, links }
    }

    pub(crate) fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let Self { graph, partition, .. } = self;
        let page = MembersJson {
            k: partition.k(),
            objective: partition.objective().as_str(),
            cluster: ClusterJson::new(
                graph,
                partition,
                &partition.clusters()[self.cluster as usize],
            ),
            links: self.links.as_deref(),
            members: Picked(graph.ids(), &self.nodes),
            names: graph.names().map(|names| Picked(names, &self.nodes)),
            weights: self.weights.as_deref(),
            attributes: self
                .attributes
                .as_ref()
                .map(|it| ColumnsJson { attributes: it, nodes: Some(&self.nodes) }),
            next: self.nodes.last().filter(|_| self.more).map(u32::to_string),
        };
        json(&page, out)
    }
}

fn lowest(ranks: impl Iterator<Item = Rank>, count: usize) -> impl Iterator<Item = Rank> {
    let mut kept = BinaryHeap::new();
    for rank in ranks {
        kept.push(rank);
        if kept.len() > count {
            kept.pop();
        }
    }
    kept.into_sorted_vec().into_iter()
}

fn heaviest_links(graph: &Graph, partition: &Partition, from: u32, most: usize) -> Vec<LinkJson> {
    let mut weights = vec![0.0; partition.k()];
    for (other, weight) in partition.members(from).flat_map(|node| graph.neighbors(node)) {
        if let Some(to) = partition.label(other).filter(|&to| to != from) {
            weights[to as usize] += weight;
        }
    }
    let linked = (0..).zip(weights).filter(|&(_, weight)| weight > 0.0);
    let mut links: Vec<_> = linked.map(|(to, weight)| LinkJson { from, to, weight }).collect();
    links.sort_by(|a, b| b.weight.total_cmp(&a.weight));
    links.truncate(most);
    links
}

/// One cluster, with a page of its members.
#[derive(Serialize, ToSchema)]
#[schema(as = Members, examples(json!({
    "k": 2, "objective": "ncut", "id": 0, "size": 3, "volume": 7.0, "cut": 1.0,
    "association": 0.8571, "connected": true, "top_nodes": ["c", "a", "b"],
    "members": ["a", "b"], "next": "1"
})))]
pub(crate) struct MembersJson<'a> {
    k: usize,
    /// The objective that was used.
    objective: &'static str,
    #[serde(flatten)]
    cluster: ClusterJson<'a>,
    /// The links to its neighbouring clusters, the heaviest first, if `links` asks for them.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<LinkJson>>, nullable = false)]
    links: Option<&'a [LinkJson]>,
    /// Node ids, in the `order` that was asked for.
    #[schema(value_type = Vec<String>)]
    members: Picked<'a>,
    /// The members' display labels, if the file has any.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<String>>, nullable = false)]
    names: Option<Picked<'a>>,
    /// The weight of each member's edges to the others, only with `order=weight`.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<f64>>, nullable = false)]
    weights: Option<&'a [f64]>,
    /// With `include=attributes`, for each attribute the value of each member or null.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    attributes: Option<ColumnsJson<'a>>,
    /// The `after` of the next page; null on the last.
    #[schema(required)]
    next: Option<String>,
}
