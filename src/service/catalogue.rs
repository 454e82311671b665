//! Listing, finding, awaiting and deleting graphs.

use std::pin::pin;
use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::{Stream, StreamExt};

use super::watch::Follower;
use super::{Cursor, Error, GraphRecord, Page, Result, Service, Shared, builds};
use crate::cluster::TreeKind;

impl Service {
    pub(crate) async fn list(&self, limit: u32, after: Option<Cursor>) -> Result<Page> {
        let _permit = self.shared.quotas.lookups.take(self.client, 1).await;
        let mut page = self.shared.store.list(limit, after).await?;
        page.graphs.iter_mut().for_each(|record| self.shared.builds.refresh(record));
        Ok(page)
    }

    /// A graph's record: as soon as it is ready or has failed, but after `wait` at the latest.
    pub(crate) async fn get(&self, id: &str, wait: Duration) -> Result<Arc<GraphRecord>> {
        self.settled(id, None, wait).await
    }

    /// [Gets](Self::get) a graph's record, and also waits for its job of `tree`, if it has one.
    pub(crate) async fn settled(
        &self,
        id: &str,
        tree: Option<TreeKind>,
        wait: Duration,
    ) -> Result<Arc<GraphRecord>> {
        if wait.is_zero() {
            return self.current(id).await;
        }
        let deadline = tokio::time::Instant::now() + wait;
        let mut records = pin!(self.watch(id, tree));
        let mut record = records.next().await.expect("it begins with the record as it is")?;
        while let Ok(Some(changed)) = tokio::time::timeout_at(deadline, records.next()).await {
            record = changed?;
        }
        Ok(record)
    }

    /// Has the workers build a graph's `tree`, unless that was asked before.
    pub(crate) async fn order(&self, record: Arc<GraphRecord>, tree: TreeKind) -> Result<()> {
        match record.job(tree) {
            Some(_) => Ok(()),
            None => builds::order(self, record, tree).await,
        }
    }

    /// A graph's record now and after each change, until it is [settled](Self::settled), it is
    /// deleted (an error) or the service stops.
    pub(crate) fn watch(
        &self,
        id: &str,
        tree: Option<TreeKind>,
    ) -> impl Stream<Item = Result<Arc<GraphRecord>>> + Send + use<> {
        let start =
            (self.clone(), id.to_owned(), self.shared.watch.follow(id), None::<Arc<GraphRecord>>);
        futures_util::stream::unfold(Some(start), move |state| async move {
            let (service, id, mut follower, last) = state?;
            let next = match last {
                None => service.current(&id).await,
                Some(last) => service.next_change(&mut follower, &last).await?,
            };
            let unsettled = next.clone().ok().filter(|record| !record.is_settled(tree));
            Some((next, unsettled.map(|record| (service, id, follower, Some(record)))))
        })
    }

    /// Deletes a graph, stops its builds and cuts, and frees what is stored and cached of it.
    pub(crate) async fn delete(&self, id: &str) -> Result<()> {
        let (shared, id) = (self.shared.clone(), id.to_owned());
        // A task, so that a client who leaves cannot part the delete from its consequences.
        let task = self.shared.tasks.spawn(async move {
            let serial = shared.store.delete(&id).await?.ok_or_else(|| Error::not_found(&id))?;
            shared.memory.cache.mark_deleted(&id, serial);
            shared.builds.cancel(serial);
            shared.announce(&id);
            // The graph is gone in any case. The upkeep sweeps too, and logs what keeps it from that.
            let _ = shared.stopping.run_until_cancelled(shared.store.sweep()).await;
            Ok(())
        });
        task.await?
    }

    /// A graph's record from the database, since a cached one may lag behind its jobs.
    pub(super) async fn current(&self, id: &str) -> Result<Arc<GraphRecord>> {
        let _permit = self.shared.quotas.lookups.take(self.client, 1).await;
        let asked = Instant::now();
        let record = self.shared.store.get(id).await?.ok_or_else(|| Error::not_found(id))?;
        Ok(self.shared.seen(record, asked))
    }

    /// The record once its jobs differ from those of `last`. `None` means that the service stops.
    async fn next_change(
        &self,
        follower: &mut Follower,
        last: &GraphRecord,
    ) -> Option<Result<Arc<GraphRecord>>> {
        let change = async {
            loop {
                match follower.next().await {
                    Some(record) if record.jobs() == last.jobs() => {}
                    changed => return changed.ok_or_else(|| Error::not_found(&last.id)),
                }
            }
        };
        self.shared.stopping.run_until_cancelled(change).await
    }
}

impl Shared {
    /// Brings a `record` up to date that the database showed in a query which began at `asked`, and has the
    /// cache take note.
    pub(super) fn seen(&self, mut record: GraphRecord, asked: Instant) -> Arc<GraphRecord> {
        self.builds.refresh(&mut record);
        let record = Arc::new(record);
        if record.is_built() {
            self.memory.cache.confirm(&record, asked);
        }
        record
    }
}
