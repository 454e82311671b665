//! JSON as a table with one row a node: objects in a list or on lines, or an object from each id to its values.
//!
//! Any object may bring a new key, so all rows are read before the first is handed on.

use super::lexer::{JsonType, Lexer};
use super::record::JsonRecord;
use super::{CONTAINERS, NODE_LISTS};
use crate::graph::Interner;
use crate::input::context::Context;
use crate::input::error::{ReadError, Result};
use crate::input::formats::table::{HeldRows, Schema, TableRow};
use crate::input::text::{Text, after_comments};

/// The column of the keys in an object of ids, and that of any plain values there.
const ID: &str = "id";
const VALUE: &str = "value";

/// A table may begin with a bracket too, but not with an object.
pub(crate) fn recognise(head: &str) -> bool {
    let start = after_comments(head);
    let object = start.strip_prefix('[').map_or(start, str::trim_start).strip_prefix('{');
    object.is_some_and(|inside| inside.trim_start().starts_with(['"', '}']))
}

pub(crate) fn read(text: &mut Text, cx: &mut Context) -> Result<HeldRows> {
    let (has_lines, (keys, rows, row)) =
        (has_several_objects(text.head().text), Default::default());
    let mut reader = Reader { lexer: Lexer::new(text), cx, keys, rows, row };
    let mut record = JsonRecord::default();
    let mut is_first = true;
    while !reader.lexer.at_end()? {
        record.clear();
        match reader.lexer.peek()? {
            JsonType::Array => reader.list()?,
            JsonType::Object if is_first && !has_lines => reader.document()?,
            JsonType::Object if has_lines => {
                let line = record.read(&mut reader.lexer, false)?;
                reader.add(record.values(), line)?;
            }
            _ => return Err(misshapen()),
        }
        is_first = false;
    }
    let Reader { keys, rows, cx, .. } = reader;
    let mut header = TableRow::default();
    keys.ids().iter().for_each(|key| header.push(key));
    rows.under(&header, Schema::default(), cx)
}

/// Within one value, a comma would stand between two objects.
fn has_several_objects(head: &str) -> bool {
    let lines = head.lines().map(str::trim).filter(|line| !line.is_empty());
    lines
        .clone()
        .zip(lines.skip(1))
        .any(|(line, next)| line.ends_with('}') && next.starts_with('{'))
}

struct Reader<'r, 's, 'a> {
    lexer: Lexer<'r, 's>,
    cx: &'r mut Context<'a>,
    keys: Interner,
    rows: HeldRows,
    row: TableRow,
}

impl Reader<'_, '_, '_> {
    fn list(&mut self) -> Result<()> {
        let mut record = JsonRecord::default();
        self.lexer.enter()?;
        while let Some(kind) = self.lexer.item()? {
            if kind != JsonType::Object {
                return Err(misshapen());
            }
            record.clear();
            let line = record.read(&mut self.lexer, false)?;
            self.add(record.values(), line)?;
        }
        Ok(())
    }

    /// Reads an object with a list of nodes, or else one from ids to their values.
    fn document(&mut self) -> Result<()> {
        let (mut key, mut record, mut is_document) = (String::new(), JsonRecord::default(), false);
        self.lexer.enter()?;
        while let Some(kind) = self.lexer.member(&mut key)? {
            let is_list =
                NODE_LISTS.iter().chain(CONTAINERS).any(|it| it.eq_ignore_ascii_case(&key));
            match kind {
                JsonType::Array if is_list && !is_document => {
                    // What came before it was about the document.
                    (self.keys, self.rows, is_document) =
                        (Interner::default(), HeldRows::default(), true);
                    self.list()?;
                }
                _ if is_document => self.lexer.skip(kind)?,
                JsonType::Array => self.lexer.skip(kind)?,
                _ => {
                    record.clear();
                    match kind {
                        JsonType::Object => _ = record.read(&mut self.lexer, false)?,
                        _ => record.read_member(VALUE, kind, &mut self.lexer, false)?,
                    }
                    let values = record.values().filter(|&(name, _)| name != ID);
                    self.add(
                        [(ID, key.as_str())].into_iter().chain(values),
                        self.lexer.text.line_number(),
                    )?;
                }
            }
        }
        Ok(())
    }

    fn add<'v>(
        &mut self,
        values: impl Iterator<Item = (&'v str, &'v str)>,
        line: u64,
    ) -> Result<()> {
        let mut cells = Vec::new();
        for (key, value) in values {
            let at = self.keys.intern(key) as usize;
            self.cx.limits.check_record(4 * self.keys.ids().heap_size())?;
            cells.resize(cells.len().max(at + 1), "");
            cells[at] = value;
        }
        self.row.clear();
        self.row.line = line;
        cells.iter().for_each(|cell| self.row.push(cell));
        self.rows.push(&self.row, self.cx)
    }
}

fn misshapen() -> ReadError {
    ReadError::unsupported(
        r#"the JSON is no table of nodes; write it as [{"id": "a", "team": "red"}, ...]"#,
    )
}
