//! One look at the database for all the requests that wait on graphs, however many they are.

use std::collections::HashMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;
use tokio::sync::{Notify, watch};

use super::{GraphRecord, Shared};
use crate::store::StoreError;

/// How often progress is looked at, and how late a change that nobody announced is noticed.
const POLL: Duration = Duration::from_millis(200);
/// The graphs of one query.
const BATCH: usize = 200;

#[derive(Default)]
pub(super) struct Watch {
    graphs: Mutex<HashMap<Arc<str>, Watched>>,
    announced: Notify,
}

struct Watched {
    looks: watch::Sender<Look>,
    is_announced: bool,
}

/// What a query that began at `asked` showed of a graph.
#[derive(Clone)]
struct Look {
    asked: Instant,
    record: Option<Arc<GraphRecord>>,
}

/// Follows one graph. Make it before a look of your own, so that no announcement slips between.
pub(super) struct Follower {
    looks: watch::Receiver<Look>,
    /// Looks that began earlier may be older than what the caller knows.
    since: Instant,
}

impl Watch {
    pub(super) fn follow(&self, id: &str) -> Follower {
        let since = Instant::now();
        let unseen = || Watched {
            looks: watch::Sender::new(Look { asked: since, record: None }),
            is_announced: false,
        };
        Follower {
            looks: self.graphs.lock().entry(id.into()).or_insert_with(unseen).looks.subscribe(),
            since,
        }
    }

    /// Has a graph looked at now, if anybody follows it.
    pub(super) fn announce(&self, id: &str) {
        if let Some(watched) = self.graphs.lock().get_mut(id) {
            watched.is_announced = true;
            self.announced.notify_one();
        }
    }

    /// The graphs to look at: all that are followed, or only those that were announced.
    fn due(&self, is_round: bool) -> Vec<Arc<str>> {
        let mut graphs = self.graphs.lock();
        graphs.retain(|_, watched| watched.looks.receiver_count() > 0);
        let is_due = |(id, watched): (&Arc<str>, &mut Watched)| {
            (std::mem::take(&mut watched.is_announced) || is_round).then(|| id.clone())
        };
        graphs.iter_mut().filter_map(is_due).collect()
    }
}

impl Follower {
    /// The graph's record at the next look, or `None` if it is gone. While the database is away, it waits.
    pub(super) async fn next(&mut self) -> Option<Arc<GraphRecord>> {
        loop {
            self.looks.changed().await.ok()?;
            let look = self.looks.borrow_and_update();
            if look.asked >= self.since {
                return look.record.clone();
            }
        }
    }
}

/// Never returns.
pub(super) async fn keep_watch(shared: &Shared) {
    let mut round = Instant::now() + POLL;
    loop {
        let _ = tokio::time::timeout_at(round.into(), shared.watch.announced.notified()).await;
        let is_round = Instant::now() >= round;
        for ids in shared.watch.due(is_round).chunks(BATCH) {
            if let Err(error) = look(shared, ids).await {
                tracing::debug!(%error, "cannot look at the graphs that requests wait on");
            }
        }
        if is_round {
            round = Instant::now() + POLL;
        }
    }
}

async fn look(shared: &Shared, ids: &[Arc<str>]) -> Result<(), StoreError> {
    let asked = Instant::now();
    let records =
        shared.store.get_all(ids).await?.into_iter().map(|record| shared.seen(record, asked));
    let records: HashMap<_, _> = records.map(|record| (record.id.clone(), record)).collect();
    let graphs = shared.watch.graphs.lock();
    for (id, watched) in ids.iter().filter_map(|id| graphs.get_key_value(id)) {
        watched.looks.send_replace(Look { asked, record: records.get(&**id).cloned() });
    }
    Ok(())
}
