//! How jobs are claimed, kept and ended.

use std::time::Duration;

use sqlx::Any;
use sqlx::any::AnyArguments;
use sqlx::query::Query;

use super::{Job, JobId, JobKind, Phase, queue};
use crate::Hierarchy;
use crate::cluster::{Structure, TreeKind};
use crate::points::Joined;
use crate::store::{
    Blob, Facts, GraphId, GraphRecord, Result, Session, Store, aliases, catalogue, chunks, to_json,
};

/// How long a worker may stay silent before another takes its job.
pub(crate) const LEASE: Duration = Duration::from_secs(10);
const LEASE_MS: i64 = LEASE.as_millis() as i64;

/// The right to do one job, until somebody else claims it.
#[derive(Debug, Clone)]
pub(crate) struct Lease {
    pub(crate) graph_id: GraphId,
    pub(crate) job: JobId,
    attempt: i64,
}

impl Lease {
    /// Binds the fence to `$1`, `$2` and `$3`.
    fn fence(&self, sql: &'static str) -> Query<'static, Any, AnyArguments> {
        self.job.query(sql).bind(self.attempt)
    }
}

/// What a job has made, ready to be stored.
pub(crate) struct Built {
    blob: Blob,
    pub(crate) build_ms: f64,
    suggested_k: Option<usize>,
    structure: Option<Structure>,
    /// A search replaces the facts of its graph.
    facts: Option<Facts>,
}

impl Built {
    pub(crate) fn hierarchy(hierarchy: &Hierarchy, build_ms: f64) -> Self {
        let (blob, k) =
            rayon::join(|| Blob::of_merges(hierarchy.merges()), || hierarchy.suggested_k());
        Self {
            blob,
            build_ms,
            suggested_k: Some(k),
            structure: Some(hierarchy.structure()),
            facts: None,
        }
    }

    /// The graph of some points. `facts` are those that were stored with the points.
    pub(crate) fn graph(
        Joined { graph, recall }: &Joined,
        mut facts: Facts,
        build_ms: f64,
    ) -> Self {
        facts.input.recall = *recall;
        facts.search.iter_mut().for_each(|search| search.search_ms = Some(build_ms));
        let (blob, facts) = (Blob::of_graph(graph), Some(facts.with_graph(graph)));
        Self { blob, build_ms, suggested_k: None, structure: None, facts }
    }

    /// The most memory that it takes until it is stored.
    pub(crate) fn storing_peak(&self) -> usize {
        self.blob.heap_size() + chunks::writing_peak(&self.blob)
    }
}

impl Store {
    /// Takes the lease on a claimable job of the graph `id`. Of several rivals, one gets it.
    pub(crate) async fn claim(&self, id: &GraphId, job: &Job) -> Result<Option<Lease>> {
        self.note_served(&id.space()).await?;
        claim(&mut self.writers.session().await?, id, job).await
    }

    /// Extends the lease and publishes how the build is doing. False if the lease is lost.
    pub(crate) async fn renew(
        &self,
        lease: &Lease,
        progress: f64,
        obstacle: Option<String>,
    ) -> Result<bool> {
        let query = lease.fence(
            "UPDATE jobs SET lease_until = (SELECT now FROM clock) + $4, progress = $5, error = $6
             WHERE graph_serial = $1 AND kind = $2 AND attempt = $3 AND status = 'building'",
        );
        self.write(query.bind(LEASE_MS).bind(progress).bind(obstacle)).await
    }

    /// Stores what was built, makes the job ready and moves any aliases, in one step. `None` if the lease is lost.
    pub(crate) async fn finish(&self, lease: &Lease, built: &Built) -> Result<Option<GraphRecord>> {
        let Some(mut transaction) = self.begin_on(lease.job.graph).await? else { return Ok(None) };
        if !finish(&mut transaction, lease, built).await? {
            return Ok(None);
        }
        let record = conclude(&mut transaction, lease).await?;
        self.commit(transaction).await?;
        Ok(Some(record))
    }

    /// Stores a hierarchy that was built without a lease, unless one is stored already. A worker
    /// that is at the same job loses it.
    pub(crate) async fn finish_unclaimed(
        &self,
        graph: &GraphRecord,
        tree: TreeKind,
        built: &Built,
    ) -> Result<()> {
        let Some(mut transaction) = self.begin_on(graph.serial).await? else { return Ok(()) };
        let job = JobId { graph: graph.serial, kind: JobKind::Hierarchy(tree) };
        queue::add(&mut transaction, job, Phase::OtherHierarchy, false).await?;
        let seize = job.query(
            "UPDATE jobs SET status = 'building', attempt = attempt + 1
             WHERE graph_serial = $1 AND kind = $2 AND status <> 'ready' RETURNING attempt",
        );
        if let Some(attempt) = transaction.number(seize).await? {
            let lease = Lease { graph_id: graph.id.clone(), job, attempt };
            finish(&mut transaction, &lease, built).await?;
            conclude(&mut transaction, &lease).await?;
            self.commit(transaction).await?;
        }
        Ok(())
    }

    /// Adds the `structure` to a ready job that [lacks it](Job::structure).
    pub(crate) async fn keep_structure(&self, job: &Job, structure: Structure) -> Result<bool> {
        let query = job.id.query(
            "UPDATE jobs SET structure = $4
             WHERE graph_serial = $1 AND kind = $2 AND attempt = $3 AND status = 'ready'",
        );
        self.write(query.bind(job.attempt).bind(to_json(&structure)?)).await
    }

    /// Gives up on a job until it is retried. False if the lease is lost.
    pub(crate) async fn fail(&self, lease: &Lease, reason: &str) -> Result<bool> {
        let Some(mut transaction) = self.begin_on(lease.job.graph).await? else { return Ok(false) };
        let query = lease.fence(
            "UPDATE jobs SET status = 'failed', upfront = 0, progress = 0, error = $4,
                 failed_at = (SELECT now FROM clock)
             WHERE graph_serial = $1 AND kind = $2 AND attempt = $3 AND status = 'building'",
        );
        if !transaction.execute(query.bind(reason)).await? {
            return Ok(false);
        }
        conclude(&mut transaction, lease).await?;
        transaction.commit().await.map(|()| true)
    }

    /// Returns a job to the queue without counting a death. False if the lease is lost.
    pub(crate) async fn hand_back(&self, lease: &Lease) -> Result<bool> {
        let query = lease.fence(
            "UPDATE jobs SET status = 'queued', progress = 0, error = NULL
             WHERE graph_serial = $1 AND kind = $2 AND attempt = $3 AND status = 'building'",
        );
        self.write(query).await
    }

    /// Ends every lease, for when no worker can be alive.
    pub(crate) async fn expire_leases(&self) -> Result<()> {
        let query = sqlx::query("UPDATE jobs SET lease_until = 0 WHERE status = 'building'");
        self.write(query).await.map(drop)
    }
}

pub(super) async fn claim(
    session: &mut Session,
    graph_id: &GraphId,
    job: &Job,
) -> Result<Option<Lease>> {
    let seen = Lease { graph_id: graph_id.clone(), job: job.id, attempt: job.attempt };
    let query = seen.fence(
        "UPDATE jobs SET status = 'building', progress = 0, error = NULL,
             attempt = attempt + 1, takeovers = $5, lease_until = (SELECT now FROM clock) + $6
         WHERE graph_serial = $1 AND kind = $2 AND attempt = $3 AND status = $4
             AND (status = 'queued' OR status = 'building' AND lease_until < (SELECT now FROM clock))",
    );
    let query = query.bind(job.status.to_string()).bind(job.deaths()).bind(LEASE_MS);
    Ok(session.execute(query).await?.then(|| Lease { attempt: job.attempt + 1, ..seen }))
}

/// The graph's record after a job has ended. That may have settled the graph, and so the moves of its aliases.
async fn conclude(transaction: &mut Session, lease: &Lease) -> Result<GraphRecord> {
    let record =
        catalogue::find(transaction, &lease.graph_id).await?.ok_or(sqlx::Error::RowNotFound)?;
    aliases::settle(transaction, &record).await?;
    Ok(record)
}

async fn finish(transaction: &mut Session, lease: &Lease, built: &Built) -> Result<bool> {
    let query = lease.fence(
        "UPDATE jobs SET status = 'ready', upfront = 0, progress = 1, takeovers = 0, error = NULL,
             build_ms = $4, suggested_k = $5, structure = $6
         WHERE graph_serial = $1 AND kind = $2 AND attempt = $3 AND status = 'building'",
    );
    let structure = built.structure.as_ref().map(to_json).transpose()?;
    let query = query.bind(built.build_ms).bind(built.suggested_k.map(|k| k as i64));
    if !transaction.execute(query.bind(structure)).await? {
        return Ok(false);
    }
    chunks::write(transaction, &lease.graph_id, lease.job.kind.blob(), &built.blob).await?;
    if let Some(facts) = &built.facts {
        let query = sqlx::query("UPDATE graphs SET facts = $2 WHERE serial = $1");
        transaction.execute(query.bind(lease.job.graph).bind(to_json(facts)?)).await?;
        // If this replaces a damaged graph, another version may have found other neighbours.
        let hierarchies = lease.job.query(
            "UPDATE jobs SET status = 'queued', progress = 0, suggested_k = NULL, build_ms = NULL
             WHERE graph_serial = $1 AND kind <> $2 AND status IN ('building', 'ready')",
        );
        transaction.execute(hierarchies).await?;
    }
    Ok(true)
}
