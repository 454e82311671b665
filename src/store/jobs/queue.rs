//! How jobs get into the queue, and what waits there.

use super::{Job, JobId, JobKind, Lease, Phase, Status, lease};
use crate::cluster::TreeKind;
use crate::store::{GraphRecord, Result, Session, Store, catalogue};

/// How long a failure is the answer to requests. They need only a read key, and must not be able
/// to crash one worker after another.
const RETRY_PAUSE_MS: i64 = 600_000;

/// How a new job begins.
#[derive(Clone, Copy)]
pub(crate) enum Start {
    /// The caller builds it, and is given the lease.
    Claimed,
    /// It joins the queue, which holds `capacity` jobs. Beyond that it takes as many again, but only from
    /// clients that have none waiting, so that one client cannot keep the others out.
    Queued { capacity: u32 },
}

/// A hash that tells most clients apart, and is too short to give away a key or an address.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct ClientTag(pub(crate) u16);

/// There was no room for a job, and nothing was stored.
#[derive(Debug)]
pub(crate) struct QueueFull;

impl Start {
    /// Gives the jobs that `transaction` has queued for a graph their round, if the queue has room.
    pub(crate) async fn assign_round(
        self,
        transaction: &mut Session,
        graph: i64,
        client: ClientTag,
    ) -> Result<Result<(), QueueFull>> {
        // They follow the client's older graphs. Without any, they join the round that is being served.
        let assign = sqlx::query(
            "UPDATE jobs SET client = $2, round = coalesce(
                 (SELECT max(round) + 1 FROM due_jobs WHERE client = $2 AND graph_serial < $1),
                 (SELECT min(round) FROM due_jobs WHERE graph_serial <> $1),
                 0
             )
             WHERE graph_serial = $1 AND status = 'queued'",
        );
        transaction.execute(assign.bind(graph).bind(i64::from(client.0))).await?;
        let Self::Queued { capacity } = self else { return Ok(Ok(())) };
        let others = sqlx::query(
            "SELECT graph_serial FROM due_jobs
             WHERE status = 'queued' AND client = $2 AND graph_serial <> $1 LIMIT 1",
        );
        let has_others =
            transaction.number(others.bind(graph).bind(i64::from(client.0))).await?.is_some();
        let most = i64::from(capacity) * if has_others { 1 } else { 2 };
        Ok(if length(transaction).await? > most { Err(QueueFull) } else { Ok(()) })
    }

    /// The lease on the graph's due job, if the caller wants it and nobody else has it.
    pub(crate) async fn lease(self, transaction: &mut Session, id: &str) -> Result<Option<Lease>> {
        let Self::Claimed = self else { return Ok(None) };
        let record = catalogue::find(transaction, id).await?;
        match record.as_ref().and_then(GraphRecord::due_job) {
            Some(job) if job.status == Status::Queued => lease::claim(transaction, id, job).await,
            _ => Ok(None),
        }
    }
}

impl Store {
    /// Adds the job of another hierarchy, or retries it if it failed a while ago. Otherwise, and
    /// if the graph is gone, nothing changes.
    pub(crate) async fn enqueue(
        &self,
        graph: &GraphRecord,
        tree: TreeKind,
        start: Start,
        client: ClientTag,
    ) -> Result<Result<Option<Lease>, QueueFull>> {
        let Some(mut transaction) = self.begin_on(graph.serial).await? else { return Ok(Ok(None)) };
        let job = JobId { graph: graph.serial, kind: JobKind::Hierarchy(tree) };
        let retry = job.query(
            "UPDATE jobs SET status = 'queued', takeovers = 0, error = NULL
             WHERE graph_serial = $1 AND kind = $2 AND status = 'failed'
                 AND failed_at < (SELECT now FROM clock) - $3",
        );
        if !add(&mut transaction, job, Phase::OtherHierarchy, false).await?
            && !transaction.execute(retry.bind(RETRY_PAUSE_MS)).await?
        {
            return Ok(Ok(None));
        }
        if let Err(full) = start.assign_round(&mut transaction, graph.serial, client).await? {
            return Ok(Err(full));
        }
        let lease = start.lease(&mut transaction, &graph.id).await?;
        self.commit(transaction).await?;
        Ok(Ok(lease))
    }

    /// Queues a ready job again. False if it has changed since it was read.
    pub(crate) async fn rebuild(&self, job: &Job) -> Result<bool> {
        let query = job.id.query(
            "UPDATE jobs
             SET status = 'queued', progress = 0, suggested_k = NULL, build_ms = NULL
             WHERE graph_serial = $1 AND kind = $2 AND attempt = $3 AND status = 'ready'",
        );
        self.write(query.bind(job.attempt)).await
    }

    /// The first graphs in the queue, whose [due job](GraphRecord::due_job) is queued or has a silent worker.
    pub(crate) async fn claimable(&self, limit: u32) -> Result<Vec<GraphRecord>> {
        let query = sqlx::query(
            "SELECT * FROM graphs JOIN jobs ON graph_serial = serial
             JOIN (
                 SELECT graph_serial AS due_serial, round AS due_round FROM due_jobs
                 WHERE status = 'queued' OR lease_until < (SELECT now FROM clock)
                 ORDER BY round, graph_serial LIMIT $1
             ) AS due ON due_serial = serial
             ORDER BY due_round, serial",
        );
        self.records(query.bind(i64::from(limit))).await
    }

    /// How many jobs wait for nothing but a worker, those whose worker has died included.
    pub(crate) async fn queue_length(&self) -> Result<i64> {
        length(&mut self.monitor.session().await?).await
    }

    /// Whether some worker is alive and getting on with a job, so that the queue will move.
    pub(crate) async fn is_queue_served(&self) -> Result<bool> {
        let query = sqlx::query(
            "SELECT graph_serial FROM jobs
             WHERE status = 'building' AND lease_until >= (SELECT now FROM clock) AND error IS NULL
             LIMIT 1",
        );
        Ok(self.readers.session().await?.number(query).await?.is_some())
    }
}

/// Adds a job. False if it is there already.
pub(crate) async fn add(
    transaction: &mut Session,
    job: JobId,
    phase: Phase,
    upfront: bool,
) -> Result<bool> {
    let query = job.query(
        "INSERT INTO jobs (graph_serial, kind, phase, upfront) VALUES ($1, $2, $3, $4)
         ON CONFLICT DO NOTHING",
    );
    transaction.execute(query.bind(phase as i64).bind(i64::from(upfront))).await
}

/// Queues a graph's failed jobs again. False if it has none. If the graph itself has failed it starts over
/// with its search, whose blob may be the damaged one.
pub(crate) async fn retry(transaction: &mut Session, graph: &GraphRecord) -> Result<bool> {
    let query = JobId { graph: graph.serial, kind: JobKind::Search }.query(
        "UPDATE jobs SET status = 'queued', progress = 0, takeovers = 0, error = NULL
         WHERE graph_serial = $1 AND (status = 'failed' OR kind = $2 AND $3 = 1)",
    );
    transaction.execute(query.bind(i64::from(graph.status() == Status::Failed))).await
}

async fn length(session: &mut Session) -> Result<i64> {
    let sql = "SELECT count(*) FROM due_jobs WHERE status = 'queued' OR lease_until < (SELECT now FROM clock)";
    Ok(session.number(sqlx::query(sql)).await?.unwrap_or(0))
}
