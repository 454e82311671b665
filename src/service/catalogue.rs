//! Listing, finding and awaiting graphs.

use std::time::{Duration, Instant};

use futures_util::Stream;

use super::admission::Work;
use super::{
    Cursor, Error, GraphRecord, Held, Job, Page, Permit, Result, Service, Shared, Status, Usage,
    builds,
};
use crate::cluster::TreeKind;
use crate::store::{BuildState, GraphId, StoreError};

impl Service {
    pub(crate) async fn usage(&self) -> Result<Usage> {
        self.look_up(self.shared.store.usage(&self.space)).await
    }

    /// A page of up to `limit` graphs, perhaps only of one `name`. It has fewer if it would take over half of the budget.
    pub(crate) async fn list(
        &self,
        name: Option<&str>,
        limit: u32,
        after: Option<Cursor>,
    ) -> Result<(Page, Permit)> {
        let Shared { store, config, builds, .. } = &*self.shared;
        let listing =
            self.look_up(store.list((&self.space, name), limit, after, config.memory / 2)).await?;
        let mut permit = self.admit_answer(listing.bytes, 0).await?;
        let mut page = self.look_up(store.page(listing)).await?;
        page.graphs.iter_mut().for_each(|record| builds.refresh(record));
        let kept: usize = page.graphs.iter().map(|record| record.heap_size).sum();
        permit.release(permit.bytes().saturating_sub(2 * kept));
        Ok((page, permit))
    }

    /// A graph's record: as soon as it is ready or has failed, but after `wait` at the latest.
    pub(crate) async fn get(&self, id: &str, wait: Duration) -> Result<Held<GraphRecord>> {
        self.settled(id, None, wait).await
    }

    /// [Gets](Self::get) a graph's record, and also waits for its job of `tree`, if it has one.
    pub(crate) async fn settled(
        &self,
        id: &str,
        tree: Option<TreeKind>,
        wait: Duration,
    ) -> Result<Held<GraphRecord>> {
        let id = &self.locate(id)?;
        if wait.is_zero() {
            return self.current(id).await;
        }
        let (deadline, mut follower) =
            (tokio::time::Instant::now() + wait, self.shared.watch.follow(id));
        let mut record = self.current(id).await?;
        // Each poll's record is taken even if nothing has changed, so that all who wait share one.
        while !record.is_settled(tree) {
            let poll = tokio::time::timeout_at(deadline, follower.next());
            let Some(Ok(polled)) = self.shared.stopping.run_until_cancelled(poll).await else {
                break;
            };
            record = polled.ok_or_else(|| Error::not_found(id))?;
        }
        Ok(record)
    }

    /// Fails unless a graph is ready.
    pub(super) fn require_ready(&self, record: &GraphRecord) -> Result<()> {
        let state @ BuildState { status, progress, .. } = record.state();
        match status {
            Status::Ready => Ok(()),
            Status::Failed => Err(Error::build_failed(record.default_objective, state)),
            // Any wait has been cut short, and another replica can go on with it.
            _ if self.shared.stopping.is_cancelled() => Err(Error::ShuttingDown),
            Status::Queued | Status::Building => Err(Error::NotReady { status, progress }),
        }
    }

    /// Has the workers build a graph's `tree`, unless that was asked before.
    pub(crate) async fn order(&self, record: Held<GraphRecord>, tree: TreeKind) -> Result<()> {
        match record.job(tree) {
            Some(_) => Ok(()),
            None => builds::order(self, record, tree).await,
        }
    }

    /// A graph's record now and after each change, until it is [settled](Self::settled), it is
    /// deleted (an error) or the service stops.
    pub(crate) fn watch(
        &self,
        id: &GraphId,
        tree: Option<TreeKind>,
    ) -> impl Stream<Item = Result<Held<GraphRecord>>> + Send + use<> {
        let start = (self.clone(), id.clone(), self.shared.watch.follow(id), None::<Vec<Job>>);
        futures_util::stream::unfold(Some(start), move |state| async move {
            let (service, id, mut follower, last) = state?;
            let change = async {
                let Some(last) = last else { return service.current(&id).await };
                loop {
                    let record = follower.next().await.ok_or_else(|| Error::not_found(&id))?;
                    if record.jobs() != last {
                        return Ok(record);
                    }
                }
            };
            let next = service.shared.stopping.run_until_cancelled(change).await?;
            let unsettled = next.as_ref().ok().filter(|record| !record.is_settled(tree));
            let state =
                unsettled.map(|record| (service, id, follower, Some(record.jobs().to_vec())));
            Some((next, state))
        })
    }

    /// A graph's record from the database, since a cached one may lag behind its jobs.
    pub(super) async fn current(&self, id: &GraphId) -> Result<Held<GraphRecord>> {
        let asked = Instant::now();
        let record = self.look_up(self.shared.store.get(id)).await?;
        Ok(self.shared.seen(record.ok_or_else(|| Error::not_found(id))?, asked))
    }

    pub(super) async fn look_up<T>(
        &self,
        query: impl Future<Output = Result<T, StoreError>>,
    ) -> Result<T> {
        let _permit = self.admit(Work::Lookup.taking(0)).await?;
        let outcome = query.await;
        if let Err(StoreError::Unexpected(_)) = outcome {
            // The cause may be a migration that the upkeep has yet to notice.
            self.check_ready().await?;
        }
        Ok(outcome?)
    }
}

impl Shared {
    /// Brings a `record` up to date that the database showed in a query which began at `asked`, and has the
    /// cache take note.
    pub(super) fn seen(&self, mut record: GraphRecord, asked: Instant) -> Held<GraphRecord> {
        self.builds.refresh(&mut record);
        let record = self.cache.adopt(record);
        if record.is_built() && self.config.serves_results {
            self.cache.keep_record(&record, asked);
        }
        record
    }
}
