//! The graph itself as JSON.

use serde::{Serialize, Serializer};
use utoipa::ToSchema;

use crate::{Graph, Strings};

/// The graph as it was read. Its nodes are in the same order as a partition's `labels`.
#[derive(Serialize, ToSchema)]
#[schema(as = Edges, examples(json!({"nodes": ["a", "b", "c"], "edges": [[0, 1, 2.5], [1, 2, 1.0]]})))]
pub(crate) struct EdgesJson<'a> {
    #[schema(value_type = Vec<String>)]
    nodes: &'a Strings,
    /// The nodes' display labels, if the file has any.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(value_type = Option<Vec<String>>, nullable = false)]
    names: Option<&'a Strings>,
    /// Each edge once, as `[u, v, weight]`, where u ≤ v are positions in `nodes`.
    #[serde(serialize_with = "edges")]
    #[schema(value_type = Vec<Vec<f64>>)]
    edges: &'a Graph,
}

impl<'a> From<&'a Graph> for EdgesJson<'a> {
    fn from(graph: &'a Graph) -> Self {
        Self { nodes: graph.ids(), names: graph.names(), edges: graph }
    }
}

fn edges<S: Serializer>(graph: &Graph, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(graph.edges())
}
