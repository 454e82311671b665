//! Listing, finding, awaiting and deleting graphs.

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::Stream;
use tokio::sync::broadcast;

use super::{Cursor, Error, GraphRecord, Page, Result, Service, Shared, Status};

/// How often progress is looked at, and how late a change that nobody announced is noticed.
const POLL: Duration = Duration::from_millis(200);

impl Service {
    pub(crate) async fn list(&self, limit: u32, after: Option<Cursor>) -> Result<Page> {
        let mut page = self.0.store.list(limit, after).await?;
        page.graphs.iter_mut().for_each(|record| self.0.builds.refresh(record));
        Ok(page)
    }

    /// A graph's record: as soon as its build has ended, but after `wait` at the latest.
    pub(crate) async fn get(&self, id: &str, wait: Duration) -> Result<Arc<GraphRecord>> {
        if let Some(record) = self.0.memory.cache.record(id) {
            return Ok(record);
        }
        let deadline = Instant::now() + wait;
        let mut follower = Follower::new(&self.0, id);
        loop {
            let record = self.0.current(id).await?;
            let left = deadline.saturating_duration_since(Instant::now());
            if record.status.is_settled() || left.is_zero() || !follower.pause(left).await {
                return Ok(record);
            }
        }
    }

    /// A graph's record now and after each change, until its build ends, it is deleted (an error)
    /// or the service stops.
    pub(crate) fn watch(
        &self,
        id: &str,
    ) -> impl Stream<Item = Result<Arc<GraphRecord>>> + Send + use<> {
        let start = Some((Follower::new(&self.0, id), None));
        futures_util::stream::unfold(start, |state| async {
            let (mut follower, last): (_, Option<Arc<GraphRecord>>) = state?;
            let next = follower.next_after(last.as_deref()).await?;
            let unsettled = next.clone().ok().filter(|record| !record.status.is_settled());
            Some((next, unsettled.map(|record| (follower, Some(record)))))
        })
    }

    /// Deletes a graph, stops its build and frees what is cached of it.
    pub(crate) async fn delete(&self, id: &str) -> Result<()> {
        let (shared, id) = (self.0.clone(), id.to_owned());
        // A task, so that a client who leaves cannot part the delete from its consequences.
        let task = self.0.tasks.spawn(async move {
            let serial = shared.store.delete(&id).await?.ok_or_else(|| Error::not_found(&id))?;
            shared.memory.cache.bury(&id, serial);
            shared.builds.cancel(serial);
            shared.announce(&id);
            Ok(())
        });
        task.await?
    }
}

impl Shared {
    pub(super) async fn current(&self, id: &str) -> Result<Arc<GraphRecord>> {
        if let Some(record) = self.memory.cache.record(id) {
            return Ok(record);
        }
        let asked = Instant::now();
        let mut record = self.store.get(id).await?.ok_or_else(|| Error::not_found(id))?;
        self.builds.refresh(&mut record);
        let record = Arc::new(record);
        if record.status == Status::Ready {
            self.memory.cache.confirm(&record, asked);
        }
        Ok(record)
    }
}

/// Follows one graph. Made before the first look at it, so that no announcement slips between.
struct Follower {
    shared: Arc<Shared>,
    id: String,
    changes: broadcast::Receiver<Arc<str>>,
}

impl Follower {
    fn new(shared: &Arc<Shared>, id: &str) -> Self {
        Self { shared: shared.clone(), id: id.to_owned(), changes: shared.changes.subscribe() }
    }

    /// Returns when it is worth looking again, or with false if the service stops.
    async fn pause(&mut self, at_most: Duration) -> bool {
        let announced = async { while self.changes.recv().await.is_ok_and(|id| *id != self.id) {} };
        let pause = tokio::time::timeout(at_most.min(POLL), announced);
        self.shared.stopping.run_until_cancelled(pause).await.is_some()
    }

    async fn next_after(&mut self, last: Option<&GraphRecord>) -> Option<Result<Arc<GraphRecord>>> {
        let Some(last) = last else { return Some(self.shared.current(&self.id).await) };
        let state = |record: &GraphRecord| (record.status, record.progress, record.error.clone());
        while self.pause(POLL).await {
            match self.shared.current(&self.id).await {
                Ok(record) if state(&record) == state(last) => {}
                changed => return Some(changed),
            }
        }
        None
    }
}
