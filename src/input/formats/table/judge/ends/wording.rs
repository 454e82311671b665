//! What the user is told of a pair of columns, or of there being none.

use super::Pair;
use super::survey::Survey;
use crate::advice::Message;
use crate::input::Format;
use crate::input::error::{ask_for_ends, listed};
use crate::input::formats::table::judge::table::Table;

pub(super) fn describe(table: &Table, pair: Option<Pair>) -> Message {
    let Some(pair) = pair else {
        return Message::new("from other columns with ").then(ask_for_columns(table));
    };
    let [source, target] = pair.map(|number| &table.columns[number]);
    let example = [source, target].map(|column| column.cells.first().copied().unwrap_or_default());
    let ends = Message::new(format!("as edges such as {} with ", listed(example)));
    source.offer(ends, "source").then(" and ").then(target.offer(Message::default(), "target"))
}

/// Why not even the `likeliest` pair will do, and what else the table may be.
pub(super) fn why_no_pair(survey: &Survey, likeliest: Pair) -> Message {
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
