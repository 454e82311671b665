//! The graph resource as JSON.

use serde::Serialize;
use utoipa::ToSchema;

use crate::{
    Warning,
    input::Report,
    service::{GraphRecord, Status},
};

/// A stored graph, and the state of its build.
#[derive(Serialize, ToSchema)]
#[schema(as = Graph, examples(json!({
    "id": "5c1f0e9a7b3d4c62a8e1f04b9d27c3e5", "name": "karate", "status": "ready", "progress": 1.0,
    "node_count": 34, "edge_count": 78, "total_weight": 78.0, "self_loops": 0,
    "components": 1, "largest_component": 34, "suggested_k": 3,
    "input": {"format": "csv", "encoding": "utf-8", "weight": null, "directed": false},
    "timings": {"read_ms": 0.1, "build_ms": 0.1}, "warnings": [], "error": null,
    "created_at": "2026-01-15T09:30:00.000Z"
})))]
pub(super) struct GraphJson<'a> {
    /// Follows from the name and the graph, so it is the same on every server.
    id: &'a str,
    #[schema(required)]
    name: Option<&'a str>,
    #[schema(inline, value_type = Status)]
    status: &'static str,
    /// How far the build is.
    #[schema(minimum = 0, maximum = 1)]
    progress: f64,
    node_count: usize,
    /// Distinct pairs of different nodes.
    edge_count: usize,
    /// The weight of the edges that `edge_count` counts.
    total_weight: f64,
    self_loops: usize,
    /// The number of connected components.
    components: usize,
    /// The number of nodes in the largest.
    largest_component: usize,
    /// The k that `auto` takes by default; null until the graph is ready.
    #[schema(required)]
    suggested_k: Option<usize>,
    input: &'a Report,
    timings: Timings,
    /// What the reader assumed, merged or left out.
    #[schema(value_type = Vec<Warning>)]
    warnings: &'a [Warning],
    /// Why the build failed.
    #[schema(required)]
    error: Option<&'a str>,
    #[schema(format = DateTime)]
    created_at: String,
}

#[derive(Serialize, ToSchema)]
struct Timings {
    /// From the file's first byte to the graph in memory.
    read_ms: f64,
    /// From the graph in memory to the finished hierarchy; null until then.
    #[schema(required)]
    build_ms: Option<f64>,
}

impl<'a> From<&'a GraphRecord> for GraphJson<'a> {
    fn from(record: &'a GraphRecord) -> Self {
        let facts = &record.facts;
        Self {
            id: &record.id,
            name: record.name.as_deref(),
            status: record.status.as_str(),
            progress: record.progress,
            node_count: facts.node_count,
            edge_count: facts.edge_count,
            total_weight: facts.total_weight,
            self_loops: facts.self_loops,
            components: facts.components,
            largest_component: facts.largest_component,
            suggested_k: record.suggested_k,
            input: &facts.input,
            timings: Timings { read_ms: facts.read_ms, build_ms: record.build_ms },
            warnings: &facts.warnings,
            error: record.error.as_deref(),
            created_at: record.created_at.to_string(),
        }
    }
}
