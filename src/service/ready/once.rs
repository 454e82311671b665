//! Making a value once, however many requests want it.

use std::any::Any;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::{ReadyGraph, require_ready};
use crate::service::cache::{Key, Value};
use crate::service::{Client, Error, Result, telemetry};

/// Whose requests for a value share the work.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Sharers {
    Client(Client),
    All,
}

impl ReadyGraph {
    pub(super) fn look_up(&self, key: &Key) -> Option<Value> {
        let value = self.shared().memory.cache.get(key);
        telemetry::count_lookup(key.kind, value.is_some());
        value
    }

    /// The cached value, or else that of `work`, which waits in this client's lanes and sees to caching it.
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
            None => self.make(Sharers::Client(self.service.client), key, work).await,
        }
    }

    /// Shares `work` among the requests of `sharers` for `key`, and waits for a rebuild if the caller would.
    pub(super) async fn make<T: Any + Send + Sync, F>(
        &self,
        sharers: Sharers,
        key: Key,
        work: impl Fn(Self, Key) -> F,
    ) -> Result<Arc<T>>
    where
        F: Future<Output = Result<Arc<T>>> + Send + 'static,
    {
        let attempt = |ready: Self| {
            // The work is shared, so it must not take on one caller's patience.
            let making = work(Self { wait: Duration::ZERO, ..ready }, key.clone());
            // Unboxed, it would swell the future of every request, which is copied also on a hit.
            let making = Box::pin(making);
            let kind: &str = key.kind.into();
            self.run_shared(sharers, key.clone(), async move {
                let began = Instant::now();
                let made: Value = making.await?;
                metrics::histogram!("ganc_result_duration_seconds", "kind" => kind)
                    .record(began.elapsed());
                Ok(made)
            })
        };
        downcast(match attempt(self.clone()).await {
            Err(Error::NotReady { .. }) if !self.wait.is_zero() => {
                // The cached record may say ready, if a query that began before the damage was found confirmed it.
                let record = self.service.get(&self.record.id, self.wait).await?;
                require_ready(&record)?;
                attempt(Self { record, ..self.clone() }).await?
            }
            outcome => outcome?,
        })
    }

    /// The outcome of `work`, or of equal work that one of the `sharers` has begun.
    pub(super) async fn run_shared(
        &self,
        sharers: Sharers,
        key: Key,
        work: impl Future<Output = Result<Value>> + Send + 'static,
    ) -> Result<Value> {
        let shared = self.service.shared.clone();
        let call = self.shared().single_flight.join((sharers, key.clone()), async move {
            // An earlier call may have ended since the caller looked.
            match shared.memory.cache.get(&key) {
                Some(value) => Ok(value),
                None => work.await,
            }
        });
        call.await
    }
}

pub(super) fn downcast<T: Any + Send + Sync>(value: Value) -> Result<Arc<T>> {
    value.downcast().map_err(|_| Error::internal("a cached value has the wrong type"))
}
