//! Deleting a graph: first it is hidden, and then its chunks are swept away in small steps.
//!
//! One large step would need more log than a full disk has room for, and more time than a statement is given.

use super::{GraphId, Result, Store, aliases};

/// The chunks that one step deletes.
const STEP: i64 = 16;

/// What makes a row of `graphs` due to expire. It outlasts an alias that has left it by five seconds, for the requests
/// that came by that.
macro_rules! is_expired {
    () => {
        "expires_at <= (SELECT now FROM clock)
         AND NOT EXISTS (SELECT 1 FROM aliases WHERE graph_id = id)
         AND NOT EXISTS (SELECT 1 FROM alias_moves WHERE graph_id = id)
         AND NOT EXISTS (SELECT 1 FROM aliases WHERE previous_id = id AND moved_at > (SELECT now FROM clock) - 5000)"
    };
}

/// Why a graph is deleted.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Deletion {
    Requested,
    Expired,
}

impl Store {
    /// Deletes a graph with its jobs, and returns the serial that it had. Its blobs are left to
    /// [`sweep`](Self::sweep). `None` if it is gone already, or is no longer due to expire.
    pub(crate) async fn delete(&self, id: &GraphId, cause: Deletion) -> Result<Option<i64>> {
        self.freeing(|| self.hide(id, cause)).await
    }

    /// Some of the graphs that are due to expire, of any space.
    pub(crate) async fn expired(&self) -> Result<Vec<GraphId>> {
        let query = sqlx::query(concat!(
            "SELECT id FROM graphs WHERE deleted = 0 AND ",
            is_expired!(),
            " ORDER BY expires_at LIMIT 100"
        ));
        let ids: Vec<String> = self.readers.session().await?.values(query).await?;
        Ok(ids.iter().map(|id| GraphId::from_stored(id)).collect())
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

    async fn hide(&self, id: &GraphId, cause: Deletion) -> Result<Option<i64>> {
        let mut transaction = self.begin().await?;
        let mark = sqlx::query(
            "UPDATE graphs SET deleted = 1 WHERE id = $1 AND deleted = 0 RETURNING serial",
        );
        let Some(serial) = transaction.number(mark.bind(id.qualified())).await? else {
            return Ok(None);
        };
        // Only now that the graph is locked can no upload renew it, and no alias come to it.
        let due =
            sqlx::query(concat!("SELECT serial FROM graphs WHERE serial = $1 AND ", is_expired!()));
        if cause == Deletion::Expired && transaction.number(due.bind(serial)).await?.is_none() {
            return Ok(None);
        }
        transaction
            .execute(sqlx::query("DELETE FROM jobs WHERE graph_serial = $1").bind(serial))
            .await?;
        aliases::release(&mut transaction, id).await?;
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
