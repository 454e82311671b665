//! Admission: work starts only once its estimate fits the budget, and the cache gives way to it.

mod budget;

use std::sync::Arc;
use std::time::Duration;

use tokio::time::Instant;

use self::budget::Budget;
pub(super) use self::budget::Reservation;
use super::cache::Cache;
use super::{Error, Result};
use crate::store::{Facts, GraphRecord, Job, Status};
use crate::{Graph, Hierarchy, Objective};

/// How long a request waits for memory before it is told to come back.
pub(super) const PATIENCE: Duration = Duration::from_secs(10);
/// Memory also becomes free when a request lets go of a cached value, which nothing announces.
const POLL: Duration = Duration::from_millis(20);

pub(super) struct Memory {
    pub(super) budget: Arc<Budget>,
    pub(super) cache: Cache,
}

/// The memory to build or load one hierarchy, with its graph if that is in memory already.
pub(super) struct Room {
    pub(super) graph: Option<Arc<Graph>>,
    pub(super) reservation: Reservation,
}

impl Memory {
    pub(super) fn new(limit: usize) -> Self {
        Self { budget: Budget::new(limit), cache: Cache::new(limit / 2) }
    }

    /// Refuses what would not fit even on an idle server.
    pub(super) fn check(&self, work: &'static str, needed: usize) -> Result<()> {
        let budget = self.budget.limit();
        if needed > budget { Err(Error::NeverFits { work, needed, budget }) } else { Ok(()) }
    }

    /// Brings a reservation to `bytes` if that is possible right now.
    pub(super) fn try_resize(&self, reservation: &mut Reservation, bytes: usize) -> bool {
        loop {
            match reservation.try_resize(bytes) {
                Ok(()) => return true,
                Err(shortfall) if self.cache.evict(shortfall) => {}
                Err(_) => return false,
            }
        }
    }

    pub(super) fn try_reserve(&self, bytes: usize) -> Option<Reservation> {
        let mut reservation = self.budget.nothing();
        self.try_resize(&mut reservation, bytes).then_some(reservation)
    }

    /// Waits a while for `bytes` to become free.
    pub(super) async fn reserve(&self, bytes: usize) -> Result<Reservation> {
        patiently(|| self.try_reserve(bytes)).await
    }

    /// Room for a `peak` that includes the graph, if there is some right now.
    pub(super) fn try_room(&self, record: &GraphRecord, peak: usize) -> Option<Room> {
        let room = |graph, bytes| Some(Room { graph, reservation: self.try_reserve(bytes)? });
        // A rebuild of the first hierarchy must find out whether the stored graph is sound.
        let cached = self.cache.graph(&record.id);
        let cached = cached.filter(|_| record.first_job().status == Status::Ready);
        let beside = cached.and_then(|graph| room(Some(graph), peak - record.facts.heap_size));
        beside.or_else(|| room(None, peak))
    }

    /// Waits a while for room, holding nothing meanwhile.
    pub(super) async fn room(
        &self,
        work: &'static str,
        record: &GraphRecord,
        peak: usize,
    ) -> Result<Room> {
        self.check(work, peak)?;
        patiently(|| self.try_room(record, peak)).await
    }
}

async fn patiently<T>(attempt: impl Fn() -> Option<T>) -> Result<T> {
    let deadline = Instant::now() + PATIENCE;
    loop {
        match attempt() {
            Some(granted) => return Ok(granted),
            None if Instant::now() >= deadline => return Err(exhausted()),
            None => tokio::time::sleep(POLL).await,
        }
    }
}

pub(super) fn exhausted() -> Error {
    Error::busy("its memory budget is taken by other work")
}

/// The peak of building any one of a graph's hierarchies.
pub(super) fn build_peak(facts: &Facts) -> usize {
    with_graph(facts.heap_size, Hierarchy::build_memory(facts.node_count, facts.edge_count))
}

/// The peak of a job, of which the first may have to search for the graph.
pub(super) fn job_peak(facts: &Facts, objective: Objective) -> usize {
    let Some(search) = facts.search.as_ref().filter(|_| objective == Job::FIRST) else {
        return build_peak(facts);
    };
    let building = Hierarchy::build_memory(facts.node_count, search.edge_count);
    search.peak.max(with_graph(search.heap_size, building))
}

/// The peak of loading a hierarchy.
pub(super) fn load_peak(facts: &Facts) -> usize {
    with_graph(facts.heap_size, Hierarchy::restore_memory(facts.node_count, facts.edge_count))
}

fn with_graph(graph: usize, beside: usize) -> usize {
    // With long ids, the blob beside the graph outweighs the hierarchy.
    graph + beside.max(graph)
}
