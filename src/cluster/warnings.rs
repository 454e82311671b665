//! What may make a partition less useful than it looks.

use super::{Cluster, CutOptions};
use crate::Warning;

/// The share of the nodes from which one cluster is said to dominate.
const DOMINANT_SHARE: f64 = 0.9;

/// `component_ends` are the running totals of the components' sizes, the largest first.
pub(super) fn warnings(
    component_ends: &[u32],
    clusters: &[Cluster],
    options: &CutOptions,
) -> Vec<Warning> {
    let mut warnings = Vec::new();
    let nodes: usize = clusters.iter().map(|cluster| cluster.size).sum();
    let largest_component = component_ends[0] as usize;
    if nodes > largest_component {
        let count = component_ends.len();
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
