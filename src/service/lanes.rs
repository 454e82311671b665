//! The threads that compute cuts. No work waits behind heavier work, or behind that of another client.
//!
//! A *lane* is for work of one weight. In it each client with work has a queue at a thread pool, which it has
//! to itself while there are enough pools. The system's scheduler then shares out the cores.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use parking_lot::Mutex;
use rayon::{ThreadPool, ThreadPoolBuilder};
use tokio::sync::{OwnedSemaphorePermit, Semaphore, oneshot};

use super::clients::{Client, WhileHeld};
use super::{Error, Result};
use crate::Control;
use crate::store::Facts;

/// Work that visits no more than so many nodes and edges takes some milliseconds.
const SMALL: usize = 500_000;
/// A lane has at most this many pools. Further clients share them, and take turns.
const MAX_POOLS: usize = 8;

pub(super) struct Lanes {
    pub(super) small: Lane,
    pub(super) quick: Lane,
    pub(super) slow: Lane,
}

/// About how often some work goes over its graph.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Passes {
    One = 1,
    Some = 20,
    Many = 100,
}

impl Lanes {
    pub(super) fn new(threads: usize) -> Self {
        let lane = |name, capacity| Lane::new(name, threads, capacity);
        Self { small: lane("small", 4096), quick: lane("quick", 4096), slow: lane("slow", 512) }
    }

    pub(super) fn choose(&self, graph: &Facts, passes: Passes) -> &Lane {
        match passes {
            _ if (graph.node_count + graph.edge_count) * passes as usize <= SMALL => &self.small,
            Passes::One => &self.quick,
            _ => &self.slow,
        }
    }
}

/// Runs one computation of a client for each of its threads, and lets `capacity` more wait, in their order.
pub(super) struct Lane {
    pub(super) name: &'static str,
    threads: usize,
    capacity: usize,
    pools: Mutex<Vec<Arc<LanePool>>>,
    queues: WhileHeld<Client, ClientQueue>,
    waiting: AtomicUsize,
}

struct LanePool {
    threads: ThreadPool,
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
    pub(super) fn new(name: &'static str, threads: usize, capacity: usize) -> Self {
        let (pools, queues) = Default::default();
        Self { name, threads, capacity, pools, queues, waiting: 0.into() }
    }

    pub(super) async fn acquire(&self, client: Client) -> Result<LanePermit> {
        let queue = self.queues.try_get(client, || self.new_queue())?;
        let place = queue.waiting.try_acquire();
        let place = place.map_err(|_| Error::busy("too many cuts of this client wait"))?;
        let _waiting = Waiting::in_count(&self.waiting);
        let own = queue.running.clone().acquire_owned().await.map_err(Error::internal)?;
        let shared = queue.pool.running.clone().acquire_owned().await.map_err(Error::internal)?;
        drop(place);
        Ok(LanePermit { queue, _permits: [own, shared] })
    }

    pub(super) fn waiting(&self) -> usize {
        self.waiting.load(Relaxed)
    }

    pub(super) fn running(&self) -> usize {
        self.pools.lock().iter().map(|pool| self.threads - pool.running.available_permits()).sum()
    }

    /// A queue at the pool with the fewest clients.
    fn new_queue(&self) -> Result<ClientQueue> {
        let (mut pools, running) = (self.pools.lock(), || Arc::new(Semaphore::new(self.threads)));
        let clients = |pool: &&Arc<LanePool>| Arc::strong_count(pool) - 1;
        let pool = match pools.iter().min_by_key(clients) {
            Some(pool) if clients(&pool) == 0 || pools.len() == MAX_POOLS => pool.clone(),
            _ => {
                let threads = thread_pool(self.name, self.threads)?;
                pools.push_mut(Arc::new(LanePool { threads, running: running() })).clone()
            }
        };
        Ok(ClientQueue { pool, running: running(), waiting: Semaphore::new(self.capacity) })
    }
}

/// Counts itself until it is dropped.
struct Waiting<'count>(&'count AtomicUsize);

impl<'count> Waiting<'count> {
    fn in_count(count: &'count AtomicUsize) -> Self {
        count.fetch_add(1, Relaxed);
        Self(count)
    }
}

impl Drop for Waiting<'_> {
    fn drop(&mut self) {
        self.0.fetch_sub(1, Relaxed);
    }
}

/// The right to run one computation.
pub(super) struct LanePermit {
    _permits: [OwnedSemaphorePermit; 2],
    queue: Arc<ClientQueue>,
}

impl LanePermit {
    /// Runs `work`, whose [`Control`] is cancelled if this future is dropped.
    pub(super) async fn run<T: Send + 'static>(
        self,
        work: impl FnOnce(&Control) -> T + Send + 'static,
    ) -> Result<T> {
        let control = Control::new();
        let _cancel = CancelOnDrop(control.clone());
        let (sender, receiver) = oneshot::channel();
        self.queue.pool.clone().threads.spawn(move || {
            let outcome = catch_unwind(AssertUnwindSafe(|| work(&control)));
            drop(self);
            // It fails only if the caller has gone.
            let _ = sender.send(outcome);
        });
        receiver.await.map_err(Error::internal)?.map_err(|payload| Error::panicked(&*payload))
    }
}

/// Stops a computation when nobody waits for it any more.
pub(super) struct CancelOnDrop(pub(super) Control);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

/// Blocks while `work` runs on `threads` of its own. In a shared pool it would queue behind other work, and
/// a thread that waits could pick up the whole of that.
pub(super) fn in_own_pool<T: Send>(
    name: &'static str,
    threads: usize,
    work: impl FnOnce() -> T + Send,
) -> Result<T> {
    Ok(thread_pool(name, threads)?.install(work))
}

fn thread_pool(name: &'static str, threads: usize) -> Result<ThreadPool> {
    let builder = ThreadPoolBuilder::new().num_threads(threads);
    builder
        .thread_name(move |index| format!("ganc-{name}-{index}"))
        .build()
        .map_err(Error::internal)
}
