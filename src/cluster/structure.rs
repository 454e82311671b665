//! Whether a graph has more structure than chance gives it.
//!
//! Even a random graph has partitions of high modularity: about Σ √d / V, since each node can side with
//! the cluster that it happens to have √d more edges to (Reichardt and Bornholdt). A graph has structure
//! if some cut of its dendrogram of communities clearly beats that.
//!
//! Neighbours in space have high modularity even in noise, so points are judged by their [`Separation`].

use serde::{Deserialize, Serialize};

use super::curve::Separation;
use super::cut_index::CutIndex;
use super::{Cancelled, Control, Merge, Scope, TreeKind};
use crate::graph::Adjacency;
use crate::{Graph, parallel};

/// At k = 2, 3 and 4, random graphs reach at most these multiples of Σ √d / V.
const FEW_CLUSTERS: [f64; 3] = [0.88, 1.05, 1.15];
/// At any k they stay below this multiple plus half of Σ √d / V, as sparse graphs are much like trees.
const MANY_CLUSTERS: f64 = 1.1;
/// Road networks are so sparse that the bound would otherwise pass what any partition can reach.
const ALWAYS_CLEAR: f64 = 0.9;
/// Other trees can show structure, but not its absence. Up to this many edges, the merges of communities
/// are computed just to decide, in a few tens of milliseconds.
const WORTH_DECIDING: usize = 250_000;

/// What a graph's cuts show when they are compared with chance. It is stored as JSON.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Structure {
    /// Some cut clearly beats chance.
    Present,
    /// It would take too long to tell, or there is no cut to tell by.
    Unknown,
    /// No cut beats chance. The clearest has this `modularity`, where chance gives up to `by_chance`.
    Absent { modularity: f64, by_chance: f64 },
    /// No cut of some points beats those of one cloud. The best has this `separation`, where that gives up to
    /// `by_chance`.
    OneCloud { separation: f64, by_chance: f64 },
}

impl Structure {
    /// Decides it from the `merges` of a `tree`. That can take the time and the memory of a build, so no cut
    /// may call this.
    pub(super) fn of(
        graph: &Graph,
        tree: TreeKind,
        merges: &[Merge],
        control: &Control,
    ) -> Result<Self, Cancelled> {
        if graph.places().is_some() {
            let lowest_cut = TreeKind::LOWEST_CUT;
            return Ok(Self::of_points(&CutIndex::new(
                graph,
                lowest_cut,
                lowest_cut.merges(graph, control)?,
            )));
        }
        let decisive = TreeKind::COMMUNITIES;
        if tree != decisive && graph.edge_count() > WORTH_DECIDING {
            return Ok(Self::Unknown);
        }
        let volume = parallel::sum(graph.node_count(), |node| graph.degree(node));
        let noise = noise(graph.adjacency(), volume);
        let shown_by = |tree: TreeKind, merges: &[Merge]| {
            compare(&(tree.definition().modularity_gains)(graph, volume, merges), noise)
        };
        let shown = shown_by(tree, merges);
        if tree == decisive || shown == Self::Present {
            return Ok(shown);
        }
        Ok(shown_by(decisive, &decisive.merges(graph, control)?))
    }

    /// Decides it from the `index` of the lowest cuts of a graph that has places.
    pub(super) fn of_points(index: &CutIndex) -> Self {
        match Separation::of(index, index.nodes_in(Scope::All)).beside_chance() {
            [separation, by_chance] if separation < by_chance => {
                Self::OneCloud { separation, by_chance }
            }
            _ => Self::Present,
        }
    }
}

/// Σ √(Σ w²) / V over the nodes, less what a small graph falls short of it (Guimerà and others).
pub(super) fn noise(edges: &Adjacency, volume: f64) -> f64 {
    let spread = |node| match edges.row_weights(node) {
        None => (edges.span(node).len() as f64).sqrt() / volume,
        Some(weights) => weights.iter().map(|it| (it / volume).powi(2)).sum::<f64>().sqrt(),
    };
    let nodes = edges.linked_nodes() as f64;
    if nodes == 0.0 {
        return 0.0;
    }
    let sum = parallel::sum(edges.node_count(), spread);
    sum * (1.0 - 2.0 / f64::sqrt(nodes)).max(0.0)
}

/// `gains` are what the merges of a dendrogram add to modularity, from the first to the last.
fn compare(gains: &[f64], noise: f64) -> Structure {
    let (mut modularity, mut clearest) = (0.0, None::<(f64, f64)>);
    for (at, gain) in gains.iter().rev().enumerate() {
        modularity -= gain;
        let multiple =
            (MANY_CLUSTERS + noise / 2.0).min(*FEW_CLUSTERS.get(at).unwrap_or(&f64::MAX));
        let by_chance = (multiple * noise).min(ALWAYS_CLEAR);
        if modularity >= by_chance || noise == 0.0 {
            return Structure::Present;
        }
        if clearest.is_none_or(|(found, bound)| modularity / by_chance > found / bound) {
            clearest = Some((modularity, by_chance));
        }
    }
    let absent = |(modularity, by_chance)| Structure::Absent { modularity, by_chance };
    clearest.map_or(Structure::Unknown, absent)
}
