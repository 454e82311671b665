//! Admission: the one way in which work gets threads and memory.
//!
//! Work states its [`Need`] and gets a [`Permit`], which holds all that was granted until it is dropped. What
//! the work leaves behind is [charged](Permit::hold) from the permit to the object itself.
//!
//! # Invariants
//!
//! 1. Every byte that grows with a graph or a request is in a permit or in a [`Held`] object. All
//!    else is small, and bounded for each connection to a client or to the database. The tests of `cli/serve`
//!    check this at every allocation.
//! 2. What is promised stays within the budget. The cache gives way to a permit, but only if that is enough.
//!    Records and small answers are [charged](Cache::adopt) once they exist, without asking.
//! 3. Work that would not fit on an idle server, beside what it [holds](Need::held), is refused at once. Only
//!    other work is a reason to wait, or to answer "busy".
//! 4. Memory whose return depends on a client's pace is in that client's [share](shares) as well.
//!
//! # The order of acquisition
//!
//! A permit is granted in three steps: its *turn*, then its client's *share*, then the *memory*. A task that
//! has a permit asks only for one further down this table, so turns and shares cannot deadlock.
//!
//! | [`Work`] | Its turn | Its share |
//! |---|---|---|
//! | `Answer` | | Of the answers |
//! | `Labels`, `Download` | | Of the transfers, and once for each graph of the pinned graphs |
//! | `Upload` | A place among the uploads, now or not at all | Of the uploads |
//! | `Load` | | None, since it serves all clients |
//! | `Cut` | A thread of its [lane](lanes) | Of the cuts |
//! | `Build` | A worker | None |
//! | `Chunk`, `Lookup` | One of the client's few | |
//!
//! Memory can deadlock, since work waits for it while holding objects, so every wait for it ends after
//! [`PATIENCE`]. So does a wait for a share that comes back at a client's pace. A file that is half read never
//! waits at all.

mod lanes;
mod permit;
mod shares;
mod threads;

use std::sync::Arc;
use std::time::Duration;

use futures_util::FutureExt;
use tokio::sync::Semaphore;
use tokio::task::coop::unconstrained;

use self::lanes::Lane;
pub(crate) use self::lanes::Passes;
pub(super) use self::lanes::Weight;
pub(crate) use self::permit::Permit;
use self::shares::Allowances;
pub(crate) use self::shares::Client;
use super::budget::{Budget, Held, OBJECT_BYTES};
use super::cache::{Cache, Subject};
use super::{Config, Error, Result};
use crate::Graph;

/// How long a request waits for memory before it is told to come back.
const PATIENCE: Duration = Duration::from_secs(10);
/// What sending a large answer takes: its chunks, the connection's buffer and a compressor.
pub(super) const DOWNLOAD_BYTES: usize = 1 << 20;
/// An answer that takes less is not worth a wait. It is sent at once, or its download covers it.
pub(super) const NEGLIGIBLE_BYTES: usize = DOWNLOAD_BYTES / 4;
/// So many reads and loads may have all their threads at once. Further ones have fewer.
const FULL_POOLS: usize = 4;

/// The kinds of work, in their order of acquisition.
#[derive(Clone, Copy)]
pub(super) enum Work {
    /// An answer, until its client has read it. Its `share` includes the cached results that it holds.
    Answer {
        share: usize,
    },
    /// Reading labels or new points for a `graph` or part. A read key will do, so they take `most` bytes.
    Labels {
        graph: Subject,
        most: usize,
    },
    /// Sending a large answer, which may hold a graph or part.
    Download(Option<Subject>),
    Upload,
    Load,
    /// Any computation of a request.
    Cut(Weight),
    Build {
        workers: u32,
    },
    /// Writing the next chunk of a download.
    Chunk,
    /// Reading the catalogue, which has only a few connections.
    Lookup,
}

/// What some work asks for.
#[derive(Clone, Copy)]
pub(crate) struct Need {
    pub(super) work: Work,
    /// An estimate from above of the bytes that it will take.
    pub(super) bytes: usize,
    /// The bytes that it holds already, and that therefore cannot make room.
    pub(super) held: usize,
}

impl Work {
    pub(super) fn taking(self, bytes: usize) -> Need {
        Need { work: self, bytes, held: 0 }
    }

    /// What an error calls it.
    fn title(self) -> &'static str {
        match self {
            Self::Answer { .. } | Self::Download(_) | Self::Chunk | Self::Lookup => "this answer",
            Self::Labels { .. } => "reading these labels",
            Self::Upload => "reading this file",
            Self::Load => "loading this graph",
            Self::Cut(_) => "this cut",
            Self::Build { .. } => "building this graph",
        }
    }
}

impl Need {
    /// The need of an answer that takes so many `bytes`, and may yet have to be sent as a download.
    pub(super) fn of_answer(bytes: usize) -> Self {
        let bytes = if bytes < NEGLIGIBLE_BYTES { 0 } else { bytes };
        Work::Answer { share: bytes }.taking(bytes).beside(DOWNLOAD_BYTES)
    }

    pub(super) fn beside(self, held: usize) -> Self {
        Self { held: self.held + held, ..self }
    }

    /// The need of a job or load, whose estimate includes the `graph`, if that is in memory already.
    pub(super) fn given(self, graph: Option<&Held<Graph>>) -> Self {
        let bytes = graph.map_or(0, Held::bytes);
        Self { bytes: self.bytes.saturating_sub(bytes), ..self.beside(bytes) }
    }
}

pub(super) struct Admission {
    pub(super) budget: Arc<Budget>,
    /// The lane of each [`Weight`].
    pub(super) lanes: [Lane; 3],
    cache: Arc<Cache>,
    allowances: Allowances,
    pub(super) uploads: Arc<Semaphore>,
    workers: Arc<Semaphore>,
    threads: usize,
    spare_threads: Arc<Semaphore>,
}

impl Admission {
    pub(super) fn new(config: &Config, budget: Arc<Budget>, cache: Arc<Cache>) -> Arc<Self> {
        let threads = config.threads;
        Arc::new(Self {
            budget,
            lanes: Lane::all(threads),
            cache,
            allowances: Allowances::new(config),
            uploads: Arc::new(Semaphore::new(config.max_uploads as usize)),
            workers: Arc::new(Semaphore::new(config.workers as usize)),
            threads,
            spare_threads: Arc::new(Semaphore::new(FULL_POOLS * threads)),
        })
    }

    /// Waits for all that `need` asks for, in the order of acquisition.
    pub(super) async fn admit(self: &Arc<Self>, client: Client, need: Need) -> Result<Permit> {
        self.check(need)?;
        Permit::acquire(self.clone(), client, need).await
    }

    /// [Admits](Self::admit) work if that takes no wait.
    pub(super) fn try_admit(self: &Arc<Self>, client: Client, need: Need) -> Option<Permit> {
        // Otherwise a task that has had a long turn would be made to wait for nothing.
        unconstrained(self.admit(client, need)).now_or_never()?.ok()
    }

    /// Refuses what would not fit even on an idle server.
    pub(super) fn check(&self, Need { work, bytes, held }: Need) -> Result<()> {
        let most = if let Work::Labels { most, .. } = work { held + most } else { usize::MAX };
        let (needed, budget) = (held.saturating_add(bytes), self.budget.limit.min(most));
        // The work's result becomes an object.
        if needed.saturating_add(OBJECT_BYTES) > budget {
            return Err(Error::NeverFits { work: work.title(), needed, budget });
        }
        Ok(())
    }
}
