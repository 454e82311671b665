//! A document's list of nodes, and what its edges mean by their ends.
//!
//! Edges may come first, and may name nodes by id, by position or by label. So their ends are
//! numbered as they are, and matched with the list only when both are complete.

use super::ends::EndTypes;
use super::record::{ID_KEYS, JsonRecord};
use crate::Strings;
use crate::advice::Message;
use crate::graph::{Interner, numeral};
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::sink::{Cells, GraphSink, Names, warn_redeclared, warn_undeclared};

#[derive(Default)]
pub(super) struct NodeList {
    /// Each node's id, or else its label, or else its position.
    keys: Strings,
    labels: Strings,
    /// The attributes, by position.
    cells: Cells,
    has_ids: bool,
    /// The nodes are objects, and such a list is meant to be complete.
    has_objects: bool,
    has_tuples: bool,
}

impl NodeList {
    pub(super) fn keys(&self) -> &Strings {
        &self.keys
    }

    pub(super) fn push_id(&mut self, id: &str, sink: &mut GraphSink) -> Result<()> {
        self.push(Some(id), "", sink)
    }

    pub(super) fn has_tuples(&self) -> bool {
        self.has_tuples
    }

    pub(super) fn push_tuple(&mut self, id: &str, sink: &mut GraphSink) -> Result<()> {
        self.has_tuples = true;
        self.push_id(id, sink)
    }

    /// Adds the node that `record` describes, under `id` if that is known from elsewhere.
    pub(super) fn push_record(
        &mut self,
        id: Option<&str>,
        record: &JsonRecord,
        sink: &mut GraphSink,
    ) -> Result<()> {
        self.has_objects = true;
        let own = record.first(ID_KEYS).filter(|_| id.is_none());
        self.has_tuples |= own.is_some_and(|field| field.is_tuple());
        let position = self.keys.len() as u32;
        for (name, value) in record.attributes() {
            self.cells.set(position, name, value, &mut sink.cx)?;
        }
        self.push(id.or(own.map(|field| field.value)), record.label().unwrap_or_default(), sink)
    }

    fn push(&mut self, id: Option<&str>, label: &str, sink: &mut GraphSink) -> Result<()> {
        let mut position = itoa::Buffer::new();
        let key = id
            .or(Some(label).filter(|label| !label.is_empty()))
            .unwrap_or_else(|| position.format(self.keys.len()));
        sink.cx.admit_node(key, self.keys.len() + 1)?;
        sink.cx.admit_label(label)?;
        self.has_ids |= id.is_some();
        self.keys.push(key);
        self.labels.push(label);
        Ok(())
    }

    pub(super) fn append(&mut self, mut other: Self, sink: &mut GraphSink) -> Result<()> {
        other.cells.renumber(|position| Some(position + self.keys.len() as u32));
        other.keys.iter().for_each(|key| self.keys.push(key));
        other.labels.iter().for_each(|label| self.labels.push(label));
        self.has_ids |= other.has_ids;
        self.has_objects |= other.has_objects;
        self.has_tuples |= other.has_tuples;
        self.cells.append(other.cells, &mut sink.cx)
    }

    /// Whether this list has the ids of most nodes that the edges name.
    pub(super) fn covers_ends(&self, sink: &GraphSink) -> bool {
        let known = self.keys.iter().filter(|key| sink.nodes().find(key).is_some());
        self.has_ids && 2 * known.count() > sink.nodes().len()
    }

    /// Makes the listed nodes the graph's, followed by any that only edges name.
    pub(super) fn resolve(mut self, ends: &EndTypes, sink: &mut GraphSink) -> Result<()> {
        if sink.cx.report.two_mode {
            let text = "the file lists its nodes under one set of ids; leave out ";
            return Err(ReadError::not_in_file(Message::new(text).blame("two_mode")));
        }
        self.check_tuples(ends, sink)?;
        let (mut nodes, mut listed) = number(&self.keys);
        let positions = self.positions(&nodes, ends.are_numbers, sink)?;
        if positions.is_some() && !self.has_ids {
            (nodes, listed) = number(&(0..self.keys.len()).map(|at| at.to_string()).collect());
        }
        let distinct = nodes.len();
        let numbers: Vec<u32> = match positions {
            Some(positions) => positions.into_iter().map(|at| listed[at]).collect(),
            None => sink.nodes().ids().iter().map(|end| nodes.intern(end)).collect(),
        };
        warn_redeclared((listed.len() - distinct) as u64, &mut sink.cx);
        if self.has_objects {
            warn_undeclared(nodes.ids().iter().skip(distinct), &mut sink.cx);
        }
        let mut names = Names::default();
        listed.iter().zip(self.labels.iter()).for_each(|(&node, label)| names.set(node, label));
        self.cells.renumber(|position| Some(listed[position as usize]));
        sink.cells = self.cells;
        sink.replace_nodes(nodes, names, &numbers)
    }

    /// Arrays that only the nodes or only the edges have are rows or groups, and not ids.
    fn check_tuples(&self, ends: &EndTypes, sink: &GraphSink) -> Result<()> {
        let message = match (self.has_tuples, ends.have_tuples) {
            (true, false) if !self.has_objects && sink.listed() > 0 => {
                "the nodes are arrays and the edges' ends are not; give each node as its id, or as \
                 an object with an \"id\""
            }
            (false, true) => {
                "the edges' ends are arrays and the nodes' ids are not; give each edge one node at \
                 each end"
            }
            _ => return Ok(()),
        };
        Err(ReadError::malformed(message).in_whole_file())
    }

    /// Where in the list each of the edges' ends is, unless the ends are ids.
    fn positions(
        &self,
        ids: &Interner,
        numeric_ends: bool,
        sink: &mut GraphSink,
    ) -> Result<Option<Vec<usize>>> {
        let ends = sink.nodes().ids();
        let unknown = ends.iter().find(|end| ids.find(end).is_none());
        let position = |end| {
            numeral(end)
                .filter(|&at| numeric_ends && at < self.keys.len() as u64)
                .map(|at| at as usize)
        };
        let by_position: Option<Vec<usize>> = ends.iter().map(position).collect();
        let only_numbers = !self.has_objects && self.keys.iter().any(|key| numeral(key).is_some());
        let (positions, what) = match (by_position, unknown) {
            (Some(positions), _) if !self.has_ids && numeric_ends && !positions.is_empty() => {
                return Ok(Some(positions));
            }
            (_, None) => return Ok(None),
            (None, Some(_)) if !self.has_ids && numeric_ends => {
                let end =
                    Quoted(ends.iter().find(|end| position(end).is_none()).unwrap_or_default());
                let message = format!(
                    "an edge ends at position {end}, but the nodes have no ids and are counted from 0 to {}; correct it",
                    self.keys.len() - 1
                );
                return Err(ReadError::malformed(message).in_whole_file());
            }
            (Some(positions), _) if !only_numbers => {
                (Some(positions), "positions in the list of nodes")
            }
            _ => (self.by_label(ends), "the nodes' labels"),
        };
        if positions.is_some() {
            sink.cx.warn(
                "assumed_ends",
                format!("the edges' ends are not the nodes' ids, and were taken for {what}"),
            );
        }
        Ok(positions)
    }

    fn by_label(&self, ends: &Strings) -> Option<Vec<usize>> {
        let (labels, _) = number(&self.labels);
        let distinct = labels.len() == self.labels.len();
        ends.iter().map(|end| labels.find(end).filter(|_| distinct).map(|at| at as usize)).collect()
    }
}

fn number(ids: &Strings) -> (Interner, Vec<u32>) {
    let mut nodes = Interner::default();
    let numbers = ids.iter().map(|id| nodes.intern(id)).collect();
    (nodes, numbers)
}
