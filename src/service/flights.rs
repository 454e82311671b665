//! Equal requests share one computation, which lives as long as one of them does.

use std::collections::HashMap;
use std::hash::Hash;
use std::sync::Arc;

use futures_util::FutureExt;
use futures_util::future::{BoxFuture, Shared, WeakShared};
use parking_lot::Mutex;
use tokio_util::task::AbortOnDropHandle;
use tracing::Instrument;

use super::Result;

type Outcome<V> = BoxFuture<'static, Result<V>>;

pub(super) struct Flights<K, V>(Arc<Mutex<Airborne<K, V>>>);

struct Airborne<K, V> {
    /// Each flight has a number, so that one that ends cannot remove its successor.
    flights: HashMap<K, (u64, WeakShared<Outcome<V>>)>,
    started: u64,
}

impl<K, V> Default for Flights<K, V> {
    fn default() -> Self {
        Self(Arc::new(Mutex::new(Airborne { flights: HashMap::new(), started: 0 })))
    }
}

impl<K, V> Flights<K, V>
where
    K: Clone + Eq + Hash + Send + 'static,
    V: Clone + Send + Sync + 'static,
{
    /// Joins the flight under `key`, or starts `work` as a task that is aborted once every
    /// returned future has been dropped.
    pub(super) fn join(
        &self,
        key: K,
        work: impl Future<Output = Result<V>> + Send + 'static,
    ) -> Shared<Outcome<V>> {
        let mut airborne = self.0.lock();
        if let Some(flight) = airborne.flights.get(&key).and_then(|(_, flight)| flight.upgrade()) {
            return flight;
        }
        airborne.started += 1;
        let number = airborne.started;
        let landing = Landing { airborne: self.0.clone(), key: key.clone(), number };
        let task = AbortOnDropHandle::new(tokio::spawn(work.in_current_span()));
        let outcome = async move {
            let _landing = landing;
            task.await?
        };
        let flight = outcome.boxed().shared();
        airborne.flights.extend(flight.downgrade().map(|weak| (key, (number, weak))));
        flight
    }
}

/// Removes a flight when it ends or is abandoned.
struct Landing<K: Eq + Hash, V> {
    airborne: Arc<Mutex<Airborne<K, V>>>,
    key: K,
    number: u64,
}

impl<K: Eq + Hash, V> Drop for Landing<K, V> {
    fn drop(&mut self) {
        let flights = &mut self.airborne.lock().flights;
        if flights.get(&self.key).is_some_and(|&(number, _)| number == self.number) {
            flights.remove(&self.key);
        }
    }
}
