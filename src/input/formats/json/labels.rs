//! Labels in JSON: a partition as ganc writes it, a list of those, or an object from node to label.

use super::lexer::{JsonType, Lexer};
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::{sink::LabelSink, text::Text};

/// What an entry takes while its list, which grows by doubling, waits for the other.
const NODE_BYTES: usize = 2 * size_of::<Node>();
const LABEL_BYTES: usize = 2 * size_of::<Option<u32>>();
pub(crate) const PAIR_BYTES: usize = NODE_BYTES + LABEL_BYTES;

pub(crate) fn recognise(head: &str) -> bool {
    let inside = head.trim_start().strip_prefix('{');
    inside.is_some_and(|inside| inside.trim_start().starts_with(['"', '}']))
}

pub(crate) fn read(text: &mut Text, sink: &mut LabelSink) -> Result<()> {
    let mut reader = Reader { lexer: Lexer::new(text), sink, held: 0 };
    reader.lexer.peek()?;
    let (nodes, places) = reader.object(Role::Top)?.into_entries()?;
    if !reader.lexer.at_end()? {
        return Err(ReadError::malformed("more follows the partition; send one object"));
    }
    for (Node { id, line }, place) in nodes.into_iter().zip(places) {
        let node = id.as_ref().ok().copied();
        sink.count(id.as_ref().err().map_or("", |id| id), node)?;
        if let Some((node, place)) = node.zip(place) {
            sink.assign(node, place).map_err(|error| error.at(line))?;
        }
    }
    Ok(())
}

/// A node of the graph or an id that it lacks, and where the file names it.
struct Node {
    id: std::result::Result<u32, Box<str>>,
    line: u64,
}

/// What an object holds, which is only known to be a partition or a mapping once it has ended.
#[derive(Default)]
struct Object {
    k: String,
    nodes: Option<Vec<Node>>,
    labels: Option<Vec<Option<u32>>>,
    members: (Vec<Node>, Vec<Option<u32>>),
    /// Whether a value was neither a label nor one of the two lists.
    is_nested: bool,
}

impl Object {
    fn into_entries(self) -> Result<(Vec<Node>, Vec<Option<u32>>)> {
        let message = match (self.nodes, self.labels) {
            (None, None) if !self.is_nested => return Ok(self.members),
            (Some(nodes), Some(labels)) if nodes.len() == labels.len() => {
                return Ok((nodes, labels));
            }
            (Some(nodes), Some(labels)) => {
                let (nodes, labels) = (nodes.len(), labels.len());
                format!("there are {nodes} nodes and {labels} labels; give each node one, or null")
            }
            _ => "the partition lacks its list of \"nodes\" or of \"labels\"; export it with both"
                .into(),
        };
        Err(ReadError::malformed(message).in_whole_file())
    }
}

struct Reader<'r, 's, 'a> {
    lexer: Lexer<'r, 's>,
    sink: &'r mut LabelSink<'a>,
    /// The bytes of the entries that are kept.
    held: usize,
}

/// What an object is to the file.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Top,
    /// It is in the list of partitions, and may be the one that is wanted.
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
                (JsonType::Array, "nodes") => object.nodes = Some(self.list(Self::node)?),
                (JsonType::Array, "labels") => object.labels = Some(self.list(Self::label)?),
                (JsonType::Array, "partitions") if role == Role::Top => {
                    chosen = Some(self.choose()?)
                }
                (JsonType::Array | JsonType::Object, _) => {
                    object.is_nested = true;
                    self.lexer.skip(kind)?;
                }
                _ => {
                    let value = self.lexer.scalar(kind)?.to_owned();
                    object.members.extend([(self.node(&key)?, self.label(&value)?)]);
                    object.k = if key == "k" { value } else { object.k };
                }
            }
        }
        Ok(chosen.unwrap_or(object))
    }

    /// The only partition of a list, or the one that `label` names as its column in CSV would be.
    fn choose(&mut self) -> Result<Object> {
        let (wanted, mut names, mut chosen) =
            (self.sink.cx.options.label.as_deref(), Vec::new(), None);
        self.lexer.enter()?;
        while let Some(kind) = self.lexer.item()? {
            if kind != JsonType::Object {
                return Err(ReadError::malformed("each of the partitions must be an object"));
            }
            let before = self.held;
            let object =
                self.object(if chosen.is_some() { Role::Later } else { Role::Candidate })?;
            let name = format!("k{}", object.k);
            if chosen.is_none() && wanted.is_none_or(|wanted| wanted == name) {
                chosen = Some(object);
            } else {
                self.sink.cx.release(std::mem::replace(&mut self.held, before) - before);
            }
            self.hold(NODE_BYTES + name.len())?;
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

    fn list<T>(&mut self, read: impl Fn(&mut Self, &str) -> Result<T>) -> Result<Vec<T>> {
        let (mut items, mut value) = (Vec::new(), String::new());
        self.lexer.enter()?;
        while let Some(kind) = self.lexer.item()? {
            if matches!(kind, JsonType::Array | JsonType::Object) {
                return Err(ReadError::malformed("nodes and labels must be texts or numbers"));
            }
            self.lexer.scalar(kind)?.clone_into(&mut value);
            items.push(read(self, &value)?);
            self.sink.cx.limits.check_nodes(items.len() as u64)?;
        }
        Ok(items)
    }

    fn node(&mut self, id: &str) -> Result<Node> {
        self.sink.cx.limits.check_field(id.len())?;
        let id = self.sink.find(id).ok_or_else(|| Box::<str>::from(id));
        self.hold(NODE_BYTES + id.as_ref().map_or_else(|id| id.len(), |_| 0))?;
        Ok(Node { id, line: self.lexer.text.line_number() })
    }

    fn label(&mut self, text: &str) -> Result<Option<u32>> {
        self.hold(LABEL_BYTES)?;
        self.sink.intern(text)
    }

    fn hold(&mut self, bytes: usize) -> Result<()> {
        self.held += bytes;
        self.sink.cx.hold(bytes)
    }
}
