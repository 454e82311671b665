//! A table of nodes and their labels. The graph is at hand, so its ids show which column has the nodes.

use foldhash::HashSet;

use super::exported::{ExportedRows, is_exported, unescaped};
use super::row::{RowSource, TableRow};
use super::sample::{Sample, column};
use crate::advice::Message;
use crate::input::error::{Quoted, ReadError, Result, listed};
use crate::input::{number, sink::LabelSink, text::Text, vocabulary};

/// Only the first columns of a very wide table are judged.
const MAX_COLUMNS: usize = 100;

pub(crate) fn read_text(text: &mut Text, sink: &mut LabelSink) -> Result<()> {
    if sink.cx.options.delimiter.is_none() && is_exported(text.head().text) {
        return read(&mut ExportedRows::new(text), sink);
    }
    read(&mut super::open(text, sink.cx.options.delimiter)?, sink)
}

pub(crate) fn read(rows: &mut dyn RowSource, sink: &mut LabelSink) -> Result<()> {
    let sample = Sample::take(rows, &mut sink.cx)?;
    // A title has one cell. A comment that looks like a row is told by its node, further down.
    let unmarked = sample.rows.iter().position(|row| row.len() > 1 && !row.marked);
    let first = unmarked.or_else(|| sample.rows.iter().position(|row| row.len() > 1));
    let Some(first) = first else { return Ok(()) };
    let judged: Vec<&TableRow> = sample.rows[first..].iter().collect();
    let LabelColumns { id, label, has_header } = LabelColumns::find(&judged, sink)?;
    sample.stream(0, rows, |row: &TableRow| {
        let (text, node) = (row.get(id), find(sink, row.get(id)));
        let is_header = has_header && row.line == judged[0].line;
        let is_blank = row.cells().all(|cell| cell.trim().is_empty());
        if is_header || node.is_none() && (row.marked || is_blank || row.line < judged[0].line) {
            return Ok(());
        }
        sink.count(text, node)?;
        let Some(node) = node else { return Ok(()) };
        let place = sink.intern(row.get(label))?;
        place.map_or(Ok(()), |place| sink.assign(node, place).map_err(|error| error.at(row.line)))
    })
}

/// The node of a cell, which may have been through ganc's own CSV or a change of line ends.
fn find(sink: &LabelSink, cell: &str) -> Option<u32> {
    let exact = |id: &str| unescaped(id).and_then(|id| sink.find(id)).or_else(|| sink.find(id));
    let with_line_end = |end| cell.contains('\n').then(|| exact(&cell.replace('\n', end)))?;
    exact(cell)
        .or_else(|| exact(cell.trim()))
        .or_else(|| ["\r\n", "\r"].into_iter().find_map(with_line_end))
}

struct LabelColumns {
    id: usize,
    label: usize,
    has_header: bool,
}

impl LabelColumns {
    /// Finds the columns in `rows`, which begin with what may be the header.
    fn find(rows: &[&TableRow], sink: &LabelSink) -> Result<Self> {
        let options = sink.cx.options;
        let (top, width) = (rows[0], rows.iter().map(|row| row.len()).max().unwrap_or(0));
        let all = 0..width.min(MAX_COLUMNS);
        let known = |at| {
            let values = HashSet::from_iter(column(rows, at)).into_iter();
            values.filter(|value| find(sink, value).is_some()).count()
        };
        let given_id = chosen("id", options.id.as_deref(), top, width)?;
        let given_label = chosen("label", options.label.as_deref(), top, width)?;
        // Labels and the index of a data frame count from 0, as the nodes may. Of equals the first wins.
        let evidence = |&at: &usize| {
            let (name, known) =
                (top.get(at), Some(known(at)).filter(|known| 2 * known > rows.len()));
            let is_named = vocabulary::is_heading(name);
            let is_no_label = vocabulary::label_rank(name) != Some(0) || find(sink, name).is_some();
            let fit = known.map(|known| (is_named, !vocabulary::is_index(name), known));
            (is_no_label, fit, is_named)
        };
        let candidates = all.clone().rev().filter(|&at| Some(at) != given_label);
        let id = given_id.or_else(|| candidates.max_by_key(evidence)).unwrap_or(0);

        let others: Vec<usize> =
            all.filter(|&at| at != id && column(rows, at).next().is_some()).collect();
        let is_name =
            |option: &Option<String>| option.as_ref().is_some_and(|it| !number::is_integer(it));
        let names_labels = others.iter().any(|&at| vocabulary::label_rank(top.get(at)).is_some());
        let has_header = options.header.unwrap_or_else(|| match find(sink, top.get(id)) {
            _ if is_name(&options.id) || is_name(&options.label) => true,
            Some(_) => vocabulary::is_heading(top.get(id)) && names_labels,
            // A node that the graph lacks would share its label with others.
            None => others.iter().all(|&at| rows[1..].iter().all(|row| row.get(at) != top.get(at))),
        });
        let label = match given_label {
            Some(label) => label,
            None => label_column(&others, has_header.then_some(top))?,
        };
        Ok(Self { id, label, has_header })
    }
}

/// The column that `parameter` names, by its name or its position from 1.
fn chosen(
    parameter: &'static str,
    given: Option<&str>,
    top: &TableRow,
    width: usize,
) -> Result<Option<usize>> {
    let Some(given) = given else { return Ok(None) };
    let by_position = || given.parse::<usize>().ok()?.checked_sub(1).filter(|&at| at < width);
    let by_name = || top.cells().position(|name| vocabulary::same_name(name, given));
    by_position().or_else(by_name).map(Some).ok_or_else(|| {
        let (given, names) = (Quoted(given), listed(top.cells()));
        let text =
            format!("there is no column {given}: the first row has {names}; choose one with ");
        ReadError::not_in_file(Message::new(text).ask(parameter, "COLUMN"))
    })
}

/// The one of `columns` that has the labels.
fn label_column(columns: &[usize], header: Option<&TableRow>) -> Result<usize> {
    let rank = |&at: &usize| {
        let name = header.map(|header| header.get(at));
        let is_other =
            name.is_some_and(|name| vocabulary::is_index(name) || vocabulary::is_heading(name));
        name.and_then(vocabulary::label_rank).unwrap_or(usize::MAX - usize::from(!is_other))
    };
    let best = columns.iter().map(rank).min();
    let likeliest: Vec<usize> =
        columns.iter().copied().filter(|at| Some(rank(at)) == best).collect();
    if let [only] = likeliest[..] {
        return Ok(only);
    }
    let name =
        |at: usize| header.map_or_else(|| (at + 1).to_string(), |row| row.get(at).to_owned());
    let names: Vec<String> = likeliest.into_iter().map(name).collect();
    let message = match names.first() {
        Some(first) => Message::new(format!(
            "the labels may be in the columns {}; choose one, as in ",
            listed(&names)
        ))
        .offer("label", first),
        None => "the table has no column of labels beside its nodes; add one".into(),
    };
    Err(ReadError::ambiguous(message).in_whole_file())
}
