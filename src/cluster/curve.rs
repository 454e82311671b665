//! Choosing k: the normalized association of each cut, and where its growth slows most.

use std::ops::RangeInclusive;

use super::{CurveOptions, CutError};

/// Beyond this many nodes, k = 2 is nearly always a peak and nearly never of interest.
const LARGE_GRAPH: usize = 10_000;
/// The default range reaches at least this far past the number of components.
const LEAST_SPAN: usize = 100;
const MAX_PEAKS: usize = 20;

/// NAssoc and its curvature over a range of k.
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
    /// be one.
    pub peaks: Vec<Peak>,
}

/// A k at which the graph has a natural partition.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Peak {
    /// The number of clusters.
    pub k: usize,
    /// How pronounced it is.
    pub curvature: f64,
}

impl Curve {
    /// The k of the highest peak, or the first k if there is no peak.
    pub fn best_k(&self) -> usize {
        self.peaks.first().map_or(self.k[0], |peak| peak.k)
    }

    /// The curve over `range`. `nassoc` must have a value for each k of [`with_margin`].
    pub(super) fn new(range: RangeInclusive<usize>, nassoc: impl Fn(usize) -> Option<f64>) -> Self {
        let curvature = |k: usize| Some(2.0 * nassoc(k)? - nassoc(k - 1)? - nassoc(k + 1)?);
        let mut curve = Self {
            k: range.clone().collect(),
            nassoc: range.clone().filter_map(&nassoc).collect(),
            modularity: None,
            curvature: range.map(curvature).collect(),
            peaks: Vec::new(),
        };
        curve.peaks = curve.find_peaks();
        curve
    }

    fn find_peaks(&self) -> Vec<Peak> {
        let height = |at: usize| self.curvature.get(at).copied().flatten();
        let mut peaks: Vec<Peak> = (0..self.k.len())
            .filter(|&at| height(at) > height(at.wrapping_sub(1)) && height(at) >= height(at + 1))
            .filter_map(|at| Some(Peak { k: self.k[at], curvature: height(at)? }))
            .collect();
        peaks.sort_by(|a, b| b.curvature.total_cmp(&a.curvature));
        peaks.truncate(MAX_PEAKS);
        peaks.shrink_to_fit();
        peaks
    }
}

/// NAssoc of the unrefined cuts for k = 1, 2, ..., from the gains of the merges that they undo.
pub(super) fn unrefined(gains: impl Iterator<Item = f64>) -> Vec<f64> {
    let rest = gains.scan(1.0, |nassoc, gain| {
        *nassoc -= gain;
        Some(*nassoc)
    });
    std::iter::once(1.0).chain(rest).collect()
}

/// The range and the k on either side of it, which its curvature needs.
pub(super) fn with_margin(range: &RangeInclusive<usize>, nodes: usize) -> RangeInclusive<usize> {
    (range.start() - 1).max(1)..=(range.end() + 1).min(nodes)
}

/// The range that the options ask for, given the [`unrefined`] curve.
///
/// The default stops well short of n: the first merges have a few discrete gains, and the steps
/// between those would outrank every real peak.
pub(super) fn range(
    options: &CurveOptions,
    unrefined: &[f64],
    components: usize,
) -> Result<RangeInclusive<usize>, CutError> {
    let n = unrefined.len();
    if let Some(k) = [options.min_k, options.max_k].into_iter().flatten().find(|&k| k == 0 || k > n)
    {
        return Err(CutError::KOutOfRange { k, max: n });
    }
    options.validate()?;
    let usual_first = if n > LARGE_GRAPH { CurveOptions::LATEST_FIRST } else { 2 };
    let first = options.min_k.unwrap_or(options.max_k.unwrap_or(n).min(usual_first));
    let last = options.max_k.unwrap_or_else(|| {
        let usual = usual_last(unrefined, components).max(usual_first);
        let last = if first > usual { first + LEAST_SPAN } else { usual };
        last.min(if options.refined { first + CurveOptions::MAX_REFINED_SPAN - 1 } else { n })
            .min(n)
    });
    Ok(first..=last)
}

fn usual_last(unrefined: &[f64], components: usize) -> usize {
    let highest =
        (1..).zip(unrefined).reduce(|best, next| if next.1 > best.1 { next } else { best });
    highest.map_or(1, |(k, _)| k).min(components + LEAST_SPAN.max(unrefined.len() / 10))
}
