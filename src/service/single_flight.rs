//! Equal requests share one call, which lives as long as one of them does.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use futures_util::FutureExt;
use futures_util::future::{BoxFuture, Shared, WeakShared};
use parking_lot::Mutex;
use tokio_util::task::AbortOnDropHandle;
use tracing::Instrument;

use super::Result;

type Call<V> = BoxFuture<'static, Result<V>>;

pub(super) struct SingleFlight<K, V>(Arc<Mutex<Calls<K, V>>>);

struct Calls<K, V> {
    /// Each call has a number, so that one that ends cannot remove its successor.
    running: HashMap<K, (u64, WeakShared<Call<V>>)>,
    started: u64,
}

impl<K, V> Default for SingleFlight<K, V> {
    fn default() -> Self {
        Self(Arc::new(Mutex::new(Calls { running: HashMap::new(), started: 0 })))
    }
}

impl<K, V> SingleFlight<K, V>
where
    K: Clone + Eq + Hash + Send + 'static,
    V: Clone + Send + Sync + 'static,
{
    /// Joins the call under `key`, or starts `work` as a task that is aborted once every
    /// returned future has been dropped.
    pub(super) fn join(
        &self,
        key: K,
        work: impl Future<Output = Result<V>> + Send + 'static,
    ) -> Shared<Call<V>> {
        let mut calls = self.0.lock();
        if let Some(call) = calls.running.get(&key).and_then(|(_, call)| call.upgrade()) {
            return call;
        }
        calls.started += 1;
        let number = calls.started;
        let guard = CallGuard { calls: self.0.clone(), key: key.clone(), number };
        let task = AbortOnDropHandle::new(tokio::spawn(work.in_current_span()));
        let call = async move {
            let _guard = guard;
            task.await?
        };
        let call = call.boxed().shared();
        calls.running.extend(call.downgrade().map(|weak| (key, (number, weak))));
        call
    }
}

/// Removes a call when it ends or is abandoned.
struct CallGuard<K: Eq + Hash, V> {
    calls: Arc<Mutex<Calls<K, V>>>,
    key: K,
    number: u64,
}

impl<K: Eq + Hash, V> Drop for CallGuard<K, V> {
    fn drop(&mut self) {
        let running = &mut self.calls.lock().running;
        if running.get(&self.key).is_some_and(|&(number, _)| number == self.number) {
            running.remove(&self.key);
        }
    }
}
