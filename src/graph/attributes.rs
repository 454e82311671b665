//! What is known of a graph's nodes beside their ids: a table with one row a node, kept by column.

use std::borrow::Cow;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, VariantArray};

use super::Strings;
use crate::advice::UnknownValue;

/// The code of a node that has no value in a column of texts.
pub(crate) const MISSING: u32 = u32::MAX;
/// What a column takes beside its values and its name.
const COLUMN_BYTES: usize = size_of::<Attribute>();

/// The attributes of a graph's nodes, such as a team or an age.
///
/// They stand beside the graph, and only cuts that count a [load](crate::SizeBy) depend on them.
#[derive(Debug, Clone, Default)]
pub struct Attributes {
    columns: Vec<Attribute>,
}

/// One column. Its name is that of no other.
#[derive(Debug, Clone)]
pub(crate) struct Attribute {
    pub(crate) name: String,
    pub(crate) values: Values,
}

#[derive(Debug, Clone)]
pub(crate) enum Values {
    /// A finite number for each node, or NaN where it has none.
    Number(Vec<f64>),
    Category(Coded),
    Text(Coded),
}

/// A text for each node, as its place among the distinct ones or as [`MISSING`].
#[derive(Debug, Clone)]
pub(crate) struct Coded {
    pub(crate) codes: Vec<u32>,
    /// They are in the order of the nodes that first have them, so equal columns are equal in memory.
    pub(crate) texts: Strings,
}

/// What a column holds, and so how clusters are described by it.
#[derive(
    Debug, Clone, Copy, PartialEq, Eq, Display, EnumString, VariantArray, Serialize, Deserialize,
)]
#[serde(rename_all = "lowercase")]
#[strum(serialize_all = "lowercase")]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
pub(crate) enum AttributeType {
    Category,
    Number,
    Text,
}

/// What one node has in one column.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Value<'a> {
    Number(f64),
    Text(&'a str),
}

impl Attributes {
    pub(crate) fn new(columns: Vec<Attribute>) -> Self {
        Self { columns }
    }

    /// The names of the attributes.
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.columns.iter().map(|column| column.name.as_str())
    }

    pub(crate) fn columns(&self) -> &[Attribute] {
        &self.columns
    }

    pub(crate) fn into_columns(self) -> Vec<Attribute> {
        self.columns
    }

    pub(crate) fn column(&self, name: &str) -> Option<&Attribute> {
        self.columns.iter().find(|column| column.name == name)
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.columns.is_empty()
    }

    /// The number of nodes that have any value.
    pub(crate) fn described_count(&self) -> usize {
        let nodes = 0..self.columns.first().map_or(0, Attribute::len) as u32;
        nodes.filter(|&node| self.columns.iter().any(|column| column.get(node).is_some())).count()
    }

    /// The attributes of some `nodes`, in that order. Each column keeps its type.
    pub(crate) fn select(&self, nodes: &[u32]) -> Self {
        let select = |column: &Attribute| {
            let values = nodes.iter().map(|&node| column.get(node));
            Attribute::of(column.name.clone(), column.r#type(), values)
        };
        Self::new(self.columns.iter().map(select).collect())
    }

    pub(crate) fn heap_size(&self) -> usize {
        self.columns.iter().map(Attribute::heap_size).sum()
    }
}

impl Attribute {
    /// The most bytes that it takes to make a column, for each node and beside twice the texts.
    pub(crate) const NODE_PEAK: usize = 96;

    /// A column of this `type`. In one of numbers, a value that is none is missing.
    pub(crate) fn of<'a>(
        name: String,
        r#type: AttributeType,
        values: impl ExactSizeIterator<Item = Option<Value<'a>>>,
    ) -> Self {
        let coded =
            |values| Coded::of(Iterator::map(values, |it: Option<Value<'a>>| Some(it?.text())));
        let values = match r#type {
            AttributeType::Number => Values::Number(
                values.map(|it| it.and_then(Value::number).unwrap_or(f64::NAN)).collect(),
            ),
            AttributeType::Category => Values::Category(coded(values)),
            AttributeType::Text => Values::Text(coded(values)),
        };
        Self { name, values }
    }

    pub(crate) fn r#type(&self) -> AttributeType {
        match self.values {
            Values::Number(_) => AttributeType::Number,
            Values::Category(_) => AttributeType::Category,
            Values::Text(_) => AttributeType::Text,
        }
    }

    /// The number of nodes, with a value or without.
    pub(crate) fn len(&self) -> usize {
        match &self.values {
            Values::Number(numbers) => numbers.len(),
            Values::Category(coded) | Values::Text(coded) => coded.codes.len(),
        }
    }

    #[inline]
    pub(crate) fn get(&self, node: u32) -> Option<Value<'_>> {
        match &self.values {
            Values::Number(numbers) => {
                Some(numbers[node as usize]).filter(|it| !it.is_nan()).map(Value::Number)
            }
            Values::Category(coded) | Values::Text(coded) => coded.get(node).map(Value::Text),
        }
    }

    /// The value of each node in turn.
    pub(crate) fn iter(&self) -> impl ExactSizeIterator<Item = Option<Value<'_>>> + Clone {
        (0..self.len() as u32).map(|node| self.get(node))
    }

    pub(crate) fn heap_size(&self) -> usize {
        let values = match &self.values {
            Values::Number(numbers) => numbers.capacity() * size_of::<f64>(),
            Values::Category(coded) | Values::Text(coded) => {
                coded.codes.capacity() * size_of::<u32>() + coded.texts.heap_size()
            }
        };
        2 * COLUMN_BYTES + self.name.capacity() + values
    }
}

impl Coded {
    pub(crate) fn of<'a>(values: impl ExactSizeIterator<Item = Option<Cow<'a, str>>>) -> Self {
        let (mut known, mut texts) = (HashMap::default(), Strings::default());
        let mut code = |text: Cow<'a, str>| {
            *known.entry(text).or_insert_with_key(|text| {
                texts.push(text);
                texts.len() as u32 - 1
            })
        };
        let codes = values.map(|value| value.map_or(MISSING, &mut code)).collect();
        texts.shrink_to_fit();
        Self { codes, texts }
    }

    #[inline]
    pub(crate) fn get(&self, node: u32) -> Option<&str> {
        Some(self.codes[node as usize]).filter(|&it| it != MISSING).map(|it| self.texts.get(it))
    }
}

impl<'a> Value<'a> {
    /// A category may be spelled in digits, and then has a number too.
    pub(crate) fn number(self) -> Option<f64> {
        match self {
            Self::Number(number) => Some(number),
            Self::Text(text) => text.parse().ok().filter(|number: &f64| number.is_finite()),
        }
    }

    pub(crate) fn text(self) -> Cow<'a, str> {
        match self {
            Self::Number(number) => match as_integer(number) {
                Some(whole) => whole.to_string().into(),
                None => format!("{number:?}").into(),
            },
            Self::Text(text) => text.into(),
        }
    }
}

/// A whole number is written without a fraction, as its file most likely had it.
impl Serialize for Value<'_> {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self::Number(number) => match as_integer(number) {
                Some(whole) => serializer.serialize_i64(whole),
                None => serializer.serialize_f64(number),
            },
            Self::Text(text) => serializer.serialize_str(text),
        }
    }
}

/// The `number` as an integer, if it is one that a float tells from the next.
pub(crate) fn as_integer(number: f64) -> Option<i64> {
    (number.fract() == 0.0 && number.abs() < (1_u64 << 53) as f64).then_some(number as i64)
}
