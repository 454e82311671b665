//! What is known of a graph before any hierarchy is built.

use serde::{Deserialize, Serialize};

use super::JobKind;
use crate::graph::Components;
use crate::input::{FileKind, LoadedPoints, Parsed, Report};
use crate::{Graph, Hierarchy, Warning};

/// The facts are stored as JSON, so a new field needs a default. For points, what is said of the edges is 0
/// until their neighbours are found.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Facts {
    pub(crate) node_count: usize,
    pub(crate) edge_count: usize,
    pub(crate) total_weight: f64,
    pub(crate) self_loops: usize,
    pub(crate) components: usize,
    pub(crate) largest_component: usize,
    /// The outliers that a part has set aside, as no stored graph does.
    #[serde(skip)]
    pub(crate) set_aside: usize,
    /// The bytes that the graph takes in memory.
    pub(crate) heap_size: usize,
    pub(crate) input: Report,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) read_ms: f64,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) parent: Option<Parent>,
    /// The id of the graph whose changes made this one. That graph may since have been deleted.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) previous: Option<String>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) search: Option<Search>,
}

/// The search for neighbours that a graph of points takes.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Search {
    /// The most bytes that it takes, or that the largest hierarchy which can follow it takes. So points whose
    /// graph could never be built are refused before their search.
    pub(crate) peak: usize,
    pub(crate) search_ms: Option<f64>,
}

/// The cluster that a graph was made from. That graph may since have been deleted.
#[derive(Debug, Clone, Serialize, Deserialize, utoipa::ToSchema)]
pub(crate) struct Parent {
    /// The id of the graph that was cut.
    pub(crate) graph: String,
    pub(crate) k: usize,
    pub(crate) cluster: u32,
    /// The node whose neighbourhood was cut in place of the whole graph.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub(crate) around: Option<String>,
    /// The steps to the cluster that was cut in place of the whole graph.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[schema(nullable = false)]
    pub(crate) within: Option<String>,
}

impl Facts {
    pub(crate) fn of(parsed: &Parsed, read_ms: f64) -> Self {
        let (report, warnings) = parsed.findings();
        let read = Self {
            node_count: 0,
            edge_count: 0,
            total_weight: 0.0,
            self_loops: 0,
            components: 0,
            largest_component: 0,
            set_aside: 0,
            heap_size: 0,
            input: report.clone(),
            warnings: warnings.to_vec(),
            read_ms,
            parent: None,
            previous: None,
            search: None,
        };
        match parsed {
            Parsed::Graph(loaded) => read.with_graph(&loaded.graph),
            Parsed::Points(points) => Self {
                node_count: points.points.ids().len(),
                search: Some(Search::of(points)),
                ..read
            },
        }
    }

    pub(super) fn with_graph(self, graph: &Graph) -> Self {
        let components = Components::of(graph.adjacency());
        Self {
            node_count: graph.node_count(),
            edge_count: graph.edge_count(),
            total_weight: graph.total_weight(),
            self_loops: graph.self_loop_count(),
            components: components.count,
            largest_component: components.largest,
            set_aside: graph.set_aside_count(),
            heap_size: graph.heap_size(),
            ..self
        }
    }

    /// The facts of a `part` of the graph, which comes from the same file.
    pub(crate) fn of_part(self, part: &Graph) -> Self {
        Self { warnings: Vec::new(), parent: None, previous: None, search: None, ..self }
            .with_graph(part)
    }

    /// About the most memory that it takes to find the facts [of a part](Self::of_part).
    pub(crate) fn part_memory(&self, part: &Graph) -> usize {
        2 * self.own_size() + 16 * part.node_count()
    }

    /// About the bytes that these facts take themselves, most of which are text.
    pub(crate) fn own_size(&self) -> usize {
        Self::size_from_json(super::to_json(self).map_or(0, |text| text.len()))
    }

    /// The most bytes of facts whose JSON has this `length`. The names of up to 2,000 columns take more than
    /// their text.
    pub(super) fn size_from_json(length: usize) -> usize {
        size_of::<Self>() + length + (6 * length).min(64 << 10)
    }

    /// The most memory that a job of this `kind` takes, with what it starts from.
    pub(crate) fn job_peak(&self, kind: JobKind) -> usize {
        match self.search.as_ref().filter(|_| kind == JobKind::Search) {
            Some(search) => search.peak,
            None => with_graph(self.heap_size, self.build_memory()),
        }
    }

    /// The most memory that a build takes beside the graph.
    pub(crate) fn build_memory(&self) -> usize {
        let of_sites = self.input.kind != FileKind::Edges;
        Hierarchy::build_memory(self.node_count, self.edge_count, of_sites)
    }

    /// The most memory that loading what was uploaded takes: the graph beside its blob, or the points.
    pub(crate) fn upload_peak(&self) -> usize {
        self.search.as_ref().map_or(2 * self.heap_size, |search| search.peak)
    }

    /// The most memory that loading the graph and a hierarchy takes.
    pub(crate) fn load_peak(&self) -> usize {
        with_graph(self.heap_size, Hierarchy::restore_memory(self.node_count, self.edge_count))
    }
}

/// The peak of work that loads a `graph` and then takes some bytes `beside` it. With long ids, the blob
/// outweighs those.
fn with_graph(graph: usize, beside: usize) -> usize {
    graph + graph.max(beside)
}

impl Search {
    fn of(LoadedPoints { points, neighborhood, .. }: &LoadedPoints) -> Self {
        let ids = points.ids();
        let edges = ids.len() * neighborhood.among(ids.len());
        let graph = Graph::heap_size_with(ids, edges);
        let build = with_graph(graph, Hierarchy::build_memory(ids.len(), edges, true));
        // Loading holds the blob beside a list that doubles as it grows.
        let search = points.join_memory(neighborhood).max(3 * points.heap_size());
        Self { peak: search.max(build), search_ms: None }
    }
}
