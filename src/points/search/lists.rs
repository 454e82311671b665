//! The nearest neighbours that have been found so far.

use super::kernel::Real;

/// They are ordered by distance and then by position, so no two are equal.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(in crate::points) struct Neighbor<T> {
    /// Squared.
    pub(in crate::points) distance: T,
    pub(in crate::points) position: u32,
}

impl<T: Real> Neighbor<T> {
    /// What a list is filled with at first.
    pub(super) fn nobody() -> Self {
        Self { distance: T::infinity(), position: u32::MAX }
    }
}

/// Puts `new` in its place in the sorted `list`, unless it is there already or comes after the last.
/// So a list ends up the same in whatever order its neighbours are offered.
#[inline]
pub(super) fn offer<T: Real>(list: &mut [Neighbor<T>], new: Neighbor<T>) {
    let mut at = list.len();
    while at > 0 && new < list[at - 1] {
        at -= 1;
    }
    if at < list.len() && (at == 0 || list[at - 1] != new) {
        list.copy_within(at..list.len() - 1, at + 1);
        list[at] = new;
    }
}

/// The squared distance beyond which a `list` takes nobody.
#[inline]
pub(super) fn limit<T: Real>(list: &[Neighbor<T>]) -> T {
    list[list.len() - 1].distance
}
