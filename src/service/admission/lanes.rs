//! The threads that compute cuts. No work waits behind heavier work, or behind that of another client.
//!
//! A *lane* is for work of one weight. In it each client with work has a queue at a thread pool, which it has
//! to itself while there are enough pools. The system's scheduler then shares out the cores.

use std::sync::Arc;

use parking_lot::Mutex;
use rayon::ThreadPool;
use tokio::sync::{OwnedSemaphorePermit as Turn, Semaphore};

use super::shares::Client;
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

/// Runs one computation of a client for each of its threads, and lets `capacity` more wait, in their order.
pub(crate) struct Lane {
    pub(crate) name: &'static str,
    threads: usize,
    capacity: usize,
    pools: Mutex<Vec<Arc<LanePool>>>,
    queues: WhileHeld<Client, ClientQueue>,
    /// Each computation that waits has one of its permits, of which there is no lack.
    waiting: Semaphore,
}

struct LanePool {
    threads: Arc<ThreadPool>,
    running: Arc<Semaphore>,
}

/// One client's work in a lane.
struct ClientQueue {
    pool: Arc<LanePool>,
    /// This is acquired before the pool's, so that a long queue does not stand before others at that pool.
    running: Arc<Semaphore>,
    waiting: Semaphore,
}

impl Lane {
    pub(super) fn all(threads: usize) -> [Self; 3] {
        [("small", 4096), ("quick", 4096), ("slow", 512)].map(|(name, capacity)| {
            let ((pools, queues), waiting) = (Default::default(), Semaphore::MAX_PERMITS);
            Self { name, threads, capacity, pools, queues, waiting: Semaphore::new(waiting) }
        })
    }

    /// The turns that it takes to run one computation, and where it is to run.
    pub(super) async fn acquire(&self, client: Client) -> Result<(Vec<Turn>, Threads)> {
        let queue = self.queues.try_get(client, || self.new_queue())?;
        let place = queue.waiting.try_acquire();
        let place = place.map_err(|_| Error::busy("too many cuts of this client wait"))?;
        let _waiting = self.waiting.try_acquire();
        let own = queue.running.clone().acquire_owned().await.map_err(Error::internal)?;
        let shared = queue.pool.running.clone().acquire_owned().await.map_err(Error::internal)?;
        drop(place);
        Ok((vec![own, shared], Threads::shared(queue.pool.threads.clone(), queue)))
    }

    pub(crate) fn waiting(&self) -> usize {
        Semaphore::MAX_PERMITS - self.waiting.available_permits()
    }

    pub(crate) fn running(&self) -> usize {
        self.pools.lock().iter().map(|pool| self.threads - pool.running.available_permits()).sum()
    }

    /// A queue at the pool with the fewest clients.
    fn new_queue(&self) -> Result<ClientQueue> {
        let (mut pools, running) = (self.pools.lock(), || Arc::new(Semaphore::new(self.threads)));
        let clients = |pool: &&Arc<LanePool>| Arc::strong_count(pool) - 1;
        let pool = match pools.iter().min_by_key(clients) {
            Some(pool) if clients(&pool) == 0 || pools.len() == MAX_POOLS => pool.clone(),
            _ => {
                let threads = threads::builder(self.name, self.threads).build();
                let threads = Arc::new(threads.map_err(Error::internal)?);
                pools.push_mut(Arc::new(LanePool { threads, running: running() })).clone()
            }
        };
        Ok(ClientQueue { pool, running: running(), waiting: Semaphore::new(self.capacity) })
    }
}
