//! The coordinates of a graph's nodes as JSON.

use std::slice::Chunks;

use serde::{Serialize, Serializer};
use utoipa::ToSchema;

use crate::{Graph, Strings};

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
