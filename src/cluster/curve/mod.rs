//! Choosing k: the scores of each cut, and the k that stand out.

mod codelength;
mod envelope;
mod scores;
mod separation;
mod unions;

use std::ops::RangeInclusive;

use super::cut_index::CutIndex;
use super::{Control, CurveOptions, CutError, Structure};
pub(super) use codelength::MapEquation;
use codelength::shortest;
pub(super) use scores::{Scores, undo};
pub(super) use separation::Separation;
pub(super) use unions::{Subtree, Union, unions};

/// Beyond this many nodes, k = 2 is nearly always a peak of NAssoc and nearly never of interest.
const LARGE_GRAPH: usize = 10_000;
/// The default range of the normalized cut reaches at least this far past the number of components.
const LEAST_SPAN: usize = 100;
/// The default range of communities ends here at the latest: nobody reads more.
pub(super) const MOST_COMMUNITIES: usize = 256;
/// The default range of communities or of codelength has this many k more than twice the best, so that the fall
/// beyond that can be seen.
const MARGIN: usize = 16;
/// `auto` gives up this share of the highest modularity, for fewer communities.
const TOLERANCE: f64 = 0.001;
/// A score or a curvature below this is nothing, as is the modularity of a complete bipartite graph.
const ROUNDING: f64 = 1e-9;
/// Among n points, a cluster whose cut is this share of its volume, over √n, counts as cut off for free. The
/// cut that chance leaves across a plane of points falls with √n too.
const NEGLIGIBLE_CUT: f64 = 0.1;
const MAX_PEAKS: usize = 20;

/// The scores of the cuts over a range of k.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    /// The range, in steps of one. It is never empty.
    pub k: Vec<usize>,
    /// The normalized association at each k.
    pub nassoc: Vec<f64>,
    /// The modularity at each k, which only [`Objective::Modularity`](super::Objective) has.
    pub modularity: Option<Vec<f64>>,
    /// The bits that one step of a random walk takes at each k, by the map equation.
    pub codelength: Vec<f64>,
    /// `2·NAssoc(k) − NAssoc(k − 1) − NAssoc(k + 1)`, which the first and last k of a graph lack.
    pub curvature: Vec<Option<f64>>,
    /// What one more cluster would add to the normalized cut, as a multiple of what each of the k adds.
    /// Only the lowest cut of a graph of nearest neighbours has it, and not at its first or last k.
    pub contrast: Option<Vec<Option<f64>>>,
    /// From 0 to 1, how much dearer the clusters are to cut through than to cut off. Only the lowest cut of points
    /// or distances has it, and it is 0 once equal points are parted. Refinement does not change it.
    pub separation: Option<Vec<f64>>,
    /// The highest local maxima of the separation, or else of the contrast or the curvature, the highest first. Either
    /// end of the range can be one. For communities they follow the least k of nearly the highest modularity, and
    /// for the lowest cut of a few large components, the k that parts those. A refined curve of lowest cuts is
    /// noisy, so its peaks are those of its concave envelope. [By codelength](CurveOptions::by_codelength), the
    /// shortest comes first. For one cloud of points, 1 comes first if that is the [`min_k`](CurveOptions::min_k).
    pub peaks: Vec<Peak>,
}

/// A k at which the graph has a natural partition.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Peak {
    /// The number of clusters.
    pub k: usize,
    /// The curvature at that k, or 0 if there is none.
    pub curvature: f64,
}

impl Curve {
    pub(super) fn of(
        index: &CutIndex,
        structure: Structure,
        options: &CurveOptions,
        control: &Control,
    ) -> Result<Self, CutError> {
        let mut scores = index.scores(options.scope);
        let range = scores.range(options)?;
        scores.measure_codelength(index, *range.end());
        if options.refined {
            scores.refine(index, &range, control)?;
        }
        if !options.by_codelength {
            let is_one =
                options.min_k == Some(1) && matches!(structure, Structure::OneCloud { .. });
            return Ok(scores.curve(if is_one { Some(1) } else { scores.foremost(&range) }, range));
        }
        let (first, last) = range.into_inner();
        let best = first - 1 + shortest(&scores.codelength[first - 1..last]);
        Ok(scores.curve(Some(best), first..=options.max_k.unwrap_or(last.min(2 * best + MARGIN))))
    }

    /// The bytes held on the heap.
    pub(crate) fn heap_size(&self) -> usize {
        size_of_val(&self.k[..])
            + size_of_val(&self.nassoc[..])
            + size_of_val(&self.codelength[..])
            + size_of_val(&self.curvature[..])
            + size_of_val(self.contrast.as_deref().unwrap_or_default())
            + size_of_val(self.separation.as_deref().unwrap_or_default())
            + size_of_val(self.modularity.as_deref().unwrap_or_default())
            + size_of_val(&self.peaks[..])
    }

    /// The k of the first peak, or the first k if there is no peak.
    pub fn best_k(&self) -> usize {
        self.peaks.first().map_or(self.k[0], |peak| peak.k)
    }
}

impl Scores {
    /// The range that the options ask for.
    fn range(&self, options: &CurveOptions) -> Result<RangeInclusive<usize>, CutError> {
        let n = self.nassoc.len();
        let usual = if options.by_codelength { 1..=n } else { self.usual_range() };
        let given = [options.min_k, options.max_k].into_iter().flatten();
        if let Some(k) = given.into_iter().find(|&k| k == 0 || k > n) {
            return Err(CutError::KOutOfRange { k, max: n });
        }
        options.validate()?;
        let most_span = if options.refined { CurveOptions::MAX_REFINED_SPAN } else { n };
        let first = options.min_k.unwrap_or(options.max_k.unwrap_or(n).min(*usual.start()));
        let last = options.max_k.unwrap_or_else(|| {
            let last = if first > *usual.end() { first + LEAST_SPAN } else { *usual.end() };
            last.min(first + most_span - 1).min(n)
        });
        Ok(first..=last)
    }

    /// The default range stops well short of n. The first merges of the normalized cut have a few discrete gains,
    /// and the steps between those would outrank every real peak.
    fn usual_range(&self) -> RangeInclusive<usize> {
        let n = self.nassoc.len();
        if let Some(modularity) = &self.modularity {
            return range_of_communities(modularity);
        }
        let first =
            if n > LARGE_GRAPH && !self.by_contrast { CurveOptions::LATEST_FIRST } else { 2 };
        let first = self.components_k.map_or(first, |k| k.min(first));
        let last = highest(&self.nassoc).min(self.components + LEAST_SPAN.max(n / 10));
        let last = self
            .separation
            .as_ref()
            .map_or(last, |it| last.max(2 * it.best_k + MARGIN).min(it.scores.len()));
        first.min(n)..=last.max(first).min(n)
    }

    pub(super) fn suggested_k(&self) -> usize {
        let range = self.usual_range();
        let peak = || Some(self.peaks(&range).next()?.k);
        self.foremost(&range).or_else(peak).unwrap_or(*range.start())
    }

    fn curve(&self, foremost: Option<usize>, range: RangeInclusive<usize>) -> Curve {
        let others = self.peaks(&range).filter(|peak| foremost != Some(peak.k));
        let foremost =
            foremost.map(|k| Peak { k, curvature: curvature(&self.nassoc, k).unwrap_or(0.0) });
        let within = |all: &Vec<f64>| all[range.start() - 1..*range.end()].to_vec();
        let measured = |measure: Measure| range.clone().map(|k| measure(&self.nassoc, k)).collect();
        Curve {
            k: range.clone().collect(),
            nassoc: within(&self.nassoc),
            modularity: self.modularity.as_ref().map(within),
            codelength: within(&self.codelength),
            curvature: measured(curvature),
            contrast: self.by_contrast.then(|| measured(contrast)),
            separation: self
                .separation
                .as_ref()
                .map(|it| range.clone().map(|k| it.at(k).unwrap_or(0.0)).collect()),
            peaks: foremost.into_iter().chain(others).take(MAX_PEAKS).collect(),
        }
    }

    /// The local maxima of the separation, the contrast or the curvature, the highest first. If there is an
    /// envelope, the last two are taken of that.
    fn peaks(&self, range: &RangeInclusive<usize>) -> impl Iterator<Item = Peak> {
        let scores = self.envelope.as_ref().unwrap_or(&self.nassoc);
        let measure = |k: usize| match &self.separation {
            Some(separation) => separation.at(k),
            None if self.by_contrast => contrast(scores, k),
            None => curvature(scores, k),
        };
        // An envelope and a contrast have stretches of nothing, where rounding would make peaks.
        let is_flat = |it: f64| it <= ROUNDING && (self.by_contrast || self.envelope.is_some());
        let height = |k: usize| measure(k).filter(|&it| range.contains(&k) && !is_flat(it));
        let is_peak = |&k: &usize| height(k) > height(k - 1) && height(k) >= height(k + 1);
        let mut peaks: Vec<_> =
            range.clone().filter(is_peak).filter_map(|k| Some((k, height(k)?))).collect();
        peaks.sort_by(|(_, a), (_, b)| b.total_cmp(a));
        peaks.into_iter().map(|(k, _)| Peak { k, curvature: curvature(scores, k).unwrap_or(0.0) })
    }

    /// The k that goes before all peaks of the curvature, if there is one.
    fn foremost(&self, range: &RangeInclusive<usize>) -> Option<usize> {
        let plateau = || plateau(self.modularity.as_ref()?, range, self.unmixed_k);
        let known = self.components_k.or(self.separation.as_ref().map(|it| it.best_k));
        known.filter(|&k| range.contains(&k) && k > 1).or_else(plateau)
    }
}

/// The k that the default curve of communities suggests, for which only their `modularity` at each k is needed.
pub(super) fn suggested_communities(modularity: &[f64], unmixed_k: usize) -> usize {
    plateau(modularity, &range_of_communities(modularity), unmixed_k).unwrap_or(1)
}

fn range_of_communities(modularity: &[f64]) -> RangeInclusive<usize> {
    1..=(2 * highest(modularity) + MARGIN).min(MOST_COMMUNITIES).min(modularity.len())
}

/// The least k of nearly the highest `modularity`.
fn plateau(modularity: &[f64], range: &RangeInclusive<usize>, unmixed_k: usize) -> Option<usize> {
    let modularity = &modularity[range.start() - 1..*range.end()];
    let most = modularity[highest(modularity) - 1];
    let enough = most - (TOLERANCE * most.abs()).max(ROUNDING);
    let least = range.start() + modularity.iter().position(|&q| q >= enough)?;
    Some(least.max(unmixed_k.min(*range.end())))
}

/// How much NAssoc bends at a k, given its value at each.
type Measure = fn(&[f64], usize) -> Option<f64>;

fn curvature(scores: &[f64], k: usize) -> Option<f64> {
    let score = |k: usize| scores.get(k.checked_sub(1)?);
    Some(2.0 * score(k)? - score(k - 1)? - score(k + 1)?)
}

/// Cuts through a cloud of points grow dearer by uneven steps, which outweigh a real gap in the curvature.
/// As ratios they are small.
fn contrast(nassoc: &[f64], k: usize) -> Option<f64> {
    let ncut = |k: usize| Some(k as f64 - nassoc.get(k.checked_sub(1)?)?);
    let negligible = NEGLIGIBLE_CUT / (nassoc.len() as f64).sqrt();
    (k > 1).then_some((ncut(k + 1)? - ncut(k)?) / (ncut(k)? / k as f64 + negligible))
}

/// The first place of the highest score, counted from 1.
fn highest(scores: &[f64]) -> usize {
    let best = (1..).zip(scores).reduce(|best, next| if next.1 > best.1 { next } else { best });
    best.map_or(1, |(k, _)| k)
}
