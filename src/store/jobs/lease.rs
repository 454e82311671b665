//! How jobs are claimed, kept and ended.

use std::time::Duration;

use sqlx::Any;
use sqlx::any::AnyArguments;
use sqlx::query::Query;

use super::{Job, JobId, queue};
use crate::points::Joined;
use crate::store::{Blob, BlobKind, Facts, GraphRecord, Result, Session, Store, catalogue, chunks};
use crate::{Hierarchy, Objective};

/// How long a worker may stay silent before another takes its job.
pub(crate) const LEASE: Duration = Duration::from_secs(10);
const LEASE_MS: i64 = LEASE.as_millis() as i64;

/// The right to do one job, until somebody else claims it.
#[derive(Debug, Clone)]
pub(crate) struct Lease {
    pub(crate) graph_id: String,
    pub(crate) job: JobId,
    attempt: i64,
}

impl Lease {
    /// Binds the fence to `$1`, `$2` and `$3`.
    fn fence(&self, sql: &'static str) -> Query<'static, Any, AnyArguments> {
        self.job.query(sql).bind(self.attempt)
    }
}

/// A finished hierarchy, ready to be stored.
pub(crate) struct Built {
    merges: Blob,
    suggested_k: usize,
    pub(crate) build_ms: f64,
}

impl Built {
    pub(crate) fn of(hierarchy: &Hierarchy, build_ms: f64) -> Self {
        let merges = Blob::of_merges(hierarchy.merges());
        Self { merges, suggested_k: hierarchy.suggested_k(), build_ms }
    }
}

/// The graph of some points, ready to be stored.
pub(crate) struct Searched {
    graph: Blob,
    facts: Facts,
}

impl Searched {
    /// `facts` are those that were stored with the points.
    pub(crate) fn of(Joined { graph, recall }: &Joined, mut facts: Facts, search_ms: f64) -> Self {
        facts.input.recall = *recall;
        facts.search.iter_mut().for_each(|search| search.search_ms = Some(search_ms));
        Self { graph: Blob::of_graph(graph), facts: facts.with_graph(graph) }
    }
}

impl Store {
    /// Takes the lease on a claimable job of the graph `id`. Of several rivals, one gets it.
    pub(crate) async fn claim(&self, id: &str, job: &Job) -> Result<Option<Lease>> {
        claim(&mut self.writers.session().await?, id, job).await
    }

    /// Extends the lease and publishes how the build is doing. False if the lease is lost.
    pub(crate) async fn renew(
        &self,
        lease: &Lease,
        progress: f64,
        obstacle: Option<String>,
    ) -> Result<bool> {
        renew(&mut self.writers.session().await?, lease, progress, obstacle).await
    }

    /// Stores the graph that a job has found for its points, and renews the lease. False if the lease is lost.
    pub(crate) async fn keep_graph(
        &self,
        lease: &Lease,
        searched: &Searched,
        progress: f64,
    ) -> Result<bool> {
        let Some(mut transaction) = self.begin_on(lease.job.graph).await? else { return Ok(false) };
        chunks::write(&mut transaction, &lease.graph_id, BlobKind::Graph, &searched.graph).await?;
        let facts = sqlx::query("UPDATE graphs SET facts = $2 WHERE serial = $1");
        transaction.execute(facts.bind(lease.job.graph).bind(searched.facts.to_json()?)).await?;
        // If this replaces a damaged graph, another version may have found other neighbours.
        let others = lease.job.query(
            "UPDATE hierarchies SET status = 'queued', progress = 0, suggested_k = NULL, build_ms = NULL
             WHERE graph_serial = $1 AND objective <> $2 AND status IN ('building', 'ready')",
        );
        transaction.execute(others).await?;
        // The fence comes last, so that a slow write does not use up the lease.
        let held = renew(&mut transaction, lease, progress, None).await?;
        if held {
            self.commit(transaction).await?;
        }
        Ok(held)
    }

    /// Stores the hierarchy and makes the job ready, in one step. `None` if the lease is lost.
    pub(crate) async fn finish(&self, lease: &Lease, built: &Built) -> Result<Option<GraphRecord>> {
        let Some(mut transaction) = self.begin_on(lease.job.graph).await? else { return Ok(None) };
        if !finish(&mut transaction, lease, built).await? {
            return Ok(None);
        }
        let record = catalogue::find(&mut transaction, &lease.graph_id).await?;
        self.commit(transaction).await?;
        Ok(record)
    }

    /// Stores a hierarchy that was built without a lease, unless one is stored already. A worker
    /// that is at the same job loses it.
    pub(crate) async fn deposit(
        &self,
        graph: &GraphRecord,
        objective: Objective,
        built: &Built,
    ) -> Result<()> {
        let Some(mut transaction) = self.begin_on(graph.serial).await? else { return Ok(()) };
        let job = JobId { graph: graph.serial, objective };
        queue::add(&mut transaction, job, false).await?;
        let seize = job.query(
            "UPDATE hierarchies SET status = 'building', attempt = attempt + 1
             WHERE graph_serial = $1 AND objective = $2 AND status <> 'ready' RETURNING attempt",
        );
        if let Some(attempt) = transaction.number(seize).await? {
            let lease = Lease { graph_id: graph.id.clone(), job, attempt };
            finish(&mut transaction, &lease, built).await?;
            self.commit(transaction).await?;
        }
        Ok(())
    }

    /// Gives up on a job until it is retried. False if the lease is lost.
    pub(crate) async fn fail(&self, lease: &Lease, reason: &str) -> Result<bool> {
        let query = lease.fence(
            "UPDATE hierarchies SET status = 'failed', upfront = 0, progress = 0, error = $4,
                 failed_at = (SELECT now FROM clock)
             WHERE graph_serial = $1 AND objective = $2 AND attempt = $3 AND status = 'building'",
        );
        self.write(query.bind(reason)).await
    }

    /// Returns a job to the queue with no strike against it. False if the lease is lost.
    pub(crate) async fn hand_back(&self, lease: &Lease) -> Result<bool> {
        let query = lease.fence(
            "UPDATE hierarchies SET status = 'queued', progress = 0, error = NULL
             WHERE graph_serial = $1 AND objective = $2 AND attempt = $3 AND status = 'building'",
        );
        self.write(query).await
    }

    /// Ends every lease, for when no worker can be alive.
    pub(in crate::store) async fn expire_leases(&self) -> Result<()> {
        let query = sqlx::query("UPDATE hierarchies SET lease_until = 0 WHERE status = 'building'");
        self.write(query).await.map(drop)
    }
}

pub(super) async fn claim(
    session: &mut Session,
    graph_id: &str,
    job: &Job,
) -> Result<Option<Lease>> {
    let seen = Lease { graph_id: graph_id.to_owned(), job: job.id, attempt: job.attempt };
    let query = seen.fence(
        "UPDATE hierarchies SET status = 'building', progress = 0, error = NULL,
             attempt = attempt + 1, strikes = $5, lease_until = (SELECT now FROM clock) + $6
         WHERE graph_serial = $1 AND objective = $2 AND attempt = $3 AND status = $4
             AND (status = 'queued' OR status = 'building' AND lease_until < (SELECT now FROM clock))",
    );
    let query = query.bind(job.status.to_string()).bind(job.deaths()).bind(LEASE_MS);
    Ok(session.execute(query).await?.then(|| Lease { attempt: job.attempt + 1, ..seen }))
}

async fn renew(
    session: &mut Session,
    lease: &Lease,
    progress: f64,
    obstacle: Option<String>,
) -> Result<bool> {
    let query = lease.fence(
        "UPDATE hierarchies
         SET lease_until = (SELECT now FROM clock) + $4, progress = $5, error = $6
         WHERE graph_serial = $1 AND objective = $2 AND attempt = $3 AND status = 'building'",
    );
    session.execute(query.bind(LEASE_MS).bind(progress).bind(obstacle)).await
}

async fn finish(transaction: &mut Session, lease: &Lease, built: &Built) -> Result<bool> {
    let query = lease.fence(
        "UPDATE hierarchies SET status = 'ready', upfront = 0, progress = 1, strikes = 0,
             error = NULL, suggested_k = $4, build_ms = $5
         WHERE graph_serial = $1 AND objective = $2 AND attempt = $3 AND status = 'building'",
    );
    let query = query.bind(built.suggested_k as i64).bind(built.build_ms);
    let held = transaction.execute(query).await?;
    if held {
        let kind = BlobKind::Merges(lease.job.objective);
        chunks::write(transaction, &lease.graph_id, kind, &built.merges).await?;
    }
    Ok(held)
}
