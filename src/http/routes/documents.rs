//! The schemas of the JSON that routes take as a file.
//!
//! The readers take many more shapes. These are the ones that a generated client offers, and each is an
//! object, since openapi-python-client cannot tell an array from a route's other bodies.

#![expect(dead_code, reason = "only the schemas are used")]

use std::collections::BTreeMap;

use serde::Serialize;
use utoipa::openapi::schema::{AnyOfBuilder, SchemaType};
use utoipa::openapi::{ArrayBuilder, ObjectBuilder, Ref, RefOr, Schema, Type};
use utoipa::{PartialSchema, ToSchema};

use crate::output::{PartitionJson, PartitionsJson};

/// A body with several shapes. A derived enum would be a `oneOf`, which forbids them to overlap.
macro_rules! any_of {
    ($name:ident: $($shape:ty),+) => {
        pub(super) enum $name {}

        impl PartialSchema for $name {
            fn schema() -> RefOr<Schema> {
                let shapes = AnyOfBuilder::new()$(.item(Ref::from_schema_name(<$shape>::name())))+;
                shapes.into()
            }
        }

        impl ToSchema for $name {
            fn schemas(schemas: &mut Vec<(String, RefOr<Schema>)>) {
                $(
                    schemas.push((<$shape>::name().into(), <$shape>::schema()));
                    <$shape>::schemas(schemas);
                )+
            }
        }
    };
}

any_of!(UploadBody: EdgeList, LinkList, PointList);
any_of!(ChangesBody: Changes, EdgeList, LinkList, PointList);
any_of!(LabelsBody: LabelList, LabelMap, PartitionJson<'_>, PartitionsJson<'_>);
any_of!(LevelsBody: LevelList, PartitionsJson<'_>);

/// A graph.
#[derive(ToSchema)]
struct EdgeList {
    /// Only nodes that have attributes or lack edges need to be listed.
    #[schema(required = false)]
    nodes: Vec<GivenNode>,
    edges: Vec<GivenEdge>,
}

/// A graph whose edges are called `links`, as in d3.
#[derive(ToSchema)]
struct LinkList {
    #[schema(required = false)]
    nodes: Vec<GivenNode>,
    links: Vec<GivenEdge>,
}

/// Points. An upload of them needs `kind=points`.
#[derive(ToSchema)]
pub(super) struct PointList {
    /// The id of each point. The default is its row number from 0.
    #[schema(required = false)]
    ids: Vec<NodeId>,
    /// The coordinates of each point.
    points: Vec<Vec<f64>>,
}

/// What to change in a graph. Removals come first.
#[derive(Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct Changes {
    #[schema(required = false)]
    add: NodesAndEdges,
    #[schema(required = false)]
    remove: NodesAndEdges,
}

#[derive(Serialize, ToSchema)]
#[serde(deny_unknown_fields)]
struct NodesAndEdges {
    #[schema(required = false)]
    nodes: Vec<GivenNode>,
    #[schema(required = false)]
    edges: Vec<GivenEdge>,
}

/// Nodes and their attributes.
#[derive(ToSchema)]
pub(super) struct NodeList {
    nodes: Vec<NodeRecord>,
}

/// Nodes and their labels.
#[derive(ToSchema)]
struct LabelList {
    nodes: Vec<NodeId>,
    /// The label of `nodes[i]`, or null if it has none.
    labels: Vec<Label>,
}

/// The label of each node, by its id.
#[derive(ToSchema)]
struct LabelMap(BTreeMap<String, Label>);

/// Nodes and their labels on each level, from coarse to fine.
#[derive(ToSchema)]
struct LevelList {
    partitions: Vec<LevelLabels>,
}

#[derive(ToSchema)]
struct LevelLabels {
    /// Its place in the list, from 0.
    level: usize,
    nodes: Vec<NodeId>,
    /// The label of `nodes[i]`, or null if it has none.
    labels: Vec<Label>,
}

#[derive(Serialize, ToSchema)]
#[serde(untagged)]
enum GivenNode {
    Id(NodeId),
    Record(NodeRecord),
}

/// A node. Its `label` is its name, and any other key is an attribute.
#[derive(Serialize, ToSchema)]
struct NodeRecord {
    id: NodeId,
    #[serde(flatten)]
    attributes: BTreeMap<String, Cell>,
}

#[derive(Serialize, ToSchema)]
#[serde(untagged)]
enum GivenEdge {
    Row(EdgeRow),
    Record(EdgeRecord),
}

#[derive(Serialize, ToSchema)]
struct EdgeRecord {
    source: NodeId,
    target: NodeId,
    #[schema(required = false, minimum = 0)]
    weight: f64,
}

#[derive(Serialize)]
enum EdgeRow {}

impl ToSchema for EdgeRow {}

impl PartialSchema for EdgeRow {
    fn schema() -> RefOr<Schema> {
        let row = ArrayBuilder::new().items(NodeId::schema()).min_items(Some(2)).max_items(Some(3));
        row.description(Some("`[source, target]` or `[source, target, weight]`.")).into()
    }
}

/// A plain value of one of some types.
macro_rules! scalar {
    ($name:ident: $($kind:ident),+) => {
        #[derive(Serialize)]
        enum $name {}

        impl ToSchema for $name {}

        impl PartialSchema for $name {
            fn schema() -> RefOr<Schema> {
                ObjectBuilder::new().schema_type(SchemaType::Array(vec![$(Type::$kind),+])).into()
            }
        }
    };
}

scalar!(NodeId: String, Number);
scalar!(Label: String, Number, Null);
scalar!(Cell: String, Number, Boolean, Null);
