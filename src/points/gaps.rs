//! How far apart the groups of points lie that chose no neighbour in each other.

use super::linkage::Linkage;
use crate::control::{Cancelled, Control};
use crate::graph::Gap;

/// Gaps are measured among about so many sites. That tells which groups are next to each other, and
/// costs little beside the search.
const SAMPLE: usize = 2048;

/// Is told the place of a site in a sample, and its squared distance to each landmark.
pub(super) type Visit<'v> = dyn FnMut(usize, &[f64]) -> Result<(), Cancelled> + 'v;

/// The gaps between the components of `sites`, which come in an order that keeps near ones together. `roots` has
/// the least site of each one's component. `measure` visits each site of a sample, given that and the landmarks.
pub(super) fn find(
    sites: &[u32],
    roots: &[u32],
    control: &Control,
    measure: impl FnOnce(&[u32], &[u32], &mut Visit) -> Result<(), Cancelled>,
) -> Result<Vec<Gap>, Cancelled> {
    let (mut linkage, root) = (Linkage::default(), |site: u32| roots[site as usize]);
    if roots.iter().all(|&root| root == roots[0]) {
        return Ok(Vec::new());
    }
    let sample = sample(sites, roots);
    // Of very many components only some have a landmark. Each of the others joins the nearest that has.
    let step = sample.len().div_ceil(2 * SAMPLE);
    let landmarks: Vec<u32> = sample.iter().copied().step_by(step).collect();
    measure(&sample, &landmarks, &mut |at, distances| {
        let own = root(sample[at]);
        let all = landmarks.iter().zip(distances).map(|(&other, &far)| ([own, root(other)], far));
        let across = all.filter(|&([_, other], _)| other != own);
        if at.is_multiple_of(step) {
            across.for_each(|(pair, distance)| linkage.add(pair, distance));
        } else if let Some((pair, distance)) = across.min_by(|a, b| a.1.total_cmp(&b.1)) {
            linkage.add(pair, distance);
        }
        control.check()
    })?;
    Ok(linkage.gaps(roots, 0..roots.len() as u32))
}

/// The first site of each component, and further ones in even steps.
fn sample(sites: &[u32], roots: &[u32]) -> Vec<u32> {
    let (step, mut seen) = (sites.len().div_ceil(SAMPLE) as u32, vec![0_u32; roots.len()]);
    let is_taken = |&site: &u32| {
        let seen = &mut seen[roots[site as usize] as usize];
        *seen += 1;
        (*seen - 1).is_multiple_of(step)
    };
    sites.iter().copied().filter(is_taken).collect()
}
