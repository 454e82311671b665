//! What the comments above a table say, in the conventions of SNAP and KONECT.

use super::row::TableRow;
use super::{line::Line, split::Splitter};

#[derive(Default)]
pub(in crate::input) struct Preamble {
    pub(super) directed: bool,
    /// KONECT's, whose rows may leave out their last columns.
    pub(super) konect: bool,
    /// The two columns of ids number different nodes.
    pub(super) two_mode: bool,
    /// The last few comments, the last first, of which one may name the columns.
    pub(super) headings: Vec<TableRow>,
}

impl Preamble {
    pub(super) fn of(head: &str, splitter: &mut Splitter) -> Self {
        let lines = head.lines().take_while(|line| Line::of(line) != Line::Data);
        let comments: Vec<&str> =
            lines.filter_map(|line| line.trim_start().strip_prefix(['#', '%'])).collect();
        let mut opening = comments.first().copied().unwrap_or_default().split_whitespace();
        let kind = opening.next().filter(|kind| {
            head.trim_start().starts_with('%') && ["sym", "asym", "bip"].contains(kind)
        });
        Self {
            directed: kind == Some("asym")
                || comments.iter().any(|line| line.trim_start().starts_with("Directed")),
            konect: kind.is_some(),
            two_mode: kind == Some("bip"),
            headings: comments
                .iter()
                .rev()
                .take(3)
                .flat_map(|line| [line, line.trim_start()])
                .map(|line| splitter.row(line))
                .collect(),
        }
    }
}
