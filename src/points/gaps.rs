//! How far apart the groups of points lie that chose no neighbour in each other.

use super::Linkage;
use super::search::{Block, Real, Rows};
use crate::control::{Cancelled, Control};

/// Gaps are measured among about so many points. That tells which groups are next to each other, and
/// costs little beside the search.
const SAMPLE: usize = 2048;

/// The linkage of the components of `points`, which come in an order that keeps near ones together.
/// `roots` has a node of each point's component.
pub(super) fn measure<T: Real>(
    rows: &Rows<T>,
    points: &[u32],
    roots: &[u32],
    control: &Control,
) -> Result<Linkage, Cancelled> {
    let (mut linkage, root) = (Linkage::default(), |point: u32| roots[point as usize]);
    if roots.iter().all(|&root| root == roots[0]) {
        return Ok(linkage);
    }
    let sample = sample(points, roots);
    // Of very many components only some have a landmark. Each of the others joins the nearest that has.
    let step = sample.len().div_ceil(2 * SAMPLE);
    let landmarks: Vec<u32> = sample.iter().copied().step_by(step).collect();
    let block = Block::of(landmarks.iter().map(|&point| rows.get(point)), rows.dimensions);
    let places: Vec<usize> = (0..sample.len()).collect();
    let visit = |at: usize, distances: &[T]| {
        let own = root(sample[at]);
        let all =
            landmarks.iter().zip(distances).map(|(&other, far)| ([own, root(other)], far.as_()));
        let across = all.filter(|&([_, other], _)| other != own);
        if at.is_multiple_of(step) {
            across.for_each(|(pair, distance)| linkage.add(pair, distance));
        } else if let Some((pair, distance)) = across.min_by(|a, b| a.1.total_cmp(&b.1)) {
            linkage.add(pair, distance);
        }
        control.check()
    };
    block.measure(&places, |at| rows.get(sample[at]), visit)?;
    Ok(linkage)
}

/// The first point of each component, and further ones in even steps.
fn sample(points: &[u32], roots: &[u32]) -> Vec<u32> {
    let (step, mut seen) = (points.len().div_ceil(SAMPLE) as u32, vec![0_u32; roots.len()]);
    let is_taken = |&point: &u32| {
        let seen = &mut seen[roots[point as usize] as usize];
        *seen += 1;
        (*seen - 1).is_multiple_of(step)
    };
    points.iter().copied().filter(is_taken).collect()
}
