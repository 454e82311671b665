//! What a read returns: the graph, and what the reader found and assumed.

use serde::{Deserialize, Serialize};

use super::{Delimiter, FileKind, Format};
use crate::graph::PairWeight;
use crate::{Attributes, Duplicates, Graph, Metric, Warning};

/// Every listing of the catalogue carries the ids and names in a report, so long ones are cut short.
const SHOWN_CHARS: usize = 200;

/// A graph, and how it was read.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Loaded {
    /// The graph.
    pub graph: Graph,
    /// What the file says of its nodes beside their ids and names.
    pub attributes: Attributes,
    /// What was detected.
    pub report: Report,
    /// What was assumed, merged or left out.
    pub warnings: Vec<Warning>,
    /// The [plain sums](crate::graph::Assembled::plain_sums) of the edges that were merged.
    pub(crate) plain_sums: Vec<PairWeight>,
    /// For distances, the graph that version 2 of the stored format had for them. It may be stored already.
    pub(crate) former: Option<Box<Graph>>,
}

impl Loaded {
    pub(crate) fn of(graph: Graph, report: Report, warnings: Vec<Warning>) -> Self {
        let (attributes, plain_sums, former) = Default::default();
        Self { graph, attributes, report, warnings, plain_sums, former }
    }
}

/// How a file was read.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema), schema(as = Input))]
#[non_exhaustive]
pub struct Report {
    /// What the file held.
    #[serde(default)]
    #[cfg_attr(feature = "server", schema(required))]
    pub kind: FileKind,
    /// The file's format.
    pub format: Format,
    /// The text encoding, such as `utf-8` or `windows-1252`.
    pub encoding: String,
    /// The layers that were unpacked, outermost first, such as `gzip+tar`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub compression: Option<String>,
    /// The file that was read from an archive.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub member: Option<String>,
    /// The sheet that was read from a workbook.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub sheet: Option<String>,
    /// What separates a table's fields.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub delimiter: Option<Delimiter>,
    /// Whether a table's first row was taken for column names.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub header: Option<bool>,
    /// The column (its name, or its position from 1) or key of each edge's first node.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub source: Option<String>,
    /// The column or key of each edge's second node.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub target: Option<String>,
    /// The column or attribute that gave the weights; null if every listed edge weighs 1.
    #[cfg_attr(feature = "server", schema(required))]
    pub weight: Option<String>,
    /// Whether weights were ignored on request.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub ignored_weights: bool,
    /// What became of repeated pairs. It is left out if their weights were added up.
    #[serde(default, skip_serializing_if = "is_default")]
    pub duplicates: Duplicates,
    /// Whether the file says that its edges have directions. Clustering ignores them.
    pub directed: bool,
    /// Whether sources and targets, or rows and columns, were kept apart as two kinds of node.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub two_mode: bool,
    /// The first few edges as they were read, each as `[source, target, weight]`. Graphs that an earlier release
    /// stored have none.
    #[serde(default)]
    #[cfg_attr(feature = "server", schema(required, value_type = Vec<Vec<IdOrWeight>>))]
    pub first_edges: Vec<ListedEdge>,
    /// The column or key of the points' ids. Without one they are called by their row numbers from 0.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub id: Option<String>,
    /// The columns of the coordinates, or the first 1,000. An array that was used whole has none.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub columns: Option<Vec<String>>,
    /// The columns of a table of points that were left out, or the first 1,000.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub unused_columns: Option<Vec<String>>,
    /// Whether each column was a point. `id` is then the column that names the coordinates, and
    /// `columns` has those names.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub transposed: bool,
    /// How many coordinates each point has.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub dimensions: Option<usize>,
    /// For sparse points, how many of all their coordinates are not zero.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub nonzeros: Option<usize>,
    /// How many neighbours each point chose. With distances, a node may have had fewer to choose from.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub neighbors: Option<usize>,
    /// What near meant for the points.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub metric: Option<Metric>,
    /// Whether each coordinate was given a mean of 0 and a variance of 1.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub standardize: Option<bool>,
    /// Where the search for neighbours was not exact: the share of the true ones that it found for a
    /// sample of the points.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub recall: Option<f64>,
    /// How many rows of a table of nodes beside the file had no node.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub unmatched_rows: Option<u64>,
    /// After changes to points with numbers for ids: the number that the next row without an id gets.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(nullable = false))]
    pub next_id: Option<u64>,
    /// If the file held changes: how the whole file was read from which the graph descends.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    #[cfg_attr(feature = "server", schema(no_recursion, nullable = false))]
    pub original: Option<Box<Report>>,
}

fn is_default(duplicates: &Duplicates) -> bool {
    *duplicates == Duplicates::default()
}

// A recall is never NaN.
impl Eq for Report {}

/// An edge of the file: the ids of its source and its target, and its weight.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ListedEdge(pub String, pub String, pub f64);

// A weight that was read is never NaN.
impl Eq for ListedEdge {}

// A `ListedEdge` is described as a list of these, since generated clients cannot handle a tuple.
#[cfg(feature = "server")]
#[derive(Serialize, utoipa::ToSchema)]
#[serde(untagged)]
#[expect(dead_code, reason = "only its schema is used")]
enum IdOrWeight {
    Id(String),
    Weight(f64),
}

impl Report {
    pub(super) fn new(format: Format) -> Self {
        Self {
            kind: FileKind::Edges,
            format,
            encoding: "utf-8".to_owned(),
            compression: None,
            member: None,
            sheet: None,
            delimiter: None,
            header: None,
            source: None,
            target: None,
            weight: None,
            ignored_weights: false,
            duplicates: Duplicates::default(),
            directed: false,
            two_mode: false,
            first_edges: Vec::new(),
            id: None,
            columns: None,
            unused_columns: None,
            transposed: false,
            dimensions: None,
            nonzeros: None,
            neighbors: None,
            metric: None,
            standardize: None,
            recall: None,
            unmatched_rows: None,
            next_id: None,
            original: None,
        }
    }

    /// The report of the whole file from which the graph descends, which may be this one.
    pub(super) fn origin(&self) -> &Self {
        self.original.as_deref().unwrap_or(self)
    }

    /// Makes it the report of changes to a graph that descends from the `original` file.
    pub(super) fn following(self, original: &Self) -> Self {
        let original = Self { first_edges: Vec::new(), recall: None, ..original.clone() };
        Self { original: Some(Box::new(original)), ..self }
    }
}

pub(super) fn shortened(text: &str) -> String {
    text.char_indices()
        .nth(SHOWN_CHARS)
        .map_or(text.to_owned(), |(cut, _)| format!("{}…", &text[..cut]))
}
