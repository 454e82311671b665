//! Making a value once, however many requests want it.

use std::any::Any;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::ReadyGraph;
use crate::service::cache::{Key, Value};
use crate::service::{Error, Result, telemetry};

impl ReadyGraph {
    pub(super) fn look_up(&self, key: &Key) -> Option<Value> {
        let value = self.shared().memory.cache.get(key);
        telemetry::count_lookup(key.kind, value.is_some());
        value
    }

    /// The cached value, or else that of `work`, which sees to caching it.
    pub(super) async fn cached<T: Any + Send + Sync, F>(
        &self,
        key: Key,
        work: impl Fn(Self, Key) -> F,
    ) -> Result<Arc<T>>
    where
        F: Future<Output = Result<Arc<T>>> + Send + 'static,
    {
        match self.look_up(&key) {
            Some(value) => downcast(value),
            None => self.make(key, work).await,
        }
    }

    /// Shares `work` among the requests for `key`, and waits for a rebuild if the caller would.
    pub(super) async fn make<T: Any + Send + Sync, F>(
        &self,
        key: Key,
        work: impl Fn(Self, Key) -> F,
    ) -> Result<Arc<T>>
    where
        F: Future<Output = Result<Arc<T>>> + Send + 'static,
    {
        downcast(match self.join_flight(key.clone(), &work).await {
            Err(Error::NotReady { .. }) if !self.wait.is_zero() => {
                let rebuilt = self.service.ready(&self.record.id, self.wait).await?;
                Self { part: self.part.clone(), ..rebuilt }.join_flight(key, &work).await?
            }
            outcome => outcome?,
        })
    }

    async fn join_flight<T: Any + Send + Sync, F>(
        &self,
        key: Key,
        work: impl Fn(Self, Key) -> F,
    ) -> Result<Value>
    where
        F: Future<Output = Result<Arc<T>>> + Send + 'static,
    {
        // The work is shared, so it must not take on one caller's patience.
        let making = work(Self { wait: Duration::ZERO, ..self.clone() }, key.clone());
        let shared = self.service.shared.clone();
        let flight = self.shared().flights.join(key.clone(), async move {
            // An earlier flight may have landed since the caller looked.
            if let Some(value) = shared.memory.cache.get(&key) {
                return Ok(value);
            }
            let began = Instant::now();
            let made: Value = making.await?;
            let kind: &str = key.kind.into();
            metrics::histogram!("ganc_result_duration_seconds", "kind" => kind)
                .record(began.elapsed());
            Ok(made)
        });
        flight.await
    }
}

pub(super) fn downcast<T: Any + Send + Sync>(value: Value) -> Result<Arc<T>> {
    value.downcast().map_err(|_| Error::internal("a cached value has the wrong type"))
}
