//! Reading a day's changes as the original file was read.
//!
//! A few rows show less than the whole file did, and the [judge](super::judge) might take other columns or
//! a header from them. So if a table is laid out like the original, what was found there counts as given.

use super::row::TableRow;
use super::sample::{Sample, usual_width};
use super::{cell, setting::Setting};
use crate::input::{Format, ReadOptions, Report, columns::position, number, vocabulary};

/// How far down the original's header is looked for.
const TITLE_ROWS: usize = 40;
/// A square of numbers that is wider than this may well be a matrix.
const WIDEST_EDGES: usize = 4;

/// The options for a table of edges, if it is like the `original`.
pub(super) fn for_edges(
    original: &Report,
    sample: &Sample,
    setting: &Setting,
) -> Option<ReadOptions> {
    let given = setting.options;
    if given.source.is_some() || given.target.is_some() || given.format == Some(Format::Matrix) {
        return None;
    }
    let ends = [original.source.clone()?, original.target.clone()?];
    let rows = sample.data();
    let (header, weight) = if original.header == Some(true) {
        let names = find_header(&ends, &rows, setting)?;
        (given.header, original.weight.clone().filter(|name| has_name(names, name)))
    } else {
        let (top, width) = (headless_top(original, &rows, setting)?, width(&rows));
        let cell = |column: &str| position(&[], width, column).map(|at| top.get(at));
        let is_square = width == rows.len() || (!sample.complete && width > rows.len());
        let is_header =
            vocabulary::names_ends(top.cells()) || top.cells().all(vocabulary::is_heading);
        let has_ends = ends.iter().all(|column| cell(column).is_some());
        if (is_square && width > WIDEST_EDGES) || is_header || !has_ends {
            return None;
        }
        let weight = original.weight.clone().filter(|column| cell(column).is_some());
        // Text in the place of a weight is a header, or a fault that the judge words better.
        if weight.as_deref().and_then(cell).is_some_and(|text| !number::is_number(text)) {
            return None;
        }
        (Some(false), weight)
    };
    let [source, target] = ends.map(Some);
    Some(ReadOptions {
        source,
        target,
        header,
        weight: given.weight.clone().or(weight),
        ..given.clone()
    })
}

/// The options for a table of points, if it is like the `original`.
pub(super) fn for_points(
    original: &Report,
    sample: &Sample,
    setting: &Setting,
) -> Option<ReadOptions> {
    // A report has only the first names of very many.
    let is_whole =
        |columns: &&Vec<_>| columns.len() == 1 || Some(columns.len()) == original.dimensions;
    let columns = original.columns.as_ref().filter(is_whole).filter(|_| !original.transposed)?;
    let all = columns.iter().chain(original.unused_columns.iter().flatten()).chain(&original.id);
    let (given, rows) = (setting.options, sample.data());
    let (header, has_id) = if original.header == Some(true) {
        let names = find_header(columns, &rows, setting)?;
        // A further column may be a coordinate that must not be lost, or bring ids.
        if !names.values().all(|name| all.clone().any(|known| vocabulary::is_called(name, known))) {
            return None;
        }
        let is_top = rows.first().is_some_and(|top| top.cells().eq(names.cells()));
        (is_top.then_some(true), original.id.iter().all(|id| has_name(names, id)))
    } else {
        let top = headless_top(original, &rows, setting).filter(|top| top.len() == all.count())?;
        let is_data = |text| number::is_number(text) || cell::is_list(text);
        let has_data =
            |it: &String| position(&[], top.len(), it).is_some_and(|at| is_data(top.get(at)));
        if !columns.iter().all(has_data) {
            return None;
        }
        (Some(false), true)
    };
    let id = has_id.then(|| original.id.clone().unwrap_or_else(|| "none".to_owned()));
    Some(ReadOptions {
        header: given.header.or(header),
        id: given.id.clone().or(id),
        columns: if given.columns.is_empty() { columns } else { &given.columns }.clone(),
        ..given.clone()
    })
}

/// The row or comment that has all these `names`.
fn find_header<'r>(
    names: &[String],
    rows: &[&'r TableRow],
    setting: &'r Setting,
) -> Option<&'r TableRow> {
    let mut rows = rows.iter().copied().take(TITLE_ROWS).chain(&setting.preamble.headings);
    let header = rows.find(|row| names.iter().all(|name| has_name(row, name)));
    header.filter(|_| setting.options.header != Some(false))
}

fn has_name(header: &TableRow, name: &str) -> bool {
    header.cells().any(|cell| vocabulary::is_called(cell, name))
}

/// The first row, unless it is likely a header, which the `original` did not have.
fn headless_top<'r>(
    original: &Report,
    rows: &[&'r TableRow],
    setting: &Setting,
) -> Option<&'r TableRow> {
    let (&top, below) = rows.split_first()?;
    let heads_numbers = |at: usize| {
        let is_number = |row: &TableRow| number::is_number(row.get(at));
        !below.is_empty() && !is_number(top) && below.iter().all(|row| is_number(row))
    };
    let is_alike = original.delimiter == setting.delimiter
        && !setting.has_names
        && setting.options.header != Some(true)
        && top.len() == width(rows);
    (is_alike && !(0..top.len()).any(heads_numbers)).then_some(top)
}

fn width(rows: &[&TableRow]) -> usize {
    usual_width(rows.iter().map(|row| row.len()))
}
