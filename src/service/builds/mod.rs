//! The builds of this process: which run, and which may start.
//!
//! A *job* is the store's row for some work on a graph. A *build* is this process at work on one.

mod build;
mod compute;
mod dispatcher;

use std::collections::HashMap;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use parking_lot::Mutex;
use tokio::sync::Notify;

pub(super) use self::build::start;
pub(super) use self::dispatcher::dispatch;
use super::admission::{Client, Need, Work};
use super::cache::Subject;
use super::{GraphRecord, Held, Permit, Result, Service, Shared, Status};
use crate::cluster::TreeKind;
use crate::store::{Facts, JobId, JobKind, Start};
use crate::{Cancelled, Control, Graph, Hierarchy, Neighborhood, Points};

/// Builds a hierarchy. It is [`Hierarchy::build_tree`], or in tests something that stalls or panics.
pub(super) type Algorithm =
    Arc<dyn Fn(Arc<Graph>, TreeKind, &Control) -> Result<Hierarchy, Cancelled> + Send + Sync>;

pub(super) struct Builds {
    algorithm: Algorithm,
    running: Mutex<HashMap<JobId, Activity>>,
    /// Whether a queued job waits for a worker or for memory here, in which case new ones must not overtake it.
    backlog: AtomicBool,
    wake: Notify,
}

/// How a running build is doing.
#[derive(Clone, Default)]
struct Activity {
    control: Control,
    obstacle: Arc<Mutex<Option<String>>>,
}

impl Builds {
    pub(super) fn new(algorithm: Algorithm) -> Self {
        Self {
            algorithm,
            running: Mutex::default(),
            backlog: AtomicBool::new(false),
            wake: Notify::new(),
        }
    }

    /// Has the dispatcher look at the queue.
    pub(super) fn wake(&self) {
        self.wake.notify_one();
    }

    /// Stops the builds of the graph that has this serial.
    pub(super) fn cancel(&self, graph: i64) {
        for (_, activity) in self.running.lock().iter().filter(|(job, _)| job.graph == graph) {
            activity.control.cancel();
        }
    }

    /// Brings the jobs that run here up to date, as the database lags by a heartbeat.
    pub(super) fn refresh(&self, record: &mut GraphRecord) {
        for job in record.jobs_mut().iter_mut().filter(|job| job.status == Status::Building) {
            if let Some(activity) = self.running.lock().get(&job.id) {
                job.progress = activity.control.progress();
                job.error = activity.obstacle.lock().clone();
            }
        }
    }

    pub(super) fn is_running(&self, job: JobId) -> bool {
        self.running.lock().contains_key(&job)
    }

    pub(super) fn has_backlog(&self) -> bool {
        self.backlog.load(Relaxed)
    }

    pub(super) fn running(&self) -> usize {
        self.running.lock().len()
    }
}

/// What a job starts from.
pub(super) enum Input {
    /// The job reads its graph or its points from the store.
    Stored,
    Graph(Held<Graph>),
    Points(Box<(Points, Neighborhood)>),
}

impl Input {
    /// The cached graph of `record`, if there is one. A repair must find out whether the stored one is sound.
    fn of(shared: &Shared, record: &GraphRecord) -> Self {
        let cached = shared.cache.get(Subject::of(&record.id).graph());
        cached.filter(|_| record.is_built()).map_or(Self::Stored, Self::Graph)
    }

    /// Admits a job that starts from this, if that is possible right now.
    fn try_admit(self, shared: &Shared, need: Need) -> Option<(Permit, Self)> {
        let graph = if let Self::Graph(graph) = &self { Some(graph) } else { None };
        Some((shared.admission.try_admit(Client::default(), need.given(graph))?, self))
    }

    /// Lets a new job skip the queue, if none that is older waits.
    pub(super) fn try_admit_new(self, shared: &Shared, need: Need) -> Option<(Permit, Self)> {
        let may_skip = !shared.builds.has_backlog() && !shared.stopping.is_cancelled();
        may_skip.then(|| self.try_admit(shared, need))?
    }
}

/// What a job of this `kind` takes, with so many `workers`. Those who wait for it hold the record.
pub(super) fn need(facts: &Facts, kind: JobKind, workers: u32) -> Need {
    Work::Build { workers }.taking(facts.job_peak(kind)).beside(2 * facts.own_size())
}

/// A new job is stored as claimed if it has been admitted.
pub(super) fn start_for(shared: &Shared, is_admitted: bool) -> Start {
    if is_admitted { Start::Claimed } else { Start::Queued { capacity: shared.config.max_queue } }
}

/// [Enqueues](crate::store::Store::enqueue) the job of `tree`, and starts on it at once if a worker is free.
pub(super) async fn order(by: &Service, record: Held<GraphRecord>, tree: TreeKind) -> Result<()> {
    let Service { shared, client, .. } = by.clone();
    // A task, so that a client who leaves cannot part the commit from the start of the build.
    let task = shared.tasks.clone().spawn(async move {
        let need = need(&record.facts, JobKind::Hierarchy(tree), 1);
        let admitted = Input::of(&shared, &record).try_admit_new(&shared, need);
        let how = start_for(&shared, admitted.is_some());
        let enqueuing = shared.store.enqueue(&record, tree, how, client.tag());
        if let Some((lease, (permit, input))) = enqueuing.await?.zip(admitted) {
            start(&shared, lease, permit, input);
        }
        shared.announce(&record.id);
        Ok(())
    });
    task.await?
}
