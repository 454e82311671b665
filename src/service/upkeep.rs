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
                repeat("tidying the database", TIDY_EVERY, || shared.store.tidy()),
                watch::keep_polling(&shared),
                shared.store.relay_changes(|id| {
                    shared.cache.mark_stale(id);
                    shared.announce(id);
                }),
            )
        };
        shared.stopping.run_until_cancelled(Box::pin(chores)).await;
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
    let queue = match confirm_cached_graphs(shared).await {
        Ok(()) => shared.store.queue_length().await,
        Err(error) => Err(error),
    };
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
