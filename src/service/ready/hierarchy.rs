//! Getting a hierarchy into memory: from the cache, the store, a worker or a build of one's own.

use std::mem::replace;
use std::time::{Duration, Instant};

use tracing::Instrument;

use super::{ReadyGraph, Sharers};
use crate::cluster::TreeKind;
use crate::service::{Error, GraphRecord, Held, Result, Status, builds, elapsed_ms};
use crate::store::{Built, Facts};
use crate::{CutOptions, Hierarchy, Scope};

/// A waiting request reads its job at least this often, so that it notices a database that is away.
const POLL: Duration = Duration::from_secs(1);

impl ReadyGraph {
    /// The hierarchy with this `tree`. A worker builds it if this is the first need of it.
    pub(crate) async fn hierarchy(&self, tree: TreeKind) -> Result<Held<Hierarchy>> {
        self.obtain(tree, Sharers::All).await
    }

    /// The hierarchy that is cut into `k` clusters with these options. Only an objective's own tree depends on
    /// a worker, so that a ready graph answers every cut of its default objective.
    pub(crate) async fn hierarchy_for(
        &self,
        k: usize,
        options: &CutOptions,
    ) -> Result<Held<Hierarchy>> {
        let &Facts { node_count, set_aside, largest_component, .. } = self.facts();
        let nodes =
            if options.scope == Scope::All { node_count - set_aside } else { largest_component };
        let tree = options.tree_at(nodes, k, self.loads.as_deref());
        let is_own = tree == options.objective().tree();
        let sharers = if is_own { Sharers::All } else { Sharers::WithoutWorker };
        self.with_loads(self.obtain(tree, sharers).await?).await
    }

    async fn obtain(&self, tree: TreeKind, sharers: Sharers) -> Result<Held<Hierarchy>> {
        if self.part.is_some() {
            // No worker knows of a part, so the request builds its hierarchy.
            let build = |part: Self| async move { part.building(tree, |_, it, _| it).await };
            return self.result(self.subject.hierarchy(tree), build).await;
        }
        self.cached(sharers, self.subject.hierarchy(tree), |ready| async move {
            ready.unless_deleted(ready.follow_job(tree, sharers)).await
        })
        .await
    }

    /// Takes the next step for the status of the job of `tree`, until there is a hierarchy.
    async fn follow_job(&self, tree: TreeKind, sharers: Sharers) -> Result<Held<Hierarchy>> {
        let (service, shared, id) = (&self.service, self.shared(), &self.record.id);
        let (mut follower, mut worker_seen) = (shared.watch.follow(id), Instant::now());
        let (mut retried, mut repaired) = (false, false);
        let needs_no_worker = sharers == Sharers::WithoutWorker;
        loop {
            let record = service.current(id).await;
            // A build in this process leaves it here before it is stored, perhaps during that query.
            if let Some(hierarchy) = shared.cache.get(self.subject.hierarchy(tree)) {
                return Ok(hierarchy);
            }
            let record = record?;
            service.require_ready(&record)?;
            let job = record.job(tree);
            let runs_here = job.is_some_and(|job| {
                job.status == Status::Building && shared.builds.is_running(job.id)
            });
            match job.map(|job| (job, job.status)) {
                Some((job, Status::Ready)) => match self.load_hierarchy(&record, tree, job).await {
                    Err(Error::NotReady { .. }) if !replace(&mut repaired, true) => {}
                    loaded => return loaded,
                },
                _ if needs_no_worker && !runs_here => return self.build(record, tree).await,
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

    /// Builds a hierarchy among the slow cuts, which needs neither a worker nor space on the disk. It is the one
    /// that a worker would build, so it is stored too, if that can be done.
    async fn build(&self, record: Held<GraphRecord>, tree: TreeKind) -> Result<Held<Hierarchy>> {
        let building = self.building(tree, |permit, hierarchy, began| {
            (permit.hold(Built::hierarchy(&hierarchy, elapsed_ms(began))), hierarchy)
        });
        let ((built, hierarchy), shared) =
            (self.run(building.await?).await?, self.service.shared.clone());
        // Those whom the announcement wakes must find it.
        let hierarchy = shared.cache.keep(self.subject.hierarchy(tree), hierarchy);
        let storing = async move {
            match shared.store.finish_unclaimed(&record, tree, &built).await {
                Ok(()) => shared.announce(&record.id),
                Err(error) => {
                    tracing::warn!(%error, graph = %record.id, "a hierarchy stays unstored")
                }
            }
        };
        self.shared().tasks.spawn(storing.in_current_span());
        Ok(hierarchy)
    }
}
