//! Listing, finding, awaiting and deleting graphs.

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::Stream;
use tokio::sync::broadcast;

use super::{Cursor, Error, GraphRecord, Job, Page, Result, Service, Shared, Status, builds};
use crate::Objective;

/// How often progress is looked at, and how late a change that nobody announced is noticed.
const POLL: Duration = Duration::from_millis(200);

impl Service {
    pub(crate) async fn list(&self, limit: u32, after: Option<Cursor>) -> Result<Page> {
        let mut page = self.0.store.list(limit, after).await?;
        page.graphs.iter_mut().for_each(|record| self.0.builds.refresh(record));
        Ok(page)
    }

    /// A graph's record: as soon as it is ready or has failed, but after `wait` at the latest.
    pub(crate) async fn get(&self, id: &str, wait: Duration) -> Result<Arc<GraphRecord>> {
        self.settled(id, Job::FIRST, wait).await
    }

    /// As [`get`](Self::get), but it also waits for the graph's job of `objective`, if it has one.
    pub(crate) async fn settled(
        &self,
        id: &str,
        objective: Objective,
        wait: Duration,
    ) -> Result<Arc<GraphRecord>> {
        let deadline = Instant::now() + wait;
        let mut follower = Follower::new(&self.0, id);
        loop {
            let record = self.0.current(id).await?;
            let left = deadline.saturating_duration_since(Instant::now());
            if record.is_settled(objective) || left.is_zero() || !follower.pause(left).await {
                return Ok(record);
            }
        }
    }

    /// Has the workers build a graph's hierarchy of `objective`, unless that was asked before.
    pub(crate) async fn order(&self, record: Arc<GraphRecord>, objective: Objective) -> Result<()> {
        match record.job(objective) {
            Some(_) => Ok(()),
            None => builds::order(&self.0, record, objective).await,
        }
    }

    /// A graph's record now and after each change, until it is [settled](Self::settled), it is
    /// deleted (an error) or the service stops.
    pub(crate) fn watch(
        &self,
        id: &str,
        objective: Objective,
    ) -> impl Stream<Item = Result<Arc<GraphRecord>>> + Send + use<> {
        let start = Some((Follower::new(&self.0, id), None));
        futures_util::stream::unfold(start, move |state| async move {
            let (mut follower, last): (_, Option<Arc<GraphRecord>>) = state?;
            let next = follower.next_after(last.as_deref()).await?;
            let unsettled = next.clone().ok().filter(|record| !record.is_settled(objective));
            Some((next, unsettled.map(|record| (follower, Some(record)))))
        })
    }

    /// Deletes a graph, stops its builds and frees what is cached of it.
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
    /// A graph's record from the database, since a cached one may lag behind its jobs.
    pub(super) async fn current(&self, id: &str) -> Result<Arc<GraphRecord>> {
        let asked = Instant::now();
        let mut record = self.store.get(id).await?.ok_or_else(|| Error::not_found(id))?;
        self.builds.refresh(&mut record);
        let record = Arc::new(record);
        if record.first_job().status == Status::Ready {
            self.memory.cache.confirm(&record, asked);
        }
        Ok(record)
    }
}

/// Follows one graph. Made before the first look at it, so that no announcement slips between.
pub(super) struct Follower {
    shared: Arc<Shared>,
    id: String,
    changes: broadcast::Receiver<Arc<str>>,
}

impl Follower {
    pub(super) fn new(shared: &Arc<Shared>, id: &str) -> Self {
        Self { shared: shared.clone(), id: id.to_owned(), changes: shared.changes.subscribe() }
    }

    /// Returns when it is worth looking again, or with false if the service stops.
    pub(super) async fn pause(&mut self, at_most: Duration) -> bool {
        let announced = async { while self.changes.recv().await.is_ok_and(|id| *id != self.id) {} };
        let pause = tokio::time::timeout(at_most.min(POLL), announced);
        self.shared.stopping.run_until_cancelled(pause).await.is_some()
    }

    async fn next_after(&mut self, last: Option<&GraphRecord>) -> Option<Result<Arc<GraphRecord>>> {
        let Some(last) = last else { return Some(self.shared.current(&self.id).await) };
        while self.pause(POLL).await {
            match self.shared.current(&self.id).await {
                Ok(record) if record.jobs() == last.jobs() => {}
                changed => return Some(changed),
            }
        }
        None
    }
}
