//! Which two columns hold an edge's nodes.
//!
//! Every pair of columns is a candidate, and so is the answer that no pair does. A pair's
//! score rises by its names or its place, and by the values that its columns share. It falls by
//! values that nodes do not have.

mod scores;
mod survey;

use std::cmp::Reverse;

use self::survey::{PairSurvey, holds_pairs};
use super::evidence::{self, Verdict};
use super::table::{ColumnPair, Table};
use crate::advice::Message;
use crate::input::Format;
use crate::input::error::{ReadError, Result, ask_for_ends, listed};
use crate::input::formats::table::cell::CellType;

/// How many pairs are compared row by row.
const FINALISTS: usize = 8;

/// The source's and the target's column. They are the same if a cell holds both.
pub(super) fn choose(table: &Table) -> Result<Verdict<ColumnPair>> {
    let source = table.find("source", table.setting.options.source.as_deref())?;
    let target = table.find("target", table.setting.options.target.as_deref())?;
    if let (Some(source), Some(target)) = (source, target) {
        return given(table, [source, target]);
    }
    let survey = PairSurvey::of(table);
    let oriented = |[a, b]: ColumnPair| match (source, target) {
        (None, None) => Some(survey.oriented([a, b])),
        _ => [[a, b], [b, a]].into_iter().find(|it| source == Some(it[0]) || target == Some(it[1])),
    };
    let mut pairs: Vec<_> =
        table.pairs().filter_map(oriented).map(|pair| survey.screen(pair)).collect();
    evidence::rank(&mut pairs);
    pairs.truncate(FINALISTS);
    let finalists: Vec<ColumnPair> = pairs.iter().map(|pair| pair.answer).collect();
    let pairs = pairs.into_iter().map(|pair| survey.compare(pair, &finalists));
    let in_one_cell = survey.in_one_cell().filter(|_| source.or(target).is_none());
    let mut candidates: Vec<_> = pairs.chain(in_one_cell).map(|pair| pair.map(Some)).collect();
    let is_vouched_for = table.setting.options.kind.is_some() && table.columns.len() == 2;
    candidates.extend((!is_vouched_for).then(|| survey.no_pair()));

    // Of two pairs that tie, the one that shares more values is offered first.
    let overlap =
        |pair: Option<ColumnPair>| pair.filter(|[a, b]| a != b).map(|[a, b]| table.overlap(a, b));
    candidates.sort_by_key(|it| Reverse((it.total(), overlap(it.answer))));
    let is_ahead = candidates[0].answer.is_some();
    let likeliest = candidates.iter().find_map(|it| it.answer).expect("two columns are a pair");
    let may_be_none = candidates.iter().take(2).any(|it| it.answer.is_none());

    let line = table.rows.first().map_or(1, |row| row.line);
    match evidence::choose(candidates, table.setting.options, |&pair| describe(table, pair)) {
        Ok(Verdict { answer: Some(answer), caveat }) => Ok(Verdict { answer, caveat }),
        Err(two_pairs) if !may_be_none => Err(two_pairs.at(line)),
        _ => Err(ReadError::ambiguous(why_no_pair(&survey, likeliest, is_ahead)).at(line)),
    }
}

fn given(table: &Table, pair @ [source, target]: ColumnPair) -> Result<Verdict<ColumnPair>> {
    if source != target || holds_pairs(&table.columns[source]) {
        return Ok(Verdict { answer: pair, caveat: None });
    }
    let both = Message::new("both ").blame("source").then(" and ").blame("target");
    Err(ReadError::not_in_file(both.then(" name the same column; give two different ones")))
}

/// Words a pair of columns, or there being none, for the user.
fn describe(table: &Table, pair: Option<ColumnPair>) -> Message {
    let Some(pair) = pair else {
        return Message::new("from other columns with ").then(ask_for_columns(table));
    };
    let example = pair.map(|end| table.columns[end].cells.first().copied().unwrap_or_default());
    let [source, target] = pair.map(|end| table.spelling(end));
    let text = format!("as edges such as {} with ", listed(example));
    Message::new(text).offer("source", source).and("target", target)
}

/// Why not even the `likeliest` pair will do, and what else the table may be, the likeliest first.
/// A pair that `is_ahead` of there being none is worth a try.
fn why_no_pair(survey: &PairSurvey, likeliest: ColumnPair, is_ahead: bool) -> Message {
    let (table, is_pair) = (survey.table, likeliest[0] != likeliest[1]);
    let fault = if let Some(list) = survey.list_among(likeliest).filter(|_| is_pair) {
        let name = listed([list.label()]);
        Message::new(format!("the column {name} holds lists; give each edge a row"))
            .then(as_lists(table))
    } else if is_pair && survey.further_nodes(likeliest).is_some() {
        Message::new("the rows seem to name more than two nodes each; give each edge a row")
            .then(as_lists(table))
    } else if survey.lists_nodes() {
        let names = listed(table.names);
        format!("the columns {names} look like a table of nodes; send the table of edges").into()
    } else {
        let as_edges = describe(table, Some(likeliest));
        unclear(survey, if is_ahead { as_edges } else { as_edges.without_choices() })
    };
    fault.then(". To choose two columns, use ").then(ask_for_columns(table))
}

/// Only text can be read as lists.
fn as_lists(table: &Table) -> Message {
    let message = Message::new(", or read rows of a node and its neighbours with ")
        .offer("format", Format::AdjList);
    let message = if table.names.is_empty() { message } else { message.and("header", true) };
    table.setting.delimiter.map(|_| message).unwrap_or_default()
}

fn unclear(survey: &PairSurvey, as_edges: Message) -> Message {
    let table = survey.table;
    let cells =
        table.rows.first().filter(|_| table.names.is_empty()).map(|row| listed(row.cells()));
    let cells = cells.unwrap_or_else(|| format!("the columns {}", listed(table.names)));
    let question =
        Message::new(format!("it is unclear which of {cells} hold an edge's nodes. Read them "));
    let has_entries = table.columns[1..].iter().all(|it| it.kind != CellType::Text);
    let as_matrix = Message::new("as a matrix with ").offer("format", Format::Matrix);
    let message = match has_entries && table.setting.hint != Some(Format::Json) {
        true if survey.is_block_of_numbers() => {
            question.then(as_matrix).then(", or ").then(as_edges)
        }
        true => question.then(as_edges).then(", or ").then(as_matrix.without_choices()),
        false => question.then(as_edges),
    };
    if !table.names.is_empty() || table.setting.delimiter.is_none() {
        return message;
    }
    let cut =
        ". If the row was cut wrongly, put ids with spaces in quotes or name its delimiter, as in ";
    let is_ragged = table.rows.iter().any(|row| row.len() != table.width);
    message
        .then(if is_ragged { as_lists(table) } else { as_lists(table).without_choices() })
        .then(cut)
        .ask("delimiter", "tab")
}

fn ask_for_columns(table: &Table) -> Message {
    ask_for_ends(if table.names.is_empty() { "POSITION" } else { "NAME" })
}
