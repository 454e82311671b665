//! Adding a graph to the catalogue.

use std::time::Duration;

use super::catalogue::find;
use super::jobs::{Phase, queue};
use super::names::ID_LENGTH;
use super::{
    AliasName, Blob, BlobKind, ClientTag, EncodedAttributes, Facts, Fingerprint, GraphId,
    GraphRecord, JobId, JobKind, Lease, Parent, Result, Session, Space, Start, Status, Store,
    StoreError, aliases, chunks, spaces, to_json,
};
use crate::cluster::TreeKind;
use crate::input::{Loaded, LoadedPoints, Parsed};
use crate::{Graph, Objective};

/// What a graph's rows count against the quota, beside its facts and its blobs.
const RECORD_BYTES: usize = 1 << 10;

/// A graph on its way into the catalogue.
pub(crate) struct NewGraph {
    pub(crate) space: Space,
    pub(crate) name: Option<String>,
    pub(crate) facts: Facts,
    pub(crate) default_objective: Objective,
    /// This tree is built before the graph is ready, as well as that of its default objective.
    pub(crate) upfront: TreeKind,
    pub(crate) encoded: EncodedGraph,
    pub(crate) attributes: Option<EncodedAttributes>,
    pub(crate) keeping: Keeping,
    pub(crate) client: ClientTag,
}

/// How an upload wants its graph kept. It applies also if the graph is stored already.
#[derive(Default)]
pub(crate) struct Keeping {
    /// This alias moves to the graph once that is ready.
    pub(crate) alias: Option<AliasName>,
    /// The time until it expires. Without one it stays.
    pub(crate) ttl: Option<Duration>,
}

/// A graph or its points as they are stored, and as they are recognised.
pub(crate) struct EncodedGraph {
    kind: BlobKind,
    pub(super) blob: Blob,
    fingerprint: Fingerprint,
    /// The most bytes of the graph that a search will store beside it.
    searched: usize,
}

impl EncodedGraph {
    pub(crate) fn of(parsed: &Parsed) -> Self {
        match parsed {
            Parsed::Graph(Loaded { graph, plain_sums, .. }) => {
                let blob = Blob::of_graph(graph);
                Self {
                    kind: BlobKind::Graph,
                    fingerprint: Fingerprint::of(graph, plain_sums, &blob),
                    blob,
                    searched: 0,
                }
            }
            Parsed::Points(LoadedPoints { points, neighborhood, .. }) => {
                let blob = Blob::of_points(points, neighborhood);
                let searched = Blob::most_of_joined(points, neighborhood);
                Self {
                    kind: BlobKind::Points,
                    fingerprint: Fingerprint::of_points(&blob),
                    blob,
                    searched,
                }
            }
        }
    }
}

impl NewGraph {
    /// The kind of the job that runs first.
    pub(crate) fn first_job(&self) -> JobKind {
        let own = JobKind::Hierarchy(self.default_objective.tree());
        if self.facts.search.is_some() { JobKind::Search } else { own }
    }

    pub(super) fn id(&self) -> GraphId {
        let Facts { parent, previous, .. } = &self.facts;
        let lineage = (parent.as_ref(), previous.as_deref());
        id(
            &self.space,
            &self.encoded.fingerprint,
            self.name.as_deref(),
            lineage,
            self.default_objective,
        )
    }

    /// What it counts against the quota, without its attributes. That includes room for all that jobs can add, so
    /// no build or read ever fails by the quota.
    fn size(&self) -> Result<u64> {
        let EncodedGraph { blob, searched, .. } = &self.encoded;
        let hierarchies = Objective::ALL.len() * Blob::most_of_merges(self.facts.node_count);
        let record = RECORD_BYTES + to_json(&self.facts)?.len();
        Ok((record + blob.as_bytes().len() + searched + hierarchies) as u64)
    }
}

/// The id that an upload of this `graph` has, if it has no repeated edges.
pub(crate) fn id_of_upload(
    space: &Space,
    graph: &Graph,
    name: Option<&str>,
    default_objective: Objective,
) -> GraphId {
    id(
        space,
        &Fingerprint::of(graph, &[], &Blob::of_graph(graph)),
        name,
        (None, None),
        default_objective,
    )
}

/// Clients keep ids, so this must never change.
fn id(
    space: &Space,
    fingerprint: &Fingerprint,
    name: Option<&str>,
    (parent, previous): (Option<&Parent>, Option<&str>),
    default_objective: Objective,
) -> GraphId {
    let mut hasher = blake3::Hasher::new();
    hasher.update(fingerprint.as_bytes());
    hasher.update(name.unwrap_or_default().as_bytes());
    // No name holds a NUL, so a cluster's graph is never taken for an upload.
    if let Some(Parent { graph, k, cluster, .. }) = parent {
        hasher.update(format!("\0{graph} {k} {cluster}").as_bytes());
    }
    // Equal graphs with different pasts are different resources, so that each tells its own.
    if let Some(previous) = previous {
        hasher.update(format!("\0after {previous}").as_bytes());
    }
    if default_objective != Objective::Ncut {
        hasher.update(format!("\0{default_objective}").as_bytes());
    }
    space.graph(&hasher.finalize().to_hex()[..ID_LENGTH]).expect("these are the digits of an id")
}

/// A graph that is in the catalogue.
pub(crate) struct Inserted {
    pub(crate) record: GraphRecord,
    /// Whether it was there before.
    pub(crate) repeated: bool,
    pub(crate) lease: Option<Lease>,
}

impl Store {
    /// Stores a graph durably and whole with its jobs, or not at all. If it is there already, it
    /// gains a job that it lacks and any new attributes, is kept as the upload says, and has its failed jobs retried.
    pub(crate) async fn insert(&self, graph: &NewGraph, start: Start) -> Result<Inserted> {
        let _permit = self
            .permit_to_write(
                graph.attributes.iter().map(|it| &it.blob).chain([&graph.encoded.blob]),
            )
            .await;
        let mut is_tidied = false;
        loop {
            match self.try_insert(graph, start).await {
                Ok(Some(inserted)) => return Ok(inserted),
                Ok(None) => self.sweep().await?,
                // The log and deleted graphs may hold the room that is lacking.
                Err(StoreError::Full(_)) if !std::mem::replace(&mut is_tidied, true) => {
                    drop(self.tidy().await)
                }
                Err(error) => return Err(error),
            }
        }
    }

    /// `None` means that what is left of a deleted graph has the id.
    async fn try_insert(&self, graph: &NewGraph, start: Start) -> Result<Option<Inserted>> {
        let (id, Keeping { alias, ttl }) = (graph.id(), &graph.keeping);
        let mut transaction = self.begin().await?;
        let (serial, before) = match add_or_lock(&mut transaction, &id, graph).await? {
            Some(serial) => (serial, None),
            None => {
                let Some(record) = find(&mut transaction, &id).await? else { return Ok(None) };
                (record.serial, Some(record))
            }
        };
        let repeated = before.is_some();
        let added_job = add_jobs(&mut transaction, serial, graph, before.as_ref()).await?;
        let retried = match &before {
            Some(record) => queue::retry(&mut transaction, record).await?,
            None => false,
        };
        let has_work = added_job || retried;
        if has_work {
            start.assign_round(&mut transaction, (&graph.space, serial), graph.client).await?;
        }
        if !repeated {
            // This spares the slow write. Only the check under the lock is sure.
            self.check_quota(&mut transaction, &graph.space, graph.size()?).await?;
        }
        let is_described = match &graph.attributes {
            Some(attributes) => attributes.write_uploaded(&mut transaction, &id).await?,
            None => false,
        };
        let is_renewed = set_expiry(&mut transaction, serial, *ttl).await?;
        let earlier_size = before.as_ref().map_or(0, |record| record.size);
        if let Some(record) =
            before.filter(|_| !has_work && !is_described && !is_renewed && alias.is_none())
        {
            return Ok(Some(Inserted { record, repeated, lease: None }));
        }
        // A job may have failed because the stored graph is damaged.
        if !repeated || retried {
            chunks::write(&mut transaction, &id, graph.encoded.kind, &graph.encoded.blob).await?;
        }
        // Claimed after that, so that a slow write does not use up the lease.
        let lease = if has_work { start.lease(&mut transaction, &id).await? } else { None };
        let record = find(&mut transaction, &id).await?.ok_or(sqlx::Error::RowNotFound)?;

        let ticket = spaces::lock(&mut transaction, &graph.space).await?;
        if !repeated {
            let list = sqlx::query("UPDATE graphs SET ticket = $2 WHERE serial = $1");
            transaction.execute(list.bind(serial).bind(ticket)).await?;
        }
        let mut added = record.size.saturating_sub(earlier_size);
        if let Some(alias) = alias {
            added += aliases::request(&mut transaction, alias, &record, ticket).await?;
        }
        self.check_quota(&mut transaction, &graph.space, added).await?;
        self.commit(transaction).await?;
        Ok(Some(Inserted { record, repeated, lease }))
    }
}

/// Adds a row and returns its serial. A row that is there already is left as it is, but locked.
async fn add_or_lock(
    transaction: &mut Session,
    id: &GraphId,
    graph: &NewGraph,
) -> Result<Option<i64>> {
    let query = sqlx::query(
        "INSERT INTO graphs (id, space, name, facts, size, created_at)
         VALUES ($1, $2, $3, $4, $5, (SELECT now FROM clock))
         ON CONFLICT (id) DO UPDATE SET name = graphs.name WHERE false
         RETURNING serial",
    );
    let query = query.bind(id.qualified()).bind(graph.space.as_str()).bind(graph.name.clone());
    transaction.number(query.bind(to_json(&graph.facts)?).bind(graph.size()?.cast_signed())).await
}

/// Adds the jobs that a graph lacks, which had the record `before` if it is not new. False if it lacks none.
async fn add_jobs(
    transaction: &mut Session,
    serial: i64,
    graph: &NewGraph,
    before: Option<&GraphRecord>,
) -> Result<bool> {
    let job = |kind| JobId { graph: serial, kind };
    if before.is_none() {
        if graph.facts.search.is_some() {
            queue::add(transaction, job(JobKind::Search), Phase::Search, false).await?;
        }
        let own = job(JobKind::Hierarchy(graph.default_objective.tree()));
        queue::add(transaction, own, Phase::DefaultHierarchy, false).await?;
    }
    // Others may be reading a ready graph, so it stays ready.
    let upfront = before.is_none_or(|record| record.status() != Status::Ready);
    let other = job(JobKind::Hierarchy(graph.upfront));
    Ok(queue::add(transaction, other, Phase::OtherHierarchy, upfront).await? || before.is_none())
}

/// Has a graph expire after `ttl` from now, or never. False if it had no expiry and gets none.
async fn set_expiry(transaction: &mut Session, serial: i64, ttl: Option<Duration>) -> Result<bool> {
    let query = match ttl {
        Some(ttl) => sqlx::query(
            "UPDATE graphs SET expires_at = (SELECT now FROM clock) + $2 WHERE serial = $1",
        )
        .bind(serial)
        .bind(ttl.as_millis() as i64),
        None => sqlx::query(
            "UPDATE graphs SET expires_at = NULL WHERE serial = $1 AND expires_at IS NOT NULL",
        )
        .bind(serial),
    };
    transaction.execute(query).await
}
