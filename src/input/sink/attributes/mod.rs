//! The attributes of nodes: the [`cells`] that any reader collects, and the sink of a table of them.

mod cells;
mod typing;

use std::hash::BuildHasher;

use foldhash::quality::FixedState;

pub(crate) use self::cells::{Cells, MOST_COLUMNS, fitting_columns};
use super::{Matcher, Nodes};
use crate::advice::Message;
use crate::input::context::Context;
use crate::input::error::{ErrorKind, Quoted, ReadError, Result};
use crate::{Attributes, Warning};

/// A table of attributes that is read to its end.
pub(crate) struct LoadedAttributes {
    pub(crate) attributes: Attributes,
    /// The number of nodes that have a row.
    pub(crate) matched: usize,
    /// The number of rows that have no node.
    pub(crate) unmatched: u64,
    pub(crate) warnings: Vec<Warning>,
}

/// Takes the rows of a table, and matches them with the nodes of a graph.
pub(crate) struct AttributeSink<'a> {
    pub(crate) cx: Context<'a>,
    pub(crate) matcher: Matcher<'a>,
    nodes: Nodes<'a>,
    cells: Cells,
    /// A hash of each node's row, or 0. A row may be repeated, as in the result of a join.
    rows: Vec<u64>,
    entries: u64,
}

impl<'a> AttributeSink<'a> {
    pub(crate) fn new(mut cx: Context<'a>, nodes: Nodes<'a>) -> Result<Self> {
        cx.wants_nodes = true;
        cx.hold(Matcher::memory(nodes) + size_of::<u64>() * nodes.ids.len())?;
        let (matcher, rows) = (Matcher::new(nodes, cx.options.r#match), vec![0; nodes.ids.len()]);
        Ok(Self { cx, matcher, nodes, cells: Cells::default(), rows, entries: 0 })
    }

    /// Opens the columns of these `names`. Digits in those that `are_categories` are no quantities.
    pub(crate) fn add_columns(&mut self, names: &[String], are_categories: &[bool]) -> Result<()> {
        let (count, most) = (names.len(), fitting_columns(self.rows.len()));
        if count > most {
            let text = format!(
                "the table has {count} attributes, and these nodes may have {most}; choose some with "
            );
            let message = Message::new(text).ask("columns", "NAME,NAME");
            return Err(ReadError::new(ErrorKind::TooLarge, "too_many_attributes", message));
        }
        let mut columns = names.iter().zip(are_categories);
        columns
            .try_for_each(|(name, &is_category)| self.cells.open(name, is_category, &mut self.cx))
    }

    /// Takes one row, which has a value for each of the [columns](Self::add_columns).
    pub(crate) fn add_row(&mut self, id: &str, name: Option<&str>, values: &[&str]) -> Result<()> {
        self.entries += 1;
        self.cx.limits.check_nodes(self.entries)?;
        let Some(node) = self.matcher.node(id, name) else { return Ok(()) };
        let hash = FixedState::default().hash_one(values) | 1;
        match std::mem::replace(&mut self.rows[node as usize], hash) {
            0 => values.iter().enumerate().try_for_each(|(column, value)| {
                self.cx.limits.check_field(value.len())?;
                self.cells.set_at(node, column, value, &mut self.cx)
            }),
            earlier if earlier == hash => Ok(()),
            _ => {
                let id = Quoted(self.nodes.ids.get(node));
                let text = format!("the node {id} has another row already; give each node one");
                Err(ReadError::unreadable("conflicting_rows", text))
            }
        }
    }

    pub(crate) fn finish(mut self) -> Result<LoadedAttributes> {
        self.matcher.check()?;
        self.matcher.doubtful().for_each(|node| self.rows[node] = 0);
        let matched = self.rows.iter().filter(|&&hash| hash != 0).count();
        if matched == 0 {
            return Err(self.matcher.nothing_matched("no_attributes", "a row", "attributes"));
        }
        self.matcher.warn(&mut self.cx);
        self.cells.renumber(|node| (self.rows[node as usize] != 0).then_some(node));
        let attributes = self.cells.finish(self.rows.len(), &mut self.cx)?;
        let (unmatched, warnings) = (self.matcher.unmatched(), self.cx.warnings);
        Ok(LoadedAttributes { attributes, matched, unmatched, warnings })
    }
}
