//! The threads that compute cuts. No work waits behind heavier work, or behind that of another client.
//!
//! A *lane* is for work of one weight. In it each client with work, or its space if that is a named one, has a
//! seat at a thread pool, which it has to itself while there are enough pools. The system's scheduler then shares out the cores.

use std::sync::Arc;

use parking_lot::Mutex;
use rayon::ThreadPool;
use tokio::sync::{OwnedSemaphorePermit as Turn, Semaphore};

use super::shares::{Allowance, Client, Holder};
use super::threads::{self, Threads};
use crate::service::while_held::WhileHeld;
use crate::service::{Error, Result};
use crate::store::Facts;

/// Work that visits no more than so many nodes and edges takes some milliseconds.
const SMALL: usize = 500_000;
/// A lane has at most this many pools. Further clients share them, and take turns.
const MAX_POOLS: usize = 8;

/// About how often some work goes over its graph.
#[derive(Clone, Copy)]
pub(crate) enum Passes {
    One = 1,
    Some = 20,
    Many = 100,
}

/// How heavy some work is, which decides its lane.
#[derive(Clone, Copy)]
pub(crate) enum Weight {
    Small,
    Quick,
    Slow,
}

impl Weight {
    pub(crate) fn of(graph: &Facts, passes: Passes) -> Self {
        match passes {
            _ if (graph.node_count + graph.edge_count) * passes as usize <= SMALL => Self::Small,
            Passes::One => Self::Quick,
            _ => Self::Slow,
        }
    }
}

/// Runs one computation of a client for each of its threads, and lets some more wait, in their order.
pub(crate) struct Lane {
    pub(crate) name: &'static str,
    threads: usize,
    pools: Mutex<Vec<Arc<LanePool>>>,
    seats: WhileHeld<Holder, Arc<LanePool>>,
    /// A turn here comes before the pool's, so that a long queue does not stand before others at that pool.
    turns: Allowance,
    places: Allowance,
    /// Each computation that waits has one of its permits, of which there is no lack.
    waiting: Semaphore,
}

struct LanePool {
    threads: Arc<ThreadPool>,
    running: Arc<Semaphore>,
}

impl Lane {
    pub(super) fn all(threads: usize) -> [Self; 3] {
        [("small", 4096), ("quick", 4096), ("slow", 512)].map(|(name, capacity)| {
            let ((pools, seats), waiting) =
                (Default::default(), Semaphore::new(Semaphore::MAX_PERMITS));
            let [turns, places] = [threads, capacity].map(Allowance::new);
            Self { name, threads, pools, seats, turns, places, waiting }
        })
    }

    /// The turns that it takes to run one computation, and where it is to run.
    pub(super) async fn acquire(&self, client: Client) -> Result<(Vec<Turn>, Threads)> {
        let pool = self.seats.try_get(client.outermost(), || self.emptiest_pool())?;
        let place = self.places.try_take(client, 1);
        let _place =
            place.ok_or_else(|| Error::busy("too many cuts of this client or its space wait"))?;
        let _waiting = self.waiting.try_acquire();
        let mut turns = self.turns.take(client, 1).await;
        turns.push(pool.running.clone().acquire_owned().await.map_err(Error::internal)?);
        Ok((turns, Threads::shared(pool.threads.clone(), pool)))
    }

    pub(crate) fn waiting(&self) -> usize {
        Semaphore::MAX_PERMITS - self.waiting.available_permits()
    }

    pub(crate) fn running(&self) -> usize {
        self.pools.lock().iter().map(|pool| self.threads - pool.running.available_permits()).sum()
    }

    fn emptiest_pool(&self) -> Result<Arc<LanePool>> {
        let mut pools = self.pools.lock();
        let seats = |pool: &&Arc<LanePool>| Arc::strong_count(pool) - 1;
        Ok(match pools.iter().min_by_key(seats) {
            Some(pool) if seats(&pool) == 0 || pools.len() == MAX_POOLS => pool.clone(),
            _ => {
                let threads = threads::builder(self.name, self.threads).build();
                let threads = Arc::new(threads.map_err(Error::internal)?);
                let running = Arc::new(Semaphore::new(self.threads));
                pools.push_mut(Arc::new(LanePool { threads, running })).clone()
            }
        })
    }
}
