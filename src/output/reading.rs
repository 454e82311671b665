//! How a file was read, as a dry run tells it.

use serde::Serialize;
use utoipa::ToSchema;

use crate::Warning;
use crate::input::{Parsed, Report, Summary};

/// How a file was read. Nothing was stored.
#[derive(Serialize, ToSchema)]
#[schema(as = DryRun)]
pub(crate) struct ReadingJson {
    /// It is always true, which tells this answer from a stored graph.
    dry_run: bool,
    node_count: usize,
    /// The number of distinct pairs of different nodes. It is 0 for points, whose neighbours are not searched.
    edge_count: usize,
    /// The weight of the edges that `edge_count` counts.
    total_weight: f64,
    self_loops: usize,
    input: Report,
    attributes: Summary,
    /// What the reader assumed, merged or left out.
    warnings: Vec<Warning>,
}

impl From<&Parsed> for ReadingJson {
    fn from(parsed: &Parsed) -> Self {
        let (node_count, edge_count, total_weight, self_loops) = match parsed {
            Parsed::Graph(loaded) => {
                let graph = &loaded.graph;
                (
                    graph.node_count(),
                    graph.edge_count(),
                    graph.total_weight(),
                    graph.self_loop_count(),
                )
            }
            Parsed::Points(loaded) => (loaded.points.ids().len(), 0, 0.0, 0),
        };
        let (report, warnings) = parsed.findings();
        let (input, warnings) = (report.clone(), warnings.to_vec());
        let attributes = Summary::of_upload(parsed);
        Self {
            dry_run: true,
            node_count,
            edge_count,
            total_weight,
            self_loops,
            input,
            attributes,
            warnings,
        }
    }
}
