//! Cytoscape's SIF: `source relation target...`, or a lone node, on each line.

mod evidence;

pub(in crate::input) use self::evidence::recognise;
use crate::input::Delimiter;
use crate::input::error::{Quoted, ReadError, Result};
use crate::input::sink::{SIDES, Sink};
use crate::input::text::{Text, fields, is_blank};

pub(super) fn read(text: &mut Text, sink: &mut Sink) -> Result<()> {
    let delimiter = sink.options.delimiter.unwrap_or_else(|| delimiter(text.head().text));
    sink.report.delimiter = Some(delimiter);
    if sink.options.two_mode == Some(true) {
        sink.keep_apart(SIDES);
    }
    skip_header(delimiter, text, sink)?;
    let (mut source, mut doubtful_comment) = (String::new(), None);
    while let Some(first) = text.skip_while(is_blank)? {
        text.field(fields::at(delimiter))?.unwrap_or_default().clone_into(&mut source);
        if first == b'#' {
            if source[1..].starts_with(char::is_alphanumeric) {
                doubtful_comment.get_or_insert_with(|| text.line_number());
            }
            text.skip_line()?;
        } else if !source.is_empty() {
            let added = read_targets(&source, delimiter, text, sink);
            sink.tolerate(added, text.line_number())?;
        }
    }
    if let Some(line) = doubtful_comment {
        let message = format!(
            "lines that begin with # were taken for comments, such as line {line}; if those are \
             nodes, rename them"
        );
        sink.warn("assumed_comments", message);
    }
    Ok(())
}

/// The format's own rule: blanks belong to the ids of a file that has tabs.
fn delimiter(head: &str) -> Delimiter {
    if head.contains('\t') && fields::rows(head).any(|row| row.contains('\t')) {
        Delimiter::Tab
    } else {
        Delimiter::Space
    }
}

/// The format has no header, but some exports add one.
fn skip_header(delimiter: Delimiter, text: &mut Text, sink: &mut Sink) -> Result<()> {
    let first = fields::rows(text.head().text).next().unwrap_or_default();
    let names: Vec<&str> = fields::fields(first, fields::at(delimiter)).take(3).collect();
    if sink.options.header.unwrap_or_else(|| evidence::is_header(&names)) {
        sink.report.header = Some(true);
        text.skip_comments(b'#')?;
        text.skip_line()?;
    }
    Ok(())
}

/// Reads the rest of the line that `source` opens.
fn read_targets(
    source: &str,
    delimiter: Delimiter,
    text: &mut Text,
    sink: &mut Sink,
) -> Result<()> {
    if text.field(fields::at(delimiter))?.is_none() {
        return sink.end(0, source).map(drop);
    }
    let mut owner = None;
    while let Some(target) = text.field(fields::at(delimiter))? {
        let u = owner.map_or_else(|| sink.end(0, source), Ok)?;
        owner = Some(u);
        sink.end(1, target).and_then(|v| sink.edge(u, v, 1.0))?;
    }
    owner.map(drop).ok_or_else(|| {
        ReadError::bad_row(format!("{} has a relation and no target", Quoted(source)))
    })
}
