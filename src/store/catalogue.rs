//! Adding and finding graphs.

use std::collections::HashMap;

use sqlx::any::{AnyArguments, AnyRow};
use sqlx::query::Query;
use sqlx::{Any, AssertSqlSafe, Row};

use super::jobs::{Phase, queue};
use super::record::Listing;
use super::{
    Blob, BlobKind, ClientTag, Cursor, EncodedAttributes, Facts, Fingerprint, GraphRecord, JobId,
    JobKind, Lease, Page, Parent, QueueFull, Result, Session, Start, Status, Store, StoreError,
    chunks, to_json,
};
use crate::cluster::TreeKind;
use crate::input::{Loaded, LoadedPoints, Parsed};
use crate::{Graph, Objective};

/// A graph on its way into the catalogue.
pub(crate) struct NewGraph {
    pub(crate) name: Option<String>,
    pub(crate) facts: Facts,
    pub(crate) default_objective: Objective,
    /// This tree is built before the graph is ready, as well as that of its default objective.
    pub(crate) upfront: TreeKind,
    pub(crate) encoded: EncodedGraph,
    pub(crate) attributes: Option<EncodedAttributes>,
    pub(crate) client: ClientTag,
}

/// A graph or its points as they are stored, and as they are recognised.
pub(crate) struct EncodedGraph {
    kind: BlobKind,
    pub(super) blob: Blob,
    fingerprint: Fingerprint,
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
                }
            }
            Parsed::Points(LoadedPoints { points, neighborhood, .. }) => {
                let blob = Blob::of_points(points, neighborhood);
                Self { kind: BlobKind::Points, fingerprint: Fingerprint::of_points(&blob), blob }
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

    pub(super) fn id(&self) -> String {
        let Facts { parent, previous, .. } = &self.facts;
        let lineage = (parent.as_ref(), previous.as_deref());
        id(&self.encoded.fingerprint, self.name.as_deref(), lineage, self.default_objective)
    }
}

/// The id that an upload of this `graph` has, if it has no repeated edges.
pub(crate) fn id_of_upload(
    graph: &Graph,
    name: Option<&str>,
    default_objective: Objective,
) -> String {
    id(&Fingerprint::of(graph, &[], &Blob::of_graph(graph)), name, (None, None), default_objective)
}

/// Clients keep ids, so this must never change.
fn id(
    fingerprint: &Fingerprint,
    name: Option<&str>,
    (parent, previous): (Option<&Parent>, Option<&str>),
    default_objective: Objective,
) -> String {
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
    hasher.finalize().to_hex()[..ID_LENGTH].to_owned()
}

const ID_LENGTH: usize = 32;
/// A record is read as one row for each job, each with the facts and so many other bytes.
const MOST_JOBS: usize = 1 + Objective::ALL.len();
const ROW_BYTES: usize = 4 << 10;

/// Other text is kept from the database, since PostgreSQL takes a NUL for an error.
pub(super) fn is_id(text: &str) -> bool {
    text.len() == ID_LENGTH && text.bytes().all(|byte| byte.is_ascii_hexdigit())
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
    /// only gains a job that it lacks and any new attributes, and the jobs that had failed are retried.
    pub(crate) async fn insert(
        &self,
        graph: &NewGraph,
        start: Start,
    ) -> Result<Result<Inserted, QueueFull>> {
        let _permit = self
            .permit_to_write(
                graph.attributes.iter().map(|it| &it.blob).chain([&graph.encoded.blob]),
            )
            .await;
        let mut is_tidied = false;
        loop {
            match self.try_insert(graph, start).await {
                Ok(Some(outcome)) => return Ok(outcome),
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
    async fn try_insert(
        &self,
        graph: &NewGraph,
        start: Start,
    ) -> Result<Option<Result<Inserted, QueueFull>>> {
        let id = graph.id();
        let mut transaction = self.begin().await?;
        let (serial, before) = match add_or_lock(&mut transaction, &id, graph).await? {
            Some(serial) => (serial, None),
            None => {
                let Some(record) = find(&mut transaction, &id).await? else { return Ok(None) };
                (record.serial, Some(record))
            }
        };
        let repeated = before.is_some();
        // Others may be reading a ready graph, so it stays ready.
        let upfront = before.as_ref().is_none_or(|record| record.status() != Status::Ready);
        let job = |kind| JobId { graph: serial, kind };
        if !repeated {
            if graph.facts.search.is_some() {
                queue::add(&mut transaction, job(JobKind::Search), Phase::Search, false).await?;
            }
            let own = job(JobKind::Hierarchy(graph.default_objective.tree()));
            queue::add(&mut transaction, own, Phase::DefaultHierarchy, false).await?;
        }
        let other = job(JobKind::Hierarchy(graph.upfront));
        let added = queue::add(&mut transaction, other, Phase::OtherHierarchy, upfront).await?;
        let retried = match &before {
            Some(record) => queue::retry(&mut transaction, record).await?,
            None => false,
        };
        let has_work = !repeated || added || retried;
        if has_work
            && let Err(full) = start.assign_round(&mut transaction, serial, graph.client).await?
        {
            return Ok(Some(Err(full)));
        }
        let is_described = match &graph.attributes {
            Some(attributes) => attributes.write_uploaded(&mut transaction, &id).await?,
            None => false,
        };
        if let Some(record) = before.filter(|_| !has_work && !is_described) {
            return Ok(Some(Ok(Inserted { record, repeated, lease: None })));
        }
        // A job may have failed because the stored graph is damaged.
        if !repeated || retried {
            chunks::write(&mut transaction, &id, graph.encoded.kind, &graph.encoded.blob).await?;
        }
        // Claimed last, so that a slow write does not use up the lease.
        let lease = if has_work { start.lease(&mut transaction, &id).await? } else { None };
        let record = find(&mut transaction, &id).await?.ok_or(sqlx::Error::RowNotFound)?;
        self.commit(transaction).await?;
        Ok(Some(Ok(Inserted { record, repeated, lease })))
    }

    pub(crate) async fn get(&self, id: &str) -> Result<Option<GraphRecord>> {
        if !is_id(id) {
            return Ok(None);
        }
        find(&mut self.readers.session().await?, id).await
    }

    /// The records of the graphs with these `ids`, as far as they exist.
    pub(crate) async fn get_all(&self, ids: &[impl AsRef<str>]) -> Result<Vec<GraphRecord>> {
        let ids: Vec<&str> = ids.iter().map(AsRef::as_ref).filter(|id| is_id(id)).collect();
        // They are hex digits, and so safe in a statement.
        let sql = format!(
            "SELECT * FROM graphs JOIN jobs ON graph_serial = serial
             WHERE id IN ('{}') ORDER BY serial",
            ids.join("','")
        );
        self.records(sqlx::query(AssertSqlSafe(sql)).persistent(false)).await
    }

    pub(super) async fn records(
        &self,
        query: Query<'_, Any, AnyArguments>,
    ) -> Result<Vec<GraphRecord>> {
        let rows = self.readers.session().await?.rows(query).await?;
        Ok(GraphRecord::from_rows(&rows)?)
    }

    /// Chooses up to `limit` graphs for a page: as many as can be loaded in `most_bytes`, and at least one.
    pub(crate) async fn list(
        &self,
        limit: u32,
        after: Option<Cursor>,
        most_bytes: usize,
    ) -> Result<Listing> {
        let query = sqlx::query(
            "SELECT serial, CAST(octet_length(facts) + COALESCE(octet_length(attributes), 0) AS BIGINT) FROM graphs
             WHERE serial < $1 AND deleted = 0 ORDER BY serial DESC LIMIT $2",
        )
        .bind(after.map_or(i64::MAX, |cursor| cursor.0))
        .bind(i64::from(limit) + 1);
        let mut listing = Listing { serials: Vec::new(), bytes: 0, next: None };
        for row in self.readers.session().await?.rows(query).await? {
            let length = row.try_get::<i64, _>(1)? as usize;
            let bytes =
                listing.bytes + Facts::size_from_json(length) + MOST_JOBS * (length + ROW_BYTES);
            let is_full = listing.serials.len() == limit as usize || bytes > most_bytes;
            if let Some(&last) = listing.serials.last().filter(|_| is_full) {
                return Ok(Listing { next: Some(Cursor(last)), ..listing });
            }
            listing.serials.push(row.try_get(0)?);
            listing.bytes = bytes;
        }
        Ok(listing)
    }

    /// The graphs of a listing, as far as they still exist.
    pub(crate) async fn page(&self, Listing { serials, next, .. }: Listing) -> Result<Page> {
        let sql = format!(
            "SELECT * FROM graphs JOIN jobs ON graph_serial = serial
             WHERE serial IN ({}) ORDER BY serial DESC",
            sql_list(&serials)
        );
        let graphs = self.records(sqlx::query(AssertSqlSafe(sql)).persistent(false)).await?;
        Ok(Page { graphs, next })
    }

    /// The revision of each graph among `serials` that still exists and [is built](GraphRecord::is_built).
    pub(crate) async fn still_built(&self, serials: &[i64]) -> Result<HashMap<i64, i64>> {
        if serials.is_empty() {
            return Ok(HashMap::new());
        }
        let sql = format!(
            "SELECT serial, revision FROM graphs WHERE serial IN ({}) AND deleted = 0 AND NOT EXISTS (
                 SELECT 1 FROM jobs WHERE graph_serial = serial AND phase < {} AND status <> 'ready'
             )",
            sql_list(serials),
            Phase::OtherHierarchy as i64
        );
        let query = sqlx::query(AssertSqlSafe(sql)).persistent(false);
        let rows = self.monitor.session().await?.rows(query).await?;
        let entry = |row: &AnyRow| Ok((row.try_get(0)?, row.try_get(1)?));
        Ok(rows.iter().map(entry).collect::<sqlx::Result<_>>()?)
    }
}

/// No graph has the serial 0, which keeps the list from being empty.
fn sql_list(serials: &[i64]) -> String {
    serials
        .iter()
        .fold("0".to_owned(), |list, serial| list + "," + itoa::Buffer::new().format(*serial))
}

pub(super) async fn find(session: &mut Session, id: &str) -> Result<Option<GraphRecord>> {
    let query =
        sqlx::query("SELECT * FROM graphs JOIN jobs ON graph_serial = serial WHERE id = $1");
    Ok(GraphRecord::from_rows(&session.rows(query.bind(id)).await?)?.pop())
}

/// Adds a row and returns its serial. A row that is there already is left as it is, but locked.
async fn add_or_lock(transaction: &mut Session, id: &str, graph: &NewGraph) -> Result<Option<i64>> {
    let query = sqlx::query(
        "INSERT INTO graphs (id, name, facts, created_at)
         VALUES ($1, $2, $3, (SELECT now FROM clock))
         ON CONFLICT (id) DO UPDATE SET name = graphs.name WHERE false
         RETURNING serial",
    );
    transaction.number(query.bind(id).bind(graph.name.clone()).bind(to_json(&graph.facts)?)).await
}
