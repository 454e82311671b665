//! Whether a graph has more structure than chance gives it.
//!
//! Even a random graph has partitions of high modularity: about Σ √d / V, since each node can side with
//! the cluster that it happens to have √d more edges to (Reichardt and Bornholdt). A graph has structure
//! if some cut of its dendrogram of communities clearly beats that.

use super::cut_index::CutIndex;
use super::dendrogram::Split;
use super::level::Level;
use super::{Cancelled, Control, Merge, Objective, communities};
use crate::Graph;

/// What random graphs reach at most at k = 2, 3 and 4, as multiples of that figure,
const FEW_CLUSTERS: [f64; 3] = [0.88, 1.05, 1.15];
/// and at any k. To this comes half of the figure itself, as sparse graphs are much like trees.
const MANY_CLUSTERS: f64 = 1.1;
/// Road networks are so sparse that the bound would otherwise pass what any partition can reach.
const ALWAYS_CLEAR: f64 = 0.9;
/// The paper's dendrogram can show structure, but not its absence. Up to this many edges, that of
/// communities is built just to decide, in a few tens of milliseconds.
const WORTH_A_BUILD: usize = 250_000;

/// The modularity of a graph's clearest cut, and the most that chance would give it at that k.
#[derive(Debug, Clone, Copy)]
pub(super) struct Evidence {
    pub(super) modularity: f64,
    pub(super) by_chance: f64,
}

/// The evidence that `graph` has no structure. `None` if it has, or that would take too long to tell.
pub(super) fn lack_of_structure(
    graph: &Graph,
    index: &CutIndex,
    control: &Control,
) -> Result<Option<Evidence>, Cancelled> {
    if index.objective == Objective::Ncut && graph.edge_count() > WORTH_A_BUILD {
        return Ok(None);
    }
    let noise = noise(&index.layout.graph);
    let of_communities = |merges: &[Merge]| lack(merges.iter().map(|merge| merge.gain), noise);
    if index.objective == Objective::Modularity {
        return Ok(of_communities(index.dendrogram.merges()));
    }
    if lack(modularity_gains(index).into_iter(), noise).is_none() {
        return Ok(None);
    }
    Ok(of_communities(&communities::dendrogram(graph, control)?))
}

/// Σ √(Σ w²) / V over the nodes, less what a small graph falls short of it (Guimerà and others).
fn noise(graph: &Level) -> f64 {
    let total: f64 = graph.volume.iter().sum();
    let (mut sum, mut nodes) = (0.0, 0.0);
    for node in graph.edges.nodes().filter(|&node| !graph.edges.span(node).is_empty()) {
        let squares = graph.edges.neighbours(node).map(|(_, weight)| (weight / total).powi(2));
        (sum, nodes) = (sum + squares.sum::<f64>().sqrt(), nodes + 1.0);
    }
    sum * (1.0 - 2.0 / f64::sqrt(nodes)).max(0.0)
}

/// `gains` are what the merges of a dendrogram add to modularity, from the first to the last.
fn lack(gains: impl DoubleEndedIterator<Item = f64>, noise: f64) -> Option<Evidence> {
    let (mut modularity, mut clearest) = (0.0, None::<Evidence>);
    for (at, gain) in gains.rev().enumerate() {
        modularity -= gain;
        let multiple =
            (MANY_CLUSTERS + noise / 2.0).min(*FEW_CLUSTERS.get(at).unwrap_or(&f64::MAX));
        let by_chance = (multiple * noise).min(ALWAYS_CLEAR);
        if modularity >= by_chance || noise == 0.0 {
            return None;
        }
        if clearest.is_none_or(|it| modularity / by_chance > it.modularity / it.by_chance) {
            clearest = Some(Evidence { modularity, by_chance });
        }
    }
    clearest
}

/// What the merges of the paper's dendrogram add to modularity.
fn modularity_gains(index: &CutIndex) -> Vec<f64> {
    let (graph, total) = (&index.layout.graph, index.layout.graph.volume.iter().sum::<f64>());
    // Each subtree's share of the volume and its association, kept at its first position.
    let leaf = |(at, &volume): (u32, &f64)| {
        (volume / total, if volume > 0.0 { graph.edges.self_loop(at) / volume } else { 1.0 })
    };
    let mut subtrees: Vec<(f64, f64)> = (0..).zip(&graph.volume).map(leaf).collect();
    let gain = |Split { start, middle, gain, .. }| {
        let ((a, r_a), (b, r_b)) = (subtrees[start as usize], subtrees[middle as usize]);
        let (share, association) = (a + b, gain + r_a + r_b);
        subtrees[start as usize] = (share, association);
        share * association - a * r_a - b * r_b - 2.0 * a * b
    };
    index.dendrogram.splits(graph.volume.len()).rev().map(gain).collect()
}
