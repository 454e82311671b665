//! Adjacency lists, as networkx writes them: a node and its neighbours on each line.

use crate::input::error::{ReadError, Result};
use crate::input::sink::Sink;
use crate::input::text::{Text, is_blank};

/// Nothing but networkx's opening comment tells these from an edge list with faulty rows.
pub(in crate::input) fn recognise(head: &str) -> bool {
    let mut lines = head.lines();
    lines.next().is_some_and(|line| line.starts_with('#'))
        && lines.next().is_some_and(|line| line.starts_with("# GMT "))
}

pub(super) fn read(text: &mut Text, sink: &mut Sink) -> Result<()> {
    let separates = |byte: u8| is_blank(byte) || byte == b',' || byte == b';';
    while text.skip_comments(b'#')?.is_some() {
        let mut owner = None;
        while !matches!(
            text.skip_while(|byte| separates(byte) && byte != b'\n')?,
            None | Some(b'\n' | b'#')
        ) {
            let id = text.take_while(|byte| !separates(byte))?;
            if id.starts_with('{') {
                return Err(ReadError::malformed(
                    "this adjacency list has attributes; write it as an edge list or as GraphML",
                ));
            }
            if id.starts_with(['(', '[']) && !id.contains([')', ']']) {
                return Err(ReadError::malformed(
                    "this adjacency list has tuples or lists in brackets; write it as an edge list or as GraphML",
                ));
            }
            match owner {
                None => owner = Some(sink.node(id.strip_suffix(':').unwrap_or(id))?),
                Some(owner) => {
                    sink.node(id).and_then(|neighbour| sink.edge(owner, neighbour, 1.0))?
                }
            }
        }
    }
    Ok(())
}
