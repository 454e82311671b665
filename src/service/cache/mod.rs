//! What is kept in memory about graphs that are built: their records, the graphs
//! themselves and parts of them, hierarchies and results.
//!
//! None of these but the record ever changes, so the only question is whether the graph still
//! exists. A record is trusted for a short while after the database last confirmed that, and the
//! upkeep keeps confirming.

mod key;
mod state;

use std::any::Any;
use std::collections::HashSet;
use std::ptr;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

pub(super) use self::key::{Key, ValueKind};
use self::state::{CachedGraph, Entry, State};
use super::memory::Reservation;
use crate::store::{GraphRecord, Status};
use crate::{Graph, Hierarchy, Objective};

/// A record is trusted this long, so that every replica honours a delete within two seconds.
const TRUST: Duration = Duration::from_millis(1500);
/// This many records bound the query that confirms the records.
const MAX_GRAPHS: usize = 4096;
const MAX_TOMBSTONES: usize = 256;

pub(super) type Value = Arc<dyn Any + Send + Sync>;

pub(super) struct Cache {
    capacity: usize,
    state: Mutex<State>,
}

// Removed entries are returned from `State` and dropped after the lock, as freeing can be slow.
impl Cache {
    pub(super) fn new(capacity: usize) -> Self {
        Self { capacity, state: Mutex::default() }
    }

    /// The record of a ready graph, if it was confirmed recently. Its later jobs may be out of date.
    pub(super) fn record(&self, id: &str) -> Option<Arc<GraphRecord>> {
        let mut state = self.state.lock();
        let cached = state.graphs.to_back(id)?;
        let trusted =
            cached.confirmed?.elapsed() < TRUST && cached.record.status() == Status::Ready;
        trusted.then(|| cached.record.clone())
    }

    /// Notes that the database showed `record` as built, in a query that began at `asked`.
    pub(super) fn confirm(&self, record: &Arc<GraphRecord>, asked: Instant) {
        let _removed;
        let mut state = self.state.lock();
        if state.tombstones.contains(&record.serial) {
            return;
        }
        let (record, confirmed) = (record.clone(), Some(asked));
        if let Some(cached) = state.graphs.get_mut(&record.id) {
            (cached.record, cached.confirmed) = (record, confirmed);
            return;
        }
        state
            .graphs
            .insert(record.id.clone(), CachedGraph { record, confirmed, keys: HashSet::new() });
        let oldest = state.graphs.keys().next().filter(|_| state.graphs.len() > MAX_GRAPHS);
        _removed = oldest.cloned().map(|id| state.remove_graph(&id));
    }

    /// Sends the next read of a graph to the database.
    pub(super) fn mark_stale(&self, id: &str) {
        if let Some(cached) = self.state.lock().graphs.get_mut(id) {
            cached.confirmed = None;
        }
    }

    /// Drops all about a graph that is no longer ready.
    pub(super) fn forget(&self, id: &str) {
        let removed = self.state.lock().remove_graph(id);
        drop(removed);
        self.release_retired();
    }

    /// Frees what was still in use when its graph was forgotten, and no longer is.
    pub(super) fn release_retired(&self) {
        let unused = || self.state.lock().take_unused();
        while !unused().is_empty() {}
    }

    /// Drops all about a deleted graph, for good.
    pub(super) fn mark_deleted(&self, id: &str, serial: i64) {
        {
            let tombstones = &mut self.state.lock().tombstones;
            tombstones.truncate(MAX_TOMBSTONES - 1);
            tombstones.push_front(serial);
        }
        self.forget(id);
    }

    pub(super) fn records(&self) -> Vec<Arc<GraphRecord>> {
        self.state.lock().graphs.values().map(|cached| cached.record.clone()).collect()
    }

    pub(super) fn get(&self, key: &Key) -> Option<Value> {
        self.state.lock().get(key)
    }

    pub(super) fn get_as<T: Any + Send + Sync>(&self, key: &Key) -> Option<Arc<T>> {
        self.get(key)?.downcast().ok()
    }

    /// Keeps a value, unless its graph has been forgotten meanwhile. One that is larger than the
    /// capacity is kept too: it is within the budget, and would otherwise be made again and again.
    pub(super) fn insert(&self, key: Key, value: Value, reservation: Reservation) {
        let entry = || Entry { value, reservation, shares_graph: false };
        let _removed = self.state.lock().insert(key, self.capacity, entry);
    }

    /// Keeps a graph at the cost of `work`. Returns the copy to go on with, which is the cached one
    /// if there was one already.
    pub(super) fn insert_graph(
        &self,
        key: Key,
        graph: Arc<Graph>,
        work: &mut Reservation,
    ) -> Arc<Graph> {
        let cost = key.cost(graph.heap_size());
        let entry =
            || Entry { value: graph.clone(), reservation: work.split(cost), shares_graph: false };
        let _removed = self.state.lock().insert(key.clone(), self.capacity, entry);
        self.get_as(&key).unwrap_or(graph)
    }

    /// Keeps a hierarchy and its graph at the cost of `work`, and returns the copy to go on with. A graph
    /// that hierarchies share counts once.
    pub(super) fn insert_hierarchy(
        &self,
        key: Key,
        hierarchy: Arc<Hierarchy>,
        work: &mut Reservation,
    ) -> Arc<Hierarchy> {
        self.insert_graph(key.subject(), hierarchy.shared_graph(), work);
        let _removed;
        let mut state = self.state.lock();
        let cached = state.get(&key.subject());
        let shares_graph = cached.is_some_and(|it| ptr::addr_eq(&*it, hierarchy.graph()));
        let shared_bytes = if shares_graph { hierarchy.graph().heap_size() } else { 0 };
        let cost = key.cost(hierarchy.heap_size() - shared_bytes);
        let entry =
            || Entry { value: hierarchy.clone(), reservation: work.split(cost), shares_graph };
        _removed = state.insert(key.clone(), self.capacity, entry);
        state.get(&key).and_then(|cached| cached.downcast().ok()).unwrap_or(hierarchy)
    }

    /// Frees at least `bytes`. If it cannot, it frees nothing and returns false.
    pub(super) fn evict(&self, bytes: usize) -> bool {
        let _removed;
        let mut state = self.state.lock();
        let (victims, enough) = state.least_recent(bytes);
        _removed = enough.then(|| state.remove_entries(victims));
        enough
    }

    /// The bytes of the `graph` or part with this key, and of its hierarchies.
    pub(super) fn footprint(&self, graph: &Key) -> usize {
        let hierarchies = Objective::ALL.iter().map(|objective| graph.hierarchy(objective.tree()));
        let state = self.state.lock();
        hierarchies.map(|key| state.cost(&key)).sum::<usize>() + state.cost(graph)
    }

    pub(super) fn bytes(&self, kind: ValueKind) -> usize {
        self.state.lock().bytes[kind as usize]
    }
}
