//! Blobs as rows of bounded size, which no engine's limit on a value can refuse.

use sqlx::Row;
use sqlx::any::AnyRow;
use tokio::sync::SemaphorePermit;

use super::{Blob, GraphId, Result, Session, Store};
use crate::cluster::TreeKind;

const CHUNK_BYTES: usize = 1 << 20;

/// Which of a graph's blobs.
#[derive(Debug, Clone, Copy)]
pub(crate) enum BlobKind {
    Graph,
    /// The points that the graph is made of, if it was uploaded as such.
    Points,
    Attributes,
    Merges(TreeKind),
}

impl BlobKind {
    /// Its value in the column `kind`.
    fn name(self) -> String {
        match self {
            Self::Graph => "graph".into(),
            Self::Points => "points".into(),
            Self::Attributes => "attributes".into(),
            // This name is from before there were other trees.
            Self::Merges(TreeKind::LOWEST_CUT) => "merges".into(),
            Self::Merges(tree) => format!("{tree} merges"),
        }
    }
}

impl Store {
    /// Reads a blob, unchecked. One that is missing comes back empty and fails its check.
    pub(crate) async fn read(&self, id: &GraphId, kind: BlobKind) -> Result<Blob> {
        self.read_up_to(usize::MAX, id, kind).await
    }

    /// [Reads](Self::read) a blob that may have been replaced by a larger one. What passes `most` bytes is left out.
    pub(super) async fn read_up_to(
        &self,
        most: usize,
        id: &GraphId,
        kind: BlobKind,
    ) -> Result<Blob> {
        let sizing = sqlx::query(
            "SELECT COALESCE(SUM(length(bytes)), 0) FROM chunks WHERE graph_id = $1 AND kind = $2",
        );
        let length = self
            .readers
            .session()
            .await?
            .number(sizing.bind(id.qualified()).bind(kind.name()))
            .await?;
        let length = most.min(length.unwrap_or(0) as usize);
        // Small ones are many, and must not wait for those that take long.
        let permit = if length > CHUNK_BYTES { self.blob_reads.acquire().await.ok() } else { None };
        // One statement sees one snapshot, so a concurrent write cannot tear the blob.
        let query = sqlx::query(
            "SELECT bytes FROM chunks WHERE graph_id = $1 AND kind = $2 ORDER BY ordinal",
        );
        let (query, mut bytes) =
            (query.bind(id.qualified()).bind(kind.name()), Vec::with_capacity(length));
        let append = |row: AnyRow| {
            let chunk: &[u8] = row.try_get(0)?;
            bytes.extend_from_slice(&chunk[..chunk.len().min(most - bytes.len())]);
            Ok(())
        };
        self.readers.session().await?.each_row(query, append).await?;
        drop(permit);
        Ok(Blob::from_bytes(bytes))
    }

    /// The permit that it takes to write some `blobs`, if one is more than one chunk.
    pub(super) async fn permit_to_write(
        &self,
        blobs: impl IntoIterator<Item = &Blob>,
    ) -> Option<SemaphorePermit<'_>> {
        if blobs.into_iter().any(|blob| blob.as_bytes().len() > CHUNK_BYTES) {
            self.blob_writes.acquire().await.ok()
        } else {
            None
        }
    }
}

/// The memory that it takes to [`write()`] a blob. The database's driver copies each chunk up to three times.
pub(super) fn writing_peak(blob: &Blob) -> usize {
    3 * blob.as_bytes().len().min(CHUNK_BYTES)
}

/// Writes a blob in place of any earlier one of that kind. No statement has more to do than one chunk.
pub(super) async fn write(
    transaction: &mut Session,
    id: &GraphId,
    kind: BlobKind,
    blob: &Blob,
) -> Result<()> {
    let query = |sql, ordinal: usize| {
        sqlx::query(sql).bind(id.qualified()).bind(kind.name()).bind(ordinal as i64)
    };
    let chunks = blob.as_bytes().chunks(CHUNK_BYTES);
    let beyond = "DELETE FROM chunks WHERE graph_id = $1 AND kind = $2 AND ordinal >= $3";
    transaction.execute(query(beyond, chunks.len())).await?;
    for (ordinal, chunk) in chunks.enumerate() {
        let sql = "INSERT INTO chunks (graph_id, kind, ordinal, bytes) VALUES ($1, $2, $3, $4)
             ON CONFLICT (graph_id, kind, ordinal) DO UPDATE SET bytes = excluded.bytes";
        transaction.execute(query(sql, ordinal).bind(chunk)).await?;
        transaction.note_written(chunk.len());
    }
    Ok(())
}
