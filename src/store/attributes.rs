//! The attributes of a graph's nodes, which unlike the graph can be replaced.

use serde::{Deserialize, Serialize};

use super::catalogue::find;
use super::{
    Blob, BlobKind, GraphId, GraphRecord, Result, Session, Store, chunks, spaces, to_json,
};
use crate::input::Summary;
use crate::{Attributes, Warning};

/// What a graph's record says of its attributes. It is stored as JSON, so a new field needs a default.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct AttributeFacts {
    /// The digest of their blob, which names them in caches and ETags.
    pub(crate) digest: String,
    blob_size: usize,
    /// The bytes that they take in memory.
    pub(crate) heap_size: usize,
    pub(super) summary: Summary,
    /// What reading them from a table of their own assumed or left out.
    pub(crate) warnings: Vec<Warning>,
}

impl AttributeFacts {
    /// The most memory that loading them takes.
    pub(crate) fn load_peak(&self) -> usize {
        self.blob_size + self.heap_size
    }
}

/// Attributes as they are stored.
pub(crate) struct EncodedAttributes {
    pub(super) blob: Blob,
    facts: AttributeFacts,
}

impl EncodedAttributes {
    /// There are none without a column.
    pub(crate) fn of(
        attributes: &Attributes,
        summary: Summary,
        warnings: Vec<Warning>,
    ) -> Option<Self> {
        let blob = (!attributes.is_empty()).then(|| Blob::of_attributes(attributes))?;
        let (digest, blob_size) = (blob.digest()?, blob.as_bytes().len());
        let facts = AttributeFacts {
            digest,
            blob_size,
            heap_size: attributes.heap_size(),
            summary,
            warnings,
        };
        Some(Self { blob, facts })
    }

    /// Stores those that a file has brought, and tells whether it did. If the last upload of the graph `id` brought
    /// the same, this one is a repeat, and must not undo what was set in between.
    pub(super) async fn write_uploaded(
        &self,
        transaction: &mut Session,
        id: &GraphId,
    ) -> Result<bool> {
        let note = sqlx::query(
            "UPDATE graphs SET file_attributes = $2 WHERE id = $1 AND COALESCE(file_attributes, '') <> $2",
        );
        let is_new =
            transaction.execute(note.bind(id.qualified()).bind(&self.facts.digest)).await?;
        if is_new {
            write(transaction, id, Some(self)).await?;
        }
        Ok(is_new)
    }
}

impl Store {
    /// Replaces the attributes of a graph, or removes them. Returns its new record, unless it is gone.
    pub(crate) async fn replace_attributes(
        &self,
        graph: &GraphRecord,
        attributes: Option<&EncodedAttributes>,
    ) -> Result<Option<GraphRecord>> {
        let _permit = self.permit_to_write(attributes.map(|it| &it.blob)).await;
        let replace = || async {
            let Some(mut transaction) = self.begin_on(graph.serial).await? else { return Ok(None) };
            let Some(before) = find(&mut transaction, &graph.id).await? else { return Ok(None) };
            write(&mut transaction, &graph.id, attributes).await?;
            let record =
                find(&mut transaction, &graph.id).await?.ok_or(sqlx::Error::RowNotFound)?;
            if attributes.is_some() {
                let (space, added) = (graph.id.space(), record.size.saturating_sub(before.size));
                spaces::lock(&mut transaction, &space).await?;
                self.check_quota(&mut transaction, &space, added).await?;
                self.commit(transaction).await?;
            } else {
                transaction.commit().await?;
            }
            Ok(Some(record))
        };
        if attributes.is_some() { replace().await } else { self.freeing(replace).await }
    }

    /// The blob of the attributes of the graph `id`, unless it is no longer the one that these `facts` describe.
    pub(crate) async fn read_attributes(
        &self,
        id: &GraphId,
        facts: &AttributeFacts,
    ) -> Result<Option<Blob>> {
        let blob = self.read_up_to(facts.blob_size, id, BlobKind::Attributes).await?;
        Ok(Some(blob).filter(|blob| blob.digest().as_ref() == Some(&facts.digest)))
    }
}

async fn write(
    transaction: &mut Session,
    id: &GraphId,
    attributes: Option<&EncodedAttributes>,
) -> Result<()> {
    let facts = attributes.map(|it| to_json(&it.facts)).transpose()?;
    let size =
        facts.as_ref().map_or(0, String::len) + attributes.map_or(0, |it| it.facts.blob_size);
    let query = sqlx::query(
        "UPDATE graphs SET attributes = $2, attributes_size = $3, revision = revision + 1 WHERE id = $1",
    );
    transaction.execute(query.bind(id.qualified()).bind(facts).bind(size as i64)).await?;
    let none = Blob::from_bytes(Vec::new());
    chunks::write(transaction, id, BlobKind::Attributes, attributes.map_or(&none, |it| &it.blob))
        .await
}
