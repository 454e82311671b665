//! How to read a file.

use std::str::FromStr;

use utoipa::IntoParams;

use super::values::{boolean, positive};
use crate::graph::AttributeType;
use crate::input::{BadEdges, Decimal, Delimiter, FileKind, Format, Match, ReadOptions, Report};
use crate::{Duplicates, Metric};

const POINTS: &str = "Points and distances";

#[derive(Debug, Default, clap::Args, IntoParams)]
#[command(next_help_heading = "Reading (detected unless given)")]
#[into_params(parameter_in = Query)]
pub(crate) struct Reading {
    /// What the file holds: `edges` (the default), `points` with one in each row, or `distances` as a
    /// matrix or a list.
    #[arg(long)]
    pub kind: Option<FileKind>,
    /// The file's format, such as `csv`, `edgelist`, `parquet`, `graphml` or `mtx`.
    #[arg(long)]
    pub format: Option<Format>,
    /// The column (a name, or a position from 1) or JSON key of each edge's first node.
    #[arg(long, value_name = "COLUMN")]
    pub source: Option<String>,
    /// The column or JSON key of each edge's second node.
    #[arg(long, value_name = "COLUMN")]
    pub target: Option<String>,
    /// The column or edge attribute that holds the weights or distances, or `none` to ignore them.
    #[arg(long, value_name = "COLUMN")]
    pub weight: Option<String>,
    /// Whether sources and targets, or rows and columns, are two kinds of node, so that user 7 is
    /// not item 7: `true` or `false`.
    #[arg(long, value_name = "BOOL", value_parser = boolean, num_args = 0..=1, default_missing_value = "true")]
    pub two_mode: Option<bool>,
    /// Whether repeated pairs and opposite arcs take their `sum` (the default) or their `max`.
    #[arg(long, value_name = "RULE")]
    pub duplicates: Option<Duplicates>,
    /// For an unreadable row or a negative, NaN or infinite weight: `reject` the file (the
    /// default), or `skip` the edge or point and count it in a warning.
    #[arg(long, value_name = "RULE")]
    pub bad_edges: Option<BadEdges>,
    /// Whether a table's first row holds column names: `true` or `false`.
    #[arg(long, value_name = "BOOL", value_parser = boolean)]
    pub header: Option<bool>,
    /// What separates a table's fields: `comma`, `semicolon`, `tab`, `bar`, `space` or `colons`.
    #[arg(long)]
    pub delimiter: Option<Delimiter>,
    /// The decimal mark: `point` or `comma`.
    #[arg(long, value_name = "MARK")]
    pub decimal: Option<Decimal>,
    /// The text encoding, such as `utf-8`, `windows-1250` or `shift_jis`.
    #[arg(long)]
    pub encoding: Option<String>,
    /// The sheet of a workbook that holds the graph.
    #[arg(long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// The file, or the folder of parts, in an archive that holds the graph.
    #[arg(long, value_name = "NAME")]
    pub member: Option<String>,
    /// Whether the nodes' attributes in the file are kept: `true` (the default) or `false`.
    #[arg(long, value_name = "BOOL", value_parser = boolean, num_args = 0..=1, default_missing_value = "true")]
    pub keep_attributes: Option<bool>,
    /// The types of some attributes, as in `floor:category,age:number,title:text`. The others are told by their
    /// names and values.
    #[arg(long, value_name = "NAME:TYPE")]
    #[param(value_type = Option<String>)]
    pub types: Option<Types>,
    /// How many nearest neighbours each point chooses, also among distances. The default is 15, or all
    /// others if there are fewer.
    #[arg(long, help_heading = POINTS, value_name = "N", value_parser = positive)]
    #[param(minimum = 1, maximum = 1000)]
    pub neighbors: Option<usize>,
    /// The distance between points: `euclidean` (the default) or `cosine`.
    #[arg(long, help_heading = POINTS)]
    pub metric: Option<Metric>,
    /// Whether each coordinate is first given a mean of 0 and a variance of 1: `true` or `false` (the
    /// default).
    #[arg(long, help_heading = POINTS, value_name = "BOOL", value_parser = boolean, num_args = 0..=1, default_missing_value = "true")]
    pub standardize: Option<bool>,
    /// The column (a name, or a position from 1) of the points' ids, or `none` to number the rows from 0.
    /// The default is one called `id`, an index or the first of text.
    #[arg(long, help_heading = POINTS, value_name = "COLUMN")]
    pub id: Option<String>,
    /// The columns of the coordinates, with commas between: names, positions or ranges such as `2-5`. After
    /// a `-` a column is left out instead. The default is a column of lists, or else all of numbers.
    #[arg(long, help_heading = POINTS, allow_hyphen_values = true)]
    pub columns: Option<String>,
    /// Whether each column is a point, and each row a coordinate, as with samples under genes: `true` or
    /// `false` (the default).
    #[arg(long, help_heading = POINTS, value_name = "BOOL", value_parser = boolean, num_args = 0..=1, default_missing_value = "true")]
    pub transpose: Option<bool>,
}

impl Reading {
    /// The options for changes to a graph that was read as `previous` says. The reader inherits all others
    /// by itself, but cannot tell whether `duplicates` was given.
    pub(crate) fn after(self, previous: &Report) -> ReadOptions {
        Self { duplicates: self.duplicates.or(Some(previous.duplicates)), ..self }.into()
    }
}

impl From<Reading> for ReadOptions {
    fn from(given: Reading) -> Self {
        Self {
            kind: given.kind,
            format: given.format,
            source: given.source,
            target: given.target,
            weight: given.weight,
            two_mode: given.two_mode,
            duplicates: given.duplicates.unwrap_or_default(),
            bad_edges: given.bad_edges.unwrap_or_default(),
            header: given.header,
            delimiter: given.delimiter,
            decimal: given.decimal,
            encoding: given.encoding,
            sheet: given.sheet,
            member: given.member,
            neighbors: given.neighbors,
            metric: given.metric,
            standardize: given.standardize,
            id: given.id,
            transpose: given.transpose,
            keep_attributes: given.keep_attributes,
            types: given.types.unwrap_or_default().0,
            columns: (given.columns.iter().flat_map(|all| all.split(',')))
                .map(|it| it.trim().to_owned())
                .collect(),
            ..Self::default()
        }
    }
}

/// Names of attributes, each with its type after a colon.
#[derive(Debug, Clone, Default)]
pub(crate) struct Types(Vec<(String, AttributeType)>);

impl FromStr for Types {
    type Err = String;

    /// A name may have commas and colons too, so an entry ends only after a type.
    fn from_str(text: &str) -> Result<Self, String> {
        let (mut types, mut start) = (Vec::new(), 0);
        for end in text.match_indices(',').map(|(at, _)| at).chain([text.len()]) {
            if let Some((name, given)) = text[start..end].rsplit_once(':')
                && let Ok(given) = given.trim().parse()
            {
                types.push((name.trim().to_owned(), given));
                start = end + 1;
            }
        }
        match text.get(start..) {
            None => Ok(Self(types)),
            Some(rest) => Err(format!("{rest:?} is not NAME:category, NAME:number or NAME:text")),
        }
    }
}

/// How to read a table of attributes.
#[derive(Debug, clap::Args, IntoParams)]
#[into_params(parameter_in = Query)]
pub(crate) struct AttributeReading {
    /// The column (a name, or a position from 1) of the nodes.
    #[arg(long)]
    pub id: Option<String>,
    /// Whether nodes are matched by `id` or by `name`. Without it they are matched by id, and a file
    /// whose names belong to other ids is refused.
    #[arg(id = "match", long)]
    pub r#match: Option<Match>,
    /// The columns to keep, with commas between: names, positions or ranges such as `2-5`. After a `-` a column
    /// is left out instead. The default is all but that of the nodes.
    #[arg(long, allow_hyphen_values = true)]
    pub columns: Option<String>,
    /// The types of some columns, as in `floor:category,age:number,title:text`. The others are told by their
    /// names and values.
    #[arg(long)]
    #[param(value_type = Option<String>)]
    pub types: Option<Types>,
    /// Whether the first row holds column names: `true` or `false`.
    #[arg(long, value_parser = boolean)]
    pub header: Option<bool>,
    /// What separates the fields: `comma`, `semicolon`, `tab`, `bar`, `space` or `colons`.
    #[arg(long)]
    pub delimiter: Option<Delimiter>,
    /// The decimal mark: `point` or `comma`.
    #[arg(long)]
    pub decimal: Option<Decimal>,
    /// The text encoding, such as `utf-8` or `windows-1250`.
    #[arg(long)]
    pub encoding: Option<String>,
    /// The sheet of a workbook that holds the table.
    #[arg(long)]
    pub sheet: Option<String>,
    /// The file in an archive that holds the table.
    #[arg(long)]
    pub member: Option<String>,
}

impl From<AttributeReading> for ReadOptions {
    fn from(given: AttributeReading) -> Self {
        let reading = Reading {
            id: given.id,
            columns: given.columns,
            types: given.types,
            header: given.header,
            delimiter: given.delimiter,
            decimal: given.decimal,
            encoding: given.encoding,
            sheet: given.sheet,
            member: given.member,
            ..Reading::default()
        };
        Self { r#match: given.r#match, ..reading.into() }
    }
}

/// How to read given labels. Flags that the graph has too begin with `--start-`.
#[derive(Debug, clap::Args, IntoParams)]
#[command(next_help_heading = "Reading the file of --start (detected unless given)")]
#[group(requires = "start")]
#[into_params(parameter_in = Query)]
pub(crate) struct LabelReading {
    /// The column (a name, or a position from 1) of the nodes.
    #[arg(id = "start-id", long, value_name = "COLUMN")]
    pub id: Option<String>,
    /// The column of the labels, or one of several partitions, as in `k8` or `level1`.
    #[arg(id = "start-label", long, value_name = "COLUMN")]
    pub label: Option<String>,
    /// Whether nodes are matched by `id` or by `name`. Without it they are matched by id, and a file
    /// whose names belong to other ids is refused.
    #[arg(id = "match", long, value_name = "KEY")]
    pub r#match: Option<Match>,
    /// Whether the first row holds column names: `true` or `false`.
    #[arg(id = "start-header", long, value_name = "BOOL", value_parser = boolean)]
    pub header: Option<bool>,
    /// What separates the fields: `comma`, `semicolon`, `tab`, `bar`, `space` or `colons`.
    #[arg(id = "start-delimiter", long, value_name = "DELIMITER")]
    pub delimiter: Option<Delimiter>,
    /// The text encoding, such as `utf-8` or `windows-1250`.
    #[arg(id = "start-encoding", long, value_name = "ENCODING")]
    pub encoding: Option<String>,
    /// The sheet of a workbook that holds the labels.
    #[arg(id = "start-sheet", long, value_name = "NAME")]
    pub sheet: Option<String>,
    /// The file in an archive that holds the labels.
    #[arg(id = "start-member", long, value_name = "NAME")]
    pub member: Option<String>,
}

impl From<LabelReading> for ReadOptions {
    fn from(given: LabelReading) -> Self {
        let LabelReading { id, label, r#match, header, delimiter, encoding, sheet, member } = given;
        Self { id, label, r#match, header, delimiter, encoding, sheet, member, ..Self::default() }
    }
}
