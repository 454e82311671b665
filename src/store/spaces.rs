//! A space's lock, and what it stores.
//!
//! A transaction that adds to a space or moves one of its aliases takes the lock last, after that of its graph and
//! after all slow writes. So it is held for little more than a commit, and cannot deadlock.

use sqlx::Row;

use super::{Refusal, Result, Session, Space, Store};

/// What an alias counts against the quota.
pub(super) const ALIAS_BYTES: u64 = 256;

/// What a space stores.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Usage {
    pub(crate) bytes: u64,
    pub(crate) quota: Option<u64>,
    pub(crate) graphs: u64,
    /// Those that wait for their first graph count too.
    pub(crate) aliases: u64,
}

impl Store {
    /// The same store, in which no space may grow beyond so many bytes.
    pub(crate) fn with_quota(self, quota: Option<u64>) -> Self {
        Self { quota, ..self }
    }

    pub(crate) async fn usage(&self, space: &Space) -> Result<Usage> {
        self.measure(&mut self.readers.session().await?, space).await
    }

    /// Refuses a `transaction` that has taken its space beyond the quota, by the bytes that it has `added`. Rivals
    /// count only if it holds the [`lock`].
    pub(super) async fn check_quota(
        &self,
        transaction: &mut Session,
        space: &Space,
        added: u64,
    ) -> Result<()> {
        let Some(quota) = self.quota.filter(|_| added > 0) else { return Ok(()) };
        match self.measure(transaction, space).await?.bytes {
            total if total > quota => {
                Err(Refusal::OverQuota { used: total.saturating_sub(added), added, quota }.into())
            }
            _ => Ok(()),
        }
    }

    /// It is summed each time, since a counter could drift.
    async fn measure(&self, session: &mut Session, space: &Space) -> Result<Usage> {
        let query = sqlx::query(
            "SELECT CAST(coalesce(sum(size + attributes_size), 0) AS BIGINT), count(*), (
                 SELECT count(*) FROM (
                     SELECT name FROM aliases WHERE space = $1 UNION SELECT name FROM alias_moves WHERE space = $1
                 ) AS names
             )
             FROM graphs WHERE space = $1 AND deleted = 0",
        );
        let row = session
            .rows(query.bind(space.as_str()))
            .await?
            .pop()
            .ok_or(sqlx::Error::RowNotFound)?;
        let number = |column| row.try_get::<i64, usize>(column).map(i64::unsigned_abs);
        let (bytes, graphs, aliases) = (number(0)?, number(1)?, number(2)?);
        Ok(Usage { bytes: bytes + aliases * ALIAS_BYTES, quota: self.quota, graphs, aliases })
    }
}

/// Takes the lock of a `space`, and returns a *ticket*: a number that is higher than all that it gave before.
pub(super) async fn lock(transaction: &mut Session, space: &Space) -> Result<i64> {
    let query = sqlx::query(
        "INSERT INTO spaces (name, tickets) VALUES ($1, 1)
         ON CONFLICT (name) DO UPDATE SET tickets = spaces.tickets + 1 RETURNING tickets",
    );
    Ok(transaction.number(query.bind(space.as_str())).await?.ok_or(sqlx::Error::RowNotFound)?)
}
