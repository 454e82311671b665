//! From labels to the figures that a [`Partition`] reports.

use std::ops::Range;

use super::connectivity::connected_clusters;
use super::layout::Layout;
use super::partition::TOP_NODES;
use super::refine::{Assignment, Criterion};
use super::warnings::warnings;
use super::{Cluster, CutOptions, Partition};

/// Describes `assignment`, which was refined from the dendrogram's `unrefined` clusters.
pub(super) fn summarize(
    layout: &Layout,
    unrefined: &[Range<u32>],
    mut assignment: Assignment<'_>,
    options: &CutOptions,
) -> Partition {
    assignment.settle();
    let labels = assignment.labels();
    let connected = connected_clusters(layout, unrefined, labels, options);
    let leaders = leaders(layout, labels, unrefined.len());
    let describe = |id: usize| {
        let totals = assignment.totals()[id];
        Cluster {
            id: id as u32,
            size: totals.size as usize,
            volume: totals.volume,
            cut: totals.cut,
            association: (1.0 - Criterion::NCUT.cost(totals.cut, totals.volume)).max(0.0),
            connected: connected[id],
            top_nodes: leaders[id].map(|(_, node)| node),
        }
    };
    let clusters: Vec<Cluster> = (0..unrefined.len()).map(describe).collect();
    Partition {
        warnings: warnings(&layout.component_ends, &clusters, options),
        labels: assignment.into_labels(),
        position: layout.position.clone(),
        clusters,
        options: *options,
    }
}

/// Each cluster's nodes of highest degree. Of equals, the first in the graph leads.
fn leaders(layout: &Layout, labels: &[u32], k: usize) -> Vec<[(f64, u32); TOP_NODES]> {
    let mut leaders = vec![[(-1.0, 0); TOP_NODES]; k];
    for ((&label, &degree), &node) in labels.iter().zip(&layout.graph.volume).zip(&layout.node) {
        let top = &mut leaders[label as usize];
        let beats = |&(other_degree, other): &(f64, u32)| {
            degree > other_degree || (degree == other_degree && node < other)
        };
        if beats(&top[TOP_NODES - 1])
            && let Some(rank) = top.iter().position(beats)
        {
            top[rank..].rotate_right(1);
            top[rank] = (degree, node);
        }
    }
    leaders
}
