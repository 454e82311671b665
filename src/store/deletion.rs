//! Deleting a graph: first it is hidden, and then its chunks are swept away in small steps.
//!
//! One large step would need more log than a full disk has room for, and more time than a statement is given.

use super::catalogue::is_id;
use super::{Result, Store};

/// The chunks that one step deletes.
const STEP: i64 = 16;

impl Store {
    /// Deletes a graph with its jobs, and returns the serial that it had. Its blobs are left to
    /// [`sweep`](Self::sweep).
    pub(crate) async fn delete(&self, id: &str) -> Result<Option<i64>> {
        if !is_id(id) {
            return Ok(None);
        }
        self.freeing(|| self.hide(id)).await
    }

    /// Removes what is left of deleted graphs.
    pub(crate) async fn sweep(&self) -> Result<()> {
        let query = sqlx::query("SELECT serial FROM graphs WHERE deleted = 1");
        let serials = self.readers.session().await?.values(query).await?;
        for serial in serials {
            while self.freeing(|| self.sweep_some(serial)).await? {}
        }
        Ok(())
    }

    async fn hide(&self, id: &str) -> Result<Option<i64>> {
        let mut transaction = self.begin().await?;
        let mark = sqlx::query(
            "UPDATE graphs SET deleted = 1 WHERE id = $1 AND deleted = 0 RETURNING serial",
        );
        let Some(serial) = transaction.number(mark.bind(id)).await? else { return Ok(None) };
        transaction
            .execute(sqlx::query("DELETE FROM jobs WHERE graph_serial = $1").bind(serial))
            .await?;
        transaction.commit().await?;
        Ok(Some(serial))
    }

    /// Whether there is more to do.
    async fn sweep_some(&self, serial: i64) -> Result<bool> {
        let mut transaction = self.begin().await?;
        let lock = sqlx::query("UPDATE graphs SET deleted = 1 WHERE serial = $1 RETURNING id")
            .bind(serial);
        let Some(id) = transaction.values::<String>(lock).await?.pop() else { return Ok(false) };
        let chunks = sqlx::query(
            "DELETE FROM chunks WHERE graph_id = $1 AND (kind, ordinal) IN
                 (SELECT kind, ordinal FROM chunks WHERE graph_id = $1 LIMIT $2)",
        );
        let is_more =
            transaction.each_row(chunks.bind(id).bind(STEP), |_| Ok(())).await? == STEP as u64;
        if !is_more {
            transaction
                .execute(sqlx::query("DELETE FROM graphs WHERE serial = $1").bind(serial))
                .await?;
        }
        transaction.commit().await?;
        Ok(is_more)
    }
}
