//! Computing a result in its lane, with memory set aside for it.

use std::sync::Arc;

use super::ReadyGraph;
use super::once::{Sharers, downcast};
use crate::service::cache::{Cache, Key, Value};
use crate::service::clients::Share;
use crate::service::lanes::{LanePermit, Passes};
use crate::service::memory::Reservation;
use crate::service::{Result, Shared};
use crate::{Control, Curve, CutOptions, Graph, Hierarchy, Partition, Refine};

/// A cut that takes no more does not count against its client's quota.
const SMALL_CUT_BYTES: usize = 4 << 20;

/// What a computation takes, in memory and in time.
#[derive(Clone, Copy)]
pub(super) struct Effort {
    /// The bytes of what it starts from, which are in the budget already.
    pub(super) held: usize,
    pub(super) bytes: usize,
    pub(super) passes: Passes,
}

impl Effort {
    pub(super) fn of_build(graph: &Graph) -> Self {
        let bytes = Hierarchy::build_memory(graph.node_count(), graph.edge_count());
        Self { held: graph.heap_size(), bytes, passes: Passes::Some }
    }

    pub(super) fn of_cut(hierarchy: &Hierarchy, k: usize, options: &CutOptions) -> Self {
        let is_plain = options.balance == 0.0 && !options.has_size_limits();
        let passes = match options.refine {
            Refine::Best => Passes::Many,
            Refine::None | Refine::Nodes if is_plain => Passes::One,
            _ => Passes::Some,
        };
        Self { held: hierarchy.heap_size(), bytes: hierarchy.cut_memory(k, options), passes }
    }
}

impl ReadyGraph {
    /// Computes a result, and hands on the memory that was set aside for it.
    pub(super) async fn run<T: Send + 'static>(
        &self,
        effort: Effort,
        work: impl FnOnce(&Control) -> Result<T> + Send + 'static,
    ) -> Result<(T, Reservation)> {
        self.unless_deleted(async { self.admit(effort).await?.run(self.shared(), work).await })
            .await
    }

    /// Computes a result, and caches it under `key`.
    ///
    /// Other clients share the work only once its turn has come. If they joined it sooner, they would wait at
    /// the end of this client's queue.
    pub(super) async fn run_once<T: Cacheable>(
        &self,
        key: Key,
        effort: Effort,
        work: impl FnOnce(&Control) -> Result<T> + Send + 'static,
    ) -> Result<Arc<T>> {
        let running = async {
            let (admission, shared) = (self.admit(effort).await?, self.service.shared.clone());
            let call = self.run_shared(Sharers::All, key.clone(), async move {
                let (result, reservation) = admission.run(&shared, work).await?;
                Ok(result.keep(&shared.memory.cache, key, reservation) as Value)
            });
            call.await
        };
        downcast(self.unless_deleted(running).await?)
    }

    /// Waits for as much of the client's own earlier work as must end first.
    async fn admit(&self, Effort { held, bytes, passes }: Effort) -> Result<Admission> {
        let (Shared { memory, lanes, quotas, .. }, client) = (self.shared(), self.service.client);
        memory.check("this cut", held + bytes)?;
        let permit = lanes.choose(self.facts(), passes).acquire(client).await?;
        // A small cut must not wait for its client's large ones.
        let share = if bytes > SMALL_CUT_BYTES {
            Some(quotas.cutting.take(client, bytes).await)
        } else {
            None
        };
        Ok(Admission { permit, share, bytes })
    }
}

/// A client's right to compute something that takes so many `bytes`.
struct Admission {
    permit: LanePermit,
    share: Option<Share>,
    bytes: usize,
}

impl Admission {
    async fn run<T: Send + 'static>(
        self,
        shared: &Shared,
        work: impl FnOnce(&Control) -> Result<T> + Send + 'static,
    ) -> Result<(T, Reservation)> {
        let Self { permit, share, bytes } = self;
        let reservation = shared.memory.reserve(bytes).await?;
        let (result, reservation, _) =
            permit.run(move |control| (work(control), reservation, share)).await?;
        Ok((result?, reservation))
    }
}

/// A result that can enter the cache, at the cost of the memory that was set aside to compute it.
pub(super) trait Cacheable: Sized + Send + Sync + 'static {
    /// The bytes that it holds on the heap.
    fn bytes(&self) -> usize {
        0
    }

    /// Puts it into the cache. A result that shares memory with others must see to that itself.
    fn keep(self, cache: &Cache, key: Key, mut reservation: Reservation) -> Arc<Self> {
        reservation.settle(key.cost(self.bytes()));
        let result = Arc::new(self);
        cache.insert(key, result.clone(), reservation);
        result
    }
}

impl Cacheable for Graph {
    fn keep(self, cache: &Cache, key: Key, mut reservation: Reservation) -> Arc<Self> {
        cache.insert_graph(key, Arc::new(self), &mut reservation)
    }
}

impl Cacheable for Hierarchy {
    fn keep(self, cache: &Cache, key: Key, mut reservation: Reservation) -> Arc<Self> {
        cache.insert_hierarchy(key, Arc::new(self), &mut reservation)
    }
}

impl Cacheable for usize {}

impl Cacheable for Partition {
    fn bytes(&self) -> usize {
        self.heap_size()
    }
}

impl Cacheable for Curve {
    fn bytes(&self) -> usize {
        self.heap_size()
    }
}
