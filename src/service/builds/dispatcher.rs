//! Takes jobs from the queue, in its order, while there are workers and memory.

use std::sync::Arc;
use std::sync::atomic::Ordering::Relaxed;
use std::time::{Duration, Instant};

use super::{Input, build, need};
use crate::service::{GraphRecord, Job, Shared};
use crate::store::{LEASE, StoreError};

/// Polling finds what nothing announces, such as a lease that has run out.
const POLL: Duration = Duration::from_millis(500);

/// How many workers may die on one job.
const MAX_DEATHS: i64 = 3;

/// A longer gap between two looks at the queue may have been an outage.
const GAP: Duration = Duration::from_secs(3);

/// Since when this process has had the database's answers without a gap.
struct Contact {
    since: Instant,
    last: Instant,
}

impl Contact {
    fn note(&mut self) {
        if self.last.elapsed() > GAP {
            self.since = Instant::now();
        }
        self.last = Instant::now();
    }

    /// In an outage every lease runs out. A worker is dead only if it stays silent for a whole lease during
    /// which the database answers.
    fn can_tell_death(&self) -> bool {
        self.since.elapsed() >= LEASE
    }
}

pub(crate) async fn dispatch(shared: Arc<Shared>) {
    let mut contact = Contact { since: Instant::now(), last: Instant::now() };
    while !shared.stopping.is_cancelled() {
        match claim_what_fits(&shared, &mut contact).await {
            Ok(backlog) => shared.builds.backlog.store(backlog, Relaxed),
            Err(error) => tracing::debug!(%error, "cannot take from the queue"),
        }
        let pause = tokio::time::timeout(POLL, shared.builds.wake.notified());
        shared.stopping.run_until_cancelled(pause).await;
    }
}

/// Returns whether a job is left waiting.
async fn claim_what_fits(shared: &Arc<Shared>, contact: &mut Contact) -> Result<bool, StoreError> {
    let workers = shared.config.workers;
    // One more than can run, which is enough to tell whether any is left.
    let records = shared.store.claimable(workers + 1).await?;
    contact.note();
    for record in records {
        let Some(job) = record.due_job() else { continue };
        // A lease of ours can run out while the database is away. The build is still good.
        if shared.builds.is_running(job.id)
            || (job.has_silent_worker() && !contact.can_tell_death())
        {
            continue;
        }
        if let Some(reason) = refusal(shared, &record, job) {
            if let Some(lease) = shared.store.claim(&record.id, job).await? {
                build::fail(shared, &lease, &reason).await?;
            }
            continue;
        }
        // The last attempt runs alone, so that a graph is not blamed for its neighbour's crashes.
        let need = need(
            &record.facts,
            job.id.kind,
            if job.deaths() + 1 == MAX_DEATHS { workers } else { 1 },
        );
        let Some((permit, input)) = Input::of(shared, &record).try_admit(shared, need) else {
            return Ok(true);
        };
        if let Some(lease) = shared.store.claim(&record.id, job).await? {
            build::start(shared, lease, permit, input);
        }
    }
    Ok(false)
}

/// Why a job should not be tried.
fn refusal(shared: &Shared, record: &GraphRecord, job: &Job) -> Option<String> {
    if job.deaths() >= MAX_DEATHS {
        return Some(format!(
            "its worker died {MAX_DEATHS} times while building it, most likely for lack of memory; \
             give the workers more, then upload the graph again"
        ));
    }
    let too_large = shared.admission.check(need(&record.facts, job.id.kind, 1)).err()?;
    Some(format!("{too_large}, then upload the graph again"))
}
