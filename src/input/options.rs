//! What a caller may say about a file. Everything is optional.

use std::{fmt, str::FromStr, sync::Arc};

use serde::{Deserialize, Serialize};

use super::Limits;
use crate::Duplicates;

/// How to read a file. The default detects everything.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format, instead of the detected one.
    pub format: Option<Format>,
    /// The column (a name, or a position from 1) or JSON key that holds an edge's first node.
    pub source: Option<String>,
    /// The column or JSON key that holds an edge's second node.
    pub target: Option<String>,
    /// The column or edge attribute that holds the weight, or `none` to ignore weights.
    pub weight: Option<String>,
    /// What becomes of repeated pairs and opposite arcs.
    pub duplicates: Duplicates,
    /// What becomes of unreadable rows and of negative, NaN or infinite weights.
    pub bad_edges: BadEdges,
    /// Whether a table's first row holds column names.
    pub header: Option<bool>,
    /// What separates a table's fields.
    pub delimiter: Option<Delimiter>,
    /// The decimal mark, which decides what `1,234` and `1.234` mean.
    pub decimal: Option<Decimal>,
    /// The text encoding, as a WHATWG label such as `utf-8`, `windows-1250` or `shift_jis`.
    pub encoding: Option<String>,
    /// The sheet of a workbook that holds the graph.
    pub sheet: Option<String>,
    /// The file in a zip or tar archive that holds the graph.
    pub member: Option<String>,
    /// The largest input to accept.
    pub limits: Limits,
    /// The file's name: a hint for when the content allows two formats.
    pub file_name: Option<String>,
    /// The media type that came with the file: a hint like `file_name`.
    pub media_type: Option<String>,
    /// The `Content-Encoding` that came with the file.
    pub content_encoding: Option<String>,
    /// Asked before the reader takes more memory.
    pub memory: Option<MemoryHook>,
}

impl ReadOptions {
    pub(super) fn ignores_weights(&self) -> bool {
        self.weight.as_ref().is_some_and(|name| name.eq_ignore_ascii_case("none"))
    }

    /// The column or attribute that the caller chose for the weights.
    pub(super) fn weight_name(&self) -> Option<&str> {
        self.weight.as_deref().filter(|_| !self.ignores_weights())
    }
}

/// Admits or refuses the growth of a reader.
#[derive(Clone)]
pub struct MemoryHook(Arc<dyn Fn(usize) -> bool + Send + Sync>);

impl MemoryHook {
    /// `admit` is called on the reading thread, with ever larger estimates of all the bytes that
    /// the read needs at its peak. It may block. `false` ends the read with
    /// [`ErrorKind::OutOfMemory`](super::ErrorKind::OutOfMemory).
    pub fn new(admit: impl Fn(usize) -> bool + Send + Sync + 'static) -> Self {
        Self(Arc::new(admit))
    }

    pub(super) fn admits(&self, bytes: usize) -> bool {
        (self.0)(bytes)
    }
}

impl fmt::Debug for MemoryHook {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("MemoryHook")
    }
}

/// A file format.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema), schema(as = InputFormat))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Format {
    /// One edge a line, with blanks between the fields.
    EdgeList,
    /// One edge a row, with commas, semicolons, tabs or bars between the fields.
    Csv,
    /// A node and its neighbours on each line.
    AdjList,
    /// An adjacency matrix as a table, with or without row and column names.
    Matrix,
    /// An Excel workbook that holds an edge table or a matrix.
    Xlsx,
    /// Matrix Market.
    Mtx,
    /// The graph files of METIS and Chaco.
    Metis,
    /// The Graph Modelling Language.
    Gml,
    /// GraphML.
    GraphMl,
    /// Gephi's GEXF.
    Gexf,
    /// Pajek's `.net`.
    Pajek,
    /// Graphviz's DOT.
    Dot,
    /// The native JSON, node-link and Cytoscape JSON, and arrays or lines of edges.
    Json,
}

/// What becomes of an edge that cannot be used.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum BadEdges {
    /// The file is refused.
    #[default]
    Reject,
    /// The edge is left out and counted in a warning.
    Skip,
}

/// What separates the fields of a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Delimiter {
    /// `,`
    Comma,
    /// `;`
    Semicolon,
    /// One tab.
    Tab,
    /// `|`
    Bar,
    /// Any run of spaces and tabs.
    Space,
}

/// The mark between a number's whole part and its fraction. The other mark groups thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    Point,
    /// `1.234,5`
    Comma,
}

/// A word that is not one of an option's values.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[error("{given:?} is not one of {allowed}")]
pub struct UnknownValue {
    given: String,
    allowed: String,
}

/// Gives an enum its spellings in the API, each followed by the others that are understood.
macro_rules! spellings {
    ($name:ident { $($variant:ident = $word:literal $(| $alias:literal)*,)+ }) => {
        impl $name {
            /// Every value.
            pub const ALL: &[Self] = &[$(Self::$variant),+];

            /// The spelling in the API and on the command line.
            pub fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $word),+
                }
            }
        }

        impl FromStr for $name {
            type Err = UnknownValue;

            fn from_str(word: &str) -> Result<Self, UnknownValue> {
                match word.to_ascii_lowercase().as_str() {
                    $($word $(| $alias)* => Ok(Self::$variant),)+
                    _ => Err(UnknownValue { given: word.to_owned(), allowed: [$($word),+].join(", ") }),
                }
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                f.write_str(self.as_str())
            }
        }
    };
}

spellings!(Format {
    EdgeList = "edgelist" | "edges",
    Csv = "csv" | "tsv",
    AdjList = "adjlist",
    Matrix = "matrix",
    Xlsx = "xlsx",
    Mtx = "mtx" | "matrixmarket",
    Metis = "metis",
    Gml = "gml",
    GraphMl = "graphml",
    Gexf = "gexf",
    Pajek = "pajek" | "net",
    Dot = "dot" | "gv",
    Json = "json" | "jsonl" | "ndjson" | "cyjs",
});
spellings!(Duplicates { Sum = "sum", Max = "max", });
spellings!(BadEdges { Reject = "reject", Skip = "skip", });
spellings!(Decimal { Point = "point" | ".", Comma = "comma" | ",", });
spellings!(Delimiter {
    Comma = "comma" | ",",
    Semicolon = "semicolon" | ";",
    Tab = "tab" | "\t" | "\\t",
    Bar = "bar" | "|",
    Space = "space" | " ",
});
