//! The memory of a read, which is claimed from the caller's hook before it is allocated.

use std::sync::Arc;
use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use super::MemoryHook;
use super::error::{ErrorKind, ReadError, Result};

/// The memory of one read. All its clones share the account.
#[derive(Clone)]
pub(super) struct Account(Arc<Balance>);

// A read has one thread, but libraries want the decoders that they are given to be `Send`.
struct Balance {
    hook: Option<MemoryHook>,
    claimed: AtomicUsize,
    /// The most that the hook has agreed to.
    admitted: AtomicUsize,
}

impl Account {
    pub(super) fn new(hook: Option<MemoryHook>) -> Self {
        Self(Arc::new(Balance { hook, claimed: 0.into(), admitted: 0.into() }))
    }

    /// Accounts for `bytes` that are about to be taken, until the claim is dropped.
    pub(super) fn claim(&self, bytes: usize) -> Result<Claim> {
        let mut claim = Claim { memory: self.clone(), bytes: 0 };
        claim.raise_to(bytes)?;
        Ok(claim)
    }
}

pub(super) struct Claim {
    memory: Account,
    bytes: usize,
}

impl Claim {
    #[inline]
    pub(super) fn raise_to(&mut self, bytes: usize) -> Result<()> {
        if bytes <= self.bytes { Ok(()) } else { self.ask(bytes) }
    }

    /// Asks for an eighth more than is needed, so that the hook is called O(log n) times.
    #[cold]
    fn ask(&mut self, needed: usize) -> Result<()> {
        let Balance { hook, claimed, admitted } = &*self.memory.0;
        let others = claimed.load(Relaxed) - self.bytes;
        let total = others.saturating_add(needed).saturating_add(needed / 8);
        if total > admitted.load(Relaxed) && hook.as_ref().is_some_and(|hook| !hook.admits(total)) {
            let message = format!(
                "reading this graph takes at least {} MiB of memory, which is not available; try \
                 again later, send a smaller graph, or have more memory granted",
                total >> 20
            );
            return Err(ReadError::new(ErrorKind::OutOfMemory, "out_of_memory", message));
        }
        admitted.fetch_max(total, Relaxed);
        claimed.store(total, Relaxed);
        self.bytes = total - others;
        Ok(())
    }
}

impl Drop for Claim {
    fn drop(&mut self) {
        self.memory.0.claimed.fetch_sub(self.bytes, Relaxed);
    }
}
