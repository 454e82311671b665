//! The attributes of nodes as JSON.

use serde::{Serialize, Serializer};
use utoipa::openapi::{ArrayBuilder, ObjectBuilder, RefOr, Schema, Type, schema::SchemaType};
use utoipa::{PartialSchema, ToSchema};

use crate::Attributes;
use crate::graph::Attribute;

/// An object with a list for each attribute, of the values of some `nodes`, or else of all.
pub(super) struct ColumnsJson<'a> {
    pub(super) attributes: &'a Attributes,
    pub(super) nodes: Option<&'a [u32]>,
}

impl Serialize for ColumnsJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(
            self.attributes.columns().iter().map(|it| (&it.name, Column(it, self.nodes))),
        )
    }
}

struct Column<'a>(&'a Attribute, Option<&'a [u32]>);

impl Serialize for Column<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match *self {
            Self(column, Some(nodes)) => {
                serializer.collect_seq(nodes.iter().map(|&it| column.get(it)))
            }
            Self(column, None) => serializer.collect_seq(column.iter()),
        }
    }
}

/// An object with the value of each attribute of one node.
pub(super) struct RowJson<'a>(pub(super) &'a Attributes, pub(super) u32);

impl Serialize for RowJson<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.0.columns().iter().map(|it| (&it.name, it.get(self.1))))
    }
}

fn value() -> ObjectBuilder {
    ObjectBuilder::new().schema_type(SchemaType::from_iter([
        Type::String,
        Type::Number,
        Type::Null,
    ]))
}

impl PartialSchema for ColumnsJson<'_> {
    fn schema() -> RefOr<Schema> {
        ObjectBuilder::new().additional_properties(Some(ArrayBuilder::new().items(value()))).into()
    }
}

impl PartialSchema for RowJson<'_> {
    fn schema() -> RefOr<Schema> {
        ObjectBuilder::new().additional_properties(Some(value())).into()
    }
}

impl ToSchema for ColumnsJson<'_> {
    fn name() -> std::borrow::Cow<'static, str> {
        "AttributeColumns".into()
    }
}

impl ToSchema for RowJson<'_> {
    fn name() -> std::borrow::Cow<'static, str> {
        "AttributeValues".into()
    }
}
