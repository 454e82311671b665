//! One cluster and a page of its members.

use std::{
    io::{self, Write},
    sync::Arc,
};

use serde::Serialize;
use utoipa::ToSchema;

use super::{
    json,
    partition::{ClusterJson, Picked},
};
use crate::cluster::{Hierarchy, Partition};

/// Some members of a cluster, in node order.
pub(crate) struct Members {
    hierarchy: Arc<Hierarchy>,
    partition: Arc<Partition>,
    cluster: u32,
    nodes: Vec<u32>,
    more: bool,
}

impl Members {
    /// The most bytes of a page of up to `limit` members, of a graph with so many `nodes`.
    pub(crate) fn memory(nodes: usize, limit: usize) -> usize {
        2 * limit.min(nodes) * size_of::<u32>()
    }

    /// The first `limit` members of `cluster` that come after the node `after`.
    pub(crate) fn page(
        hierarchy: Arc<Hierarchy>,
        partition: Arc<Partition>,
        cluster: u32,
        after: Option<u32>,
        limit: usize,
    ) -> Self {
        let start = after.map_or(0, |node| node.saturating_add(1));
        let mut members = (start..hierarchy.graph().node_count() as u32)
            .filter(|&node| partition.label(node) == Some(cluster));
        let nodes = members.by_ref().take(limit).collect();
        let more = members.next().is_some();
        Self { hierarchy, partition, cluster, nodes, more }
    }

    pub(crate) fn write_json(&self, out: &mut impl Write) -> io::Result<()> {
        let graph = self.hierarchy.graph();
        let page = MembersJson {
            k: self.partition.k(),
            objective: self.partition.objective().as_str(),
            cluster: ClusterJson::new(graph, &self.partition.clusters()[self.cluster as usize]),
            members: Picked(graph.ids(), &self.nodes),
            names: graph.names().map(|names| Picked(names, &self.nodes)),
            next: self.nodes.last().filter(|_| self.more).map(u32::to_string),
        };
        json(&page, out)
    }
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
    /// Node ids, in the order of the graph's nodes.
    #[schema(value_type = Vec<String>)]
    members: Picked<'a>,
    /// The members' display labels, if the file has any.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<String>>, nullable = false)]
    names: Option<Picked<'a>>,
    /// The `after` of the next page; null on the last.
    #[schema(required)]
    next: Option<String>,
}
