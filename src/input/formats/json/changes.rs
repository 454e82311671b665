//! A document of changes: `{"add": {"nodes": [...], "edges": [...]}, "remove": {...}}`.
//!
//! Ends are always ids here. Unlike in a graph's own document, they are never positions or labels.

use super::edges::EdgeReader;
use super::lexer::{JsonType, Lexer};
use super::record::{ID_KEYS, JsonRecord};
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::sink::{GraphSink, Removals};
use crate::input::text::{Text, after_comments};
use crate::input::{Format, ReadOptions, context::Context, number};

const SECTIONS: [&str; 2] = ["add", "remove"];
const LISTS: [&str; 2] = ["nodes", "edges"];

pub(crate) fn recognise(head: &str) -> bool {
    let Some(inside) = after_comments(head).strip_prefix('{').map(after_comments) else {
        return false;
    };
    inside.starts_with('}') || SECTIONS.iter().any(|key| inside.starts_with(&format!("\"{key}\"")))
}

/// Refuses the options that are for tables and other formats.
pub(crate) fn check_options(options: &ReadOptions) -> Result<()> {
    let given = [
        ("format", options.format.is_some_and(|format| format != Format::Json)),
        ("header", options.header.is_some()),
        ("delimiter", options.delimiter.is_some()),
        ("id", options.id.is_some()),
        ("columns", !options.columns.is_empty()),
    ];
    let Some((name, _)) = given.into_iter().find(|&(_, is_given)| is_given) else { return Ok(()) };
    let message = Message::new("the file is a JSON document of changes; leave out ").blame(name);
    Err(ReadError::bad_option("invalid_combination", message))
}

/// Refuses a section of changes in another kind of document, whose reader would pass over it.
pub(super) fn check_no_section(key: &str, kind: JsonType, cx: &Context) -> Result<()> {
    if cx.original.is_none() || kind != JsonType::Object || !SECTIONS.contains(&key) {
        return Ok(());
    }
    Err(ReadError::malformed(format!(
        "\"{key}\" follows other keys; give a document of changes only \"add\" and \"remove\""
    )))
}

/// Reads the document. Without a graph for what is `added`, its nodes are points.
pub(crate) fn read(
    text: &mut Text,
    added: Option<&mut GraphSink>,
    removed: &mut Removals,
) -> Result<()> {
    let added = added.map(|sink| (EdgeReader::new(sink), sink));
    let mut reader = Reader { lexer: Lexer::new(text), added, removed, record: Default::default() };
    let kind = reader.lexer.peek()?;
    reader.members(kind, "the document", SECTIONS, |reader, section, kind| {
        reader.members(kind, section, LISTS, |reader, list, kind| reader.list(section, list, kind))
    })?;
    if !reader.lexer.at_end()? {
        return Err(ReadError::malformed("more follows the changes; send one document of them"));
    }
    let Some((edges, sink)) = reader.added else { return Ok(()) };
    // Its ids are those of the graph, with any prefix of their kind.
    sink.cx.report.two_mode = sink.cx.options.two_mode == Some(true);
    edges.finish(sink)
}

struct Reader<'r, 's, 'a, 'g> {
    lexer: Lexer<'r, 's>,
    added: Option<(EdgeReader<'a>, &'r mut GraphSink<'a>)>,
    removed: &'r mut Removals<'g>,
    /// The present item of a list.
    record: JsonRecord,
}

impl Reader<'_, '_, '_, '_> {
    /// Reads the object called `name`, which may have these `keys`. A null counts as absent.
    fn members(
        &mut self,
        kind: JsonType,
        name: &str,
        keys @ [one, other]: [&str; 2],
        mut read_value: impl FnMut(&mut Self, &str, JsonType) -> Result<()>,
    ) -> Result<()> {
        let refuse = |fault: &str| {
            ReadError::malformed(format!("{name} {fault}; give it \"{one}\", \"{other}\" or both"))
        };
        if kind != JsonType::Object {
            return Err(refuse("is not an object"));
        }
        self.lexer.enter()?;
        let mut key = String::new();
        while let Some(kind) = self.lexer.member(&mut key)? {
            if !keys.contains(&key.as_str()) {
                return Err(refuse(&format!("has the unknown key {}", Quoted(&key))));
            }
            if kind != JsonType::Bare || self.lexer.scalar(kind)? != "null" {
                read_value(self, &key, kind)?;
            }
        }
        Ok(())
    }

    fn list(&mut self, section: &str, list: &str, kind: JsonType) -> Result<()> {
        if kind != JsonType::Array {
            return Err(ReadError::malformed(format!("{section}.{list} must be an array")));
        }
        let read_item = match (section, list) {
            ("add", "nodes") => Self::add_node,
            ("add", _) => Self::add_edge,
            (_, "nodes") => Self::remove_node,
            _ => Self::remove_edge,
        };
        self.lexer.enter()?;
        let mut index = 0_u64;
        while let Some(kind) = self.lexer.item()? {
            let line = self.lexer.text.next_line_number();
            self.record.clear();
            // Programs write all on one line, where only the index tells the place.
            let place = |error: ReadError| error.within(format!("{section}.{list}[{index}]"));
            read_item(self, kind).map_err(|error| place(error).at(line))?;
            index += 1;
        }
        Ok(())
    }

    fn add_node(&mut self, kind: JsonType) -> Result<()> {
        let Some((_, sink)) = &mut self.added else {
            return Err(ReadError::incompatible(
                "a point needs coordinates; send the points to be added as a file of their own",
            ));
        };
        read_node(kind, &mut self.lexer, &mut self.record)?;
        let node = sink.node(id_of(&self.record)?)?;
        self.record.attributes().try_for_each(|(name, value)| sink.describe(node, name, value))?;
        self.record.label().map_or(Ok(()), |label| sink.name(node, label))
    }

    fn add_edge(&mut self, kind: JsonType) -> Result<()> {
        let (edges, sink) = self.added.as_mut().ok_or_else(ReadError::no_edges_of_points)?;
        edges.read_item(kind, &mut self.record, &mut self.lexer, sink)?;
        // A fault is told with the place of its item, so none may wait.
        edges.flush(true, sink)
    }

    fn remove_node(&mut self, kind: JsonType) -> Result<()> {
        read_node(kind, &mut self.lexer, &mut self.record)?;
        self.removed.remove_node(id_of(&self.record)?)
    }

    fn remove_edge(&mut self, kind: JsonType) -> Result<()> {
        let (lexer, record) = (&mut self.lexer, &mut self.record);
        let misshapen = || ReadError::malformed("name the edge as [source, target]");
        match kind {
            JsonType::Object => _ = record.read(lexer, false)?,
            JsonType::Array => {
                let mut keys = ["source", "target", "weight"].into_iter();
                lexer.enter()?;
                while let Some(kind) = lexer.item()? {
                    record.read_member(keys.next().ok_or_else(misshapen)?, kind, lexer, false)?;
                }
            }
            _ => return Err(misshapen()),
        }
        let value = |key| record.get(key).map(|field| field.value);
        let (source, target) = value("source").zip(value("target")).ok_or_else(misshapen)?;
        let weight = value("weight").map(|text| number::weight(text, None));
        self.removed.remove_edge([source, target], weight.transpose().map_err(|_| misshapen())?)
    }
}

/// Reads a node, which is its id or an object that has one.
fn read_node(kind: JsonType, lexer: &mut Lexer, record: &mut JsonRecord) -> Result<()> {
    match kind {
        JsonType::Object => record.read(lexer, false).map(drop),
        _ => record.read_member("id", kind, lexer, false),
    }
}

fn id_of(node: &JsonRecord) -> Result<&str> {
    let id = node.first(ID_KEYS).map(|field| field.value);
    id.ok_or_else(|| {
        ReadError::malformed("give the node as its id, or as an object with an \"id\"")
    })
}
