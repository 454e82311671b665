//! The cache's tables, and the choice of what to evict.

use std::collections::{HashMap, HashSet, VecDeque};
use std::sync::Arc;
use std::time::Instant;

use hashlink::LinkedHashMap;
use strum::VariantArray;

use super::{Key, Value, ValueKind};
use crate::service::memory::Reservation;
use crate::store::GraphRecord;

/// Both maps run from the least to the most recently used. A graph's entry is always more recent
/// than those that share it, so one pass finds what evicting them would set free.
#[derive(Default)]
pub(super) struct State {
    pub(super) graphs: LinkedHashMap<String, CachedGraph>,
    entries: LinkedHashMap<Key, Entry>,
    pub(super) bytes: [usize; ValueKind::VARIANTS.len()],
    /// Recently deleted serials, which a read that began before the delete must not bring back.
    pub(super) tombstones: VecDeque<i64>,
    /// Retired entries are no longer cached but may still be in use, as by a download. They keep their
    /// reservations meanwhile.
    retired: Vec<Entry>,
}

pub(super) struct CachedGraph {
    pub(super) record: Arc<GraphRecord>,
    pub(super) confirmed: Option<Instant>,
    pub(super) keys: HashSet<Key>,
}

pub(super) struct Entry {
    pub(super) value: Value,
    pub(super) reservation: Reservation,
    /// Whether the value holds the cached graph, which is charged to the graph's own entry.
    pub(super) shares_graph: bool,
}

impl State {
    pub(super) fn get(&mut self, key: &Key) -> Option<Value> {
        let entry = self.entries.to_back(key)?;
        let value = entry.value.clone();
        if entry.shares_graph {
            self.entries.to_back(&key.subject());
        }
        Some(value)
    }

    pub(super) fn cost(&self, key: &Key) -> usize {
        self.entries.get(key).map_or(0, |entry| entry.reservation.bytes())
    }

    /// Adds an entry, unless its graph is unknown or its key is taken. Returns those that made way.
    pub(super) fn insert(
        &mut self,
        key: Key,
        capacity: usize,
        entry: impl FnOnce() -> Entry,
    ) -> Vec<Entry> {
        if !self.graphs.get_mut(&key.graph).is_some_and(|cached| cached.keys.insert(key.clone())) {
            return Vec::new();
        }
        let entry = entry();
        self.bytes[key.kind as usize] += entry.reservation.bytes();
        let excess = self.bytes.iter().sum::<usize>().saturating_sub(capacity);
        let (victims, _) = self.least_recent(excess);
        let removed = self.remove_entries(victims);
        self.entries.insert(key.clone(), entry);
        self.get(&key);
        removed
    }

    /// The entries to remove for `wanted` bytes, and whether they suffice. Those that something
    /// else still holds are passed over, since removing them would free nothing.
    pub(super) fn least_recent(&self, mut wanted: usize) -> (Vec<Key>, bool) {
        let mut victims = Vec::new();
        // For each graph or part, how many of the victims hold it.
        let mut released = HashMap::new();
        for (key, entry) in &self.entries {
            if wanted == 0 {
                break;
            }
            let subject = (&key.graph, &key.part);
            let leaving = released.get(&subject).filter(|_| key.kind == ValueKind::Graph);
            if Arc::strong_count(&entry.value) > 1 + leaving.unwrap_or(&0) {
                continue;
            }
            if entry.shares_graph {
                *released.entry(subject).or_insert(0) += 1;
            }
            wanted = wanted.saturating_sub(entry.reservation.bytes());
            victims.push(key.clone());
        }
        (victims, wanted == 0)
    }

    pub(super) fn remove_graph(&mut self, id: &str) -> Vec<Entry> {
        let keys = self.graphs.remove(id).map(|cached| cached.keys);
        let removed = self.remove_entries(keys.unwrap_or_default());
        self.retired.extend(removed);
        self.take_unused()
    }

    /// The retired entries that nothing else holds. A graph follows once the hierarchies that share it are gone.
    pub(super) fn take_unused(&mut self) -> Vec<Entry> {
        self.retired.extract_if(.., |entry| Arc::strong_count(&entry.value) == 1).collect()
    }

    pub(super) fn remove_entries(&mut self, keys: impl IntoIterator<Item = Key>) -> Vec<Entry> {
        let remove = |key: Key| {
            let entry = self.entries.remove(&key)?;
            self.bytes[key.kind as usize] -= entry.reservation.bytes();
            if let Some(cached) = self.graphs.get_mut(&key.graph) {
                cached.keys.remove(&key);
            }
            Some(entry)
        };
        keys.into_iter().filter_map(remove).collect()
    }
}
