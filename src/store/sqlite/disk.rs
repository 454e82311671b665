//! Keeping the disk usable: checkpoints, giving space back, and writing when there is none.

use std::path::PathBuf;

use super::presence::Presence;
use super::reserve::{BASE_BYTES, Reserve, size};
use crate::store::session::Session;
use crate::store::{Result, Store, StoreError};

/// The `journal_size_limit` of each connection. A log that is overwritten syncs faster than one that grows.
const LOG_BYTES: u64 = 4 << 20;

/// The files of a database.
pub(crate) struct Disk {
    pub(super) database: PathBuf,
    pub(super) log: PathBuf,
    pub(super) reserve: Reserve,
    pub(super) presence: Presence,
}

impl Disk {
    /// Sets aside what the database must grow by to take in its log, with what `session` has written.
    pub(crate) async fn cover(&self, session: &mut Session) -> Result<()> {
        let sql = "SELECT page_count * page_size FROM pragma_page_count, pragma_page_size";
        let grown = session.number(sqlx::query(sql)).await?.unwrap_or(0).unsigned_abs();
        let covered = self.reserve.cover(grown.saturating_sub(size(&self.database))).await;
        Ok(covered.map_err(sqlx::Error::Io)?)
    }

    /// Runs a write that frees space, giving it as much of the reserve as it needs.
    pub(crate) async fn freeing<T, F>(&self, store: &Store, write: impl Fn() -> F) -> Result<T>
    where
        F: Future<Output = Result<T>>,
    {
        match write().await {
            // The log then starts over, in the space that it has. The write tells whether that helped.
            Err(StoreError::Full(_)) => drop(self.checkpoint(store).await),
            outcome => return outcome,
        }
        loop {
            match write().await {
                Err(StoreError::Full(_)) if self.reserve.release_slice(0).await => {}
                outcome => return outcome,
            }
        }
    }

    /// Moves the log into the database, and gives the space of deleted graphs back to the system.
    pub(crate) async fn tidy(&self, store: &Store) -> Result<()> {
        let write = |sql| self.freeing(store, move || store.write(sqlx::raw_sql(sql)));
        while free_pages(store).await? > 0 {
            match self.checkpoint(store).await {
                // Small steps, so that writers get their turn and the log stays short.
                Ok(()) => write("PRAGMA incremental_vacuum(16)").await?,
                // An earlier version may have left a log that fits only once all that is free is gone.
                Err(_) => write("PRAGMA incremental_vacuum").await?,
            };
        }
        self.checkpoint(store).await?;
        if size(&self.log) > LOG_BYTES {
            // The first write after a checkpoint trims the log. Truncating would wait for readers.
            write("PRAGMA user_version = 0").await?;
        }
        self.refill().await;
        Ok(())
    }

    /// Fills the reserve again. On a full disk it takes what there is, and the rest another time.
    pub(crate) async fn refill(&self) {
        let _ = self.reserve.cover(0).await;
    }

    /// The log starts over only when all of it is in the database.
    pub(crate) async fn checkpoint(&self, store: &Store) -> Result<()> {
        let checkpoint = || sqlx::raw_sql("PRAGMA wal_checkpoint(PASSIVE)");
        // A reader copies the bulk while writing goes on, if there is room for that beside the reserve.
        match store.readers.session().await?.execute(checkpoint()).await {
            Ok(_) | Err(StoreError::Full(_)) => {}
            Err(error) => return Err(error),
        }
        // The writer copies the rest, so that no write can take the room that was kept for it.
        let mut writer = store.writers.session().await?;
        self.reserve.uncover().await.map_err(sqlx::Error::Io)?;
        let outcome = loop {
            match writer.execute(checkpoint()).await {
                // A write outside a transaction sets nothing aside, and adds a page at most.
                Err(StoreError::Full(_)) if self.reserve.release_slice(BASE_BYTES / 2).await => {}
                outcome => break outcome.map(drop),
            }
        };
        // Readers may have held some of the log back. A reserve that is being drawn on is left so.
        if outcome.is_ok() && size(&self.reserve.0) == BASE_BYTES {
            let _ = self.cover(&mut writer).await;
        }
        outcome
    }
}

async fn free_pages(store: &Store) -> Result<i64> {
    // A file that was not created with incremental vacuum has none that can be given back.
    let sql =
        "SELECT freelist_count * (auto_vacuum = 2) FROM pragma_freelist_count, pragma_auto_vacuum";
    Ok(store.readers.session().await?.number(sqlx::query(sql)).await?.unwrap_or(0))
}
