//! What is kept in memory about graphs that are built: their records, the graphs themselves and parts of
//! them, hierarchies and results.
//!
//! # Invariants
//!
//! 1. The cache keeps no account. A value arrives [charged](Held), and the cache is one more of its owners. So
//!    whatever is kept, refused or removed, in whatever order, no byte is lost or counted twice.
//! 2. Only a value that nothing uses or depends on is evicted. So an eviction frees memory, and whoever wants
//!    a value that is in use gets that same copy.
//! 3. Every value belongs to a graph whose record has been seen, and leaves with it.
//! 4. No value but the record ever changes, since what depends on attributes is filed under their digest. So
//!    the only questions are whether the graph still exists, and which attributes it has. A record is trusted for
//!    a short while after the database last confirmed both, and the upkeep keeps confirming.
//! 5. Values are dropped outside the lock, as freeing can be slow.

mod key;

use std::collections::VecDeque;
use std::sync::Arc;
use std::time::{Duration, Instant};

use foldhash::fast::RandomState;
use foldhash::{HashMap, HashSet};
use hashlink::LinkedHashMap;
use parking_lot::Mutex;
use strum::VariantArray;

use self::key::Digest;
pub(super) use self::key::{Address, Key, Subject, ValueKind};
use super::budget::{Budget, Cached, Held, Weighed};
use crate::Objective;
use crate::store::{GraphId, GraphRecord, Status};

/// A record is trusted this long, so that every replica honours a delete or new attributes within two seconds.
const TRUST: Duration = Duration::from_millis(1500);
/// This many graphs bound the query that confirms them.
const MAX_GRAPHS: usize = 4096;
const MAX_TOMBSTONES: usize = 256;

pub(super) struct Cache {
    budget: Arc<Budget>,
    state: Mutex<State>,
}

/// Both maps run from the least to the most recently used.
#[derive(Default)]
struct State {
    graphs: LinkedHashMap<Digest, CachedGraph, RandomState>,
    values: LinkedHashMap<Address, Cached, RandomState>,
    bytes: [usize; ValueKind::VARIANTS.len()],
    /// Recently deleted serials, which a read that began before the delete must not bring back.
    tombstones: VecDeque<i64>,
}

struct CachedGraph {
    serial: i64,
    /// The latest [revision](GraphRecord::revision) that was seen. No record of an earlier one is kept.
    revision: i64,
    confirmed: Instant,
    values: HashSet<Address>,
}

impl Cache {
    pub(super) fn new(budget: Arc<Budget>) -> Self {
        Self { budget, state: Mutex::default() }
    }

    pub(super) fn get<T: Weighed>(&self, key: Key<T>) -> Option<Held<T>> {
        self.state.lock().get(key)
    }

    /// Keeps a value, unless its graph has been forgotten meanwhile. Returns the copy to go on with, which is
    /// the cached one if there was one already.
    pub(super) fn keep<T: Weighed>(&self, key: Key<T>, value: Held<T>) -> Held<T> {
        let earlier = {
            let mut state = self.state.lock();
            state.get(key).or_else(|| state.insert(key, &value).and(None))
        };
        self.trim();
        earlier.unwrap_or(value)
    }

    /// Charges a small value that exists already, and so is not worth a wait.
    pub(super) fn adopt<T: Weighed>(&self, value: T) -> Held<T> {
        self.budget.nothing().hold(value, None)
    }

    /// Evicts the least recently used value that can be, and tells whether there was one.
    pub(super) fn evict(&self) -> bool {
        let evicted = self.state.lock().evict();
        evicted.is_some()
    }

    /// The cache takes up to half of the budget, and none that is promised to others.
    fn trim(&self) {
        let limit = self.budget.limit;
        let cached = || self.state.lock().bytes.iter().sum::<usize>();
        while (cached() > limit / 2 || self.budget.reserved() > limit) && self.evict() {}
    }

    /// The bytes of a graph or part and of its hierarchies, and of all that is made of the graph's attributes.
    pub(super) fn footprint(&self, subject: Subject) -> usize {
        let hierarchies = Objective::ALL.iter().map(|it| subject.hierarchy(it.tree()).0);
        let state = self.state.lock();
        let all = state
            .graphs
            .get(&subject.graph)
            .filter(|_| state.bytes[ValueKind::Attributes as usize] > 0);
        let described =
            all.iter().flat_map(|it| &it.values).filter(|it| it.kind == ValueKind::Attributes);
        let addresses = hierarchies.chain([subject.graph().0]).chain(described.copied());
        let values = addresses.filter_map(|it| state.values.get(&it));
        values.map(Cached::bytes).sum()
    }

    pub(super) fn bytes(&self, kind: ValueKind) -> usize {
        self.state.lock().bytes[kind as usize]
    }

    /// The record of a ready graph, if it was confirmed recently. Its later jobs may be out of date.
    pub(super) fn record(&self, graph: Subject) -> Option<Held<GraphRecord>> {
        let mut state = self.state.lock();
        state.graphs.to_back(&graph.graph).filter(|it| it.confirmed.elapsed() < TRUST)?;
        state.get(graph.record()).filter(|record| record.status() == Status::Ready)
    }

    /// Keeps a `record` that the database showed as built, in a query that began at `asked`.
    pub(super) fn keep_record(&self, record: &Held<GraphRecord>, asked: Instant) {
        let (subject, serial, revision) = (Subject::of(&record.id), record.serial, record.revision);
        let mut removed = Vec::new();
        let mut state = self.state.lock();
        match state.graphs.get(&subject.graph).map(|known| (known.serial, known.revision)) {
            _ if state.tombstones.contains(&serial) => return,
            Some(known) if known > (serial, revision) => return,
            // It was deleted elsewhere, and then uploaded again.
            Some((known, _)) if known < serial => removed = state.remove_graph(subject.graph),
            None if state.graphs.len() == MAX_GRAPHS => {
                let (&oldest, _) = state.graphs.front().expect("there are many");
                removed = state.remove_graph(oldest);
            }
            _ => removed.extend(state.remove(subject.record().0)),
        }
        let new = || CachedGraph { serial, revision, confirmed: asked, values: HashSet::default() };
        let graph = state.graphs.entry(subject.graph).or_insert_with(new);
        (graph.revision, graph.confirmed) = (revision, asked);
        state.insert(subject.record(), record);
        drop((state, removed));
        self.trim();
    }

    pub(super) fn serials(&self) -> Vec<i64> {
        self.state.lock().graphs.values().map(|graph| graph.serial).collect()
    }

    /// Notes the revision of each graph, or `None` if it was no longer built, in a query that began at `asked`.
    pub(super) fn confirm(&self, by_serial: &HashMap<i64, Option<i64>>, asked: Instant) {
        let (mut gone, mut revised) = (Vec::new(), Vec::new());
        let mut state = self.state.lock();
        for (&digest, graph) in &mut state.graphs {
            match by_serial.get(&graph.serial) {
                Some(&Some(revision)) if revision > graph.revision => {
                    graph.revision = revision;
                    revised.push(Subject::whole(digest).record().0);
                }
                Some(Some(_)) => graph.confirmed = asked,
                Some(None) => gone.push(digest),
                None => {}
            }
        }
        let removed: Vec<_> = gone.into_iter().map(|graph| state.remove_graph(graph)).collect();
        let outdated: Vec<_> = revised.into_iter().map(|record| state.remove(record)).collect();
        drop((state, removed, outdated));
    }

    /// Sends the next read of a graph to the database.
    pub(super) fn mark_stale(&self, id: &GraphId) {
        let _removed = self.state.lock().remove(Subject::of(id).record().0);
    }

    /// Drops all about a graph that is no longer ready.
    pub(super) fn forget(&self, id: &GraphId) {
        let _removed = self.state.lock().remove_graph(Subject::of(id).graph);
    }

    /// Drops all about a deleted graph, for good.
    pub(super) fn mark_deleted(&self, id: &GraphId, serial: i64) {
        self.state.lock().tombstones.push_front(serial);
        self.state.lock().tombstones.truncate(MAX_TOMBSTONES);
        self.forget(id);
    }
}

impl State {
    fn get<T: Weighed>(&mut self, key: Key<T>) -> Option<Held<T>> {
        self.values.to_back(&key.0)?.hold()
    }

    /// Adds a value under a free key, unless its graph is unknown.
    fn insert<T: Weighed>(&mut self, key: Key<T>, value: &Held<T>) -> Option<()> {
        let address = key.0;
        self.graphs.get_mut(&address.subject.graph)?.values.insert(address);
        let value = Cached::of(value);
        self.bytes[address.kind as usize] += value.bytes();
        self.values.insert(address, value);
        Some(())
    }

    fn evict(&mut self) -> Option<Cached> {
        for _ in 0..self.values.len() {
            let (&address, value) = self.values.front()?;
            if value.is_evictable() {
                return self.remove(address);
            }
            self.values.to_back(&address);
        }
        None
    }

    /// A graph is forgotten with its last value.
    fn remove(&mut self, address: Address) -> Option<Cached> {
        let value = self.values.remove(&address)?;
        self.bytes[address.kind as usize] -= value.bytes();
        let values = &mut self.graphs[&address.subject.graph].values;
        values.remove(&address);
        if values.is_empty() {
            self.graphs.remove(&address.subject.graph);
        }
        Some(value)
    }

    fn remove_graph(&mut self, graph: Digest) -> Vec<Cached> {
        let addresses = self.graphs.get(&graph).map(|it| it.values.clone()).unwrap_or_default();
        addresses.into_iter().filter_map(|address| self.remove(address)).collect()
    }
}
