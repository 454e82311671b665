//! Asking for memory ahead of its use.

use crate::input::MemoryHook;
use crate::input::error::{ErrorKind, ReadError, Result};

/// The buffers of any read, however small its graph.
const BUFFERS: usize = 1 << 20;

/// A running estimate of a read's peak memory.
pub(super) struct Budget<'a> {
    hook: Option<&'a MemoryHook>,
    needed: usize,
    admitted: usize,
}

impl<'a> Budget<'a> {
    pub(super) fn new(hook: Option<&'a MemoryHook>) -> Result<Self> {
        let mut budget = Self { hook, needed: 0, admitted: 0 };
        budget.charge(BUFFERS)?;
        Ok(budget)
    }

    #[inline]
    pub(super) fn charge(&mut self, bytes: usize) -> Result<()> {
        self.needed = self.needed.saturating_add(bytes);
        if self.needed <= self.admitted { Ok(()) } else { self.ask() }
    }

    pub(super) fn release(&mut self, bytes: usize) {
        self.needed -= bytes;
    }

    /// Asks for an eighth more than is needed, so that the hook is called O(log n) times.
    #[cold]
    fn ask(&mut self) -> Result<()> {
        self.admitted = self.needed.saturating_add(self.needed / 8);
        if self.hook.is_none_or(|hook| hook.admits(self.admitted)) {
            return Ok(());
        }
        let message = format!(
            "reading this graph takes at least {} MiB of memory, which is not available; try again \
             later, send a smaller graph, or have more memory granted",
            self.admitted >> 20
        );
        Err(ReadError::new(ErrorKind::OutOfMemory, "out_of_memory", message))
    }
}
