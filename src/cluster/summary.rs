//! From labels to the figures that a [`Partition`] reports.

use std::ops::Range;

use super::connectivity::{Cohesion, Known, cohesion};
use super::cut_index::CutIndex;
use super::layout::Layout;
use super::partition::TOP_NODES;
use super::refine::{Assignment, Criterion};
use super::warnings::Found;
use super::{Cluster, CutOptions, Partition, Structure, TreeKind};

/// Describes `assignment`. `plain_start` is the dendrogram's cut, if it was refined from that.
pub(super) fn summarize(
    index: &CutIndex,
    plain_start: Option<&[Range<u32>]>,
    mut assignment: Assignment<'_>,
    structure: Structure,
    options: &CutOptions,
) -> Partition {
    assignment.settle();
    let (layout, labels, k) = (&index.layout, assignment.labels(), assignment.k());
    let known = if options.keeps_connected() && !assignment.has_fragments {
        Known::NoPieces
    } else {
        plain_start.map_or(Known::Nothing, Known::Start)
    };
    let cohesion = cohesion(layout, labels, k, known);
    let leaders = leaders(layout, labels, k);
    let describe = |id: usize| {
        let totals = assignment.totals()[id];
        Cluster {
            id: id as u32,
            size: totals.size as usize,
            volume: totals.volume,
            cut: totals.cut,
            association: (1.0 - Criterion::NCUT.cost(totals.cut, totals.volume)).max(0.0),
            connected: cohesion[id] == Cohesion::Connected,
            top_nodes: leaders[id].map(|(_, node)| node),
        }
    };
    let clusters: Vec<Cluster> = (0..k).map(describe).collect();
    let found = Found {
        component_ends: &layout.component_ends,
        gaps: index.gaps.unwrap_or(0),
        clusters: &clusters,
        in_pieces: cohesion.iter().filter(|&&own| own == Cohesion::InPieces).count(),
        structure,
        is_lowest_cut: index.tree == TreeKind::LOWEST_CUT && plain_start.is_some(),
        options,
    };
    Partition {
        warnings: found.warnings(),
        labels: assignment.into_labels(),
        position: layout.position.clone(),
        clusters,
        options: *options,
        given: None,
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
