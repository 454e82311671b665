//! From labels to the figures that a [`Partition`] reports.

use std::ops::Range;

use super::connectivity::connected_clusters;
use super::layout::Layout;
use super::partition::TOP_NODES;
use super::refine::{Assignment, Objective};
use super::{Cluster, CutOptions, Partition};
use crate::Warning;

/// The share of the nodes from which one cluster is said to dominate.
const DOMINANT_SHARE: f64 = 0.9;

/// Describes `assignment`, which was refined from the dendrogram's `unrefined` clusters.
pub(super) fn summarize(
    layout: &Layout,
    unrefined: &[Range<u32>],
    mut assignment: Assignment<'_>,
    options: &CutOptions,
) -> Partition {
    // The running totals of a refinement carry its rounding errors.
    assignment.recount();
    let labels = assignment.labels();
    let connected = connected_clusters(layout, unrefined, labels);
    let leaders = leaders(layout, labels, unrefined.len());
    let describe = |id: usize| {
        let totals = assignment.totals()[id];
        Cluster {
            id: id as u32,
            size: totals.size as usize,
            volume: totals.volume,
            cut: totals.cut,
            association: (1.0 - Objective::PLAIN.cost(totals.cut, totals.volume)).max(0.0),
            connected: connected[id],
            top_nodes: leaders[id].map(|(_, node)| node),
        }
    };
    let clusters: Vec<Cluster> = (0..unrefined.len()).map(describe).collect();
    Partition {
        warnings: warnings(layout, &clusters, options),
        labels: assignment.into_labels(),
        position: layout.position.clone(),
        clusters,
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

fn warnings(layout: &Layout, clusters: &[Cluster], options: &CutOptions) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let nodes: usize = clusters.iter().map(|cluster| cluster.size).sum();
    let largest_component = layout.component_ends[0] as usize;
    if nodes > largest_component {
        let count = layout.component_ends.len();
        let message = format!(
            "The graph has {count} components, and parting them cuts nothing, so they use up \
             clusters first. Try components=largest, which clusters the largest \
             ({largest_component} of {nodes} nodes) alone."
        );
        warnings.push(Warning::new("disconnected_graph", message));
    }
    let share = |cluster: &Cluster| cluster.size as f64 / nodes as f64;
    if clusters.len() > 1
        && let Some(giant) = clusters.iter().find(|cluster| share(cluster) > DOMINANT_SHARE)
    {
        let remedy = if options.balance > 0.0 {
            "a higher balance with refine=best"
        } else {
            "balance=0.25"
        };
        let percent = (share(giant) * 1000.0).floor() / 10.0;
        let message = format!(
            "Cluster {} holds {percent}% of the nodes, because small groups at the edge are the \
             cheapest to cut off. Try {remedy} for clusters of comparable size.",
            giant.id
        );
        warnings.push(Warning::new("dominant_cluster", message));
    }
    warnings
}
