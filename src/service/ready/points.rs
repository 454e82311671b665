//! What needs the coordinates that a graph of points was made from.

use std::io;

use futures_util::Stream;

use super::{ReadyGraph, Sharers, Task};
use crate::input::{self, Assignments, ReadOptions};
use crate::points::{Assigned, Locator};
use crate::service::admission::{Passes, Work};
use crate::service::body::PIECES_BYTES;
use crate::service::{CancelOnDrop, Error, Held, Permit, Result};
use crate::store::BlobKind;
use crate::{Control, CutError, Plan};

/// So many new points take no longer than a pass over the graph.
const FEW_POINTS: usize = 16;

impl ReadyGraph {
    /// The coordinates of each node in turn. The stored graph must have been made from points.
    pub(crate) async fn coordinates(&self) -> Result<(Vec<f64>, Permit)> {
        let (graph, whole) = (self.graph().await?, &self.record.facts);
        let numbers = whole.node_count * whole.input.dimensions.unwrap_or(0);
        // The blob lies beside a list that doubles as it grows. The ids take less than the graph.
        let bytes = 4 * numbers * size_of::<f64>() + whole.heap_size;
        let permit = self.admit_answer(bytes, graph.bytes()).await?;
        let blob = self.shared().store.read(&self.record.id, BlobKind::Points).await?;
        let pick = move || {
            let (points, _) = blob.into_points().map_err(Error::internal)?;
            Ok((points.coordinates().spread(points.rows_of(&graph).into_iter()), permit))
        };
        self.compute(pick).await?
    }

    /// Reads the points in `body`, and assigns them to the first partition of `plan`. `own` tells the bytes that
    /// the answer takes for so many.
    pub(crate) async fn assign<B: AsRef<[u8]> + Send + 'static>(
        &self,
        plan: &Plan,
        reading: ReadOptions,
        body: impl Stream<Item = io::Result<B>> + Send,
        own: impl FnOnce(usize) -> usize,
    ) -> Result<(Assignments, Permit)> {
        let report = self.record.facts.search.as_ref().map(|_| self.record.facts.input.clone());
        let report = report.ok_or(Error::NoPoints)?;
        let most = (4 * PIECES_BYTES).max(self.shared().config.memory / 4);
        let permit = self.admit(Work::Labels { graph: self.subject, most }.taking(0)).await?;
        let read = move |source: &mut dyn io::Read, reading: &_| {
            input::read_new_points(source, &report, reading)
        };
        let (new, mut permit) = self.service.read_body(permit, body, reading, read).await?;
        let count = new.points.ids().len();
        permit.resize(new.points.heap_size() + 2 * count * size_of::<Assigned>() + own(count))?;

        let holding = self.holding(permit.bytes());
        let k = holding.ks(plan).await?[0];
        let (partition, graph) =
            (holding.partition(k, plan.options()).await?, holding.graph().await?);
        let locator = holding.with_outliers().locator().await?;
        let passes = if count <= FEW_POINTS { Passes::One } else { Passes::Many };
        let bytes = self.threads() * locator.lookup_memory();
        let need = self.need(passes, bytes, &locator).beside(partition.bytes());
        let task = Task::new(need, move |_, control| {
            let label = |node| partition.label(node);
            Ok(new.assign(&locator, &graph, k, label, control).map_err(CutError::from)?)
        });
        Ok((holding.run(task).await?, permit))
    }

    async fn locator(&self) -> Result<Held<Locator>> {
        self.cached(Sharers::All, self.subject.locator(), |ready| async move {
            let graph = ready.graph().await?;
            // It takes the first steps of the search for neighbours.
            let need = Work::Load.taking(ready.record.facts.upload_peak()).beside(graph.bytes());
            let (permit, control) = (ready.admit(need).await?, Control::new());
            let _cancel = CancelOnDrop(control.clone());
            let blob = ready.shared().store.read(&ready.record.id, BlobKind::Points).await?;
            let locating = permit.run(move |mut permit| {
                permit.use_all_threads();
                let (points, how) = match blob.into_points() {
                    Ok(stored) => stored,
                    Err(damage) => return Ok(Err(damage)),
                };
                let locator =
                    Locator::new(points, &how, &graph, &control).map_err(CutError::from)?;
                Ok(Ok(permit.hold(locator)))
            });
            ready
                .service
                .or_repair(&ready.record.id, locating.await?, &ready.record.jobs()[0])
                .await
        })
        .await
    }
}
