//! The count of promised bytes, and the objects that are charged to it.

use std::any::Any;
use std::iter::successors;
use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::Ordering::{Relaxed, SeqCst};
use std::sync::atomic::{AtomicIsize, AtomicUsize};

use bytes::Bytes;

use crate::points::Locator;
use crate::profile::Profiler;
use crate::store::{Built, Facts, GraphRecord};
use crate::{Attributes, Curve, Graph, Hierarchy, Loads, Partition};

/// What an object takes beside its own heap: its fields, its charge and its entry in the cache.
pub(super) const OBJECT_BYTES: usize = 1024;

pub(crate) struct Budget {
    pub(super) limit: usize,
    reserved: AtomicUsize,
    /// The part of `reserved` that only the cache keeps. It is signed, as racing pins may report out of order.
    idle: AtomicIsize,
}

impl Budget {
    pub(super) fn new(limit: usize) -> Arc<Self> {
        Arc::new(Self { limit, reserved: 0.into(), idle: 0.into() })
    }

    pub(crate) fn reserved(&self) -> usize {
        self.reserved.load(Relaxed)
    }

    /// The bytes that emptying the cache would free.
    pub(super) fn idle(&self) -> usize {
        self.idle.load(Relaxed).max(0) as usize
    }

    /// An empty reservation, to be resized.
    pub(super) fn nothing(self: &Arc<Self>) -> Reservation {
        Reservation { budget: self.clone(), bytes: 0 }
    }
}

/// A part of the budget, which returns to it when dropped.
pub(super) struct Reservation {
    budget: Arc<Budget>,
    bytes: usize,
}

impl Reservation {
    pub(super) fn bytes(&self) -> usize {
        self.bytes
    }

    /// Grows within the limit, or shrinks. The error is how many bytes are lacking.
    pub(super) fn try_resize(&mut self, bytes: usize) -> Result<(), usize> {
        let Budget { limit, reserved, .. } = &*self.budget;
        let after = |before: usize| (before - self.bytes).saturating_add(bytes);
        let admit = |before| Some(after(before)).filter(|&all| all <= before.max(*limit));
        reserved.fetch_update(Relaxed, Relaxed, admit).map_err(|before| after(before) - limit)?;
        self.bytes = bytes;
        Ok(())
    }

    /// Moves the bytes of a `value` to the value itself. They exist, so they count even if this has fewer.
    /// A value that shares memory with a `base` keeps that charged too.
    pub(super) fn hold<T: Weighed>(&mut self, value: T, base: Option<&Pin>) -> Held<T> {
        let bytes = T::WEIGH(&value) + OBJECT_BYTES;
        self.budget.reserved.fetch_add(bytes.saturating_sub(self.bytes), Relaxed);
        self.bytes = self.bytes.saturating_sub(bytes);
        let charge = Charge {
            reservation: Self { budget: self.budget.clone(), bytes },
            pins: 0.into(),
            dependents: 0.into(),
            base: base.map(|base| base.0.clone()),
        };
        charge.count_as_idle(1);
        charge.base.iter().for_each(|base| _ = base.dependents.fetch_add(1, SeqCst));
        Held { value: Arc::new(value), pin: Pin::on(Arc::new(charge)) }
    }
}

impl Drop for Reservation {
    fn drop(&mut self) {
        self.budget.reserved.fetch_sub(self.bytes, Relaxed);
    }
}

/// The bytes of one object. Whoever owns the object owns its charge, so the two are dropped together.
struct Charge {
    reservation: Reservation,
    /// How many [`Held`] there are of the object, or of one that is based on it.
    pins: AtomicUsize,
    /// How many objects are based on it.
    dependents: AtomicUsize,
    base: Option<Arc<Charge>>,
}

impl Charge {
    fn with_bases(&self) -> impl Iterator<Item = &Self> {
        successors(Some(self), |charge| charge.base.as_deref())
    }

    fn count_as_idle(&self, sign: isize) {
        let Reservation { budget, bytes } = &self.reservation;
        budget.idle.fetch_add(sign * bytes.cast_signed(), Relaxed);
    }
}

impl Drop for Charge {
    fn drop(&mut self) {
        self.count_as_idle(-1);
        self.base.iter().for_each(|base| _ = base.dependents.fetch_sub(1, SeqCst));
    }
}

/// Marks an object and its bases as in use.
pub(super) struct Pin(Arc<Charge>);

impl Pin {
    fn on(charge: Arc<Charge>) -> Self {
        let were_idle = charge.with_bases().filter(|it| it.pins.fetch_add(1, SeqCst) == 0);
        were_idle.for_each(|it| it.count_as_idle(-1));
        Self(charge)
    }
}

impl Drop for Pin {
    fn drop(&mut self) {
        let are_idle = self.0.with_bases().filter(|it| it.pins.fetch_sub(1, SeqCst) == 1);
        are_idle.for_each(|it| it.count_as_idle(1));
    }
}

/// An object that is in use. It is charged to the budget once, however many hold it, and is not evicted.
pub(crate) struct Held<T> {
    /// Only an object that has this one as its base may keep a clone.
    pub(super) value: Arc<T>,
    pub(super) pin: Pin,
}

impl<T> Held<T> {
    /// The bytes that holding it keeps charged, those of its bases included.
    pub(crate) fn bytes(&self) -> usize {
        self.pin.0.with_bases().map(|charge| charge.reservation.bytes).sum()
    }
}

impl<T> Clone for Held<T> {
    fn clone(&self) -> Self {
        Self { value: self.value.clone(), pin: Pin::on(self.pin.0.clone()) }
    }
}

impl<T> Deref for Held<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

/// An object as the cache owns it, which is no use of it.
pub(super) struct Cached {
    value: Arc<dyn Any + Send + Sync>,
    charge: Arc<Charge>,
}

impl Cached {
    pub(super) fn of(held: &Held<impl Weighed>) -> Self {
        Self { value: held.value.clone(), charge: held.pin.0.clone() }
    }

    pub(super) fn hold<T: Weighed>(&self) -> Option<Held<T>> {
        Some(Held { value: self.value.clone().downcast().ok()?, pin: Pin::on(self.charge.clone()) })
    }

    pub(super) fn bytes(&self) -> usize {
        self.charge.reservation.bytes
    }

    /// Whether dropping this would free its bytes.
    pub(super) fn is_evictable(&self) -> bool {
        self.charge.pins.load(SeqCst) == 0 && self.charge.dependents.load(SeqCst) == 0
    }
}

/// An object that can be held.
pub(crate) trait Weighed: Any + Send + Sync {
    /// The bytes that it has on the heap, without those of its base.
    const WEIGH: fn(&Self) -> usize;
}

macro_rules! weighed {
    ($($object:ty: $weigh:expr,)*) => {
        $(impl Weighed for $object { const WEIGH: fn(&Self) -> usize = $weigh; })*
    };
}

weighed! {
    Attributes: Self::heap_size,
    Built: Self::storing_peak,
    Bytes: Self::len,
    Curve: Self::heap_size,
    Facts: Self::own_size,
    Graph: Self::heap_size,
    GraphRecord: |record| record.heap_size,
    Hierarchy: Self::heap_size,
    Loads: Self::heap_size,
    Locator: Self::heap_size,
    Partition: Self::heap_size,
    Profiler: Self::heap_size,
    Vec<Partition>: |levels| size_of_val(&levels[..]) + levels.iter().map(Partition::heap_size).sum::<usize>(),
    usize: |_| 0,
}
