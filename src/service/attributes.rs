//! Replacing the attributes of a graph's nodes.

use std::io;
use std::time::Instant;

use futures_util::Stream;
use tracing::Instrument;

use super::upload::storing_peak;
use super::{Error, GraphRecord, Held, Permit, Result, Service};
use crate::input::{self, LoadedAttributes, ReadOptions, Summary};
use crate::store::{EncodedAttributes, GraphId};

impl Service {
    /// Reads the table in `body`, and stores it in place of a `graph`'s attributes. Only what was uploaded is needed
    /// of that, so it need not be ready.
    pub(crate) async fn replace_attributes<B: AsRef<[u8]> + Send + 'static>(
        &self,
        graph: Held<GraphRecord>,
        options: ReadOptions,
        body: impl Stream<Item = io::Result<B>> + Send,
    ) -> Result<Held<GraphRecord>> {
        let permit = self.admit_upload(Some(&graph)).await?;
        let (mut nodes, permit) = self.load_upload(&graph, permit).await?;
        let read = move |source: &mut dyn io::Read, options: &_| {
            let table = nodes.read_attributes(source, options)?;
            input::check_types(&table.attributes, options).map(|()| table)
        };
        let (table, permit) = self.read_body(permit, body, options, read).await?;
        let encode = move |mut permit: Permit| {
            let LoadedAttributes { attributes, matched, unmatched, warnings } = table;
            permit.resize(storing_peak(attributes.heap_size(), 2))?;
            let summary = Summary::new(&attributes, matched, unmatched);
            Ok(EncodedAttributes::of(&attributes, summary, warnings).map(|it| (it, permit)))
        };
        self.store_attributes(graph, permit.run(encode).await?).await
    }

    pub(crate) async fn remove_attributes(&self, graph: Held<GraphRecord>) -> Result<()> {
        self.store_attributes(graph, None).await.map(drop)
    }

    async fn store_attributes(
        &self,
        graph: Held<GraphRecord>,
        encoded: Option<(EncodedAttributes, Permit)>,
    ) -> Result<Held<GraphRecord>> {
        let shared = self.shared.clone();
        let storing = async move {
            let (asked, attributes) = (Instant::now(), encoded.as_ref().map(|it| &it.0));
            let stored = shared.store.replace_attributes(&graph, attributes).await;
            // After an error they may be stored all the same.
            shared.cache.mark_stale(&graph.id);
            let record = shared.seen(stored?.ok_or_else(|| Error::not_found(&graph.id))?, asked);
            tracing::info!(graph = %graph.id, revision = record.revision, "attributes stored");
            Ok(record)
        };
        // A task, so that a client who leaves cannot part the commit from the cache's note of it.
        self.shared.tasks.spawn(storing.in_current_span()).await?
    }

    /// The record that has followed one whose attributes are not the stored ones. If none has, those are damaged.
    pub(super) async fn revised(&self, record: &GraphRecord) -> Result<Held<GraphRecord>> {
        let later = self.current(&record.id).await?;
        if (later.serial, later.revision) == (record.serial, record.revision) {
            return Err(damaged(&record.id));
        }
        Ok(later)
    }
}

pub(super) fn damaged(id: &GraphId) -> Error {
    tracing::error!(graph = %id, "stored attributes are damaged");
    metrics::counter!("ganc_damaged_blobs_total").increment(1);
    Error::DamagedAttributes
}
