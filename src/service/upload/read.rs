//! Reading within the limits and the memory budget.

use std::io;
use std::sync::Arc;

use parking_lot::Mutex;

use super::body;
use crate::input::{ErrorKind, MemoryHook, ReadError, ReadOptions};
use crate::service::clients::Share;
use crate::service::memory::{Reservation, exhausted};
use crate::service::{Error, Result, Service, Shared};

/// Reads with a reservation that grows as the reader does. It never waits for memory, since two
/// half-read uploads could wait for each other.
pub(super) fn read_admitted<T>(
    service: &Service,
    mut options: ReadOptions,
    read: impl FnOnce(&ReadOptions) -> Result<T, ReadError>,
) -> Result<(T, Reservation)> {
    let admission = Arc::new(Mutex::new(Ok((service.shared.memory.budget.nothing(), None))));
    let hook = {
        let (Service { shared, client }, admission) = (service.clone(), admission.clone());
        let grow = move |(reservation, share): &mut (Reservation, Option<Share>), bytes| {
            admit(&shared, reservation, bytes)?;
            let is_within = shared.quotas.reading.try_raise(client, share, bytes);
            is_within.then_some(()).ok_or_else(|| {
                Error::busy("this client's other uploads take its share of the memory")
            })
        };
        move |bytes| {
            let mut admission = admission.lock();
            if let Ok(Err(refusal)) = admission.as_mut().map(|held| grow(held, bytes)) {
                *admission = Err(refusal);
            }
            admission.is_ok()
        }
    };
    options.limits = service.shared.config.limits;
    options.memory = Some(MemoryHook::new(hook));
    let outcome = read(&options);
    let (reservation, _share) =
        std::mem::replace(&mut *admission.lock(), Err(Error::ShuttingDown))?;
    Ok((outcome.map_err(explain)?, reservation))
}

pub(super) fn admit(shared: &Shared, reservation: &mut Reservation, bytes: usize) -> Result<()> {
    shared.memory.check("reading this file", bytes)?;
    if shared.memory.try_resize(reservation, bytes) { Ok(()) } else { Err(exhausted()) }
}

/// A broken body is reported by the bridge, so an I/O error here is a temporary file's.
fn explain(error: ReadError) -> Error {
    match error.io_error().map(io::Error::kind) {
        Some(io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded) => Error::StorageFull,
        Some(body::BROKEN) => Error::Read(Arc::new(error)),
        _ if error.kind() == ErrorKind::Io => Error::internal(error),
        _ => Error::Read(Arc::new(error)),
    }
}
