//! One build, from its claim to its stored result.

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::FutureExt;
use tracing::Instrument;

use super::compute::Finished;
use super::{Activity, Input};
use crate::Objective;
use crate::service::cache::Subject;
use crate::service::telemetry::Outcome;
use crate::service::{Error, Permit, Shared};
use crate::store::{Lease, StoreError};

/// A lease is renewed this often. It is also how soon a delete on another replica stops the build.
const HEARTBEAT: Duration = Duration::from_secs(1);

/// Does the job that `lease` is for.
pub(crate) fn start(shared: &Arc<Shared>, lease: Lease, permit: Permit, input: Input) {
    let objective = lease.job.kind.objective().map(Objective::as_str);
    let span = tracing::info_span!(parent: None, "build", graph = %lease.graph_id, objective);
    let activity = Activity::default();
    shared.builds.running.lock().insert(lease.job, activity.clone());
    let build = Build { shared: shared.clone(), lease, activity };
    shared.tasks.spawn(build.run(permit, input).instrument(span));
}

pub(super) async fn fail(shared: &Shared, lease: &Lease, reason: &str) -> Result<(), StoreError> {
    if shared.store.fail(lease, reason).await? {
        let objective = lease.job.kind.objective().map(Objective::as_str);
        tracing::error!(graph = %lease.graph_id, objective, reason, "build failed");
        Outcome::Failed.count();
        shared.announce(&lease.graph_id);
    }
    Ok(())
}

pub(super) struct Build {
    pub(super) shared: Arc<Shared>,
    pub(super) lease: Lease,
    pub(super) activity: Activity,
}

/// Why a build ends without a result.
pub(super) enum Stop {
    /// The graph was deleted, or another worker has taken over.
    Lost,
    ShuttingDown,
    Failed(String),
}

impl Stop {
    pub(super) fn unexpected(error: impl Into<Error>) -> Self {
        match error.into() {
            Error::Internal { cause } => Self::Failed(format!(
                "the build failed unexpectedly ({cause}); upload the graph again to retry"
            )),
            _ => Self::ShuttingDown,
        }
    }
}

impl Build {
    async fn run(self, permit: Permit, input: Input) {
        tracing::info!("build started");
        let finished = tokio::select! {
            biased;
            finished = self.compute(permit, input) => finished,
            () = self.shared.stopping.cancelled() => Err(Stop::ShuttingDown),
            () = self.keep_lease() => Err(Stop::Lost),
        };
        let published = match finished {
            // The lease is lost in the moment that it succeeds, so that is for the write to notice.
            Ok(finished) => tokio::select! {
                published = self.publish(finished) => published,
                never = self.keep_lease().then(|()| std::future::pending()) => never,
            },
            Err(stop) => Err(stop),
        };
        if let Err(stop) = published {
            self.record_stop(stop).await;
        }
    }

    /// Stores the result, and puts a hierarchy into the cache for the cuts that will follow.
    async fn publish(&self, finished: Finished) -> Result<(), Stop> {
        let (Finished { built, hierarchy, .. }, asked) = (&finished, Instant::now());
        let record = self.persist(|| self.shared.store.finish(&self.lease, built)).await?;
        let record = self.shared.seen(record.ok_or(Stop::Lost)?, asked);
        let Some((graph, hierarchy)) = hierarchy else {
            tracing::info!(edges = record.facts.edge_count, "neighbours found");
            return Ok(());
        };
        let (cache, subject) = (&self.shared.cache, Subject::of(&record.id));
        cache.keep(subject.graph(), graph.clone());
        cache.keep(subject.hierarchy(hierarchy.objective().tree()), hierarchy.clone());
        let steps = self.activity.control.steps();
        tracing::info!(build_ms = built.build_ms, steps, "build finished");
        metrics::histogram!("ganc_build_duration_seconds").record(built.build_ms / 1000.0);
        Outcome::Ready.count();
        Ok(())
    }

    async fn record_stop(&self, stop: Stop) {
        let recorded = match stop {
            Stop::Lost => {
                tracing::info!("build dropped, as its graph was deleted or taken over");
                Outcome::Dropped.count();
                true
            }
            Stop::ShuttingDown => {
                tracing::info!("handing the build back");
                Outcome::HandedBack.count();
                self.persist(|| self.shared.store.hand_back(&self.lease)).await.is_ok()
            }
            Stop::Failed(reason) => {
                self.persist(|| fail(&self.shared, &self.lease, &reason)).await.is_ok()
            }
        };
        if !recorded {
            tracing::warn!("the build will be taken up again when its lease ends");
        }
    }

    /// Returns once the lease is lost.
    async fn keep_lease(&self) {
        loop {
            tokio::time::sleep(HEARTBEAT).await;
            if !self.may_hold_lease().await {
                return;
            }
        }
    }

    /// Renews the lease. An unreachable database is no reason to stop, since writes are fenced.
    async fn may_hold_lease(&self) -> bool {
        let Activity { control, obstacle } = &self.activity;
        let obstacle = obstacle.lock().clone();
        let renewed = self.shared.store.renew(&self.lease, control.progress(), obstacle).await;
        renewed.unwrap_or(true)
    }

    /// Repeats a statement while the database is away or full, and tells clients what is wrong.
    pub(super) async fn persist<T, F>(&self, statement: impl Fn() -> F) -> Result<T, Stop>
    where
        F: Future<Output = Result<T, StoreError>>,
    {
        loop {
            let obstacle = match statement().await {
                Ok(value) => return Ok(value),
                Err(error) if error.is_transient() => Error::from(error),
                Err(error) => return Err(Stop::unexpected(error)),
            };
            *self.activity.obstacle.lock() = Some(format!("the build is held up: {obstacle}"));
            let pause = self.shared.stopping.run_until_cancelled(tokio::time::sleep(HEARTBEAT));
            pause.await.ok_or(Stop::ShuttingDown)?;
            if !self.may_hold_lease().await {
                return Err(Stop::Lost);
            }
        }
    }
}

impl Drop for Build {
    fn drop(&mut self) {
        self.shared.builds.running.lock().remove(&self.lease.job);
        self.shared.announce(&self.lease.graph_id);
    }
}
