//! Getting a hierarchy into memory: from the cache, the store, a worker or a build of one's own.

use std::mem::replace;
use std::sync::Arc;
use std::time::{Duration, Instant};

use tracing::Instrument;

use super::once::{Sharers, downcast};
use super::{Effort, ReadyGraph, load, require_ready};
use crate::cluster::TreeKind;
use crate::service::cache::ValueKind;
use crate::service::{Error, GraphRecord, Result, Status, builds, elapsed_ms};
use crate::store::Built;
use crate::{CutError, CutOptions, Hierarchy};

/// A waiting request reads its job at least this often, so that it notices a database that is away.
const POLL: Duration = Duration::from_secs(1);

/// Who builds a hierarchy that is not stored.
#[derive(Debug, Clone, Copy, PartialEq)]
enum BuiltBy {
    /// The worker pool builds it while the request waits.
    Worker,
    /// The request builds it among the slow cuts, which needs neither a worker nor space on the disk.
    Request,
}

impl ReadyGraph {
    /// The hierarchy with this `tree`. A worker builds it if this is the first need of it.
    pub(crate) async fn hierarchy(&self, tree: TreeKind) -> Result<Arc<Hierarchy>> {
        self.obtain(tree, BuiltBy::Worker).await
    }

    /// The hierarchy that is cut for these options. Only an objective's own tree depends on a worker, so
    /// that a ready graph answers every cut of its default objective.
    pub(crate) async fn hierarchy_for(&self, options: &CutOptions) -> Result<Arc<Hierarchy>> {
        let tree = options.tree(self.facts().node_count);
        let is_own = tree == options.objective().tree();
        self.obtain(tree, if is_own { BuiltBy::Worker } else { BuiltBy::Request }).await
    }

    async fn obtain(&self, tree: TreeKind, by: BuiltBy) -> Result<Arc<Hierarchy>> {
        if self.part.is_some() {
            return self.build_part(tree).await;
        }
        if let Some(value) = self.look_up(&self.graph_key().hierarchy(tree)) {
            return downcast(value);
        }
        // A request that need not wait for a worker must not join one that does.
        let key = self.key(ValueKind::Hierarchy, format!("{tree} by {by:?}"));
        self.make(Sharers::All, key, |ready, _| async move {
            ready.unless_deleted(ready.follow_job(tree, by)).await
        })
        .await
    }

    /// Takes the next step for the status of the job of `tree`, until there is a hierarchy.
    async fn follow_job(&self, tree: TreeKind, by: BuiltBy) -> Result<Arc<Hierarchy>> {
        let (service, shared, id) = (&self.service, self.shared(), &self.record.id);
        let (mut follower, mut worker_seen) = (shared.watch.follow(id), Instant::now());
        let (mut retried, mut repaired) = (false, false);
        loop {
            let record = service.current(id).await;
            // A build in this process leaves it here before it is stored, perhaps during that query.
            if let Some(hierarchy) = shared.memory.cache.get_as(&self.graph_key().hierarchy(tree)) {
                return Ok(hierarchy);
            }
            let record = record?;
            require_ready(&record)?;
            let job = record.job(tree);
            let runs_here = job.is_some_and(|job| {
                job.status == Status::Building && shared.builds.is_running(job.id)
            });
            match job.map(|job| (job, job.status)) {
                Some((job, Status::Ready)) => {
                    match load::hierarchy(service, &record, tree, job).await {
                        Err(Error::NotReady { .. }) if !replace(&mut repaired, true) => {}
                        loaded => return loaded,
                    }
                }
                _ if by == BuiltBy::Request && !runs_here => return self.build(record, tree).await,
                // The store knows whether a failure is old enough for another try, so it is asked once.
                Some((job, Status::Failed)) if replace(&mut retried, true) => {
                    return Err(Error::build_failed(tree.objective(), record.state_of(job)));
                }
                None | Some((_, Status::Failed)) => builds::order(service, record, tree).await?,
                Some((job, Status::Queued | Status::Building)) => {
                    if runs_here || shared.store.is_queue_served().await? {
                        worker_seen = Instant::now();
                    } else if worker_seen.elapsed() >= shared.config.worker_timeout {
                        let obstacle = job.error.clone();
                        return Err(Error::NoWorker { objective: tree.objective(), obstacle });
                    }
                    let pause = tokio::time::timeout(POLL, follower.next());
                    let paused = shared.stopping.run_until_cancelled(pause).await;
                    paused.ok_or(Error::ShuttingDown)?.ok();
                }
            }
        }
    }

    /// Builds a hierarchy without a worker. It is the one that a worker would build, so it is stored too, if
    /// that can be done.
    async fn build(&self, record: Arc<GraphRecord>, tree: TreeKind) -> Result<Arc<Hierarchy>> {
        let (graph, shared) = (self.graph().await?, self.service.shared.clone());
        let building = self.run(Effort::of_build(&graph), move |control| {
            let began = Instant::now();
            let hierarchy = Hierarchy::build_tree(graph, tree, control).map_err(CutError::from)?;
            Ok((Built::hierarchy(&hierarchy, elapsed_ms(began)), Arc::new(hierarchy)))
        });
        let ((built, hierarchy), mut reservation) = building.await?;
        let key = self.graph_key().hierarchy(tree);
        let hierarchy = shared.memory.cache.insert_hierarchy(key, hierarchy, &mut reservation);
        let storing = async move {
            let _for_the_blob = reservation;
            match shared.store.finish_unclaimed(&record, tree, &built).await {
                Ok(()) => shared.announce(&record.id),
                Err(error) => {
                    tracing::warn!(%error, graph = record.id, "a hierarchy stays unstored")
                }
            }
        };
        self.shared().tasks.spawn(storing.in_current_span());
        Ok(hierarchy)
    }
}
