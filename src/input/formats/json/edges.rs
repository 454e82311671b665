//! Edges as JSON objects and as arrays.

use super::lexer::{JsonType, Lexer};
use super::record::{Field, ID_KEYS, JsonRecord};
use crate::Strings;
use crate::advice::Message;
use crate::input::error::{ReadError, Result, ask_for_ends, listed};
use crate::input::formats::weigher::Weigher;
use crate::input::vocabulary::{self, Pairing};
use crate::input::{Format, sink::GraphSink};

const EXAMPLE: &str = r#"{"source": "a", "target": "b"}"#;

/// What the ends of the edges have been so far: numbers, text or tuples.
pub(super) struct EndTypes {
    /// Every end so far was a number, and so may be a position.
    pub(super) are_numbers: bool,
    pub(super) have_tuples: bool,
    /// The list of nodes has shown that tuples are ids in this file.
    pub(super) expect_tuples: bool,
}

impl Default for EndTypes {
    fn default() -> Self {
        Self { are_numbers: true, have_tuples: false, expect_tuples: false }
    }
}

impl EndTypes {
    /// Adds the edge whose attributes `weigher` has been offered.
    fn add(
        &mut self,
        ends: [Option<Field>; 2],
        weigher: &mut Weigher,
        line: u64,
        sink: &mut GraphSink,
    ) -> Result<()> {
        let tuples = ends.iter().flatten().filter(|end| end.is_tuple()).count();
        // Beside a plain id, an array is more likely a list of neighbours.
        if tuples == 1 && !self.expect_tuples {
            weigher.discard();
            let fault = "one end of the edge is an array, where an edge has one node at each end";
            return sink.tolerate(Err(ReadError::bad_row(fault)), line);
        }
        self.have_tuples |= tuples > 0;
        self.are_numbers &= ends.iter().flatten().all(Field::is_bare);
        weigher.add(ends.map(|end| end.map(|end| end.value)), line, sink)
    }
}

pub(super) struct EdgeReader<'a> {
    weigher: Weigher<'a>,
    /// The keys of the two ends, once a record has shown them.
    keys: Option<[String; 2]>,
    /// The keys of the last record in which no ends were found.
    tried: Strings,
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
            tried: Strings::default(),
            tuple: JsonRecord::default(),
            columns: Strings::default(),
            matrix_rows: 0,
            ends: EndTypes::default(),
        }
    }

    /// Whether a record from a list of both nodes and edges is a node.
    pub(super) fn is_node(&mut self, record: &JsonRecord, sink: &mut GraphSink) -> bool {
        let has_id = record.first(ID_KEYS).is_some();
        if has_id && (record.has("group", "nodes") || record.has("type", "node")) {
            return true;
        }
        self.learn_keys(record, if has_id { Pairing::Qualified } else { Pairing::Marked }, sink);
        has_id && self.keys.iter().flatten().all(|key| record.get(key).is_none())
    }

    pub(super) fn has_ends(&mut self, record: &JsonRecord, sink: &mut GraphSink) -> bool {
        self.learn_keys(record, Pairing::Named, sink);
        self.keys.as_ref().is_some_and(|keys| keys.iter().all(|key| record.get(key).is_some()))
    }

    fn learn_keys(&mut self, record: &JsonRecord, weakest: Pairing, sink: &mut GraphSink) {
        if self.keys.is_some() || self.tried == *record.keys() {
            return;
        }
        let ends = vocabulary::ends(record.keys().iter())
            .filter(|ends| ends.pairing <= weakest && !is_matrix_row(record));
        let key = |given: &Option<String>, at: Option<usize>| {
            given.clone().or_else(|| Some(record.keys().get(at? as u32).to_owned()))
        };
        let place =
            |name: &Option<String>| record.keys().iter().position(|it| Some(it) == name.as_deref());
        let as_before = sink.cx.original.and_then(|it| place(&it.source).zip(place(&it.target)));
        let (source, target) = as_before.or(ends.map(|ends| (ends.source, ends.target))).unzip();
        let source = key(&sink.cx.options.source, source);
        let target = key(&sink.cx.options.target, target);
        match source.zip(target).map(<[String; 2]>::from) {
            Some(keys)
                if keys
                    .iter()
                    .all(|key| record.keys().iter().any(|own| own.eq_ignore_ascii_case(key))) =>
            {
                [sink.cx.report.source, sink.cx.report.target] = keys.clone().map(Some);
                self.keys = Some(keys);
            }
            _ => self.tried.clone_from(record.keys()),
        }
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
                self.add_record(spare, line, sink)
            }
            JsonType::Array => {
                let (line, first) = (lexer.enter()?, lexer.item()?);
                self.read_tuple(first, line, lexer, sink)
            }
            _ => {
                lexer.skip(kind)?;
                let fault = "an edge is an array or an object, and this is a single value";
                sink.tolerate(Err(ReadError::bad_row(fault)), lexer.text.line_number())
            }
        }
    }

    pub(super) fn add_record(
        &mut self,
        record: &JsonRecord,
        line: u64,
        sink: &mut GraphSink,
    ) -> Result<()> {
        self.learn_keys(record, Pairing::Marked, sink);
        let Some(keys) = &self.keys else {
            let cause = format!(
                "this object has the keys [{}], which do not show two nodes as {EXAMPLE} does; \
                 name them with ",
                listed(record.keys().iter())
            );
            let cause = Message::new(cause).then(ask_for_ends("KEY"));
            return sink.tolerate(Err(ReadError::bad_row(cause)), line);
        };
        record.details.offer(&mut self.weigher);
        for field in record
            .fields()
            .filter(|field| !keys.iter().any(|key| key.eq_ignore_ascii_case(field.key)))
        {
            self.weigher.offer(field.key, field.value);
        }
        sink.cx.report.directed |= record.has("directed", "true");
        let ends = keys.each_ref().map(|key| record.get(key));
        if ends.iter().all(Option::is_none) {
            self.weigher.discard();
            let cause = format!(
                "this object has no text or number at {}, where an edge such as {EXAMPLE} has its nodes",
                listed(keys)
            );
            return sink.tolerate(Err(ReadError::bad_row(cause)), line);
        }
        self.ends.add(ends, &mut self.weigher, line, sink)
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
            self.add_record(&row, line, sink)?;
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
            .offer("format", Format::Json);
            return Err(ReadError::ambiguous(message).in_whole_file());
        }
        self.weigher.finish(sink)
    }
}

fn is_header(tuple: &JsonRecord) -> bool {
    tuple.fields().all(|field| field.kind == JsonType::String && !field.nested)
        && vocabulary::names_ends(tuple.fields().map(|field| field.value))
}

/// Numbers under the keys `0`, `1`, `2`, `3` or `a`, `b`, `c`, `d` are entries, and no edge.
fn is_matrix_row(record: &JsonRecord) -> bool {
    let has_keys = |keys: [&str; 4]| keys.iter().all(|key| record.get(key).is_some());
    record.fields().all(|field| field.is_bare())
        && (has_keys(["0", "1", "2", "3"]) || has_keys(["a", "b", "c", "d"]))
}
