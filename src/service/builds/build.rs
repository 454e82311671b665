//! One build, from its claim to the stored hierarchy.

use std::sync::Arc;
use std::time::{Duration, Instant};

use futures_util::FutureExt;
use tracing::Instrument;

use super::{Activity, Slot};
use crate::service::cache::Key;
use crate::service::lanes::{CancelOnDrop, apart};
use crate::service::telemetry::Outcome;
use crate::service::{Error, Job, Shared, Status, elapsed_ms};
use crate::store::{BlobError, BlobKind, Built, Lease, StoreError};
use crate::{Control, Graph, Hierarchy};

/// A small part of the lease. It is also how soon a delete on another replica stops the build.
const HEARTBEAT: Duration = Duration::from_secs(1);

/// The share of its progress that a job gives to the search for neighbours, if it has one.
const SEARCH_SHARE: f64 = 0.8;

/// Does the job that `lease` is for, reading its graph from the store unless `slot` has it.
pub(in crate::service) fn start(shared: &Arc<Shared>, lease: Lease, slot: Slot) {
    let objective = lease.job.objective.as_str();
    let span = tracing::info_span!(parent: None, "build", graph = lease.graph_id, objective);
    let activity = Activity::default();
    shared.builds.running.lock().insert(lease.job, activity.clone());
    let build = Build { shared: shared.clone(), lease, activity };
    shared.tasks.spawn(build.run(slot).instrument(span));
}

pub(super) async fn fail(shared: &Shared, lease: &Lease, reason: &str) -> Result<(), StoreError> {
    if shared.store.fail(lease, reason).await? {
        let objective = lease.job.objective.as_str();
        tracing::error!(graph = lease.graph_id, objective, reason, "build failed");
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

/// Why a build ends without a hierarchy.
pub(super) enum Stop {
    /// The graph was deleted, or another worker has taken over.
    Lost,
    ShuttingDown,
    Failed(String),
}

impl Stop {
    pub(super) fn unreadable(error: BlobError) -> Self {
        Self::Failed(format!("{error}; upload the graph again under the same name"))
    }

    pub(super) fn unexpected(error: impl Into<Error>) -> Self {
        match error.into() {
            Error::Internal { cause } => Self::Failed(format!(
                "the build failed unexpectedly ({cause}); upload the graph again to retry"
            )),
            _ => Self::ShuttingDown,
        }
    }
}

struct Finished {
    hierarchy: Arc<Hierarchy>,
    built: Built,
    slot: Slot,
}

impl Build {
    async fn run(self, slot: Slot) {
        tracing::info!("build started");
        let finished = tokio::select! {
            biased;
            finished = self.compute(slot) => finished,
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
            self.wind_up(stop).await;
        }
    }

    async fn compute(&self, slot: Slot) -> Result<Finished, Stop> {
        let _cancel = CancelOnDrop(self.activity.control.clone());
        let (graph, mut slot, control) = self.obtain_graph(slot).await?;
        let (id, objective) = (self.lease.graph_id.clone(), self.lease.job.objective);
        let shared = self.shared.clone();
        // The slot goes along, so that it stays taken until a cancelled build has really ended.
        let building = tokio::task::spawn_blocking(move || {
            let (cache, reservation) = (&shared.memory.cache, &mut slot.room.reservation);
            let graph = cache.insert_graph(Key::of_graph(&id), graph, reservation);
            let began = Instant::now();
            let build = || (shared.builds.algorithm)(graph, objective, &control);
            let hierarchy =
                apart("build", shared.config.threads, build).map_err(Stop::unexpected)?;
            let build_ms = elapsed_ms(began);
            let hierarchy = Arc::new(hierarchy.map_err(|_cancelled| Stop::Lost)?);
            // If the graph is ready, its requests need not wait for the disk. Should this process
            // die first, the job is done again with the same result.
            let key = Key::of_hierarchy(&id, objective);
            let hierarchy = cache.insert_hierarchy(key, hierarchy, reservation);
            shared.announce(&id);
            Ok(Finished { built: Built::of(&hierarchy, build_ms), hierarchy, slot })
        });
        building.await.map_err(Stop::unexpected)?
    }

    /// The graph from the slot, from the store or from its points, and the handle for the rest of the job.
    async fn obtain_graph(&self, mut slot: Slot) -> Result<(Arc<Graph>, Slot, Control), Stop> {
        let control = &self.activity.control;
        if let Some(graph) = slot.room.graph.take() {
            return Ok((graph, slot, control.clone()));
        }
        let points = match slot.points.take().filter(|_| self.lease.job.objective == Job::FIRST) {
            Some(points) => points,
            None => match self.load_graph().await? {
                Ok(graph) => return Ok((Arc::new(graph), slot, control.clone())),
                Err(damaged @ BlobError::Damaged) => {
                    self.load_points().await?.ok_or(Stop::unreadable(damaged))?
                }
                Err(newer) => return Err(Stop::unreadable(newer)),
            },
        };
        let (graph, slot) = self.search(points, slot, control.stage(0.0..SEARCH_SHARE)).await?;
        Ok((Arc::new(graph), slot, control.stage(SEARCH_SHARE..1.0)))
    }

    async fn load_graph(&self) -> Result<Result<Graph, BlobError>, Stop> {
        let blob =
            self.persist(|| self.shared.store.read(&self.lease.graph_id, BlobKind::Graph)).await?;
        tokio::task::spawn_blocking(|| blob.into_graph()).await.map_err(Stop::unexpected)
    }

    /// Stores the hierarchy, and puts it into the cache for the cuts that will follow.
    async fn publish(&self, finished: Finished) -> Result<(), Stop> {
        let Finished { hierarchy, built, mut slot } = finished;
        let asked = Instant::now();
        let record = self.persist(|| self.shared.store.finish(&self.lease, &built)).await?;
        let record = Arc::new(record.ok_or(Stop::Lost)?);
        if self.shared.config.serves_results && record.first_job().status == Status::Ready {
            let cache = &self.shared.memory.cache;
            cache.confirm(&record, asked);
            let key = Key::of_hierarchy(&record.id, hierarchy.objective());
            cache.insert_hierarchy(key, hierarchy, &mut slot.room.reservation);
        }
        let steps = self.activity.control.steps();
        tracing::info!(build_ms = built.build_ms, steps, "build finished");
        metrics::histogram!("ganc_build_duration_seconds").record(built.build_ms / 1000.0);
        Outcome::Ready.count();
        Ok(())
    }

    async fn wind_up(&self, stop: Stop) {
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
