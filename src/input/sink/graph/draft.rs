//! The nodes and edges of a graph as its file lists them, before repeated edges are merged.

use std::mem::take;
use std::ops::Range;

use crate::graph::{Assembled, EdgeList, Interner, PairWeight, assemble};
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{Limits, ListedEdge, Report, context::Context, report};
use crate::{Graph, Strings};

/// The peak that an edge causes, which comes while its rows are laid out.
pub(super) const EDGE_BYTES: usize = 44;
/// How many edges a report shows, so that its sender can tell whether the file was understood.
pub(super) const FIRST_EDGES: usize = 5;

#[derive(Default)]
pub(crate) struct Draft {
    pub(super) nodes: Interner,
    /// The nodes of a format without ids, as runs of numbers with a prefix. They are spelled out last.
    pub(super) numbered: Vec<(&'static str, Range<u32>)>,
    /// Whether each node is in the file's list of nodes. It is empty if the file has no such list.
    pub(super) declared: Vec<bool>,
    /// How often the file's list of nodes repeats an id.
    pub(super) redeclared: u64,
    pub(super) names: Names,
    pub(super) edges: EdgeList,
    /// The number of the file's edges so far, the skipped and merged ones included.
    pub(super) listed: u64,
    /// The number of edges that have been merged into others.
    pub(super) merged: usize,
    /// The [plain sums](Assembled::plain_sums), once the graph is assembled.
    pub(super) plain_sums: Vec<PairWeight>,
    /// The [former graph](crate::input::Loaded::former) of distances, once they are assembled.
    pub(super) former: Option<Box<Graph>>,
}

impl Draft {
    pub(super) fn node_count(&self) -> usize {
        self.nodes.len() + self.numbered_count() as usize
    }

    /// The bytes of the ids and the names that the file has spelled out.
    pub(super) fn text_size(&self) -> usize {
        2 * self.nodes.ids().heap_size() + self.names.labels.heap_size()
    }

    pub(super) fn numbered_count(&self) -> u64 {
        self.numbered.iter().map(|(_, numbers)| numbers.len() as u64).sum()
    }

    #[inline]
    pub(super) fn count_edge(&mut self, limits: &Limits) -> Result<()> {
        self.listed += 1;
        limits.check_edges(self.listed)
    }

    pub(super) fn id_begins(&self, mut node: u32, start: &str) -> bool {
        for (prefix, numbers) in &self.numbered {
            match node.checked_sub(numbers.len() as u32) {
                None => return prefix.starts_with(start),
                Some(further) => node = further,
            }
        }
        self.nodes.ids().get(node).starts_with(start)
    }

    pub(super) fn shown_id(&self, mut node: u32) -> String {
        for (prefix, numbers) in &self.numbered {
            match node.checked_sub(numbers.len() as u32) {
                None => return format!("{prefix}{}", numbers.start + node),
                Some(further) => node = further,
            }
        }
        report::shortened(self.nodes.ids().get(node))
    }

    /// Reports the first edges before any are merged. All but self-loops are multiplied by `scale`.
    pub(super) fn note_first_edges(&self, scale: f64, report: &mut Report) {
        let listed = |(at, &[u, v]): (usize, &[u32; 2])| {
            let scale = if u == v { 1.0 } else { scale };
            ListedEdge(self.shown_id(u), self.shown_id(v), scale * self.edges.weight(at))
        };
        if report.first_edges.is_empty() {
            report
                .first_edges
                .extend(self.edges.pairs().iter().take(FIRST_EDGES).enumerate().map(listed));
        }
    }

    /// Moves the nodes and edges into a graph, and warns of what was added or left out.
    pub(super) fn assemble(&mut self, cx: &mut Context) -> Result<Graph> {
        let ids = self.take_ids();
        let Assembled { adjacency, merged, plain_sums } =
            assemble(ids.len(), take(&mut self.edges), cx.options.duplicates)
                .map_err(|error| ReadError::unreadable("bad_weight", error.to_string()))?;
        (self.merged, self.plain_sums) = (self.merged + merged, plain_sums);
        if !self.declared.is_empty() {
            self.declared.resize(ids.len(), false);
            let undeclared = ids.iter().zip(take(&mut self.declared)).filter(|&(_, it)| !it);
            warn_undeclared(undeclared.map(|(id, _)| id), cx);
        }
        warn_redeclared(self.redeclared, cx);
        cx.warn_of_skipped("edge");
        let names = take(&mut self.names).in_node_order(&ids);
        Ok(Graph::new(ids, names, adjacency))
    }

    fn take_ids(&mut self) -> Strings {
        let (mut ids, mut id) = (take(&mut self.nodes).into_ids(), String::new());
        for (prefix, numbers) in &self.numbered {
            for number in numbers.clone() {
                id.clear();
                id.extend([*prefix, itoa::Buffer::new().format(number)]);
                ids.push(&id);
            }
        }
        ids.shrink_to_fit();
        ids
    }
}

/// Display labels, which arrive in any order and for any of the nodes.
#[derive(Default)]
pub(crate) struct Names {
    labels: Strings,
    /// The node of each label.
    owners: Vec<u32>,
}

impl Names {
    /// Of two labels for one node the later stands. An empty one is none.
    pub(crate) fn set(&mut self, node: u32, label: &str) {
        if !label.is_empty() {
            self.labels.push(label);
            self.owners.push(node);
        }
    }

    /// Each node's label or else its id, unless there is no label at all.
    fn in_node_order(self, ids: &Strings) -> Option<Strings> {
        if self.owners.is_empty() {
            return None;
        }
        let mut shown: Vec<&str> = ids.iter().collect();
        for (&node, label) in self.owners.iter().zip(self.labels.iter()) {
            shown[node as usize] = label;
        }
        let mut names: Strings = shown.into_iter().collect();
        names.shrink_to_fit();
        Some(names)
    }
}

pub(crate) fn warn_undeclared<'i>(mut ids: impl Iterator<Item = &'i str>, cx: &mut Context) {
    if let Some(first) = ids.next() {
        let message = format!(
            "edges name nodes that the file's list of nodes lacks, which were added: {} in all, the first {}",
            1 + ids.count(),
            Quoted(first)
        );
        cx.warn("undeclared_nodes", message);
    }
}

pub(crate) fn warn_redeclared(count: u64, cx: &mut Context) {
    if count > 0 {
        let message = format!(
            "nodes with the id of an earlier one were taken for the same node: {count} in all"
        );
        cx.warn("repeated_nodes", message);
    }
}

pub(super) fn warn_if_directed(cx: &mut Context) {
    if cx.report.directed {
        cx.warn("ignored_directions", "the file's edges have directions, which clustering ignores");
    }
}
