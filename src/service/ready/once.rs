//! Making a value once, however many requests want it.

use std::any::Any;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::ReadyGraph;
use super::work::Task;
use crate::service::budget::Weighed;
use crate::service::cache::{Address, Key};
use crate::service::while_held::{Call, WhileHeld};
use crate::service::{Client, Error, Held, Result, telemetry};

/// The values that are being made. Each is a [`Held`] of the type that its key names.
pub(crate) type Calls = WhileHeld<(Sharers, Address), Call<Arc<dyn Any + Send + Sync>>>;

/// Whose requests for a value share the work.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum Sharers {
    /// Work that waits in a client's lanes is shared only by that client.
    Client(Client),
    /// A request that need not wait for a worker must not join one that does.
    WithoutWorker,
    All,
}

impl ReadyGraph {
    pub(super) fn look_up<T: Weighed>(&self, key: Key<T>) -> Option<Held<T>> {
        let value = self.shared().cache.get(key);
        telemetry::count_lookup(key.0.kind, value.is_some());
        value
    }

    /// The cached result, or else that of the task which `prepare` makes.
    ///
    /// Other clients share the task only once its turn has come. If they joined it sooner, they would wait at
    /// the end of this client's queue.
    pub(super) async fn result<T: Weighed, F>(
        &self,
        key: Key<T>,
        prepare: impl Fn(Self) -> F,
    ) -> Result<Held<T>>
    where
        F: Future<Output = Result<Task<Held<T>>>> + Send + 'static,
    {
        let run = move |ready: Self, preparing: F| async move {
            let task = preparing.await?;
            let begun = ready.shared().calls.find(&(Sharers::All, key.0));
            let running = async {
                let Some(call) = begun else {
                    let permit = ready.admit(task.need).await?;
                    return ready.share(Sharers::All, key, task.run(permit)).await;
                };
                call.outcome().await.map(typed)
            };
            ready.unless_deleted(running).await
        };
        let sharers = Sharers::Client(self.service.client);
        self.cached(sharers, key, |ready| run(ready.clone(), prepare(ready))).await
    }

    /// The cached value, or else that of `work`, which the requests of `sharers` share. It waits for a rebuild
    /// if the caller would.
    pub(super) async fn cached<T: Weighed, F>(
        &self,
        sharers: Sharers,
        key: Key<T>,
        work: impl Fn(Self) -> F,
    ) -> Result<Held<T>>
    where
        F: Future<Output = Result<Held<T>>> + Send + 'static,
    {
        if let Some(value) = self.look_up(key) {
            return Ok(value);
        }
        let attempt = |ready: Self| {
            // The work is shared, so it must not take on one caller's patience. Unboxed, it would swell the
            // future of every request, which is copied also on a hit.
            let making = Box::pin(work(Self { wait: Duration::ZERO, ..ready }));
            self.share(sharers, key, async move {
                let (began, kind): (_, &str) = (Instant::now(), key.0.kind.into());
                let made = making.await?;
                metrics::histogram!("ganc_result_duration_seconds", "kind" => kind)
                    .record(began.elapsed());
                Ok(made)
            })
        };
        match attempt(self.clone()).await {
            Err(Error::NotReady { .. }) if !self.wait.is_zero() => {
                // A query that began before the damage was found may have left a record that says ready.
                let record = self.service.get(self.record.id.public(), self.wait).await?;
                self.service.require_ready(&record)?;
                attempt(Self { record, ..self.clone() }).await
            }
            outcome => outcome,
        }
    }

    /// The outcome of `work`, or of equal work that one of the `sharers` has begun. It is cached.
    async fn share<T: Weighed>(
        &self,
        sharers: Sharers,
        key: Key<T>,
        work: impl Future<Output = Result<Held<T>>> + Send + 'static,
    ) -> Result<Held<T>> {
        let cache = self.shared().cache.clone();
        let making = async move {
            // An earlier call may have ended since the caller looked.
            let value = match cache.get(key) {
                Some(value) => value,
                None => cache.keep(key, work.await?),
            };
            Ok(Arc::new(value) as _)
        };
        self.shared().calls.get((sharers, key.0), || Call::start(making)).outcome().await.map(typed)
    }
}

fn typed<T: Weighed>(value: Arc<dyn Any + Send + Sync>) -> Held<T> {
    value.downcast_ref().cloned().expect("the type is part of the address")
}
