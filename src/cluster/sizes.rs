//! Loads as whole numbers, whose sums are exact in any order.
//!
//! Refinement knows only *sizes*. Without loads each node has the size 1. With them it has so many *units*,
//! which are fine enough for the total to fill 61 bits.

use super::{CutOptions, Loads, limits::SizeLimits};

const TOTAL_BITS: i32 = 61;

/// The size of each node, in some order.
#[derive(Debug, Clone)]
pub(super) struct Sizes {
    /// None is 0, so that a cluster of any size has a node.
    each: Vec<u64>,
    /// The sum before each node, and then the total.
    before: Vec<u64>,
    /// The units in a load of 1. It is a power of two, so whole loads lose nothing.
    scale: f64,
    /// The most that rounding can have changed a sum by. The limits are so much wider.
    slack: u64,
}

impl Sizes {
    /// The sizes of some `nodes` that have these `loads`.
    pub(super) fn of(loads: &Loads, nodes: &[u32]) -> Self {
        let total_bits = (loads.total() + 1.0).log2().ceil() as i32;
        let scale = 2_f64.powi(TOTAL_BITS - total_bits);
        let units = |&node: &u32| ((loads.values()[node as usize] * scale).round() as u64).max(1);
        Self::new(nodes.iter().map(units).collect(), scale, nodes.len() as u64)
    }

    fn new(each: Vec<u64>, scale: f64, slack: u64) -> Self {
        let mut before = vec![0; each.len() + 1];
        each.iter().enumerate().for_each(|(at, own)| before[at + 1] = before[at] + own);
        Self { each, before, scale, slack }
    }

    /// The sizes at some of its `places`.
    pub(super) fn select(&self, places: &[u32]) -> Self {
        Self::new(places.iter().map(|&at| self.each[at as usize]).collect(), self.scale, self.slack)
    }

    pub(super) fn each(&self) -> &[u64] {
        &self.each
    }

    /// The sum of the sizes before the place `at`, which may be one past the last.
    pub(super) fn before(&self, at: u32) -> u64 {
        self.before[at as usize]
    }

    /// The load of so many `units`, up to rounding.
    pub(super) fn load(&self, units: u64) -> f64 {
        units as f64 / self.scale
    }

    /// The limits of `options` in units.
    pub(super) fn limits(&self, options: &CutOptions) -> SizeLimits {
        let units = |load: usize| (load as f64 * self.scale) as u64;
        SizeLimits {
            least: options.min_size.map_or(1, |it| units(it).saturating_sub(self.slack).max(1)),
            most: options.max_size.map_or(u64::MAX, |it| units(it).saturating_add(self.slack)),
        }
    }

    pub(super) fn heap_size(&self) -> usize {
        size_of_val(&*self.each) + size_of_val(&*self.before)
    }
}
