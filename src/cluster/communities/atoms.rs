//! The *atoms* of a graph: groups of a few nodes that lie close together within one community.
//!
//! They come almost free from the first sweeps of the search for communities. All further searches then move
//! atoms, of which a graph with clear communities has about a quarter as many as nodes.

use super::subgraph::short_rows_first;
use super::tuning::STALLED;
use super::{Merit, faint, louvain};
use crate::cluster::level::{Grouping, Level};
use crate::cluster::pieces::pieces;
use crate::cluster::{Cancelled, Control};

pub(super) struct Atoms {
    /// The atom of each node, unless each is one by itself. Each atom is connected.
    pub(super) of_nodes: Option<Grouping>,
    /// The community of each atom. A community may be in pieces.
    pub(super) communities: Vec<u32>,
}

impl Atoms {
    pub(super) fn find(graph: &Level, merit: Merit, control: &Control) -> Result<Self, Cancelled> {
        let (labels, groups) = louvain::thorough(graph, merit.total(), control)?;
        let labels = faint::improve(graph, labels, merit, control)?;
        let is_coarser = |groups: &Grouping| (groups.count as f64) < STALLED * labels.len() as f64;
        let Some(groups) = groups.filter(is_coarser) else {
            return Ok(Self { of_nodes: None, communities: labels });
        };
        let overlay = Grouping::overlay(&groups.group, &labels, groups.count);
        let atoms =
            short_rows_first(graph, &pieces(&graph.edges, &overlay.group, overlay.count).group);
        let communities = Grouping::from_labels(atoms.lift(&labels)).group;
        Ok(Self { of_nodes: Some(atoms), communities })
    }
}
