//! The threads that compute cuts. Slow cuts have their own, so quick ones never queue behind them.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use rayon::{ThreadPool, ThreadPoolBuilder};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};

use super::{Error, Result};
use crate::Control;

pub(super) struct Lanes {
    pub(super) quick: Lane,
    pub(super) slow: Lane,
}

impl Lanes {
    pub(super) fn new(threads: usize) -> Result<Self> {
        Ok(Self {
            quick: Lane::new("quick", threads, 4096)?,
            slow: Lane::new("slow", threads, 512)?,
        })
    }
}

/// Runs one job for each of its threads, and lets a bounded number wait, first come first served.
pub(super) struct Lane {
    pub(super) name: &'static str,
    pool: ThreadPool,
    turns: Arc<Semaphore>,
    places: Semaphore,
    capacity: usize,
    threads: usize,
}

impl Lane {
    pub(super) fn new(name: &'static str, threads: usize, capacity: usize) -> Result<Self> {
        let (turns, places) = (Arc::new(Semaphore::new(threads)), Semaphore::new(capacity));
        Ok(Self { name, pool: thread_pool(name, threads)?, turns, places, capacity, threads })
    }

    pub(super) async fn turn(&self) -> Result<Turn<'_>> {
        let _place = self.places.try_acquire().map_err(|_| Error::busy("too many cuts wait"))?;
        let permit = self.turns.clone().acquire_owned().await.map_err(Error::internal)?;
        Ok(Turn { pool: &self.pool, permit })
    }

    pub(super) fn waiting(&self) -> usize {
        self.capacity - self.places.available_permits()
    }

    pub(super) fn running(&self) -> usize {
        self.threads - self.turns.available_permits()
    }
}

/// The right to run one job.
pub(super) struct Turn<'lane> {
    pool: &'lane ThreadPool,
    permit: OwnedSemaphorePermit,
}

impl Turn<'_> {
    /// Runs `work`, whose [`Control`] is cancelled if this future is dropped.
    pub(super) async fn run<T: Send + 'static>(
        self,
        work: impl FnOnce(&Control) -> T + Send + 'static,
    ) -> Result<T> {
        let Self { pool, permit } = self;
        let control = Control::new();
        let _cancel = CancelOnDrop(control.clone());
        let (sender, receiver) = oneshot::channel();
        pool.spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&control)));
            drop(permit);
            // It fails only if the caller has gone.
            let _ = sender.send(outcome);
        });
        receiver.await.map_err(Error::internal)?.map_err(|payload| Error::panicked(&*payload))
    }
}

/// Stops a computation when nobody waits for it any more.
pub(super) struct CancelOnDrop(pub(super) Control);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

pub(super) fn thread_pool(name: &'static str, threads: usize) -> Result<ThreadPool> {
    let builder = ThreadPoolBuilder::new().num_threads(threads);
    builder
        .thread_name(move |index| format!("ganc-{name}-{index}"))
        .build()
        .map_err(Error::internal)
}
