//! Jobs: one piece of work on one graph, as a row of `jobs`.
//!
//! A job's [kind](JobKind) is the search for the neighbours of points, or one hierarchy. A graph's jobs run
//! one at a time, in the order of their [`Phase`].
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
//! 1. **Queued** ([`queue`]). An upload adds the jobs that make its graph ready, and a request adds that of
//!    another hierarchy when it needs it. Spaces take turns, and a space's jobs are served in *rounds*, in each
//!    of which a client has one graph.
//! 2. **Building** ([`lease`]). A worker claims the job and holds a [`Lease`], which it renews. If it falls
//!    silent another worker takes over, and the job counts that. One that shuts down hands the job back.
//! 3. **Ready.** What it has [`Built`] and its status are stored in one transaction. If that blob turns out
//!    to be damaged, the job is queued again. A hierarchy that a request has built for itself is
//!    [stored without a claim](super::Store::finish_unclaimed), which makes its job ready from any status.
//! 4. **Failed.** An upload of the graph retries it at once, and a request after a pause.
//!
//! Deleting a graph deletes its jobs, whatever their status.
//!
//! # Rules for a new statement
//!
//! - **Fence it.** Name the status and the attempt that its author last saw, so that it does
//!   nothing if the row has moved on. This is all that keeps a former holder from writing.
//! - **Lock the graph first** in a transaction, as a delete does, or the two can deadlock. Its space comes last.
//! - Keep no transaction open during a build.

mod lease;
pub(super) mod queue;

use sqlx::any::{AnyArguments, AnyRow};
use sqlx::query::Query;
use sqlx::{Any, FromRow, Row};
use strum::{Display, EnumString, FromRepr, IntoStaticStr};
use utoipa::ToSchema;

pub(crate) use self::lease::{Built, LEASE, Lease};
pub(crate) use self::queue::{ClientTag, Start};
use super::BlobKind;
use crate::Objective;
use crate::cluster::{Structure, TreeKind};

/// What a job makes.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) enum JobKind {
    /// The search for neighbours makes the graph of some points.
    Search,
    Hierarchy(TreeKind),
}

impl JobKind {
    const SEARCH: &str = "search";

    /// Its value in the column `kind`.
    pub(crate) fn as_str(self) -> &'static str {
        self.objective().map_or(Self::SEARCH, Objective::as_str)
    }

    /// The objective of its hierarchy, if it makes one.
    pub(crate) fn objective(self) -> Option<Objective> {
        match self {
            Self::Search => None,
            Self::Hierarchy(tree) => Some(tree.objective()),
        }
    }

    fn parse(text: &str) -> sqlx::Result<Self> {
        if text == Self::SEARCH {
            return Ok(Self::Search);
        }
        Ok(Self::Hierarchy(text.parse::<Objective>().map_err(sqlx::Error::decode)?.tree()))
    }

    fn blob(self) -> BlobKind {
        match self {
            Self::Search => BlobKind::Graph,
            Self::Hierarchy(tree) => BlobKind::Merges(tree),
        }
    }
}

/// When a job runs among those of its graph. The numbers are stored.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, FromRepr)]
pub(crate) enum Phase {
    Search = 0,
    /// The hierarchy of the graph's default objective makes it ready.
    DefaultHierarchy = 1,
    OtherHierarchy = 2,
}

/// Which job of which graph.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct JobId {
    /// The graph's serial, so that a job does not outlive a delete.
    pub(crate) graph: i64,
    pub(crate) kind: JobKind,
}

impl JobId {
    /// Binds the id to `$1` and `$2`.
    fn query(self, sql: &'static str) -> Query<'static, Any, AnyArguments> {
        sqlx::query(sql).bind(self.graph).bind(self.kind.as_str())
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
    /// A ready hierarchy lacks this only if it was built before schema 6 and has not been loaded since.
    pub(crate) structure: Option<Structure>,
    pub(super) phase: Phase,
    /// Whether it is another hierarchy that the upload asked for, and has not ended yet. The graph waits for
    /// such a job, but cannot fail by it.
    pub(super) upfront: bool,
    /// How often it has been claimed.
    attempt: i64,
    /// How many claims took over from a worker that had died.
    takeovers: i64,
    /// Whether its lease was ended because no worker could be alive.
    is_abandoned: bool,
}

impl Job {
    /// Whether the graph cannot be ready without it.
    pub(super) fn is_required(&self) -> bool {
        self.phase != Phase::OtherHierarchy
    }

    /// Whether a [claimable](super::Store::claimable) job is so only because its worker has been
    /// silent, which it would also be if the database was away.
    pub(crate) fn has_silent_worker(&self) -> bool {
        self.status == Status::Building && !self.is_abandoned
    }

    /// How many workers have died on a [claimable](super::Store::claimable) job.
    pub(crate) fn deaths(&self) -> i64 {
        self.takeovers + i64::from(self.status == Status::Building)
    }
}

impl<'row> FromRow<'row, AnyRow> for Job {
    fn from_row(row: &'row AnyRow) -> sqlx::Result<Self> {
        let kind: String = row.try_get("kind")?;
        let status: String = row.try_get("status")?;
        let suggested_k: Option<i64> = row.try_get("suggested_k")?;
        let structure: Option<String> = row.try_get("structure")?;
        let phase = Phase::from_repr(row.try_get::<i64, _>("phase")? as usize);
        Ok(Self {
            id: JobId { graph: row.try_get("graph_serial")?, kind: JobKind::parse(&kind)? },
            status: status.parse().map_err(sqlx::Error::decode)?,
            progress: row.try_get("progress")?,
            error: row.try_get("error")?,
            suggested_k: suggested_k.map(|k| k as usize),
            build_ms: row.try_get("build_ms")?,
            // One that cannot be read is decided again.
            structure: structure.and_then(|json| serde_json::from_str(&json).ok()),
            phase: phase.ok_or_else(|| sqlx::Error::decode("a job has an unknown phase"))?,
            upfront: row.try_get::<i64, _>("upfront")? != 0,
            attempt: row.try_get("attempt")?,
            takeovers: row.try_get("takeovers")?,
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
