//! From a request's body, or a part of another graph, to a stored graph.

mod body;
mod read;

use std::io::{self, Read};
use std::sync::Arc;
use std::time::Instant;

use futures_util::Stream;
use tokio::sync::OwnedSemaphorePermit;
use tracing::Instrument;

use self::read::{admit, read_admitted};
use super::builds::{self, WorkerPermit};
use super::clients::Share;
use super::lanes::in_own_pool;
use super::memory::{Reservation, job_peak};
use super::{Error, GraphRecord, Parent, Result, Service, Shared, elapsed_ms};
use crate::cluster::TreeKind;
use crate::input::{self, Loaded, Parsed, ReadError, ReadOptions, Report};
use crate::store::{EncodedGraph, Facts, Inserted, NewGraph};
use crate::{Graph, Objective};

/// What a client says about a new graph, beside its nodes and edges.
pub(crate) struct Upload {
    pub(crate) name: Option<String>,
    pub(crate) default_objective: Objective,
    /// This tree is built before the graph is ready, as well as that of its default objective.
    pub(crate) upfront: TreeKind,
    pub(crate) parent: Option<Parent>,
}

/// A graph that is durable.
pub(crate) struct Uploaded {
    pub(crate) graph: Arc<GraphRecord>,
    /// Whether the same graph was there under the same name.
    pub(crate) repeated: bool,
}

/// The right to read one body, among all uploads and among those of the client.
type UploadPermit = (OwnedSemaphorePermit, Option<Share>);

/// A graph or its points, in memory and in their stored form.
struct Prepared {
    parsed: Parsed,
    new: NewGraph,
    reservation: Reservation,
}

impl Service {
    /// Reads and stores a graph, and sees to its build. If the body breaks off, or this future is
    /// dropped before its end, nothing is stored. The service fills in the limits and the memory hook of
    /// the `options`.
    pub(crate) async fn upload<B: AsRef<[u8]> + Send + 'static>(
        &self,
        upload: Upload,
        options: ReadOptions,
        body: impl Stream<Item = io::Result<B>> + Send,
    ) -> Result<Uploaded> {
        let (service, permit) = (self.clone(), self.upload_permit()?);
        let prepare = move |source| {
            let began = Instant::now();
            let (parsed, reservation) =
                read_admitted(&service, options, |it| input::parse(source, it))?;
            prepare(&service, parsed, reservation, upload, began)
        };
        let threads = self.shared.config.threads;
        let read = move |source| (in_own_pool("read", threads, || prepare(source)), permit);
        let (prepared, permit) = body::read_blocking(body, read).await?;
        self.store(prepared??, permit).await
    }

    /// Stores a `part` of a graph whose file was read as `input` says, and sees to its build.
    pub(super) async fn store_part(
        &self,
        part: Arc<Graph>,
        input: &Report,
        upload: Upload,
    ) -> Result<Uploaded> {
        let (service, permit) = (self.clone(), self.upload_permit()?);
        // The part need not have the edges that the file began with.
        let report = Report { first_edges: Vec::new(), ..input.clone() };
        // That is for a copy, which the build takes over, and its blob.
        let reservation = self.shared.memory.reserve(2 * part.heap_size()).await?;
        let prepare = move || {
            let began = Instant::now();
            let parsed = Parsed::Graph(Loaded::of(Arc::unwrap_or_clone(part), report, Vec::new()));
            prepare(&service, parsed, reservation, upload, began)
        };
        let threads = self.shared.config.threads;
        let (prepared, permit) =
            tokio::task::spawn_blocking(move || (in_own_pool("read", threads, prepare), permit))
                .await?;
        self.store(prepared??, permit).await
    }

    /// Has `read` take in a body that is no graph, under the limits and with the permit of an upload.
    pub(super) async fn read_body<B: AsRef<[u8]> + Send + 'static, T: Send + 'static>(
        &self,
        body: impl Stream<Item = io::Result<B>> + Send,
        options: ReadOptions,
        read: impl FnOnce(&mut dyn Read, &ReadOptions) -> Result<T, ReadError> + Send + 'static,
    ) -> Result<(T, Reservation)> {
        let (service, permit) = (self.clone(), self.upload_permit()?);
        body::read_blocking(body, move |mut source| {
            let _until_the_end = permit;
            read_admitted(&service, options, |options| read(&mut source, options))
        })
        .await?
    }

    fn upload_permit(&self) -> Result<UploadPermit> {
        let (Shared { quotas, uploads, .. }, mut share) = (&*self.shared, None);
        if !quotas.uploads.try_raise(self.client, &mut share, 1) {
            return Err(Error::busy("too many uploads of this client are being read"));
        }
        let permit = uploads.clone().try_acquire_owned();
        Ok((permit.map_err(|_| Error::busy("too many uploads are being read"))?, share))
    }

    async fn store(&self, prepared: Prepared, permit: UploadPermit) -> Result<Uploaded> {
        // A task, so that a client who leaves cannot part the commit from the start of the build.
        let storing = store(self.shared.clone(), prepared);
        let storing = async move { (storing.await, permit).0 };
        self.shared.tasks.spawn(storing.in_current_span()).await?
    }
}

fn prepare(
    Service { shared, client }: &Service,
    parsed: Parsed,
    mut reservation: Reservation,
    Upload { name, default_objective, upfront, parent }: Upload,
    began: Instant,
) -> Result<Prepared> {
    let read_ms = elapsed_ms(began);
    // A blob is no larger than what it holds. Plain sums take a second graph, for the fingerprint.
    let with_blob = match &parsed {
        Parsed::Graph(loaded) if loaded.plain_sums.is_empty() => 2 * loaded.graph.heap_size(),
        Parsed::Graph(loaded) => 5 * loaded.graph.heap_size(),
        Parsed::Points(loaded) => 2 * loaded.points.heap_size(),
    };
    admit(shared, &mut reservation, with_blob)?;
    let (encoded, facts) =
        rayon::join(|| EncodedGraph::of(&parsed), || Facts::of(&parsed, read_ms));
    let facts = Facts { parent, ..facts };
    let new = NewGraph { name, facts, default_objective, upfront, encoded, client: client.tag() };
    shared.memory.check("building this graph", job_peak(&new.facts, new.first_job()))?;
    Ok(Prepared { parsed, new, reservation })
}

/// With a worker free, the graph is stored as claimed and built from memory.
async fn store(shared: Arc<Shared>, prepared: Prepared) -> Result<Uploaded> {
    let Prepared { parsed, new, mut reservation } = prepared;
    let permit = WorkerPermit::for_upload(&shared, parsed, &new, &mut reservation);
    let start = builds::start_for(&shared, permit.as_ref());
    let Inserted { record, repeated, lease } = shared.store.insert(&new, start).await??;
    drop(new);
    let Facts { node_count: nodes, edge_count: edges, .. } = record.facts;
    tracing::info!(graph = record.id, nodes, edges, repeated, "graph stored");
    if let Some((lease, permit)) = lease.zip(permit) {
        builds::start(&shared, lease, permit);
    }
    shared.announce(&record.id);
    Ok(Uploaded { graph: record.into(), repeated })
}
