//! The table of nodes that lies beside a graph or its points, in an archive or a workbook.
//!
//! Beside a table of edges it declares nodes and names them. Beside any file it is then held, since its attributes
//! can only be matched with a graph that is whole.

use super::consumer::Consumer;
use crate::input::context::Context;
use crate::input::error::{ErrorKind, Result};
use crate::input::formats::json;
use crate::input::formats::table::{self, HeldRows, RowSource};
use crate::input::text::Text;

/// A table of nodes whose attributes have yet to be read.
pub(crate) struct NodeTable {
    /// The name of its file or sheet.
    pub(crate) name: String,
    pub(crate) rows: HeldRows,
    /// The column that has declared the nodes, if one has.
    pub(crate) id: Option<usize>,
}

pub(super) struct NodeTableReader<'s, 'a> {
    /// What the graph or the points were read into.
    owner: &'s mut dyn Consumer<'a>,
    declares_nodes: bool,
    read: Option<(HeldRows, Option<usize>)>,
}

impl<'s, 'a> NodeTableReader<'s, 'a> {
    /// Passes a reader to `read`, if the `owner` has use for the table. Only a table of edges leaves its nodes to a
    /// second one. For any other file it is an extra, whose faults only leave it unused.
    pub(super) fn run(
        owner: &'s mut dyn Consumer<'a>,
        name: &str,
        has_edge_table: bool,
        read: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<Option<NodeTable>> {
        let declares_nodes = has_edge_table && owner.graph().is_some();
        let keeps_attributes = owner.cx().options.keeps_attributes();
        if !declares_nodes && !keeps_attributes {
            return Ok(None);
        }
        let about_graph = owner.cx().report.clone();
        // Part files are checked against the reported header, and that of the edges is not theirs.
        owner.cx().report.header = None;
        let mut reader = Self { owner, declares_nodes, read: None };
        let outcome = read(&mut reader);
        reader.owner.cx().report = about_graph;
        match outcome {
            Err(error) if !declares_nodes && error.kind() == ErrorKind::Unreadable => Ok(None),
            Err(error) => Err(error),
            Ok(()) => {
                let read = reader.read.filter(|(_, id)| id.is_some() || keeps_attributes);
                Ok(read.map(|(rows, id)| NodeTable { name: name.to_owned(), rows, id }))
            }
        }
    }
}

impl<'a> Consumer<'a> for NodeTableReader<'_, 'a> {
    fn cx(&mut self) -> &mut Context<'a> {
        self.owner.cx()
    }

    fn read_text(&mut self, text: &mut Text, _name: &str) -> Result<()> {
        if json::rows::recognise(text.head().text) {
            self.declares_nodes = false;
            self.read = Some((json::rows::read(text, self.cx())?, None));
            return Ok(());
        }
        table::read_nodes_text(text, |rows| self.read_rows(rows))
    }

    fn read_rows(&mut self, rows: &mut dyn RowSource) -> Result<()> {
        let held = HeldRows::of(rows, self.cx())?;
        let mut replay = held.replay();
        if let Some(sink) = self.owner.graph().filter(|_| self.declares_nodes) {
            table::nodes::read(&mut replay, sink)?;
        }
        let (above, used) = replay.used.unwrap_or_default();
        rows.restrict(above, &used);
        self.read = Some((held, used.first().copied()));
        Ok(())
    }
}
