//! What an answer holds until its client has read it, which may take as long as the client likes.

use std::sync::Arc;

use tokio::runtime::Handle;
use tokio::sync::OnceCell;

use super::cache::Key;
use super::clients::{DOWNLOAD_BYTES, Share};
use super::memory::{PATIENCE, Reservation};
use super::{Error, Result, Service, Shared};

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
    _pin: Option<Arc<Pin>>,
}

/// What one graph counts in a client's quota, however many of the client's downloads keep it in the cache.
pub(super) type Pin = OnceCell<Share>;

impl Download {
    /// Blocks until it may write a chunk, so that a client's many downloads take no more than the threads.
    pub(crate) fn permit_to_write(&self) -> impl Send + use<> {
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
        let share = patiently(self.shared.quotas.downloads.take(self.client, 1)).await?;
        let reservation = self.shared.memory.reserve(DOWNLOAD_BYTES).await?;
        Ok(Download {
            service: self.clone(),
            runtime: Handle::current(),
            _held: (share, reservation),
            _pin: None,
        })
    }

    /// A download that keeps the `graph` or part with this key, and its hierarchies, from being evicted.
    pub(super) async fn download_from(&self, graph: Key) -> Result<Download> {
        let Shared { memory, quotas, pins, .. } = &*self.shared;
        let bytes = memory.cache.footprint(&graph);
        let pin = pins.get((self.client, graph), Pin::new);
        patiently(pin.get_or_init(|| quotas.pinning.take(self.client, bytes))).await?;
        Ok(Download { _pin: Some(pin), ..self.download().await? })
    }

    /// An allowance that has its part of the quota, and no reservation yet.
    pub(super) async fn answer_share(&self, bytes: usize) -> Result<Allowance> {
        let share = patiently(self.shared.quotas.answers.take(self.client, bytes)).await?;
        Ok(Allowance { _share: Some(share), reservations: Vec::new() })
    }
}

async fn patiently<T>(share: impl Future<Output = T>) -> Result<T> {
    let share = tokio::time::timeout(PATIENCE, share).await;
    share.map_err(|_| Error::busy("this client has too many large answers under way"))
}
