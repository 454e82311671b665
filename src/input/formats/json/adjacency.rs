//! networkx's `adjacency_data`: after the nodes, a list of neighbours for each of them.

use super::Reader;
use super::lexer::Kind;
use super::record::Record;
use crate::graph::Interner;
use crate::input::error::{ReadError, Result};

impl Reader<'_, '_, '_> {
    /// `document` has the members that came before the lists.
    pub(super) fn adjacency(&mut self, document: &Record) -> Result<()> {
        let misshapen = || {
            ReadError::malformed(
                "\"adjacency\" must follow \"nodes\", and have an array of objects for each node; correct it",
            )
        };
        // An undirected edge is listed from both ends, and counts where it is met first.
        let is_mirrored = document.has("directed", "false");
        let (mut done, mut owners) = (Interner::default(), self.nodes.keys().iter());
        self.lexer.enter()?;
        while let Some(kind) = self.lexer.item()? {
            let owner = owners.next().filter(|_| kind == Kind::Array).ok_or_else(misshapen)?;
            self.lexer.enter()?;
            while let Some(kind) = self.lexer.item()? {
                if kind != Kind::Object {
                    return Err(misshapen());
                }
                self.spare.clear();
                let line = self.spare.read(&mut self.lexer, false)?;
                if self.spare.get("id").is_none_or(|id| done.find(id.value).is_none()) {
                    self.edges.add_neighbour(owner, &self.spare, line, self.sink)?;
                }
            }
            if is_mirrored {
                done.intern(owner);
            }
        }
        self.has_edges = true;
        owners.next().map_or(Ok(()), |_| Err(misshapen()))
    }
}
