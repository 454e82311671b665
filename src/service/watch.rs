//! One poll of the database for all the requests that wait on graphs, however many they are.

use std::collections::HashMap;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tokio::sync::{Notify, watch};

use super::{GraphRecord, Held, Shared};
use crate::store::{GraphId, StoreError};

/// How often progress is polled, and how late a change that nobody announced is noticed.
const POLL: Duration = Duration::from_millis(200);
/// The most graphs that one query reads.
const BATCH: usize = 200;

#[derive(Default)]
pub(super) struct Watch {
    graphs: Mutex<HashMap<GraphId, Watched>>,
    announced: Notify,
}

struct Watched {
    snapshots: watch::Sender<Snapshot>,
    is_announced: bool,
}

/// What a query that began at `asked` showed of a graph.
#[derive(Clone)]
struct Snapshot {
    asked: Instant,
    record: Option<Held<GraphRecord>>,
}

/// Follows one graph. Make it before a query of your own, so that no announcement slips between.
pub(super) struct Follower {
    snapshots: watch::Receiver<Snapshot>,
    /// Snapshots that began earlier may be older than what the caller knows.
    since: Instant,
}

impl Watch {
    pub(super) fn follow(&self, id: &GraphId) -> Follower {
        let since = Instant::now();
        let snapshots = watch::Sender::new(Snapshot { asked: since, record: None });
        let (unseen, mut graphs) = (Watched { snapshots, is_announced: false }, self.graphs.lock());
        let watched = graphs.entry(id.clone()).or_insert(unseen);
        Follower { snapshots: watched.snapshots.subscribe(), since }
    }

    /// Has a graph polled now, if anybody follows it.
    pub(super) fn announce(&self, id: &GraphId) {
        if let Some(watched) = self.graphs.lock().get_mut(id) {
            watched.is_announced = true;
            self.announced.notify_one();
        }
    }

    /// The graphs to poll: all that are followed, or only those that were announced.
    fn due(&self, polls_all: bool) -> Vec<GraphId> {
        let mut graphs = self.graphs.lock();
        graphs.retain(|_, watched| watched.snapshots.receiver_count() > 0);
        let is_due = |(id, watched): (&GraphId, &mut Watched)| {
            (std::mem::take(&mut watched.is_announced) || polls_all).then(|| id.clone())
        };
        graphs.iter_mut().filter_map(is_due).collect()
    }
}

impl Follower {
    /// The graph's record at the next poll, or `None` if it is gone. While the database is away, it waits.
    pub(super) async fn next(&mut self) -> Option<Held<GraphRecord>> {
        loop {
            self.snapshots.changed().await.ok()?;
            let snapshot = self.snapshots.borrow_and_update();
            if snapshot.asked >= self.since {
                return snapshot.record.clone();
            }
        }
    }
}

/// Polls the graphs that are followed, and never returns.
pub(super) async fn keep_polling(shared: &Shared) {
    let mut next_poll = Instant::now() + POLL;
    loop {
        let _ = tokio::time::timeout_at(next_poll.into(), shared.watch.announced.notified()).await;
        let polls_all = Instant::now() >= next_poll;
        for ids in shared.watch.due(polls_all).chunks(BATCH) {
            if let Err(error) = poll(shared, ids).await {
                tracing::debug!(%error, "cannot poll the graphs that requests wait on");
            }
        }
        if polls_all {
            next_poll = Instant::now() + POLL;
        }
    }
}

async fn poll(shared: &Shared, ids: &[GraphId]) -> Result<(), StoreError> {
    let asked = Instant::now();
    let records =
        shared.store.get_all(ids).await?.into_iter().map(|record| shared.seen(record, asked));
    let records: HashMap<_, _> = records.map(|record| (record.id.clone(), record)).collect();
    let graphs = shared.watch.graphs.lock();
    for (id, watched) in ids.iter().filter_map(|id| graphs.get_key_value(id)) {
        watched.snapshots.send_replace(Snapshot { asked, record: records.get(id).cloned() });
    }
    Ok(())
}
