//! Graphs in JSON: a document with lists of nodes and edges, or an array or lines of edges.
//!
//! One walk covers the native JSON, networkx, d3, graphology, vis.js, Cytoscape, JGF and
//! VOSviewer, which differ only in their keys and wrappers.

pub(crate) mod changes;
mod details;
mod edges;
mod ends;
mod frame;
mod keys;
pub(crate) mod labels;
mod lexer;
mod nodes;
pub(crate) mod points;
mod record;
pub(crate) mod rows;
mod tuple;

use self::edges::EdgeReader;
use self::keys::Place;
use self::lexer::{JsonType, Lexer};
use self::nodes::NodeList;
use self::record::{ID_KEYS, JsonRecord};
use crate::advice::Message;
use crate::graph::Interner;
use crate::input::error::{ReadError, Result, ask_for_ends};
use crate::input::formats::table::{self, keys::SAMPLE_ROWS};
use crate::input::sink::{GraphSink, Suspicion};
use crate::input::text::{Text, after_comments};

const NODE_LISTS: &[&str] = &["nodes", "vertices"];
const EDGE_LISTS: &[&str] = &["edges", "links", "relationships", "arcs", "connections"];
/// Keys at which a document goes on, as an object or as a list of any elements.
const CONTAINERS: &[&str] =
    &["graph", "graphs", "elements", "network", "data", "results", "rows", "records"];

/// An edge list may also begin with a bracket, around an id such as `{6f96-19ff}` or `[a]`.
pub(crate) fn recognise(head: &str) -> bool {
    let Some(inside) = after_comments(head).strip_prefix(['{', '[']) else { return false };
    let end = inside.find(['}', ']', '"', '\'', ',', ':', '{', '[', '\n']);
    end.is_none_or(|end| {
        end == 0 || !inside[end..].starts_with(['}', ']']) || inside[..end].trim().is_empty()
    })
}

pub(crate) fn read(text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    if points::resemble(text.head().text) {
        sink.suspect_points(Suspicion { dimensions: 2, is_likely: true });
    }
    let is_frame = frame::recognise(text.head().text);
    let (mut lexer, mut edges) = (Lexer::new(text), EdgeReader::new(sink));
    sink.keep_apart_if_asked();
    if is_frame {
        frame::read(&mut lexer, &mut edges, sink)?;
        check_ids(sink)?;
        return edges.finish(sink);
    }
    let mut reader = Reader {
        lexer,
        sink,
        edges,
        nodes: NodeList::default(),
        items: NodeList::default(),
        spare: JsonRecord::default(),
        lists: 0,
        documents: 0,
        taken: 0,
        has_edges: false,
    };
    while !reader.lexer.at_end()? {
        reader.top_level()?;
    }
    reader.edges.flush(!reader.has_edges, reader.sink)?;
    reader.nodes.append(std::mem::take(&mut reader.edges.nodes), reader.sink)?;
    if !reader.has_edges && reader.edges.met == 0 {
        let text = "the JSON has no list of edges; give an array at \"edges\" or \"links\", or \
                    objects whose keys are named with ";
        return Err(ReadError::unsupported(Message::new(text).then(ask_for_ends("KEY"))));
    }
    if !reader.nodes.keys().is_empty() {
        reader.nodes.resolve(&reader.edges.ends, reader.sink)?;
    } else if reader.documents > 0 && reader.items.covers_ends(reader.sink) {
        reader.items.resolve(&reader.edges.ends, reader.sink)?;
    } else {
        check_ids(reader.sink)?;
    }
    reader.edges.finish(reader.sink)
}

/// Without a list of nodes, the ids are as open to slips as those of a table.
fn check_ids(sink: &mut GraphSink) -> Result<()> {
    let ids = sink.nodes().ids();
    let first = (0..ids.len().min(2 * SAMPLE_ROWS) as u32).map(|node| ids.get(node));
    let doubts = table::doubts_about(first);
    sink.cx.warnings.extend(doubts);
    sink.check_kinds(sink.kinds_by_name())
}

struct Reader<'r, 's, 'a> {
    lexer: Lexer<'r, 's>,
    sink: &'r mut GraphSink<'a>,
    edges: EdgeReader<'a>,
    nodes: NodeList,
    /// VOSviewer's nodes. In other files, `items` may be anything.
    items: NodeList,
    /// The buffers of the last record, which the next one reuses.
    spare: JsonRecord,
    /// How many lists have been met. An object without one is itself a node or an edge.
    lists: u64,
    documents: u64,
    /// How many edges have been passed on. An object with some inside it is a document.
    taken: u64,
    /// Whether the file has a list of edges, or arrays that are edges.
    has_edges: bool,
}

impl Reader<'_, '_, '_> {
    /// Reads the whole of a JSON file, or one line of JSON Lines.
    fn top_level(&mut self) -> Result<()> {
        match self.lexer.peek()? {
            JsonType::Object => self.object(),
            JsonType::Array => {
                let line = self.lexer.enter()?;
                match self.lexer.item()? {
                    first @ Some(JsonType::String | JsonType::Bare) => self.tuple(first, line),
                    first => self.elements(first),
                }
            }
            kind => self.edge(kind),
        }
    }

    /// Reads the rest of an array of anything.
    fn elements(&mut self, mut next: Option<JsonType>) -> Result<()> {
        while let Some(kind) = next {
            if kind == JsonType::Object { self.object() } else { self.edge(kind) }?;
            next = self.lexer.item()?;
        }
        Ok(())
    }

    /// Reads an object that may be a document, a node or an edge.
    fn object(&mut self) -> Result<()> {
        let (mut record, lists, documents) =
            (std::mem::take(&mut self.spare), self.lists, self.documents);
        record.clear();
        let taken = self.taken;
        let line = self.members(&mut record, false)?;
        // An edge may have an attribute that is called like a list.
        if self.lists > lists && !(self.taken == taken && self.edges.has_ends(&record, self.sink)) {
            self.sink.cx.report.directed |=
                record.has("directed", "true") || record.has("type", "directed");
            if documents > 0 {
                return Err(ReadError::several_graphs().at(line));
            }
            self.documents += 1;
        } else {
            self.taken += u64::from(record.first(ID_KEYS).is_none());
            self.edges.take(&record, line, Place::Anywhere, self.sink)?;
        }
        self.spare = record;
        Ok(())
    }

    /// Reads an object's lists, gathers its other members in `record`, and returns its line.
    fn members(&mut self, record: &mut JsonRecord, nested: bool) -> Result<u64> {
        let (line, mut key) = (self.lexer.enter()?, String::new());
        while let Some(kind) = self.lexer.member(&mut key)? {
            changes::check_no_section(&key, kind, &self.sink.cx)?;
            let is_in = |keys: &[&str]| keys.iter().any(|known| known.eq_ignore_ascii_case(&key));
            match kind {
                JsonType::Array if is_in(NODE_LISTS) => {
                    self.list(Self::node)?;
                    self.edges.ends.expect_tuples = self.nodes.has_tuples();
                }
                JsonType::Object if is_in(NODE_LISTS) => self.nodes_by_id()?,
                JsonType::Array if is_in(EDGE_LISTS) => {
                    self.has_edges = true;
                    self.list(Self::edge)?;
                }
                JsonType::Array if key == "items" => self.items()?,
                JsonType::Array if key == "adjacency" && self.lists > 0 => {
                    self.adjacency(record)?
                }
                JsonType::Array if key == "columns" && !self.has_edges && self.taken == 0 => {
                    self.edges.read_columns(&mut self.lexer)?
                }
                JsonType::Array if is_in(CONTAINERS) => self.list(Self::contained)?,
                JsonType::Object if is_in(CONTAINERS) => drop(self.members(record, true)?),
                _ => record.read_member(&key, kind, &mut self.lexer, nested)?,
            }
        }
        Ok(line)
    }

    fn list(&mut self, read_item: fn(&mut Self, JsonType) -> Result<()>) -> Result<()> {
        self.lists += 1;
        self.lexer.enter()?;
        while let Some(kind) = self.lexer.item()? {
            read_item(self, kind)?;
        }
        Ok(())
    }

    /// Arrays in a container are edges only below names of columns, since old networkx keeps the
    /// graph's attributes in them.
    fn contained(&mut self, kind: JsonType) -> Result<()> {
        match kind {
            JsonType::Object => self.object(),
            JsonType::Array if self.edges.has_columns() => self.edge(kind),
            _ => self.lexer.skip(kind),
        }
    }

    fn node(&mut self, kind: JsonType) -> Result<()> {
        match kind {
            JsonType::Object => self.node_record(None),
            JsonType::Array => match tuple::read_plain(&mut self.lexer)? {
                Some(id) => self.nodes.push_tuple(&id, self.sink),
                None => Err(ReadError::malformed(
                    "a node is an array here; give its id, or an object with an \"id\"",
                )),
            },
            _ => self.nodes.push_id(self.lexer.scalar(kind)?, self.sink),
        }
    }

    fn node_record(&mut self, id: Option<&str>) -> Result<()> {
        self.spare.clear();
        self.spare.read(&mut self.lexer, false)?;
        self.nodes.push_record(id, &self.spare, self.sink)
    }

    fn items(&mut self) -> Result<()> {
        self.lexer.enter()?;
        while let Some(kind) = self.lexer.item()? {
            if kind == JsonType::Object {
                self.spare.clear();
                self.spare.read(&mut self.lexer, false)?;
                self.items.push_record(None, &self.spare, self.sink)?;
            } else {
                self.lexer.skip(kind)?;
            }
        }
        Ok(())
    }

    fn nodes_by_id(&mut self) -> Result<()> {
        self.lists += 1;
        self.lexer.enter()?;
        let mut id = String::new();
        while let Some(kind) = self.lexer.member(&mut id)? {
            match kind {
                JsonType::Object => self.node_record(Some(&id))?,
                _ => self.lexer.skip(kind).and_then(|()| self.nodes.push_id(&id, self.sink))?,
            }
        }
        Ok(())
    }

    /// Reads networkx's `adjacency_data`, a list of neighbours for each node. `document` has the
    /// members that came before it.
    fn adjacency(&mut self, document: &JsonRecord) -> Result<()> {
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
            let owner = owners.next().filter(|_| kind == JsonType::Array).ok_or_else(misshapen)?;
            self.lexer.enter()?;
            while let Some(kind) = self.lexer.item()? {
                if kind != JsonType::Object {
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

    fn edge(&mut self, kind: JsonType) -> Result<()> {
        self.has_edges |= kind == JsonType::Array;
        self.taken += 1;
        self.edges.read_item(kind, &mut self.spare, &mut self.lexer, self.sink)
    }

    fn tuple(&mut self, first: Option<JsonType>, line: u64) -> Result<()> {
        self.has_edges = true;
        self.edges.read_tuple(first, line, &mut self.lexer, self.sink)
    }
}
