//! Jobs: the building of one hierarchy of one graph, as a row of `hierarchies`.
//!
//! # The life of a job
//!
//! ```text
//!              claim               finish
//! ──▶ queued ────────▶ building ──────────▶ ready
//!      ▲ ▲ ▲            │  │ ▲ │              │
//!      │ │ └─ hand back ┘  └─┘ │ fail         │
//!      │ │           take over ▼              │
//!      │ └───── retry ────── failed           │
//!      └────────────── rebuild ───────────────┘
//! ```
//!
//! 1. **Queued** ([`queue`]). An upload adds the job of the graph's [first](Job::FIRST) hierarchy.
//!    A second is added by an upload or a request that needs it, and is due once the first is ready.
//!    Jobs are served in *rounds*, in each of which a client has one graph.
//! 2. **Building** ([`lease`]). A worker claims the job and holds a [`Lease`], which it renews. If
//!    it falls silent another worker takes over, which counts a *strike* against the job. One that
//!    shuts down hands the job back, with no strike. The first job of a graph of points begins
//!    with the search for their neighbours, and [keeps](super::Store::keep_graph) the graph at once.
//! 3. **Ready.** The merges and the status are stored in one transaction. If the merges turn out
//!    to be damaged, the job is queued again. A hierarchy that a request has built for itself is
//!    [deposited](super::Store::deposit), which makes its job ready from any status.
//! 4. **Failed.** An upload of the graph retries it at once, and a request after a pause.
//!
//! Deleting a graph deletes its jobs, whatever their status.
//!
//! # Rules for a new statement
//!
//! - **Fence it.** Name the status and the attempt that its author last saw, so that it does
//!   nothing if the row has moved on. This is all that keeps a former holder from writing.
//! - **Lock the graph first** in a transaction, as a delete does, or the two can deadlock.
//! - Keep no transaction open during a build.

mod lease;
pub(super) mod queue;

use sqlx::any::{AnyArguments, AnyRow};
use sqlx::query::Query;
use sqlx::{Any, FromRow, Row};
use strum::{Display, EnumString, IntoStaticStr};
use utoipa::ToSchema;

pub(crate) use self::lease::{Built, LEASE, Lease, Searched};
pub(crate) use self::queue::{ClientTag, QueueFull, Start};
use crate::Objective;

/// Which hierarchy of which graph.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct JobId {
    /// The graph's serial, so that a job does not outlive a delete.
    pub(crate) graph: i64,
    pub(crate) objective: Objective,
}

impl JobId {
    /// Binds the id to `$1` and `$2`.
    fn query(self, sql: &'static str) -> Query<'static, Any, AnyArguments> {
        sqlx::query(sql).bind(self.graph).bind(self.objective.as_str())
    }
}

/// A job as it was when it was read.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Job {
    pub(crate) id: JobId,
    pub(crate) status: Status,
    pub(crate) progress: f64,
    /// Why it failed, or what holds it up.
    pub(crate) error: Option<String>,
    pub(crate) suggested_k: Option<usize>,
    pub(crate) build_ms: Option<f64>,
    /// Whether it was asked for at upload and has not ended yet, which keeps the graph from being
    /// ready.
    pub(super) upfront: bool,
    /// How often it has been claimed.
    attempt: i64,
    /// How many claims took over from a worker that had died.
    strikes: i64,
    /// Whether its lease was ended because no worker could be alive.
    is_abandoned: bool,
}

impl Job {
    /// The objective of the hierarchy that every graph has.
    pub(crate) const FIRST: Objective = Objective::Ncut;

    /// For a job that is [claimable](super::Store::claimable): whether that is only because its worker has
    /// been silent, which it would also be if the database was away.
    pub(crate) fn has_silent_worker(&self) -> bool {
        self.status == Status::Building && !self.is_abandoned
    }

    /// For a job that is [claimable](super::Store::claimable), how many workers have died on it.
    pub(crate) fn deaths(&self) -> i64 {
        self.strikes + i64::from(self.status == Status::Building)
    }
}

impl<'row> FromRow<'row, AnyRow> for Job {
    fn from_row(row: &'row AnyRow) -> sqlx::Result<Self> {
        let objective: String = row.try_get("objective")?;
        let status: String = row.try_get("status")?;
        let suggested_k: Option<i64> = row.try_get("suggested_k")?;
        Ok(Self {
            id: JobId {
                graph: row.try_get("graph_serial")?,
                objective: objective.parse().map_err(sqlx::Error::decode)?,
            },
            status: status.parse().map_err(sqlx::Error::decode)?,
            progress: row.try_get("progress")?,
            error: row.try_get("error")?,
            suggested_k: suggested_k.map(|k| k as usize),
            build_ms: row.try_get("build_ms")?,
            upfront: row.try_get::<i64, _>("upfront")? != 0,
            attempt: row.try_get("attempt")?,
            strikes: row.try_get("strikes")?,
            is_abandoned: row.try_get::<i64, _>("lease_until")? == 0,
        })
    }
}

/// How far a job is, or a graph with the jobs that it waits for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display, EnumString, IntoStaticStr, ToSchema)]
#[strum(serialize_all = "lowercase")]
#[schema(rename_all = "lowercase")]
pub(crate) enum Status {
    Queued,
    Building,
    Ready,
    Failed,
}

impl Status {
    /// Whether the job has ended, well or badly.
    pub(crate) fn is_settled(self) -> bool {
        matches!(self, Self::Ready | Self::Failed)
    }
}
