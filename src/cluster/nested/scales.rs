//! The values of k at which a graph has levels of its own.

use std::ops::RangeInclusive;

use crate::cluster::curve::MapEquation;
use crate::cluster::cutter::Cutter;

/// Nobody reads more levels than this.
pub(super) const MOST_SCALES: usize = 6;
/// A scale within this factor of another says nothing new.
const DISTINCT: f64 = 1.5;

impl Cutter<'_> {
    /// The ascending scales within `ks`, of which the last is always one. The others are `auto`, and each k whose
    /// clusters best group those of the scale below, by the map equation.
    pub(in crate::cluster) fn scales(self, ks: RangeInclusive<usize>) -> Vec<usize> {
        let finest = *ks.end();
        let map = MapEquation::new(self.index, self.nodes, finest);
        let coarser = |&k: &usize| Some(map.coarser(k)).filter(|&above| 2 * above <= k);
        let auto = self.suggested_k();
        let mut scales = vec![finest];
        scales.extend(Some(auto).filter(|auto| ks.contains(auto) && *auto < finest));
        for k in std::iter::successors(Some(finest), coarser).filter(|k| ks.contains(k)) {
            let is_distinct =
                |&other: &usize| k.max(other) as f64 >= DISTINCT * k.min(other) as f64;
            if scales.len() < MOST_SCALES && scales.iter().all(is_distinct) {
                scales.push(k);
            }
        }
        scales.sort_unstable();
        scales
    }
}
