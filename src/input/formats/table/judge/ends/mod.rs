//! Which two columns hold an edge's nodes.
//!
//! Every pair of columns is a candidate, and so is the answer that no pair does. A pair's
//! score rises by its names or its place, and by the values that its columns share. It falls by
//! values that nodes do not have.

mod scores;
mod survey;

use self::survey::{PairSurvey, holds_pairs};
use super::evidence::{self, Verdict};
use super::table::{ColumnPair, Table};
use crate::advice::Message;
use crate::input::Format;
use crate::input::error::{ReadError, Result, ask_for_ends, listed};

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

    evidence::rank(&mut candidates);
    let likeliest = candidates.iter().find_map(|it| it.answer).expect("two columns are a pair");
    let may_be_none = candidates.iter().take(2).any(|it| it.answer.is_none());

    let line = table.rows.first().map_or(1, |row| row.line);
    match evidence::choose(candidates, |&pair| describe(table, pair)) {
        Ok(Verdict { answer: Some(answer), caveat }) => Ok(Verdict { answer, caveat }),
        Err(two_pairs) if !may_be_none => Err(two_pairs.at(line)),
        _ => Err(ReadError::ambiguous(why_no_pair(&survey, likeliest)).at(line)),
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
    let [source, target] = pair.map(|number| &table.columns[number]);
    let example = [source, target].map(|column| column.cells.first().copied().unwrap_or_default());
    let ends = Message::new(format!("as edges such as {} with ", listed(example)));
    source.offer(ends, "source").then(" and ").then(target.offer(Message::default(), "target"))
}

/// Why not even the `likeliest` pair will do, and what else the table may be.
fn why_no_pair(survey: &PairSurvey, likeliest: ColumnPair) -> Message {
    let table = survey.table;
    let is_pair = likeliest[0] != likeliest[1];
    let fault = if let Some(list) = survey.list_among(likeliest).filter(|_| is_pair) {
        as_lists(table, format!("the column {} holds lists", listed([list.label()])))
    } else if is_pair && survey.further_nodes(likeliest).is_some() {
        as_lists(table, "the rows seem to name more than two nodes each".to_owned())
    } else if survey.lists_nodes() {
        let names = listed(table.names);
        format!("the columns {names} look like a table of nodes; send the table of edges").into()
    } else {
        unclear(table).then(". It can also be read ").then(describe(table, Some(likeliest)))
    };
    fault.then(". To choose two columns, use ").then(ask_for_columns(table))
}

fn as_lists(table: &Table, fault: String) -> Message {
    let way_out = "; give each edge a row, or read rows of a node and its neighbours with ";
    let message = Message::new(fault).then(way_out).offer("format", Format::AdjList);
    if table.names.is_empty() { message } else { message.then(" and ").offer("header", true) }
}

fn unclear(table: &Table) -> Message {
    if !table.names.is_empty() {
        let text = format!(
            "it is unclear which of the columns {} hold an edge's nodes. If they are nodes \
             themselves, use ",
            listed(table.names)
        );
        return Message::new(text).offer("format", Format::Matrix);
    }
    Message::new(format!(
        "it is unclear which of {} are an edge's nodes. If the row was cut wrongly, put ids with \
         spaces in quotes or name its delimiter, as in ",
        listed(table.rows.first().into_iter().flat_map(|row| row.cells()))
    ))
    .ask("delimiter", "tab")
    .then(". If it is no edge, use ")
    .offer("format", Format::Matrix)
    .then(" or ")
    .offer("format", Format::AdjList)
}

fn ask_for_columns(table: &Table) -> Message {
    ask_for_ends(if table.names.is_empty() { "POSITION" } else { "NAME" })
}
