//! Following and stopping a computation from another thread.

use std::ops::Range;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

/// A handle on a running computation. Clones share their state.
#[derive(Debug, Clone, Default)]
pub struct Control(Arc<Shared>, Stage);

/// The share of the whole computation that some of its work accounts for.
#[derive(Debug, Clone, Copy)]
struct Stage {
    start: f64,
    len: f64,
}

impl Default for Stage {
    fn default() -> Self {
        Self { start: 0.0, len: 1.0 }
    }
}

impl Stage {
    fn at(self, share: f64) -> f64 {
        self.start + self.len * share
    }
}

#[derive(Debug, Default)]
struct Shared {
    cancelled: Arc<AtomicBool>,
    /// The stage that `done` and `total` are about.
    stage: Mutex<Stage>,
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

    /// How far a build or a search for neighbours is, from 0 to 1.
    pub fn progress(&self) -> f64 {
        let stage = lock(&self.0.stage);
        let (done, total) = (self.0.done.load(Relaxed), self.0.total.load(Relaxed));
        stage.at((done as f64 / total.max(1) as f64).min(1.0))
    }

    /// Moves on to work that is this `share` of the handle's own, and returns the handle for it.
    pub(crate) fn stage(&self, share: Range<f64>) -> Self {
        let stage =
            Stage { start: self.1.at(share.start), len: self.1.len * (share.end - share.start) };
        let mut current = lock(&self.0.stage);
        *current = stage;
        self.0.done.store(0, Relaxed);
        Self(self.0.clone(), stage)
    }

    /// A handle that is cancelled with this one, for work whose progress and steps are no part of its own.
    pub(crate) fn aside(&self) -> Self {
        let shared = Shared { cancelled: self.0.cancelled.clone(), ..Shared::default() };
        Self(Arc::new(shared), Stage::default())
    }

    /// The milliseconds of each finished step of a build, as in `load:2.5 rounds:11.0`.
    pub(crate) fn steps(&self) -> String {
        lock(&self.0.steps).join(" ")
    }

    /// Runs one of the [`steps`](Self::steps).
    pub(crate) fn step<T>(&self, name: &str, work: impl FnOnce() -> T) -> T {
        let began = Instant::now();
        let result = work();
        let entry = format!("{name}:{:.1}", 1000.0 * began.elapsed().as_secs_f64());
        lock(&self.0.steps).push(entry);
        result
    }

    #[inline]
    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.is_cancelled() { Err(Cancelled) } else { Ok(()) }
    }

    /// Counts work that is done, where several threads share the `total` of a [`report`](Self::report).
    pub(crate) fn advance(&self, done: usize) -> Result<(), Cancelled> {
        self.0.done.fetch_add(done, Relaxed);
        self.check()
    }

    #[inline]
    pub(crate) fn report(&self, done: usize, total: usize) -> Result<(), Cancelled> {
        self.0.total.store(total, Relaxed);
        self.0.done.store(done, Relaxed);
        self.check()
    }
}

#[cfg(test)]
thread_local!(static TALLY: std::cell::Cell<usize> = const { std::cell::Cell::new(0) });

/// Tells tests of `work` that is done, since they cannot go by the time. Otherwise it does nothing.
#[inline]
pub(crate) fn tally(#[cfg_attr(not(test), expect(unused_variables))] work: usize) {
    #[cfg(test)]
    TALLY.set(TALLY.get() + work);
}

/// The result of `work`, and its [`tally`]. It runs on a thread of its own, where no other test counts.
#[cfg(test)]
pub(crate) fn tallied<T: Send>(work: impl FnOnce() -> T + Send) -> (T, usize) {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build().unwrap();
    pool.install(|| (work(), TALLY.get()))
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_stage_reports_within_its_share() {
        let control = Control::new();
        let half = control.stage(0.5..1.0);
        half.stage(0.0..0.5).report(1, 2).unwrap();
        assert_eq!(control.progress(), 0.625);
        half.stage(0.5..1.0);
        assert_eq!(control.progress(), 0.75);
        control.cancel();
        assert_eq!(half.check(), Err(Cancelled));
    }
}
