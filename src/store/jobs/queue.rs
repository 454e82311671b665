//! How jobs get into the queue, and what waits there.

use super::{Job, JobId, JobKind, Lease, Phase, Status, lease};
use crate::cluster::TreeKind;
use crate::store::record::select_records;
use crate::store::{GraphId, GraphRecord, Refusal, Result, Session, Space, Store, catalogue};

/// How long a failure is the answer to requests. They need only a read key, and must not be able
/// to crash one worker after another.
const RETRY_PAUSE_MS: i64 = 600_000;

/// How a new job begins.
#[derive(Clone, Copy)]
pub(crate) enum Start {
    /// The caller builds it, and is given the lease.
    Claimed,
    /// It joins the queue, which holds `capacity` jobs. Beyond that it takes as many again, but only from
    /// spaces that have none waiting, so that one cannot keep the others out. In the default space that goes by client.
    Queued { capacity: u32 },
}

/// A hash that tells most clients apart, and is too short to give away a key or an address.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct ClientTag(pub(crate) u16);

impl Start {
    /// Gives the jobs that `transaction` has queued for a graph their round, if the queue has room.
    pub(crate) async fn assign_round(
        self,
        transaction: &mut Session,
        (space, graph): (&Space, i64),
        client: ClientTag,
    ) -> Result<()> {
        let query =
            |sql| sqlx::query(sql).bind(graph).bind(i64::from(client.0)).bind(space.as_str());
        // They follow the client's older graphs. Without any, they join the round that is being served.
        let assign = query(
            "UPDATE jobs SET client = $2, round = coalesce(
                 (SELECT max(round) + 1 FROM due_jobs WHERE space = $3 AND client = $2 AND graph_serial < $1),
                 (SELECT min(round) FROM due_jobs WHERE space = $3 AND graph_serial <> $1),
                 0
             )
             WHERE graph_serial = $1 AND status = 'queued'",
        );
        transaction.execute(assign).await?;
        let Self::Queued { capacity } = self else { return Ok(()) };
        let others = query(
            "SELECT graph_serial FROM due_jobs
             WHERE status = 'queued' AND space = $3 AND (client = $2 OR $4 = 0) AND graph_serial <> $1 LIMIT 1",
        );
        let has_others =
            transaction.number(others.bind(i64::from(space.is_default()))).await?.is_some();
        let most = i64::from(capacity) * if has_others { 1 } else { 2 };
        if length(transaction).await? > most { Err(Refusal::QueueFull.into()) } else { Ok(()) }
    }

    /// The lease on the graph's due job, if the caller wants it and nobody else has it.
    pub(crate) async fn lease(
        self,
        transaction: &mut Session,
        id: &GraphId,
    ) -> Result<Option<Lease>> {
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
    ) -> Result<Option<Lease>> {
        let Some(mut transaction) = self.begin_on(graph.serial).await? else { return Ok(None) };
        let job = JobId { graph: graph.serial, kind: JobKind::Hierarchy(tree) };
        let retry = job.query(
            "UPDATE jobs SET status = 'queued', takeovers = 0, error = NULL
             WHERE graph_serial = $1 AND kind = $2 AND status = 'failed'
                 AND failed_at < (SELECT now FROM clock) - $3",
        );
        if !add(&mut transaction, job, Phase::OtherHierarchy, false).await?
            && !transaction.execute(retry.bind(RETRY_PAUSE_MS)).await?
        {
            return Ok(None);
        }
        start.assign_round(&mut transaction, (&graph.id.space(), graph.serial), client).await?;
        let lease = start.lease(&mut transaction, &graph.id).await?;
        self.commit(transaction).await?;
        Ok(lease)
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
        let query = sqlx::query(select_records!(
            "JOIN (
                 SELECT graph_serial AS due_serial, served,
                     row_number() OVER (PARTITION BY space ORDER BY round, graph_serial) AS place
                 FROM due_jobs JOIN spaces ON spaces.name = space
                 WHERE status = 'queued' OR lease_until < (SELECT now FROM clock)
                 ORDER BY place, served, graph_serial LIMIT $1
             ) AS due ON due_serial = serial
             ORDER BY place, served, serial"
        ));
        self.records(query.bind(i64::from(limit))).await
    }

    /// Sends a space to the back of the queue.
    pub(super) async fn note_served(&self, space: &Space) -> Result<()> {
        let query = sqlx::query(
            "UPDATE spaces SET served = (SELECT max(served) + 1 FROM spaces) WHERE name = $1",
        );
        self.write(query.bind(space.as_str())).await.map(drop)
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
