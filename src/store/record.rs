//! A graph's entry in the catalogue.

use std::fmt;
use std::str::FromStr;
use std::time::{Duration, SystemTime};

use sqlx::any::AnyRow;
use sqlx::{FromRow, Row};

use super::jobs::Phase;
use super::{AttributeFacts, Facts, GraphId, Job, JobKind, Status};
use crate::Objective;
use crate::cluster::TreeKind;
use crate::input::Summary;

/// In a graph's progress, the search for neighbours counts as much as this many hierarchies.
const SEARCH_WEIGHT: f64 = 4.0;

/// The statement whose rows [`GraphRecord::from_rows`] reads, with its `$rest`. It names its columns, since a
/// prepared `SELECT *` fails once a newer version has added one.
macro_rules! select_records {
    ($rest:literal) => {
        concat!(
            "SELECT serial, id, name, facts, attributes, revision, created_at, expires_at,
                 size + attributes_size AS total_size, graph_serial, kind, phase, status, progress, error,
                 upfront, attempt, takeovers, lease_until, suggested_k, build_ms, structure
             FROM graphs JOIN jobs ON graph_serial = serial ",
            $rest
        )
    };
}
pub(super) use select_records;

/// Everything about a graph but its nodes, edges, attributes and merges.
#[derive(Debug, Clone)]
pub(crate) struct GraphRecord {
    /// A hash of the name and the graph, so one id never means two graphs.
    pub(crate) id: GraphId,
    pub(crate) name: Option<String>,
    /// The objective of requests that name none. Its hierarchy makes the graph ready.
    pub(crate) default_objective: Objective,
    pub(crate) facts: Facts,
    pub(crate) attributes: Option<AttributeFacts>,
    /// How often its attributes have been set.
    pub(crate) revision: i64,
    pub(crate) created_at: Timestamp,
    pub(crate) expires_at: Option<Timestamp>,
    /// The bytes that it counts against its space's quota.
    pub(crate) size: u64,
    /// The order of arrival. A graph that is deleted and uploaded again gets a new one.
    pub(crate) serial: i64,
    /// About the bytes that it holds on the heap.
    pub(crate) heap_size: usize,
    /// The jobs in the order in which they run, which is that of the view `due_jobs`.
    jobs: Vec<Job>,
}

impl GraphRecord {
    /// Reads rows of `graphs` joined with `jobs`, in which each graph's rows are adjacent.
    pub(super) fn from_rows(rows: &[AnyRow]) -> sqlx::Result<Vec<Self>> {
        let serial = |row: &AnyRow| row.try_get::<i64, _>("serial").ok();
        rows.chunk_by(|a, b| serial(a) == serial(b)).map(Self::from_own_rows).collect()
    }

    fn from_own_rows(rows: &[AnyRow]) -> sqlx::Result<Self> {
        let mut jobs = rows.iter().map(Job::from_row).collect::<sqlx::Result<Vec<_>>>()?;
        jobs.sort_by_key(|job| (job.phase, job.id.kind.as_str()));
        let own = jobs.iter().find(|job| job.phase == Phase::DefaultHierarchy);
        let default_objective = own.and_then(|job| job.id.kind.objective());
        let row = &rows[0];
        let facts: String = row.try_get("facts")?;
        let attributes: Option<String> = row.try_get("attributes")?;
        let described = attributes.as_deref().map(serde_json::from_str).transpose();
        Ok(Self {
            id: GraphId::from_stored(&row.try_get::<String, _>("id")?),
            name: row.try_get("name")?,
            default_objective: default_objective.ok_or(sqlx::Error::RowNotFound)?,
            facts: serde_json::from_str(&facts).map_err(sqlx::Error::decode)?,
            attributes: described.map_err(sqlx::Error::decode)?,
            revision: row.try_get("revision")?,
            created_at: Timestamp::from_millis(row.try_get("created_at")?),
            expires_at: row.try_get::<Option<i64>, _>("expires_at")?.map(Timestamp::from_millis),
            size: row.try_get::<i64, _>("total_size")?.unsigned_abs(),
            serial: row.try_get("serial")?,
            heap_size: Facts::size_from_json(facts.len() + attributes.map_or(0, |it| it.len())),
            jobs,
        })
    }

    pub(crate) fn summary(&self) -> &Summary {
        static EMPTY: Summary = Summary::EMPTY;
        self.attributes.as_ref().map_or(&EMPTY, |attributes| &attributes.summary)
    }

    /// Its search if it has one, and a job for each hierarchy that has been asked for. There is at least one.
    pub(crate) fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    pub(crate) fn jobs_mut(&mut self) -> &mut [Job] {
        &mut self.jobs
    }

    /// The job that builds `tree`, if that has been asked for.
    pub(crate) fn job(&self, tree: TreeKind) -> Option<&Job> {
        self.jobs.iter().find(|job| job.id.kind == JobKind::Hierarchy(tree))
    }

    /// The job that builds the hierarchy of the default objective.
    pub(crate) fn default_job(&self) -> &Job {
        self.job(self.default_objective.tree()).expect("the default objective is read from it")
    }

    /// The job that is next to run, or is running.
    pub(crate) fn due_job(&self) -> Option<&Job> {
        let fails_graph = |job: &Job| job.is_required() && job.status == Status::Failed;
        self.jobs.iter().take_while(|job| !fails_graph(job)).find(|job| !job.status.is_settled())
    }

    /// Whether the graph and its default hierarchy are stored. It may still wait for an upfront job.
    pub(crate) fn is_built(&self) -> bool {
        self.jobs.iter().all(|job| !job.is_required() || job.status == Status::Ready)
    }

    /// How far the graph is on its way to being ready.
    pub(crate) fn state(&self) -> BuildState<'_> {
        BuildState::of(self.jobs.iter().filter(|job| job.is_required() || job.upfront))
    }

    pub(crate) fn status(&self) -> Status {
        self.state().status
    }

    /// How far the hierarchy of `job` is. The search counts toward the default hierarchy.
    pub(crate) fn state_of(&self, job: &Job) -> BuildState<'_> {
        let counts =
            |other: &&Job| other.id == job.id || (other.is_required() && job.is_required());
        BuildState::of(self.jobs.iter().filter(counts))
    }

    /// Whether waiting will change nothing, for the graph and for the job of `tree` if one is named.
    pub(crate) fn is_settled(&self, tree: Option<TreeKind>) -> bool {
        let job = tree.and_then(|tree| self.job(tree));
        match self.status() {
            Status::Ready => job.is_none_or(|job| job.status.is_settled()),
            status => status.is_settled(),
        }
    }
}

/// How far some jobs are that run one after the other.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) struct BuildState<'a> {
    pub(crate) status: Status,
    /// The share of the work that is done, from 0 to 1.
    pub(crate) progress: f64,
    /// Why they have failed, or what holds them up.
    pub(crate) error: Option<&'a str>,
}

impl<'a> BuildState<'a> {
    fn of(jobs: impl Iterator<Item = &'a Job> + Clone) -> Self {
        let weight = |job: &Job| if job.id.kind == JobKind::Search { SEARCH_WEIGHT } else { 1.0 };
        let Some(open) = jobs.clone().find(|job| job.status != Status::Ready) else {
            return Self { status: Status::Ready, progress: 1.0, error: None };
        };
        let done: f64 = jobs.clone().take_while(|job| job.id != open.id).map(weight).sum();
        let is_between_jobs = open.status == Status::Queued && done > 0.0;
        Self {
            status: if is_between_jobs { Status::Building } else { open.status },
            progress: (done + weight(open) * open.progress) / jobs.map(weight).sum::<f64>(),
            error: open.error.as_deref(),
        }
    }
}

/// A moment, displayed as RFC 3339 in UTC.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Timestamp(Duration);

impl Timestamp {
    pub(super) fn from_millis(millis: i64) -> Self {
        Self(Duration::from_millis(millis.unsigned_abs()))
    }
}

impl fmt::Display for Timestamp {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        humantime::format_rfc3339_millis(SystemTime::UNIX_EPOCH + self.0).fmt(formatter)
    }
}

/// The graphs of a [`Page`], before their records are loaded.
pub(crate) struct Listing {
    pub(super) serials: Vec<i64>,
    /// The most memory that loading them takes.
    pub(crate) bytes: usize,
    pub(super) next: Option<Cursor>,
}

/// A stretch of the catalogue, newest first.
#[derive(Debug)]
pub(crate) struct Page {
    pub(crate) graphs: Vec<GraphRecord>,
    pub(crate) next: Option<Cursor>,
}

/// A place in a space's catalogue, which stays valid while graphs come and go. It is a graph's ticket, since its
/// serial would tell how busy the other spaces are.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Cursor(pub(super) i64);

impl fmt::Display for Cursor {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(formatter)
    }
}

impl FromStr for Cursor {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let ticket = text.parse().ok().filter(|&ticket| ticket > 0);
        ticket.map(Self).ok_or("expected the `next` value of an earlier page")
    }
}
