//! What is kept in memory about ready graphs: their records, hierarchies and results.
//!
//! A ready graph never changes, so the only question is whether it still exists. A record is
//! trusted for a short while after the database last confirmed it, and the upkeep keeps confirming.

use std::any::Any;
use std::collections::{HashSet, VecDeque};
use std::sync::Arc;
use std::time::{Duration, Instant};

use hashlink::LinkedHashMap;
use parking_lot::Mutex;

use super::memory::Reservation;
use crate::store::GraphRecord;

/// Keeps the promise that every replica honours a delete within two seconds.
const TRUST: Duration = Duration::from_millis(1500);
/// Bounds the query that confirms the records.
const MAX_GRAPHS: usize = 4096;
const MAX_TOMBSTONES: usize = 256;
/// An entry's share of the tables and of its allocations' slack.
const ENTRY_OVERHEAD: usize = 384;

pub(super) type Value = Arc<dyn Any + Send + Sync>;

#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(super) struct Key {
    pub(super) graph: String,
    pub(super) kind: Kind,
    /// Whatever tells two values of one kind apart.
    pub(super) variant: String,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Kind {
    Hierarchy,
    Partition,
    Curve,
    Answer,
}

impl Kind {
    pub(super) const ALL: [Self; 4] = [Self::Hierarchy, Self::Partition, Self::Curve, Self::Answer];

    pub(super) fn as_str(self) -> &'static str {
        match self {
            Self::Hierarchy => "hierarchy",
            Self::Partition => "partition",
            Self::Curve => "curve",
            Self::Answer => "answer",
        }
    }
}

impl Key {
    /// What an entry costs whose value holds `bytes`.
    pub(super) fn cost(&self, bytes: usize) -> usize {
        bytes + 2 * (self.graph.len() + self.variant.len()) + ENTRY_OVERHEAD
    }
}

pub(super) struct Cache {
    capacity: usize,
    state: Mutex<State>,
}

/// Both maps run from the least to the most recently used.
#[derive(Default)]
struct State {
    graphs: LinkedHashMap<String, Known>,
    entries: LinkedHashMap<Key, Entry>,
    bytes: [usize; Kind::ALL.len()],
    /// Recently deleted serials, which a read that began before the delete must not bring back.
    tombstones: VecDeque<i64>,
}

struct Known {
    record: Arc<GraphRecord>,
    confirmed: Option<Instant>,
    keys: HashSet<Key>,
}

struct Entry {
    value: Value,
    reservation: Reservation,
}

// Removed entries are returned from `State` and dropped after the lock, as freeing can be slow.
impl Cache {
    pub(super) fn new(capacity: usize) -> Self {
        Self { capacity, state: Mutex::default() }
    }

    /// The record of a ready graph, if it was confirmed recently.
    pub(super) fn record(&self, id: &str) -> Option<Arc<GraphRecord>> {
        let mut state = self.state.lock();
        let known = state.graphs.to_back(id)?;
        (known.confirmed?.elapsed() < TRUST).then(|| known.record.clone())
    }

    /// Notes that the database showed `record` as ready, in a query that began at `asked`.
    pub(super) fn confirm(&self, record: &Arc<GraphRecord>, asked: Instant) {
        let _removed;
        let mut state = self.state.lock();
        if state.tombstones.contains(&record.serial) {
            return;
        }
        let (record, confirmed) = (record.clone(), Some(asked));
        if let Some(known) = state.graphs.get_mut(&record.id) {
            (known.record, known.confirmed) = (record, confirmed);
            return;
        }
        state.graphs.insert(record.id.clone(), Known { record, confirmed, keys: HashSet::new() });
        let oldest = state.graphs.keys().next().filter(|_| state.graphs.len() > MAX_GRAPHS);
        _removed = oldest.cloned().map(|id| state.remove_graph(&id));
    }

    /// Sends the next read of a graph to the database.
    pub(super) fn doubt(&self, id: &str) {
        if let Some(known) = self.state.lock().graphs.get_mut(id) {
            known.confirmed = None;
        }
    }

    /// Drops all about a graph that is no longer ready.
    pub(super) fn forget(&self, id: &str) {
        let _removed = self.state.lock().remove_graph(id);
    }

    /// Drops all about a deleted graph, for good.
    pub(super) fn bury(&self, id: &str, serial: i64) {
        {
            let tombstones = &mut self.state.lock().tombstones;
            tombstones.truncate(MAX_TOMBSTONES - 1);
            tombstones.push_front(serial);
        }
        self.forget(id);
    }

    pub(super) fn records(&self) -> Vec<Arc<GraphRecord>> {
        self.state.lock().graphs.values().map(|known| known.record.clone()).collect()
    }

    pub(super) fn get(&self, key: &Key) -> Option<Value> {
        self.state.lock().entries.to_back(key).map(|entry| entry.value.clone())
    }

    /// Keeps a value, unless its graph has been forgotten meanwhile. One that is larger than the
    /// capacity is kept too: it is within the budget, and would otherwise be made again and again.
    pub(super) fn insert(&self, key: Key, value: Value, reservation: Reservation) {
        let _removed;
        let mut state = self.state.lock();
        if !state.graphs.get_mut(&key.graph).is_some_and(|known| known.keys.insert(key.clone())) {
            return;
        }
        state.bytes[key.kind as usize] += reservation.bytes();
        let excess = state.bytes.iter().sum::<usize>().saturating_sub(self.capacity);
        let (victims, _) = state.least_recent(excess);
        _removed = state.remove_entries(victims);
        state.entries.insert(key, Entry { value, reservation });
    }

    /// Frees at least `bytes`. If it cannot, it frees nothing and returns false.
    pub(super) fn evict(&self, bytes: usize) -> bool {
        let _removed;
        let mut state = self.state.lock();
        let (victims, enough) = state.least_recent(bytes);
        _removed = enough.then(|| state.remove_entries(victims));
        enough
    }

    pub(super) fn bytes(&self, kind: Kind) -> usize {
        self.state.lock().bytes[kind as usize]
    }
}

impl State {
    /// The entries to remove for `wanted` bytes, and whether they suffice. Those that a request
    /// still holds are passed over, since removing them would free nothing.
    fn least_recent(&self, mut wanted: usize) -> (Vec<Key>, bool) {
        let mut idle =
            self.entries.iter().filter(|(_, entry)| Arc::strong_count(&entry.value) == 1);
        let mut victims = Vec::new();
        while wanted > 0
            && let Some((key, entry)) = idle.next()
        {
            wanted = wanted.saturating_sub(entry.reservation.bytes());
            victims.push(key.clone());
        }
        (victims, wanted == 0)
    }

    fn remove_graph(&mut self, id: &str) -> Vec<Entry> {
        let keys = self.graphs.remove(id).map(|known| known.keys);
        self.remove_entries(keys.unwrap_or_default())
    }

    fn remove_entries(&mut self, keys: impl IntoIterator<Item = Key>) -> Vec<Entry> {
        let remove = |key: Key| {
            let entry = self.entries.remove(&key)?;
            self.bytes[key.kind as usize] -= entry.reservation.bytes();
            if let Some(known) = self.graphs.get_mut(&key.graph) {
                known.keys.remove(&key);
            }
            Some(entry)
        };
        keys.into_iter().filter_map(remove).collect()
    }
}
