//! The plain values of one JSON object.

use super::details::{Details, Relevance};
use super::lexer::{JsonType, Lexer};
use super::tuple;
use crate::Strings;
use crate::input::error::Result;

/// Keys whose objects hold more of the same record.
const WRAPPERS: &[&str] = &["data", "attributes", "properties", "metadata", "options"];
/// Keys at which d3 and Neo4j may put a whole node in place of its id.
const ENDS: &[&str] = &["source", "target", "from", "to", "start", "end"];

pub(super) const ID_KEYS: &[&str] = &["id", "key", "_id", "node_id", "nodeid"];
const LABEL_KEYS: &[&str] = &["label", "name", "shared_name", "title"];

#[derive(Clone, Copy)]
pub(super) struct Field<'r> {
    pub(super) key: &'r str,
    pub(super) value: &'r str,
    /// How the value was written. An array is a [`tuple`](mod@tuple), and an object is not plain.
    pub(super) kind: JsonType,
    /// Whether the field stood in a wrapper such as `data`.
    pub(super) nested: bool,
}

impl<'r> Field<'r> {
    /// A value that is not plain stays as null, so that such a weight is refused and not overlooked.
    pub(super) fn tuple_or_null(key: &'r str, tuple: Option<&'r str>, nested: bool) -> Self {
        let (value, kind) = tuple.map_or(("null", JsonType::Object), |id| (id, JsonType::Array));
        Self { key, value, kind, nested }
    }

    pub(super) fn is_bare(&self) -> bool {
        self.kind == JsonType::Bare
    }

    pub(super) fn is_tuple(&self) -> bool {
        self.kind == JsonType::Array
    }

    pub(super) fn is_null(&self) -> bool {
        self.kind != JsonType::String && self.value == "null"
    }
}

#[derive(Default, Clone)]
pub(super) struct JsonRecord {
    keys: Strings,
    values: Strings,
    /// Each field's `kind` and `nested`.
    marks: Vec<(JsonType, bool)>,
    bytes: usize,
    pub(super) details: Details,
}

impl JsonRecord {
    pub(super) fn clear(&mut self) {
        self.keys.clear();
        self.values.clear();
        self.marks.clear();
        self.bytes = 0;
        self.details.clear();
    }

    pub(super) fn keys(&self) -> &Strings {
        &self.keys
    }

    pub(super) fn fields(&self) -> impl Iterator<Item = Field<'_>> {
        let all = self.keys.iter().zip(self.values.iter()).zip(&self.marks);
        all.map(|((key, value), &(kind, nested))| Field { key, value, kind, nested })
    }

    /// The value at `key`, unless it is null. One outside the wrappers goes first.
    pub(super) fn get(&self, key: &str) -> Option<Field<'_>> {
        let found =
            self.fields().filter(|field| field.key.eq_ignore_ascii_case(key) && !field.is_null());
        found.min_by_key(|field| field.nested)
    }

    /// Whether the file itself has a null at `key`.
    pub(super) fn has_null(&self, key: &str) -> bool {
        self.fields().any(|it| it.key.eq_ignore_ascii_case(key) && it.is_bare() && it.is_null())
    }

    /// The memory of a copy.
    pub(super) fn heap_size(&self) -> usize {
        size_of::<Self>() + self.bytes + self.details.heap_size()
    }

    /// The value at the first of `keys` that has one.
    pub(super) fn first(&self, keys: &[&str]) -> Option<Field<'_>> {
        keys.iter().find_map(|key| self.get(key))
    }

    /// A node's display label.
    pub(super) fn label(&self) -> Option<&str> {
        self.label_field().map(|field| field.value)
    }

    fn label_field(&self) -> Option<Field<'_>> {
        LABEL_KEYS.iter().filter_map(|key| self.get(key)).find(|field| !field.is_tuple())
    }

    /// The keys and values of all that is not null, nested or not.
    pub(super) fn values(&self) -> impl Iterator<Item = (&str, &str)> {
        let own =
            self.fields().filter(|field| !field.is_null()).map(|field| (field.key, field.value));
        own.chain(self.details.attributes())
    }

    /// A node's [`values`](Self::values) other than its id and its label.
    pub(super) fn attributes(&self) -> impl Iterator<Item = (&str, &str)> {
        let taken =
            [self.first(ID_KEYS), self.label_field()].map(|it| it.map(|it| (it.key, it.value)));
        self.values().filter(move |&member| !taken.contains(&Some(member)))
    }

    pub(super) fn has(&self, key: &str, value: &str) -> bool {
        self.get(key).is_some_and(|field| field.value.eq_ignore_ascii_case(value))
    }

    /// Adds the members of the object that was peeked, and returns its line.
    pub(super) fn read(&mut self, lexer: &mut Lexer, nested: bool) -> Result<u64> {
        let (line, mut key) = (lexer.enter()?, String::new());
        while let Some(kind) = lexer.member(&mut key)? {
            self.read_member(&key, kind, lexer, nested)?;
        }
        Ok(line)
    }

    /// Adds the value that was peeked, if it is plain or stands for a plain one.
    pub(super) fn read_member(
        &mut self,
        key: &str,
        kind: JsonType,
        lexer: &mut Lexer,
        nested: bool,
    ) -> Result<()> {
        match kind {
            JsonType::String | JsonType::Bare => {
                self.push(Field { key, value: lexer.scalar(kind)?, kind, nested })
            }
            JsonType::Object if WRAPPERS.contains(&key) => drop(self.read(lexer, true)?),
            JsonType::Object if ENDS.contains(&key) => {
                let mut node = Self::default();
                node.read(lexer, false)?;
                if let Some(id) = node.first(ID_KEYS).or_else(|| node.first(&["index", "name"])) {
                    self.push(Field { key, nested, ..id });
                }
            }
            JsonType::Object => {
                self.details.read(key, Relevance::Own, lexer)?;
                self.push(Field::tuple_or_null(key, None, nested));
            }
            JsonType::Array => {
                let id = tuple::read(lexer, &mut |lexer| {
                    self.details.read(key, Relevance::Incidental, lexer)
                })?;
                self.push(Field::tuple_or_null(key, id.as_deref(), nested));
            }
        }
        lexer.text.limits.check_record(self.bytes)
    }

    pub(super) fn push(&mut self, field: Field) {
        self.keys.push(field.key);
        self.values.push(field.value);
        self.marks.push((field.kind, field.nested));
        self.bytes += 16 + field.key.len() + field.value.len();
    }
}
