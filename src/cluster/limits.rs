//! Hard limits on the nodes of a cluster, and the numbers of clusters that they allow.

use std::ops::RangeInclusive;

use super::{CutError, CutOptions, RequestError};
use crate::advice::Message;

/// Every cluster has from `least` to `most` nodes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct SizeLimits {
    pub(super) least: u32,
    pub(super) most: u32,
}

impl SizeLimits {
    /// The limits that every partition meets.
    pub(super) const NONE: Self = Self { least: 1, most: u32::MAX };

    /// The limits of `options`, without any that no partition of so many `nodes` could break.
    pub(super) fn of(options: &CutOptions, nodes: usize) -> Self {
        let most = options.max_size.filter(|&most| most < nodes);
        let saturate = |size: usize| u32::try_from(size).unwrap_or(u32::MAX);
        Self { least: options.min_size.map_or(1, saturate), most: most.map_or(u32::MAX, saturate) }
    }

    /// The nodes that a cluster of `size` has too many or too few.
    #[inline]
    pub(super) fn violation(self, size: u32) -> u32 {
        size.saturating_sub(self.most).max(self.least.saturating_sub(size))
    }

    /// The k at which some partition of so many `nodes` meets the limits. There may be none.
    pub(super) fn ks(self, nodes: usize) -> RangeInclusive<usize> {
        nodes.div_ceil(self.most as usize)..=nodes / self.least as usize
    }

    /// Refuses a `k` outside [`ks`](Self::ks), with the arithmetic.
    pub(super) fn check(self, nodes: usize, k: usize) -> Result<(), RequestError> {
        let (ks, Self { least, most }) = (self.ks(nodes), self);
        let (held, needed) = (k as u64 * u64::from(most), k as u64 * u64::from(least));
        let start = Message::new(format!("{k} clusters of "));
        let message = if k < *ks.start() {
            start
                .mention("max_size", most)
                .then(format!(" hold at most {held} nodes, and there are {nodes}; allow "))
                .offer("max_size", nodes.div_ceil(k))
        } else if k > *ks.end() {
            start
                .mention("min_size", least)
                .then(format!(" take at least {needed} nodes, and there are {nodes}; allow "))
                .offer("min_size", nodes / k)
        } else {
            return Ok(());
        };
        Err(RequestError(if ks.is_empty() {
            message.then(". No other k meets these limits either")
        } else {
            let nearest = k.clamp(*ks.start(), *ks.end());
            message.then(", or ask for ").offer("k", nearest)
        }))
    }
}

impl CutOptions {
    /// Refuses a `k` at which so many `nodes` have no partition.
    pub(super) fn check_k(&self, nodes: usize, k: usize) -> Result<(), CutError> {
        if !(1..=nodes).contains(&k) {
            return Err(CutError::KOutOfRange { k, max: nodes });
        }
        SizeLimits::of(self, nodes).check(nodes, k).map_err(CutError::Impossible)
    }

    /// These options without the size limits that no partition of so many `nodes` into `k` clusters could
    /// break. A limit changes the tree, the start and the moves, so one that cannot bind must be gone first.
    pub(crate) fn binding(&self, nodes: usize, k: usize) -> Self {
        let (smallest, largest) = (if k > 1 { 1 } else { nodes }, (nodes + 1).saturating_sub(k));
        Self {
            min_size: self.min_size.filter(|&least| least > smallest),
            max_size: self.max_size.filter(|&most| most < largest),
            ..*self
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_k_is_refused_exactly_if_no_sizes_add_up() {
        for (least, most, nodes) in (0..500).map(|at| (1 + at % 5, 5 + at / 5 % 4, 1 + at / 20)) {
            let mut sums = vec![0];
            for k in 1..=nodes {
                sums = sums.iter().flat_map(|sum| sum + least..=sum + most).collect();
                sums.sort_unstable();
                sums.dedup();
                let checked = SizeLimits { least, most }.check(nodes as usize, k as usize);
                assert_eq!(
                    checked.is_ok(),
                    sums.contains(&nodes),
                    "{least}..={most}, {nodes}, {k}"
                );
            }
        }
    }

    #[test]
    fn a_refusal_shows_its_arithmetic() {
        let refusal = |k| SizeLimits { least: 10, most: 20 }.check(115, k).unwrap_err().to_string();
        assert_eq!(
            refusal(2),
            "2 clusters of max_size=20 hold at most 40 nodes, and there are 115; allow \
             max_size=58, or ask for k=6"
        );
        assert_eq!(
            refusal(30),
            "30 clusters of min_size=10 take at least 300 nodes, and there are 115; allow \
             min_size=3, or ask for k=11"
        );
    }
}
