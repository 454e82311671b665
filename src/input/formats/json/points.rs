//! Points in JSON: `{"ids": [...], "points": [[...], ...]}`, or the list of points alone, or one on each
//! line. A point is an array of numbers, or an object whose keys are the columns of a table.

use super::lexer::{JsonType, Lexer};
use super::{EDGE_LISTS, NODE_LISTS, changes};
use crate::Strings;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::formats::table::{self, RowSource, Schema, TableRow};
use crate::input::{sink::PointSink, text::Text, vocabulary};

/// The keys at which a document has its points.
const POINT_LISTS: &[&str] = &["points", "embeddings", "vectors", "data"];

/// Whether JSON that was sent as a graph may hold points instead.
pub(super) fn resemble(head: &str) -> bool {
    let has_key = |keys: &[&str]| keys.iter().any(|key| head.contains(&format!("\"{key}\"")));
    // pandas writes its rows after the names of the columns and the index.
    let rows = head.split_once("\"data\"").map_or(head, |(_, rows)| rows);
    let fractions =
        first_words(rows).filter(|word| word.parse::<f64>().is_ok_and(|it| it.fract() != 0.0));
    (has_key(&POINT_LISTS[..3]) || fractions.count() >= 2)
        && !(has_key(NODE_LISTS)
            || has_key(EDGE_LISTS)
            || vocabulary::names_ends(first_words(head)))
}

/// The keys and values before the first closing bracket, roughly split.
fn first_words(text: &str) -> impl Iterator<Item = &str> {
    text.split([']', '}']).next().unwrap_or_default().split(['[', '{', ',', ':']).map(str::trim)
}

pub(crate) fn read(text: &mut Text, sink: &mut PointSink) -> Result<()> {
    let mut reader = Reader { lexer: Lexer::new(text), ids: None, items: Vec::new() };
    let kind = reader.lexer.peek()?;
    let line = match kind {
        JsonType::Array | JsonType::Object => reader.lexer.enter()?,
        _ => return Err(no_point()),
    };
    if kind == JsonType::Object {
        reader.first_object(line, sink)?;
    } else {
        match reader.lexer.item()? {
            first @ (Some(JsonType::Array | JsonType::Object) | None) => {
                reader.list(first, Enclosure::List, sink)?
            }
            first => {
                reader.array(first, line, sink)?;
                let next = reader.next(Enclosure::Top)?;
                reader.list(next, Enclosure::Top, sink)?;
            }
        }
    }
    if !reader.lexer.at_end()? {
        return Err(ReadError::malformed("more follows the points; send one list of them"));
    }
    match reader.ids.filter(|_| !sink.has_ids() && sink.cx.options.id.is_none()) {
        Some((ids, lines)) => sink.name_all(&ids, &lines),
        None => Ok(()),
    }
}

/// Where the points follow each other.
#[derive(Clone, Copy)]
enum Enclosure {
    Top,
    List,
}

/// The members of an object, as a row under its keys.
#[derive(Default)]
struct KeyedRow {
    keys: TableRow,
    values: TableRow,
}

struct Reader<'t, 's> {
    lexer: Lexer<'t, 's>,
    /// A document's list of ids, and the line of each.
    ids: Option<(Strings, Vec<u64>)>,
    /// The numbers of the last array.
    items: Vec<f64>,
}

impl<'t, 's> Reader<'t, 's> {
    fn next(&mut self, enclosure: Enclosure) -> Result<Option<JsonType>> {
        match enclosure {
            Enclosure::Top => (!self.lexer.at_end()?).then(|| self.lexer.peek()).transpose(),
            Enclosure::List => self.lexer.item(),
        }
    }

    /// Reads the object that has been entered: a document, or the first of many lines.
    fn first_object(&mut self, line: u64, sink: &mut PointSink) -> Result<()> {
        let (mut record, mut key, mut is_document) = (KeyedRow::default(), String::new(), false);
        record.values.line = line;
        while let Some(kind) = self.lexer.member(&mut key)? {
            changes::check_no_section(&key, kind, &sink.cx)?;
            if kind != JsonType::Array {
                self.member(&key, kind, &mut record)?;
                continue;
            }
            self.lexer.enter()?;
            match self.lexer.item()? {
                first if key == "ids" => self.read_ids(first, sink)?,
                // The index and the ids of pandas's tables would pass for coordinates.
                _ if key == "columns" => return Err(no_point()),
                first @ (Some(JsonType::Array | JsonType::Object) | None)
                    if POINT_LISTS.contains(&&*key) && !is_document =>
                {
                    self.list(first, Enclosure::List, sink)?;
                    is_document = true;
                }
                first => self.list_member(&key, first, &mut record)?,
            }
        }
        match is_document {
            true => Ok(()),
            false if self.lexer.at_end()? => Err(no_point()),
            false => self.records(record, Enclosure::Top, sink),
        }
    }

    fn read_ids(&mut self, mut next: Option<JsonType>, sink: &mut PointSink) -> Result<()> {
        let (ids, lines) = self.ids.insert(Default::default());
        while let Some(kind) = next {
            let id = match kind {
                JsonType::Array | JsonType::Object => {
                    return Err(ReadError::malformed("an id must be a text or a number"));
                }
                _ => self.lexer.scalar(kind)?,
            };
            sink.cx.limits.check_points(ids.len() as u64 + 1)?;
            sink.cx.admit_label(id)?;
            ids.push(if kind == JsonType::Bare && id == "null" { "" } else { id });
            lines.push(self.lexer.text.line_number());
            next = self.lexer.item()?;
        }
        Ok(())
    }

    /// Reads points to the end of their `enclosure`, from the one that was peeked.
    fn list(
        &mut self,
        mut next: Option<JsonType>,
        enclosure: Enclosure,
        sink: &mut PointSink,
    ) -> Result<()> {
        if next == Some(JsonType::Object) {
            let first = self.record()?;
            return self.records(first, enclosure, sink);
        }
        while let Some(kind) = next {
            if kind == JsonType::Array {
                let (line, first) = (self.lexer.enter()?, self.lexer.item()?);
                self.array(first, line, sink)?;
            } else {
                self.lexer.skip(kind)?;
                let fault = ReadError::bad_point("the point is not an array, as the first is");
                sink.add(Err(fault), self.lexer.text.line_number())?;
            }
            next = self.next(enclosure)?;
        }
        Ok(())
    }

    fn array(&mut self, first: Option<JsonType>, line: u64, sink: &mut PointSink) -> Result<()> {
        let row = match self.numbers(first)? {
            None => Ok(&self.items[..]),
            Some(other) => Err(ReadError::bad_point(format!(
                "the coordinate {} is not a number",
                Quoted(&other)
            ))),
        };
        sink.add_array(row, line)
    }

    /// Reads the rest of an array into `items`, and returns the first that is neither a number nor null.
    fn numbers(&mut self, mut next: Option<JsonType>) -> Result<Option<String>> {
        let (limits, mut other) = (self.lexer.text.limits, None);
        self.items.clear();
        while let Some(kind) = next {
            let text = match kind {
                JsonType::Array | JsonType::Object => self.lexer.skip(kind).map(|()| "[…]")?,
                _ => self.lexer.scalar(kind)?,
            };
            match text.parse() {
                Ok(number) => self.items.push(number),
                Err(_) if text == "null" => self.items.push(f64::NAN),
                Err(_) => _ = other.get_or_insert_with(|| text.to_owned()),
            }
            limits.check_record(size_of_val(&*self.items))?;
            next = self.lexer.item()?;
        }
        Ok(other)
    }

    /// Reads the object that was peeked.
    fn record(&mut self) -> Result<KeyedRow> {
        let (mut record, mut key) = (KeyedRow::default(), String::new());
        record.values.line = self.lexer.enter()?;
        while let Some(kind) = self.lexer.member(&mut key)? {
            self.member(&key, kind, &mut record)?;
        }
        Ok(record)
    }

    fn member(&mut self, key: &str, kind: JsonType, record: &mut KeyedRow) -> Result<()> {
        let text = match kind {
            JsonType::Array => {
                let first = self.lexer.enter().and_then(|_| self.lexer.item())?;
                return self.list_member(key, first, record);
            }
            JsonType::Object => self.lexer.skip(kind).map(|()| "{}")?,
            _ => Some(self.lexer.scalar(kind)?)
                .filter(|&text| kind != JsonType::Bare || text != "null")
                .unwrap_or(""),
        };
        record.values.push(text);
        self.end_member(key, record)
    }

    fn list_member(
        &mut self,
        key: &str,
        first: Option<JsonType>,
        record: &mut KeyedRow,
    ) -> Result<()> {
        match self.numbers(first)? {
            None => record.values.push_list(&self.items),
            Some(_) => record.values.push("{}"),
        }
        self.end_member(key, record)
    }

    fn end_member(&self, key: &str, record: &mut KeyedRow) -> Result<()> {
        record.keys.push(key);
        let bytes = record.keys.heap_size() + record.values.heap_size();
        self.lexer.text.limits.check_record(bytes / 2)
    }

    /// Reads objects as a table, whose columns are the keys of the `first`.
    fn records(
        &mut self,
        first: KeyedRow,
        enclosure: Enclosure,
        sink: &mut PointSink,
    ) -> Result<()> {
        let ahead = vec![first.values, first.keys.clone()];
        table::points::read(
            &mut Records { reader: self, enclosure: Some(enclosure), keys: first.keys, ahead },
            sink,
        )
    }
}

struct Records<'r, 't, 's> {
    reader: &'r mut Reader<'t, 's>,
    /// Where the objects follow each other, or `None` after the last.
    enclosure: Option<Enclosure>,
    keys: TableRow,
    /// The rows that are read already, the next one last.
    ahead: Vec<TableRow>,
}

impl<'s> RowSource<'s> for Records<'_, '_, '_> {
    fn next(&mut self, row: &mut TableRow) -> Result<bool> {
        if let Some(next) = self.ahead.pop() {
            *row = next;
            return Ok(true);
        }
        let Some(enclosure) = self.enclosure.take() else { return Ok(false) };
        let KeyedRow { keys, values } = match self.reader.next(enclosure)? {
            None => return Ok(false),
            Some(JsonType::Object) => self.reader.record()?,
            Some(_) => {
                return Err(ReadError::malformed(
                    "the point is not an object, as the first is; write them alike",
                ));
            }
        };
        self.enclosure = Some(enclosure);
        *row = values.rearranged(&keys, &self.keys);
        Ok(true)
    }

    fn schema(&self) -> Option<Schema> {
        Some(Schema::default())
    }
}

fn no_point() -> ReadError {
    ReadError::unsupported(
        r#"the JSON has no list of points; write it as {"ids": ["a", "b"], "points": [[0, 1], [2, 3]]}, or as a list of objects"#,
    )
}
