//! A table of nodes and their attributes.

use super::by_node::NodeColumns;
use super::exported::unescaped;
use super::row::RowSource;
use super::sample::Sample;
use crate::advice::Message;
use crate::input::error::{ReadError, Result};
use crate::input::{columns, sink::AttributeSink, text::Text, vocabulary};

pub(crate) fn read_text(text: &mut Text, sink: &mut AttributeSink) -> Result<()> {
    // NumPy and SNAP write the header as a comment.
    let comment = text.head().text.strip_prefix("# ");
    let first = comment.and_then(|it| it.split([',', ';', '\t', '\n']).next());
    if first.is_some_and(|name| !name.contains(' ') && vocabulary::is_heading(name)) {
        text.eat("# ")?;
    }
    read(&mut super::open(text, sink.cx.options.delimiter)?, sink)
}

pub(crate) fn read(rows: &mut dyn RowSource, sink: &mut AttributeSink) -> Result<()> {
    let (sample, schema, options) =
        (Sample::take(rows, &mut sink.cx)?, rows.schema(), sink.cx.options);
    let nodes = NodeColumns::find(&sample, schema.is_some(), options, &sink.matcher)?;
    let mut nodes = nodes.ok_or_else(no_columns)?;
    let header = nodes.header(&sample);
    let mut names: Vec<String> =
        header.iter().flat_map(|it| it.cells()).map(str::to_owned).collect();
    let widths =
        || sample.below(header.map_or(0, |it| it.line)).filter(|it| !it.marked).map(|it| it.len());
    // R leaves the column of row names without a name.
    if nodes.id == 0 && !names.is_empty() && widths().min() == Some(names.len() + 1) {
        names.insert(0, String::new());
        nodes.name = nodes.name.map(|at| at + 1);
    }
    let width =
        header.map_or_else(|| widths().max().unwrap_or(0), |it| it.written().max(names.len()));
    let wanted = columns::wanted(&names, width, options)?;
    let takes_all = !wanted.contains(&Some(true));
    let is_index = |at| at == 0 && names.first().is_some_and(String::is_empty);
    let kept: Vec<usize> = (0..width)
        .filter(|&at| wanted[at].unwrap_or(takes_all && at != nodes.id && !is_index(at)))
        .collect();
    if kept.is_empty() {
        return Err(no_columns());
    }
    let categories = schema.unwrap_or_default().categories;
    let are_categories: Vec<bool> = kept.iter().map(|at| categories.contains(at)).collect();
    let labels: Vec<String> = kept.iter().map(|&at| columns::label(&names, at)).collect();
    sink.add_columns(&labels, &are_categories)?;
    rows.restrict(0, &[&[nodes.id][..], &kept].concat());
    nodes.stream((&sample, rows), (sink, |sink| &sink.matcher), |sink, id, name, row| {
        if row.len() > width {
            let text = format!(
                "the table has {width} fields, and this row {}; put a value with a delimiter in quotes, or set ",
                row.len()
            );
            return Err(ReadError::malformed(Message::new(text).blame("delimiter")));
        }
        let value = |&at: &usize| unescaped(row.get(at)).unwrap_or(row.get(at));
        sink.add_row(id, name, &kept.iter().map(value).collect::<Vec<_>>())
    })
}

fn no_columns() -> ReadError {
    let text =
        "the file has no column of attributes beside one of nodes; send a table such as `id,team`";
    ReadError::unreadable("no_attributes", text).in_whole_file()
}
