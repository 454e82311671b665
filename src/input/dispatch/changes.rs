//! A file of changes, which is a document of what to add and remove, or any other file to be added.

use super::consumer::Consumer;
use crate::input::error::Result;
use crate::input::formats::{json, table::RowSource};
use crate::input::sink::{GraphSink, Removals};
use crate::input::source::{Archive, ByteSource};
use crate::input::{Format, context::Context, text::Text};

/// Passes a file on to the consumer of what is `added`, unless it is a document of changes.
pub(super) struct ChangeSink<'s, 'a, 'g> {
    pub(super) added: &'s mut dyn Consumer<'a>,
    pub(super) removed: &'s mut Removals<'g>,
    /// Whether the file has turned out to be such a document.
    pub(super) is_document: bool,
}

impl<'a> Consumer<'a> for ChangeSink<'_, 'a, '_> {
    fn cx(&mut self) -> &mut Context<'a> {
        self.added.cx()
    }

    fn graph(&mut self) -> Option<&mut GraphSink<'a>> {
        self.added.graph()
    }

    fn read_text(&mut self, text: &mut Text, name: &str) -> Result<()> {
        if !json::changes::recognise(text.head().text) {
            return self.added.read_text(text, name);
        }
        self.is_document = true;
        json::changes::check_options(self.cx().options)?;
        self.cx().report.format = Format::Json;
        let outcome = json::changes::read(text, self.added.graph(), self.removed);
        text.report_encoding(self.cx());
        outcome.map_err(|error| error.at(text.line_number()))
    }

    fn read_rows(&mut self, rows: &mut dyn RowSource) -> Result<()> {
        self.added.read_rows(rows)
    }

    fn read_array(&mut self, source: ByteSource) -> Result<()> {
        self.added.read_array(source)
    }

    fn read_sparse(&mut self, archive: &mut Archive, prefix: &str) -> Result<()> {
        self.added.read_sparse(archive, prefix)
    }
}
