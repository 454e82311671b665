//! The table of nodes that may come with a table of edges, in one archive or workbook.

use super::row::{RowSource, TableRow};
use super::sample::{Sample, column};
use crate::input::{error::Result, sink::GraphSink, vocabulary};

const ID_NAMES: &[&str] = &["id", "nodeid", "index", "key", "node", "vertex", "name", "label"];

/// Adds the nodes and their labels, unless no column holds the ids of the edges. Their attributes are read once the
/// graph is whole.
pub(crate) fn read(rows: &mut dyn RowSource, sink: &mut GraphSink) -> Result<()> {
    let sample = Sample::take(rows, &mut sink.cx)?;
    let data = sample.data();
    let holds_ids = |header: usize, at| {
        column(&data[header + 1..], at).any(|id| sink.nodes().find(id).is_some())
    };
    let find_ids = |header: usize| {
        Some((data[header], named(data[header], ID_NAMES).find(|&at| holds_ids(header, at))?))
    };
    let Some((header, id)) = (0..data.len().min(5)).find_map(find_ids) else { return Ok(()) };
    let label = named(header, vocabulary::DISPLAY_LABELS).find(|&at| at != id);
    rows.restrict(header.line, &[id, label.unwrap_or(id)]);
    sample.stream(header.line, rows, |row: &TableRow| {
        if row.get(id).is_empty() || (row.marked && sink.nodes().find(row.get(id)).is_none()) {
            return Ok(());
        }
        let node = sink.declare(row.get(id))?;
        sink.name(node, label.map_or("", |at| row.get(at)))
    })
}

/// The columns of `header` that have one of `names`, in the order of those.
fn named<'h>(header: &'h TableRow, names: &'h [&str]) -> impl Iterator<Item = usize> + 'h {
    names.iter().filter_map(|name| {
        header.cells().take(100).position(|cell| vocabulary::words(cell).concat() == *name)
    })
}
