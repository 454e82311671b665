//! The files beside a SQLite database.

use std::fs::{File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};

use tokio::fs::{self, OpenOptions};
use tokio::io::AsyncWriteExt;

use crate::store::{Result, StoreError};

/// Deleting writes to the log before it frees anything, so a full disk needs this much put aside.
const RESERVE_BYTES: u64 = 1 << 20;
/// The reserve is given up in slices, since a checkpoint takes whatever is left over.
const SLICE_BYTES: u64 = 128 << 10;

pub(in crate::store) struct Files {
    /// Every running process holds a shared lock on it.
    presence: File,
    log: PathBuf,
    reserve: PathBuf,
}

impl Files {
    /// Registers this process and tells whether it is the only one. If so, others wait to start
    /// until [`admit_others`](Self::admit_others), which keeps them out of the migrations.
    pub(super) fn join(database: &Path) -> io::Result<(Self, bool)> {
        let beside = |suffix| {
            let mut name = database.as_os_str().to_owned();
            name.push(suffix);
            PathBuf::from(name)
        };
        let presence = File::create(beside("-lock"))?;
        let alone = match presence.try_lock() {
            Ok(()) => true,
            Err(TryLockError::WouldBlock) => presence.lock_shared().map(|()| false)?,
            Err(TryLockError::Error(error)) => return Err(error),
        };
        Ok((Self { presence, log: beside("-wal"), reserve: beside("-reserve") }, alone))
    }

    pub(super) fn admit_others(&self) -> io::Result<()> {
        self.presence.unlock()?;
        self.presence.lock_shared()
    }

    pub(super) async fn log_size(&self) -> u64 {
        size(&self.log).await
    }

    /// Runs a write that frees space, giving it as much of the reserve as it needs.
    pub(in crate::store) async fn drawing_on_reserve<T, F>(
        &self,
        write: impl Fn() -> F,
    ) -> Result<T>
    where
        F: Future<Output = Result<T>>,
    {
        loop {
            match write().await {
                Err(StoreError::Full(_)) if self.release_slice().await.is_ok() => {}
                outcome => return outcome,
            }
        }
    }

    async fn release_slice(&self) -> io::Result<()> {
        let left = size(&self.reserve).await.checked_sub(SLICE_BYTES);
        let left = left.ok_or(io::ErrorKind::StorageFull)?;
        OpenOptions::new().write(true).open(&self.reserve).await?.set_len(left).await
    }

    pub(super) async fn refill_reserve(&self) -> io::Result<()> {
        let missing = RESERVE_BYTES.saturating_sub(size(&self.reserve).await);
        if missing > 0 {
            let mut file = OpenOptions::new().create(true).append(true).open(&self.reserve).await?;
            // Noise, which a compressing file system cannot shrink.
            let mut noise = vec![0; missing as usize];
            blake3::Hasher::new().finalize_xof().fill(&mut noise);
            file.write_all(&noise).await?;
            file.flush().await?;
        }
        Ok(())
    }
}

async fn size(path: &Path) -> u64 {
    fs::metadata(path).await.map_or(0, |file| file.len())
}
