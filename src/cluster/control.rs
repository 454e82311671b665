//! Following and stopping a computation from another thread.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;

/// A handle on a running computation. Clones share their state.
#[derive(Debug, Clone, Default)]
pub struct Control(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    cancelled: AtomicBool,
    done: AtomicUsize,
    total: AtomicUsize,
    steps: Mutex<Vec<String>>,
}

/// The computation was stopped through its [`Control`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, thiserror::Error)]
#[error("the computation was cancelled")]
pub struct Cancelled;

impl Control {
    /// A handle that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Asks the computation to stop soon.
    pub fn cancel(&self) {
        self.0.cancelled.store(true, Relaxed);
    }

    /// Whether [`cancel`](Self::cancel) has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.cancelled.load(Relaxed)
    }

    /// The share of a build's merges that are done, from 0 to 1.
    pub fn progress(&self) -> f64 {
        (self.0.done.load(Relaxed) as f64 / self.0.total.load(Relaxed).max(1) as f64).min(1.0)
    }

    /// The milliseconds of each finished step of a build, as in `load:2.5 rounds:11.0`.
    pub(crate) fn steps(&self) -> String {
        self.0.steps.lock().unwrap_or_else(PoisonError::into_inner).join(" ")
    }

    /// Runs one of the [`steps`](Self::steps).
    pub(super) fn step<T>(&self, name: &str, work: impl FnOnce() -> T) -> T {
        let began = Instant::now();
        let result = work();
        let entry = format!("{name}:{:.1}", 1000.0 * began.elapsed().as_secs_f64());
        self.0.steps.lock().unwrap_or_else(PoisonError::into_inner).push(entry);
        result
    }

    #[inline]
    pub(super) fn check(&self) -> Result<(), Cancelled> {
        if self.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }

    /// Counts work that is done, where several threads share the `total` of a [`report`](Self::report).
    pub(super) fn advance(&self, done: usize) -> Result<(), Cancelled> {
        self.0.done.fetch_add(done, Relaxed);
        self.check()
    }

    #[inline]
    pub(super) fn report(&self, done: usize, total: usize) -> Result<(), Cancelled> {
        self.0.total.store(total, Relaxed);
        self.0.done.store(done, Relaxed);
        self.check()
    }
}
