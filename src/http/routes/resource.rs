//! The graph resource as JSON.

use std::collections::BTreeMap;

use serde::Serialize;
use utoipa::ToSchema;

use crate::Warning;
use crate::input::{Report, Summary};
use crate::service::{BuildState, GraphRecord, Job, Parent, Status};

/// A stored graph, and the state of its builds.
#[derive(Serialize, ToSchema)]
#[schema(as = Graph, examples(json!({
    "id": "5c1f0e9a7b3d4c62a8e1f04b9d27c3e5", "name": "karate", "status": "ready", "progress": 1.0,
    "node_count": 34, "edge_count": 78, "total_weight": 78.0, "self_loops": 0,
    "components": 1, "largest_component": 34, "default_objective": "ncut", "suggested_k": 3,
    "hierarchies": {"ncut": {
        "status": "ready", "progress": 1.0, "suggested_k": 3, "build_ms": 0.1, "error": null
    }},
    "parent": null, "previous": null,
    "input": {"kind": "edges", "first_edges": [["1", "2", 1.0]], "format": "csv", "encoding": "utf-8", "weight": null, "directed": false},
    "attributes": {"matched": 34, "unmatched": 0, "columns": [{"name": "club", "type": "category", "missing": 0, "distinct": 2}]},
    "timings": {"read_ms": 0.1, "build_ms": 0.1}, "warnings": [], "error": null,
    "created_at": "2026-01-15T09:30:00.000Z", "expires_at": null, "stored_bytes": 2968
})))]
pub(super) struct GraphJson<'a> {
    /// The id follows from the name, the graph, the default objective and `previous`, so it is the same on every server
    /// and in every space.
    id: &'a str,
    #[schema(required)]
    name: Option<&'a str>,
    #[schema(inline, value_type = Status)]
    status: &'static str,
    /// How far the graph is on its way to being ready.
    #[schema(minimum = 0, maximum = 1)]
    progress: f64,
    node_count: usize,
    /// The number of distinct pairs of different nodes. For points, all figures of edges and components are 0
    /// until their neighbours are found.
    edge_count: usize,
    /// The weight of the edges that `edge_count` counts.
    total_weight: f64,
    self_loops: usize,
    /// The number of connected components.
    components: usize,
    /// The number of nodes in the largest component.
    largest_component: usize,
    /// The objective of the requests that name none: `ncut` or `modularity`.
    default_objective: &'static str,
    /// The k that `auto` takes by default; null until the graph is ready.
    #[schema(required)]
    suggested_k: Option<usize>,
    /// The hierarchy of the default objective, and any other that has been needed. A graph stays ready
    /// while another hierarchy is built, and if that fails.
    hierarchies: BTreeMap<&'static str, HierarchyJson<'a>>,
    /// The cluster of another graph that it was made from, or null.
    #[schema(required)]
    parent: Option<&'a Parent>,
    /// The id of the graph whose changes made this one, or null. That graph may since have been deleted.
    #[schema(required)]
    previous: Option<&'a str>,
    /// How its file was read, or its parent's.
    input: &'a Report,
    attributes: &'a Summary,
    timings: Timings,
    /// What the reader assumed, merged or left out.
    #[schema(value_type = Vec<Warning>)]
    warnings: &'a [Warning],
    /// Why the build failed.
    #[schema(required)]
    error: Option<&'a str>,
    #[schema(format = DateTime)]
    created_at: String,
    /// When it is deleted, or later if an alias then points to it; null if its last upload had no `ttl`.
    #[schema(required, format = DateTime)]
    expires_at: Option<String>,
    /// What it counts against its space's quota, with its attributes and with room for both hierarchies.
    stored_bytes: u64,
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
    /// The time from the graph in memory to the finished hierarchy; null until then.
    #[schema(required)]
    build_ms: Option<f64>,
    /// Why its build failed, or what holds it up.
    #[schema(required)]
    error: Option<&'a str>,
}

#[derive(Serialize, ToSchema)]
struct Timings {
    /// The time from the file's first byte to the graph or the points in memory.
    read_ms: f64,
    /// The time from the points to their graph. It is there once their neighbours are found.
    #[serde(skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    search_ms: Option<f64>,
    /// The time from the graph in memory to the hierarchy of its default objective; null until then.
    #[schema(required)]
    build_ms: Option<f64>,
}

impl<'a> From<&'a GraphRecord> for GraphJson<'a> {
    fn from(record: &'a GraphRecord) -> Self {
        let hierarchy = |job: &Job| {
            let BuildState { status, progress, error } = record.state_of(job);
            let (status, suggested_k, build_ms) = (status.into(), job.suggested_k, job.build_ms);
            let json = HierarchyJson { status, progress, suggested_k, build_ms, error };
            Some((job.id.kind.objective()?.as_str(), json))
        };
        let (facts, state, own) = (&record.facts, record.state(), record.default_job());
        Self {
            id: record.id.public(),
            name: record.name.as_deref(),
            status: state.status.into(),
            progress: state.progress,
            node_count: facts.node_count,
            edge_count: facts.edge_count,
            total_weight: facts.total_weight,
            self_loops: facts.self_loops,
            components: facts.components,
            largest_component: facts.largest_component,
            default_objective: record.default_objective.as_str(),
            suggested_k: own.suggested_k,
            hierarchies: record.jobs().iter().filter_map(hierarchy).collect(),
            parent: facts.parent.as_ref(),
            previous: facts.previous.as_deref(),
            input: &facts.input,
            attributes: record.summary(),
            timings: Timings {
                read_ms: facts.read_ms,
                search_ms: facts.search.as_ref().and_then(|search| search.search_ms),
                build_ms: own.build_ms,
            },
            warnings: &facts.warnings,
            error: state.error,
            created_at: record.created_at.to_string(),
            expires_at: record.expires_at.map(|moment| moment.to_string()),
            stored_bytes: record.size,
        }
    }
}
