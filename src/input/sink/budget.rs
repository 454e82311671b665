//! Asking for memory ahead of its use.

use super::memory::{Claim, Memory};
use crate::input::{MemoryHook, error::Result};

/// The buffers of any read, however small its graph.
const BUFFERS: usize = 1 << 20;

/// A running estimate of what a read keeps until its end.
pub(super) struct Budget {
    pub(super) memory: Memory,
    claim: Claim,
    needed: usize,
}

impl Budget {
    pub(super) fn new(hook: Option<&MemoryHook>) -> Result<Self> {
        let memory = Memory::new(hook.cloned());
        Ok(Self { claim: memory.claim(BUFFERS)?, memory, needed: BUFFERS })
    }

    #[inline]
    pub(super) fn charge(&mut self, bytes: usize) -> Result<()> {
        self.needed = self.needed.saturating_add(bytes);
        self.claim.raise_to(self.needed)
    }

    pub(super) fn release(&mut self, bytes: usize) {
        self.needed -= bytes;
    }
}
