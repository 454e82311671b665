//! The graph resource as JSON.

use std::collections::BTreeMap;

use serde::Serialize;
use utoipa::ToSchema;

use crate::{
    Warning,
    input::Report,
    service::{GraphRecord, Job, Parent, Status},
};

/// A stored graph, and the state of its builds.
#[derive(Serialize, ToSchema)]
#[schema(as = Graph, examples(json!({
    "id": "5c1f0e9a7b3d4c62a8e1f04b9d27c3e5", "name": "karate", "status": "ready", "progress": 1.0,
    "node_count": 34, "edge_count": 78, "total_weight": 78.0, "self_loops": 0,
    "components": 1, "largest_component": 34, "suggested_k": 3,
    "hierarchies": {"ncut": {
        "status": "ready", "progress": 1.0, "suggested_k": 3, "build_ms": 0.1, "error": null
    }},
    "parent": null,
    "input": {"kind": "edges", "format": "csv", "encoding": "utf-8", "weight": null, "directed": false},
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
    /// How far the graph is on its way to being ready.
    #[schema(minimum = 0, maximum = 1)]
    progress: f64,
    node_count: usize,
    /// Distinct pairs of different nodes. For points, this and the next four are 0 until their neighbours
    /// are found.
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
    /// By objective. `ncut` is always there, and `modularity` once it has been needed. A graph
    /// stays ready while a second hierarchy is built, and if that fails.
    hierarchies: BTreeMap<&'static str, HierarchyJson<'a>>,
    /// Null unless it was made from a cluster of another graph.
    #[schema(required)]
    parent: Option<&'a Parent>,
    /// How its file was read, or its parent's.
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

/// The state of one of a graph's hierarchies.
#[derive(Serialize, ToSchema)]
#[schema(as = Hierarchy)]
struct HierarchyJson<'a> {
    #[schema(inline, value_type = Status)]
    status: &'static str,
    /// How far its build is.
    #[schema(minimum = 0, maximum = 1)]
    progress: f64,
    /// The k that `auto` takes by default with this objective; null until it is ready.
    #[schema(required)]
    suggested_k: Option<usize>,
    /// From the graph in memory to the finished hierarchy; null until then.
    #[schema(required)]
    build_ms: Option<f64>,
    /// Why its build failed, or what holds it up.
    #[schema(required)]
    error: Option<&'a str>,
}

impl<'a> From<&'a Job> for HierarchyJson<'a> {
    fn from(job: &'a Job) -> Self {
        Self {
            status: job.status.into(),
            progress: job.progress,
            suggested_k: job.suggested_k,
            build_ms: job.build_ms,
            error: job.error.as_deref(),
        }
    }
}

#[derive(Serialize, ToSchema)]
struct Timings {
    /// From the file's first byte to the graph or the points in memory.
    read_ms: f64,
    /// From the points to their graph. It is there once their neighbours are found.
    #[serde(skip_serializing_if = "Option::is_none")]
    search_ms: Option<f64>,
    /// From the graph in memory to the finished `ncut` hierarchy; null until then.
    #[schema(required)]
    build_ms: Option<f64>,
}

impl<'a> From<&'a GraphRecord> for GraphJson<'a> {
    fn from(record: &'a GraphRecord) -> Self {
        let (facts, first) = (&record.facts, record.first_job());
        let hierarchies = record.jobs().iter().map(|job| (job.id.objective.as_str(), job.into()));
        Self {
            id: &record.id,
            name: record.name.as_deref(),
            status: record.status().into(),
            progress: record.progress(),
            node_count: facts.node_count,
            edge_count: facts.edge_count,
            total_weight: facts.total_weight,
            self_loops: facts.self_loops,
            components: facts.components,
            largest_component: facts.largest_component,
            suggested_k: first.suggested_k,
            hierarchies: hierarchies.collect(),
            parent: facts.parent.as_ref(),
            input: &facts.input,
            timings: Timings {
                read_ms: facts.read_ms,
                search_ms: facts.search.as_ref().and_then(|search| search.search_ms),
                build_ms: first.build_ms,
            },
            warnings: &facts.warnings,
            error: record.error(),
            created_at: record.created_at.to_string(),
        }
    }
}
