//! A graph's entry in the catalogue.

use std::fmt;
use std::str::FromStr;
use std::time::{Duration, SystemTime};

use sqlx::any::AnyRow;
use sqlx::{FromRow, Row};

use super::{Facts, Job, Status};
use crate::Objective;

/// Everything about a graph but its nodes, edges and merges.
#[derive(Debug, Clone)]
pub(crate) struct GraphRecord {
    /// A hash of the name and the graph, so one id never means two graphs.
    pub(crate) id: String,
    pub(crate) name: Option<String>,
    pub(crate) facts: Facts,
    pub(crate) created_at: Timestamp,
    /// The order of arrival. A graph that is deleted and uploaded again gets a new one.
    pub(crate) serial: i64,
    /// About the bytes that it holds on the heap.
    pub(crate) heap_size: usize,
    /// Never empty, and led by the job of the first hierarchy.
    jobs: Vec<Job>,
}

impl GraphRecord {
    /// Reads rows of `graphs` joined with `hierarchies`, in which each graph's rows are adjacent.
    pub(super) fn from_rows(rows: &[AnyRow]) -> sqlx::Result<Vec<Self>> {
        let serial = |row: &AnyRow| row.try_get::<i64, _>("serial").ok();
        rows.chunk_by(|a, b| serial(a) == serial(b)).map(Self::from_own_rows).collect()
    }

    fn from_own_rows(rows: &[AnyRow]) -> sqlx::Result<Self> {
        let mut jobs = rows.iter().map(Job::from_row).collect::<sqlx::Result<Vec<_>>>()?;
        jobs.sort_by_key(|job| (job.id.objective != Job::FIRST, job.id.objective.as_str()));
        let row = &rows[0];
        let facts: String = row.try_get("facts")?;
        let created_at: i64 = row.try_get("created_at")?;
        Ok(Self {
            id: row.try_get("id")?,
            name: row.try_get("name")?,
            facts: serde_json::from_str(&facts).map_err(sqlx::Error::decode)?,
            created_at: Timestamp(Duration::from_millis(created_at.unsigned_abs())),
            serial: row.try_get("serial")?,
            heap_size: size_of::<Self>() + 4 * facts.len(),
            jobs,
        })
    }

    /// One for each hierarchy that has been asked for.
    pub(crate) fn jobs(&self) -> &[Job] {
        &self.jobs
    }

    pub(crate) fn jobs_mut(&mut self) -> &mut [Job] {
        &mut self.jobs
    }

    pub(crate) fn job(&self, objective: Objective) -> Option<&Job> {
        self.jobs.iter().find(|job| job.id.objective == objective)
    }

    pub(crate) fn first_job(&self) -> &Job {
        &self.jobs[0]
    }

    /// The job whose turn it is. The others wait until the first is ready.
    pub(crate) fn due_job(&self) -> Option<&Job> {
        let open = self.jobs.iter().find(|job| !job.status.is_settled());
        open.filter(|_| self.first_job().status != Status::Failed)
    }

    /// That of the first job, unless it is done and another was asked for at upload. Only the
    /// first can fail a graph.
    pub(crate) fn status(&self) -> Status {
        match self.first_job().status {
            Status::Ready if self.jobs.iter().any(|job| job.upfront) => Status::Building,
            status => status,
        }
    }

    /// How far the graph is on its way to being ready, from 0 to 1.
    pub(crate) fn progress(&self) -> f64 {
        let done: f64 = self.awaited_jobs().map(|job| job.progress).sum();
        done / self.awaited_jobs().count() as f64
    }

    /// Why the graph failed, or what keeps it from being ready.
    pub(crate) fn error(&self) -> Option<&str> {
        self.awaited_jobs().find_map(|job| job.error.as_deref())
    }

    /// Whether waiting will change nothing, for the graph and for its hierarchy of `objective`.
    pub(crate) fn is_settled(&self, objective: Objective) -> bool {
        match self.status() {
            Status::Ready => self.job(objective).is_none_or(|job| job.status.is_settled()),
            status => status.is_settled(),
        }
    }

    fn awaited_jobs(&self) -> impl Iterator<Item = &Job> {
        self.jobs.iter().filter(|job| job.id.objective == Job::FIRST || job.upfront)
    }
}

/// A moment, displayed as RFC 3339 in UTC.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Timestamp(Duration);

impl fmt::Display for Timestamp {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        humantime::format_rfc3339_millis(SystemTime::UNIX_EPOCH + self.0).fmt(formatter)
    }
}

/// A stretch of the catalogue, newest first.
#[derive(Debug)]
pub(crate) struct Page {
    pub(crate) graphs: Vec<GraphRecord>,
    pub(crate) next: Option<Cursor>,
}

/// A place in the catalogue. It stays valid while graphs come and go.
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
        let serial = text.parse().ok().filter(|&serial| serial > 0);
        serial.map(Self).ok_or("expected the `next` value of an earlier page")
    }
}
