//! The most central node of each cluster, by closeness to a sample of its members (Eppstein and Wang).

use std::cmp::Reverse;

use super::accumulator::NOWHERE;
use super::level::Grouping;
use super::ordered::ordered;
use crate::graph::Adjacency;

/// The members of each cluster from which steps are counted. Each takes a pass over the graph.
const SOURCES: usize = 12;

/// For each of `k` clusters, the position with the least sum of squared steps to the sources, which in space is the
/// mean. Of equals, that with the most weight inside wins. Positions outside the scope are `NOWHERE` in the
/// `labels`, or past their end.
pub(super) fn centres(edges: &Adjacency, labels: &[u32], k: usize) -> Vec<u32> {
    let label = |at: u32| labels.get(at as usize).copied().unwrap_or(NOWHERE);
    let clusters = Grouping { group: labels.to_vec(), count: k };
    let members = clusters.members(clusters.nodes().filter(|&at| label(at) != NOWHERE));
    // For each position, the sources that it does not reach, and the sum for the others.
    let mut farness = vec![(SOURCES as u8, 0.0_f32); labels.len()];
    let (mut steps, mut queue) = (Vec::new(), Vec::new());
    for round in 0..SOURCES {
        // The leaf order keeps near nodes together, so even steps give each part of a cluster its share.
        let source = |own: &[u32]| own[(2 * round + 1) * own.len() / (2 * SOURCES)];
        queue.clear();
        queue.extend((0..k).map(|id| source(members.of(id))));
        steps.clear();
        steps.resize(labels.len(), u32::MAX);
        queue.iter().for_each(|&at| steps[at as usize] = 0);
        let mut done = 0;
        while let Some(&at) = queue.get(done) {
            let (own, (unreached, sum)) = (steps[at as usize], &mut farness[at as usize]);
            (*unreached, *sum, done) = (*unreached - 1, *sum + (own as f32).powi(2), done + 1);
            for &other in edges.row(at).iter().filter(|&&other| label(other) == label(at)) {
                if steps[other as usize] == u32::MAX {
                    steps[other as usize] = own + 1;
                    queue.push(other);
                }
            }
        }
    }
    let rank = |&at: &u32| {
        let inside = edges.neighbours(at).filter(|&(other, _)| label(other) == label(at));
        let (unreached, sum) = farness[at as usize];
        (unreached, sum.to_bits(), Reverse(ordered(inside.map(|(_, weight)| weight).sum())))
    };
    (0..k).filter_map(|id| members.of(id).iter().copied().min_by_key(rank)).collect()
}
