//! What the user is told of a pair of columns, or of there being none.

use super::Pair;
use super::survey::Survey;
use crate::advice::Message;
use crate::input::Format;
use crate::input::error::{ask_for_ends, listed};
use crate::input::formats::table::judge::table::Table;

pub(super) fn describe(table: &Table, pair: Option<Pair>) -> Message {
    let Some(pair) = pair else {
        let text = "as no list of edges, such as a matrix with ";
        return Message::new(text).offer("format", Format::Matrix);
    };
    let [source, target] = pair.map(|number| &table.columns[number]);
    let example = [source, target].map(|column| column.cells.first().copied().unwrap_or_default());
    let ends = Message::new(format!("as edges such as {} with ", listed(example)));
    source.offer(ends, "source").then(" and ").then(target.offer(Message::default(), "target"))
}

pub(super) fn why_no_pair(survey: &Survey, best: Pair) -> Message {
    let table = survey.table;
    let first_row = table.rows.first().into_iter().flat_map(|row| row.cells());
    let fault = match (survey.list_among(best), table.names) {
        (Some(list), _) => {
            let text = format!(
                "the column {} holds lists; give each edge a row, or read rows of a node and \
                     its neighbours with ",
                listed([list.label()])
            );
            Message::new(text).offer("format", Format::AdjList)
        }
        (_, names) if survey.lists_nodes() => Message::new(format!(
            "the columns {} look like a table of nodes; send the table of edges",
            listed(names)
        )),
        (_, []) => Message::new(format!(
            "it is unclear which of {} are an edge's nodes. If the row was cut wrongly, put \
                 ids with spaces in quotes or name its delimiter, as in ",
            listed(first_row)
        ))
        .ask("delimiter", "tab")
        .then(". If it is no edge, use ")
        .offer("format", Format::Matrix)
        .then(" or ")
        .offer("format", Format::AdjList),
        (_, names) => Message::new(format!(
            "it is unclear which of the columns {} hold an edge's nodes. If they are nodes \
                 themselves, use ",
            listed(names)
        ))
        .offer("format", Format::Matrix),
    };
    let example = if table.names.is_empty() { "POSITION" } else { "NAME" };
    fault.then(". To choose two columns, use ").then(ask_for_ends(example))
}
