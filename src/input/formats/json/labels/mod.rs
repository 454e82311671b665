//! Labels in JSON: a partition as ganc writes it, a list of those, or an object from node to label.

mod object;

use self::object::{Nodes, Object};
use super::lexer::{JsonType, Lexer};
use crate::Strings;
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::{sink::LabelSink, text::Text};

// Lists grow by doubling while they wait for each other.
const TEXT_BYTES: usize = 2 * size_of::<usize>();
const NUMBER_BYTES: usize = 2 * size_of::<u64>();
/// What a node with a short id takes: that, its line, its label and its match.
pub(crate) const PAIR_BYTES: usize = TEXT_BYTES + 4 * NUMBER_BYTES;

pub(crate) fn recognise(head: &str) -> bool {
    let inside = head.trim_start().strip_prefix('{');
    inside.is_some_and(|inside| inside.trim_start().starts_with(['"', '}']))
}

pub(crate) fn read(text: &mut Text, sink: &mut LabelSink) -> Result<()> {
    let mut reader = Reader { lexer: Lexer::new(text), sink, held: 0, nodes: None };
    reader.lexer.peek()?;
    let top = reader.object(Role::Top)?;
    if !reader.lexer.at_end()? {
        return Err(ReadError::malformed("more follows the partition; send one object"));
    }
    match (reader.sink.wants_levels, &reader.nodes) {
        (false, _) => top.deliver(&mut None, reader.sink),
        (true, Some(_)) => Ok(()),
        (true, None) => Err(ReadError::no_levels()),
    }
}

struct Reader<'r, 's, 'a> {
    lexer: Lexer<'r, 's>,
    sink: &'r mut LabelSink<'a>,
    /// The bytes of the entries that are kept.
    held: usize,
    /// The nodes of all levels, once the first is read.
    nodes: Option<Nodes>,
}

/// What an object is to the file.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Top,
    /// It is in the list of partitions, and may be one that is wanted.
    Candidate,
    /// It follows the chosen partition, so only its name is of interest.
    Later,
}

impl Reader<'_, '_, '_> {
    /// Reads the object that was peeked. At the top, a list of partitions stands for the one chosen.
    fn object(&mut self, role: Role) -> Result<Object> {
        let (mut object, mut chosen, mut key) = (Object::default(), None, String::new());
        self.lexer.enter()?;
        while let Some(kind) = self.lexer.member(&mut key)? {
            match (kind, key.as_str()) {
                (JsonType::Array, _) if role == Role::Later => self.lexer.skip(kind)?,
                (JsonType::Array, "nodes") => {
                    let nodes = object.nodes.insert(Default::default());
                    self.list(|reader, id| reader.node(id, nodes))?;
                }
                (JsonType::Array, "labels") => {
                    let labels = object.labels.insert(Vec::new());
                    self.list(|reader, text| reader.label(text).map(|it| labels.push(it)))?;
                }
                (JsonType::Array, "partitions") if role == Role::Top => {
                    match self.sink.wants_levels {
                        true => self.levels()?,
                        false => chosen = Some(self.choose()?),
                    }
                }
                (JsonType::Array | JsonType::Object, key) => {
                    object.is_nested = true;
                    object.is_update |= key == "gone";
                    match (kind, key) {
                        (JsonType::Array, "names") => self.texts(&mut object.names)?,
                        (JsonType::Array, "clusters") => self.clusters(&mut object)?,
                        _ => self.lexer.skip(kind)?,
                    }
                }
                _ => {
                    let value = self.lexer.scalar(kind)?.to_owned();
                    self.node(&key, &mut object.keys)?;
                    object.values.push(self.label(&value)?);
                    match key.as_str() {
                        "k" => object.k = value,
                        "level" => object.level = value.parse().ok(),
                        _ => {}
                    }
                }
            }
        }
        Ok(chosen.unwrap_or(object))
    }

    /// The next of a list of partitions, with the bytes that it holds.
    fn partition(&mut self, role: Role) -> Result<Option<(Object, usize)>> {
        let Some(kind) = self.lexer.item()? else { return Ok(None) };
        if kind != JsonType::Object {
            return Err(ReadError::malformed("each of the partitions must be an object"));
        }
        let before = self.held;
        Ok(Some((self.object(role)?, self.held - before)))
    }

    /// The only partition of a list, or the one that `label` names as its column in CSV would be.
    fn choose(&mut self) -> Result<Object> {
        let (wanted, mut names, mut chosen) =
            (self.sink.cx.options.label.as_deref(), Vec::new(), None);
        self.lexer.enter()?;
        while let Some((object, bytes)) =
            self.partition(if chosen.is_some() { Role::Later } else { Role::Candidate })?
        {
            let name = object.name();
            if chosen.is_none() && wanted.is_none_or(|wanted| wanted == name) {
                chosen = Some(object);
            } else {
                self.release(bytes);
            }
            self.hold(2 * size_of::<String>() + name.len())?;
            names.push(name);
        }
        chosen.filter(|_| wanted.is_some() || names.len() == 1).ok_or_else(|| {
            let lacking = wanted.map(|name| format!(", and not {}", Quoted(name)));
            let text = format!(
                "the file has the partitions {}{}; choose one with ",
                listed(&names),
                lacking.unwrap_or_default()
            );
            ReadError::ambiguous(Message::new(text).ask("label", "NAME")).in_whole_file()
        })
    }

    /// Hands each partition of a list to the sink as it ends.
    fn levels(&mut self) -> Result<()> {
        self.lexer.enter()?;
        for level in 0.. {
            let Some((object, bytes)) = self.partition(Role::Candidate)? else { break };
            if object.level != Some(level) {
                return Err(ReadError::no_levels());
            }
            object.deliver(&mut self.nodes, self.sink)?;
            // The nodes of the first level stay.
            self.release(if level > 0 { bytes } else { 0 });
        }
        Ok(())
    }

    /// Keeps the label and the top nodes of each cluster. Other programs may list anything here.
    fn clusters(&mut self, object: &mut Object) -> Result<()> {
        let mut key = String::new();
        self.lexer.enter()?;
        while let Some(kind) = self.lexer.item()? {
            if kind != JsonType::Object {
                self.lexer.skip(kind)?;
                continue;
            }
            let (mut id, mut label) = (None, None);
            self.lexer.enter()?;
            while let Some(kind) = self.lexer.member(&mut key)? {
                match (kind, key.as_str()) {
                    (JsonType::Array, "top_nodes") => self.texts(&mut object.top_nodes)?,
                    (JsonType::Array, "top_names") => self.texts(&mut object.top_names)?,
                    (JsonType::String | JsonType::Bare, "id" | "label") => {
                        let value = self.lexer.scalar(kind)?.to_owned();
                        *(if key == "id" { &mut id } else { &mut label }) = self.label(&value)?;
                    }
                    _ => self.lexer.skip(kind)?,
                }
            }
            object.lasting.extend(id.zip(label));
        }
        Ok(())
    }

    fn list(&mut self, mut read: impl FnMut(&mut Self, &str) -> Result<()>) -> Result<()> {
        let (mut count, mut value) = (0, String::new());
        self.lexer.enter()?;
        while let Some(kind) = self.lexer.item()? {
            if matches!(kind, JsonType::Array | JsonType::Object) {
                return Err(ReadError::malformed("nodes and labels must be texts or numbers"));
            }
            self.lexer.scalar(kind)?.clone_into(&mut value);
            read(self, &value)?;
            count += 1;
            self.sink.cx.limits.check_nodes(count)?;
        }
        Ok(())
    }

    /// Adds the texts of a list to `kept`, and passes over anything else in it.
    fn texts(&mut self, kept: &mut Strings) -> Result<()> {
        let mut value = String::new();
        self.lexer.enter()?;
        while let Some(kind) = self.lexer.item()? {
            if matches!(kind, JsonType::Array | JsonType::Object) {
                self.lexer.skip(kind)?;
            } else {
                self.lexer.scalar(kind)?.clone_into(&mut value);
                self.keep(&value, kept)?;
            }
        }
        Ok(())
    }

    fn keep(&mut self, text: &str, kept: &mut Strings) -> Result<()> {
        self.sink.cx.limits.check_field(text.len())?;
        self.sink.cx.limits.check_nodes(kept.len() as u64 + 1)?;
        self.hold(TEXT_BYTES + 2 * text.len())?;
        kept.push(text);
        Ok(())
    }

    fn node(&mut self, id: &str, nodes: &mut Nodes) -> Result<()> {
        self.hold(2 * NUMBER_BYTES)?;
        nodes.lines.push(self.lexer.text.line_number());
        self.keep(id, &mut nodes.ids)
    }

    fn label(&mut self, text: &str) -> Result<Option<u32>> {
        self.hold(NUMBER_BYTES)?;
        self.sink.intern(text)
    }

    fn hold(&mut self, bytes: usize) -> Result<()> {
        self.held += bytes;
        self.sink.cx.hold(bytes)
    }

    fn release(&mut self, bytes: usize) {
        self.held -= bytes;
        self.sink.cx.release(bytes);
    }
}
