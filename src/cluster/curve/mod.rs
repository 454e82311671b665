//! Choosing k: the scores of each cut, and the k that stand out.

mod envelope;
mod scores;

use std::ops::RangeInclusive;

use super::{CurveOptions, CutError};
pub(super) use scores::Scores;

/// Beyond this many nodes, k = 2 is nearly always a peak of NAssoc and nearly never of interest.
const LARGE_GRAPH: usize = 10_000;
/// The default range of the normalized cut reaches at least this far past the number of components.
const LEAST_SPAN: usize = 100;
/// The default range of communities ends here at the latest: nobody reads more.
const MOST_COMMUNITIES: usize = 256;
/// It shows this many k more than twice the best, so that the fall beyond that can be seen.
const MARGIN: usize = 16;
/// `auto` gives up this share of the highest modularity, for fewer communities.
const TOLERANCE: f64 = 0.001;
/// A score or a curvature below this is nothing, as is the modularity of a complete bipartite graph.
const ROUNDING: f64 = 1e-9;
const MAX_PEAKS: usize = 20;

/// The scores of the cuts over a range of k.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Curve {
    /// The range, in steps of one. It is never empty.
    pub k: Vec<usize>,
    /// The normalized association at each k.
    pub nassoc: Vec<f64>,
    /// With [`Objective::Modularity`](super::Objective), the modularity at each k.
    pub modularity: Option<Vec<f64>>,
    /// `2·NAssoc(k) − NAssoc(k − 1) − NAssoc(k + 1)`, which the first and last k of a graph lack.
    pub curvature: Vec<Option<f64>>,
    /// The highest local maxima of the curvature, the highest first. Either end of the range can
    /// be one. For communities they follow the least k of nearly the highest modularity, and
    /// for the lowest cut of a few large components, the k that parts those. A refined curve
    /// of lowest cuts is noisy, so its peaks are those of its concave envelope.
    pub peaks: Vec<Peak>,
}

/// A k at which the graph has a natural partition.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Peak {
    /// The number of clusters.
    pub k: usize,
    /// The curvature there, or 0 if there is none.
    pub curvature: f64,
}

impl Curve {
    /// The bytes held on the heap.
    pub(crate) fn heap_size(&self) -> usize {
        size_of_val(&self.k[..])
            + size_of_val(&self.nassoc[..])
            + size_of_val(&self.curvature[..])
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
    pub(super) fn range(&self, options: &CurveOptions) -> Result<RangeInclusive<usize>, CutError> {
        let (n, usual) = (self.nassoc.len(), self.usual_range());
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

    /// It stops well short of n. The first merges of the normalized cut have a few discrete gains,
    /// and the steps between those would outrank every real peak.
    fn usual_range(&self) -> RangeInclusive<usize> {
        let n = self.nassoc.len();
        if let Some(modularity) = &self.modularity {
            return 1..=(2 * highest(modularity) + MARGIN).min(MOST_COMMUNITIES).min(n);
        }
        let first = if n > LARGE_GRAPH { CurveOptions::LATEST_FIRST } else { 2 };
        let first = self.components_k.map_or(first, |k| k.min(first));
        let last = highest(&self.nassoc).min(self.components + LEAST_SPAN.max(n / 10));
        first.min(n)..=last.max(first).min(n)
    }

    pub(super) fn suggested_k(&self) -> usize {
        let range = self.usual_range();
        let peak = || self.peaks(&range).min_by(|a, b| b.curvature.total_cmp(&a.curvature));
        self.foremost(&range).or_else(peak).map_or(*range.start(), |peak| peak.k)
    }

    pub(super) fn curve(&self, range: RangeInclusive<usize>) -> Curve {
        let foremost = self.foremost(&range);
        let others =
            self.peaks(&range).filter(|peak| foremost.is_none_or(|first| first.k != peak.k));
        let mut others: Vec<Peak> = others.collect();
        others.sort_by(|a, b| b.curvature.total_cmp(&a.curvature));
        let within = |all: &Vec<f64>| all[range.start() - 1..*range.end()].to_vec();
        Curve {
            k: range.clone().collect(),
            nassoc: within(&self.nassoc),
            modularity: self.modularity.as_ref().map(within),
            curvature: range.clone().map(|k| self.curvature(k)).collect(),
            peaks: foremost.into_iter().chain(others).take(MAX_PEAKS).collect(),
        }
    }

    fn curvature(&self, k: usize) -> Option<f64> {
        curvature(&self.nassoc, k)
    }

    /// The local maxima of the curvature, or of the envelope's if there is one.
    fn peaks(&self, range: &RangeInclusive<usize>) -> impl Iterator<Item = Peak> {
        let curvature = |k| match &self.envelope {
            Some(envelope) => curvature(envelope, k).filter(|&it| it > ROUNDING),
            None => self.curvature(k),
        };
        let height = move |k: usize| range.contains(&k).then(|| curvature(k)).flatten();
        let is_peak = move |&k: &usize| height(k) > height(k - 1) && height(k) >= height(k + 1);
        range.clone().filter(is_peak).filter_map(move |k| Some(Peak { k, curvature: height(k)? }))
    }

    /// The k that goes before all peaks of the curvature, if there is one.
    fn foremost(&self, range: &RangeInclusive<usize>) -> Option<Peak> {
        let k = self.components_k.filter(|k| range.contains(k)).or_else(|| self.plateau(range))?;
        Some(Peak { k, curvature: self.curvature(k).unwrap_or(0.0) })
    }

    /// For communities, the least k of nearly the highest modularity.
    fn plateau(&self, range: &RangeInclusive<usize>) -> Option<usize> {
        let modularity = &self.modularity.as_ref()?[range.start() - 1..*range.end()];
        let most = modularity[highest(modularity) - 1];
        let enough = most - (TOLERANCE * most.abs()).max(ROUNDING);
        let least = range.start() + modularity.iter().position(|&q| q >= enough)?;
        Some(least.max(self.unmixed_k.min(*range.end())))
    }
}

fn curvature(scores: &[f64], k: usize) -> Option<f64> {
    let score = |k: usize| scores.get(k.checked_sub(1)?);
    Some(2.0 * score(k)? - score(k - 1)? - score(k + 1)?)
}

/// The first place of the highest score, counted from 1.
fn highest(scores: &[f64]) -> usize {
    let best = (1..).zip(scores).reduce(|best, next| if next.1 > best.1 { next } else { best });
    best.map_or(1, |(k, _)| k)
}
