//! The knees of a refined curve.
//!
//! Each k is refined to a local optimum of its own. Beyond the natural k those differ by luck, and the
//! curvature, a second difference, makes peaks of that noise. A true knee is a drop in slope that
//! lasts, so it is sought on the curve's concave envelope, which unlucky points do not touch.

use std::ops::RangeInclusive;

use super::curvature;
use crate::cluster::cut_index::CutIndex;
use crate::cluster::refine::Task;
use crate::cluster::{Cancelled, Control, CutOptions};

/// Scores are checked this many k to either side of the sharpest knee. They are also needed as far past
/// the last k, or one unlucky score there would make a knee.
pub(super) const NEAR: usize = 4;

/// `nassoc`, with its concave envelope over the refined `ks`. Knees count up to `last_knee`.
pub(super) fn envelope(
    index: &CutIndex,
    nassoc: &[f64],
    ks: RangeInclusive<usize>,
    last_knee: usize,
    control: &Control,
) -> Result<Vec<f64>, Cancelled> {
    let (mut scores, (first, last)) = (nassoc.to_vec(), ks.into_inner());
    make_concave(&mut scores[first - 1..last]);
    let sharpest = (first + 1..last.min(last_knee + 1))
        .filter_map(|k| Some((k, curvature(&scores, k)?)))
        .max_by(|(_, a), (_, b)| a.total_cmp(b));
    let Some((knee, _)) = sharpest else { return Ok(scores) };

    // A cut that splits one natural cluster and misses another moves the knee by one. Single moves
    // cannot mend that, but merging down from a finer cut, which has both, can.
    let mut finer = None;
    for k in (knee.saturating_sub(NEAR).max(first)..=(knee + NEAR).min(last)).rev() {
        let task = Task::new(index, nassoc.len(), k, CutOptions::default(), control);
        let merged = finer.map(|finer| task.run_from_finer(finer)).transpose()?;
        let own_cost = k as f64 - nassoc[k - 1];
        let best = match merged.filter(|merged| merged.cost() < own_cost) {
            Some(merged) => merged,
            None => task.run()?,
        };
        scores[k - 1] = scores[k - 1].max(k as f64 - best.cost());
        finer = Some(best);
    }
    make_concave(&mut scores[first - 1..last]);
    Ok(scores)
}

/// Raises `values` to the least concave sequence that is nowhere below them.
fn make_concave(values: &mut [f64]) {
    let slope =
        |values: &[f64], from: usize, to: usize| (values[to] - values[from]) / (to - from) as f64;
    let mut corners: Vec<usize> = Vec::new();
    for next in 0..values.len() {
        while let [.., before, last] = corners[..]
            && slope(values, before, last) <= slope(values, last, next)
        {
            corners.pop();
        }
        corners.push(next);
    }
    for ends in corners.windows(2) {
        let step = slope(values, ends[0], ends[1]);
        for at in ends[0] + 1..ends[1] {
            values[at] = values[ends[0]] + step * (at - ends[0]) as f64;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_value_rises_to_the_highest_chord_above_it() {
        for seed in 0..100 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let given: Vec<f64> = (0..rng.usize(1..20)).map(|_| rng.f64()).collect();
            let mut raised = given.clone();
            make_concave(&mut raised);
            for (at, &found) in raised.iter().enumerate() {
                let chords = (0..at).flat_map(|a| (at + 1..given.len()).map(move |b| (a, b)));
                let height = |(a, b): (usize, usize)| {
                    given[a] + (given[b] - given[a]) * (at - a) as f64 / (b - a) as f64
                };
                let expected = chords.map(height).fold(given[at], f64::max);
                assert!((found - expected).abs() < 1e-12, "seed {seed}, at {at}");
            }
        }
    }
}
