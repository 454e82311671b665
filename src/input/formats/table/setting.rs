//! What is known of a table apart from its rows.

use super::line::Line;
use super::row::{Schema, TableRow};
use super::split::{Dialect, Splitter};
use crate::input::{Delimiter, Format, ReadOptions};

/// How many of the last comments may be a header.
const HEADING_LINES: usize = 40;

/// The circumstances in which a table is judged and read.
pub(super) struct Setting<'a> {
    pub(super) options: &'a ReadOptions,
    pub(super) delimiter: Option<Delimiter>,
    pub(super) preamble: Preamble,
    /// The format that the file's name suggests, or that of rows which come from JSON or an array.
    pub(super) hint: Option<Format>,
    /// The first row is the columns' names for certain.
    pub(super) has_names: bool,
    pub(super) schema: Schema,
    /// The first column counts each edge.
    pub(super) counted: bool,
}

impl<'a> Setting<'a> {
    /// The setting of rows that come from no text, as those of a sheet do.
    pub(super) fn of_rows(schema: Option<Schema>, options: &'a ReadOptions) -> Self {
        let (preamble, has_names, schema) =
            (Preamble::default(), schema.is_some(), schema.unwrap_or_default());
        Self { options, delimiter: None, preamble, hint: None, has_names, schema, counted: false }
    }

    pub(super) fn of_text(head: &str, dialect: Dialect, options: &'a ReadOptions) -> Self {
        let preamble = Preamble::of(head, &mut Splitter::new(dialect));
        let (delimiter, counted) = (Some(dialect.delimiter), dialect.counted);
        Self {
            options,
            delimiter,
            preamble,
            hint: None,
            has_names: false,
            schema: Schema::default(),
            counted,
        }
    }

    pub(super) fn is_spaced(&self) -> bool {
        self.delimiter == Some(Delimiter::Space)
    }
}

/// What the comments above a table say of it, in the conventions of SNAP and KONECT.
#[derive(Default)]
pub(super) struct Preamble {
    pub(super) directed: bool,
    /// Whether the file is from KONECT, whose rows may leave out their last columns.
    pub(super) konect: bool,
    /// The two columns of ids number different nodes.
    pub(super) two_mode: bool,
    /// The last comments, the last first, of which one may name the columns. Those that have no
    /// blank after their mark are [`marked`](TableRow::marked).
    pub(super) headings: Vec<TableRow>,
}

impl Preamble {
    fn of(head: &str, splitter: &mut Splitter) -> Self {
        let lines = head.lines().take_while(|line| Line::of(line) != Line::Data);
        let comments: Vec<&str> =
            lines.filter_map(|line| line.trim_start().strip_prefix(['#', '%'])).collect();
        let mut opening = comments.first().copied().unwrap_or_default().split_whitespace();
        let kind = opening.next().filter(|kind| {
            head.trim_start().starts_with('%') && ["sym", "asym", "bip"].contains(kind)
        });
        let mut headings = Vec::new();
        for (comment, age) in comments.iter().rev().zip(0..HEADING_LINES) {
            let marked = !comment.starts_with([' ', '\t', '#', '%']);
            for line in [comment, comment.trim_start()].into_iter().filter(|_| marked || age < 3) {
                let mut row = splitter.row(line);
                row.marked = marked;
                headings.push(row);
            }
        }
        Self {
            directed: kind == Some("asym")
                || comments.iter().any(|line| line.trim_start().starts_with("Directed")),
            konect: kind.is_some(),
            two_mode: kind == Some("bip"),
            headings,
        }
    }
}
