//! What each client may hold at once, so that there is always some left for the others.
//!
//! Shares go by space first. All clients of a named space together get what one client of the default space does,
//! and each of them three quarters of that.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher, Hash};
use std::sync::Arc;

use tokio::sync::{OnceCell, OwnedSemaphorePermit, Semaphore};

use crate::service::Config;
use crate::service::cache::Subject;
use crate::service::while_held::WhileHeld;
use crate::store::{ClientTag, Space};

/// Each transfer parks a thread, so a client has no more of them than this, however large the budget is.
const MAX_TRANSFERS: usize = 512;

/// A client or a space, as a hash. That has no random key, so that replicas agree on who is who in their queue.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(super) struct Holder(u64);

impl Holder {
    fn of(identity: impl Hash) -> Self {
        Self(BuildHasherDefault::<DefaultHasher>::new().hash_one(identity))
    }
}

/// Whoever makes a request. The interface decides what counts as one.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub(crate) struct Client {
    own: Holder,
    /// Its space, unless that is the default one.
    space: Option<Holder>,
}

impl Client {
    pub(crate) fn of(space: &Space, identity: impl Hash) -> Self {
        Self { own: Holder::of(identity), space: (!space.is_default()).then(|| Holder::of(space)) }
    }

    pub(crate) fn tag(self) -> ClientTag {
        ClientTag(self.own.0 as u16)
    }

    /// Who stands for it among all the others.
    pub(super) fn outermost(self) -> Holder {
        self.space.unwrap_or(self.own)
    }
}

/// One client's part of something: a permit of its own, and then any of its space. It goes back when dropped.
pub(super) type Share = Vec<OwnedSemaphorePermit>;

/// The most that one client may hold of something. Who needs more than that gets it while holding nothing else.
pub(super) struct Allowance {
    /// A semaphore counts in 32 bits, so bytes are counted in larger units.
    unit: usize,
    units: u32,
    free: WhileHeld<Holder, Semaphore>,
}

impl Allowance {
    pub(super) fn new(most: usize) -> Self {
        let unit = most / (1 << 24) + 1;
        Self { unit, units: (most / unit).max(1) as u32, free: WhileHeld::default() }
    }

    /// Waits for earlier shares to come back, in order. The client's own come first, so that its long queue does
    /// not stand before the others of its space.
    pub(super) async fn take(&self, client: Client, amount: usize) -> Share {
        let mut share = Share::new();
        for (free, units) in self.demands(client, amount) {
            share
                .push(free.acquire_many_owned(units).await.expect("the semaphore is never closed"));
        }
        share
    }

    pub(super) fn try_take(&self, client: Client, amount: usize) -> Option<Share> {
        self.demands(client, amount)
            .map(|(free, units)| free.try_acquire_many_owned(units).ok())
            .collect()
    }

    /// Brings a client's share to `amount` if that is possible right now.
    pub(super) fn try_resize(&self, client: Client, share: &mut Share, amount: usize) -> bool {
        let lacking = self.demands(client, amount).zip(&*share).map(|((free, wanted), held)| {
            let more =
                free.try_acquire_many_owned(wanted.saturating_sub(held.num_permits() as u32));
            Some((more.ok()?, wanted as usize))
        });
        let Some(lacking) = lacking.collect::<Option<Vec<_>>>() else { return false };
        for (held, (more, wanted)) in share.iter_mut().zip(lacking) {
            held.merge(more);
            drop(held.split(held.num_permits() - wanted));
        }
        true
    }

    /// The semaphores of a client and its space, and the units that an `amount` takes of each.
    fn demands(
        &self,
        client: Client,
        amount: usize,
    ) -> impl Iterator<Item = (Arc<Semaphore>, u32)> {
        let own = self.units - if client.space.is_some() { self.units / 4 } else { 0 };
        let limits =
            [(client.own, own)].into_iter().chain(client.space.map(|space| (space, self.units)));
        limits.map(move |(holder, most)| {
            let free = self.free.get(holder, || Semaphore::new(most as usize));
            (free, amount.div_ceil(self.unit).min(most as usize) as u32)
        })
    }
}

pub(super) struct Allowances {
    /// The bytes that answers keep until they are sent.
    pub(super) answers: Allowance,
    /// The bytes of downloads, and of the labels that are being read.
    pub(super) transfers: Allowance,
    /// What a transfer counts at least.
    pub(super) least_transfer: usize,
    /// The bytes of the graphs and hierarchies that transfers keep in the cache.
    pub(super) pinning: Allowance,
    pub(super) pins: WhileHeld<(Client, Subject), OnceCell<Share>>,
    pub(super) uploads: Allowance,
    /// The bytes of the uploads.
    pub(super) reading: Allowance,
    /// The bytes of running cuts.
    pub(super) cutting: Allowance,
    pub(super) chunks: Allowance,
    pub(super) lookups: Allowance,
}

impl Allowances {
    pub(super) fn new(&Config { memory, threads, max_uploads, .. }: &Config) -> Self {
        Self {
            answers: Allowance::new(memory / 4),
            transfers: Allowance::new(memory / 8),
            least_transfer: memory / 8 / MAX_TRANSFERS,
            pinning: Allowance::new(memory / 2),
            pins: WhileHeld::default(),
            uploads: Allowance::new((max_uploads - max_uploads / 4) as usize),
            reading: Allowance::new(memory - memory / 4),
            cutting: Allowance::new(memory / 2),
            chunks: Allowance::new(threads),
            lookups: Allowance::new(2),
        }
    }
}

#[cfg(test)]
mod tests {
    use futures_util::FutureExt;

    use super::*;

    #[test]
    fn a_client_waits_only_for_itself_and_may_exceed_its_allowance_alone() {
        let (allowance, [greedy, other]) =
            (Allowance::new(10), [1, 2].map(|it| Client::of(&Space::default(), it)));
        let take = |client, amount| allowance.take(client, amount).now_or_never();
        let held = take(greedy, 6).unwrap();
        assert!(
            take(greedy, 5).is_none() && take(greedy, 4).is_some() && take(other, 10).is_some()
        );
        drop(held);
        let mut growing = take(greedy, 0).unwrap();
        let mut resize = |amount| allowance.try_resize(greedy, &mut growing, amount);
        assert!(resize(3) && resize(1000) && take(greedy, 1).is_none());
        assert!(resize(4) && take(greedy, 7).is_none());
        let _rest = take(greedy, 6).unwrap();
        assert!(!resize(5));
    }

    #[test]
    fn the_clients_of_a_space_share_one_allowance_and_none_gets_all_of_it() {
        let client = |space: &str, number| Client::of(&space.parse().unwrap(), number);
        let (allowance, [greedy, mate, stranger]) =
            (Allowance::new(8), [client("red", 1), client("red", 2), client("blue", 3)]);
        let _most = allowance.try_take(greedy, 6).unwrap();
        assert!(allowance.try_take(greedy, 1).is_none());
        let mut rest = allowance.try_take(mate, 1).unwrap();
        assert!(
            !allowance.try_resize(mate, &mut rest, 3) && allowance.try_resize(mate, &mut rest, 2)
        );
        assert!(
            allowance.try_take(client("red", 4), 1).is_none()
                && allowance.try_take(stranger, 8).is_some()
        );
        assert!(
            allowance.try_resize(mate, &mut rest, 1)
                && allowance.try_take(client("red", 4), 1).is_some()
        );
    }
}
