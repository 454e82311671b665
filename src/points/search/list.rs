//! A point's list of its nearest neighbours so far, which is sorted and names no point twice.
//!
//! A list ends up the same in whatever order its neighbours are offered, one by one or together.

use super::kernel::Real;
use crate::control::tally;

/// An entry of a point's list. Entries are ordered by distance and then by position, so none tie.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Neighbor<T> {
    /// The squared distance.
    pub(crate) distance: T,
    pub(crate) position: u32,
}

impl<T: Real> Neighbor<T> {
    /// The placeholder that a list is filled with at first.
    pub(crate) fn vacant() -> Self {
        Self { distance: T::infinity(), position: u32::MAX }
    }

    /// Its place in the order. No distance is negative, so its bits sort as it does, and need no branch.
    #[inline]
    fn rank(&self) -> u128 {
        u128::from(self.distance.as_().to_bits()) << u32::BITS | u128::from(self.position)
    }
}

/// The squared distance beyond which a `list` takes no entry.
#[inline]
pub(crate) fn limit<T: Real>(list: &[Neighbor<T>]) -> T {
    list[list.len() - 1].distance
}

/// Puts `new` in its place in the `list`, unless it is there already or comes after the last.
#[inline]
pub(crate) fn offer<T: Real>(list: &mut [Neighbor<T>], new: Neighbor<T>) {
    if new.distance <= limit(list)
        && let Err(at) = list.binary_search_by_key(&new.rank(), Neighbor::rank)
        && at < list.len()
    {
        tally(list.len() - at);
        list.copy_within(at..list.len() - 1, at + 1);
        list[at] = new;
    }
}

/// [Offers](offer) all of `new`, which differ, and leaves it empty. One by one, each would shift much of
/// the list, and the time would grow with the square of its length.
pub(super) fn offer_all<T: Real>(list: &mut [Neighbor<T>], new: &mut Vec<Neighbor<T>>) {
    tally(new.len() + list.len());
    if new.len() > list.len() {
        new.select_nth_unstable_by_key(list.len(), Neighbor::rank);
        new.truncate(list.len());
    }
    new.sort_unstable_by_key(Neighbor::rank);
    let mut known = list.iter().peekable();
    new.retain(|entry| {
        while known.next_if(|known| known.rank() < entry.rank()).is_some() {}
        known.peek().is_some_and(|&known| known != entry)
    });
    // The two are merged from their ends, so that no entry is overwritten before it has moved.
    let mut old = list.len();
    while let Some(&last) = new.last() {
        let at = old + new.len() - 1;
        let entry = if old > 0 && list[old - 1].rank() > last.rank() {
            old -= 1;
            list[old]
        } else {
            new.pop();
            last
        };
        if let Some(place) = list.get_mut(at) {
            *place = entry;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_holds_the_nearest_of_all_that_were_offered() {
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let point = |position| Neighbor { distance: f32::from(rng.u8(..12)), position };
            let points: Vec<_> = (0..40).map(point).collect();
            let mut list = vec![Neighbor::vacant(); rng.usize(1..20)];
            let mut expected = list.clone();
            for _ in 0..6 {
                let count = rng.usize(..30);
                let mut new = rng.choose_multiple(points.iter().copied(), count);
                expected.extend(new.iter().filter(|it| !expected.contains(it)).collect::<Vec<_>>());
                expected.sort_by(|a, b| {
                    a.distance.total_cmp(&b.distance).then(a.position.cmp(&b.position))
                });
                if rng.bool() {
                    offer_all(&mut list, &mut new);
                } else {
                    new.into_iter().for_each(|entry| offer(&mut list, entry));
                }
                assert!(list == expected[..list.len()], "seed {seed}");
            }
        }
    }
}
