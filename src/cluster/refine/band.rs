//! The neighbourhood of a boundary. Most cuts are short, and what lies far from them stays put.

use super::Assignment;
use super::tuning::{BAND_WIDTH, LEAST_BAND};
use crate::cluster::accumulator::{Accumulator, WeightedArc};
use crate::cluster::level::{Grouping, Level, RowWriter};

const OUTSIDE: u32 = u32::MAX;

/// A level with the nodes near the boundary, and one node for the rest of each cluster. `None` if
/// that would leave out too little.
pub(super) fn around_boundary(assignment: &Assignment<'_>) -> Option<(Level, Grouping)> {
    let (level, labels) = (assignment.level(), assignment.labels());
    let limit = LEAST_BAND.max(BAND_WIDTH * assignment.boundary().len());
    if 3 * limit > 2 * labels.len() {
        return None;
    }
    let mut group = vec![OUTSIDE; labels.len()];
    let band = spread(level, assignment.boundary(), limit, &mut group);

    let mut volume: Vec<f64> = band.iter().map(|&node| level.volume[node as usize]).collect();
    let mut rest_of = vec![OUTSIDE; assignment.k()];
    for ((group, &label), own) in group.iter_mut().zip(labels).zip(&level.volume) {
        if *group == OUTSIDE {
            if rest_of[label as usize] == OUTSIDE {
                rest_of[label as usize] = volume.len() as u32;
                volume.push(0.0);
            }
            *group = rest_of[label as usize];
            volume[*group as usize] += own;
        }
    }

    // The rows of the rests mirror those of the band, so nothing outside it is read.
    let mut rests = vec![Vec::new(); volume.len() - band.len()];
    let (mut rows, mut accumulator) = (RowWriter::default(), Accumulator::default());
    for (&node, own) in band.iter().zip(0..) {
        let arcs = level.edges.neighbours(node);
        accumulator.start(own, arcs.len());
        accumulator.extend(
            arcs.map(|(other, weight)| WeightedArc { target: group[other as usize], weight }),
        );
        rows.push(accumulator.arcs());
        for &WeightedArc { target, weight } in accumulator.arcs() {
            if let Some(rest) = (target as usize).checked_sub(band.len()) {
                rests[rest].push(WeightedArc { target: own, weight });
            }
        }
    }
    rests.iter().for_each(|row| rows.push(row));
    let count = volume.len();
    Some((rows.into_level(volume), Grouping { group, count }))
}

/// Searches outward from `boundary`, and numbers the nodes found in `group`, in ascending order.
fn spread(level: &Level, boundary: &[u32], limit: usize, group: &mut [u32]) -> Vec<u32> {
    // A hub's neighbours are near everything, and would fill the band.
    let hub_row = level.hub_row();
    let mut band = boundary.to_vec();
    band.iter().for_each(|&node| group[node as usize] = 0);
    let mut visited = 0;
    while let Some(&node) = band.get(visited).filter(|_| band.len() < limit) {
        visited += 1;
        let row = level.edges.row(node);
        if row.len() < hub_row {
            band.extend(
                row.iter().filter(|&&other| std::mem::replace(&mut group[other as usize], 0) != 0),
            );
        }
    }
    band.sort_unstable();
    band.iter().zip(0..).for_each(|(&node, at)| group[node as usize] = at);
    band
}
