//! A table of edges that is written column by column, as pandas does by default.

use super::edges::EdgeReader;
use super::keys::Place;
use super::lexer::{JsonType, Lexer};
use super::record::{Field, JsonRecord};
use super::tuple;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::{number, sink::GraphSink, text::after_comments, vocabulary};

/// What a cell costs beyond its text.
const CELL_BYTES: usize = 40;

/// Whether `head` begins like `{"source": [` or `{"source": {"0":`.
pub(super) fn recognise(head: &str) -> bool {
    fn first_member(object: &str) -> Option<(&str, &str)> {
        let (key, rest) =
            object.strip_prefix('{')?.trim_start().strip_prefix('"')?.split_once('"')?;
        Some((key, rest.trim_start().strip_prefix(':')?.trim_start()))
    }
    first_member(after_comments(head)).is_some_and(|(name, column)| {
        vocabulary::is_source(name)
            && (column.starts_with('[')
                || first_member(column).is_some_and(|(row, _)| number::is_integer(row)))
    })
}

/// No edge is complete before the last column, so all of them are held in memory.
pub(super) fn read(lexer: &mut Lexer, edges: &mut EdgeReader, sink: &mut GraphSink) -> Result<()> {
    lexer.peek()?;
    let (line, mut name) = (lexer.enter()?, String::new());
    let mut columns: Vec<(String, JsonRecord)> = Vec::new();
    while let Some(kind) = lexer.member(&mut name)? {
        let cells = read_column(kind, lexer, sink)?;
        if columns.first().is_some_and(|(_, first)| first.keys() != cells.keys()) {
            return Err(ReadError::malformed(format!(
                "the column {} has other rows than the first; give each column one value for each edge",
                Quoted(&name)
            )));
        }
        sink.cx.hold(size_of::<JsonRecord>() + name.len())?;
        columns.push((name.clone(), cells));
        lexer.text.limits.check_record(columns.len() * size_of::<JsonRecord>())?;
    }
    if !lexer.at_end()? {
        return Err(ReadError::several_graphs());
    }
    let rows = columns.first().map_or(0, |(_, cells)| cells.keys().len());
    let mut columns: Vec<_> = columns.iter().map(|(name, cells)| (name, cells.fields())).collect();
    let mut row = JsonRecord::default();
    for _ in 0..rows {
        row.clear();
        for (key, cells) in &mut columns {
            if let Some(cell) = cells.next() {
                row.push(Field { key, ..cell });
            }
        }
        edges.take(&row, line, Place::Edges, sink)?;
    }
    edges.flush(true, sink)
}

/// The cells of a column, under the labels of their rows if it has any.
fn read_column(kind: JsonType, lexer: &mut Lexer, sink: &mut GraphSink) -> Result<JsonRecord> {
    let (mut cells, mut row) = (JsonRecord::default(), String::new());
    if matches!(kind, JsonType::String | JsonType::Bare) {
        return lexer.skip(kind).map(|()| cells);
    }
    lexer.enter()?;
    while let Some(cell) =
        if kind == JsonType::Array { lexer.item()? } else { lexer.member(&mut row)? }
    {
        let id = if cell == JsonType::Array { tuple::read_plain(lexer)? } else { None };
        let mut field = Field::tuple_or_null(&row, id.as_deref(), false);
        match cell {
            JsonType::String | JsonType::Bare => {
                (field.value, field.kind) = (lexer.scalar(cell)?, cell)
            }
            JsonType::Object => lexer.skip(cell)?,
            JsonType::Array => {}
        }
        sink.cx.limits.check_edges(cells.keys().len() as u64 + 1)?;
        sink.cx.hold(CELL_BYTES + 2 * (row.len() + field.value.len()))?;
        cells.push(field);
    }
    Ok(cells)
}
