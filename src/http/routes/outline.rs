//! What the routes that answer with partitions have in common.

use std::ops::Deref;

use crate::cluster::{Hierarchy, Partition};
use crate::http::problem::Problem;
use crate::output::{Cuts, Detail, Dimensions, Extras};
use crate::service::{Held, Passes, ReadyGraph};

/// So many columns are profiled in the time of a pass over the graph.
const FEW_COLUMNS: usize = 32;

/// An answer of partitions in the making, with all that its `detail` takes beside them.
pub(super) struct Outline {
    /// It counts the `extras` as held.
    pub(super) graph: ReadyGraph,
    detail: Detail,
    extras: Extras,
}

impl Outline {
    pub(super) async fn new(graph: &ReadyGraph, detail: Detail) -> Result<Self, Problem> {
        let (mut extras, mut held) = (Extras::default(), 0);
        if detail.lists_attributes() {
            extras.attributes = Some(Box::new(Box::pin(graph.attributes()).await?));
        }
        if detail.has_profiles() {
            let profiler = Box::pin(graph.profiler()).await?;
            held = profiler.bytes();
            extras.profiler = Some(Box::new(profiler));
        }
        Ok(Self { graph: graph.holding(held), detail, extras })
    }

    /// The bytes that it takes with partitions at `ks`.
    pub(super) fn memory(&self, ks: &[usize]) -> usize {
        let (facts, columns) = (self.graph.facts(), self.graph.record().summary().columns.len());
        let (nodes, edges, threads) = (facts.node_count, facts.edge_count, self.graph.threads());
        Cuts::memory(Dimensions { nodes, edges, columns, threads }, ks, self.detail)
    }

    /// Prepares `partitions` to be written. Any `hierarchy` of their graph will do.
    pub(super) async fn finish(
        self,
        hierarchy: Held<Hierarchy>,
        partitions: Vec<impl Deref<Target = Partition> + Send + Sync + 'static>,
    ) -> Result<Cuts, Problem> {
        let Self { graph, detail, extras } = self;
        let columns = partitions.len() * graph.record().summary().columns.len();
        let passes =
            if detail.has_profiles() && columns > FEW_COLUMNS { Passes::Many } else { Passes::One };
        let prepare = move || Cuts::new(Box::new(hierarchy), partitions, detail, extras);
        Ok(graph.compute_in(passes, prepare).await?)
    }
}
