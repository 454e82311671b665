//! What an answer holds until its client has read it, which may take as long as the client likes.

use tokio::runtime::Handle;

use super::clients::{DOWNLOAD_BYTES, Quota, Share};
use super::memory::{PATIENCE, Reservation};
use super::{Error, Result, Service};

/// An answer that takes less is not worth a wait. It is sent at once, or its [`Download`] covers it.
pub(super) const NEGLIGIBLE_BYTES: usize = DOWNLOAD_BYTES / 4;

/// The memory of one answer, in the budget and in its client's quota.
#[derive(Default)]
pub(crate) struct Allowance {
    pub(super) _share: Option<Share>,
    pub(super) reservations: Vec<Reservation>,
}

/// The right to send one large answer.
pub(crate) struct Download {
    service: Service,
    runtime: Handle,
    _held: (Share, Reservation),
}

impl Download {
    /// Blocks until it may write a chunk, so that a client's many downloads take no more than the threads.
    pub(crate) fn turn(&self) -> impl Send + use<> {
        self.runtime.block_on(self.service.shared.quotas.writing.take(self.service.client, 1))
    }
}

impl Service {
    /// Admits an answer that takes `own` bytes, and keeps `cached` ones from being evicted. It waits a while
    /// if need be.
    pub(crate) async fn allow(&self, own: usize, cached: usize) -> Result<Allowance> {
        if own + cached < NEGLIGIBLE_BYTES {
            return Ok(Allowance::default());
        }
        self.shared.memory.check("this answer", own + cached)?;
        let mut allowance = self.answer_share(own + cached).await?;
        allowance.reservations.push(self.shared.memory.reserve(own).await?);
        Ok(allowance)
    }

    pub(crate) async fn download(&self) -> Result<Download> {
        let share = self.await_share(&self.shared.quotas.downloads, 1).await?;
        let reservation = self.shared.memory.reserve(DOWNLOAD_BYTES).await?;
        Ok(Download {
            service: self.clone(),
            runtime: Handle::current(),
            _held: (share, reservation),
        })
    }

    /// An allowance that has its part of the quota, and no reservation yet.
    pub(super) async fn answer_share(&self, bytes: usize) -> Result<Allowance> {
        let share = self.await_share(&self.shared.quotas.answers, bytes).await?;
        Ok(Allowance { _share: Some(share), reservations: Vec::new() })
    }

    async fn await_share(&self, quota: &Quota, amount: usize) -> Result<Share> {
        let share = tokio::time::timeout(PATIENCE, quota.take(self.client, amount)).await;
        share.map_err(|_| Error::busy("this client has too many large answers under way"))
    }
}
