//! Adjacency lists, as networkx writes them: a node and its neighbours on each line.

mod layout;

use self::layout::Layout;
use crate::advice::Message;
use crate::input::error::{ReadError, Result};
use crate::input::sink::{GraphSink, SIDES};
use crate::input::text::Text;

/// Nothing but networkx's opening comment tells these from an edge list with faulty rows.
pub(crate) fn recognise(head: &str) -> bool {
    let mut lines = head.lines();
    lines.next().is_some_and(|line| line.starts_with('#'))
        && lines.next().is_some_and(|line| line.starts_with("# GMT "))
}

pub(crate) fn read(text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    if sink.cx.options.header == Some(true) {
        sink.cx.report.header = Some(true);
        text.skip_comments(b'#')?;
        text.skip_line()?;
    }
    let layout = Layout::of(text.head().text, sink.cx.options.delimiter);
    sink.cx.report.delimiter = layout.delimiter;
    if sink.cx.options.two_mode == Some(true) {
        sink.keep_apart(SIDES);
    }
    while text.skip_comments(b'#')?.is_some() {
        read_line(layout, text, sink)?;
        text.skip_line()?;
    }
    Ok(())
}

/// Reads a line up to its end or its comment.
fn read_line(layout: Layout, text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    let mut owner = None;
    while let Some(field) = text.field(|byte| layout.separates(byte))? {
        let (mut id, has_comment) = layout::before_comment(field);
        if owner.is_none() && !id.is_empty() {
            let (node, neighbour) = layout.split_owner(id);
            owner = Some(sink.end(0, checked(node, layout)?)?);
            id = neighbour;
        }
        if let Some(u) = owner.filter(|_| !id.is_empty()) {
            let v = sink.end(1, checked(id, layout)?)?;
            sink.edge(u, v, 1.0)?;
        }
        if has_comment {
            break;
        }
    }
    Ok(())
}

/// Refuses what is a piece of something larger than an id.
fn checked(id: &str, layout: Layout) -> Result<&str> {
    if id.starts_with('{') || id.contains(" {") {
        return Err(ReadError::malformed(
            "this adjacency list has attributes; write it as an edge list or as GraphML",
        ));
    }
    let is_unclosed = match id.as_bytes() {
        [b'(' | b'[', ..] => !id.contains([')', ']']),
        [b'"', rest @ ..] => layout.delimiter.is_some() && !rest.contains(&b'"'),
        _ => false,
    };
    if is_unclosed {
        let text = "this adjacency list has separators within brackets or quotes; write it as an \
                    edge list, or with a separator that no id holds, as in ";
        return Err(ReadError::malformed(Message::new(text).ask("delimiter", "tab")));
    }
    Ok(id)
}
