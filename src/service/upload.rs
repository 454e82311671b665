//! From a request's body, or a part of another graph, to a stored graph.

use std::fs::File;
use std::io;
use std::sync::{Arc, OnceLock};
use std::time::Instant;

use futures_util::Stream;
use tracing::Instrument;

use super::admission::Work;
use super::builds::{self, Input};
use super::{GraphRecord, Held, Keeping, Parent, Permit, Result, Service, elapsed_ms};
use crate::cluster::TreeKind;
use crate::input::{self, Loaded, Parsed, ReadError, ReadOptions, Report, Summary};
use crate::store::{EncodedAttributes, EncodedGraph, Facts, Inserted, NewGraph, id_of_upload};
use crate::{Attributes, Graph, Objective};

/// What a client says about a new graph, beside its nodes and edges.
pub(crate) struct Upload {
    pub(crate) name: Option<String>,
    pub(crate) default_objective: Objective,
    /// This tree is built before the graph is ready, as well as that of its default objective.
    pub(crate) upfront: TreeKind,
    pub(crate) keeping: Keeping,
    pub(crate) parent: Option<Parent>,
}

/// The table of nodes that a form may have beside its file. It is there, if at all, once the file has ended.
pub(crate) type NodesField = Arc<OnceLock<File>>;

/// A graph that is durable.
pub(crate) struct Uploaded {
    pub(crate) graph: Held<GraphRecord>,
    /// Whether the same graph was there under the same name.
    pub(crate) repeated: bool,
}

/// A body that is read to its end, and not stored.
pub(crate) struct Received {
    pub(super) parsed: Parsed,
    pub(super) permit: Permit,
    pub(super) began: Instant,
    /// The id of the graph whose changes the body held.
    pub(super) previous: Option<String>,
}

impl Received {
    /// Gives up what was read, after a `look` at it.
    pub(crate) async fn inspect<T: Send + 'static>(self, look: fn(&Parsed) -> T) -> Result<T> {
        let Self { parsed, permit, .. } = self;
        permit.run(move |_permit| Ok(look(&{ parsed }))).await
    }
}

impl Service {
    /// A place among the uploads, for a file or for changes to a `previous` graph.
    pub(crate) async fn admit_upload(
        &self,
        previous: Option<&Held<GraphRecord>>,
    ) -> Result<Permit> {
        let (bytes, held) = previous.map_or((0, 0), |it| (it.facts.upload_peak(), it.bytes()));
        self.admit(Work::Upload.taking(bytes).beside(held)).await
    }

    /// Reads a file under [that](Self::admit_upload) `permit`. The service fills in the limits and the memory hook
    /// of the `options`.
    pub(crate) async fn receive<B: AsRef<[u8]> + Send + 'static>(
        &self,
        permit: Permit,
        options: ReadOptions,
        (body, nodes): (impl Stream<Item = io::Result<B>> + Send, Option<NodesField>),
    ) -> Result<Received> {
        let began = Instant::now();
        let parse = |source: &mut dyn io::Read, options: &_| {
            complete(input::parse(&mut *source, options)?, source, nodes, options)
        };
        let (parsed, permit) = self.read_body(permit, body, options, parse).await?;
        Ok(Received { parsed, permit, began, previous: None })
    }

    /// Stores a graph that was `received`, and sees to its build.
    pub(crate) async fn store_upload(
        &self,
        upload: Upload,
        received: Received,
    ) -> Result<Uploaded> {
        let Received { mut parsed, mut permit, began, previous } = received;
        if let Parsed::Graph(loaded) = &mut parsed
            && let Some(former) = loaded.former.take()
        {
            let (space, name, objective) =
                (self.space.clone(), upload.name.clone(), upload.default_objective);
            let identify = move |permit| {
                Ok((id_of_upload(&space, &former, name.as_deref(), objective), former, permit))
            };
            let (id, former, returned) = permit.run(identify).await?;
            permit = returned;
            // A graph that is stored for these distances keeps its id and its edges.
            if self.shared.store.get(&id).await?.is_some() {
                loaded.graph = *former;
            }
        }
        self.store(permit, upload, previous, began, || parsed).await
    }

    /// Stores a `part` of a graph whose file was read as `input` says, and sees to its build.
    pub(super) async fn store_part(
        &self,
        (part, attributes): (Held<Graph>, Held<Attributes>),
        input: &Report,
        upload: Upload,
    ) -> Result<Uploaded> {
        // The part need not have the edges that the file began with.
        let report = Report { first_edges: Vec::new(), unmatched_rows: None, ..input.clone() };
        // That is for a copy, which the build takes over, and its blob.
        let need = Work::Upload.taking(2 * (part.heap_size() + attributes.heap_size()));
        let permit = self.admit(need.beside(part.bytes() + attributes.bytes())).await?;
        let copy = move || {
            let loaded = Loaded::of(Graph::clone(&part), report, Vec::new());
            Parsed::Graph(Loaded { attributes: Attributes::clone(&attributes), ..loaded })
        };
        self.store(permit, upload, None, Instant::now(), copy).await
    }

    /// Stores what was `parsed`, which may have come of changes to the graph whose id is `previous`.
    pub(super) async fn store(
        &self,
        permit: Permit,
        upload: Upload,
        previous: Option<String>,
        began: Instant,
        parsed: impl FnOnce() -> Parsed + Send + 'static,
    ) -> Result<Uploaded> {
        let service = self.clone();
        let prepare = move |permit| service.prepare(parsed(), permit, upload, previous, began);
        let (new, input, permit) = permit.run(prepare).await?;
        // A task, so that a client who leaves cannot part the commit from the start of the build.
        self.shared.tasks.spawn(insert(self.clone(), new, input, permit).in_current_span()).await?
    }

    /// Makes the stored form of what was `parsed`, which its first job may also start from.
    fn prepare(
        &self,
        parsed: Parsed,
        mut permit: Permit,
        Upload { name, default_objective, upfront, keeping, parent }: Upload,
        previous: Option<String>,
        began: Instant,
    ) -> Result<(NewGraph, Input, Permit)> {
        let read_ms = elapsed_ms(began);
        // A blob is no larger than what it holds. Plain sums take a second graph, for the fingerprint.
        let (own, copies) = match &parsed {
            Parsed::Graph(it) if it.plain_sums.is_empty() => (it.graph.heap_size(), 2),
            Parsed::Graph(it) => (it.graph.heap_size(), 5),
            Parsed::Points(it) => (it.points.heap_size(), 2),
        };
        permit
            .resize(storing_peak(own, copies) + storing_peak(parsed.attributes().heap_size(), 2))?;
        let attributes =
            EncodedAttributes::of(parsed.attributes(), Summary::of_upload(&parsed), Vec::new());
        let (encoded, facts) =
            rayon::join(|| EncodedGraph::of(&parsed), || Facts::of(&parsed, read_ms));
        let (facts, space, client) =
            (Facts { parent, previous, ..facts }, self.space.clone(), self.client.tag());
        let new = NewGraph {
            space,
            name,
            facts,
            default_objective,
            upfront,
            encoded,
            attributes,
            keeping,
            client,
        };
        self.shared.admission.check(builds::need(&new.facts, new.first_job(), 1))?;
        let input = match parsed {
            Parsed::Graph(loaded) => Input::Graph(permit.hold(loaded.graph)),
            Parsed::Points(loaded) => Input::Points(Box::new((loaded.points, loaded.neighborhood))),
        };
        Ok((new, input, permit))
    }
}

/// The most memory that it takes to store so many `bytes`, of which there are then so many `copies`. The database's
/// driver also copies a few chunks at a time.
pub(super) fn storing_peak(bytes: usize, copies: usize) -> usize {
    copies * bytes + bytes.min(4 << 20)
}

/// Adds the attributes in any table of `nodes` to what was `parsed` from a `source`.
pub(super) fn complete(
    mut parsed: Parsed,
    source: &mut dyn io::Read,
    nodes: Option<NodesField>,
    options: &ReadOptions,
) -> Result<Parsed, ReadError> {
    if let Some(nodes) = nodes {
        io::copy(source, &mut io::sink())?;
        nodes.get().map_or(Ok(()), |table| parsed.add_field(table, options))?;
    }
    input::check_types(parsed.attributes(), options).map(|()| parsed)
}

/// With a worker free, the graph is stored as claimed and built from memory.
async fn insert(by: Service, new: NewGraph, input: Input, permit: Permit) -> Result<Uploaded> {
    let (shared, need) = (by.shared, builds::need(&new.facts, new.first_job(), 1));
    let admitted = input.try_admit_new(&shared, need);
    let (start, asked) = (builds::start_for(&shared, admitted.is_some()), Instant::now());
    let Inserted { record, repeated, lease } = shared.store.insert(&new, start).await?;
    drop((new, permit));
    let Facts { node_count: nodes, edge_count: edges, .. } = record.facts;
    tracing::info!(graph = %record.id, nodes, edges, repeated, "graph stored");
    let graph = shared.seen(record, asked);
    if let Some((lease, (permit, input))) = lease.zip(admitted) {
        builds::start(&shared, lease, permit, input);
    }
    shared.announce(&graph.id);
    Ok(Uploaded { graph, repeated })
}
