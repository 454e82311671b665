//! A file that keeps room on the disk for later.
//!
//! Deleting writes to the log before it frees anything, and so does starting. The reserve's base is for
//! those. On top of that it holds what the database has yet to grow by for the writes in the log. A log that
//! cannot be moved into the database can never be emptied, and would keep the disk full for good.

use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub(super) const BASE_BYTES: u64 = 1 << 20;
/// The base is given up in slices, since a checkpoint takes whatever is left over.
const SLICE_BYTES: u64 = 128 << 10;

pub(super) struct Reserve(pub(super) PathBuf);

impl Reserve {
    /// Makes it hold its base and `debt` more, unless it does. If it cannot, it keeps what it got of the base.
    pub(super) async fn cover(&self, debt: u64) -> io::Result<()> {
        self.with_file(move |mut file, len| {
            fill(&mut file, BASE_BYTES.saturating_sub(len))?;
            let (len, wanted) = (len.max(BASE_BYTES), BASE_BYTES + debt);
            allocate(&mut file, len, wanted.saturating_sub(len))
                .or_else(|error| file.set_len(len).and(Err(error)))
        })
        .await
    }

    /// Gives up all but the base.
    pub(super) async fn uncover(&self) -> io::Result<()> {
        self.with_file(|file, len| if len > BASE_BYTES { file.set_len(BASE_BYTES) } else { Ok(()) })
            .await
    }

    /// Gives up a slice, unless fewer than `kept` bytes would be left. Tells whether it did.
    pub(super) async fn release_slice(&self, kept: u64) -> bool {
        let release = move |file: File, len: u64| match len > kept {
            true => file.set_len(len.saturating_sub(SLICE_BYTES).max(kept)),
            false => Err(io::ErrorKind::StorageFull.into()),
        };
        self.with_file(release).await.is_ok()
    }

    /// Runs `work` on the file and its length. A lock keeps out other threads and processes.
    async fn with_file(
        &self,
        work: impl FnOnce(File, u64) -> io::Result<()> + Send + 'static,
    ) -> io::Result<()> {
        let path = self.0.clone();
        let work = move || {
            let mut file =
                OpenOptions::new().create(true).truncate(false).write(true).open(path)?;
            file.lock()?;
            let len = io::Seek::seek(&mut file, io::SeekFrom::End(0))?;
            work(file, len)
        };
        tokio::task::spawn_blocking(work).await?
    }
}

pub(super) fn size(path: &Path) -> u64 {
    fs::metadata(path).map_or(0, |file| file.len())
}

/// Appends noise, which a compressing file system cannot shrink.
fn fill(file: &mut File, bytes: u64) -> io::Result<()> {
    let noise = io::Read::take(blake3::Hasher::new().finalize_xof(), bytes);
    io::copy(&mut io::BufReader::with_capacity(64 << 10, noise), file)?;
    file.flush()
}

/// Appends `bytes` to a file of `len`, without writing them where the system can.
#[cfg_attr(not(target_os = "linux"), expect(unused_variables))]
fn allocate(file: &mut File, len: u64, bytes: u64) -> io::Result<()> {
    #[cfg(target_os = "linux")]
    if bytes > 0 {
        match rustix::fs::fallocate(&*file, rustix::fs::FallocateFlags::empty(), len, bytes) {
            Err(rustix::io::Errno::OPNOTSUPP) => {}
            outcome => return Ok(outcome?),
        }
    }
    fill(file, bytes)
}
