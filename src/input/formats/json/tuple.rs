//! An array as an id. JSON has no tuples, so networkx writes the node `(1, 0)` as `[1, 0]`.

use super::lexer::{JsonType, Lexer};
use crate::input::error::Result;

/// A longer array is data, and is passed over.
const TUPLE_BYTES: usize = 1024;

/// Reads an object that was peeked.
type ReadObject<'f> = dyn FnMut(&mut Lexer) -> Result<()> + 'f;

/// Reads the array that was peeked, and spells it as Python does, so that a graph's JSON and its
/// edge list have the same ids. An array that is empty, long or holds objects is no id.
pub(super) fn read(lexer: &mut Lexer, read_object: &mut ReadObject) -> Result<Option<String>> {
    let mut spelled = Some(String::new());
    spell(&mut spelled, lexer, read_object)?;
    Ok(spelled.filter(|id| id != "()"))
}

/// Reads an array as an id, and passes over any objects in it.
pub(super) fn read_plain(lexer: &mut Lexer) -> Result<Option<String>> {
    read(lexer, &mut |lexer| lexer.skip(JsonType::Object))
}

fn spell(id: &mut Option<String>, lexer: &mut Lexer, read_object: &mut ReadObject) -> Result<()> {
    lexer.enter()?;
    push(id, "(");
    let mut items = 0_u64;
    while let Some(kind) = lexer.item()? {
        push(id, if items > 0 { ", " } else { "" });
        items += 1;
        match kind {
            JsonType::Array => spell(id, lexer, read_object)?,
            JsonType::Object => {
                *id = None;
                read_object(lexer)?;
            }
            _ if id.is_none() => lexer.skip(kind)?,
            JsonType::String => push(id, &quoted(lexer.scalar(kind)?)),
            JsonType::Bare => push(id, constant(lexer.scalar(kind)?)),
        }
    }
    push(id, if items == 1 { ",)" } else { ")" });
    Ok(())
}

fn push(id: &mut Option<String>, more: &str) {
    *id = id.take().filter(|id| id.len() + more.len() <= TUPLE_BYTES).map(|id| id + more);
}

fn quoted(text: &str) -> String {
    let text = text.replace('\\', "\\\\");
    if text.contains('\'') && !text.contains('"') {
        format!("\"{text}\"")
    } else {
        format!("'{}'", text.replace('\'', "\\'"))
    }
}

fn constant(word: &str) -> &str {
    match word {
        "true" => "True",
        "false" => "False",
        "null" => "None",
        number => number,
    }
}
