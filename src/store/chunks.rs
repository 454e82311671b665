//! Blobs as rows of bounded size, which no engine's limit on a value can refuse.

use futures_util::TryStreamExt;
use sqlx::{AnyConnection, Row};

use super::{Blob, Kind, Result, Store};

const CHUNK_BYTES: usize = 1 << 20;

impl Store {
    /// Reads a blob, unchecked. One that is missing comes back empty and fails its check.
    pub(crate) async fn read(&self, id: &str, kind: Kind) -> Result<Blob> {
        let _turn = self.blob_reads.acquire().await;
        // One statement sees one snapshot, so a concurrent write cannot tear the blob.
        let mut rows = sqlx::query(
            "SELECT bytes FROM chunks WHERE graph_id = $1 AND kind = $2 ORDER BY ordinal",
        )
        .bind(id)
        .bind(kind.as_str())
        .fetch(&self.readers);
        let mut bytes = Vec::new();
        while let Some(row) = rows.try_next().await? {
            bytes.extend_from_slice(row.try_get(0)?);
        }
        Ok(Blob::from_bytes(bytes))
    }
}

/// Writes a blob in place of any earlier one of its kind.
pub(super) async fn write(
    transaction: &mut AnyConnection,
    id: &str,
    kind: Kind,
    blob: &Blob,
) -> Result<()> {
    let clear = sqlx::query("DELETE FROM chunks WHERE graph_id = $1 AND kind = $2");
    clear.bind(id).bind(kind.as_str()).execute(&mut *transaction).await?;
    for (ordinal, chunk) in (0_i64..).zip(blob.as_bytes().chunks(CHUNK_BYTES)) {
        sqlx::query("INSERT INTO chunks (graph_id, kind, ordinal, bytes) VALUES ($1, $2, $3, $4)")
            .bind(id)
            .bind(kind.as_str())
            .bind(ordinal)
            .bind(chunk)
            .execute(&mut *transaction)
            .await?;
    }
    Ok(())
}
