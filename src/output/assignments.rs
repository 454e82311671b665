//! New points with the clusters that they were assigned to.

use std::io::{self, Write};

use serde::Serialize;
use utoipa::ToSchema;

use super::{CutsFormat, csv, json, parquet, table};
use crate::advice::Message;
use crate::input::Assignments;
use crate::{Strings, Warning};

/// The clusters of new points.
#[derive(Serialize, ToSchema)]
#[schema(as = Assignments, examples(json!({
    "k": 2, "nodes": ["0", "1"], "labels": [1, null], "strength": [0.93, null], "warnings": []
})))]
pub(crate) struct AssignmentsJson<'a> {
    k: usize,
    /// The ids of the new points, or their row numbers from 0.
    #[schema(value_type = Vec<String>)]
    nodes: &'a Strings,
    /// The cluster of `nodes[i]`; null for an outlier, and where no neighbour has a cluster.
    labels: Vec<Option<u32>>,
    /// The share of the weight of its neighbours that lies in that cluster.
    strength: Vec<Option<f64>>,
    /// What was assumed or left out as the points were read.
    #[schema(value_type = Vec<Warning>)]
    warnings: &'a [Warning],
}

impl AssignmentsJson<'_> {
    /// Refuses a `format` that cannot hold assignments. `chooser` is the parameter that names it.
    pub(crate) fn check(chooser: &'static str, format: CutsFormat) -> Result<CutsFormat, Message> {
        let refusal =
            Message::new("new points have no edges to put in GraphML; ask for a table with ");
        Some(format)
            .filter(|&it| it != CutsFormat::GraphMl)
            .ok_or(refusal.offer(chooser, CutsFormat::Csv))
    }

    /// About the most memory that it takes to write so many `points`.
    pub(crate) fn memory(points: usize, format: CutsFormat) -> usize {
        if format == CutsFormat::Parquet { parquet::memory::<u32>(points) } else { 24 * points }
    }

    pub(crate) fn write(
        all: &Assignments,
        format: CutsFormat,
        out: &mut (impl Write + Send),
    ) -> io::Result<()> {
        let Assignments { new, k, assigned } = all;
        let (nodes, rows) = (new.points.ids(), 0..assigned.len() as u32);
        match format {
            CutsFormat::Csv => csv::write(out, &table::of_assignments(all), rows),
            CutsFormat::Parquet => parquet::write(out, &table::of_assignments(all), rows),
            CutsFormat::Json | CutsFormat::GraphMl => {
                let labels = assigned.iter().map(|it| it.map(|(label, _)| label)).collect();
                let strength = assigned.iter().map(|it| it.map(|(_, strength)| strength)).collect();
                json(
                    &AssignmentsJson { k: *k, nodes, labels, strength, warnings: &new.warnings },
                    out,
                )
            }
        }
    }
}
