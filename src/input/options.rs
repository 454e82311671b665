//! What a caller may say about a file. Everything is optional.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use strum::{Display, EnumString, IntoStaticStr, VariantArray};

use super::Limits;
use super::error::{ReadError, Result};
use crate::advice::{Message, UnknownValue, spelled};
use crate::graph::AttributeType;
use crate::{Duplicates, Metric, Neighborhood};

/// Lists of neighbours are kept sorted, which would be slow for longer ones.
const MOST_NEIGHBORS: usize = 1000;

/// How to read a file. The default detects everything.
#[derive(Debug, Clone, Default)]
#[non_exhaustive]
pub struct ReadOptions {
    /// What the file holds. Without it that is a graph, and what looks like points is refused.
    pub kind: Option<FileKind>,
    /// The format, instead of the detected one.
    pub format: Option<Format>,
    /// The column (a name, or a position from 1) or JSON key that holds an edge's first node.
    pub source: Option<String>,
    /// The column or JSON key that holds an edge's second node.
    pub target: Option<String>,
    /// The column or edge attribute that holds the weight or the distance, or `none` to ignore weights.
    pub weight: Option<String>,
    /// Whether sources and targets are different kinds of node, so that user 7 is not item 7.
    pub two_mode: Option<bool>,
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
    /// The column (a name, or a position from 1) of the ids of points or of
    /// [labels](super::read_labels). With `none`, points are called by their row numbers from 0.
    pub id: Option<String>,
    /// The columns of the coordinates of points. Each entry is a name, a position or a range such
    /// as `2-5`, and after a `-` it is left out instead.
    pub columns: Vec<String>,
    /// Whether each column is a point, and each row a coordinate. [`id`](Self::id) then names the
    /// coordinates, and [`columns`](Self::columns) chooses the points.
    pub transpose: Option<bool>,
    /// How many neighbours each node chooses among points or distances, from 1 to 1,000.
    pub neighbors: Option<usize>,
    /// What near means for points.
    pub metric: Option<Metric>,
    /// Whether each coordinate of points is first given a mean of 0 and a variance of 1.
    pub standardize: Option<bool>,
    /// The column of the [labels](super::read_labels), or one of several partitions.
    pub label: Option<String>,
    /// What the nodes of [labels](super::read_labels) are matched by. Without it that is their id, and a
    /// file whose names belong to other ids is refused.
    pub r#match: Option<Match>,
    /// Whether the nodes' [attributes](super::Loaded::attributes) are kept. By default they are.
    pub keep_attributes: Option<bool>,
    /// The types of some attributes, by their names. The others are told by their values.
    pub(crate) types: Vec<(String, AttributeType)>,
    /// The largest input to accept.
    pub limits: Limits,
    /// The file's name: a hint for when the content allows two formats.
    pub file_name: Option<String>,
    /// The media type that came with the file: a hint for when the content allows two formats. Its
    /// `charset` names the encoding of a text that does not show its own.
    pub media_type: Option<String>,
    /// The `Content-Encoding` that came with the file.
    pub content_encoding: Option<String>,
    /// The hook that is asked before the reader takes more memory.
    pub memory: Option<MemoryHook>,
    /// What prints each line of the scores by which a table is judged.
    pub(crate) print_scores: Option<fn(&str)>,
}

impl ReadOptions {
    pub(super) fn ignores_weights(&self) -> bool {
        self.weight.as_ref().is_some_and(|name| name.eq_ignore_ascii_case("none"))
    }

    /// The column or attribute that the caller chose for the weights.
    pub(super) fn weight_name(&self) -> Option<&str> {
        self.weight.as_deref().filter(|_| !self.ignores_weights())
    }

    pub(super) fn keeps_attributes(&self) -> bool {
        self.keep_attributes != Some(false)
    }

    pub(super) fn type_of(&self, attribute: &str) -> Option<AttributeType> {
        self.types.iter().rfind(|(name, _)| name == attribute).map(|&(_, given)| given)
    }

    /// The value of `types` that also gives an `attribute` its type.
    pub(super) fn types_with(&self, attribute: &str, wanted: AttributeType) -> String {
        let given = self.types.iter().map(|(name, given)| format!("{name}:{given}"));
        given.chain([format!("{attribute}:{wanted}")]).collect::<Vec<_>>().join(",")
    }

    pub(super) fn neighborhood(&self) -> Neighborhood {
        let usual = Neighborhood::default();
        Neighborhood {
            neighbors: self.neighbors.unwrap_or(usual.neighbors),
            metric: self.metric.unwrap_or(usual.metric),
            standardize: self.standardize.unwrap_or(usual.standardize),
        }
    }

    /// Refuses an option that would have no effect on this kind of file. The kind of changes `is_fixed`.
    pub(super) fn check_kind(&self, is_fixed: bool) -> Result<()> {
        use FileKind::{Distances, Edges, Points};
        use Format::{Arff, Csv, Json, Mtx, Npy, Npz, Parquet, Xlsx};
        let is_for_graphs =
            |format| ![Csv, Xlsx, Parquet, Json, Npy, Npz, Mtx, Arff].contains(&format);
        let rules: [(_, _, &[FileKind]); 13] = [
            ("metric", self.metric.is_some(), &[Points]),
            ("standardize", self.standardize.is_some(), &[Points]),
            ("id", self.id.is_some(), &[Points]),
            ("columns", !self.columns.is_empty(), &[Points]),
            ("transpose", self.transpose.is_some(), &[Points]),
            ("neighbors", self.neighbors.is_some(), &[Points, Distances]),
            ("source", self.source.is_some(), &[Edges, Distances]),
            ("target", self.target.is_some(), &[Edges, Distances]),
            ("weight", self.weight_name().is_some(), &[Edges, Distances]),
            ("weight", self.ignores_weights(), &[Edges]),
            ("two_mode", self.two_mode == Some(true), &[Edges, Distances]),
            ("duplicates", self.duplicates != Duplicates::default(), &[Edges]),
            ("format", self.format.is_some_and(is_for_graphs), &[Edges, Distances]),
        ];
        let kind = self.kind.unwrap_or_default();
        let misfit =
            rules.into_iter().find(|(_, is_given, kinds)| *is_given && !kinds.contains(&kind));
        if let Some((name, _, kinds)) = misfit {
            let message = Message::new("this value of ").blame(name).then(" does not apply to ");
            let message = message.mention("kind", kind).then("; leave it out");
            let message =
                if is_fixed { message } else { message.then(", or use ").offer("kind", kinds[0]) };
            return Err(ReadError::bad_option("invalid_combination", message));
        }
        if self.neighbors.is_some_and(|neighbors| !(1..=MOST_NEIGHBORS).contains(&neighbors)) {
            let message = Message::new(format!("give a number from 1 to {MOST_NEIGHBORS} as "));
            return Err(ReadError::bad_option("invalid_parameter", message.blame("neighbors")));
        }
        Ok(())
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

/// What a file holds.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "lowercase")]
#[derive(Display, EnumString, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[non_exhaustive]
pub enum FileKind {
    /// A graph, in which a higher weight is a closer tie.
    #[default]
    Edges,
    /// A point in each row. Each is joined to its nearest neighbours.
    Points,
    /// A matrix or a list of distances. Each node is joined to its nearest neighbours.
    Distances,
}

/// A file format.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema), schema(as = InputFormat))]
#[serde(rename_all = "lowercase")]
#[derive(Display, EnumString, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[non_exhaustive]
pub enum Format {
    /// One edge a line, with blanks between the fields.
    #[strum(to_string = "edgelist", serialize = "edges")]
    EdgeList,
    /// One edge or point a row, with commas, semicolons, tabs or bars between the fields.
    #[strum(to_string = "csv", serialize = "tsv")]
    Csv,
    /// A node and its neighbours on each line.
    AdjList,
    /// An adjacency matrix as a table, with or without row and column names.
    Matrix,
    /// An Excel workbook that holds an edge table, a matrix or points.
    Xlsx,
    /// Matrix Market.
    #[strum(to_string = "mtx", serialize = "matrixmarket")]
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
    #[strum(to_string = "pajek", serialize = "net")]
    Pajek,
    /// Graphviz's DOT.
    #[strum(to_string = "dot", serialize = "gv")]
    Dot,
    /// The native JSON, node-link and Cytoscape JSON, and arrays or lines of edges.
    #[strum(to_string = "json", serialize = "jsonl", serialize = "ndjson", serialize = "cyjs")]
    Json,
    /// The graph files of the DIMACS challenges.
    Dimacs,
    /// Cytoscape's Simple Interaction Format.
    Sif,
    /// Apache Parquet that holds an edge table, a matrix or points.
    Parquet,
    /// A NumPy array that is a matrix or holds points.
    Npy,
    /// A sparse matrix as SciPy saves it.
    Npz,
    /// Weka's Attribute-Relation File Format, which holds a table.
    Arff,
    /// PHYLIP's matrix of distances, square or triangular.
    Phylip,
}

/// What becomes of an edge that cannot be used.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema), schema(rename_all = "lowercase"))]
#[derive(Display, EnumString, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[non_exhaustive]
pub enum BadEdges {
    /// The file is refused.
    #[default]
    Reject,
    /// The edge is left out and counted in a warning.
    Skip,
}

/// What the nodes in a file of labels are matched with those of a graph by.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema), schema(rename_all = "lowercase"))]
#[derive(Display, EnumString, VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[non_exhaustive]
pub enum Match {
    /// Their ids, whatever their names are.
    Id,
    /// Their names. Where the file or the graph has none, its ids stand for them.
    Name,
}

/// What separates the fields of a table.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema))]
#[serde(rename_all = "lowercase")]
#[derive(Display, EnumString, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[non_exhaustive]
pub enum Delimiter {
    /// `,`
    #[strum(to_string = "comma", serialize = ",")]
    Comma,
    /// `;`
    #[strum(to_string = "semicolon", serialize = ";")]
    Semicolon,
    /// One tab.
    #[strum(to_string = "tab", serialize = "\t", serialize = "\\t")]
    Tab,
    /// `|`
    #[strum(to_string = "bar", serialize = "|")]
    Bar,
    /// Any run of spaces and tabs.
    #[strum(to_string = "space", serialize = " ")]
    Space,
    /// `::`
    #[strum(to_string = "colons", serialize = "::")]
    Colons,
}

/// The mark between a number's whole part and its fraction. The other mark groups thousands.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Display, EnumString, IntoStaticStr, VariantArray)]
#[strum(serialize_all = "lowercase", ascii_case_insensitive)]
#[strum(parse_err_ty = UnknownValue, parse_err_fn = UnknownValue::of::<Self>)]
#[cfg_attr(feature = "server", derive(utoipa::ToSchema), schema(rename_all = "lowercase"))]
#[non_exhaustive]
pub enum Decimal {
    /// `1,234.5`
    #[strum(to_string = "point", serialize = ".")]
    Point,
    /// `1.234,5`
    #[strum(to_string = "comma", serialize = ",")]
    Comma,
}

spelled!(Format, BadEdges, Delimiter, Decimal);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_value_is_understood_in_any_case_and_by_its_other_names() {
        for &format in Format::ALL {
            assert_eq!(format.as_str().to_uppercase().parse(), Ok(format));
            assert_eq!(serde_json::to_value(format).unwrap(), format.to_string());
        }
        assert_eq!("TSV".parse(), Ok(Format::Csv));
        assert_eq!(["tab", "\t", "\\t"].map(|word| word.parse().ok()), [Some(Delimiter::Tab); 3]);
        let refusal = "dot".parse::<Decimal>().unwrap_err();
        assert_eq!(refusal.to_string(), "\"dot\" is not one of point, comma");
    }
}
