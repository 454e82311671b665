//! Admission: work starts only once its estimate fits the budget, and the cache gives way to it.

mod budget;

use std::sync::Arc;
use std::time::Duration;

use tokio::time::Instant;

use self::budget::Budget;
pub(super) use self::budget::Reservation;
use super::cache::{Cache, Key};
use super::{Error, Result};
use crate::store::{Facts, GraphRecord, JobKind};
use crate::{Graph, Hierarchy};

/// How long a request waits for memory before it is told to come back.
pub(super) const PATIENCE: Duration = Duration::from_secs(10);
/// Memory also becomes free when a request lets go of a cached value, which nothing announces.
const POLL: Duration = Duration::from_millis(20);

pub(super) struct Memory {
    pub(super) budget: Arc<Budget>,
    pub(super) cache: Cache,
}

/// The memory to build or load one hierarchy, with its graph if that is in memory already.
pub(super) struct GraphReservation {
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

    /// Reserves a `peak` that includes the graph, if that is possible right now.
    pub(super) fn try_reserve_with_graph(
        &self,
        record: &GraphRecord,
        peak: usize,
    ) -> Option<GraphReservation> {
        let reserve =
            |graph, bytes| Some(GraphReservation { graph, reservation: self.try_reserve(bytes)? });
        // A repair must find out whether the stored graph is sound.
        let cached = self.cache.get_as(&Key::of_graph(&record.id)).filter(|_| record.is_built());
        let beside = cached.and_then(|graph| reserve(Some(graph), peak - record.facts.heap_size));
        beside.or_else(|| reserve(None, peak))
    }

    /// Waits a while for a `peak` that includes the graph, holding nothing meanwhile.
    pub(super) async fn reserve_with_graph(
        &self,
        record: &GraphRecord,
        peak: usize,
    ) -> Result<GraphReservation> {
        patiently(|| self.try_reserve_with_graph(record, peak)).await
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

pub(super) fn job_peak(facts: &Facts, kind: JobKind) -> usize {
    match facts.search.as_ref().filter(|_| kind == JobKind::Search) {
        Some(search) => search.peak,
        None => with_graph(facts, Hierarchy::build_memory),
    }
}

/// The peak of loading a hierarchy.
pub(super) fn load_peak(facts: &Facts) -> usize {
    with_graph(facts, Hierarchy::restore_memory)
}

fn with_graph(facts: &Facts, beside: fn(nodes: usize, edges: usize) -> usize) -> usize {
    // With long ids, the blob beside the graph outweighs the hierarchy.
    facts.heap_size + facts.heap_size.max(beside(facts.node_count, facts.edge_count))
}
