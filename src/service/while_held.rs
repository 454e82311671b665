//! Things that exist only while somebody wants them.

use std::collections::HashMap;
use std::convert::Infallible;
use std::hash::Hash;
use std::sync::{Arc, Weak};

use futures_util::FutureExt;
use futures_util::future::{BoxFuture, Shared};
use parking_lot::Mutex;
use tokio_util::task::AbortOnDropHandle;
use tracing::Instrument;

use super::Result;

/// A value for each key, which lasts while something holds it.
pub(super) struct WhileHeld<K, T>(Mutex<HashMap<K, Weak<T>>>);

impl<K, T> Default for WhileHeld<K, T> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<K: Eq + Hash, T> WhileHeld<K, T> {
    pub(super) fn find(&self, key: &K) -> Option<Arc<T>> {
        self.0.lock().get(key)?.upgrade()
    }

    pub(super) fn get(&self, key: K, make: impl FnOnce() -> T) -> Arc<T> {
        let Ok(value) = self.try_get(key, || Ok::<_, Infallible>(make()));
        value
    }

    pub(super) fn try_get<E>(
        &self,
        key: K,
        make: impl FnOnce() -> Result<T, E>,
    ) -> Result<Arc<T>, E> {
        let mut values = self.0.lock();
        if let Some(value) = values.get(&key).and_then(Weak::upgrade) {
            return Ok(value);
        }
        if values.len() == values.capacity() {
            values.retain(|_, value| value.strong_count() > 0);
        }
        let value = Arc::new(make()?);
        values.insert(key, Arc::downgrade(&value));
        Ok(value)
    }
}

/// A task whose outcome equal requests share. It is aborted once none of them holds it.
pub(super) struct Call<V>(Shared<BoxFuture<'static, Result<V>>>);

impl<V: Clone + Send + Sync + 'static> Call<V> {
    pub(super) fn start(work: impl Future<Output = Result<V>> + Send + 'static) -> Self {
        let task = AbortOnDropHandle::new(tokio::spawn(work.in_current_span()));
        Self(async { task.await? }.boxed().shared())
    }

    pub(super) async fn outcome(self: Arc<Self>) -> Result<V> {
        self.0.clone().await
    }
}
