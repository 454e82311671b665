//! The chores that run in the background until the service stops.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{Shared, telemetry, watch};
use crate::store::StoreError;

/// This is a third of the time for which the cache trusts a record, so hot reads never go to the database.
const CONFIRM_EVERY: Duration = Duration::from_millis(500);
const TIDY_EVERY: Duration = Duration::from_secs(1);

pub(super) fn start(shared: &Arc<Shared>) {
    let shared = shared.clone();
    shared.tasks.clone().spawn(async move {
        let chores = async {
            tokio::join!(
                repeat("reading the database", CONFIRM_EVERY, || poll_database(&shared)),
                repeat("expiring graphs", TIDY_EVERY, || shared.expire()),
                repeat("tidying the database", TIDY_EVERY, || shared.store.tidy()),
                watch::keep_polling(&shared),
                shared.store.relay_changes(|id| {
                    shared.cache.mark_stale(id);
                    shared.announce(id);
                }),
            )
        };
        if shared.store.ensure_compatible().is_ok() {
            shared.stopping.run_until_cancelled(Box::pin(chores)).await;
        }
        if let Err(outdated) = shared.store.ensure_compatible() {
            tracing::error!("this process serves no more: {outdated}");
            telemetry::note_poll(None);
        }
    });
}

/// Logs when a chore begins to fail and when it recovers, but not each time between.
async fn repeat<F>(chore: &str, period: Duration, step: impl Fn() -> F)
where
    F: Future<Output = Result<(), StoreError>>,
{
    let mut failing = false;
    loop {
        let outcome = step().await;
        match &outcome {
            Err(error) if !failing => tracing::error!(%error, "{chore} fails"),
            Ok(()) if failing => tracing::info!("{chore} works again"),
            _ => {}
        }
        failing = outcome.is_err();
        tokio::time::sleep(period).await;
    }
}

async fn poll_database(shared: &Shared) -> Result<(), StoreError> {
    let polling = async {
        shared.store.ping().await?;
        confirm_cached_graphs(shared).await?;
        shared.store.queue_length().await
    };
    let queue = polling.await;
    if shared.store.ensure_compatible().is_err() {
        // As at a stop, builds are handed back and waits end. The process stays, so that it can tell why.
        shared.stopping.cancel();
    }
    telemetry::note_poll(queue.as_ref().ok().copied());
    queue.map(drop)
}

/// Drops from the cache what other processes have deleted or given other attributes.
async fn confirm_cached_graphs(shared: &Shared) -> Result<(), StoreError> {
    let (serials, asked) = (shared.cache.serials(), Instant::now());
    let built = shared.store.still_built(&serials).await?;
    let revisions = serials.iter().map(|serial| (*serial, built.get(serial).copied()));
    shared.cache.confirm(&revisions.collect(), asked);
    Ok(())
}
