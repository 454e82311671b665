//! Cutting a small graph in two, for a dendrogram that is built from the top.

use super::tuning::{BISECTION_STARTS, FEW_TO_BISECT, MOST_FEE, PLANAR_SEAM};
use super::{Assignment, Criterion, Search};
use crate::cluster::level::{Grouping, Level};
use crate::cluster::{Cancelled, Control};

pub(crate) struct Bisection {
    pub(crate) sides: Grouping,
    /// The weight of the edges between the two.
    pub(crate) weight: f64,
    /// The normalized cut, with the fees.
    pub(crate) cost: f64,
}

/// The lowest cut of a `level` of at least two nodes, which stand for so many `points`, or if it `must_be_even`
/// the seam through its middle.
///
/// Where that seam is dearer than one across a plane, as among embeddings, a few stragglers are cheaper to cut off
/// than any group. So each side then pays a share of the seam as a fee.
pub(crate) fn bisect(
    level: &Level,
    points: u32,
    must_be_even: bool,
    control: &Control,
) -> Result<Bisection, Cancelled> {
    let (n, volume) = (level.volume.len(), level.volume.iter().sum::<f64>());
    let mut search = Search::new(1, control);
    let afresh = |search: &mut Search, criterion| {
        let mut trial = Assignment::new(level, criterion, vec![0; n], 1, Vec::new());
        search.partition_afresh(&mut trial, criterion, 2).map(|()| trial)
    };
    let mut best = afresh(&mut search, Criterion::with_fee(volume / 2.0))?;
    let seam = best.totals()[0].cut;
    let excess = 2.0 * seam / volume * f64::from(points).sqrt() - PLANAR_SEAM;
    let criterion = Criterion::with_fee(seam * (2.0 * excess).clamp(0.0, MOST_FEE));
    best.reassign(criterion, 2, []);
    if !must_be_even {
        search.v_cycle(&mut best)?;
        for _ in 0..if n < FEW_TO_BISECT { 1 } else { BISECTION_STARTS } {
            let trial = afresh(&mut search, criterion)?;
            if trial.beats(&best, 0.0) {
                best = trial;
            }
        }
    }
    best.recount();
    Ok(Bisection { weight: best.totals()[0].cut, cost: best.cost(), sides: best.into_clusters() })
}
