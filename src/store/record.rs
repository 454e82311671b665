//! A graph's row in the catalogue.

use std::fmt;
use std::str::FromStr;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};
use sqlx::any::AnyRow;
use sqlx::{FromRow, Row};

use crate::Warning;
use crate::graph::Components;
use crate::input::{Loaded, Report};

/// Everything about a graph but its nodes, edges and merges.
#[derive(Debug, Clone)]
pub(crate) struct GraphRecord {
    /// A hash of the name and the graph, so one id never means two graphs.
    pub(crate) id: String,
    pub(crate) name: Option<String>,
    pub(crate) status: Status,
    pub(crate) progress: f64,
    pub(crate) facts: Facts,
    pub(crate) suggested_k: Option<usize>,
    pub(crate) build_ms: Option<f64>,
    /// Why the build failed, or what holds it up.
    pub(crate) error: Option<String>,
    pub(crate) created_at: Timestamp,
    /// The order of arrival. A graph that is deleted and uploaded again gets a new one.
    pub(crate) serial: i64,
    /// How often a build has been claimed.
    pub(super) attempt: i64,
    /// How many claims took over from a worker that had died.
    pub(super) strikes: i64,
}

impl<'row> FromRow<'row, AnyRow> for GraphRecord {
    fn from_row(row: &'row AnyRow) -> sqlx::Result<Self> {
        let facts: String = row.try_get("facts")?;
        let status: String = row.try_get("status")?;
        let suggested_k: Option<i64> = row.try_get("suggested_k")?;
        let created_at: i64 = row.try_get("created_at")?;
        Ok(Self {
            id: row.try_get("id")?,
            name: row.try_get("name")?,
            status: Status::parse(&status)?,
            progress: row.try_get("progress")?,
            facts: serde_json::from_str(&facts).map_err(sqlx::Error::decode)?,
            suggested_k: suggested_k.map(|k| k as usize),
            build_ms: row.try_get("build_ms")?,
            error: row.try_get("error")?,
            created_at: Timestamp(Duration::from_millis(created_at.unsigned_abs())),
            serial: row.try_get("serial")?,
            attempt: row.try_get("attempt")?,
            strikes: row.try_get("strikes")?,
        })
    }
}

/// What is known as soon as the file is read. Stored as JSON, so a new field needs a default.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub(crate) struct Facts {
    pub(crate) node_count: usize,
    pub(crate) edge_count: usize,
    pub(crate) total_weight: f64,
    pub(crate) self_loops: usize,
    pub(crate) components: usize,
    pub(crate) largest_component: usize,
    /// The bytes that the graph takes in memory.
    pub(crate) heap_size: usize,
    pub(crate) input: Report,
    pub(crate) warnings: Vec<Warning>,
    pub(crate) read_ms: f64,
}

impl Facts {
    pub(crate) fn of(Loaded { graph, report, warnings }: &Loaded, read_ms: f64) -> Self {
        let components = Components::of(graph.adjacency());
        Self {
            node_count: graph.node_count(),
            edge_count: graph.edge_count(),
            total_weight: graph.total_weight(),
            self_loops: graph.self_loop_count(),
            components: components.count,
            largest_component: components.largest,
            heap_size: graph.heap_size(),
            input: report.clone(),
            warnings: warnings.clone(),
            read_ms,
        }
    }
}

/// How far a graph's hierarchy is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, utoipa::ToSchema)]
#[schema(rename_all = "lowercase")]
pub(crate) enum Status {
    Queued,
    Building,
    Ready,
    Failed,
}

impl Status {
    pub(crate) const ALL: [Self; 4] = [Self::Queued, Self::Building, Self::Ready, Self::Failed];

    pub(crate) fn as_str(self) -> &'static str {
        match self {
            Self::Queued => "queued",
            Self::Building => "building",
            Self::Ready => "ready",
            Self::Failed => "failed",
        }
    }

    /// Whether the build has ended, well or badly.
    pub(crate) fn is_settled(self) -> bool {
        matches!(self, Self::Ready | Self::Failed)
    }

    fn parse(text: &str) -> sqlx::Result<Self> {
        let known = Self::ALL.into_iter().find(|status| status.as_str() == text);
        known.ok_or_else(|| sqlx::Error::Decode(format!("unknown status {text:?}").into()))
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
