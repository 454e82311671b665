//! The queue of builds: leases, and the fence that keeps a former holder from writing.
//!
//! Every change names the status and the attempt that its author last saw, and does nothing if the
//! row has moved on. No transaction stays open during a build.

use sqlx::any::AnyArguments;
use sqlx::query::Query;
use sqlx::{Any, AnyExecutor};

use super::{Blob, GraphRecord, Kind, Result, Status, Store, chunks, promptly};

/// How long a worker may stay silent before another takes its build.
const LEASE_MS: i64 = 10_000;

/// The right to build one graph, until somebody else claims it.
#[derive(Debug, Clone)]
pub(crate) struct Lease {
    pub(crate) id: String,
    pub(crate) serial: i64,
    attempt: i64,
}

impl Lease {
    fn of(record: &GraphRecord) -> Self {
        Self { id: record.id.clone(), serial: record.serial, attempt: record.attempt }
    }

    /// Binds the fence to `$1` and `$2`.
    fn fence(&self, sql: &'static str) -> Query<'static, Any, AnyArguments> {
        sqlx::query(sql).bind(self.serial).bind(self.attempt)
    }
}

/// A finished hierarchy, ready to be stored.
pub(crate) struct Built {
    pub(crate) merges: Blob,
    pub(crate) suggested_k: usize,
    pub(crate) build_ms: f64,
}

impl GraphRecord {
    /// For a record that is [claimable](Store::claimable), how many workers have died on it.
    pub(crate) fn deaths(&self) -> i64 {
        self.strikes + i64::from(self.status == Status::Building)
    }
}

impl Store {
    /// The oldest graphs that are queued or whose worker has fallen silent.
    pub(crate) async fn claimable(&self, limit: u32) -> Result<Vec<GraphRecord>> {
        let query = sqlx::query_as(
            "SELECT * FROM graphs WHERE status IN ('queued', 'building')
             AND (status = 'queued' OR lease_until < (SELECT now FROM clock))
             ORDER BY serial LIMIT $1",
        );
        promptly(query.bind(i64::from(limit)).fetch_all(&self.readers)).await
    }

    /// Takes the lease on a claimable graph. Of several rivals, one gets it.
    pub(crate) async fn claim(&self, record: &mut GraphRecord) -> Result<Option<Lease>> {
        claim(&self.writers, record).await
    }

    pub(crate) async fn queue_length(&self) -> Result<i64> {
        promptly(queue_length(&self.readers)).await
    }

    /// Extends the lease and publishes how the build is doing. False if the lease is lost.
    pub(crate) async fn renew(
        &self,
        lease: &Lease,
        progress: f64,
        obstacle: Option<String>,
    ) -> Result<bool> {
        let query = lease.fence(
            "UPDATE graphs SET lease_until = (SELECT now FROM clock) + $3, progress = $4, error = $5
             WHERE serial = $1 AND attempt = $2 AND status = 'building'",
        );
        changes_row(query.bind(LEASE_MS).bind(progress).bind(obstacle), &self.writers).await
    }

    /// Stores the hierarchy and makes the graph ready, in one step. `None` if the lease is lost.
    pub(crate) async fn finish(&self, lease: &Lease, built: &Built) -> Result<Option<GraphRecord>> {
        let mut transaction = self.begin().await?;
        let record = sqlx::query_as(
            "UPDATE graphs SET status = 'ready', progress = 1, strikes = 0, error = NULL,
                 suggested_k = $3, build_ms = $4
             WHERE serial = $1 AND attempt = $2 AND status = 'building' RETURNING *",
        )
        .bind(lease.serial)
        .bind(lease.attempt)
        .bind(built.suggested_k as i64)
        .bind(built.build_ms)
        .fetch_optional(&mut *transaction)
        .await?;
        if record.is_some() {
            chunks::write(&mut transaction, &lease.id, Kind::Merges, &built.merges).await?;
            transaction.commit().await?;
        }
        Ok(record)
    }

    /// Gives up on a graph until it is uploaded again. False if the lease is lost.
    pub(crate) async fn fail(&self, lease: &Lease, reason: &str) -> Result<bool> {
        let query = lease.fence(
            "UPDATE graphs SET status = 'failed', progress = 0, error = $3
             WHERE serial = $1 AND attempt = $2 AND status = 'building'",
        );
        changes_row(query.bind(reason), &self.writers).await
    }

    /// Returns a build to the queue with no strike against it. False if the lease is lost.
    pub(crate) async fn hand_back(&self, lease: &Lease) -> Result<bool> {
        let query = lease.fence(
            "UPDATE graphs SET status = 'queued', progress = 0, error = NULL
             WHERE serial = $1 AND attempt = $2 AND status = 'building'",
        );
        changes_row(query, &self.writers).await
    }

    /// Queues a ready graph to be built anew. False if it has changed since `record` was read.
    pub(crate) async fn rebuild(&self, record: &GraphRecord) -> Result<bool> {
        let query = Lease::of(record).fence(
            "UPDATE graphs SET status = 'queued', progress = 0, suggested_k = NULL, build_ms = NULL
             WHERE serial = $1 AND attempt = $2 AND status = 'ready'",
        );
        changes_row(query, &self.writers).await
    }

    /// Ends every lease, for when no worker can be alive.
    pub(super) async fn expire_leases(&self) -> sqlx::Result<()> {
        let query = sqlx::query("UPDATE graphs SET lease_until = 0 WHERE status = 'building'");
        query.execute(&self.writers).await.map(drop)
    }
}

pub(super) async fn claim(
    executor: impl AnyExecutor<'_>,
    record: &mut GraphRecord,
) -> Result<Option<Lease>> {
    let strikes = record.deaths();
    let query = Lease::of(record).fence(
        "UPDATE graphs SET status = 'building', progress = 0, error = NULL, attempt = attempt + 1,
             strikes = $4, lease_until = (SELECT now FROM clock) + $5
         WHERE serial = $1 AND attempt = $2 AND status = $3
             AND (status = 'queued' OR status = 'building' AND lease_until < (SELECT now FROM clock))",
    );
    let query = query.bind(record.status.as_str()).bind(strikes).bind(LEASE_MS);
    if !changes_row(query, executor).await? {
        return Ok(None);
    }
    record.status = Status::Building;
    record.attempt += 1;
    record.strikes = strikes;
    Ok(Some(Lease::of(record)))
}

pub(super) async fn queue_length(executor: impl AnyExecutor<'_>) -> sqlx::Result<i64> {
    let query = sqlx::query_scalar("SELECT count(*) FROM graphs WHERE status = 'queued'");
    query.fetch_one(executor).await
}

async fn changes_row(
    query: Query<'static, Any, AnyArguments>,
    executor: impl AnyExecutor<'_>,
) -> Result<bool> {
    Ok(query.execute(executor).await?.rows_affected() > 0)
}
