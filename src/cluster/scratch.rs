//! Tables that grow with the graph, of which parallel tasks need one for each thread.

use std::sync::{Mutex, PoisonError};

/// Tables that are made on first use, and then kept for later tasks.
pub(super) struct Scratch<T>(Vec<Slot<T>>);

/// A table's fields change all the time, so they have cache lines of their own.
#[repr(align(128))]
struct Slot<T>(Mutex<Option<T>>);

impl<T> Scratch<T> {
    /// For tables of so many `bytes`. A memory reservation does not know the threads, so beyond the `room` that it
    /// leaves they take turns.
    pub(super) fn new(bytes: usize, room: usize) -> Self {
        let count = (room / bytes.max(1)).clamp(1, rayon::current_num_threads());
        Self((0..count).map(|_| Slot(Mutex::new(None))).collect())
    }

    /// Lends this thread's table to `work`, which must not wait for other tasks.
    pub(super) fn with<R>(&self, new: impl FnOnce() -> T, work: impl FnOnce(&mut T) -> R) -> R {
        let own = &self.0[rayon::current_thread_index().unwrap_or(0) % self.0.len()];
        work(own.0.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert_with(new))
    }

    /// The tables that have been made.
    pub(super) fn tables(&mut self) -> impl Iterator<Item = &mut T> {
        self.0.iter_mut().flat_map(|it| it.0.get_mut().unwrap_or_else(PoisonError::into_inner))
    }
}
