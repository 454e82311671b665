//! A graph in the native JSON, which an upload or the command reads back whole.

use serde::{Serialize, Serializer};

use crate::Graph;

#[derive(Serialize)]
pub(crate) struct NativeJson<'a> {
    #[serde(serialize_with = "nodes")]
    nodes: &'a Graph,
    #[serde(serialize_with = "edges")]
    edges: &'a Graph,
}

#[derive(Serialize)]
struct Named<'a> {
    id: &'a str,
    label: &'a str,
}

impl<'a> From<&'a Graph> for NativeJson<'a> {
    fn from(graph: &'a Graph) -> Self {
        Self { nodes: graph, edges: graph }
    }
}

fn nodes<S: Serializer>(graph: &Graph, serializer: S) -> Result<S::Ok, S::Error> {
    let Some(names) = graph.names() else { return graph.ids().serialize(serializer) };
    serializer
        .collect_seq(graph.ids().iter().zip(names.iter()).map(|(id, label)| Named { id, label }))
}

fn edges<S: Serializer>(graph: &Graph, serializer: S) -> Result<S::Ok, S::Error> {
    let ids = graph.ids();
    serializer.collect_seq(graph.edges().map(|(u, v, weight)| (ids.get(u), ids.get(v), weight)))
}
