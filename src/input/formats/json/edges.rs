//! Edges as JSON objects and as arrays.

use super::ends::EndTypes;
use super::keys::{self, Place, Waiting};
use super::lexer::{JsonType, Lexer};
use super::nodes::NodeList;
use super::record::{Field, ID_KEYS, JsonRecord};
use crate::Strings;
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::formats::{table, weigher::Weigher};
use crate::input::{Format, sink::GraphSink, vocabulary};

const EXAMPLE: &str = r#"{"source": "a", "target": "b"}"#;

pub(super) struct EdgeReader<'a> {
    weigher: Weigher<'a>,
    /// The keys of the two ends, once they are known.
    keys: Option<[String; 2]>,
    waiting: Waiting,
    /// The nodes that stand among the edges.
    pub(super) nodes: NodeList,
    /// The number of edges that have been met, be they bad or added.
    pub(super) met: u64,
    /// The number of edges with a null at one end.
    lone: u64,
    tuple: JsonRecord,
    /// The names of the items of each array, if the file has given them.
    columns: Strings,
    /// How many of the first arrays are like the rows of a matrix with a zero diagonal.
    matrix_rows: u64,
    pub(super) ends: EndTypes,
}

impl<'a> EdgeReader<'a> {
    pub(super) fn new(sink: &GraphSink<'a>) -> Self {
        Self {
            weigher: Weigher::new(sink),
            keys: None,
            waiting: Waiting::default(),
            nodes: NodeList::default(),
            met: 0,
            lone: 0,
            tuple: JsonRecord::default(),
            columns: Strings::default(),
            matrix_rows: 0,
            ends: EndTypes::default(),
        }
    }

    /// Whether a `record` has the keys of an edge.
    pub(super) fn has_ends(&self, record: &JsonRecord, sink: &GraphSink) -> bool {
        match self.keys.clone().or_else(|| keys::stated(record, Place::Edges, &sink.cx)) {
            Some(keys) => keys.iter().all(|key| record.get(key).is_some()),
            None => {
                vocabulary::names_ends(record.fields().filter(|it| !it.is_null()).map(|it| it.key))
            }
        }
    }

    /// Takes an object that began on `line`, which waits if it is not yet known what its keys mean.
    pub(super) fn take(
        &mut self,
        record: &JsonRecord,
        line: u64,
        place: Place,
        sink: &mut GraphSink,
    ) -> Result<()> {
        if self.keys.is_none() {
            let is_node = place == Place::Anywhere && keys::is_called_node(record);
            // Once the first objects with ids have turned out to be nodes, so are the others.
            let follows_nodes = || {
                place == Place::Anywhere
                    && !self.nodes.keys().is_empty()
                    && keys::may_be_node(record)
            };
            match keys::stated(record, place, &sink.cx).filter(|_| !is_node) {
                Some(keys) => self.use_keys(keys, sink),
                None if self.waiting.records.is_empty() && (is_node || follows_nodes()) => {}
                None if self.waiting.push(record, line, place, &mut sink.cx)? => {
                    return self.flush(false, sink);
                }
                None => return Ok(()),
            }
            self.flush(false, sink)?;
        }
        self.add_record(record, line, place, sink)
    }

    /// Adds the objects that wait. `are_all` says that the file has no further edges.
    pub(super) fn flush(&mut self, are_all: bool, sink: &mut GraphSink) -> Result<()> {
        let waiting = std::mem::take(&mut self.waiting);
        if self.keys.is_none()
            && let Some(keys) = waiting.judge(are_all, sink)?
        {
            keys.weight.iter().for_each(|name| self.weigher.prefer(name));
            sink.cx.warnings.extend(keys.warnings);
            self.use_keys(keys.ends, sink);
        }
        waiting
            .records
            .iter()
            .try_for_each(|(record, line, place)| self.add_record(record, *line, *place, sink))
    }

    fn use_keys(&mut self, keys: [String; 2], sink: &mut GraphSink) {
        [sink.cx.report.source, sink.cx.report.target] = keys.clone().map(Some);
        self.weigher.ignore_weights_of(&keys);
        self.keys = Some(keys);
    }

    /// Reads the edge that was peeked. An object goes through the buffers of `spare`.
    pub(super) fn read_item(
        &mut self,
        kind: JsonType,
        spare: &mut JsonRecord,
        lexer: &mut Lexer,
        sink: &mut GraphSink,
    ) -> Result<()> {
        match kind {
            JsonType::Object => {
                spare.clear();
                let line = spare.read(lexer, false)?;
                self.take(spare, line, Place::Edges, sink)
            }
            JsonType::Array => {
                let (line, first) = (lexer.enter()?, lexer.item()?);
                self.read_tuple(first, line, lexer, sink)
            }
            _ => {
                self.flush(false, sink)?;
                lexer.skip(kind)?;
                let fault = "an edge is an array or an object, and this is a single value";
                sink.tolerate(Err(ReadError::bad_row(fault)), lexer.text.line_number())
            }
        }
    }

    fn add_record(
        &mut self,
        record: &JsonRecord,
        line: u64,
        place: Place,
        sink: &mut GraphSink,
    ) -> Result<()> {
        let ends =
            self.keys.as_ref().map_or([None; 2], |keys| keys.each_ref().map(|key| record.get(key)));
        let has_no_ends = ends.iter().all(Option::is_none);
        let is_node =
            || keys::is_called_node(record) || (has_no_ends && record.first(ID_KEYS).is_some());
        let Some(keys) = self.keys.as_ref().filter(|_| place == Place::Edges || !is_node()) else {
            return self.nodes.push_record(None, record, sink);
        };
        self.met += 1;
        if has_no_ends {
            let cause = format!(
                "this object has no text or number at {}, where an edge such as {EXAMPLE} has its nodes",
                listed(keys)
            );
            return sink.tolerate(Err(ReadError::bad_row(cause)), line);
        }
        record.details.offer(&mut self.weigher);
        for field in record
            .fields()
            .filter(|field| !keys.iter().any(|key| key.eq_ignore_ascii_case(field.key)))
        {
            self.weigher.offer(field.key, field.value);
        }
        sink.cx.report.directed |= record.has("directed", "true");
        let is_lone = |null: usize| record.has_null(&keys[null]) && !self.weigher.has_weight();
        let (side, node) = match ends {
            [Some(both), _] if keys[0] == keys[1] => return self.add_pair(both, line, sink),
            [Some(node), None] if is_lone(1) => (0, node),
            [None, Some(node)] if is_lone(0) => (1, node),
            _ => return self.ends.add(ends, &mut self.weigher, line, sink),
        };
        // As in a table, that is a node without an edge, such as the root of a tree.
        self.weigher.discard();
        self.ends.are_numbers &= node.is_bare();
        self.lone += 1;
        sink.end(side, node.value).map(drop)
    }

    /// Adds an edge whose ends are `both` in one value.
    fn add_pair(&mut self, both: Field, line: u64, sink: &mut GraphSink) -> Result<()> {
        self.ends.are_numbers = false;
        let Some(ends) = table::pair(both.value) else {
            self.weigher.discard();
            return sink.tolerate(
                Err(ReadError::bad_row(format!("{} is not a pair of ids", Quoted(both.value)))),
                line,
            );
        };
        self.weigher.add(ends.map(Some), line, sink)
    }

    /// Adds the edge from `owner` to the node whose id `record` has, among the edge's attributes.
    pub(super) fn add_neighbour(
        &mut self,
        owner: &str,
        record: &JsonRecord,
        line: u64,
        sink: &mut GraphSink,
    ) -> Result<()> {
        record.details.offer(&mut self.weigher);
        for field in record.fields().filter(|field| field.key != "id") {
            self.weigher.offer(field.key, field.value);
        }
        self.ends.are_numbers = false;
        self.weigher.add([Some(owner), record.get("id").map(|id| id.value)], line, sink)
    }

    pub(super) fn has_columns(&self) -> bool {
        !self.columns.is_empty()
    }

    /// Reads the array that was peeked as the names of the columns.
    pub(super) fn read_columns(&mut self, lexer: &mut Lexer) -> Result<()> {
        self.tuple.clear();
        lexer.enter()?;
        while let Some(kind) = lexer.item()? {
            self.tuple.read_member("", kind, lexer, false)?;
        }
        self.columns = self.tuple.fields().map(|name| name.value).collect();
        Ok(())
    }

    /// Reads the rest of an array whose items go by the names of the columns.
    fn read_row(
        &mut self,
        mut next: Option<JsonType>,
        line: u64,
        lexer: &mut Lexer,
        sink: &mut GraphSink,
    ) -> Result<()> {
        let mut row = std::mem::take(&mut self.tuple);
        let mut names = self.columns.iter();
        while let Some(kind) = next {
            row.read_member(names.next().unwrap_or_default(), kind, lexer, false)?;
            next = lexer.item()?;
        }
        drop(names);
        if row.keys().len() > self.columns.len() {
            sink.tolerate(
                Err(ReadError::bad_row("the row has more items than there are columns")),
                line,
            )?;
        } else {
            self.take(&row, line, Place::Edges, sink)?;
        }
        self.tuple = row;
        Ok(())
    }

    /// Reads the rest of `[source, target]`, with a weight or with networkx's key and attributes.
    pub(super) fn read_tuple(
        &mut self,
        first: Option<JsonType>,
        line: u64,
        lexer: &mut Lexer,
        sink: &mut GraphSink,
    ) -> Result<()> {
        self.tuple.clear();
        if self.has_columns() {
            return self.read_row(first, line, lexer, sink);
        }
        self.flush(false, sink)?;
        self.met += 1;
        let (mut next, mut has_attributes) = (first, false);
        while let Some(kind) = next {
            if kind == JsonType::Object && self.tuple.keys().len() >= 2 {
                self.tuple.read(lexer, true)?;
                has_attributes = true;
            } else {
                self.tuple.read_member("", kind, lexer, false)?;
            }
            next = lexer.item()?;
        }
        let values = || self.tuple.fields().map(|field| field.value);
        if sink.listed() == 0 && is_header(&self.tuple) {
            self.columns = values().collect();
            return Ok(());
        }
        if sink.listed() < 3
            && self.tuple.keys().len() == 3
            && self.tuple.fields().all(|field| field.is_bare())
        {
            let diagonal = values().nth(sink.listed() as usize);
            self.matrix_rows += u64::from(diagonal.is_some_and(|value| value.parse() == Ok(0.0)));
        }
        let mut items = self.tuple.fields().filter(|field| !field.nested);
        let ends = [items.next(), items.next()].map(|end| end.filter(|end| !end.is_null()));
        let third = items.next().filter(|_| !has_attributes);
        if items.next().is_some() {
            return sink.tolerate(Err(ReadError::bad_row("an edge is [source, target] or [source, target, weight], and this has more items (send a matrix as CSV)")), line);
        }
        self.tuple.details.offer(&mut self.weigher);
        if let Some(weight) = third {
            self.weigher.offer("weight", weight.value);
        }
        for field in self.tuple.fields().filter(|field| field.nested) {
            self.weigher.offer(field.key, field.value);
        }
        self.ends.add(ends, &mut self.weigher, line, sink)
    }

    pub(super) fn finish(self, sink: &mut GraphSink) -> Result<()> {
        if self.matrix_rows == 3 && sink.listed() == 3 && sink.cx.options.format.is_none() {
            let message = Message::new(
                "these three arrays may be a matrix or three edges; send a matrix as CSV, or read \
                 edges with ",
            )
            .offer("format", Format::Json)
            .without_choices();
            return Err(ReadError::ambiguous(message).in_whole_file());
        }
        if self.lone > 0 {
            let text = format!(
                "objects with a null at one end gave a node and no edge: {} in all",
                self.lone
            );
            sink.cx.warn("lone_nodes", text);
        }
        self.weigher.finish(sink)
    }
}

fn is_header(tuple: &JsonRecord) -> bool {
    tuple.fields().all(|field| field.kind == JsonType::String && !field.nested)
        && vocabulary::names_ends(tuple.fields().map(|field| field.value))
}
