//! What each client may hold at once, so that there is always some left for the others.

use std::collections::HashMap;
use std::convert::Infallible;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;
use tokio::sync::{OwnedSemaphorePermit, Semaphore};

use super::Config;
use crate::store::ClientTag;

/// What sending a large answer takes: its chunks, the connection's buffer and a compressor.
pub(super) const DOWNLOAD_BYTES: usize = 1 << 20;

/// Whoever makes a request. The interface decides what counts as one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Client(u64);

impl Client {
    /// The hash has no random key, so that replicas agree on who is who in their queue.
    pub(crate) fn of(identity: impl Hash) -> Self {
        Self(BuildHasherDefault::<DefaultHasher>::new().hash_one(identity))
    }

    pub(super) fn tag(self) -> ClientTag {
        ClientTag(self.0 as u16)
    }
}

/// A value for each key, which lasts while something holds it.
pub(super) struct WhileHeld<K, T>(Mutex<HashMap<K, Weak<T>>>);

impl<K, T> Default for WhileHeld<K, T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, T> WhileHeld<K, T> {
    pub(super) fn get(&self, key: K, make: impl FnOnce() -> T) -> Arc<T> {
        let Ok(value) = self.try_get(key, || Ok::<_, Infallible>(make()));
        value
    }

    pub(super) fn try_get<E>(
        &self,
        key: K,
        make: impl FnOnce() -> Result<T, E>,
    ) -> Result<Arc<T>, E> {
        let mut values = self.0.lock();
        if let Some(value) = values.get(&key).and_then(Weak::upgrade) {
            return Ok(value);
        }
        if values.len() == values.capacity() {
            values.retain(|_, value| value.strong_count() > 0);
        }
        let value = Arc::new(make()?);
        values.insert(key, Arc::downgrade(&value));
        Ok(value)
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

    /// Raises a share, which may be none yet, to `amount` if that is possible right now.
    pub(super) fn try_raise(
        &self,
        client: Client,
        share: &mut Option<Share>,
        amount: usize,
    ) -> bool {
        let held = share.as_ref().map_or(0, Share::num_permits) as u32;
        let Ok(mut more) =
            self.free(client).try_acquire_many_owned(self.units(amount).saturating_sub(held))
        else {
            return false;
        };
        share.take().into_iter().for_each(|earlier| more.merge(earlier));
        *share = Some(more);
        true
    }

    fn free(&self, client: Client) -> Arc<Semaphore> {
        self.free.get(client, || Semaphore::new(self.units as usize))
    }

    fn units(&self, amount: usize) -> u32 {
        amount.div_ceil(self.unit).min(self.units as usize) as u32
    }
}

pub(super) struct Quotas {
    pub(super) uploads: Quota,
    /// The bytes of the files that are being read.
    pub(super) reading: Quota,
    /// The bytes of running cuts.
    pub(super) cutting: Quota,
    /// The bytes that answers keep until they are sent.
    pub(super) answers: Quota,
    pub(super) downloads: Quota,
    /// The bytes of the graphs and hierarchies that downloads keep in the cache.
    pub(super) pinning: Quota,
    /// The downloads whose next chunk is being written.
    pub(super) writing: Quota,
    /// Reads of the catalogue, which has only a few connections.
    pub(super) lookups: Quota,
}

impl Quotas {
    pub(super) fn new(&Config { memory, threads, max_uploads, .. }: &Config) -> Self {
        Self {
            uploads: Quota::new((max_uploads - max_uploads / 4) as usize),
            reading: Quota::new(memory - memory / 4),
            cutting: Quota::new(memory / 2),
            answers: Quota::new(memory / 4),
            downloads: Quota::new((memory / 8 / DOWNLOAD_BYTES).min(512)),
            pinning: Quota::new(memory / 2),
            writing: Quota::new(threads),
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
        let mut growing = None;
        assert!(
            quota.try_raise(greedy, &mut growing, 3) && quota.try_raise(greedy, &mut growing, 1000)
        );
        assert!(!quota.try_raise(greedy, &mut None, 1));
    }
}
