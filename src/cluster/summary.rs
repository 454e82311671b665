//! From labels to the figures that a [`Partition`] reports.

use std::ops::Range;

use super::connectivity::{Cohesion, Known, cohesion};
use super::cut_index::CutIndex;
use super::layout::Layout;
use super::level::Grouping;
use super::partition::TOP_NODES;
use super::refine::{Assignment, Criterion};
use super::warnings::{Found, Surplus};
use super::{Cluster, CutOptions, Partition, Structure, TreeKind};

/// Describes a refined `assignment`. `plain_start` is the dendrogram's cut, if it was refined from that.
pub(super) fn summarize(
    index: &CutIndex,
    plain_start: Option<&[Range<u32>]>,
    mut assignment: Assignment<'_>,
    structure: Structure,
    options: &CutOptions,
) -> Partition {
    assignment.settle();
    assignment.count_nodes();
    let known = if options.keeps_connected() && !assignment.has_fragments {
        Known::NoPieces
    } else {
        plain_start.map_or(Known::Nothing, Known::Start)
    };
    let is_lowest_cut = index.tree == TreeKind::LOWEST_CUT && plain_start.is_some();
    describe(index, assignment, known, is_lowest_cut, structure, options)
}

/// Describes any `clusters` of the first positions.
pub(super) fn summarize_any(
    index: &CutIndex,
    clusters: &Grouping,
    structure: Structure,
    options: &CutOptions,
) -> Partition {
    let assignment = Assignment::of(&index.layout.graph, Criterion::NCUT, clusters);
    describe(index, assignment, Known::Nothing, false, structure, options)
}

fn describe(
    index: &CutIndex,
    assignment: Assignment<'_>,
    known: Known<'_>,
    is_lowest_cut: bool,
    structure: Structure,
    options: &CutOptions,
) -> Partition {
    let (layout, labels, k) = (&index.layout, assignment.labels(), assignment.k());
    let cohesion = cohesion(layout, labels, k, known);
    let leaders = leaders(layout, labels, k);
    let describe = |id: usize| {
        let totals = assignment.totals()[id];
        Cluster {
            id: id as u32,
            size: totals.size as usize,
            load: None,
            volume: totals.volume,
            cut: totals.cut,
            association: (1.0 - Criterion::NCUT.cost(totals.cut, totals.volume)).max(0.0),
            connected: cohesion[id] == Cohesion::Connected,
            top_nodes: leaders[id].map(|(_, node)| node),
        }
    };
    let clusters: Vec<Cluster> = (0..k).map(describe).collect();
    let most_nodes = options.max_size.filter(|_| index.sizes.is_none());
    let found = Found {
        component_ends: index.component_ends(),
        gaps: index.gaps.unwrap_or(0),
        clusters: &clusters,
        in_pieces: cohesion.iter().filter(|&&own| own == Cohesion::InPieces).count(),
        structure,
        surplus: most_nodes.and_then(|most| surplus(layout, &assignment, most)),
        is_lowest_cut,
        options,
    };
    Partition {
        warnings: found.warnings(),
        labels: assignment.into_labels(),
        position: layout.position.clone(),
        clusters,
        options: *options,
        size_by: None,
        given: None,
        nesting: None,
    }
}

/// The clusters of one node whose strongest edge leads to a cluster of the `most` size, if there are any.
fn surplus(layout: &Layout, assignment: &Assignment<'_>, most: usize) -> Option<Surplus> {
    let size =
        |at: u32| assignment.totals()[assignment.labels()[at as usize] as usize].size as usize;
    let favourite = |&at: &u32| {
        let (other, _) = layout.graph.edges.neighbours(at).max_by(|a, b| a.1.total_cmp(&b.1))?;
        (size(other) == most).then(|| assignment.labels()[other as usize])
    };
    let single = assignment.boundary().iter().filter(|&&at| size(at) == 1);
    let mut full: Vec<u32> = single.filter_map(favourite).collect();
    full.sort_unstable();
    let longest = full.chunk_by(|a, b| a == b).max_by_key(|same| same.len())?;
    Some(Surplus { nodes: full.len(), cluster: longest[0], beside_it: longest.len() })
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
