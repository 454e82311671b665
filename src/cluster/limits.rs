//! Hard limits on the [size](super::sizes) of a cluster, and the numbers of clusters that they allow.

use std::ops::RangeInclusive;

use super::cut_index::CutIndex;
use super::loads::Sum;
use super::{CutError, CutOptions, Loads, Partition, RequestError};
use crate::Strings;
use crate::advice::{Message, Quoted};

/// Every cluster has a size from `least` to `most`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct SizeLimits {
    pub(super) least: u64,
    pub(super) most: u64,
}

impl SizeLimits {
    /// The limits that every partition meets.
    pub(super) const NONE: Self = Self { least: 1, most: u64::MAX };

    pub(super) fn has_most(self) -> bool {
        self.most < u64::MAX
    }

    /// By how much a cluster of `size` is too large or too small.
    #[inline]
    pub(super) fn violation(self, size: u64) -> u64 {
        size.saturating_sub(self.most).max(self.least.saturating_sub(size))
    }

    /// The k at which clusters within the limits can add up to a `total`. There may be none.
    pub(super) fn ks(self, total: u64) -> RangeInclusive<usize> {
        let saturate = |k: u64| usize::try_from(k).unwrap_or(usize::MAX);
        saturate(total.div_ceil(self.most))..=saturate(total / self.least)
    }
}

impl CutIndex {
    /// The limits of `options`, without any that no partition of the first `nodes` positions could break.
    pub(super) fn limits(&self, options: &CutOptions, nodes: usize) -> SizeLimits {
        let in_nodes = SizeLimits {
            least: options.min_size.map_or(1, |least| least as u64),
            most: options.max_size.map_or(u64::MAX, |most| most as u64),
        };
        let limits = self.sizes.as_ref().map_or(in_nodes, |sizes| sizes.limits(options));
        let binds = limits.most < self.total_size(nodes);
        SizeLimits { most: if binds { limits.most } else { u64::MAX }, ..limits }
    }

    /// The k at which the arithmetic lets the first `nodes` positions meet the limits of `options`. Without
    /// loads, some partition then does.
    pub(super) fn ks(&self, options: &CutOptions, nodes: usize) -> RangeInclusive<usize> {
        let (first, last) = self.limits(options, nodes).ks(self.total_size(nodes)).into_inner();
        first.min(nodes)..=last.min(nodes)
    }

    /// The `options` without the size limits that no partition of the first `nodes` positions into `k` clusters
    /// could break. A limit changes the tree, the start and the moves, so one that cannot bind must be gone first.
    pub(super) fn binding(&self, options: &CutOptions, nodes: usize, k: usize) -> CutOptions {
        let Some(sizes) = &self.sizes else { return options.binding(nodes, k) };
        let limits = self.limits(options, nodes);
        let has_light = k > 1 && sizes.each()[..nodes].iter().any(|&size| size < limits.least);
        CutOptions {
            min_size: options.min_size.filter(|_| has_light),
            max_size: options.max_size.filter(|_| limits.has_most()),
            ..*options
        }
    }

    /// Refuses a `k` at which the first `nodes` positions have no partition, with the arithmetic.
    pub(super) fn check_k(
        &self,
        options: &CutOptions,
        nodes: usize,
        k: usize,
        loads: Option<&Loads>,
    ) -> Result<(), CutError> {
        if !(1..=nodes).contains(&k) {
            return Err(CutError::KOutOfRange { k, max: nodes });
        }
        let ks = self.ks(options, nodes);
        if ks.contains(&k) {
            return Ok(());
        }
        let total = loads.map(|loads| {
            let mut sum = Sum::default();
            self.layout.node[..nodes].iter().for_each(|&it| sum.add(loads.values()[it as usize]));
            sum.rounded()
        });
        Err(CutError::Impossible(no_sum(options, k, ks, nodes, total)))
    }

    /// Refuses a most size that one of the first `nodes` positions exceeds by itself.
    pub(super) fn check_heaviest(
        &self,
        options: &CutOptions,
        nodes: usize,
        (loads, ids): (&Loads, &Strings),
    ) -> Result<(), CutError> {
        let load = |node: u32| loads.values()[node as usize];
        let heaviest =
            self.layout.node[..nodes].iter().max_by(|&&a, &&b| load(a).total_cmp(&load(b)));
        match heaviest.zip(options.max_size) {
            Some((&node, most)) if load(node) > most as f64 => {
                let (id, load) = (Quoted(ids.get(node)), load(node));
                let message =
                    Message::new(format!("the node {id} alone has a load of {load}, over "))
                        .mention("max_size", most);
                Err(impossible(allow(message, None, Some(load))))
            }
            _ => Ok(()),
        }
    }
}

/// The refusal of a `k` outside the `ks` at which the sizes can add up: so many `nodes`, or else a `load`.
fn no_sum(
    options: &CutOptions,
    k: usize,
    ks: RangeInclusive<usize>,
    nodes: usize,
    load: Option<f64>,
) -> RequestError {
    let mean = load.unwrap_or(nodes as f64) / k as f64;
    let sum = |each: usize| match (k as u128 * each as u128, load) {
        (sum, None) => format!("{sum} nodes, and there are {nodes}"),
        (sum, Some(load)) => format!("a load of {sum}, and the nodes have {load}"),
    };
    let start = Message::new(format!("{k} clusters of "));
    let message = if k < *ks.start() {
        let most = options.max_size.unwrap_or_default();
        let cause = start.mention("max_size", most).then(format!(" hold at most {}", sum(most)));
        allow(cause, None, Some(mean))
    } else {
        let least = options.min_size.unwrap_or_default();
        let cause = start.mention("min_size", least).then(format!(" take at least {}", sum(least)));
        allow(cause, Some(mean), None)
    };
    RequestError(if ks.is_empty() {
        message.then(". No other k meets these limits either")
    } else {
        message.then(", or ask for ").offer("k", k.clamp(*ks.start(), *ks.end()))
    })
}

/// Goes on from a `cause` to the limits that admit a cluster which is as `light`, and one as `heavy`.
fn allow(cause: Message, light: Option<f64>, heavy: Option<f64>) -> Message {
    let without_least = |cause: Message| cause.then("; leave out ").blame("min_size");
    match (light.map(f64::floor), heavy.map(f64::ceil)) {
        (Some(0.0), None) => without_least(cause),
        (Some(0.0), Some(most)) => without_least(cause).then(", and allow ").ask("max_size", most),
        (Some(least), None) => cause.then("; allow ").offer("min_size", least),
        (Some(least), Some(most)) => {
            cause.then("; allow ").offer("min_size", least).and("max_size", most)
        }
        (None, Some(most)) => cause.then("; allow ").offer("max_size", most),
        (None, None) => cause,
    }
}

fn impossible(message: Message) -> CutError {
    CutError::Impossible(RequestError(message))
}

impl Partition {
    /// Refuses it if the load of a cluster breaks a limit. Whether any partition meets them is the problem of bin
    /// packing, so the refusal tells the nearest that was reached.
    pub(super) fn check_loads(&self) -> Result<(), CutError> {
        let loads = || self.clusters.iter().filter_map(|cluster| cluster.load);
        let (lightest, heaviest) = (loads().fold(f64::MAX, f64::min), loads().fold(0.0, f64::max));
        let light = Some(lightest)
            .filter(|&it| self.options.min_size.is_some_and(|least| it < least as f64));
        let heavy =
            Some(heaviest).filter(|&it| self.options.max_size.is_some_and(|most| it > most as f64));
        if light.or(heavy).is_none() {
            return Ok(());
        }
        let cause = format!(
            "no {} clusters were found whose loads meet the size limits, and there may be none; the \
             nearest have loads from {lightest} to {heaviest}",
            self.k()
        );
        Err(impossible(allow(cause.into(), light, heavy)))
    }
}

impl CutOptions {
    /// The options that are [binding](CutIndex::binding) if each node counts once.
    pub(super) fn binding(&self, nodes: usize, k: usize) -> Self {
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
    fn a_k_is_allowed_exactly_if_some_sizes_add_up() {
        for (least, most, nodes) in (0..500).map(|at| (1 + at % 5, 5 + at / 5 % 4, 1 + at / 20)) {
            let (mut sums, ks) = (vec![0], SizeLimits { least, most }.ks(nodes));
            for k in 1..=nodes as usize {
                sums = sums.iter().flat_map(|sum| sum + least..=sum + most).collect();
                sums.sort_unstable();
                sums.dedup();
                assert_eq!(
                    ks.contains(&k),
                    sums.contains(&nodes),
                    "{least}..={most}, {nodes}, {k}"
                );
            }
        }
    }

    #[test]
    fn a_refusal_shows_its_arithmetic() {
        let options = CutOptions { min_size: Some(10), max_size: Some(20), ..Default::default() };
        let refusal = |k, load| no_sum(&options, k, 6..=11, 115, load).to_string();
        assert_eq!(
            refusal(2, None),
            "2 clusters of max_size=20 hold at most 40 nodes, and there are 115; allow \
             max_size=58, or ask for k=6"
        );
        assert_eq!(
            refusal(30, None),
            "30 clusters of min_size=10 take at least 300 nodes, and there are 115; allow \
             min_size=3, or ask for k=11"
        );
        assert_eq!(
            refusal(5, Some(110.5)),
            "5 clusters of max_size=20 hold at most a load of 100, and the nodes have 110.5; allow \
             max_size=23, or ask for k=6"
        );
    }
}
