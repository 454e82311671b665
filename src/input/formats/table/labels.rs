//! A table of nodes and their labels.

use super::by_node::{NodeColumns, label_rank};
use super::exported::{ExportedRows, is_exported, level_of, unescaped};
use super::row::{RowSource, TableRow};
use super::sample::Sample;
use crate::advice::Message;
use crate::input::error::{ReadError, Result, listed};
use crate::input::{sink::LabelSink, text::Text, vocabulary};

pub(crate) fn read_text(text: &mut Text, sink: &mut LabelSink) -> Result<()> {
    let label: fn(&str) -> &str = |cell| unescaped(cell).unwrap_or(cell);
    if sink.cx.options.delimiter.is_none() && is_exported(text.head().text) {
        return read_with(&mut ExportedRows::new(text), label, sink);
    }
    read_with(&mut super::open(text, sink.cx.options.delimiter)?, label, sink)
}

/// Reads rows that come from no CSV, so that their labels are as they were written.
pub(crate) fn read(rows: &mut dyn RowSource, sink: &mut LabelSink) -> Result<()> {
    read_with(rows, |cell| cell, sink)
}

fn read_with(
    rows: &mut dyn RowSource,
    label: fn(&str) -> &str,
    sink: &mut LabelSink,
) -> Result<()> {
    let sample = Sample::take(rows, &mut sink.cx)?;
    let has_names = rows.schema().is_some() || sink.wants_levels;
    let Some(mut nodes) = NodeColumns::find(&sample, has_names, sink.cx.options, &sink.matcher)?
    else {
        return Ok(());
    };
    let labels = match nodes.label {
        _ if sink.wants_levels => level_columns(nodes.header(&sample))?,
        Some(label) => vec![label],
        None => vec![label_column(&nodes.others, nodes.header(&sample))?],
    };
    nodes.name.take_if(|at| labels.contains(at));
    rows.restrict(0, &[&[nodes.id][..], &labels].concat());
    labels.iter().try_for_each(|_| sink.add_level().map(drop))?;
    nodes.stream((&sample, rows), (sink, |sink| &sink.matcher), |sink, id, name, row| {
        let node = sink.entry(id, name)?;
        for (level, &at) in labels.iter().enumerate() {
            if let Some(place) = sink.intern(label(row.get(at)))? {
                sink.assign(level, node, place)?;
            }
        }
        Ok(())
    })
}

/// The columns `level0`, `level1` and so on, of which none may be missing or there twice.
fn level_columns(header: Option<&TableRow>) -> Result<Vec<usize>> {
    let titles = header.into_iter().flat_map(TableRow::cells).enumerate();
    let mut levels: Vec<_> =
        titles.filter_map(|(at, title)| Some((level_of(title)?, at))).collect();
    levels.sort_unstable();
    if levels.is_empty() || levels.iter().enumerate().any(|(due, &(level, _))| level != due) {
        return Err(ReadError::no_levels());
    }
    Ok(levels.into_iter().map(|(_, at)| at).collect())
}

/// The one of `columns` that has the labels.
fn label_column(columns: &[usize], header: Option<&TableRow>) -> Result<usize> {
    let rank = |&at: &usize| {
        let name = header.map(|header| header.get(at));
        let is_other =
            name.is_some_and(|name| vocabulary::is_index(name) || vocabulary::is_heading(name));
        name.and_then(label_rank).unwrap_or(usize::MAX - usize::from(!is_other))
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
