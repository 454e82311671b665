//! Signs that an edge table which read without a fault still means something else. Most show only
//! once all its rows are in.

use super::reading::EdgeColumns;
use super::row::TableRow;
use super::sample::Sample;
use super::setting::Setting;
use crate::Warning;
use crate::advice::Message;
use crate::graph::numeral;
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::sink::{GraphSink, similar_ids};
use crate::input::vocabulary::{self, NodeKinds};
use crate::input::{Delimiter, number};

pub(super) fn check(
    columns: &EdgeColumns,
    sample: &Sample,
    setting: &Setting,
    sink: &mut GraphSink,
) -> Result<()> {
    let rows = sample.below(columns.above).filter(|row| !row.marked);
    let ids = rows.clone().flat_map(|row| columns.ends.map(|at| row.get(at)));
    sink.cx.warnings.extend(doubts_about(ids.filter(|id| !id.is_empty())));
    if columns.numeric_ids && !sink.cx.report.two_mode {
        warn_of_odd_ids(sink);
    }
    if let (0, None, Some(first)) = (columns.above, setting.options.header, rows.clone().next()) {
        check_counts(first, sink)?;
        if columns.may_have_header {
            check_lone_first_edge(first, setting, sink)?;
        }
    }
    let title = sample.rows.iter().filter(|row| row.line <= columns.above && !row.marked);
    if columns.names.is_empty() && sink.cx.options.header != Some(true) {
        title.filter(|row| row.len() == 1).try_for_each(|row| check_count(row, sink))?;
    }
    // Two colons are how files of ratings are written.
    let is_ratings = setting.delimiter == Some(Delimiter::Colons);
    sink.check_kinds(if is_ratings { NodeKinds::Different } else { sink.kinds_by_name() })
}

/// What may be wrong with the `ids` of the first rows: one node under two, or many under one.
pub(crate) fn doubts_about<'r>(mut ids: impl Iterator<Item = &'r str> + Clone) -> Vec<Warning> {
    let similar = similar_ids(ids.clone(), []);
    // A missing value that is read as an id joins nodes that have nothing in common.
    let placeholder = ids.find(|id| vocabulary::is_missing(id)).map(|id| {
        let text = "was taken for a node; if it marks a missing value, empty it, in JSON as null";
        Warning::new("placeholder_ids", format!("{} {text}", Quoted(id)))
    });
    similar.into_iter().chain(placeholder).collect()
}

/// Among numbers, a rare word is likely a unit or a sum, and `1.23E+11` has lost digits in a sheet.
fn warn_of_odd_ids(sink: &mut GraphSink) {
    let ids = sink.nodes().ids();
    let is_odd =
        |id: &&str| !number::is_integer(id) && (id.contains("E+") || id.parse::<f64>().is_err());
    let mut odd = ids.iter().filter(is_odd);
    let Some(first) = odd.next() else { return };
    let count = 1 + odd.count();
    if count * 4 <= ids.len() || first.contains("E+") {
        let message = format!(
            "most ids are plain numbers, and those that are not were taken for nodes too: {count} \
             in all, the first {}; if they are units, sums or rounded numbers, correct their rows",
            Quoted(first)
        );
        sink.cx.warn("odd_ids", message);
    }
}

/// A first edge that touches no other is odd where most edges do.
fn check_lone_first_edge(first: &TableRow, setting: &Setting, sink: &mut GraphSink) -> Result<()> {
    let others = sink.listed().saturating_sub(1);
    let is_connected = others >= 3 && sink.nodes().len() as u64 <= others + 3;
    if !is_connected || sink.edges().pairs().as_flattened().iter().skip(2).any(|&node| node < 2) {
        return Ok(());
    }
    let question = format!(
        "{} may be an edge or the names of the columns, as no other edge has these nodes",
        listed(first.values())
    );
    // Lists with blanks seldom have a header, and `a,b` opens many a small example.
    if !setting.is_spaced() && vocabulary::ends(first.cells()).is_none() {
        return Err(ReadError::either(question, "header", [true, false]).at(first.line));
    }
    sink.cx.warn(
        "assumed_header",
        Message::new(question).then("; for names, use ").offer("header", true),
    );
    Ok(())
}

/// A number above the edges has to be that of the nodes or of the edges, or it is a faulty edge.
fn check_count(row: &TableRow, sink: &mut GraphSink) -> Result<()> {
    let Some(count) = numeral(row.get(0)) else { return Ok(()) };
    let is_counted = |id: &str| numeral(id).is_some_and(|id| id <= count);
    let nodes = sink.nodes();
    if [sink.listed(), nodes.len() as u64].contains(&count) || nodes.ids().iter().all(is_counted) {
        return Ok(());
    }
    let fault = format!(
        "{count} is no edge, and not the number of the nodes or of the {} edges",
        sink.listed()
    );
    sink.tolerate(Err(ReadError::bad_row(fault)), row.line)
}

/// A first row may count the nodes and the edges.
fn check_counts(first: &TableRow, sink: &mut GraphSink) -> Result<()> {
    let counts: Option<Vec<u64>> = first.cells().map(numeral).collect();
    let Some(&[n, m] | &[n, _, m]) = counts.as_deref() else { return Ok(()) };
    let is_counted = |id: &str| numeral(id).is_some_and(|id| id <= n);
    if m != sink.listed().saturating_sub(1)
        || first.get(first.len() - 2) != first.get(0)
        || !sink.nodes().ids().iter().skip(2).all(is_counted)
    {
        return Ok(());
    }
    let question = format!(
        "{} may be an edge or the numbers of nodes and edges, which they match",
        listed(first.values())
    );
    if m > n {
        return Err(ReadError::either(question, "header", [true, false]).at(first.line));
    }
    if m + 1 >= n && m >= 3 {
        sink.cx.warn(
            "assumed_header",
            Message::new(question).then("; for counts, use ").offer("header", true),
        );
    }
    Ok(())
}
