//! What the reader found and assumed.

use serde::{Deserialize, Serialize};

use super::{Delimiter, Format};

/// How a file was read.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema), schema(as = Input))]
#[non_exhaustive]
pub struct Report {
    /// The file's format.
    pub format: Format,
    /// The text encoding, such as `utf-8` or `windows-1252`.
    pub encoding: String,
    /// The layers that were unpacked, outermost first, such as `gzip+tar`.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub compression: Option<String>,
    /// The file that was read from an archive.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub member: Option<String>,
    /// The sheet that was read from a workbook.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub sheet: Option<String>,
    /// What separates a table's fields.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub delimiter: Option<Delimiter>,
    /// Whether a table's first row was taken for column names.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub header: Option<bool>,
    /// The column (its name, or its position from 1) or key of each edge's first node.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub source: Option<String>,
    /// The column or key of each edge's second node.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub target: Option<String>,
    /// The column or attribute that gave the weights; null if every listed edge weighs 1.
    pub weight: Option<String>,
    /// Whether the file says that its edges have directions. Clustering ignores them.
    pub directed: bool,
    /// Whether sources and targets, or rows and columns, were kept apart as two kinds of node.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub two_mode: bool,
    /// The first few edges, as they were read. Graphs that an earlier release stored have none.
    #[serde(default)]
    #[cfg_attr(feature = "server", schema(value_type = Vec<(String, String, f64)>))]
    pub first_edges: Vec<ListedEdge>,
}

/// An edge of the file: the ids of its source and its target, and its weight.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct ListedEdge(pub String, pub String, pub f64);

// A weight that was read is never NaN.
impl Eq for ListedEdge {}

impl Report {
    pub(super) fn new(format: Format) -> Self {
        Self {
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
            directed: false,
            two_mode: false,
            first_edges: Vec::new(),
        }
    }
}
