//! The first edges of a file, by which its sender can tell whether it was understood.

use super::Sink;
use crate::Duplicates;
use crate::input::{ListedEdge, report};

pub(super) const EDGES: usize = 5;

impl Sink<'_> {
    /// Puts them in the report, unless they are there. Call it before edges are merged.
    pub(super) fn note_first_edges(&mut self) {
        if !self.report.first_edges.is_empty() {
            return;
        }
        let are_halved = self.mirror.is_some() && self.options.duplicates == Duplicates::Sum;
        let listed = |(at, &[u, v]): (usize, &[u32; 2])| {
            let scale = if are_halved && u != v { 2.0 } else { 1.0 };
            ListedEdge(self.shown_id(u), self.shown_id(v), scale * self.edges.weight(at))
        };
        let first = self.edges.pairs().iter().take(EDGES).enumerate().map(listed).collect();
        self.report.first_edges = first;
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
}
