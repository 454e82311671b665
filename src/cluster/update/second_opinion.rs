//! A new cut of today's graph, at the scale of the given labels.
//!
//! It proposes the splits and merges, and has a veto on them. Alone it would be no update, since it also changes
//! wherever the smallest difference tips a choice.

use super::tuning::{CRUMB, MARGIN, MOST_ASKED, NEAR_AUTO};
use crate::cluster::Cancelled;
use crate::cluster::accumulator::NOWHERE;
use crate::cluster::curve::MapEquation;
use crate::cluster::cutter::Cutter;
use crate::cluster::given::Given;
use crate::cluster::level::Grouping;
use crate::cluster::partition::flows;
use crate::cluster::refine::Task;

pub(super) struct Opinion<'a> {
    pub(super) clusters: Grouping,
    /// Its criterion has the scale of the given clusters.
    pub(super) task: Task<'a>,
    pub(super) hurdles: Hurdles,
}

/// What it takes for two sides to be apart, as a gain under the criterion of the new cut.
#[derive(Clone, Copy)]
pub(super) struct Hurdles {
    /// To split, they must clearly beat the first split that the new cut has left out.
    pub(super) split: f64,
    /// To stay apart, they need only pay, or cost no more than the last split that it has made.
    pub(super) stay: f64,
}

impl<'a> Opinion<'a> {
    fn new(cutter: Cutter<'a>, clusters: Grouping) -> Self {
        let (k, objective) = (clusters.count, cutter.options.objective());
        let scores = cutter.index.scores(cutter.options.scope);
        let gain = |k: usize| match (1..cutter.nodes).contains(&k) {
            true => (objective.definition().split_gain)(&scores, k),
            false => 0.0,
        };
        let hurdles = Hurdles { split: gain(k).max(MARGIN * gain(k)), stay: gain(k - 1).min(0.0) };
        Self { clusters, task: cutter.task(k), hurdles }
    }
}

/// The opinions on some given levels, or on one partition.
pub(super) enum Verdict<'a> {
    /// A new cut gives just these labels.
    Current,
    /// It does, but `auto` has a few more clusters. Either their k was asked for, or one has grown apart.
    Outgrown(Vec<Opinion<'a>>),
    Outdated(Vec<Opinion<'a>>),
}

impl<'a> Verdict<'a> {
    pub(super) fn on_partition(cutter: Cutter<'a>, given: &Given<'_>) -> Result<Self, Cancelled> {
        let (k, scale) = (given.k(), scale(cutter, given));
        let may_be_current = is_complete(given) && cutter.allowed(k) == k;
        let at_k = may_be_current.then(|| cutter.cut(k)).transpose()?;
        let is_current = at_k.as_ref().is_some_and(|clusters| is_same(given, clusters));
        Self::new(is_current, scale > k && !cutter.options.has_size_limits(), || {
            let fresh_k = cutter.allowed(cutter.k_within_limits(scale)?);
            let clusters = at_k.filter(|_| fresh_k == k).map_or_else(|| cutter.cut(fresh_k), Ok)?;
            Ok(vec![Opinion::new(cutter, clusters)])
        })
    }

    pub(super) fn on_levels(cutter: Cutter<'a>, given: &[Given<'_>]) -> Result<Self, Cancelled> {
        let uncapped = cutter.uncapped();
        // Under a most size, the first level leads to the others.
        let top = if cutter.options.max_size.is_some() { &given[..1] } else { given };
        let scales: Vec<usize> = top.iter().map(|given| scale(uncapped, given)).collect();
        let is_current = given.iter().all(is_complete) && are_current(cutter, given)?;
        Self::new(is_current, scales.iter().zip(top).any(|(&scale, it)| scale > it.k()), || {
            let fresh = cutter.with_divisions(nest(cutter, scales.iter().copied())?)?;
            let (last, above) = (&fresh[fresh.len() - 1], &given[..given.len() - 1]);
            let nearest = |given: &Given<'_>| {
                let distance = |it: &&Grouping| (it.count as f64 / given.k() as f64).ln().abs();
                fresh.iter().min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(last)
            };
            let above = above.iter().map(|given| Opinion::new(uncapped, nearest(given).clone()));
            Ok(above.chain([Opinion::new(cutter, last.clone())]).collect())
        })
    }

    fn new(
        is_current: bool,
        is_outgrown: bool,
        opinions: impl FnOnce() -> Result<Vec<Opinion<'a>>, Cancelled>,
    ) -> Result<Self, Cancelled> {
        Ok(match (is_current, is_outgrown) {
            (true, false) => Self::Current,
            (true, true) => Self::Outgrown(opinions()?),
            (false, _) => Self::Outdated(opinions()?),
        })
    }
}

/// Whether new levels are just the `given` ones, which are complete.
fn are_current(cutter: Cutter<'_>, given: &[Given<'_>]) -> Result<bool, Cancelled> {
    let begin_with = |levels: &[Grouping]| given.iter().zip(levels).all(|(a, b)| is_same(a, b));
    // Under a most size, the labels do not tell which levels were asked for by their k.
    let asked = match cutter.options.max_size {
        Some(_) => 1..=given.len().min(MOST_ASKED),
        None => given.len()..=given.len(),
    };
    for count in asked {
        let mut top = nest(cutter, given[..count].iter().map(Given::k))?;
        if !begin_with(&top) {
            top = cutter.reconcile(top)?;
        }
        if begin_with(&top) {
            let levels = cutter.with_divisions(top)?;
            if levels.len() == given.len() && begin_with(&levels) {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

/// New levels at the nearest `ks` that a least size allows.
fn nest(cutter: Cutter<'_>, ks: impl Iterator<Item = usize>) -> Result<Vec<Grouping>, Cancelled> {
    let mut ks: Vec<usize> = ks.map(|k| cutter.uncapped().allowed(k)).collect();
    ks.sort_unstable();
    ks.dedup();
    cutter.nest(&ks)
}

/// The k of a new cut that is as fine as the `given` labels.
fn scale(cutter: Cutter<'_>, given: &Given<'_>) -> usize {
    let mut volumes = vec![0.0; given.k()];
    for (&id, volume) in given.ids().iter().zip(&cutter.graph().volume) {
        volumes.get_mut(id as usize).into_iter().for_each(|sum| *sum += volume);
    }
    let crumb = CRUMB * volumes.iter().sum::<f64>() / given.k() as f64;
    let major = volumes.iter().filter(|&&volume| volume >= crumb).count().max(1);
    let auto = cutter.suggested_k();
    let is_near_auto = major <= auto && auto as f64 <= NEAR_AUTO * given.k() as f64 + 1.0;
    let shortest = || MapEquation::new(cutter.index, cutter.nodes, cutter.nodes).best_k();
    if is_near_auto && (auto == given.k() || shortest() != given.k()) { auto } else { major }
}

fn is_complete(given: &Given<'_>) -> bool {
    !given.ids().contains(&NOWHERE)
}

/// Whether complete labels make these `clusters`.
fn is_same(given: &Given<'_>, clusters: &Grouping) -> bool {
    clusters.count == given.k() && flows(given.ids(), &clusters.group).len() == given.k()
}
