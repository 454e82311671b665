//! What each client may hold at once, so that there is always some left for the others.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::sync::Arc;

use tokio::sync::{OnceCell, OwnedSemaphorePermit, Semaphore};

use crate::service::Config;
use crate::service::cache::Subject;
use crate::service::while_held::WhileHeld;
use crate::store::ClientTag;

/// Each transfer parks a thread, so a client has no more of them than this, however large the budget is.
const MAX_TRANSFERS: usize = 512;

/// Whoever makes a request. The interface decides what counts as one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Client(u64);

impl Client {
    /// The hash has no random key, so that replicas agree on who is who in their queue.
    pub(crate) fn of(identity: impl Hash) -> Self {
        Self(BuildHasherDefault::<DefaultHasher>::new().hash_one(identity))
    }

    pub(crate) fn tag(self) -> ClientTag {
        ClientTag(self.0 as u16)
    }
}

/// One client's part of something. It goes back when dropped.
pub(super) type Share = OwnedSemaphorePermit;

/// The most that one client may hold of something. Who needs more than that gets it while holding nothing else.
pub(super) struct Quota {
    /// A semaphore counts in 32 bits, so bytes are counted in larger units.
    unit: usize,
    units: u32,
    free: WhileHeld<Client, Semaphore>,
}

impl Quota {
    fn new(most: usize) -> Self {
        let unit = most / (1 << 24) + 1;
        Self { unit, units: (most / unit).max(1) as u32, free: WhileHeld::default() }
    }

    /// Waits for the client's own earlier shares to come back, in order.
    pub(super) async fn take(&self, client: Client, amount: usize) -> Share {
        let share = self.free(client).acquire_many_owned(self.units(amount)).await;
        share.expect("the semaphore is never closed")
    }

    /// Brings a share to `amount` if that is possible right now.
    pub(super) fn try_resize(&self, share: &mut Share, amount: usize) -> bool {
        let (held, wanted) = (share.num_permits() as u32, self.units(amount));
        if wanted <= held {
            return share.split((held - wanted) as usize).is_some();
        }
        let more = share.semaphore().clone().try_acquire_many_owned(wanted - held);
        more.map(|more| share.merge(more)).is_ok()
    }

    pub(super) fn free(&self, client: Client) -> Arc<Semaphore> {
        self.free.get(client, || Semaphore::new(self.units as usize))
    }

    fn units(&self, amount: usize) -> u32 {
        amount.div_ceil(self.unit).min(self.units as usize) as u32
    }
}

pub(super) struct Quotas {
    /// The bytes that answers keep until they are sent.
    pub(super) answers: Quota,
    /// The bytes of downloads, and of the labels that are being read.
    pub(super) transfers: Quota,
    /// What a transfer counts at least.
    pub(super) least_transfer: usize,
    /// The bytes of the graphs and hierarchies that transfers keep in the cache.
    pub(super) pinning: Quota,
    pub(super) pins: WhileHeld<(Client, Subject), OnceCell<Share>>,
    pub(super) uploads: Quota,
    /// The bytes of the uploads.
    pub(super) reading: Quota,
    /// The bytes of running cuts.
    pub(super) cutting: Quota,
    pub(super) chunks: Quota,
    pub(super) lookups: Quota,
}

impl Quotas {
    pub(super) fn new(&Config { memory, threads, max_uploads, .. }: &Config) -> Self {
        Self {
            answers: Quota::new(memory / 4),
            transfers: Quota::new(memory / 8),
            least_transfer: memory / 8 / MAX_TRANSFERS,
            pinning: Quota::new(memory / 2),
            pins: WhileHeld::default(),
            uploads: Quota::new((max_uploads - max_uploads / 4) as usize),
            reading: Quota::new(memory - memory / 4),
            cutting: Quota::new(memory / 2),
            chunks: Quota::new(threads),
            lookups: Quota::new(2),
        }
    }
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::*;

    #[test]
    fn a_client_waits_only_for_itself_and_may_exceed_its_quota_alone() {
        let (quota, [greedy, other]) = (Quota::new(10), [1, 2].map(Client::of));
        let take = |client, amount| quota.take(client, amount).now_or_never();
        let held = take(greedy, 6).unwrap();
        assert!(
            take(greedy, 5).is_none() && take(greedy, 4).is_some() && take(other, 10).is_some()
        );
        drop(held);
        let mut growing = take(greedy, 0).unwrap();
        let mut resize = |amount| quota.try_resize(&mut growing, amount);
        assert!(resize(3) && resize(1000) && take(greedy, 1).is_none());
        assert!(resize(4) && take(greedy, 7).is_none());
        let _rest = take(greedy, 6).unwrap();
        assert!(!resize(5));
    }
}
