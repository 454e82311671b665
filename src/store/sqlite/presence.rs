//! Which processes use a database.

use std::fs::{File, TryLockError};
use std::io;
use std::path::Path;

/// A file on which every running process holds a shared lock.
pub(super) struct Presence(File);

impl Presence {
    /// Registers this process and tells whether it is the only one. If so, others wait to start
    /// until [`admit_others`](Self::admit_others), which keeps them out of the migrations.
    pub(super) fn join(path: &Path) -> io::Result<(Self, bool)> {
        let file = File::create(path)?;
        let alone = match file.try_lock() {
            Ok(()) => true,
            Err(TryLockError::WouldBlock) => file.lock_shared().map(|()| false)?,
            Err(TryLockError::Error(error)) => return Err(error),
        };
        Ok((Self(file), alone))
    }

    pub(super) fn admit_others(&self) -> io::Result<()> {
        self.0.unlock()?;
        self.0.lock_shared()
    }
}
