//! Condensed distances, as SciPy's `pdist` gives them: the upper triangle of their matrix, row by row.

use super::matrix::Matrix;
use crate::advice::Message;
use crate::input::error::{ReadError, Result};
use crate::input::text::{Text, fields};
use crate::input::{FileKind, number, sink::GraphSink};

/// Reads `len` numbers, of which `next` gives one at a time.
pub(super) fn read(
    len: u64,
    sink: &mut GraphSink,
    next: &mut dyn FnMut(&GraphSink) -> Result<f64>,
) -> Result<()> {
    let nodes = len.saturating_mul(2).isqrt() + 1;
    let is_triangle = nodes.checked_mul(nodes - 1) == len.checked_mul(2);
    if !is_triangle || sink.cx.options.kind != Some(FileKind::Distances) {
        return Err(refusal(len, is_triangle.then_some(nodes)));
    }
    let matrix = Matrix::declare([nodes; 2], sink)?;
    for row in 0..nodes {
        for column in row + 1..nodes {
            matrix.add([row, column], next(sink)?, sink)?;
        }
    }
    Ok(())
}

fn refusal(len: u64, nodes: Option<u64>) -> ReadError {
    let start = Message::new(format!("the file is one list of {len} values, which is no graph. "));
    let message = match nodes {
        Some(nodes) => start
            .then(format!("If they are the condensed distances of {nodes} nodes, use "))
            .offer("kind", FileKind::Distances),
        None => start.then("No number of nodes has so many pairs"),
    };
    ReadError::unsupported(
        message.then(". If each is a point, use ").offer("kind", FileKind::Points),
    )
}

/// Whether `head` has one number on each line, as `numpy.savetxt` writes them. Whole ones are likelier ids.
pub(crate) fn recognise(head: &str) -> bool {
    let rows = || fields::rows(head);
    rows().all(|row| row.parse::<f64>().is_ok()) && rows().any(|row| !number::is_integer(row))
}

/// Only their count tells whose distances they are, so they are held until the last.
pub(crate) fn read_text(text: &mut Text, sink: &mut GraphSink) -> Result<()> {
    let (mut values, mut claim) = (Vec::new(), sink.cx.memory.claim(0)?);
    while text.skip_comments(b'#')?.is_some() {
        sink.cx.limits.check_edges(values.len() as u64 + 1)?;
        // The list doubles as it grows.
        claim.raise_to(2 * size_of::<f64>() * values.len())?;
        values.push(number::value(text.line()?.unwrap_or_default(), sink.cx.options.decimal)?);
    }
    let mut values = values.into_iter();
    read(values.len() as u64, sink, &mut |_| Ok(values.next().unwrap_or(f64::NAN)))
}
