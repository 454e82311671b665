//! Deleting graphs, on request or because they have expired.

use super::{Error, Result, Service, Shared};
use crate::store::{Deletion, GraphId, StoreError};

impl Service {
    /// Deletes a graph, stops its builds and cuts, and frees what is stored and cached of it.
    pub(crate) async fn delete(&self, id: &str) -> Result<()> {
        let (shared, id) = (self.shared.clone(), self.locate(id)?);
        // A task, so that a client who leaves cannot part the delete from its consequences.
        let task = self.shared.tasks.spawn(async move {
            if !shared.delete(&id, Deletion::Requested).await? {
                return Err(Error::not_found(&id));
            }
            // The graph is gone in any case. The upkeep sweeps too, and logs what keeps it from that.
            let _ = shared.stopping.run_until_cancelled(shared.store.sweep()).await;
            Ok(())
        });
        task.await?
    }
}

impl Shared {
    /// Deletes the graphs that have expired. Every process does, and of several rivals one gets each.
    pub(super) async fn expire(&self) -> Result<(), StoreError> {
        loop {
            let mut has_deleted = false;
            for id in self.store.expired().await? {
                if self.delete(&id, Deletion::Expired).await? {
                    tracing::info!(graph = %id, "graph expired");
                    metrics::counter!("ganc_expired_graphs_total").increment(1);
                    has_deleted = true;
                }
            }
            if !has_deleted {
                return Ok(());
            }
        }
    }

    async fn delete(&self, id: &GraphId, cause: Deletion) -> Result<bool, StoreError> {
        let Some(serial) = self.store.delete(id, cause).await? else { return Ok(false) };
        self.cache.mark_deleted(id, serial);
        self.builds.cancel(serial);
        self.announce(id);
        Ok(true)
    }
}
