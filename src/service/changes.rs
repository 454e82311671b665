//! From a stored graph and a body of changes to the changed graph.

use std::io;
use std::time::Instant;

use futures_util::Stream;

use super::attributes::damaged;
use super::upload::{self, NodesField};
use super::{Error, GraphRecord, Held, Permit, Received, Result, Service, Status};
use crate::Attributes;
use crate::input::{self, Loaded, LoadedPoints, Parsed, ReadOptions};
use crate::store::BlobKind;

impl Service {
    /// Reads the changes in `body`, and applies them to the `previous` graph. Only what was uploaded is
    /// needed of it, so it need not be ready. The `permit` is that of [an upload](Self::admit_upload).
    pub(crate) async fn receive_changes<B: AsRef<[u8]> + Send + 'static>(
        &self,
        (permit, previous): (Permit, Held<GraphRecord>),
        options: ReadOptions,
        (body, nodes): (impl Stream<Item = io::Result<B>> + Send, Option<NodesField>),
    ) -> Result<Received> {
        let (began, id) = (Instant::now(), previous.id.public().to_owned());
        let (mut old, mut permit) = self.load_upload(&previous, permit).await?;
        if options.keep_attributes != Some(false) {
            (*old.attributes_mut(), permit) = self.load_attributes(previous, permit).await?;
        }
        let parse = move |source: &mut dyn io::Read, options: &_| {
            let changed = input::parse_changes(&mut *source, &old, options)?;
            drop(old);
            upload::complete(changed, source, nodes, options)
        };
        let (parsed, permit) = self.read_body(permit, body, options, parse).await?;
        Ok(Received { parsed, permit, began, previous: Some(id) })
    }

    /// The attributes that a graph has now, in a `permit` that grows by them.
    async fn load_attributes(
        &self,
        mut record: Held<GraphRecord>,
        mut permit: Permit,
    ) -> Result<(Attributes, Permit)> {
        let before = permit.bytes();
        while let Some(facts) = &record.attributes {
            permit.resize(before + facts.load_peak())?;
            if let Some(blob) = self.shared.store.read_attributes(&record.id, facts).await? {
                let (decoded, permit) =
                    permit.run(|permit| Ok((blob.into_attributes(), permit))).await?;
                return Ok((decoded.map_err(|_| damaged(&record.id))?, permit));
            }
            record = self.revised(&record).await?;
        }
        Ok((Attributes::default(), permit))
    }

    /// The graph or the points that were uploaded. They are not taken from the cache, since they are held at
    /// the client's pace and so belong in the `permit`, which counts against its share.
    pub(super) async fn load_upload(
        &self,
        record: &GraphRecord,
        permit: Permit,
    ) -> Result<(Parsed, Permit)> {
        let (has_points, report) = (record.facts.search.is_some(), record.facts.input.clone());
        let kind = if has_points { BlobKind::Points } else { BlobKind::Graph };
        let blob = self.shared.store.read(&record.id, kind).await?;
        let decode = move || match has_points {
            false => blob.into_graph().map(|it| Parsed::Graph(Loaded::of(it, report, Vec::new()))),
            true => blob.into_points().map(|(points, neighborhood)| {
                let (attributes, warnings) = Default::default();
                Parsed::Points(LoadedPoints { points, attributes, neighborhood, report, warnings })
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
