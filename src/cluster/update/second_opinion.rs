//! A new cut of today's graph, at the scale of the given labels.
//!
//! It proposes the splits and merges, and has a veto on them. Alone it would be no update, since it also changes
//! wherever the smallest difference tips a choice.

use super::tuning::{CRUMB, MARGIN, NEAR_AUTO};
use crate::cluster::Cancelled;
use crate::cluster::accumulator::NOWHERE;
use crate::cluster::cutter::Cutter;
use crate::cluster::given::Given;
use crate::cluster::level::Grouping;
use crate::cluster::partition::flows;
use crate::cluster::refine::Task;

pub(super) struct Opinion<'a> {
    pub(super) clusters: Grouping,
    pub(super) task: Task<'a>,
    /// What a split must gain: clearly more than the first that the new cut has left out.
    pub(super) hurdle: f64,
}

impl<'a> Opinion<'a> {
    fn new(cutter: Cutter<'a>, clusters: Grouping) -> Self {
        let (k, objective) = (clusters.count, cutter.options.objective());
        let scores = cutter.index.scores(cutter.options.scope);
        let next =
            if k < cutter.nodes { (objective.definition().split_gain)(&scores, k) } else { 0.0 };
        Self { clusters, task: cutter.task(k), hurdle: next.max(MARGIN * next) }
    }
}

/// There is none if a new cut gives just these labels.
pub(super) fn of_partition<'a>(
    cutter: Cutter<'a>,
    given: &Given<'_>,
) -> Result<Option<Opinion<'a>>, Cancelled> {
    let (k, scale) = (given.k(), scale(cutter, given));
    let is_outgrown = scale > k && !cutter.options.has_size_limits();
    if !is_outgrown
        && is_complete(given)
        && cutter.allowed(k) == k
        && is_same(given, &cutter.cut(k)?)
    {
        return Ok(None);
    }
    let clusters = cutter.cut(cutter.allowed(cutter.k_within_limits(scale)?))?;
    Ok(Some(Opinion::new(cutter, clusters)))
}

/// One for each level, or none if new levels are just these.
pub(super) fn of_levels<'a>(
    cutter: Cutter<'a>,
    given: &[Given<'_>],
) -> Result<Option<Vec<Opinion<'a>>>, Cancelled> {
    let uncapped = cutter.uncapped();
    // Under a most size, the first level leads to the others.
    let top = if cutter.options.max_size.is_some() { &given[..1] } else { given };
    let levels = |k: &dyn Fn(&Given<'_>) -> usize| {
        let mut ks: Vec<usize> = top.iter().map(|given| uncapped.allowed(k(given))).collect();
        ks.sort_unstable();
        ks.dedup();
        cutter.levels(&ks)
    };
    let is_outgrown = |given: &Given<'_>| scale(uncapped, given) > given.k();
    let is_at_scale = top.iter().all(|given| scale(uncapped, given) == given.k());
    let mut fresh = None;
    if given.iter().all(is_complete) && !top.iter().any(is_outgrown) {
        let same_ks = levels(&|given| given.k())?;
        if same_ks.len() == given.len() && given.iter().zip(&same_ks).all(|(a, b)| is_same(a, b)) {
            return Ok(None);
        }
        fresh = is_at_scale.then_some(same_ks);
    }
    let fresh = fresh.map_or_else(|| levels(&|given| scale(uncapped, given)), Ok)?;
    let opinion = |(level, given): (usize, &Given<'_>)| {
        let distance = |clusters: &&Grouping| (clusters.count as f64 / given.k() as f64).ln().abs();
        let nearest = fresh.iter().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        match nearest.filter(|_| level > 0) {
            Some(nearest) => Opinion::new(uncapped, nearest.clone()),
            None => Opinion::new(cutter, fresh[fresh.len() - 1].clone()),
        }
    };
    let mut opinions: Vec<_> = given.iter().rev().enumerate().map(opinion).collect();
    opinions.reverse();
    Ok(Some(opinions))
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
    if major <= auto && auto as f64 <= NEAR_AUTO * given.k() as f64 + 1.0 { auto } else { major }
}

fn is_complete(given: &Given<'_>) -> bool {
    !given.ids().contains(&NOWHERE)
}

/// Whether complete labels make these `clusters`.
fn is_same(given: &Given<'_>, clusters: &Grouping) -> bool {
    clusters.count == given.k() && flows(given.ids(), &clusters.group).len() == given.k()
}
