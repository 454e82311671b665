//! The coordinates that a graph of points was made from.

use super::ReadyGraph;
use crate::service::{Error, Permit, Result};
use crate::store::BlobKind;

impl ReadyGraph {
    /// The coordinates of each node in turn. The stored graph must have been made from points.
    pub(crate) async fn coordinates(&self) -> Result<(Vec<f64>, Permit)> {
        let (graph, whole) = (self.graph().await?, &self.record.facts);
        let numbers = whole.node_count * whole.input.dimensions.unwrap_or(0);
        // The blob lies beside a list that doubles as it grows. The ids take less than the graph.
        let bytes = 3 * numbers * size_of::<f64>() + whole.heap_size;
        let permit = self.admit_answer(bytes, graph.bytes()).await?;
        let blob = self.shared().store.read(&self.record.id, BlobKind::Points).await?;
        let pick = move || {
            let (points, _) = blob.into_points().map_err(Error::internal)?;
            // The nodes of a part keep their order.
            let mut wanted = graph.ids().iter().peekable();
            let picked =
                (0..).zip(points.ids().iter()).filter(|(_, id)| wanted.next_if_eq(id).is_some());
            let mut coordinates = Vec::new();
            points.coordinates().visit(picked.map(|it| it.0), |point| coordinates.extend(point));
            Ok((coordinates, permit))
        };
        self.compute(pick).await?
    }
}
