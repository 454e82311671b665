//! The graph itself as JSON: its edges, or its points.

use std::slice::Chunks;

use serde::{Serialize, Serializer};
use utoipa::ToSchema;

use super::attributes::RowJson;
use crate::{Attributes, Graph, Strings};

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

/// A graph in the native JSON, which an upload or the command reads back whole.
#[derive(Serialize)]
pub(crate) struct NativeJson<'a> {
    #[serde(serialize_with = "nodes")]
    nodes: (&'a Graph, &'a Attributes),
    #[serde(serialize_with = "edges_by_id")]
    edges: &'a Graph,
}

#[derive(Serialize)]
struct Named<'a> {
    id: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    label: Option<&'a str>,
    #[serde(skip_serializing_if = "Option::is_none")]
    attributes: Option<RowJson<'a>>,
}

impl<'a> NativeJson<'a> {
    pub(crate) fn new(graph: &'a Graph, attributes: &'a Attributes) -> Self {
        Self { nodes: (graph, attributes), edges: graph }
    }
}

fn nodes<S: Serializer>(
    &(graph, all): &(&Graph, &Attributes),
    serializer: S,
) -> Result<S::Ok, S::Error> {
    if graph.names().is_none() && all.is_empty() {
        return graph.ids().serialize(serializer);
    }
    serializer.collect_seq((0..).zip(graph.ids().iter()).map(|(node, id)| Named {
        id,
        label: graph.names().map(|names| names.get(node)),
        attributes: (!all.is_empty()).then_some(RowJson(all, node)),
    }))
}

fn edges_by_id<S: Serializer>(graph: &Graph, serializer: S) -> Result<S::Ok, S::Error> {
    let ids = graph.ids();
    serializer.collect_seq(graph.edges().map(|(u, v, weight)| (ids.get(u), ids.get(v), weight)))
}

/// The points as they were read, in the same order as a partition's `labels`.
#[derive(Serialize, ToSchema)]
#[schema(as = Points, examples(json!({"ids": ["a", "b"], "points": [[0.5, 2.0], [1.5, -1.0]]})))]
pub(crate) struct PointsJson<'a> {
    #[schema(value_type = Vec<String>)]
    ids: &'a Strings,
    #[serde(serialize_with = "rows")]
    #[schema(value_type = Vec<Vec<f64>>)]
    points: Chunks<'a, f64>,
}

impl<'a> PointsJson<'a> {
    pub(crate) fn new(graph: &'a Graph, coordinates: &'a [f64], dimensions: usize) -> Self {
        Self { ids: graph.ids(), points: coordinates.chunks(dimensions) }
    }
}

fn rows<S: Serializer>(points: &Chunks<'_, f64>, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(points.clone())
}
