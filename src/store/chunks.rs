//! Blobs as rows of bounded size, which no engine's limit on a value can refuse.

use futures_util::TryStreamExt;
use sqlx::{AnyConnection, Row};

use super::{Blob, Result, Store};
use crate::Objective;

const CHUNK_BYTES: usize = 1 << 20;

/// Which of a graph's blobs.
#[derive(Debug, Clone, Copy)]
pub(crate) enum Part {
    Graph,
    /// Those that the graph is made of, if it was uploaded as such.
    Points,
    Merges(Objective),
}

impl Part {
    /// Its value in the column `kind`.
    fn as_str(self) -> &'static str {
        match self {
            Self::Graph => "graph",
            Self::Points => "points",
            Self::Merges(Objective::Ncut) => "merges",
            Self::Merges(Objective::Modularity) => "modularity merges",
        }
    }
}

impl Store {
    /// Reads a blob, unchecked. One that is missing comes back empty and fails its check.
    pub(crate) async fn read(&self, id: &str, part: Part) -> Result<Blob> {
        let _turn = self.blob_reads.acquire().await;
        // One statement sees one snapshot, so a concurrent write cannot tear the blob.
        let mut rows = sqlx::query(
            "SELECT bytes FROM chunks WHERE graph_id = $1 AND kind = $2 ORDER BY ordinal",
        )
        .bind(id)
        .bind(part.as_str())
        .fetch(&self.readers);
        let mut bytes = Vec::new();
        while let Some(row) = rows.try_next().await? {
            bytes.extend_from_slice(row.try_get(0)?);
        }
        Ok(Blob::from_bytes(bytes))
    }
}

/// Writes a blob in place of any earlier one of that part.
pub(super) async fn write(
    transaction: &mut AnyConnection,
    id: &str,
    part: Part,
    blob: &Blob,
) -> Result<()> {
    let clear = sqlx::query("DELETE FROM chunks WHERE graph_id = $1 AND kind = $2");
    clear.bind(id).bind(part.as_str()).execute(&mut *transaction).await?;
    for (ordinal, chunk) in (0_i64..).zip(blob.as_bytes().chunks(CHUNK_BYTES)) {
        sqlx::query("INSERT INTO chunks (graph_id, kind, ordinal, bytes) VALUES ($1, $2, $3, $4)")
            .bind(id)
            .bind(part.as_str())
            .bind(ordinal)
            .bind(chunk)
            .execute(&mut *transaction)
            .await?;
    }
    Ok(())
}
