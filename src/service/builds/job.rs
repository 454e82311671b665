//! One build, from its claim to the stored hierarchy.

use std::sync::Arc;
use std::time::{Duration, Instant};

use tracing::Instrument;

use super::{Activity, Seat};
use crate::service::lanes::{CancelOnDrop, thread_pool};
use crate::service::ready::hierarchy_key;
use crate::service::{Error, Shared, elapsed_ms};
use crate::store::{Blob, Built, Kind, Lease, StoreError};
use crate::{Graph, Hierarchy};

/// A small part of the lease. It is also how soon a delete on another replica stops the build.
const HEARTBEAT: Duration = Duration::from_secs(1);

/// Builds the graph that `lease` is for, reading it from the store unless it is given.
pub(in crate::service) fn start(
    shared: &Arc<Shared>,
    lease: Lease,
    seat: Seat,
    graph: Option<Graph>,
) {
    let span = tracing::info_span!(parent: None, "build", graph = lease.id);
    let activity = Activity::default();
    shared.builds.running.lock().insert(lease.serial, activity.clone());
    let job = Job { shared: shared.clone(), lease, activity };
    shared.tasks.spawn(job.run(seat, graph).instrument(span));
}

pub(super) async fn fail(shared: &Shared, lease: &Lease, reason: &str) -> Result<(), StoreError> {
    if shared.store.fail(lease, reason).await? {
        tracing::error!(graph = lease.id, reason, "build failed");
        count("failed");
        shared.announce(&lease.id);
    }
    Ok(())
}

fn count(outcome: &'static str) {
    metrics::counter!("ganc_builds_total", "outcome" => outcome).increment(1);
}

struct Job {
    shared: Arc<Shared>,
    lease: Lease,
    activity: Activity,
}

/// Why a build ends without a hierarchy.
enum Stop {
    /// The graph was deleted, or another worker has taken over.
    Lost,
    ShuttingDown,
    Failed(String),
}

impl Stop {
    fn unexpected(error: impl Into<Error>) -> Self {
        match error.into() {
            Error::Internal { cause } => Self::Failed(format!(
                "the build failed unexpectedly ({cause}); upload the graph again to retry"
            )),
            _ => Self::ShuttingDown,
        }
    }
}

struct Finished {
    hierarchy: Hierarchy,
    built: Built,
    seat: Seat,
}

impl Job {
    async fn run(self, seat: Seat, graph: Option<Graph>) {
        tracing::info!("build started");
        let finished = tokio::select! {
            biased;
            finished = self.build(seat, graph) => finished,
            () = self.shared.stopping.cancelled() => Err(Stop::ShuttingDown),
            () = self.keep_lease() => Err(Stop::Lost),
        };
        let published = match finished {
            Ok(finished) => self.publish(finished).await,
            Err(stop) => Err(stop),
        };
        if let Err(stop) = published {
            self.wind_up(stop).await;
        }
    }

    async fn build(&self, seat: Seat, graph: Option<Graph>) -> Result<Finished, Stop> {
        let graph = match graph {
            Some(graph) => graph,
            None => self.load().await?,
        };
        let (shared, control) = (self.shared.clone(), self.activity.control.clone());
        let _cancel = CancelOnDrop(control.clone());
        // The seat goes along, so that it stays taken until a cancelled build has really ended.
        let building = tokio::task::spawn_blocking(move || {
            // In a shared pool a thread that waits could pick up the whole of another build.
            let pool = thread_pool("build", shared.config.threads).map_err(Stop::unexpected)?;
            let began = Instant::now();
            let hierarchy = pool.install(|| (shared.builds.algorithm)(graph, &control));
            let build_ms = elapsed_ms(began);
            let hierarchy = hierarchy.map_err(|_cancelled| Stop::Lost)?;
            let merges = Blob::of_merges(hierarchy.merges());
            let built = Built { merges, suggested_k: hierarchy.suggested_k(), build_ms };
            Ok(Finished { hierarchy, built, seat })
        });
        building.await.map_err(Stop::unexpected)?
    }

    async fn load(&self) -> Result<Graph, Stop> {
        let blob = self.persist(|| self.shared.store.read(&self.lease.id, Kind::Graph)).await?;
        let graph = tokio::task::spawn_blocking(|| blob.into_graph()).await;
        graph.map_err(Stop::unexpected)?.map_err(|error| {
            Stop::Failed(format!("{error}; upload the graph again under the same name"))
        })
    }

    /// Stores the hierarchy, and puts it into the cache for the cuts that will follow.
    async fn publish(&self, Finished { hierarchy, built, seat }: Finished) -> Result<(), Stop> {
        let asked = Instant::now();
        let record = self.persist(|| self.shared.store.finish(&self.lease, &built)).await?;
        let record = Arc::new(record.ok_or(Stop::Lost)?);
        if self.shared.config.serves_results {
            self.shared.memory.cache.confirm(&record, asked);
            self.shared.keep(hierarchy_key(&record), hierarchy, seat.reservation);
        }
        tracing::info!(build_ms = built.build_ms, "build finished");
        metrics::histogram!("ganc_build_duration_seconds").record(built.build_ms / 1000.0);
        count("ready");
        Ok(())
    }

    async fn wind_up(&self, stop: Stop) {
        let recorded = match stop {
            Stop::Lost => {
                tracing::info!("build dropped, as its graph was deleted or taken over");
                count("dropped");
                true
            }
            Stop::ShuttingDown => {
                tracing::info!("handing the build back");
                count("handed_back");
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
    async fn persist<T, F>(&self, statement: impl Fn() -> F) -> Result<T, Stop>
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

impl Drop for Job {
    fn drop(&mut self) {
        self.shared.builds.running.lock().remove(&self.lease.serial);
        self.shared.announce(&self.lease.id);
    }
}
