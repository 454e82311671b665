//! Everything that can go wrong with a request.

use std::any::Any;
use std::sync::Arc;
use std::{fmt, io};

use indicatif::HumanBytes;
use tokio::task::JoinError;

use crate::input::ReadError;
use crate::store::{BuildState, GraphId, Refusal, Status, StoreError};
use crate::{CutError, Objective, OutliersError};

/// Displays as the cause and the way out, in words meant for the client.
#[derive(Debug, Clone, thiserror::Error)]
pub(crate) enum Error {
    #[error("there is no graph {id:?}; GET /v1/graphs lists those that exist")]
    NotFound { id: String },
    #[error(
        "there is no alias {name:?}; GET /v1/aliases lists those that exist, and a new one appears once its graph is ready"
    )]
    NoAlias { name: String },
    #[error("no node has the id {id:?}; search for it with nodes?q=")]
    NoNode { id: String },
    #[error("{0}")]
    NoCluster(String),
    #[error(
        "the graph is {status} ({:.0}% done); ask again shortly, or add wait=SECONDS",
        progress * 100.0
    )]
    NotReady { status: Status, progress: f64 },
    #[error("the graph has no {objective} hierarchy: {reason}")]
    BuildFailed { objective: Objective, reason: String },
    #[error(
        "the graph's {objective} hierarchy is not built yet, and {}",
        obstacle.as_deref().unwrap_or(
            "no worker is taking jobs; start one on this database with `ganc serve --role worker`, \
             or give those that run memory and disk to spare, then try again"
        )
    )]
    NoWorker { objective: Objective, obstacle: Option<String> },
    #[error(transparent)]
    Read(Arc<ReadError>),
    #[error("the upload broke off ({0}) and nothing was stored; send it again")]
    Body(Arc<io::Error>),
    #[error(transparent)]
    Cut(#[from] CutError),
    #[error(transparent)]
    Outliers(#[from] OutliersError),
    #[error(
        "only a graph that was uploaded with kind=points has coordinates to compare new points with; to label new \
         nodes of any other, store them as changes and update its labels"
    )]
    NoPoints,
    #[error(
        "the graph's stored attributes are damaged; send them again by PUT, or remove them by DELETE"
    )]
    DamagedAttributes,
    /// Whoever loads them then looks for the new ones.
    #[error("the graph's attributes have just been replaced; try again")]
    Revised,
    #[error(
        "{work} needs {} of memory or more, and the server's budget for it is {}; ask for less, or \
         raise --memory",
        HumanBytes(*needed as u64),
        HumanBytes(*budget as u64)
    )]
    NeverFits { work: &'static str, needed: usize, budget: usize },
    #[error("the server is busy, as {reason}; try again shortly")]
    Busy { reason: &'static str },
    #[error("the server's disk is full; delete graphs or free some space, then try again")]
    StorageFull,
    #[error(transparent)]
    Refused(Refusal),
    #[error("the database is unavailable; try again shortly")]
    Unavailable,
    #[error("the server is shutting down; try again shortly")]
    ShuttingDown,
    /// The cause is for the log alone.
    #[error("the server failed unexpectedly; its log has the cause")]
    Internal { cause: Arc<str> },
}

impl Error {
    pub(super) fn not_found(id: &GraphId) -> Self {
        Self::NotFound { id: id.public().to_owned() }
    }

    pub(super) fn no_alias(name: &str) -> Self {
        Self::NoAlias { name: name.chars().take(128).collect() }
    }

    pub(super) fn build_failed(objective: Objective, state: BuildState<'_>) -> Self {
        Self::BuildFailed { objective, reason: state.error.unwrap_or_default().to_owned() }
    }

    pub(crate) fn busy(reason: &'static str) -> Self {
        metrics::counter!("ganc_refusals_total").increment(1);
        Self::Busy { reason }
    }

    pub(crate) fn internal(cause: impl fmt::Display) -> Self {
        tracing::error!(%cause, "internal error");
        Self::Internal { cause: cause.to_string().into() }
    }

    pub(super) fn panicked(payload: &(dyn Any + Send)) -> Self {
        let owned = payload.downcast_ref::<String>().map(String::as_str);
        let message = owned.or_else(|| payload.downcast_ref().copied());
        Self::internal(format_args!("panic: {}", message.unwrap_or("no message")))
    }
}

impl From<StoreError> for Error {
    fn from(error: StoreError) -> Self {
        let answer = match error {
            StoreError::Full(_) => Self::StorageFull,
            StoreError::Unavailable(_) => Self::Unavailable,
            StoreError::Refused(refusal) => return refusal.into(),
            StoreError::Unexpected(_) => return Self::internal(error),
        };
        tracing::warn!("{error}");
        answer
    }
}

impl From<Refusal> for Error {
    fn from(refusal: Refusal) -> Self {
        match refusal {
            Refusal::QueueFull => Self::busy("its queue of builds is full"),
            lasting => Self::Refused(lasting),
        }
    }
}

impl From<JoinError> for Error {
    fn from(error: JoinError) -> Self {
        // A task that somebody awaits is aborted only when the runtime ends.
        error.try_into_panic().map_or(Self::ShuttingDown, |payload| Self::panicked(&*payload))
    }
}
