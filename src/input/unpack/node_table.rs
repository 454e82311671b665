//! The table of nodes that lies beside the edges in an archive.

use super::Content;
use crate::input::formats::table::{self, Rows};
use crate::input::{error::Result, sink::Sink, text::Text};

#[derive(Default)]
pub(super) struct NodeTable {
    /// Whether a column held the ids of the edges.
    pub(super) was_used: bool,
}

impl Content for NodeTable {
    fn read_text(&mut self, text: &mut Text, _name: &str, sink: &mut Sink) -> Result<()> {
        self.was_used = table::read_nodes_text(text, sink)?;
        Ok(())
    }

    fn read_rows(&mut self, rows: &mut dyn Rows, sink: &mut Sink) -> Result<()> {
        self.was_used = table::nodes::read(rows, sink)?;
        Ok(())
    }
}
