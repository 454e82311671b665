//! A count of promised bytes.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

pub(crate) struct Budget {
    limit: usize,
    reserved: AtomicUsize,
}

impl Budget {
    pub(crate) fn new(limit: usize) -> Arc<Self> {
        Arc::new(Self { limit, reserved: AtomicUsize::new(0) })
    }

    pub(crate) fn limit(&self) -> usize {
        self.limit
    }

    pub(crate) fn reserved(&self) -> usize {
        self.reserved.load(Relaxed)
    }

    /// An empty reservation, to be resized.
    pub(crate) fn nothing(self: &Arc<Self>) -> Reservation {
        Reservation { budget: self.clone(), bytes: 0 }
    }
}

/// A share of the budget, which returns to it when dropped.
pub(crate) struct Reservation {
    budget: Arc<Budget>,
    bytes: usize,
}

impl Reservation {
    pub(crate) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Grows within the limit, or shrinks. The error is how many bytes are lacking.
    pub(super) fn try_resize(&mut self, bytes: usize) -> Result<(), usize> {
        let Budget { limit, reserved } = &*self.budget;
        let after = |before: usize| (before - self.bytes).saturating_add(bytes);
        let admit = |before| Some(after(before)).filter(|&all| all <= before.max(*limit));
        reserved.fetch_update(Relaxed, Relaxed, admit).map_err(|before| after(before) - limit)?;
        self.bytes = bytes;
        Ok(())
    }

    /// Moves `bytes` into a reservation of their own, whether this one holds as many or not.
    pub(crate) fn split(&mut self, bytes: usize) -> Self {
        let mut part = Self { budget: self.budget.clone(), bytes: bytes.min(self.bytes) };
        self.bytes -= part.bytes;
        part.settle(bytes);
        part
    }

    /// Replaces an estimate by what is really held, whether that fits or not.
    pub(crate) fn settle(&mut self, bytes: usize) {
        self.budget.reserved.fetch_add(bytes.wrapping_sub(self.bytes), Relaxed);
        self.bytes = bytes;
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.settle(0);
    }
}
