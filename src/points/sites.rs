//! Equal points, which share a *site* and are searched as one.

use std::cmp::Ordering;

use rayon::prelude::*;

/// Some points, site by site.
pub(super) struct Sites {
    points: Vec<u32>,
    /// Where each site begins in `points`, and then where the last ends.
    starts: Vec<u32>,
}

impl Sites {
    /// Sorts `points` into sites, within which they keep their order.
    pub(super) fn of(mut points: Vec<u32>, compare: impl Fn(u32, u32) -> Ordering + Sync) -> Self {
        points.par_sort_by(|&a, &b| compare(a, b));
        let mut starts = vec![0];
        for members in points.chunk_by(|&a, &b| compare(a, b).is_eq()) {
            starts.push(starts[starts.len() - 1] + members.len() as u32);
        }
        Self { points, starts }
    }

    pub(super) fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub(super) fn members(&self, site: u32) -> &[u32] {
        &self.points[self.starts[site as usize] as usize..self.starts[site as usize + 1] as usize]
    }

    /// The point that stands for each site.
    pub(super) fn firsts(&self) -> Vec<u32> {
        (0..self.len() as u32).map(|site| self.members(site)[0]).collect()
    }

    /// The site of each point, if all points from 0 on were sorted.
    pub(super) fn numbers(&self) -> Vec<u32> {
        let mut numbers = vec![0; self.points.len()];
        for site in 0..self.len() as u32 {
            self.members(site).iter().for_each(|&point| numbers[point as usize] = site);
        }
        numbers
    }
}
