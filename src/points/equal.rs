//! Equal points, which are searched as one. No tree could part them, and among so many ties all would
//! choose the same few.

use std::cmp::Ordering;

use rayon::prelude::*;

use super::choices::Choices;
use super::search::{Found, Real, Rows};

/// The points in *classes* of equal coordinates.
pub(super) struct EqualPoints {
    /// All points, in the order of their coordinates.
    points: Vec<u32>,
    /// Where each class begins in `points`, and then where the last ends.
    starts: Vec<u32>,
}

impl EqualPoints {
    /// Sorts `points` into classes, within which they keep their order.
    pub(super) fn of<T: Real>(rows: &Rows<T>, mut points: Vec<u32>) -> Self {
        let compare =
            |a: u32, b: u32| rows.get(a).partial_cmp(rows.get(b)).unwrap_or(Ordering::Equal);
        points.par_sort_by(|&a, &b| compare(a, b));
        let mut starts = vec![0];
        for class in points.chunk_by(|&a, &b| compare(a, b).is_eq()) {
            starts.push(starts[starts.len() - 1] + class.len() as u32);
        }
        Self { points, starts }
    }

    /// One point of each class.
    pub(super) fn firsts(&self) -> Vec<u32> {
        (0..self.starts.len() - 1).map(|class| self.members(class as u32)[0]).collect()
    }

    /// Has each point choose so many `neighbors`: first in its own class, then in those that were
    /// `found` for it.
    pub(super) fn choices<T: Real>(&self, found: &Found<T>, neighbors: usize) -> Choices {
        let mut class_of = vec![0; self.points.len()];
        self.firsts()
            .into_iter()
            .zip(0..)
            .for_each(|(first, class)| class_of[first as usize] = class);
        let classes: Vec<&[u32]> =
            found.order.iter().map(|&it| self.members(class_of[it as usize])).collect();
        let (mut choices, mut chosen) = (Choices::default(), Vec::new());
        for (position, own) in classes.iter().enumerate() {
            let strides = strides(own.len(), neighbors);
            for (at, &point) in own.iter().enumerate() {
                chosen.clear();
                chosen.extend(strides.iter().map(|stride| (own[(at + stride) % own.len()], 0.0)));
                for near in found.list(position) {
                    let (class, distance) =
                        (classes[near.position as usize], near.distance.as_().sqrt());
                    // Each begins elsewhere, so that no member is chosen by all.
                    let (before, after) = class.split_at((position + at) % class.len());
                    let members = after.iter().chain(before).take(neighbors - chosen.len());
                    chosen.extend(members.map(|&member| (member, distance)));
                }
                choices.add(point, &chosen);
            }
        }
        choices
    }

    fn members(&self, class: u32) -> &[u32] {
        &self.points[self.starts[class as usize] as usize..self.starts[class as usize + 1] as usize]
    }
}

/// How far on in a class of `size` its members find their neighbours. The first stride keeps it in
/// one piece. The others are random, since those of a ring would leave it cheap to cut.
fn strides(size: usize, neighbors: usize) -> Vec<usize> {
    let (mut strides, mut rng) = (Vec::from_iter(1..size), fastrand::Rng::with_seed(0));
    for at in 1..neighbors.min(size - 1) {
        strides.swap(at, rng.u32(at as u32..size as u32 - 1) as usize);
    }
    strides.truncate(neighbors);
    strides
}
