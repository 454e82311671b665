//! From a stored graph and a body of changes to the changed graph.

use std::io;
use std::time::Instant;

use futures_util::Stream;

use super::admission::Work;
use super::{Error, GraphRecord, Held, Permit, Received, Result, Service, Status};
use crate::input::{self, Loaded, LoadedPoints, Parsed, ReadOptions};
use crate::store::BlobKind;

impl Service {
    /// Reads the changes in `body`, and applies them to the `previous` graph. Only what was uploaded is
    /// needed of it, so it need not be ready.
    pub(crate) async fn receive_changes<B: AsRef<[u8]> + Send + 'static>(
        &self,
        previous: Held<GraphRecord>,
        options: ReadOptions,
        body: impl Stream<Item = io::Result<B>> + Send,
    ) -> Result<Received> {
        let need = Work::Upload.taking(previous.facts.upload_peak()).beside(previous.bytes());
        let (permit, began) = (self.admit(need).await?, Instant::now());
        let (old, permit) = self.load_upload(&previous, permit).await?;
        let parse = move |source: &mut dyn io::Read, options: &_| {
            input::parse_changes(source, &old, options)
        };
        let (parsed, permit) = self.read_body(permit, body, options, parse).await?;
        Ok(Received { parsed, permit, began, previous: Some(previous.id.clone()) })
    }

    /// The graph or the points that were uploaded. They are not taken from the cache, since they are held at
    /// the client's pace and so belong in the `permit`, which counts against its share.
    async fn load_upload(&self, record: &GraphRecord, permit: Permit) -> Result<(Parsed, Permit)> {
        let (has_points, report) = (record.facts.search.is_some(), record.facts.input.clone());
        let kind = if has_points { BlobKind::Points } else { BlobKind::Graph };
        let blob = self.shared.store.read(&record.id, kind).await?;
        let decode = move || match has_points {
            false => blob.into_graph().map(|it| Parsed::Graph(Loaded::of(it, report, Vec::new()))),
            true => blob.into_points().map(|(points, neighborhood)| {
                Parsed::Points(LoadedPoints { points, neighborhood, report, warnings: Vec::new() })
            }),
        };
        let (decoded, permit) = permit.run(|permit| Ok((decode(), permit))).await?;
        match self.or_repair(&record.id, decoded, &record.jobs()[0]).await {
            // Its first job has found the damage already, and says how to mend it.
            Err(Error::NotReady { .. }) if record.status() == Status::Failed => {
                Err(Error::build_failed(record.default_objective, record.state()))
            }
            outcome => Ok((outcome?, permit)),
        }
    }
}
