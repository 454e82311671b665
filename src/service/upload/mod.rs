//! From a request's body to a stored graph.

mod body;

use std::io::{self, Read};
use std::sync::Arc;
use std::time::Instant;

use futures_util::Stream;
use parking_lot::Mutex;
use tracing::Instrument;

use super::builds::{self, Slot};
use super::memory::{Reservation, exhausted, hierarchy_peak};
use super::{Error, GraphRecord, Result, Service, Shared, elapsed_ms};
use crate::input::{self, ErrorKind, Loaded, MemoryHook, ReadError, ReadOptions};
use crate::store::{EncodedGraph, Facts, Inserted, NewGraph};
use crate::{Graph, Objective};

/// What a client says about the file that it sends.
pub(crate) struct Upload {
    pub(crate) name: Option<String>,
    /// Whose hierarchy is built along with the first.
    pub(crate) objective: Objective,
    /// The limits and the memory hook are the service's to fill in.
    pub(crate) options: ReadOptions,
}

/// A graph that is durable.
pub(crate) struct Uploaded {
    pub(crate) graph: Arc<GraphRecord>,
    /// Whether the same graph was there under the same name.
    pub(crate) repeated: bool,
}

/// A graph in memory and in its stored form.
struct Prepared {
    graph: Graph,
    new: NewGraph,
    reservation: Reservation,
}

impl Service {
    /// Reads and stores a graph, and sees to its build. If the body breaks off, or this future is
    /// dropped before its end, nothing is stored.
    pub(crate) async fn upload<B: AsRef<[u8]> + Send + 'static>(
        &self,
        upload: Upload,
        body: impl Stream<Item = io::Result<B>> + Send,
    ) -> Result<Uploaded> {
        let permit = self.0.uploads.clone().try_acquire_owned();
        let permit = permit.map_err(|_| Error::busy("too many uploads are being read"))?;
        let shared = self.0.clone();
        let (prepared, permit) =
            body::read_blocking(body, move |source| (prepare(&shared, source, upload), permit))
                .await?;
        // A task, so that a client who leaves cannot part the commit from the start of the build.
        let storing = store(self.0.clone(), prepared?);
        let storing = async move { (storing.await, permit).0 };
        self.0.tasks.spawn(storing.in_current_span()).await?
    }
}

fn prepare(shared: &Arc<Shared>, source: impl Read, upload: Upload) -> Result<Prepared> {
    let began = Instant::now();
    let (loaded, mut reservation) = read(shared, source, upload.options)?;
    let read_ms = elapsed_ms(began);

    // The blob is smaller than the graph. Plain sums take a second graph, for the fingerprint.
    let copies = if loaded.plain_sums.is_empty() { 2 } else { 5 };
    admit(shared, &mut reservation, copies * loaded.graph.heap_size())?;
    let (encoded, facts) =
        rayon::join(|| EncodedGraph::of(&loaded), || Facts::of(&loaded, read_ms));
    shared.memory.check("building this graph", hierarchy_peak(&facts))?;
    let new = NewGraph { name: upload.name, facts, objective: upload.objective, encoded };
    Ok(Prepared { graph: loaded.graph, new, reservation })
}

/// Reads with a reservation that grows as the reader does. It never waits for memory, since two
/// half-read uploads could wait for each other.
fn read(
    shared: &Arc<Shared>,
    source: impl Read,
    mut options: ReadOptions,
) -> Result<(Loaded, Reservation)> {
    let admission = Arc::new(Mutex::new(Ok(shared.memory.budget.nothing())));
    let hook = {
        let (shared, admission) = (shared.clone(), admission.clone());
        move |bytes| {
            let mut admission = admission.lock();
            if let Ok(Err(refusal)) = admission.as_mut().map(|held| admit(&shared, held, bytes)) {
                *admission = Err(refusal);
            }
            admission.is_ok()
        }
    };
    options.limits = shared.config.limits;
    options.memory = Some(MemoryHook::new(hook));
    let loaded = input::read(source, &options);
    let reservation = std::mem::replace(&mut *admission.lock(), Err(Error::ShuttingDown))?;
    Ok((loaded.map_err(explain)?, reservation))
}

fn admit(shared: &Shared, reservation: &mut Reservation, bytes: usize) -> Result<()> {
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

/// With a worker free, the graph is stored as claimed and built from memory.
async fn store(shared: Arc<Shared>, prepared: Prepared) -> Result<Uploaded> {
    let Prepared { graph, new, mut reservation } = prepared;
    let slot = Slot::for_upload(&shared, graph, &new.facts, &mut reservation);
    let start = builds::start_for(&shared, slot.as_ref());
    let Inserted { record, repeated, lease } = shared.store.insert(&new, start).await??;
    drop(new);
    let Facts { node_count: nodes, edge_count: edges, .. } = record.facts;
    tracing::info!(graph = record.id, nodes, edges, repeated, "graph stored");
    if let Some((lease, slot)) = lease.zip(slot) {
        builds::start(&shared, lease, slot);
    }
    shared.announce(&record.id);
    Ok(Uploaded { graph: record.into(), repeated })
}
