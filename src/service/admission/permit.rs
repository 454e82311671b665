//! What some work has been granted, step by step, and what it may do with that.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::time::Duration;

use tokio::runtime::Handle;
use tokio::sync::{OnceCell, OwnedSemaphorePermit, oneshot};
use tokio::time::{sleep, timeout};

use super::shares::{Allowance, Client, Share};
use super::threads::Threads;
use super::{Admission, Need, PATIENCE, Work};
use crate::service::budget::{Held, Reservation, Weighed};
use crate::service::{Error, Result};

/// Memory also becomes free when a request lets go of a cached value, which nothing announces.
const POLL: Duration = Duration::from_millis(20);
/// A cut that takes no more has no share, so that it does not wait for its client's large ones.
const SMALL_CUT_BYTES: usize = 4 << 20;

/// The right to do some work. All that it holds goes back when it is dropped.
pub(crate) struct Permit {
    admission: Arc<Admission>,
    client: Client,
    need: Need,
    reservation: Reservation,
    share: Option<Share>,
    /// What its graph counts against the client, however many of the client's permits hold that.
    pinned: Option<Arc<OnceCell<Share>>>,
    _turns: Vec<OwnedSemaphorePermit>,
    threads: Option<Threads>,
}

impl Permit {
    pub(super) async fn acquire(
        admission: Arc<Admission>,
        client: Client,
        need: Need,
    ) -> Result<Self> {
        let Admission { budget, allowances, lanes, uploads, workers, .. } = &*admission;
        let mut threads = None;
        let _turns = match need.work {
            Work::Answer { .. } | Work::Labels { .. } | Work::Download(_) | Work::Load => vec![],
            Work::Upload => {
                let own = allowances.uploads.try_take(client, 1);
                let mut turns = own.ok_or_else(|| {
                    Error::busy("too many uploads of this client or its space are being read")
                })?;
                let place = uploads.clone().try_acquire_owned();
                turns.push(place.map_err(|_| Error::busy("too many uploads are being read"))?);
                turns
            }
            Work::Cut(weight) => {
                let (turns, pool) = lanes[weight as usize].acquire(client).await?;
                threads = Some(pool);
                turns
            }
            Work::Build { workers: count } => {
                vec![workers.clone().acquire_many_owned(count).await.map_err(Error::internal)?]
            }
            Work::Chunk => allowances.chunks.take(client, 1).await,
            Work::Lookup => allowances.lookups.take(client, 1).await,
        };
        let (reservation, share, pinned) = (budget.nothing(), None, None);
        let mut permit =
            Self { admission, client, need, reservation, share, pinned, _turns, threads };
        permit.take_share().await?;
        permit.reserve(need.bytes).await?;
        Ok(permit)
    }

    async fn take_share(&mut self) -> Result<()> {
        let (admission, client, Need { work, bytes, .. }) =
            (&self.admission, self.client, self.need);
        let Some((allowance, amount)) = share_of(admission, work, bytes) else { return Ok(()) };
        let taking = async {
            if let Work::Labels { graph, .. } | Work::Download(Some(graph)) = work {
                let (allowances, bytes) = (&admission.allowances, admission.cache.footprint(graph));
                let pinned =
                    self.pinned.insert(allowances.pins.get((client, graph), OnceCell::new));
                pinned.get_or_init(|| allowances.pinning.take(client, bytes)).await;
            }
            allowance.take(client, amount).await
        };
        // Cuts end by themselves, so they may take turns for as long as that takes.
        let patience = if matches!(work, Work::Cut(_)) { Duration::MAX } else { PATIENCE };
        self.share = Some(timeout(patience, taking).await.map_err(|_| share_is_taken())?);
        Ok(())
    }

    /// Blocks until this download may write a chunk, so that a client's many take no more than the threads.
    pub(crate) fn admit_chunk(&self) -> Result<Self> {
        Handle::current().block_on(self.admission.admit(self.client, Work::Chunk.taking(0)))
    }

    /// Waits a while until it has `bytes` of memory in all, which its share must cover already.
    pub(crate) async fn reserve(&mut self, bytes: usize) -> Result<()> {
        let waiting = async {
            while !self.try_reserve(bytes) {
                sleep(POLL).await;
            }
        };
        timeout(PATIENCE, waiting).await.map_err(|_| budget_is_taken())
    }

    /// Brings its memory and its share to `bytes`, without a wait.
    pub(crate) fn resize(&mut self, bytes: usize) -> Result<()> {
        self.admission.check(Need { bytes, ..self.need })?;
        let wanted = share_of(&self.admission, self.need.work, bytes).zip(self.share.as_mut());
        if wanted.is_some_and(|((allowance, amount), share)| {
            !allowance.try_resize(self.client, share, amount)
        }) {
            return Err(share_is_taken());
        }
        self.try_reserve(bytes).then_some(()).ok_or_else(budget_is_taken)
    }

    /// Gives back memory that was set aside for other work, which now asks for it by itself.
    pub(crate) fn release(&mut self, bytes: usize) {
        self.try_reserve(self.bytes().saturating_sub(bytes));
    }

    pub(crate) fn bytes(&self) -> usize {
        self.reservation.bytes()
    }

    fn try_reserve(&mut self, bytes: usize) -> bool {
        let Admission { budget, cache, .. } = &*self.admission;
        loop {
            match self.reservation.try_resize(bytes) {
                Ok(()) => return true,
                Err(lacking) if lacking <= budget.idle() && cache.evict() => {}
                Err(_) => return false,
            }
        }
    }

    /// Charges a `value` to itself, so that it may outlive this permit.
    pub(crate) fn hold<T: Weighed>(&mut self, value: T) -> Held<T> {
        self.reservation.hold(value, None)
    }

    /// [Holds](Self::hold) a value that shares memory with a `base`.
    pub(crate) fn hold_on<T: Weighed, B>(&mut self, base: &Held<B>, value: T) -> Held<T> {
        self.reservation.hold(value, Some(&base.pin))
    }

    /// Starts `work` off the reactor: a cut in its lane, and all else on a thread of its own. The permit goes
    /// along, so it stays taken until the work has really ended, even if nobody waits for that.
    pub(crate) fn run<T: Send + 'static, W: FnOnce(Self) -> Result<T> + Send + 'static>(
        mut self,
        work: W,
    ) -> impl Future<Output = Result<T>> + use<T, W> {
        let (sender, receiver) = oneshot::channel();
        let name = if matches!(self.need.work, Work::Build { .. }) { "build" } else { "read" };
        let own = || Threads::own(name, self.admission.threads);
        let started = self.threads.take().map_or_else(own, Ok).map(|threads| {
            self.threads.insert(threads).pool.clone().spawn(move || {
                // It fails only if the caller has gone.
                let _ = sender.send(catch_unwind(AssertUnwindSafe(|| work(self))));
            });
        });
        async move {
            started?;
            let outcome = receiver.await.map_err(Error::internal)?;
            outcome.map_err(|payload| Error::panicked(&*payload))?
        }
    }

    /// Starts the other threads of work that [runs](Self::run) on its own, now that it has use for them.
    pub(crate) fn use_all_threads(&mut self) {
        // The workers bound the builds already.
        let is_build = matches!(self.need.work, Work::Build { .. });
        let spare = (!is_build).then_some(&self.admission.spare_threads);
        self.threads.iter_mut().for_each(|threads| threads.start_others(spare));
    }
}

/// The allowance against which some `work` of so many `bytes` counts, and with how much.
fn share_of(admission: &Admission, work: Work, bytes: usize) -> Option<(&Allowance, usize)> {
    let allowances = &admission.allowances;
    match work {
        Work::Answer { share } => Some((&allowances.answers, share)),
        Work::Labels { .. } | Work::Download(_) => {
            Some((&allowances.transfers, bytes.max(allowances.least_transfer)))
        }
        Work::Upload => Some((&allowances.reading, bytes)),
        Work::Cut(_) => Some((&allowances.cutting, bytes)).filter(|_| bytes > SMALL_CUT_BYTES),
        Work::Load | Work::Build { .. } | Work::Chunk | Work::Lookup => None,
    }
}

fn share_is_taken() -> Error {
    Error::busy("other requests of this client or its space take its share of the memory")
}

fn budget_is_taken() -> Error {
    Error::busy("its memory budget is taken by other work")
}
