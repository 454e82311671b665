//! The threads on which a permit's work runs.

use std::any::Any;
use std::sync::Arc;
use std::{io, thread};

use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};
use tokio::sync::Semaphore;

use crate::service::{Error, Result};

pub(super) struct Threads {
    pub(super) pool: Arc<ThreadPool>,
    /// A pool works with any of its threads, so those that would only wait are started later.
    unstarted: Vec<ThreadBuilder>,
    /// A client keeps its place at a shared pool while this lives.
    _place: Option<Arc<dyn Any + Send + Sync>>,
}

impl Threads {
    pub(super) fn shared(pool: Arc<ThreadPool>, place: Arc<dyn Any + Send + Sync>) -> Self {
        Self { pool, unstarted: Vec::new(), _place: Some(place) }
    }

    /// A pool for one piece of work, of which one thread runs. In a shared pool long work would queue behind
    /// other work, and a thread that waits could pick up the whole of that.
    pub(super) fn own(name: &'static str, count: usize) -> Result<Self> {
        let mut unstarted = Vec::new();
        let pool = builder(name, count).spawn_handler(|thread| match thread.index() {
            0 => start(thread, ()),
            _ => {
                unstarted.push(thread);
                Ok(())
            }
        });
        let pool = Arc::new(pool.build().map_err(Error::internal)?);
        Ok(Self { pool, unstarted, _place: None })
    }

    /// Starts the other threads, or as many as are `spare`. Results do not depend on how many that is.
    pub(super) fn start_others(&mut self, spare: Option<&Arc<Semaphore>>) {
        for thread in self.unstarted.drain(..) {
            let Ok(turn) = spare.map(|it| it.clone().try_acquire_owned()).transpose() else {
                return;
            };
            if let Err(error) = start(thread, turn) {
                return tracing::warn!(%error, "work goes on with fewer threads");
            }
        }
    }
}

pub(super) fn builder(name: &'static str, count: usize) -> ThreadPoolBuilder {
    ThreadPoolBuilder::new().num_threads(count).thread_name(move |at| format!("ganc-{name}-{at}"))
}

/// Runs a thread of a pool, which keeps its `turn` until the pool is dropped.
fn start(thread: ThreadBuilder, turn: impl Send + 'static) -> io::Result<()> {
    let named = thread::Builder::new().name(thread.name().unwrap_or_default().to_owned());
    named.spawn(move || (thread.run(), drop(turn))).map(drop)
}
