//! Signs that an edge table which reads without a fault still means something else.

use super::row::TableRow;
use super::sample::Column;
use crate::advice::Message;
use crate::graph::numeral;
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::{sink::Sink, vocabulary::PLACEHOLDERS};

/// Ids are kept as typed, so two spellings of what was meant as one are two nodes.
pub(super) fn warn_of_split_ids(ends: [Column; 2], sink: &mut Sink) {
    let mut spellings = foldhash::HashMap::default();
    let twins =
        ends.iter().flat_map(|column| column.values()).filter(|id| id.len() < 200).find_map(|id| {
            let first = *spellings.entry(loosely(id)).or_insert(id);
            (first != id).then_some([first, id])
        });
    if let Some(twins) = twins {
        let message = format!(
            "ids are kept as typed, so {} are two nodes; if they are one, write them alike",
            listed(twins)
        );
        sink.warn("similar_ids", message);
    }
}

/// A missing value that is read as an id joins nodes that have nothing in common.
pub(super) fn warn_of_placeholders(ends: [Column; 2], sink: &mut Sink) {
    let is_placeholder = |id: &&str| PLACEHOLDERS.iter().any(|word| word.eq_ignore_ascii_case(id));
    if let Some(id) = ends.iter().flat_map(|column| column.values()).find(is_placeholder) {
        let message = format!(
            "{} was taken for a node; if it marks a missing value, remove its rows",
            Quoted(id)
        );
        sink.warn("placeholder_ids", message);
    }
}

/// `id` without letter case, a final point, or the `.0` that a data frame gives whole numbers.
fn loosely(id: &str) -> String {
    let id = id.strip_suffix(".0").filter(|whole| numeral(whole).is_some()).unwrap_or(id);
    // Among short codes, `a` and `A` are usually meant to differ.
    if id.len() < 4 { id.to_owned() } else { id.trim_end_matches('.').to_lowercase() }
}

/// Looks again at a first row that was read as an edge, now that the whole graph is known.
pub(super) fn check_first_row(first: &TableRow, may_be_names: bool, sink: &mut Sink) -> Result<()> {
    let (nodes, pairs) = (sink.nodes(), sink.edges().pairs());
    let others = sink.listed().saturating_sub(1);
    let refuse = |what: &str| {
        let doubt = format!("{} may be an edge or {what}", listed(first.values()));
        Err(ReadError::either(doubt, "header", [false, true]).at(first.line))
    };
    // An edge that touches no other is odd where most edges do.
    let is_connected = others >= 3 && nodes.len() as u64 <= others + 3;
    if may_be_names && is_connected && pairs.as_flattened().iter().skip(2).all(|&node| node > 1) {
        return refuse("the names of the columns, as no other edge has these nodes");
    }
    let counts: Option<Vec<u64>> = first.cells().map(numeral).collect();
    if let Some(&[n, m] | &[n, _, m]) = counts.as_deref()
        && m == others
        && first.get(first.len() - 2) == first.get(0)
        && nodes.ids().iter().skip(2).all(|id| numeral(id).is_some_and(|id| id <= n))
    {
        if m > n {
            return refuse("the numbers of nodes and edges, which they match");
        }
        if m + 1 >= n && m >= 3 {
            let text = format!(
                "line {} was read as an edge; if it counts the nodes and edges, use ",
                first.line
            );
            sink.warn("assumed_header", Message::new(text).offer("header", true));
        }
    }
    Ok(())
}
